//! The thread that runs the passes and generates code while the interpreter goes on.

use crate::codegen::{self, Code, ExitData, Linkage};
use crate::mir::{Graph, Names};
use crate::{Inspection, passes};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

/// All that there is to do after the MIR has been built.
pub struct Job {
    pub graph: Graph,
    pub names: Names,
    pub linkage: Linkage,
    pub inspection: Inspection,
}

pub struct Compiled {
    /// None if there has been no room for it.
    pub code: Option<Code>,
    pub exits: Vec<ExitData>,
    pub mir: String,
    pub clif: String,
    pub time: Duration,
}

impl Job {
    pub fn run(mut self) -> Compiled {
        let (started, mut mir, Inspection { disabled, mir_after, lists_clif }) =
            (Instant::now(), String::new(), &self.inspection);
        passes::optimise(&mut self.graph, disabled, |pass, graph| {
            if mir_after.as_deref() == Some(pass) {
                mir = graph.text(&self.names);
            }
        });
        let (function, exits) = codegen::lower(&self.graph, self.linkage);
        let clif = if *lists_clif { function.to_string() } else { String::new() };
        Compiled { code: codegen::assemble(function), exits, mir, clif, time: started.elapsed() }
    }
}

/// It ends by itself once this is dropped, so nothing ever waits for it.
pub struct Worker(Sender<(Job, Sender<Compiled>)>);

impl Worker {
    /// None if there is no processor or no thread to spare.
    pub fn start() -> Option<Worker> {
        /// Cranelift and the passes recurse a little.
        const STACK: usize = 8 << 20;
        std::thread::available_parallelism().ok().filter(|count| count.get() > 1)?;
        let (sender, jobs) = channel::<(Job, Sender<Compiled>)>();
        let work = move || jobs.into_iter().for_each(|(job, reply)| _ = reply.send(job.run()));
        std::thread::Builder::new()
            .name("poliz compiler".into())
            .stack_size(STACK)
            .spawn(work)
            .ok()?;
        Some(Worker(sender))
    }

    /// If the thread has ended, the receiver says so.
    pub fn submit(&self, job: Job) -> Receiver<Compiled> {
        let (reply, receiver) = channel();
        _ = self.0.send((job, reply));
        receiver
    }
}

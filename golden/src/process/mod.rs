//! Runs a process that cannot be trusted to end, to be brief, or to tidy up.

#[cfg_attr(not(unix), path = "portable.rs")]
mod system;
#[cfg(unix)]
mod table;

use crate::{Failure, compare};
use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};
pub use system::Supervisor;

/// How often the clock, the memory and the process are looked at while it is quiet.
const TICK: Duration = Duration::from_millis(20);
/// How long to wait for the pipes to close once all that could be ended has been.
const GRACE: Duration = Duration::from_secs(2);
const MEGABYTE: f64 = (1 << 20) as f64;

/// What one run may take.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// Time, by the clock.
    pub time: Duration,
    /// Bytes of stdout and stderr together.
    pub output: usize,
    /// Resident bytes of all its processes, where the system tells.
    pub memory: Option<usize>,
}

impl Default for Bounds {
    fn default() -> Bounds {
        Bounds { time: Duration::from_secs(10), output: 64 << 20, memory: None }
    }
}

/// A run that ended by itself.
#[derive(Debug, Default)]
pub struct Finished {
    /// Its exit status.
    pub status: i32,
    /// Its standard output.
    pub stdout: Vec<u8>,
    /// Its standard error.
    pub stderr: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Stream {
    Out,
    Err,
}

/// Runs a command in a process group of its own, and ends whatever is left of that group.
pub(crate) fn run(
    mut command: Command,
    bounds: Bounds,
    supervisor: Option<&Supervisor>,
) -> Result<Finished, Failure> {
    system::isolate(command.stdout(Stdio::piped()).stderr(Stdio::piped()));
    let cannot_start = |error| io::Error::other(format!("cannot start the interpreter: {error}"));
    let mut child = command.spawn().map_err(cannot_start)?;
    let mut written = Written::of(&mut child, bounds.output);
    let ending = watch(&mut child, &mut written, bounds, supervisor);
    system::end_group(&mut child);
    child.wait()?;
    supervisor.inspect(|supervisor| supervisor.end_strays());

    let ending = ending.and_then(|status| written.drain().and(system::exit_code(status)));
    match ending {
        Ok(status) => Ok(Finished { status, ..written.so_far }),
        Err(summary) => Err(Failure {
            summary,
            details: stderr_details(&written.so_far.stderr).unwrap_or_default(),
        }),
    }
}

pub(crate) fn stderr_details(stderr: &[u8]) -> Option<String> {
    (!stderr.is_empty()).then(|| format!("stderr:\n{}", compare::sample(stderr)))
}

/// Waits for the process to end, or says why it must be ended.
fn watch(
    child: &mut Child,
    written: &mut Written,
    bounds: Bounds,
    supervisor: Option<&Supervisor>,
) -> Result<ExitStatus, String> {
    let start = Instant::now();
    let (mut weighed, mut pause) = (start, TICK / 256);
    loop {
        if !written.gather(TICK)? {
            // The pipes close just before a process ends, as a rule.
            std::thread::sleep(pause);
            pause = TICK.min(pause * 2);
        }
        if supervisor.is_some_and(Supervisor::is_cancelled) {
            return Err("interrupted".to_owned());
        }
        if let Some(status) = child.try_wait().map_err(|error| error.to_string())? {
            return Ok(status);
        }
        if start.elapsed() > bounds.time {
            return Err(format!("timed out after {} s", bounds.time.as_secs_f64()));
        }
        if let Some(bound) = bounds.memory.filter(|_| weighed.elapsed() >= TICK) {
            weighed = Instant::now();
            if system::resident_bytes(child) > bound {
                return Err(format!("used more than {:.0} MB of memory", bound as f64 / MEGABYTE));
            }
        }
    }
}

/// What a process writes, as it arrives from the threads that read its pipes.
struct Written {
    chunks: Receiver<(Stream, Vec<u8>)>,
    so_far: Finished,
    bound: usize,
}

impl Written {
    fn of(child: &mut Child, bound: usize) -> Written {
        let (sender, chunks) = sync_channel(4);
        child.stdout.take().into_iter().for_each(|pipe| forward(pipe, Stream::Out, sender.clone()));
        child.stderr.take().into_iter().for_each(|pipe| forward(pipe, Stream::Err, sender.clone()));
        Written { chunks, so_far: Finished::default(), bound }
    }

    /// Waits for one chunk, and says whether a pipe is still open.
    fn gather(&mut self, patience: Duration) -> Result<bool, String> {
        match self.chunks.recv_timeout(patience) {
            Ok((Stream::Out, chunk)) => self.so_far.stdout.extend(chunk),
            Ok((Stream::Err, chunk)) => self.so_far.stderr.extend(chunk),
            Err(why) => return Ok(why == RecvTimeoutError::Timeout),
        }
        if self.so_far.stdout.len() + self.so_far.stderr.len() > self.bound {
            return Err(format!(
                "wrote more than {} MB of output",
                (self.bound as f64 / MEGABYTE) as f32
            ));
        }
        Ok(true)
    }

    fn drain(&mut self) -> Result<(), String> {
        let start = Instant::now();
        while self.gather(TICK)? && start.elapsed() < GRACE {}
        Ok(())
    }
}

fn forward(
    mut pipe: impl Read + Send + 'static,
    stream: Stream,
    chunks: SyncSender<(Stream, Vec<u8>)>,
) {
    std::thread::spawn(move || {
        let mut buffer = vec![0; 64 << 10];
        loop {
            match pipe.read(&mut buffer) {
                Ok(count @ 1..) if chunks.send((stream, buffer[..count].to_vec())).is_ok() => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
    });
}

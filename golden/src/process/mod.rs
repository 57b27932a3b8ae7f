//! Runs a process that cannot be trusted to end, to be brief, or to tidy up.
//!
//! The process and all that it starts form a `Tree`, which is weighed and ended as one: a process
//! group on Unix, a job object on Windows.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;
#[cfg(unix)]
mod table;

use crate::{Failure, judge::stderr_details};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};
pub use system::Supervisor;
use system::Tree;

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
    /// Bytes of memory of all its processes, where the system tells.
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
    /// Its output: its standard output, or the file that stands for that.
    pub stdout: Vec<u8>,
    /// Its standard error.
    pub stderr: Vec<u8>,
    /// Its standard output, where a file stands for that.
    pub(crate) console: Vec<u8>,
    /// The file that was to hold its output, if there is no such file.
    pub(crate) unwritten: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum Stream {
    Out,
    Err,
}

/// Runs a command, and ends whatever is left of its processes. What it writes to `output_file`
/// counts as output.
pub(crate) fn run(
    mut command: Command,
    bounds: Bounds,
    output_file: Option<&Path>,
    supervisor: Option<&Supervisor>,
) -> Result<Finished, Failure> {
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let cannot_start = |error| io::Error::other(format!("cannot start the interpreter: {error}"));
    let mut tree = Tree::start(&mut command, supervisor).map_err(cannot_start)?;
    let mut written = Written::of(&mut tree.root, bounds.output, output_file);
    let ending = watch(&mut tree, &mut written, bounds, supervisor);
    tree.end(written.is_open || ending.is_err())?;

    let ending = ending.and_then(|status| written.drain().and(system::exit_code(status)));
    match ending {
        Ok(status) => Ok(Finished { status, ..written.so_far }),
        Err(summary) => Err(Failure {
            summary,
            details: stderr_details(&written.so_far.stderr).unwrap_or_default(),
        }),
    }
}

/// Waits for the process to end, or says why it must be ended.
fn watch(
    tree: &mut Tree,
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
        if let Some(status) = tree.root.try_wait().map_err(|error| error.to_string())? {
            return Ok(status);
        }
        if start.elapsed() > bounds.time {
            return Err(format!("timed out after {} s", bounds.time.as_secs_f64()));
        }
        if let Some(bound) = bounds.memory.filter(|_| weighed.elapsed() >= TICK) {
            weighed = Instant::now();
            if tree.memory() > bound {
                return Err(format!("used more than {:.0} MB of memory", bound as f64 / MEGABYTE));
            }
        }
    }
}

/// What a process writes, as it arrives from the threads that read its pipes.
struct Written<'a> {
    chunks: Receiver<(Stream, Vec<u8>)>,
    so_far: Finished,
    is_open: bool,
    file: Option<&'a Path>,
    bound: usize,
}

impl<'a> Written<'a> {
    fn of(child: &mut Child, bound: usize, file: Option<&'a Path>) -> Written<'a> {
        let (sender, chunks) = sync_channel(4);
        child.stdout.take().into_iter().for_each(|pipe| forward(pipe, Stream::Out, sender.clone()));
        child.stderr.take().into_iter().for_each(|pipe| forward(pipe, Stream::Err, sender.clone()));
        Written { chunks, so_far: Finished::default(), is_open: true, file, bound }
    }

    /// Waits for one chunk, and says whether a pipe is still open.
    fn gather(&mut self, patience: Duration) -> Result<bool, String> {
        match self.chunks.recv_timeout(patience) {
            Ok((Stream::Out, chunk)) => self.so_far.stdout.extend(chunk),
            Ok((Stream::Err, chunk)) => self.so_far.stderr.extend(chunk),
            Err(why) => self.is_open = why == RecvTimeoutError::Timeout,
        }
        let in_file = self.file.and_then(|file| file.metadata().ok()).map_or(0, |it| it.len());
        if self.so_far.stdout.len() + self.so_far.stderr.len() + in_file as usize > self.bound {
            return Err(format!(
                "wrote more than {} MB of output",
                (self.bound as f64 / MEGABYTE) as f32
            ));
        }
        Ok(self.is_open)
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

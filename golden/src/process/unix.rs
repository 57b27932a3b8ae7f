//! Process groups, signals and orphans on Unix.
//!
//! A run is a process group, and one signal ends it. A process that leaves its group escapes that
//! signal, but on Linux it becomes our child once its parent is gone, and a sweep finds it there.

use super::table::{self, Process};
use libc::{c_int, pid_t};
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

static CANCELLED: AtomicBool = AtomicBool::new(false);

/// A sweep reads the whole table of processes, which takes longer than a typical run. So without a
/// sign of a stray, it is made only this often.
const SWEEP_INTERVAL: Duration = Duration::from_millis(250);

const CRASHES: [(c_int, &str); 6] = [
    (libc::SIGSEGV, "SIGSEGV"),
    (libc::SIGABRT, "SIGABRT"),
    (libc::SIGFPE, "SIGFPE"),
    (libc::SIGBUS, "SIGBUS"),
    (libc::SIGILL, "SIGILL"),
    (libc::SIGKILL, "SIGKILL"),
];

/// Makes this process answer for all that its runs start: it ends even those that leave their
/// group, and a signal to stop ends the run first.
#[derive(Debug)]
pub struct Supervisor {
    /// The children that the process had already, such as the other end of a shell's `>(...)`.
    earlier: Vec<pid_t>,
    runs: Mutex<Runs>,
}

#[derive(Debug)]
struct Runs {
    /// The leaders of the groups that are running, which a sweep must spare.
    leaders: Vec<pid_t>,
    swept: Instant,
}

impl Supervisor {
    /// It changes the whole process, so only a program's `main` should make one.
    pub fn install() -> Supervisor {
        extern "C" fn cancel(_: c_int) {
            CANCELLED.store(true, Relaxed);
        }
        // SAFETY: the handler only stores to an atomic, and `prctl` gets no pointer.
        unsafe {
            for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
                let handler = cancel as extern "C" fn(c_int) as libc::sighandler_t;
                if libc::signal(signal, handler) == libc::SIG_IGN {
                    libc::signal(signal, libc::SIG_IGN);
                }
            }
            #[cfg(target_os = "linux")]
            libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1);
        }
        let runs = Mutex::new(Runs { leaders: Vec::new(), swept: Instant::now() });
        Supervisor { earlier: children().map(|it| it.id).collect(), runs }
    }

    /// Whether the process has been told to stop.
    pub fn is_cancelled(&self) -> bool {
        CANCELLED.load(Relaxed)
    }

    fn runs(&self) -> MutexGuard<'_, Runs> {
        self.runs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Ends the orphans that have passed to this process, and then theirs.
    fn sweep(&self, runs: &mut Runs) {
        let is_stray = |it: &Process| {
            let is_running = runs.leaders.contains(&it.id) || runs.leaders.contains(&it.group);
            !is_running && !self.earlier.contains(&it.id)
        };
        let end = |stray: &Process| {
            // SAFETY: no pointer but null is passed. A child's id is ours until it is waited for.
            unsafe {
                libc::kill(stray.id, libc::SIGKILL) == 0
                    && libc::waitpid(stray.id, std::ptr::null_mut(), 0) > 0
            }
        };
        while children().filter(is_stray).filter(end).count() > 0 {}
        runs.swept = Instant::now();
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        self.sweep(&mut self.runs());
    }
}

fn children() -> impl Iterator<Item = Process> {
    let own = std::process::id() as pid_t;
    table::processes().filter(move |it| it.parent == own)
}

/// A process and the group that it leads.
pub(super) struct Tree<'a> {
    pub(super) root: Child,
    supervisor: Option<&'a Supervisor>,
}

impl<'a> Tree<'a> {
    pub(super) fn start(
        command: &mut Command,
        supervisor: Option<&'a Supervisor>,
    ) -> io::Result<Tree<'a>> {
        // The lock keeps a sweep from meeting the child before it is listed.
        let runs = supervisor.map(Supervisor::runs);
        let root = command.process_group(0).spawn()?;
        runs.into_iter().for_each(|mut runs| runs.leaders.push(root.id() as pid_t));
        Ok(Tree { root, supervisor })
    }

    /// The resident bytes of the group.
    pub(super) fn memory(&self) -> usize {
        let group = table::processes().filter(|it| it.group == self.root.id() as pid_t);
        // SAFETY: `sysconf` has no preconditions.
        let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
        group.map(|it| it.resident_pages * page).sum()
    }

    /// Ends the group. `may_have_strays` asks for a sweep at once.
    pub(super) fn end(mut self, may_have_strays: bool) -> io::Result<()> {
        let leader = self.root.id() as pid_t;
        // SAFETY: `killpg` has no preconditions. It fails if nothing is left, which is as good.
        unsafe { libc::killpg(leader, libc::SIGKILL) };
        // The leader may have moved to another group.
        let _ = self.root.kill();
        let waited = self.root.wait();
        if let Some(supervisor) = self.supervisor {
            let mut runs = supervisor.runs();
            runs.leaders.retain(|it| *it != leader);
            if may_have_strays || runs.swept.elapsed() > SWEEP_INTERVAL {
                supervisor.sweep(&mut runs);
            }
        }
        waited.map(drop)
    }
}

/// The exit status, or how the process crashed.
pub(super) fn exit_code(status: ExitStatus) -> Result<i32, String> {
    // A shell passes on a signal that ended its command as 128 more.
    let signal = status.signal().or(status.code().map(|code| code - 128)).unwrap_or(0);
    match (CRASHES.iter().find(|(crash, _)| *crash == signal), status.code()) {
        (Some((_, name)), _) => Err(format!("crashed with signal {name}")),
        (None, Some(code)) => Ok(code),
        (None, None) => Err(format!("crashed with signal {signal}")),
    }
}

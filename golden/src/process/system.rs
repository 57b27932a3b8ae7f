//! Process groups, signals and orphans on Unix.

use super::table;
use libc::{c_int, pid_t};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static CANCELLED: AtomicBool = AtomicBool::new(false);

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
        Supervisor { earlier: children().collect() }
    }

    /// Whether the process has been told to stop.
    pub fn is_cancelled(&self) -> bool {
        CANCELLED.load(Relaxed)
    }

    /// Ends the orphans that have passed to this process, and then theirs.
    pub(super) fn end_strays(&self) {
        let end = |stray: &pid_t| {
            // SAFETY: no pointer but null is passed. A child's id is ours until it is waited for.
            unsafe {
                libc::kill(*stray, libc::SIGKILL) == 0
                    && libc::waitpid(*stray, std::ptr::null_mut(), 0) > 0
            }
        };
        while children().filter(|child| !self.earlier.contains(child)).filter(end).count() > 0 {}
    }
}

fn children() -> impl Iterator<Item = pid_t> {
    let own = std::process::id() as pid_t;
    table::processes().filter(move |it| it.parent == own).map(|it| it.id)
}

pub(super) fn isolate(command: &mut Command) {
    command.process_group(0);
}

pub(super) fn end_group(leader: &mut Child) {
    // SAFETY: `killpg` has no preconditions. It fails if nothing is left, which is as good.
    unsafe { libc::killpg(leader.id() as pid_t, libc::SIGKILL) };
    // The leader may have moved to another group.
    let _ = leader.kill();
}

pub(super) fn resident_bytes(leader: &Child) -> usize {
    let group = table::processes().filter(|it| it.group == leader.id() as pid_t);
    // SAFETY: `sysconf` has no preconditions.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    group.map(|it| it.resident_pages * page).sum()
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

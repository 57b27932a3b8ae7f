//! What can be done without Unix's process groups: only the process itself is ended.

use std::process::{Child, Command, ExitStatus};

/// Has nothing to supervise on this system.
#[derive(Debug)]
pub struct Supervisor;

impl Supervisor {
    /// The supervisor.
    pub fn install() -> Supervisor {
        Supervisor
    }

    /// Never: Ctrl+C ends this process and its children together.
    pub fn is_cancelled(&self) -> bool {
        false
    }

    pub(super) fn end_strays(&self) {}
}

pub(super) fn isolate(_: &mut Command) {}

pub(super) fn end_group(leader: &mut Child) {
    // It fails if the process has ended already.
    let _ = leader.kill();
}

pub(super) fn resident_bytes(_: &Child) -> usize {
    0
}

pub(super) fn exit_code(status: ExitStatus) -> Result<i32, String> {
    status.code().ok_or_else(|| "crashed".to_owned())
}

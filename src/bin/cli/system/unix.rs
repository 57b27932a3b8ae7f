//! Signals and `poll`.

use std::io::{self, Read};

pub fn catch_interrupts() {
    extern "C" fn on_signal(_: libc::c_int) {
        crate::cli::interrupt::on_press();
    }
    // SAFETY: the handler only reads the clock, stores to atomics and exits. A process that was
    // started with the signal ignored, as a background job is, goes on ignoring it.
    unsafe {
        let handler = on_signal as extern "C" fn(libc::c_int) as libc::sighandler_t;
        if libc::signal(libc::SIGINT, handler) == libc::SIG_IGN {
            libc::signal(libc::SIGINT, libc::SIG_IGN);
        }
    }
}

pub fn exit_at_once(status: i32) {
    // SAFETY: `_exit` may be called from a signal handler.
    unsafe { libc::_exit(status) }
}

/// `block` must be larger than the standard library's buffer, which so stays empty and hides
/// nothing from `poll`.
pub fn read_input(block: &mut [u8]) -> io::Result<usize> {
    let mut stdin = libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer is to one live `pollfd`.
    match unsafe { libc::poll(&raw mut stdin, 1, super::WAIT.as_millis() as libc::c_int) } {
        0 => Err(io::ErrorKind::Interrupted.into()),
        ..0 => Err(io::Error::last_os_error()),
        1.. => io::stdin().read(block),
    }
}

pub fn enable_colours() -> bool {
    true
}

//! Standard input, which a REPL and the programs that it runs take turns to read.

use std::io::{self, BufRead, BufReader, Read};
use std::{cell::RefCell, rc::Rc};

/// A handle on the one buffer of standard input.
#[derive(Clone, Default)]
pub struct Input(Rc<RefCell<Option<BufReader<Patient>>>>);

impl Input {
    /// A reader that never takes more than the line that it is asked for.
    pub fn lines(&self) -> impl BufRead + 'static {
        BufReader::with_capacity(1 << 10, self.clone())
    }
}

impl Read for Input {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut shared = self.0.borrow_mut();
        let shared = shared.get_or_insert_with(|| BufReader::with_capacity(64 << 10, Patient));
        let available = shared.fill_buf()?;
        let available = &available[..available.len().min(into.len())];
        let count =
            available.iter().position(|&byte| byte == b'\n').map_or(available.len(), |at| at + 1);
        into[..count].copy_from_slice(&available[..count]);
        shared.consume(count);
        Ok(count)
    }
}

/// Standard input that fails with `Interrupted` now and then while it waits. The engine then tries
/// again, unless its time is up or Ctrl+C was pressed.
struct Patient;

impl Read for Patient {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        {
            const MILLISECONDS: i32 = 100;
            let mut stdin =
                libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
            // SAFETY: the pointer is to one live `pollfd`.
            match unsafe { libc::poll(&raw mut stdin, 1, MILLISECONDS) } {
                0 => return Err(io::ErrorKind::Interrupted.into()),
                ..0 => return Err(io::Error::last_os_error()),
                1.. => {}
            }
        }
        // `into` is larger than the standard library's buffer, which so stays empty.
        io::stdin().read(into)
    }
}

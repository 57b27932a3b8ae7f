//! Stands between the terminal and the line editor.
//!
//! Left to read the terminal itself, the editor takes all of a paste, so that the answer to an
//! INPUT in it never reaches the program. It also takes a pasted tab for the Tab key, and fails on
//! a byte that is not UTF-8. So while it runs, standard input is a pseudo-terminal of our own, and a
//! thread passes it decoded keys up to the end of one line. The editor draws on the real terminal.

use crate::cli::keys::{Key, Keys};
use nix::errno::Errno;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::signal::{Signal, kill};
use nix::sys::termios::SpecialCharacterIndices::{VMIN, VTIME};
use nix::sys::termios::{self, FlushArg, InputFlags, LocalFlags, SetArg, Termios};
use nix::unistd::{self, Pid};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};

const CTRL_C: char = '\x03';
const CTRL_D: char = '\x04';
const CTRL_Z: char = '\x1a';
/// Makes the editor insert the next key, whatever it is.
const CTRL_V: char = '\x16';

/// After how many milliseconds of silence a paste that stops at a tab, or in a character, is over.
const PAUSE: u16 = 20;
/// How many milliseconds the editor has to end its line after Enter, which may also turn the page
/// of a list of completions.
const PATIENCE: u16 = 2000;

pub struct Relay {
    terminal: OwnedFd,
    /// The side of the pseudo-terminal that we write.
    master: OwnedFd,
    /// The side that the editor reads.
    slave: OwnedFd,
    encoding: Option<String>,
}

impl Relay {
    pub fn new(encoding: Option<String>) -> io::Result<Relay> {
        let terminal = io::stdin().as_fd().try_clone_to_owned()?;
        let pair = nix::pty::openpty(None, &key_by_key(termios::tcgetattr(&terminal)?))?;
        fcntl(&pair.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        Ok(Relay { terminal, master: pair.master, slave: pair.slave, encoding })
    }

    /// Runs `edit`, which reads one line from standard input.
    pub fn feed<T>(&self, keys: &mut Keys, edit: impl FnOnce() -> T) -> io::Result<T> {
        let usual = termios::tcgetattr(&self.terminal)?;
        let (done, editing) = io::pipe()?;
        let mut feeder = Feeder { relay: self, keys, usual: usual.clone(), done: done.as_fd() };
        termios::tcflush(&self.slave, FlushArg::TCIFLUSH)?;
        unistd::dup2_stdin(&self.slave)?;
        self.set_mode(&key_by_key(usual.clone()))?;
        let line = std::thread::scope(|scope| {
            std::thread::Builder::new().spawn_scoped(scope, move || feeder.run())?;
            let line = edit();
            drop(editing);
            Ok(line)
        });
        // A terminal that has gone has no mode.
        let _ = self.set_mode(&usual);
        unistd::dup2_stdin(&self.terminal)?;
        line
    }

    fn set_mode(&self, mode: &Termios) -> nix::Result<()> {
        termios::tcsetattr(&self.terminal, SetArg::TCSANOW, mode)
    }
}

/// The mode in which each key comes at once, unchanged and unshown.
fn key_by_key(mut mode: Termios) -> Termios {
    mode.input_flags -= InputFlags::ICRNL | InputFlags::ISTRIP | InputFlags::IXON;
    mode.local_flags -=
        LocalFlags::ECHO | LocalFlags::ICANON | LocalFlags::IEXTEN | LocalFlags::ISIG;
    (mode.control_chars[VMIN as usize], mode.control_chars[VTIME as usize]) = (1, 0);
    mode
}

/// The thread that passes the keys of one line.
struct Feeder<'a> {
    relay: &'a Relay,
    keys: &'a mut Keys,
    /// The terminal's mode outside the editor.
    usual: Termios,
    /// A pipe that closes when the editor has its line.
    done: BorrowedFd<'a>,
}

/// Why no more keys are passed.
enum Stop {
    LineIsRead,
    TerminalIsGone,
}

impl Feeder<'_> {
    fn run(&mut self) {
        if let Err(Stop::TerminalIsGone) = self.pass_keys() {
            // Out of any search, to the start of an empty line, and the end of the input.
            let _ = self.send(&format!("\x07\x05\x15{CTRL_D}{CTRL_C}"));
        }
    }

    fn pass_keys(&mut self) -> Result<(), Stop> {
        let mut text = String::new();
        loop {
            match self.keys.take() {
                Some(Key::Complete) => text.push('\t'),
                Some(Key::Character('\t')) => text.extend([CTRL_V, '\t']),
                Some(Key::Character(end @ ('\n' | CTRL_C))) => {
                    text.push(end);
                    self.send(&std::mem::take(&mut text))?;
                    self.wait(self.done, PollFlags::POLLIN, PATIENCE.into())?;
                }
                Some(Key::Character(CTRL_Z)) => {
                    self.suspend();
                    text.push(CTRL_Z);
                }
                Some(Key::Character(character)) => text.push(character),
                None => {
                    self.send(&std::mem::take(&mut text))?;
                    let burst = self.burst()?;
                    self.keys.add(&burst, self.relay.encoding.as_deref());
                }
            }
        }
    }

    /// Waits for the terminal, and reads all that comes together.
    fn burst(&self) -> Result<Vec<u8>, Stop> {
        let (terminal, mut burst) = (self.relay.terminal.as_fd(), Vec::new());
        let mut has_more = self.wait(terminal, PollFlags::POLLIN, PollTimeout::NONE)?;
        while has_more {
            let mut block = [0; 4096];
            match unistd::read(terminal, &mut block) {
                Err(Errno::EINTR | Errno::EAGAIN) => {}
                Ok(0) | Err(_) if burst.is_empty() => return Err(Stop::TerminalIsGone),
                Ok(0) | Err(_) => break,
                Ok(count) => burst.extend_from_slice(&block[..count]),
            }
            let may_go_on = burst.len() > 1 || !burst.is_ascii() || burst == b"\t";
            let time = if may_go_on { PAUSE.into() } else { PollTimeout::ZERO };
            has_more = self.wait(terminal, PollFlags::POLLIN, time).unwrap_or(false);
        }
        Ok(burst)
    }

    fn send(&self, text: &str) -> Result<(), Stop> {
        let (master, mut rest) = (self.relay.master.as_fd(), text.as_bytes());
        while !rest.is_empty() {
            self.wait(master, PollFlags::POLLOUT, PollTimeout::NONE)?;
            rest = &rest[unistd::write(master, rest).unwrap_or(0)..];
        }
        Ok(())
    }

    /// Whether `file` gets ready in time.
    fn wait(
        &self,
        file: BorrowedFd<'_>,
        event: PollFlags,
        time: PollTimeout,
    ) -> Result<bool, Stop> {
        let mut files = [PollFd::new(self.done, PollFlags::POLLIN), PollFd::new(file, event)];
        while poll(&mut files, time) == Err(Errno::EINTR) {}
        let [is_done, is_ready] = files.map(|file| file.any() != Some(false));
        if is_done { Err(Stop::LineIsRead) } else { Ok(is_ready) }
    }

    /// Does what Ctrl+Z does outside the editor. If any step fails, editing just goes on.
    fn suspend(&self) {
        let _ = self.relay.set_mode(&self.usual);
        let _ = kill(Pid::from_raw(0), Signal::SIGTSTP);
        let _ = self.relay.set_mode(&key_by_key(self.usual.clone()));
    }
}

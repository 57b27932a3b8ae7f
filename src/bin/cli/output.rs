//! Where a program's output goes, and whether it has left a terminal in mid-line.

use super::{Refusal, arguments::Run};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{fs::File, rc::Rc};

static MID_LINE: AtomicBool = AtomicBool::new(false);

/// A handle on standard output, or on the file of `-o`.
#[derive(Clone)]
pub enum Output {
    Terminal,
    Redirected,
    File(Rc<File>),
}

impl Output {
    pub fn open(options: &Run) -> Result<Output, Refusal> {
        let Some(path) = options.output.as_ref().filter(|path| *path != "-") else {
            return Ok(if io::stdout().is_terminal() {
                Output::Terminal
            } else {
                Output::Redirected
            });
        };
        let mut sources =
            options.file.iter().chain(&options.include).chain(&options.notation.check_poliz);
        if let Ok(target) = path.canonicalize()
            && sources.any(|file| file.canonicalize().is_ok_and(|it| it == target))
        {
            return Err(format!("-o {} would overwrite the program", path.display()));
        }
        match File::create(path) {
            Ok(file) => Ok(Output::File(Rc::new(file))),
            Err(error) => Err(format!("cannot write {}: {error}", path.display())),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Output::File(file) = self {
            return (&**file).write(bytes);
        }
        let count = io::stdout().write(bytes)?;
        if let (Output::Terminal, Some(&last)) = (self, bytes[..count].last()) {
            MID_LINE.store(last != b'\n', Relaxed);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// Shows typed text that the terminal has not.
pub fn echo(text: &str) {
    if io::stdout().is_terminal() {
        // The program that reads it finds out soon enough if the terminal has gone.
        let _ = Output::Terminal.write_all(text.as_bytes()).and_then(|()| io::stdout().flush());
    }
}

/// The terminal has echoed a line end.
pub fn note_line_end() {
    MID_LINE.store(false, Relaxed);
}

/// The terminal has echoed `^C`.
pub fn note_interrupt() {
    MID_LINE.store(io::stdout().is_terminal(), Relaxed);
}

/// Starts a fresh line on a terminal: an error would be glued to the last, and a prompt erase it.
pub fn finish_line() {
    if MID_LINE.swap(false, Relaxed) {
        // A terminal that has gone needs no tidying.
        let _ = io::stdout().write_all(b"\n");
    }
}

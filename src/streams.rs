//! The host's streams, which an engine lends to whichever language is running.

use poliz_runtime::Console;
use std::io::{self, BufRead, Write};
use std::{cell::RefCell, mem::swap, rc::Rc};

pub(crate) struct Streams {
    pub(crate) input: Box<dyn BufRead>,
    pub(crate) output: Box<dyn Write>,
    pub(crate) messages: Box<dyn Write>,
    captured: Capture,
}

impl Streams {
    /// No input, and all that is written is captured.
    pub(crate) fn new() -> Streams {
        let captured = Capture::default();
        let (output, messages) = (Box::new(captured.clone()), Box::new(captured.clone()));
        Streams { input: Box::new(io::empty()), output, messages, captured }
    }

    pub(crate) fn take_captured(&mut self) -> String {
        String::from_utf8_lossy(&self.captured.0.take()).into_owned()
    }

    /// Lends the streams to `console`, or takes them back.
    pub(crate) fn exchange(&mut self, console: &mut Console) {
        swap(&mut self.input, &mut console.input);
        swap(&mut self.output, &mut console.output);
        swap(&mut self.messages, &mut console.messages);
    }
}

#[derive(Clone, Default)]
struct Capture(Rc<RefCell<Vec<u8>>>);

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut captured = self.0.borrow_mut();
        captured.try_reserve(bytes.len())?;
        captured.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

//! Standard input, which a REPL and the programs that it runs take turns to read.

use super::keys::Keys;
use encoding_rs::{Decoder, Encoding, UTF_8};
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::{cell::RefCell, rc::Rc};

/// How many bytes are read at a time.
const BLOCK: usize = 64 << 10;

/// A handle on the one buffer of standard input.
#[derive(Clone, Default)]
pub struct Input(Rc<RefCell<Buffer>>);

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    taken: usize,
    lines_taken: u32,
    form: Form,
    /// What was typed or pasted beyond the line of a prompt. The terminal has not shown it.
    typed_ahead: Keys,
}

#[derive(Default)]
enum Form {
    #[default]
    Unread,
    Typed,
    Plain,
    /// UTF-16, as Windows may write it.
    Wide(Decoder),
}

impl Input {
    /// A reader that never takes more than the line that it is asked for.
    pub fn lines(&self) -> impl BufRead + 'static {
        BufReader::with_capacity(1 << 10, self.clone())
    }

    /// How many lines all its readers have taken.
    pub fn lines_taken(&self) -> u32 {
        self.0.borrow().lines_taken
    }

    /// Lends the keys that nobody has read yet. Programs read what is left of them.
    pub fn with_typed_ahead<T>(&self, borrower: impl FnOnce(&mut Keys) -> T) -> T {
        borrower(&mut self.0.borrow_mut().typed_ahead)
    }
}

impl Read for Input {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let buffer = &mut *self.0.borrow_mut();
        while buffer.taken == buffer.bytes.len() && buffer.refill()? > 0 {}
        let available = &buffer.bytes[buffer.taken..];
        let available = &available[..available.len().min(into.len())];
        let end = available.iter().position(|&byte| byte == b'\n');
        let count = end.map_or(available.len(), |at| at + 1);
        into[..count].copy_from_slice(&available[..count]);
        buffer.taken += count;
        buffer.lines_taken = buffer.lines_taken.saturating_add(end.is_some().into());
        if end.is_some() && matches!(buffer.form, Form::Typed) {
            super::output::note_line_end();
        }
        Ok(count)
    }
}

impl Buffer {
    /// Reads a block, and says how long it was before it was decoded.
    fn refill(&mut self) -> io::Result<usize> {
        if let Some(line) = self.typed_ahead.take_line() {
            super::output::echo(&line);
            (self.bytes, self.taken) = (line.into_bytes(), 0);
            return Ok(self.bytes.len());
        }
        let mut block = [0; BLOCK];
        let count = super::system::read_input(&mut block)?;
        let block = &block[..count];
        if matches!(self.form, Form::Unread) {
            self.form = match Encoding::for_bom(block) {
                Some((encoding, _)) if encoding != UTF_8 => Form::Wide(encoding.new_decoder()),
                _ if io::stdin().is_terminal() => Form::Typed,
                _ => Form::Plain,
            };
        }
        self.bytes.clear();
        self.taken = 0;
        if let Form::Wide(decoder) = &mut self.form {
            self.bytes.resize(2 * BLOCK, 0);
            let (_, _, written, _) = decoder.decode_to_utf8(block, &mut self.bytes, false);
            self.bytes.truncate(written);
        } else if matches!(self.form, Form::Typed) {
            // Enter is a CR if it was pressed while a line was being edited.
            self.bytes.extend(block.iter().map(|&it| if it == b'\r' { b'\n' } else { it }));
        } else {
            self.bytes.extend_from_slice(block);
        }
        Ok(count)
    }
}

//! The Windows console.
//!
//! No call waits for a pipe or a typed line with a time limit. So a thread does each read, and the
//! program waits for that thread. The standard library converts between the console's UTF-16 and
//! UTF-8, so the console's code page does not matter.

use std::cell::RefCell;
use std::io::{self, Read};
use std::os::windows::io::AsRawHandle;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use windows_sys::Win32::System::Console::{
    CTRL_BREAK_EVENT, CTRL_C_EVENT, ENABLE_VIRTUAL_TERMINAL_PROCESSING, GetConsoleMode,
    INPUT_RECORD, INPUT_RECORD_0, KEY_EVENT, KEY_EVENT_RECORD, KEY_EVENT_RECORD_0,
    SetConsoleCtrlHandler, SetConsoleMode, WriteConsoleInputW,
};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};
use windows_sys::core::BOOL;

pub fn catch_interrupts() {
    extern "system" fn on_event(event: u32) -> BOOL {
        let is_ours = matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT);
        if is_ours {
            crate::cli::interrupt::on_press();
        }
        is_ours.into()
    }
    // SAFETY: the handler gets a thread of its own, and uses only atomics.
    unsafe { SetConsoleCtrlHandler(Some(on_event), 1) };
}

pub fn exit_at_once(status: i32) {
    // SAFETY: neither has preconditions.
    unsafe { TerminateProcess(GetCurrentProcess(), status as u32) };
}

/// The thread that reads. It reads only on request, and so takes nothing that is typed for the REPL.
struct Reader {
    /// How many bytes to read at most.
    requests: Sender<usize>,
    answers: Receiver<io::Result<Vec<u8>>>,
    is_reading: bool,
}

thread_local! {
    static READER: RefCell<Option<Reader>> = const { RefCell::new(None) };
}

impl Reader {
    fn start() -> io::Result<Reader> {
        let ((requests, sizes), (blocks, answers)) = (channel(), channel());
        let read = |size| {
            let mut block = vec![0; size];
            let count = io::stdin().read(&mut block)?;
            block.truncate(count);
            Ok(block)
        };
        std::thread::Builder::new()
            .spawn(move || sizes.iter().try_for_each(|size| blocks.send(read(size))))?;
        Ok(Reader { requests, answers, is_reading: false })
    }

    fn answer(&mut self) -> io::Result<Vec<u8>> {
        let answer = self.answers.recv_timeout(super::WAIT).map_err(|error| match error {
            RecvTimeoutError::Timeout => io::ErrorKind::Interrupted,
            RecvTimeoutError::Disconnected => io::ErrorKind::BrokenPipe,
        })?;
        self.is_reading = false;
        answer
    }
}

/// `block` must always have the same size.
pub fn read_input(block: &mut [u8]) -> io::Result<usize> {
    READER.with_borrow_mut(|reader| {
        let reader = match reader {
            Some(reader) => reader,
            None => reader.insert(Reader::start()?),
        };
        if !std::mem::replace(&mut reader.is_reading, true) {
            reader.requests.send(block.len()).map_err(io::Error::other)?;
        }
        reader.answer()?.as_slice().read(block)
    })
}

/// Presses Enter for the user, and drops that line.
pub fn release_terminal() {
    /// How many times to wait for the line.
    const WAITS: usize = 10;
    READER.with_borrow_mut(|reader| {
        let Some(reader) = reader.as_mut().filter(|reader| reader.is_reading) else { return };
        if reader.answers.try_recv().is_ok() {
            reader.is_reading = false;
            return;
        }
        let key = KEY_EVENT_RECORD {
            bKeyDown: 1,
            wRepeatCount: 1,
            wVirtualKeyCode: b'\r'.into(),
            uChar: KEY_EVENT_RECORD_0 { UnicodeChar: b'\r'.into() },
            ..Default::default()
        };
        let enter =
            INPUT_RECORD { EventType: KEY_EVENT as u16, Event: INPUT_RECORD_0 { KeyEvent: key } };
        // SAFETY: the pointers are to one live record, and to a live count.
        unsafe { WriteConsoleInputW(io::stdin().as_raw_handle(), &enter, 1, &mut 0) };
        (0..WAITS).find(|_| reader.answer().is_ok());
    });
}

/// A console must be asked to understand them, and an old one cannot. What is no console yet passes
/// for a terminal, such as Git Bash's, always does.
pub fn enable_colours() -> bool {
    let (console, mut mode) = (io::stderr().as_raw_handle(), 0);
    // SAFETY: the pointer is to a live word, and a handle that is no console is refused.
    unsafe {
        GetConsoleMode(console, &mut mode) == 0
            || SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0
    }
}

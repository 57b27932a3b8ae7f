//! A pseudo-terminal with a command running in it.

use crate::sandbox::Folder;
use std::io::{Read, Write};
use std::os::{fd::FromRawFd, unix::process::CommandExt};
use std::sync::mpsc::{Receiver, channel};
use std::{fs::File, process::Child, ptr::null_mut, time::Duration};

pub const CTRL_C: &str = "\x03";
pub const CTRL_D: &str = "\x04";
pub const UP: &str = "\x1b[A";
pub const LEFT: &str = "\x1b[D";

/// It only ends a hang.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Terminal {
    pub fn start(folder: &Folder, line: &str) -> Terminal {
        let (keyboard, device) = open();
        let mut command = folder.command(&format!("exec {line}"));
        command
            .stdin(device.try_clone().unwrap())
            .stdout(device.try_clone().unwrap())
            .stderr(device);
        // SAFETY: both calls may be made between `fork` and `exec`. They make the terminal the one
        // that controls the process, so that Ctrl+C is a signal.
        unsafe {
            command.pre_exec(|| {
                match libc::setsid() >= 0 && libc::ioctl(0, libc::TIOCSCTTY as _, 0) == 0 {
                    true => Ok(()),
                    false => Err(std::io::Error::last_os_error()),
                }
            })
        };
        let (shown, screen) = channel();
        let bytes = std::io::BufReader::new(keyboard.try_clone().unwrap()).bytes();
        std::thread::spawn(move || {
            bytes.map_while(Result::ok).try_for_each(|byte| shown.send(byte))
        });
        Terminal { child: command.spawn().unwrap(), keyboard, screen }
    }

    pub fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Terminal {
        self.keyboard.write_all(keys.as_ref()).unwrap();
        self
    }

    /// Waits until `text` is shown, and returns what came before it.
    #[track_caller]
    pub fn until(&mut self, text: &str) -> String {
        let mut shown = Vec::new();
        while !shown.ends_with(text.as_bytes()) {
            let Ok(byte) = self.screen.recv_timeout(PATIENCE) else {
                panic!("{text:?} did not come after {:?}", String::from_utf8_lossy(&shown));
            };
            shown.push(byte);
        }
        String::from_utf8_lossy(&shown[..shown.len() - text.len()]).replace('\r', "")
    }

    /// Waits for a prompt, which the editor writes on a cleared line, and returns what came before.
    #[track_caller]
    pub fn prompt(&mut self, prompt: &str) -> String {
        let shown = self.until(&format!("\r\x1b[K{prompt}"));
        shown.rsplit_once('\n').map_or_else(String::new, |(lines, _)| format!("{lines}\n"))
    }

    /// Types a line, and returns what was printed between it and the next prompt.
    #[track_caller]
    pub fn enter(&mut self, line: &str, prompt: &str) -> String {
        self.press(line).press("\r").until("\n");
        self.prompt(prompt)
    }

    #[track_caller]
    pub fn status(&mut self) -> Option<i32> {
        // The screen closes with the process.
        while self.screen.recv_timeout(PATIENCE).is_ok() {}
        assert!(
            self.screen.try_recv() == Err(std::sync::mpsc::TryRecvError::Disconnected),
            "it still runs"
        );
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The two sides of a new terminal, which no other test's child inherits for long.
fn open() -> (File, File) {
    let (mut master, mut slave) = (0, 0);
    let mut size = libc::winsize { ws_row: 24, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the pointers are live or null, and on success both descriptors are new and ours.
    unsafe {
        assert_eq!(
            libc::openpty(&raw mut master, &raw mut slave, null_mut(), null_mut(), &raw mut size),
            0
        );
        libc::fcntl(master, libc::F_SETFD, libc::FD_CLOEXEC);
        libc::fcntl(slave, libc::F_SETFD, libc::FD_CLOEXEC);
        (File::from_raw_fd(master), File::from_raw_fd(slave))
    }
}

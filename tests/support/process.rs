//! Runs the `poliz` binary on a program. `POLIZ_BINARY` names another build to test.

#![allow(dead_code, reason = "each test crate uses its own part")]

use std::fs::File;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use tempfile::TempDir;

/// A run that lasts this long hangs, however busy the machine is.
const PATIENCE: Duration = Duration::from_secs(90);
const FIRST_STATISTIC: &str = "compiled functions: ";

/// A program in a folder of its own.
pub struct Poliz {
    language: String,
    folder: TempDir,
}

/// What a run left behind.
#[derive(Debug)]
pub struct Finished {
    pub status: ExitStatus,
    pub output: String,
    /// Standard error, without the statistics.
    pub errors: String,
    statistics: Vec<(String, String)>,
}

impl Poliz {
    pub fn new(language: &str, source: &str) -> Poliz {
        let folder = TempDir::new().expect("a temporary folder");
        std::fs::write(folder.path().join("program"), source).expect("room for the program");
        Poliz { language: language.into(), folder }
    }

    pub fn input(self, text: &str) -> Poliz {
        std::fs::write(self.folder.path().join("input"), text).expect("room for the input");
        self
    }

    /// The command that runs it with `options`, which blanks separate.
    pub fn command(&self, options: &str) -> Command {
        let binary = std::env::var_os("POLIZ_BINARY").unwrap_or(env!("CARGO_BIN_EXE_poliz").into());
        let mut command = Command::new(binary);
        command.args(["--lang", &self.language, "program"]).args(options.split_whitespace());
        let input = File::open(self.folder.path().join("input")).map_or(Stdio::null(), Stdio::from);
        command.current_dir(&self.folder).stdin(input);
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        // SAFETY: `signal` may be called between `fork` and `exec`. Tests that run as a background
        // job would otherwise hand on that Ctrl+C is ignored.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(&mut command, || {
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                Ok(())
            })
        };
        command
    }

    pub fn run(&self, options: &str) -> Finished {
        finish(self.command(options).spawn().expect("poliz starts"))
    }
}

/// Sends a signal to a child that has not been waited for.
#[cfg(unix)]
pub fn signal(child: u32, signal: i32) {
    // SAFETY: `kill` touches no memory.
    unsafe { libc::kill(child as i32, signal) };
}

/// Waits for `child`, and kills it if it hangs.
pub fn finish(child: Child) -> Finished {
    let (id, (done, waiting)) = (child.id(), channel::<()>());
    std::thread::spawn(move || {
        if waiting.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            #[cfg(unix)]
            signal(id, libc::SIGKILL);
            #[cfg(windows)]
            let _ = Command::new("taskkill").args(["/F", "/PID", &id.to_string()]).output();
        }
    });
    let ended = child.wait_with_output().expect("poliz ends");
    drop(done);

    let stderr = String::from_utf8_lossy(&ended.stderr);
    let (errors, statistics) =
        stderr.split_at(stderr.rfind(FIRST_STATISTIC).unwrap_or(stderr.len()));
    let statistics = statistics.lines().filter_map(|line| line.split_once(": "));
    Finished {
        status: ended.status,
        output: String::from_utf8_lossy(&ended.stdout).into(),
        errors: errors.into(),
        statistics: statistics.map(|(name, value)| (name.into(), value.into())).collect(),
    }
}

impl Finished {
    /// A counter of `--stats`; 0 if the run did not live to print it.
    pub fn count(&self, name: &str) -> u64 {
        self.statistic(name).next().map_or(0, |value| value.parse().expect("a count"))
    }

    /// What each line of `--stats` with this name says.
    pub fn statistic(&self, name: &str) -> impl Iterator<Item = &str> {
        self.statistics.iter().filter(move |it| it.0 == name).map(|it| &*it.1)
    }

    /// Whether it ended in a way that no program may cause.
    pub fn crashed(&self) -> bool {
        !matches!(self.status.code(), Some(0 | 1)) || self.errors.contains("panicked")
    }
}

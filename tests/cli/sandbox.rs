//! A scratch folder in which to run the binaries.

use std::io::Write;
use std::process::{Command, Output, Stdio};
use std::{fs, path::Path, path::PathBuf};

pub struct Folder(tempfile::TempDir);

/// How a command ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Runs a shell command in an empty folder.
pub fn run(line: &str) -> Ran {
    Folder::new().run(line)
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.path(name)).ok()
    }

    /// A shell command that finds the binaries by name, and has this folder for its home.
    pub fn command(&self, line: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_poliz")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path());
        command.env("PATH", path).env("HOME", self.0.path()).env("TERM", "xterm");
        command.env_remove("NO_COLOR").env_remove("XDG_STATE_HOME");
        // SAFETY: `signal` may be called between `fork` and `exec`. Tests that run as a background
        // job would otherwise hand on that Ctrl+C is ignored.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(&mut command, || {
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                Ok(())
            })
        };
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    /// Runs a command on an input that fits a pipe.
    pub fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        // The command need not read it.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        child.wait_with_output().unwrap().into()
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("no signal ends it");
        Ran { status, out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub fn is(&self, status: i32, out: &str, err: &str) {
        assert_eq!(
            (self.status, &*self.out, &*self.err),
            (status, out, err),
            "stderr:\n{}",
            self.err
        );
    }

    #[track_caller]
    pub fn prints(&self, out: &str) {
        self.is(0, out, "");
    }

    /// It printed `out` and then failed with `message` in its stderr.
    #[track_caller]
    pub fn fails(&self, out: &str, message: &str) {
        assert!(self.status == 1 && self.out == out && self.err.contains(message), "{self:#?}");
    }

    #[track_caller]
    pub fn is_refused(&self, message: &str) {
        assert!(self.status == 2 && self.out.is_empty() && self.err.contains(message), "{self:#?}");
    }
}

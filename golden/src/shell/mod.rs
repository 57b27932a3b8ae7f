//! Turns the text of `--with` into a process.
//!
//! Paths reach the shell as variables, so nothing in the name of a case or of a student is ever read
//! as a command. When a case runs in a folder of its own, each word that names a file relative to
//! where `poliz` started is anchored there:
//!
//! ```text
//! python3 mine.py {}    becomes    python3 "$POLIZ_START"/mine.py "${POLIZ_CASE}"
//! ```

mod false_start;
mod words;

use std::path::{Path, PathBuf};
use std::{env, io, process::Command};
use words::{Quoting, Word, words};

const CASE: &str = "{}";
const STUDENT: &str = "{student}";
const VARIABLES: [(&str, &str); 2] = [(CASE, "POLIZ_CASE"), (STUDENT, "POLIZ_STUDENT")];
/// The shell's `$0`, with which it signs its own complaints.
const SHELL_NAME: &str = "--with";

/// A shell command that runs somebody's interpreter.
#[derive(Clone, Debug, Default)]
pub struct ShellCommand {
    /// `{}` stands for the program, which otherwise comes last, and `{student}` for `student`.
    pub template: String,
    /// A student's folder.
    pub student: Option<PathBuf>,
    /// The name under which the interpreter looks for its program.
    pub input_file: Option<PathBuf>,
    /// The name under which it leaves its output.
    pub output_file: Option<PathBuf>,
}

impl ShellCommand {
    /// Whether it has a place for a student's folder.
    pub fn names_student(&self) -> bool {
        self.template.contains(STUDENT)
    }

    /// Whether each run needs a fresh folder to work in.
    pub(crate) fn has_fixed_names(&self) -> bool {
        self.input_file.is_some() || self.output_file.is_some()
    }

    /// Why the shell cannot be handed these paths. In a pipeline `cmd` reads each command twice, and
    /// the second time it may take a `%` in a path for the start of a variable.
    pub(crate) fn obstacle(&self, program: &Path) -> Option<String> {
        let has_percent = |path: &&Path| path.to_string_lossy().contains('%');
        let path = self.student.as_deref().into_iter().chain([program]).find(has_percent);
        let path = path.filter(|_| cfg!(windows))?;
        Some(format!("{}: cmd cannot be given a name with a % sign", path.display()))
    }

    /// The process that runs `program`. With fixed names, the caller gives it its folder.
    pub(crate) fn command(&self, program: &Path) -> io::Result<Command> {
        let mut command = shell(&self.line());
        command.env("POLIZ_CASE", program);
        let start = if self.has_fixed_names() { env::current_dir()? } else { PathBuf::new() };
        if let Some(student) = &self.student {
            command.env("POLIZ_STUDENT", start.join(student));
        }
        if self.has_fixed_names() {
            // `cmd` looks in the current folder first.
            let own = cfg!(windows).then(PathBuf::new);
            let path = env::var_os("PATH").unwrap_or_default();
            let path = own.into_iter().chain(env::split_paths(&path)).map(|it| start.join(it));
            command.envs(env::join_paths(path).map(|path| ("PATH", path)));
            command.env("POLIZ_START", start);
        }
        Ok(command)
    }

    fn line(&self) -> String {
        let template = match self.template.contains(CASE) || self.input_file.is_some() {
            true => self.template.clone(),
            false => format!("{} {CASE}", self.template),
        };
        let (mut line, mut copied) = (String::new(), 0);
        for word in words(&template) {
            line += &template[copied..word.span.start];
            let rewrite = if cfg!(windows) { for_cmd } else { for_sh };
            line += &rewrite(&word, self.needs_anchor(&word));
            copied = word.span.end;
        }
        line + &template[copied..]
    }

    /// Whether the word names something that the move to a fresh folder would put out of reach. A
    /// bare word does so only as an argument that names a file, since `run` or `dl` may well be both
    /// a keyword and a folder.
    fn needs_anchor(&self, word: &Word) -> bool {
        let Some(text) = word.literal().filter(|_| self.has_fixed_names()) else { return false };
        let path = Path::new(&text);
        let is_path = text.contains(std::path::is_separator) || text == "." && !word.is_command;
        let is_bare_file = !word.is_command && text.parse::<u32>().is_err() && path.is_file();
        path.is_relative() && !self.is_fixed_name(path) && (is_path && exists(path) || is_bare_file)
    }

    fn is_fixed_name(&self, path: &Path) -> bool {
        let mut names = self.input_file.iter().chain(&self.output_file);
        names.any(|name| Path::new(".").join(name) == Path::new(".").join(path))
    }
}

/// On Windows, `./mine` also names `mine.exe` or `mine.bat`.
fn exists(path: &Path) -> bool {
    #[cfg(windows)]
    if which::which(path).is_ok() {
        return true;
    }
    path.exists()
}

fn for_sh(word: &Word, needs_anchor: bool) -> String {
    let mut rewritten = String::from(if needs_anchor { "\"$POLIZ_START\"/" } else { "" });
    let (mut quoting, mut rest) = (Quoting::default(), word.text);
    while let Some(character) = rest.chars().next() {
        let Some((mark, name)) = VARIABLES.iter().find(|(mark, _)| rest.starts_with(mark)) else {
            quoting.step(character);
            rewritten.push(character);
            rest = &rest[character.len_utf8()..];
            continue;
        };
        // In `sh -c 'mine {}'` the quotes hold a command, whose own shell is to read the variable.
        let is_inner_command = word.text.contains(' ') && rewritten != "'";
        rewritten += &match quoting.open {
            Some('"') => format!("${{{name}}}"),
            Some(_) if !is_inner_command => format!("'\"${{{name}}}\"'"),
            _ => format!("\"${{{name}}}\""),
        };
        rest = &rest[mark.len()..];
    }
    rewritten
}

/// `cmd` takes a slash in a command's name for the start of an option, so `./mine` is turned round.
fn for_cmd(word: &Word, needs_anchor: bool) -> String {
    let mut text = word.text.to_owned();
    if word.is_command {
        text = text.replace('/', "\\");
    }
    if !needs_anchor && !VARIABLES.iter().any(|(mark, _)| text.contains(mark)) {
        return text;
    }
    for (mark, name) in VARIABLES {
        let variable = format!("%{name}%");
        text = text.replace(&format!("'{mark}'"), mark).replace(mark, &variable);
    }
    format!("\"{}{}\"", if needs_anchor { "%POLIZ_START%\\" } else { "" }, text.replace('"', ""))
}

#[cfg(unix)]
fn shell(line: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", line, SHELL_NAME]);
    command
}

#[cfg(windows)]
fn shell(line: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut command = Command::new(env::var_os("COMSPEC").unwrap_or("cmd.exe".into()));
    // `/D` skips the user's start-up commands, and `/S` takes off just the outer quotes.
    command.args(["/D", "/S", "/C"]).raw_arg(format!("\"{line}\""));
    command
}

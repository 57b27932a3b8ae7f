//! Tells a command that never reached an interpreter from an interpreter that is wrong.
//!
//! Looking the command up beforehand would not do: it may be a pipeline, build its program first, or
//! hand a mistyped script to `python3`. So each run is read for signs of a false start. One sign
//! proves little, and a student is held to be missing only if every run shows one.

use super::{CASE, SHELL_NAME, STUDENT, ShellCommand, words::words};
use crate::{Finished, judge::excerpt::printable};
use std::path::Path;

/// The exit statuses of a shell that cannot find or execute a command; the last is `cmd`'s.
const CANNOT_RUN: [i32; 3] = [126, 127, 9009];
/// What a shell says then, or of a command that it cannot parse.
const COMPLAINTS: [&str; 4] =
    ["not found", "No such file or directory", "Permission denied", "yntax error"];
/// A false start says little, so only this many bytes of each stream are searched.
const SEARCHED: usize = 4096;

impl ShellCommand {
    /// What suggests that this run did not start an interpreter.
    pub(crate) fn false_start(&self, run: &Finished) -> Option<String> {
        let streams = [&run.stderr, &run.stdout, &run.console];
        let said = streams.map(|it| String::from_utf8_lossy(&it[..it.len().min(SEARCHED)]));
        let said = said.join("\n");
        let cannot_run = CANNOT_RUN.contains(&run.status);

        let signed = said.lines().filter_map(|line| line.strip_prefix(SHELL_NAME));
        let mut complaints = signed.map(|line| without_position(line.trim_start_matches(':')));
        let is_about_command = |line: &&str| {
            let is_about_output = self.output_file.iter().any(|it| line.contains(&*text_of(it)));
            cannot_run || COMPLAINTS.iter().any(|it| line.contains(it)) && !is_about_output
        };
        if let Some(complaint) = complaints.find(is_about_command) {
            return Some(printable(complaint, 0));
        }
        if let Some(word) = self.missing_word(run, &said) {
            return Some(format!("{}: not found", printable(&word, 0)));
        }
        let first_line = said.lines().find(|line| !line.trim().is_empty());
        let reason =
            first_line.map_or(format!("exit status {}", run.status), |it| printable(it, 0));
        cannot_run.then_some(reason)
    }

    /// A word of the command that names no file, though it should, and that the run stumbled on.
    fn missing_word(&self, run: &Finished, said: &str) -> Option<String> {
        let student = self.student.as_deref().map(text_of).unwrap_or_default();
        words(&self.template).into_iter().find_map(|word| {
            let text = word.literal().filter(|it| !it.contains(CASE))?.replace(STUDENT, &student);
            let path = Path::new(&text);
            #[cfg(windows)]
            if word.is_command {
                // `cmd` complains in the user's language, with the status of any other failure.
                let is_silent = run.status != 0 && run.stdout.is_empty() && !run.stderr.is_empty();
                return (is_silent && word.span.start == 0 && which::which(path).is_err())
                    .then_some(text);
            }
            let extension = path.extension().and_then(|it| it.to_str());
            let is_file_name = extension.is_some_and(|it| it.starts_with(char::is_alphabetic))
                && !text.starts_with('-')
                && !self.is_fixed_name(path);
            let name = path.file_name().map(|it| it.to_string_lossy())?;
            let is_blamed = said.contains(&*name) && (run.status != 0 || run.stdout.is_empty());
            (is_file_name && is_blamed && says_absent(said) && !path.exists()).then_some(text)
        })
    }
}

/// Whether a message is the kind that Python, Node, Java, Ruby, Perl or .NET has for a missing script.
/// A name such as `org.example.Main` is no file either, yet occurs in every stack trace.
fn says_absent(said: &str) -> bool {
    let said = said.to_lowercase();
    let phrases = ["no such file", "cannot open", "can't open", "cannot find", "could not"];
    phrases.iter().chain(&["not found", "unable to access"]).any(|it| said.contains(it))
}

/// A shell's complaint without the ` 1: ` or ` line 1: ` before it.
fn without_position(complaint: &str) -> &str {
    let position = complaint.split_once(": ");
    let position = position.filter(|(it, _)| it.ends_with(|last: char| last.is_ascii_digit()));
    position.map_or(complaint, |(_, rest)| rest).trim()
}

fn text_of(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

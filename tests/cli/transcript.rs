//! Runs the commands of a page of the manual, in order and in one folder.
//!
//! A `console` block has commands after `$ `, each followed by what it prints. `...` stands for any
//! number of lines.

use crate::sandbox::Folder;

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        [dots, rest @ ..] if dots.trim() == "..." => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        [line, rest @ ..] => {
            actual.first().is_some_and(|it| it.trim_end() == line.trim_end())
                && matches(rest, &actual[1..])
        }
    }
}

/// Each command must print what the page says, on stdout and stderr together.
#[track_caller]
pub fn follow(page: &str, folder: &Folder) {
    let blocks = page.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
    let commands: Vec<&str> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!commands.is_empty(), "the page has no commands");
    for text in commands {
        let (command, printed) = text.split_once('\n').unwrap_or((text, ""));
        let ran = folder.run(&format!("exec 2>&1; {command}"));
        // Shells word this differently.
        let said = ran.out.replace("No such file or directory", "not found");
        let [expected, actual] = [printed, &said].map(|it| it.lines().collect::<Vec<_>>());
        assert!(matches(&expected, &actual), "$ {command}\n{said}");
    }
}

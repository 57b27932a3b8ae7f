//! Runs the commands of `docs/coursework.md`, in order and in one folder.
//!
//! A `console` block has commands after `$ `, each followed by what it prints. `...` stands for any
//! number of lines.

use crate::sandbox::Folder;

const PAGE: &str = include_str!("../../../docs/coursework.md");

/// The interpreters that the page speaks of.
fn desk() -> Folder {
    let misreading = |language: &str, fault: &str| {
        format!("poliz --lang {language} -e \"$(sed -E '{fault}' \"$1\")\"")
    };
    let no_recycling = r"s/^x - y$/head(x - y, length(y))/";
    let by_value = r"s/(fun \w+)\((\w+)\) \{/\1(given) { var \2 = given;/";
    Folder::new()
        .with_script("mine", &misreading("rbasic", no_recycling))
        .with_script("untidy", "poliz \"$1\" | sed 's/$/ /'")
        .with_script("my-dl", "poliz input.txt -o output.txt 2> /dev/null; exit 0")
        .with_script("my-basic", "exec poliz --lang basic -")
        .with_script("class/ann/run", "exec poliz \"$1\"")
        .with_script("class/boris/run", &misreading("vec", by_value))
        .with("class/chen/main.cpp", "")
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        [dots, rest @ ..] if dots.trim() == "..." => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

#[test]
fn every_command_prints_what_the_page_says() {
    assert!(!PAGE.contains("```sh"), "a command that no test runs");
    let folder = desk();
    let blocks = PAGE.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
    for session in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
        let (command, printed) = session.split_once('\n').unwrap_or((session, ""));
        let ran = folder.run(&format!("exec 2>&1; {command}"));
        // Shells word this differently.
        let said = ran.out.replace("No such file or directory", "not found");
        let [expected, actual] = [printed, &said].map(|it| it.lines().collect::<Vec<_>>());
        assert!(matches(&expected, &actual), "$ {command}\n{said}");
    }
}

//! Runs the commands of `docs/coursework.md`, in order and in one folder.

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

#[test]
fn every_command_prints_what_the_page_says() {
    assert!(!PAGE.contains("```sh"), "a command that no test runs");
    crate::transcript::follow(PAGE, &desk());
}

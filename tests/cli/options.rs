//! Each option, and each exit status.

use crate::sandbox::{Folder, run};

#[test]
fn a_program_comes_from_a_file_an_option_or_standard_input() {
    let folder = Folder::new().with("a.rbs", "6 * 7");
    for line in [
        "poliz a.rbs",
        "poliz -e '6 * 7'",
        "poliz - < a.rbs",
        "RBasicScript a.rbs",
        "RBasic < a.rbs",
    ] {
        folder.run(line).prints("42\n");
    }
    run("poliz -e -1").prints("-1\n");
    run("poliz --lang EXPR -e 'print 7 / 2'").prints("3\n");
}

#[test]
fn arguments_reach_the_program() {
    run("poliz -e 'commandArgs()' -- one --two").prints("\"one\" \"--two\"\n");
}

#[test]
fn wrong_usage_is_status_2() {
    run("poliz absent.rbs").is_refused("cannot read absent.rbs");
    run("poliz .").is_refused("cannot read .");
    run("poliz --lang cobol").is_refused("classic-basic");
    run("poliz --jit sometimes").is_refused("auto, off, always");
    run("poliz --timeout -1").is_refused("above zero");
    run("poliz --max-memory nan").is_refused("above zero");
    run("poliz --check --dump-ir -e 1").is_refused("cannot be used with");
    run("poliz -e 1 a.rbs").is_refused("cannot be used with");
    run("poliz --check").is_refused("name a program");
    run("RBasicScript").is_refused("RBasicScript FILE");
}

#[test]
fn the_course_binaries_print_only_the_first_line_of_an_error() {
    let folder = Folder::new().with("script.txt", "1\nx\n'a' * 2\n3\n").with("test", "4");
    folder.run("RBasicScript script.txt").is(1, "1\n", "1 Variable not defined\n");
    let both = "1 Variable not defined\n2 Wrong types of args of operation '*'\n";
    folder.run("RBasic < script.txt").is(1, "1\n3\n", both);
    folder.run("RBasicScript test").prints("4\n");
}

#[test]
fn output_goes_to_a_file_but_never_over_the_program() {
    let folder =
        Folder::new().with("input.txt", "(add (val 1) (val 2))").with("bad.txt", "(var a)");
    folder.run("poliz input.txt -o output.txt").prints("");
    assert_eq!(folder.read("output.txt").unwrap(), "(val 3)\n");
    folder.run("poliz bad.txt -o output.txt").fails("", "'a'");
    assert_eq!(folder.read("output.txt").unwrap(), "ERROR\n");
    folder.run("poliz input.txt -o ./input.txt").is_refused("would overwrite the program");
    folder.run("poliz input.txt -o absent/output.txt").is_refused("cannot write");
}

#[test]
fn output_and_errors_keep_their_order() {
    let ran = run("poliz --lang expr -e 'print 1\nprint 1 / 0\nprint 2' 2>&1 | grep -v '[|>]'");
    ran.prints("1\nDivision by zero at line 2\n2\n");
}

#[test]
fn check_reports_every_error_and_runs_nothing() {
    run("poliz --check -e 'cat(1)'").prints("");
    let ran = run("RBasicScript --check -e 'cat(1)\n1 +* 2\nx <- )'");
    assert_eq!((ran.status, &*ran.out, ran.err.lines().count()), (1, "", 2), "{ran:?}");
    run("poliz --check --lang dl -e '(val'").fails("", "Error at line 1");
}

#[test]
fn strict_names_the_extension_in_each_language_that_has_one() {
    let programs = [
        ("rbasic", "2^3"),
        ("basic", "10 A = 1"),
        ("vec", "fun main() { return; }"),
        ("expr", "print 1 < 2"),
    ];
    for (language, text) in programs {
        assert_eq!(run(&format!("poliz --lang {language} -e '{text}'")).status, 0);
        let refusal = "is an extension, which --strict refuses";
        run(&format!("poliz --strict --lang {language} -e '{text}'")).fails("", refusal);
        run(&format!("poliz --strict --check --lang {language} -e '{text}'")).fails("", refusal);
    }
}

#[test]
fn a_dump_runs_nothing_and_needs_a_sound_program() {
    run("poliz --dump-poliz -e 'x <- 1 + y'").prints("&x 1 y + :=\n");
    assert!(run("poliz --dump-polizv -e x").out.starts_with("# address depth source token\n"));
    assert!(run("poliz --dump-ir -e 'stop(1)'").out.contains("block0"));
    run("poliz --dump-poliz -e '1; 2 +'").fails("", "3 Syntax error");
}

#[test]
fn stats_come_last_even_after_an_error() {
    let ran = run("RBasicScript --jit off --stats -e x");
    let stats = "compiled functions: 0\ncompiled loops: 0\nfused kernels: 0\nguard exits: 0\n";
    ran.is(1, "", &format!("1 Variable not defined\n{stats}compile ms: 0.000\n"));
}

#[test]
fn a_seed_makes_random_numbers_repeatable() {
    let numbers = |option| run(&format!("poliz {option} -e 'runif(4)'")).out;
    assert_eq!(numbers("--seed 1"), numbers("--seed 1"));
    assert_ne!(numbers("--seed 1"), numbers("--seed 2"));
    assert_ne!(numbers(""), numbers(""));
}

#[test]
fn a_limit_keeps_the_output_and_names_its_option() {
    run("poliz --timeout 0.5 -e '1; repeat {}'").fails("1\n", "--timeout");
    run("poliz --max-memory 1 -e '1; x <- numeric(1e6)'").fails("1\n", "--max-memory");
    run("poliz --max-depth 9 -e 'f <- function(n) if (n) 1 + f(n - 1) else 0; f(5); f(20)'")
        .fails("5\n", "--max-depth");
    run("poliz --max-output 0.0009765625 -e 'repeat cat(1)'")
        .fails(&"1".repeat(1024), "--max-output");
}

#[test]
fn help_has_examples_and_each_binary_its_version() {
    assert!(run("poliz --help").out.contains("Examples:\n  poliz "));
    assert!(run("poliz test --help").out.contains("Examples:\n  poliz test "));
    for binary in ["poliz", "RBasic", "RBasicScript"] {
        run(&format!("{binary} --version"))
            .prints(&format!("{binary} {}\n", env!("CARGO_PKG_VERSION")));
    }
}

#[test]
fn completions_know_the_options_and_their_values() {
    for shell in ["bash", "zsh", "fish"] {
        let script = run(&format!("poliz completions {shell}")).out;
        assert!(
            ["dump-polizv", "classic-basic", "always", "bless"]
                .iter()
                .all(|it| script.contains(it)),
            "{shell}"
        );
    }
}

#[test]
fn every_command_prints_what_the_manual_says() {
    crate::transcript::follow(include_str!("../../docs/cli.md"), &Folder::new());
}

#[test]
fn the_manual_has_every_option() {
    let manual =
        [include_str!("../../docs/cli.md"), include_str!("../../docs/coursework.md")].concat();
    let help = run("poliz --help; poliz test --help").out;
    let words = help.split(|c: char| c.is_whitespace() || "[],".contains(c));
    let options = words.filter(|word| word.starts_with("--") && word.len() > 2);
    let missing: Vec<_> = options
        .filter(|it| !["--help", "--version"].contains(it) && !manual.contains(it))
        .collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn several_pieces_of_code_are_one_program() {
    run("poliz -e x=2 -e x*3").prints("6\n");
}

#[test]
fn a_link_to_poliz_is_the_command_of_its_name() {
    let link =
        |name, line| run(&format!("ln -s \"$(command -v poliz)\" {name} && ./{name} {line}"));
    link("RBasicScript", "").is_refused("RBasicScript FILE");
    let first_line = run("RBasic -e 'x'");
    link("RBasic", "-e 'x'").is(1, "", &first_line.err);
    link("other", "--lang expr -e 'print 7 / 2'").prints("3\n");
}

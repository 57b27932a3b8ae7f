//! The slips of people who know C, Python or Pascal, and the hint that each gets.
//!
//! The file of each language has a paragraph for each slip: a program, and then `=> ` and the hint
//! of its first error.

use poliz::{Engine, Language, Program};

fn hint(language: Language, text: &str) -> Option<String> {
    let report = Engine::new().run(&Program::new(language, text)).expect_err(text).report();
    report.lines().find_map(|line| Some(line.split_once("= help: ")?.1.to_owned()))
}

#[test]
fn each_slip_has_its_hint() {
    for name in ["rbasic", "basic", "classic-basic", "vec", "expr", "dl"] {
        let slips = std::fs::read_to_string(format!("tests/slips/{name}.txt")).unwrap();
        for slip in slips.replace('\r', "").split("\n\n") {
            let (text, wanted) = slip.trim_end().rsplit_once("\n=> ").unwrap();
            assert_eq!(hint(name.parse().unwrap(), text).as_deref(), Some(wanted), "{text}");
        }
    }
}

#[test]
fn no_hint_is_better_than_a_wrong_one() {
    let programs = [
        (Language::Basic, "10 PRINT QUANTITY"),
        (Language::RBasic, "unheard.of(2)"),
        (Language::RBasic, "unheard.of(2); unheard.of <- function(x) x"),
    ];
    for (language, text) in programs {
        assert_eq!(hint(language, text), None, "{text}");
    }
}

//! Every golden case's dump is right, and read back it prints what the case prints.

use crate::constructs::{CONSTRUCTS, beyond_the_notation};
use crate::corpus::{golden, golden_in};
use poliz::{Dump, Jit};
use std::collections::BTreeMap;

/// Each form, with the address of its first token.
const FORMS: [(Dump, usize); 4] = [
    (Dump::Poliz, 1),
    (Dump::AddressedPoliz(0), 0),
    (Dump::AddressedPoliz(1), 1),
    (Dump::VerbosePoliz, 1),
];

#[test]
fn every_dump_is_right_in_every_form() {
    for (case, _) in golden_in(|_| true) {
        for (form, _) in FORMS {
            let verdict = case.verdict(&case.dump(form));
            assert!(verdict.is_right(), "{}, {form:?}: {verdict}", case.name);
        }
    }
}

#[test]
fn every_dump_prints_what_its_case_prints() {
    let (mut failures, mut counts) = (Vec::new(), BTreeMap::<_, [usize; 2]>::new());
    for (number, (case, expected)) in golden().into_iter().enumerate() {
        let (form, first) = FORMS[number % FORMS.len()];
        let jit = if number % 7 == 0 { Jit::Always } else { Jit::Auto };
        let outcome = case.run_answer(&case.dump(form), first, jit);
        counts.entry(case.language.name()).or_default()[usize::from(outcome != expected)] += 1;
        if outcome != expected && beyond_the_notation(&case).is_empty() {
            failures.push(format!("{} ({form:?})", case.name));
        }
    }
    println!("the same, and not the same: {counts:?}");
    assert!(failures.is_empty(), "no construct explains these:\n{}", failures.join("\n"));
    for (language, [same, other]) in counts {
        assert!(same > 3 * other, "{language}: only {same} of {} come back", same + other);
    }
}

/// So that the list neither hides a fault of the reader nor outlives one.
#[test]
fn each_construct_is_lost_indeed_and_is_in_the_manual() {
    let manual = std::fs::read_to_string("docs/poliz.md").unwrap();
    for construct in CONSTRUCTS {
        let case = construct.example();
        assert!(beyond_the_notation(&case).contains(&construct.name), "{}", construct.name);
        assert_ne!(
            case.run_answer(&case.dump(Dump::Poliz), 1, Jit::Auto),
            case.run(),
            "{}",
            construct.name
        );
        assert!(manual.contains(&format!("| {} |", construct.name)), "{}", construct.name);
    }
}

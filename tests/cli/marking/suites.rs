//! The five suites, proved both ways. An interpreter that is right in its own manner gets full marks,
//! and one with a typical fault loses marks in just the features that the fault touches.
//!
//! Each "student" is `poliz` between two `sed` scripts: one plants a fault in the program, the other
//! changes the manner of the output.

use crate::sandbox::{Folder, Ran, run};

const COURSES: [&str; 5] = ["rbasic", "basic", "vec", "expr", "dl"];

fn mark(course: &str, script: &str) -> Ran {
    let folder = Folder::new().with_script("mine", script);
    folder.run(&format!("poliz test --course {course} --jobs 2 --timeout 120 --with './mine {{}}'"))
}

#[test]
fn the_course_language_gets_full_marks_even_exactly() {
    for course in COURSES {
        let with = if course == "rbasic" { "RBasicScript --strict" } else { "poliz --strict" };
        run(&format!("poliz test --course {course} -j2 --compare exact --with '{with} {{}}'"))
            .has_full_marks();
    }
}

#[test]
fn the_parts_in_our_own_syntax_run_only_if_named() {
    let usual = run("poliz test --course expr --filter long/").out;
    assert!(usual.contains("--variants all,conditionals,loops,recursion"), "{usual}");
    run("poliz test --course expr --filter loops/").is_refused("no case");
    let named = run("poliz test --course expr --variants loops,recursion -j2");
    named.has_full_marks();
    assert!(named.out.contains("\nconditionals ") && !named.out.contains("\nlong "), "{named:?}");
}

#[test]
fn another_spacing_and_wording_gets_full_marks() {
    // Each is given the output in $out, our message in $err and our exit status in $status.
    let manners = [
        r#"echo "$out" | sed -E 's/[0-9]+\.[0-9]+/&000/g; s/ /  /g; s/$/ \r\n/'
           case $err in [12]\ *) echo "$err" | head -n 1 | tr -d \' >&2;; ?*) echo 42 Bad syntax >&2;; esac
           exit $status"#,
        r#"grep -q INPUT "$1" && printf '? '
           echo "$out" | LC_ALL=C awk '/^[0-9.]+$/ { $0 = sprintf("%f", $0) } 1'
           [ -z "$err" ] || echo "Chyba na radku 10""#,
        r#"echo "$out" | sed -E 's/vec\(([^)]*)\)/[\1]/; s/, /;/g; s/ /\n/g'
           [ -z "$err" ] || echo "blad" >&2; exit 3"#,
        r#"grep -q read "$1" && printf 'Enter a value: '
           echo "$out" | tr '\n' ' '; [ -z "$err" ] || echo "Warning at line 1""#,
        r#"echo "$out" | sed 's/)/ )/g; s/ (/\n  (/g'"#,
    ];
    for (course, manner) in COURSES.into_iter().zip(manners) {
        let capture = r#"out=$(poliz "$1" 2> "$1.err"); status=$?; err=$(cat "$1.err")"#;
        mark(course, &format!("{capture}\n{manner}")).has_full_marks();
    }
}

/// Marks an interpreter that misreads programs as `sed -E` with `fault` rewrites them.
#[track_caller]
fn loses_marks(course: &str, fault: &str, features: &[&str]) {
    let script =
        format!("sed -E '{fault}' \"$1\" > \"$1.read\"\nexec poliz --lang {course} \"$1.read\"");
    let ran = mark(course, &script);
    let rows = ran.out.lines().filter(|line| line.ends_with(" failed") && !line.contains(','));
    let lost: Vec<_> = rows.filter_map(|row| row.split(' ').next()).collect();
    assert_eq!((ran.status, &*lost), (1, features), "{}", ran.out);
}

const GROUPS_RIGHT: &str =
    r"s/([0-9]+) ([-\/]) ([0-9]+) ([-+*\/]) ([0-9]+)( *\)?;?)$/\1 \2 (\3 \4 \5)\6/";

#[test]
fn a_fault_in_rbasic_costs_only_its_feature() {
    let stops_at_the_shorter = r"s/^x ([-+*>&]) y$/head(x \1 y, min(length(x), length(y)))/";
    loses_marks("rbasic", stops_at_the_shorter, &["recycling"]);
    loses_marks("rbasic", GROUPS_RIGHT, &["arithmetic"]);
    loses_marks("rbasic", r"/function/s/([a-z]) <- ([a-z] \+)/\1 <<- \2/", &["function"]);
}

#[test]
fn a_fault_in_basic_costs_only_its_feature() {
    loses_marks("basic", r"s/ TO (.*)/ TO \1 - 1/", &["for"]);
    loses_marks("basic", r"s/ \/ / * 1.0 \/ /g", &["arithmetic"]);
}

#[test]
fn a_fault_in_vec_costs_only_its_feature() {
    let by_value = r"s/(fun \w+)\((\w+)\) \{/\1(given) { var \2 = given;/";
    loses_marks("vec", by_value, &["references"]);
    loses_marks("vec", GROUPS_RIGHT, &["arithmetic"]);
}

#[test]
fn a_fault_in_expr_costs_only_its_feature() {
    loses_marks("expr", GROUPS_RIGHT, &["arithmetic"]);
    loses_marks("expr", r"s/^print (.*)/print (\1) % 18446744073709551616/", &["long"]);
}

#[test]
fn a_fault_in_dl_costs_only_its_features() {
    let one_env_for_all = r"s/\(let (\w+) =/(block (set \1/g; s/ in( |$)/) /g";
    loses_marks("dl", one_env_for_all, &["scope", "lexical"]);
    loses_marks("dl", r"s/\(if (\(val -?[0-9]+\))/(if (add \1 (val 1))/g", &["if"]);
}

#[test]
fn an_interpreter_that_does_nothing_gets_nothing() {
    for course in COURSES {
        let ran = run(&format!("poliz test --course {course} --with 'true {{}}'"));
        assert!(ran.out.lines().last().unwrap().starts_with("0 passed"), "{course}");
    }
}

#[test]
fn variants_bring_what_the_course_hands_out_with_them() {
    let optional = |variants: &str| {
        let listing = run(&format!("poliz test --course rbasic --list {variants}")).out;
        let headings = listing.lines().filter(|line| line.contains(" (optional"));
        headings.map(|line| line.split(' ').next().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(optional(""), "block if for repeat while matrix function");
    assert_eq!(optional("--variants for,matrix"), "block for matrix");
    assert_eq!(optional("--variants none"), "");
    run("poliz test --course rbasic --variants if,loops").is_refused("unknown variant 'loops'");
    run("poliz test --course vec --variants if").is_refused("no optional parts");
}

#[test]
fn exported_cases_are_judged_alike_and_edits_are_kept() {
    let folder = Folder::new().with_script("mine", "poliz \"$1\" | sed 's/)/ )/g; s/31/13/'");
    assert_eq!(folder.run("poliz test --course dl --variants none --export cases").status, 0);
    folder.run("poliz test cases -j2").has_full_marks();
    let [built_in, exported] =
        ["--course dl --variants none", "cases --compare loose"].map(|cases| {
            let report = folder.run(&format!("poliz test {cases} -j2 --with ./mine")).out;
            let mut lines: Vec<_> = report.lines().map(|it| it.replace("cases/", "")).collect();
            lines.sort();
            lines
        });
    assert!(built_in.iter().any(|line| line.ends_with("passed, 1 failed")));
    assert_eq!(built_in, exported);

    let folder = folder.with("cases/if/less.out", "edited");
    folder.run("poliz test --course dl --export cases").is_refused("less.out");
    assert_eq!(folder.read("cases/if/less.out").unwrap(), "edited");
}

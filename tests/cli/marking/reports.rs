//! A class's marks. Each file is read back by a parser of its format.

use crate::sandbox::{Folder, Ran};

const HOSTILE: &str = "=1+1,\"<b>&$(touch made)";
const MARK: &str = "poliz test --course dl --variants none --filter example -j2";

/// Three students: one is right, one prints markup for one case, and one has handed in nothing.
fn class(report: &str) -> (Folder, Ran) {
    let faulty = r"poliz $1 | sed 's/(val 31)/<script>\x01\xef\xbf\xbf]]>/'";
    let folder = Folder::new()
        .with_script("class/Иванов Пётр/run", "exec poliz \"$1\"")
        .with_script(&format!("class/{HOSTILE}/run"), faulty)
        .with("class/late/notes.txt", "")
        .with("class/.git/config", "");
    let ran = folder.run(&format!("{MARK} --class class/ --with '{{student}}/run {{}}' {report}"));
    assert_eq!((ran.status, folder.read("made")), (1, None), "{ran:?}");
    (folder, ran)
}

#[test]
fn a_missing_student_is_reported_and_the_rest_go_on() {
    let report = class("").1.out;
    let lines: Vec<_> =
        report.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(lines[0], format!("{HOSTILE} 3/4 if 0/1"));
    assert!(lines[1].starts_with("late missing class/late/run: "), "{report}");
    assert_eq!(lines[2..], ["Иванов Пётр 4/4", "7 passed, 1 failed"]);
}

#[test]
fn csv_has_a_row_for_each_student_and_no_formula() {
    let text = class("--csv marks.csv").0.read("marks.csv").unwrap();
    let text = text.strip_prefix('\u{feff}').expect("Excel needs the mark to read UTF-8");
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    let rows: Vec<_> = reader.records().map(Result::unwrap).collect();
    let expected = [
        vec!["name", "let", "if", "functions", "total"],
        vec!["'=1+1,\"<b>&$(touch made)", "2", "0", "1", "3"],
        vec!["late", "", "", "", "missing"],
        vec!["Иванов Пётр", "2", "1", "1", "4"],
    ];
    assert_eq!(rows, expected);
}

#[test]
fn html_links_a_cell_to_its_failures_and_keeps_text_text() {
    let text = class("--html marks.html").0.read("marks.html").unwrap();
    let page = tl::parse(&text, tl::ParserOptions::default()).unwrap();
    let all = |selector| -> Vec<_> {
        let nodes = page.query_selector(selector).unwrap();
        nodes.filter_map(|it| it.get(page.parser())?.as_tag()).collect()
    };
    assert_eq!([all("script").len(), all("b").len(), all("tr").len()], [0, 0, 5]);
    assert_eq!(all("td.missing").len(), 1);

    let link = all("a").into_iter().find(|it| it.inner_text(page.parser()) == "0/1").unwrap();
    let target = link.attributes().get("href").flatten().unwrap().as_utf8_str();
    let panel = page.get_element_by_id(&target[1..]).unwrap().get(page.parser()).unwrap();
    let shown = panel.inner_text(page.parser());
    for part in ["if/example_2.dl", "passage: Example 2", "(val 31)", "&lt;script&gt;"] {
        assert!(shown.contains(part), "{shown}");
    }
}

#[test]
fn junit_has_a_suite_for_each_student() {
    let text = class("--junit marks.xml").0.read("marks.xml").unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let all = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    let suites: Vec<_> = all("testsuite")
        .map(|suite| ["name", "tests", "failures", "errors"].map(|it| suite.attribute(it).unwrap()))
        .collect();
    let expected =
        [[HOSTILE, "4", "1", "0"], ["late", "1", "0", "1"], ["Иванов Пётр", "4", "0", "0"]];
    assert_eq!(suites, expected);
    let failure = all("failure").next().unwrap();
    let case = ["classname", "name"].map(|it| failure.parent().unwrap().attribute(it).unwrap());
    assert_eq!(case, ["if", "example_2.dl"]);
    assert!(failure.text().unwrap().contains("<script>\\u{1}\u{fffd}]]>"), "{text}");
}

#[test]
fn junit_says_why_a_case_was_skipped() {
    let folder = Folder::new().with("a.rbs", "2^3").with("b.rbs", "");
    folder.run("poliz test . --strict --junit results.xml");
    let text = folder.read("results.xml").unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let skipped = document.descendants().find(|node| node.has_tag_name("skipped")).unwrap();
    assert_eq!(skipped.attribute("message"), Some("uses an extension"));
}

#[test]
fn gradescope_gives_a_point_for_each_case() {
    let folder = Folder::new();
    folder.run(&format!("{MARK} --with 'poliz {{}} | tr 3 4' --gradescope results.json"));
    let results: serde_json::Value =
        serde_json::from_str(&folder.read("results.json").unwrap()).unwrap();
    let tests = results["tests"].as_array().unwrap();
    let scores: Vec<_> = tests.iter().map(|it| it["score"].as_u64().unwrap()).collect();
    assert_eq!((&results["score"], &*scores), (&3.into(), &[1, 1, 0, 1][..]));
    assert!(tests.iter().all(|test| test["max_score"] == 1));
    assert_eq!([&tests[2]["name"], &tests[2]["status"]], ["if/example_2.dl", "failed"]);
    assert!(tests[2]["output"].as_str().unwrap().contains("actual:   (val 41)"));
}

#[test]
fn a_report_that_has_nowhere_to_go_is_refused_before_the_run() {
    Folder::new().run(&format!("{MARK} --html absent/marks.html")).is_refused("no such folder");
}

//! Marks as one web page: students by features, each cell coloured by its share of passes.
//!
//! The page has no script and loads nothing. A cell that lost marks is a link to its failures, which
//! the style sheet shows while they are the page's `:target`.

use crate::Attempt;
use crate::marking::{Marks, Score};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::io;

const STYLE: &str = include_str!("page.css");

/// The page.
pub fn html(marks: &Marks) -> io::Result<Vec<u8>> {
    let marked = || marks.sheets.iter().flat_map(|sheet| &sheet.attempts);
    let class_score = |score: &dyn Fn(&[Attempt]) -> Score| {
        marked().map(|attempts| score(attempts)).fold(Score::default(), |sum, score| Score {
            passed: sum.passed + score.passed,
            of: sum.of + score.of,
        })
    };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Marks" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { "Marks" }
                p { "A cell counts the cases passed. Choose an underlined one to see its failures." }
                table {
                    thead { tr {
                        th scope="col" { "student" }
                        @for feature in &marks.features { th scope="col" { (feature.name) } }
                        th scope="col" { "total" }
                    } }
                    tbody { @for row in 0..marks.sheets.len() { (student(marks, row)) } }
                    tfoot { tr {
                        th scope="row" { "everybody" }
                        @for feature in &marks.features {
                            (share(class_score(&|attempts| feature.score(attempts))))
                        }
                        (share(class_score(&|attempts| Score::of(attempts))))
                    } }
                }
                @for row in 0..marks.sheets.len() { (failures(marks, row)) }
            }
        }
    };
    Ok(page.into_string().into_bytes())
}

fn student(marks: &Marks, row: usize) -> Markup {
    let sheet = &marks.sheets[row];
    html! { tr {
        th scope="row" { (sheet.student) }
        @match &sheet.attempts {
            Ok(attempts) => {
                @for (column, feature) in marks.features.iter().enumerate() {
                    @let score = feature.score(attempts);
                    td class=(colour(score)) {
                        @if score.is_full() { (score) }
                        @else { a href={ "#" (anchor(row, column)) } { (score) } }
                    }
                }
                @let total = Score::of(attempts);
                td class=(colour(total)) { (total) }
            }
            Err(why) => {
                td.missing colspan=(marks.features.len() + 1) { "The command is missing: " (why) }
            }
        }
    } }
}

/// A panel for each feature in which the student lost marks.
fn failures(marks: &Marks, row: usize) -> Markup {
    let sheet = &marks.sheets[row];
    let Ok(attempts) = &sheet.attempts else { return html! {} };
    let lost = marks.features.iter().enumerate().filter(|(_, it)| !it.score(attempts).is_full());
    html! { @for (column, feature) in lost {
        section id=(anchor(row, column)) {
            header {
                h2 { (sheet.student) ": " (feature.name) " " (feature.score(attempts)) }
                a href="#closed" { "Close" }
            }
            @for (exercise, failure) in marks.failures(feature, attempts) {
                h3 { (exercise.name()) ": " (failure.summary) }
                pre { (failure.details) }
            }
        }
    } }
}

fn share(score: Score) -> Markup {
    html! { td class=(colour(score)) { (score.passed * 100 / score.of.max(1)) "%" } }
}

fn anchor(row: usize, column: usize) -> String {
    format!("failures-{row}-{column}")
}

fn colour(score: Score) -> &'static str {
    match score {
        _ if score.is_full() => "full",
        Score { passed: 0, .. } => "none",
        Score { passed, of } if passed * 2 >= of => "most",
        _ => "some",
    }
}

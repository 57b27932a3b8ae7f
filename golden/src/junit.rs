//! Results in the JUnit format that continuous integration reads.

use crate::{Case, Failure, Verdict};
use std::time::Duration;

/// How one case went.
#[derive(Debug)]
pub struct Record {
    /// The case.
    pub case: Case,
    /// Its verdict.
    pub verdict: Verdict,
    /// How long it took.
    pub time: Duration,
}

/// The XML document of a run.
pub fn junit(records: &[Record]) -> String {
    let count = |is: fn(&Verdict) -> bool| records.iter().filter(|it| is(&it.verdict)).count();
    let totals = format!(
        r#"tests="{}" failures="{}" errors="0" skipped="{}" time="{:.3}""#,
        records.len(),
        count(|verdict| matches!(verdict, Verdict::Failed(_))),
        count(|verdict| matches!(verdict, Verdict::Skipped(_))),
        records.iter().map(|it| it.time).sum::<Duration>().as_secs_f64(),
    );
    let cases: String = records.iter().map(element).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
         <testsuite name=\"poliz\" {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn element(Record { case, verdict, time }: &Record) -> String {
    let [folder, file] = [case.program.parent().map(AsRef::as_ref), case.program.file_name()]
        .map(|part| escape(&part.unwrap_or_default().to_string_lossy()));
    let outcome = match verdict {
        Verdict::Passed | Verdict::Blessed => String::new(),
        Verdict::Skipped(why) => format!(r#"<skipped message="{}"/>"#, escape(why)),
        Verdict::Failed(Failure { summary, details }) => {
            format!(r#"<failure message="{}">{}</failure>"#, escape(summary), escape(details))
        }
    };
    let time = time.as_secs_f64();
    format!(
        "    <testcase classname=\"{folder}\" name=\"{file}\" time=\"{time:.3}\">{outcome}</testcase>\n"
    )
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\n' | '\t' => escaped.push(character),
            // XML has no way to write these.
            ..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

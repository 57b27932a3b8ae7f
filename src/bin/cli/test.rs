//! `poliz test`: runs golden cases, and reports on them.

use super::{Refusal, Status, arguments::Test, deliver};
use poliz::Language;
use poliz_golden::{Bounds, Case, Interpreter, Record, Runner, Supervisor, Verdict};
use std::{path::Path, time::Instant};

pub fn test(options: &Test) -> Result<Status, Refusal> {
    let cases = cases(options)?;
    let poliz = std::env::current_exe().map_err(|error| format!("cannot find itself: {error}"))?;
    let supervisor = Supervisor::install();
    let runner = runner(options, &poliz, &supervisor);

    let mut records = Vec::new();
    for case in cases {
        let start = Instant::now();
        let verdict = if options.strict && runner.uses_extension(&poliz, &case) {
            Verdict::Skipped("uses an extension")
        } else if options.bless {
            runner.bless(&case)
        } else {
            runner.check(&case)
        };
        match &verdict {
            Verdict::Passed | Verdict::Skipped(_) => {}
            Verdict::Blessed => say(&format!("BLESSED {}", case.name()))?,
            Verdict::Failed(failure) => say(&format!("FAIL {}: {failure}", case.name()))?,
        }
        records.push(Record { case, verdict, time: start.elapsed() });
        if supervisor.is_cancelled() {
            break;
        }
    }

    let status = summarise(&records)?;
    if let Some(path) = &options.junit {
        let written = std::fs::write(path, poliz_golden::junit(&records));
        written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(if supervisor.is_cancelled() { Status::Failure } else { status })
}

fn cases(options: &Test) -> Result<Vec<Case>, Refusal> {
    let found = poliz_golden::find(&options.paths, |path| Language::of_extension(path).is_some());
    let mut cases = found.map_err(|error| format!("cannot read {error}"))?;
    // A shell's `*` names a case's other files too.
    cases.retain(|case| !case.is_companion());
    if cases.is_empty() {
        return Err(
            "no cases found: a case is a program with its language's extension, such as *.rbs"
                .into(),
        );
    }
    if let Some(filter) = &options.filter {
        cases.retain(|case| case.name().contains(filter));
        if cases.is_empty() {
            return Err(format!("no case has '{filter}' in its path"));
        }
    }
    let mut by_output = std::collections::HashMap::new();
    for case in cases.iter().filter(|_| options.bless) {
        if let Some(other) = by_output.insert(case.program.with_extension("out"), case) {
            let (one, other) = (other.name(), case.name());
            return Err(format!("{one} and {other} would be blessed into one file; rename one"));
        }
    }
    Ok(cases)
}

/// Time and output are bounded from outside, so that reaching them never passes for an error that
/// a case expects.
fn runner<'a>(options: &Test, poliz: &Path, supervisor: &'a Supervisor) -> Runner<'a> {
    let (limits, usual) = (&options.limits, Bounds::default());
    let bounds = Bounds {
        time: limits.timeout.unwrap_or(usual.time),
        output: limits.max_output.unwrap_or(usual.output),
        memory: options.with.as_ref().and_then(|_| limits.limits().memory_bound()),
    };
    let interpreter = match &options.with {
        Some(command) => Interpreter::Shell(command.clone()),
        None => Interpreter::Poliz(poliz.to_owned(), options.for_each_run()),
    };
    Runner { interpreter, bounds, supervisor: Some(supervisor) }
}

fn summarise(records: &[Record]) -> Result<Status, Refusal> {
    let (mut passed, mut failed, mut skipped) = (0, 0, std::collections::BTreeMap::new());
    for record in records {
        match record.verdict {
            Verdict::Passed | Verdict::Blessed => passed += 1,
            Verdict::Failed(_) => failed += 1,
            Verdict::Skipped(why) => *skipped.entry(why).or_insert(0) += 1,
        }
    }
    for (why, count) in skipped {
        say(&format!("{count} skipped: {why}"))?;
    }
    say(&format!("{passed} passed, {failed} failed"))?;
    Ok(if failed == 0 { Status::Success } else { Status::Failure })
}

fn say(line: &str) -> Result<(), Refusal> {
    deliver(&mut std::io::stdout(), format!("{line}\n").as_bytes()).map(drop)
}

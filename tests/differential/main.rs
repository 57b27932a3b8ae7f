//! Generated programs give the same output, errors and exit status with and without the JIT.
//!
//! Each file in `grammars/` is a test. `POLIZ_PROGRAMS` says how many programs each one draws,
//! `POLIZ_SEED` the first seed, and `POLIZ_KEEP` names a folder to save them in.

mod compare;
mod derivation;
mod grammar;
mod labels;
#[path = "../support/process.rs"]
mod process;
mod shrink;

use compare::{Mode, Program, difference, is_cut_short};
use derivation::Derivation;
use grammar::Grammar;
use libtest_mimic::{Arguments, Failed, Trial};
use std::collections::BTreeMap;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// A test stops at this many faults: more are most likely the same one.
const MOST_FAULTS: usize = 3;
const COLUMNS: [&str; 6] =
    ["programs", "native", "fused", "left native code", "ended in an error", "cut short"];

/// How many programs did each thing in `COLUMNS`.
type Tally = [u64; COLUMNS.len()];

static TALLIES: Mutex<BTreeMap<String, Tally>> = Mutex::new(BTreeMap::new());

fn main() -> ExitCode {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/differential/grammars");
    let trials = folder.read_dir().expect("the grammars").map(|entry| {
        let path = entry.expect("a grammar").path();
        let name = path.file_stem().expect("a name").to_string_lossy().into_owned();
        Trial::test(name.clone(), move || {
            explore(name, &Grammar::parse(&std::fs::read_to_string(path)?))
        })
    });
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials.collect());
    report(&TALLIES.lock().expect("no test panics with the lock"));
    conclusion.exit_code()
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a whole number"))
}

fn explore(name: String, grammar: &Grammar) -> Result<(), Failed> {
    let language = Derivation::random(grammar, "language", 0).text();
    let first = setting("POLIZ_SEED", 0);
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for seed in first..first + setting("POLIZ_PROGRAMS", 40) {
        if let Some(folder) = std::env::var_os("POLIZ_KEEP") {
            let text = Derivation::random(grammar, "program", seed).text();
            let path = Path::new(&folder).join(format!("{name}-{seed}.{language}"));
            std::fs::write(path, Program::new(&language, &text).source)?;
        }
        if let Err(fault) = try_seed(grammar, &language, seed, &mut tally) {
            faults.push(format!("POLIZ_SEED={seed}: {fault}"));
        }
        if faults.len() == MOST_FAULTS {
            break;
        }
    }
    TALLIES.lock()?.insert(name, tally);

    // Agreement proves little if the programs do not finish or are not compiled.
    let [programs, native, .., cut_short] = tally;
    if programs >= 40 && (native * 4 < programs * 3 || cut_short * 20 > programs) {
        faults.push(format!("of {programs} programs, {native} compiled, {cut_short} cut short"));
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n\n").into()) }
}

fn try_seed(grammar: &Grammar, language: &str, seed: u64, tally: &mut Tally) -> Result<(), String> {
    let derivation = Derivation::random(grammar, "program", seed);
    let program = Program::new(language, &derivation.text());
    let interpreted = program.run(Mode::Off);
    let (failed, cut_short) = (!interpreted.status.success(), is_cut_short(&interpreted));
    if let Some(errors) = failed.then(|| program.syntax_errors()).flatten() {
        return Err(errors);
    }
    if interpreted.crashed() {
        return Err(explain(grammar, language, derivation, Mode::Off));
    }

    let modes = if cut_short { Vec::new() } else { Program::modes(seed) };
    let runs: Vec<_> = modes.iter().map(|&mode| program.run(mode)).collect();
    let any = |name| runs.iter().any(|run| run.count(name) > 0);
    let fused = any("fused kernels");
    let native = fused || any("compiled functions") || any("compiled loops");
    let facts = [true, native, fused, any("guard exits"), failed, cut_short];
    tally.iter_mut().zip(facts).for_each(|(count, fact)| *count += u64::from(fact));

    match runs.iter().zip(modes).find(|(run, _)| difference(&interpreted, run).is_some()) {
        Some((_, mode)) => Err(explain(grammar, language, derivation, mode)),
        None => Ok(()),
    }
}

/// Shrinks a program that fails in `mode`, and shows it with what goes wrong.
fn explain<'g>(grammar: &'g Grammar, language: &str, found: Derivation<'g>, mode: Mode) -> String {
    let fault = |text: &str| {
        let program = Program::new(language, text);
        let interpreted = program.run(Mode::Off);
        if is_cut_short(&interpreted) { None } else { difference(&interpreted, &program.run(mode)) }
    };
    // Where the fault is an endless loop, every try waits for the time limit.
    let end = Instant::now() + Duration::from_secs(60);
    let text = shrink::shrink(grammar, found, |text| Instant::now() < end && fault(text).is_some());
    let fault = fault(&text).unwrap_or_else(|| "the fault comes and goes".into());
    format!("with --lang {language} {mode}, {fault}\n\n{}", Program::new(language, &text).source)
}

fn report(tallies: &BTreeMap<String, Tally>) {
    if tallies.is_empty() {
        return;
    }
    let total = std::array::from_fn(|column| tallies.values().map(|tally| tally[column]).sum());
    println!("{:16}{}", "", COLUMNS.map(|title| format!("{title:>19}")).concat());
    for (name, tally) in tallies.iter().chain([(&"all".to_owned(), &total)]) {
        let share = |count| 100.0 * count as f64 / tally[0].max(1) as f64;
        let cells = tally.map(|count| format!("{count:>11} {:6.1}%", share(count)));
        println!("{name:16}{}", cells.concat());
    }
}

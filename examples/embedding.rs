//! A host that grades with a formula written in RBasic: `cargo run --example embedding`.

use poliz::{Engine, Error, ErrorKind, Language, Limit, Limits, Program};
use std::collections::HashMap;
use std::time::Duration;

const FORMULA: &str = r#"
grade <- function(student) sum(marks(student) * weights)
best <- max(grade("Ada"), grade("Boris"))
cat("graded by", length(weights), "marks\n")
"#;

fn main() -> Result<(), Error> {
    let register = HashMap::from([("Ada", vec![5.0, 4.0]), ("Boris", vec![3.0, 5.0])]);
    let rbasic = |text| Program::new(Language::RBasic, text);

    let mut engine = Engine::new();
    engine.set_limits(Limits::default().time(Duration::from_secs(1)).memory(64 << 20));
    engine.register("marks", move |name: String| {
        register.get(&*name).cloned().ok_or("no such student")
    });
    engine.set_global(Language::RBasic, "weights", vec![0.75, 0.25])?;

    engine.run(&rbasic(FORMULA).named("formula.rbs"))?;
    print!("{}", engine.take_output());
    println!("the best grade is {}", engine.global::<f64>(Language::RBasic, "best")?);

    // The host function's error is the script's, with its place and its chain of calls.
    if let Err(error) = engine.run(&rbasic(r#"grade("Cyril")"#)) {
        println!("{}", error.report());
    }

    // A script that never ends costs a second, and the engine goes on.
    if let Err(error) = engine.run(&rbasic("repeat {}")) {
        assert_eq!(error.kind(), ErrorKind::Limit(Limit::Time));
        println!("{error}");
    }

    // The same engine runs the other languages.
    engine.set_input("100\n".as_bytes());
    let factorial = "F[n] = n == 0 ? 1 : n * F[n - 1]\nread n\nprint F[n] / F[n - 12]";
    engine.run(&Program::new(Language::Expr, factorial))?;
    print!("{}", engine.take_output());
    Ok(())
}

//! What the fuzz targets ask of a frontend.

use poliz_frontend::{
    Colour, Diagnostic, Entry, Language, Options, Place, Report, Session, normalise, poliz,
};
use poliz_ir::Source;
use poliz_ir::poliz::{poliz, poliz_verbose};
use std::sync::Arc;

/// Compiles `text` as a script, a strict script, an entry at a prompt and a fragment. Each must
/// give sound IR that can be dumped, or diagnostics that can be shown.
pub fn compile(language: Language, text: &str) {
    let source = Arc::new(Source::new("fuzz", normalise(text)));
    let ways = [(false, Entry::Script), (true, Entry::Script), (false, Entry::Interactive), (false, Entry::Fragment)];
    for (strict, entry) in ways {
        // R's library needs its built-ins, and one name that is none brings a refusal within reach.
        let options = Options { strict, entry, is_r_builtin: |name| name != "lm", ..Options::default() };
        let compiled = Session::new(language).compile(source.clone(), &options);
        assert!(compiled.module.is_some() || !compiled.diagnostics.is_empty());
        if let Some(module) = compiled.module {
            poliz_ir::verify(&module).unwrap();
            std::hint::black_box((poliz(&module, None), poliz_verbose(&module, 1)));
        }
        compiled.diagnostics.into_iter().take(3).for_each(|it| show(&source, it));
    }
}

/// Reads `text` as a POLIZ. That must give sound IR, which stays sound with the probes of a trace
/// in it, or a diagnostic that can be shown.
pub fn read_poliz(language: Language, text: &str) {
    let source = Arc::new(Source::new("fuzz", normalise(text)));
    match poliz::read(language, &source, text.len() % 2, |name| (name == "c").then_some(9)) {
        Ok((mut module, listing)) => {
            poliz_ir::verify(&module).unwrap();
            poliz_ir::poliz::instrument(&mut module, &listing);
            poliz_ir::verify(&module).unwrap();
        }
        Err(diagnostic) => show(&source, *diagnostic),
    }
}

/// There must be a verdict on `answer`, and the exercise's own dump must be right.
pub fn judge(language: Language, exercise: &str, answer: &str) {
    let source = |text: &str| Arc::new(Source::new("fuzz", normalise(text)));
    let options = Options { entry: Entry::Fragment, ..Options::default() };
    let compiled = Session::new(language).compile(source(exercise), &options);
    let Some(module) = compiled.module.filter(|_| compiled.diagnostics.is_empty()) else { return };
    assert!(!poliz::judge(language, &module, &source(answer), None).explanation.is_empty());
    let verdict = poliz::judge(language, &module, &source(&poliz(&module, None)), None);
    assert!(verdict.is_right, "{}", verdict.explanation);
}

fn show(source: &Arc<Source>, diagnostic: Diagnostic) {
    assert!(source.text().get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
    let place = Some(Place { source: source.clone(), span: diagnostic.span });
    let report = Report { place, notes: diagnostic.notes, ..Report::default() };
    std::hint::black_box(report.render(Colour::Off));
}

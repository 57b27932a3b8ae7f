//! What the fuzz targets ask of a frontend.

use poliz_frontend::{Colour, Entry, Language, Options, Place, Report, Session, normalise};
use poliz_ir::Source;
use poliz_ir::poliz::{poliz, poliz_verbose};
use std::sync::Arc;

/// Compiles `text` as a script, a strict script, an entry at a prompt and a fragment. Each must
/// give sound IR that can be dumped, or diagnostics that can be shown.
pub fn compile(language: Language, text: &str) {
    let source = Arc::new(Source::new("fuzz", normalise(text)));
    let ways = [(false, Entry::Script), (true, Entry::Script), (false, Entry::Interactive), (false, Entry::Fragment)];
    for (strict, entry) in ways {
        let options = Options { strict, entry, ..Options::default() };
        let compiled = Session::new(language).compile(source.clone(), &options);
        assert!(compiled.module.is_some() || !compiled.diagnostics.is_empty());
        if let Some(module) = compiled.module {
            poliz_ir::verify(&module).unwrap();
            std::hint::black_box((poliz(&module, None), poliz_verbose(&module, 1)));
        }
        for diagnostic in compiled.diagnostics.into_iter().take(3) {
            assert!(source.text().get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
            let place = Some(Place { source: source.clone(), span: diagnostic.span });
            let report = Report { place, notes: diagnostic.notes, ..Report::default() };
            std::hint::black_box(report.render(Colour::Off));
        }
    }
}

//! Turns what a frontend or the runtime found into an [`Error`] in the language's own terms.

use crate::wording::{Cause, Fault};
use crate::{Error, ErrorKind, Language, Limit};
use poliz_frontend::{Call, Diagnostic, DiagnosticKind, Place, Report};
use poliz_ir::Source;
use poliz_runtime::{self as runtime, ErrorData, Location, Trace};
use std::sync::Arc;

/// An error in the text of `source`.
pub(crate) fn diagnostic(language: Language, source: &Arc<Source>, found: &Diagnostic) -> Error {
    let kind = match found.kind {
        DiagnosticKind::Extension => ErrorKind::Extension,
        _ => ErrorKind::Invalid,
    };
    let place = Some(Place { source: source.clone(), span: found.span });
    let (cause, message) = (Cause::Text(found.kind), &*found.message);
    let fault = Fault { cause, message, place: place.as_ref(), statement: place.as_ref() };
    let (notes, hints) = (found.notes.clone(), found.hint.iter().cloned().collect());
    let headline = (language.profile().headline)(&fault);
    Error::new(kind, Report { headline, place, notes, hints, ..Report::default() })
        .of_syntax(found.kind != DiagnosticKind::Static)
}

/// An error of a running program.
pub(crate) fn failure(language: Language, error: &runtime::Error) -> Error {
    let ErrorData { kind, message, trace, subroutines, .. } = &*error.0;
    let message = &(language.profile().respelt)(kind, message);
    let (place, statement) =
        (trace.locations.first().map(place), trace.locations.last().map(place));
    let cause = Cause::Run(kind);
    let fault = Fault { cause, message, place: place.as_ref(), statement: statement.as_ref() };
    let headline = (language.profile().headline)(&fault);
    let says_more = !headline.to_lowercase().contains(&message.to_lowercase());
    let (label, hints) = (says_more.then(|| message.clone()), hints(language, &error.0));
    let calls = [trace, subroutines].into_iter().flat_map(|it| calls(language, it)).collect();
    let report = Report { headline, place, label, hints, calls, ..Report::default() };
    Error::new(public_kind(kind), report)
}

fn public_kind(kind: &runtime::ErrorKind) -> ErrorKind {
    use runtime::ErrorKind as Inner;
    match kind {
        Inner::Host => ErrorKind::Host,
        Inner::Quit(status) => ErrorKind::Quit(*status),
        Inner::Limit(runtime::Limit::Time) => ErrorKind::Limit(Limit::Time),
        Inner::Limit(runtime::Limit::Memory) => ErrorKind::Limit(Limit::Memory),
        Inner::Limit(runtime::Limit::Depth) => ErrorKind::Limit(Limit::Depth),
        Inner::Limit(runtime::Limit::Output) => ErrorKind::Limit(Limit::Output),
        Inner::Interrupted => ErrorKind::Interrupted,
        Inner::Output(kind) => ErrorKind::Output(*kind),
        _ => ErrorKind::Runtime,
    }
}

fn hints(language: Language, error: &ErrorData) -> Vec<String> {
    use runtime::ErrorKind::{UndefinedFunction, UndefinedVariable};
    let mut hints = Vec::new();
    if let UndefinedVariable(name) | UndefinedFunction(name) = &error.kind {
        let text = error.trace.locations.first().map_or("", |it| it.source.text());
        let known = || error.known_names.iter().map(|known| poliz_ir::written_name(known));
        let near = || {
            let meant = poliz_frontend::closest(name, known())
                .or_else(|| poliz_frontend::closest(name, (language.profile().predefined_names)()));
            meant.map(|meant| format!("did you mean '{meant}'?"))
        };
        let is_data = matches!(error.kind, UndefinedFunction(_)) && known().any(|it| it == &**name);
        let indexed =
            is_data.then(|| format!("if {name} is a vector, index it with '[ ]': {name}[1]"));
        let advice = language.profile().frontend.advice_for_name(name, text);
        hints.extend(advice.or(indexed).or_else(near));
    }
    let advice = || (language.profile().advice)(&error.kind).map(str::to_owned);
    hints.extend(error.hint.clone().or_else(advice));
    hints
}

fn place(location: &Location) -> Place {
    Place { source: location.source.clone(), span: location.span }
}

/// Each function of the trace with the place of its call, repeats folded.
fn calls(language: Language, trace: &Trace) -> Vec<Call> {
    let (kept, outermost) = match trace.locations.split_last() {
        Some((outermost, inner)) if trace.omitted > 0 => (inner, Some(outermost)),
        Some((_, inner @ [.., first]))
            if first.function.is_some()
                && first.function.as_deref() == language.profile().entry_point =>
        {
            (inner, None)
        }
        _ => (&*trace.locations, None),
    };
    let name = |callee: &Location| callee.function.as_deref().unwrap_or("a subroutine").to_owned();
    let links: Vec<_> =
        kept.windows(2).map(|it| (name(&it[0]), place(&it[1]).to_string())).collect();
    let folded = links.chunk_by(|a, b| a == b).map(|same| {
        let (function, from) = same[0].clone();
        Call::Made { function, from, times: same.len() }
    });
    let omitted = outermost.map(|outermost| Call::Omitted {
        count: trace.omitted + 1,
        from: place(outermost).to_string(),
    });
    folded.chain(omitted).collect()
}

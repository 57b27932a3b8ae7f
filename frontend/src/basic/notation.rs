//! What the words of BASIC's POLIZ mean.

use super::dialect::Dialect;
use super::functions::Function;
use super::lexer::Token;
use super::{keywords, later, services::*};
use crate::poliz::vocabulary::{MANY, Vocabulary};
use poliz_ir::Indexing;

/// That of a dialect. Each function that has a keyword is in it.
pub fn vocabulary(dialect: &'static Dialect) -> Vocabulary {
    let library = dialect.library;
    let inputs = vec![
        [&library.input_number, &library.input_text],
        [&library.read_number, &library.read_text],
    ];
    let mut vocabulary = Vocabulary::new(dialect.domain, Some(Indexing::Array), &library.print);
    let services = &mut vocabulary.services;
    let bare = [&library.comma, &NEWLINE, &RESTORE, &POP, &FAIL, inputs[0][0], inputs[1][0]];
    services.extend(bare.map(|service| (service, 0..=0)));
    services
        .extend([&library.write, &TAB, &SPC, &DATA, &RESTORE_AT].map(|service| (service, 1..=1)));
    services.extend([(&DIM, 1..=MANY), (&RANDOMIZE, 0..=1)]);
    if dialect.is_classic() {
        services.extend([&ASK, &INPUT_LINE, &ERROR].map(|service| (service, 1..=1)));
        services.extend([(&CLS, 0..=0), (&XOR, 2..=2), (&OVERWRITE, 3..=4)]);
        services.extend([(&USING, 1..=MANY), (&RECORD, 0..=MANY)]);
    }
    let later = later::spellings(|_| dialect.is_classic()).filter_map(later::exactly);
    for token in keywords::KEYWORDS.iter().map(|it| it.token).chain(later.map(|it| it.token)) {
        if let Token::Function(function) = token
            && let Some(service) = library.function(function)
        {
            let forms = function.forms();
            let is_bare = function == Function::Rnd && dialect.is_classic();
            services.push((
                service,
                if is_bare { 0 } else { forms[0].len() }..=forms[forms.len() - 1].len(),
            ));
        }
    }
    let prologue = [&START].into_iter().chain(dialect.is_classic().then_some(&ZERO_STEP_ENDS));
    Vocabulary { inputs, prologue: prologue.collect(), ..vocabulary }
}

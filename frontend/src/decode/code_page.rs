//! Tells the code page of a text that is not Unicode, by which reading is most like a language.

use super::charset::{Charset, Charset::Web, DOS_437, DOS_852};
use super::likelihood::{CYRILLIC, CZECH, HUNGARIAN, Model, POLISH, WESTERN};
use super::{DecodeError, line_after, quoted};
use encoding_rs::{IBM866, ISO_8859_2, KOI8_R, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use std::ops::Range;

/// By how many bits a reading must beat each one that would change what the program does.
const MARGIN: u64 = 4;
/// A reading is no language if it costs more than this for each pair that is not ASCII...
const BITS_FOR_A_PAIR: u64 = 7;
/// ...and this to spare.
const SPARE_BITS: u64 = 30;
/// How many characters of a doubtful string a message shows.
const SHOWN: usize = 40;

/// Each code page, its languages, and the bits by which it is rarer than the usual ones.
static PAGES: [(Charset, &[&str], u64); 8] = [
    (Web(WINDOWS_1251), &[CYRILLIC], 0),
    (Web(WINDOWS_1250), &[POLISH, CZECH, HUNGARIAN], 0),
    (Web(KOI8_R), &[CYRILLIC], 1),
    (Web(WINDOWS_1252), &[WESTERN], 3),
    (Web(ISO_8859_2), &[POLISH, CZECH, HUNGARIAN], 5),
    (Web(IBM866), &[CYRILLIC], 8),
    (DOS_852, &[POLISH, CZECH, HUNGARIAN], 8),
    (DOS_437, &[WESTERN], 9),
];

struct Reading {
    charset: Charset,
    cost: u64,
}

impl Reading {
    fn of(&self, bytes: &[u8]) -> String {
        self.charset.read_lossily(bytes)
    }
}

pub(super) fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let mut readings = PAGES.map(|(charset, languages, rarity)| {
        let text = charset.read_lossily(bytes);
        let costs = languages.iter().map(|table| Model::new(table).cost(&text));
        Reading { charset, cost: rarity + costs.min().unwrap_or(0) }
    });
    readings.sort_by_key(|reading| reading.cost);
    let [best, others @ ..] = &readings;

    let mut literals = quoted::literals(bytes);
    literals.retain(|literal| !bytes[literal.clone()].is_ascii());
    let doubt = |literal: &Range<usize>, why: String| {
        let line = line_after(&bytes[..literal.start]);
        Err(DecodeError(format!(
            "its encoding is unclear: line {line} {why}; name it with --encoding, or save the file as UTF-8"
        )))
    };
    let shown = |reading: &Reading, literal: &Range<usize>| {
        let text = reading.of(&bytes[literal.clone()]);
        let text: String = text.chars().filter(|c| !c.is_control()).take(SHOWN).collect();
        format!("{text} in {}", reading.charset.name())
    };

    let pairs = bytes.windows(2).filter(|pair| !pair.is_ascii()).count() as u64;
    if let Some(literal) =
        literals.first().filter(|_| best.cost > BITS_FOR_A_PAIR * pairs + SPARE_BITS)
    {
        return doubt(literal, format!("would read {}", shown(best, literal)));
    }
    for rival in others.iter().take_while(|rival| rival.cost < best.cost + MARGIN) {
        let differs = |literal: &&Range<usize>| {
            let literal = &bytes[(*literal).clone()];
            best.of(literal) != rival.of(literal)
        };
        if let Some(literal) = literals.iter().find(differs) {
            return doubt(
                literal,
                format!("reads {} and {}", shown(best, literal), shown(rival, literal)),
            );
        }
    }
    Ok(best.of(bytes))
}

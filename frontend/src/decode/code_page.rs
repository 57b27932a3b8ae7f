//! Tells the code page of a text that is not Unicode, by which reading is most like a language.

use super::likelihood::{CYRILLIC, CZECH, HUNGARIAN, Model, POLISH, WESTERN};
use super::{DecodeError, line_after, quoted};
use encoding_rs::{Encoding, IBM866, ISO_8859_2, KOI8_R, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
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
static PAGES: [(&Encoding, &[&str], u64); 6] = [
    (WINDOWS_1251, &[CYRILLIC], 0),
    (WINDOWS_1250, &[POLISH, CZECH, HUNGARIAN], 0),
    (KOI8_R, &[CYRILLIC], 1),
    (WINDOWS_1252, &[WESTERN], 3),
    (ISO_8859_2, &[POLISH, CZECH, HUNGARIAN], 5),
    (IBM866, &[CYRILLIC], 8),
];

struct Reading {
    encoding: &'static Encoding,
    cost: u64,
}

impl Reading {
    fn of(&self, bytes: &[u8]) -> String {
        self.encoding.decode_without_bom_handling(bytes).0.into_owned()
    }
}

pub(super) fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let mut readings = PAGES.map(|(encoding, languages, rarity)| {
        let text = encoding.decode_without_bom_handling(bytes).0;
        let costs = languages.iter().map(|table| Model::new(table).cost(&text));
        Reading { encoding, cost: rarity + costs.min().unwrap_or(0) }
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
        format!("{text} in {}", reading.encoding.name().to_lowercase())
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

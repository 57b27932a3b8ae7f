//! Formatting a vector as a column: with one notation and one width for all its elements.

use super::call::{Argument, Call, builtin};
use super::draft::{Alignment, Draft};
use super::output;
use crate::vector::notation::{self, Decimal};
use crate::vector::paced;
use crate::{Builtin, Elements, Result, Text, Value, Vm};

pub(super) static BUILTINS: &[Builtin] = &[builtin!(
    "format",
    ["x", "trim", "digits", "nsmall", "justify", "width", "scientific", "big.mark"],
    format
)];

/// How the numbers of a vector are written, with how many places after the point.
#[derive(Clone, Copy)]
enum Layout {
    Fixed(usize),
    Scientific(usize),
}

fn format(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, trim, _, _, justify, width, _, mark] = call.named();
    let (x, mut draft) = (x.value()?, Draft::default());
    let alignment = match (x.elements(), justify.option(Argument::text)?) {
        (Elements::Texts(_), None | Some("left")) => Some(Alignment::Left),
        (Elements::Texts(_), Some("right")) => Some(Alignment::Right),
        (Elements::Texts(_), Some("centre")) => Some(Alignment::Centre),
        (Elements::Texts(_), Some("none")) => None,
        (_, None | Some("left" | "right" | "centre" | "none")) => Some(Alignment::Right),
        _ => return Err(justify.invalid("must be \"left\", \"right\", \"centre\" or \"none\"")),
    };
    let mut texts = if let Elements::Numbers(all) = x.elements() {
        let (layout, mark) = (layout(vm, call, all)?, mark.option(Argument::text)?.unwrap_or(""));
        paced::try_tabulate(vm, all.len(), |at| {
            write(&mut draft, all[at], layout, mark).map(|()| Some(draft.finish()))
        })?
    } else {
        paced::try_tabulate(vm, x.length(), |at| {
            draft.element(x.elements(), at, notation::PRINTED).map(|()| Some(draft.finish()))
        })?
    };
    let trimmed = trim.flag()? && !matches!(x.elements(), Elements::Texts(_));
    let widest = texts.iter().flatten().map(Text::characters).max().filter(|_| !trimmed);
    let width = widest.max(width.option(Argument::count)?).unwrap_or(0);
    if let Some(alignment) = alignment {
        for text in texts.iter_mut().flatten() {
            vm.poll()?;
            draft.padded(text, width, alignment)?;
            *text = draft.finish();
        }
    }
    Ok(Value::shaped(texts, x.shape()))
}

/// The fewest places that show each number to the significant digits asked for, in fixed notation
/// unless scientific is narrower. Whole numbers that print in full stay so.
fn layout(vm: &mut Vm, call: Call, all: &[f64]) -> Result<Layout> {
    const MOST_PLACES: usize = 20;
    let [_, _, digits, nsmall, _, _, scientific] = call.named();
    let (digits, least_places) =
        (output::digits(digits)?, nsmall.option(Argument::count)?.unwrap_or(0));
    if least_places > MOST_PLACES {
        return Err(nsmall.invalid(&format!("must be at most {MOST_PLACES}")));
    }
    let (mut whole_digits, mut places, mut significant, mut exponent_digits) = (1, 0, 1, 2);
    for &number in all.iter().filter(|number| number.is_finite()) {
        vm.poll()?;
        let decimal = Decimal::of(number, digits);
        whole_digits = whole_digits.max(decimal.exponent.max(0) as usize + 1);
        places = places.max(decimal.places(decimal.significant()));
        significant = significant.max(decimal.significant());
        exponent_digits = exponent_digits.max(if decimal.exponent.abs() < 100 { 2 } else { 3 });
    }
    let after_point = |places: usize| places + usize::from(places > 0);
    let fixed_width = whole_digits + after_point(places);
    let scientific_width = 1 + after_point(significant - 1) + "e+".len() + exponent_digits;
    let in_full =
        all.iter().all(|&number| !number.is_finite() || notation::in_full(number).is_some());
    let is_scientific = match scientific.given() {
        Some(&Value::Number(penalty)) => fixed_width as f64 > scientific_width as f64 + penalty,
        None | Some(Value::Null) => fixed_width > scientific_width && !in_full,
        Some(_) => scientific.flag()?,
    };
    Ok(if is_scientific {
        Layout::Scientific(significant - 1)
    } else {
        Layout::Fixed(places.max(least_places))
    })
}

/// Writes a number, with `mark` between its thousands.
fn write(draft: &mut Draft, number: f64, layout: Layout, mark: &str) -> Result<()> {
    if let Some(word) = notation::word(number) {
        return draft.push(word);
    }
    draft.push(if number < 0.0 { "-" } else { "" })?;
    let text = match layout {
        Layout::Scientific(places) => {
            return draft.push(&notation::scientific(number.abs(), places));
        }
        Layout::Fixed(places) => format!("{:.places$}", number.abs()),
    };
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    for at in 0..whole.len() {
        draft.push(if at > 0 && (whole.len() - at) % 3 == 0 { mark } else { "" })?;
        draft.push(&whole[at..=at])?;
    }
    draft.push(fraction)
}

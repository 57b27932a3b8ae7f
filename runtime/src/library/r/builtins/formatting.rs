//! Values as strings: `format` and `formatC`.

use super::toolkit::*;
use crate::library::r::language::dispatch;
use crate::library::r::printing::cells::{left, right, widest, width};
use crate::library::r::printing::{Style, deparse};
use crate::library::rbasic::draft::{Alignment, Draft};
use crate::library::rbasic::sprintf::Conversion;
use crate::library::rbasic::text;

pub static BUILTINS: &[Declaration] = &[
    builtin!(
        "format",
        [
            "x",
            "trim",
            "digits",
            "nsmall",
            "justify",
            "width",
            "na.encode",
            "scientific",
            "big.mark",
            "drop0trailing",
            "decimal.mark",
            "zero.print",
            "..."
        ],
        |vm, call| {
            call.lacks(&[
                "big.interval",
                "small.mark",
                "small.interval",
                "units",
                "preserve.width",
            ])?;
            call.in_order_up_to(9)?;
            Format::of(vm, &call)?.apply(vm, call.x()?)
        }
    ),
    builtin!(
        "formatC",
        [
            "x",
            "digits",
            "width",
            "format",
            "flag",
            "mode",
            "big.mark",
            "drop0trailing",
            "decimal.mark",
            "zero.print"
        ],
        format_c
    ),
    builtin!(
        ".mark",
        ["x", "big.mark", "drop0trailing", "decimal.mark", "zero.print"],
        |vm, call| {
            let [x, big, drops_zeros, point, zero] = call.named();
            let marks = Marks::of([big, drops_zeros, point, zero])?;
            super::text::map(vm, x, |_, text| Ok(Some(marks.apply(text).into())))
        }
    ),
];

/// The changes that make a numeral easier to read.
struct Marks<'a> {
    big: &'a str,
    drops_zeros: bool,
    point: &'a str,
    zero: Option<&'a str>,
}

impl<'a> Marks<'a> {
    fn of([big, drops_zeros, point, zero]: [Argument<'a>; 4]) -> Result<Marks<'a>> {
        Ok(Marks {
            big: big.text_or("")?,
            drops_zeros: drops_zeros.flag()?,
            point: point.text_or(".")?,
            zero: zero.option(Argument::text)?,
        })
    }

    fn apply(&self, numeral: &str) -> String {
        let Some(start) = numeral.find(|it: char| it.is_ascii_digit()) else {
            return numeral.to_owned();
        };
        if let Some(zero) = self.zero.filter(|_| numeral.trim().parse() == Ok(0.0)) {
            return right(zero, numeral.len());
        }
        let digits = |text: &str| text.find(|it: char| !it.is_ascii_digit()).unwrap_or(text.len());
        let (sign, rest) = numeral.split_at(start);
        let (whole, rest) = rest.split_at(digits(rest));
        let (mut fraction, mut rest) =
            rest.strip_prefix('.').map_or(("", rest), |it| it.split_at(digits(it)));
        if self.drops_zeros {
            (fraction, rest) = match rest.strip_prefix("e+00") {
                Some(rest) => (fraction, rest),
                None if rest.starts_with('e') => (fraction, rest),
                None => (fraction.trim_end_matches('0'), rest),
            };
        }
        let groups: Vec<_> =
            whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
        let point = if fraction.is_empty() && (self.drops_zeros || !numeral.contains('.')) {
            ""
        } else {
            self.point
        };
        [sign, &groups.join(self.big), point, fraction, rest].concat()
    }

    /// As `apply`, taking the room for the marks from the blanks before the numeral.
    fn within(&self, numeral: &str) -> String {
        let marked = self.apply(numeral);
        if width(&marked) > width(numeral) {
            right(marked.trim_start(), width(numeral))
        } else {
            marked
        }
    }
}

/// The arguments of `format`.
struct Format<'a> {
    style: Style,
    trims: bool,
    least_decimals: usize,
    justify: &'a str,
    width: usize,
    encodes_missing: bool,
    marks: Marks<'a>,
}

impl<'a> Format<'a> {
    fn of(vm: &mut Vm, call: &'a Call<'a>) -> Result<Format<'a>> {
        let [_, trims, digits, decimals, justify, columns, encodes, scientific, marks @ ..] =
            call.named::<12>();
        let mut style = Style::of(vm);
        style.digits = super::output::digits(digits, style.digits)?;
        style.scipen = match scientific.present() {
            None | Some(Value::Logical(Truth::Null)) => style.scipen,
            Some(Value::Logical(truth)) => {
                if *truth == Truth::True {
                    -100
                } else {
                    100
                }
            }
            Some(_) => scientific.number()? as i32,
        };
        let least_decimals = decimals.option(Argument::count)?.unwrap_or(0);
        let width = columns.option(Argument::number)?.unwrap_or(0.0) as usize;
        if least_decimals > 20 {
            return Err(decimals.invalid());
        }
        memory::with_capacity::<u8>(width.saturating_mul(call.x()?.size()))?;
        let (trims, justify, encodes_missing) =
            (trims.flag()?, justify.text_or("left")?, encodes.flag_or(true)?);
        Ok(Format {
            style,
            trims,
            least_decimals,
            justify,
            width,
            encodes_missing,
            marks: Marks::of(marks)?,
        })
    }

    fn apply(&self, vm: &mut Vm, x: &Value) -> Result<Value> {
        let formatted = match x.type_of() {
            Type::Null => return Ok("NULL".into()),
            Type::Function => return deparse::lines(vm, x, 60).map(strings),
            Type::Environment => return Ok("<environment>".into()),
            _ if x.is_factor() => self.justified(&texts(vm, x)?),
            Type::Character => self.justified(&Str::own(x)),
            Type::List => {
                let all =
                    Value::own(x).iter().map(|it| self.item(vm, it)).collect::<Result<Vec<_>>>()?;
                strings(all.iter().map(|it| left(it, self.width)))
            }
            _ => strings(self.numerals(x, self.trims)?),
        };
        if x.type_of() == Type::List && x.dim().is_some() {
            Ok(formatted)
        } else if x.is_factor() {
            formatted.laid_out_as(x)
        } else {
            formatted.like(x)?.with("class", Value::Nil)
        }
    }

    /// An item of a list, as one string.
    fn item(&self, vm: &mut Vm, item: &Value) -> Result<String> {
        vm.poll()?;
        let parts = match dispatch::method(vm, "format", item) {
            Some(method) => calling::call(vm, &method, [item.clone()])?,
            None if item.is_nil() => "NULL".into(),
            None if item.type_of().is_numeric() && !item.is_factor() => {
                strings(self.numerals(item, true)?)
            }
            None => self.apply(vm, item)?,
        };
        Ok(Str::own(&parts)
            .iter()
            .map(|it| it.as_deref().unwrap_or("NA"))
            .collect::<Vec<_>>()
            .join(", "))
    }

    fn justified(&self, all: &[Str]) -> Value {
        let text =
            |it: &Str| it.as_deref().or(self.encodes_missing.then_some("NA")).map(str::to_owned);
        let all: Vec<_> = all.iter().map(text).collect();
        let columns = widest(all.iter().flatten()).max(self.width);
        let pad = |text: &String| match self.justify.get(..1) {
            Some("r") => right(text, columns),
            Some("c") => left(&right(text, (columns + width(text)) / 2), columns),
            Some("n") => text.clone(),
            _ => left(text, columns),
        };
        Value::vector(all.iter().map(|it| it.as_ref().map(|it| Text::from(pad(it)))).collect())
    }

    fn numerals(&self, x: &Value, trims: bool) -> Result<Vec<String>> {
        let mut least = 0;
        let cells: Vec<String> = match f64::borrowed(x).filter(|_| x.type_of() == Type::Double) {
            Some(all) => {
                let mut layout = numerals::Layout::of(all, self.style.digits, self.style.scipen);
                least = layout.width;
                if !layout.is_scientific {
                    layout.decimals = layout.decimals.max(self.least_decimals);
                }
                memory::collect(all.iter().map(|&it| layout.write(it).into()))?
            }
            None => self.style.cells(x)?,
        };
        let columns = if trims { 0 } else { widest(&cells).max(least) }.max(self.width);
        let marked: Vec<String> =
            cells.iter().map(|it| self.marks.apply(&right(it, columns))).collect();
        let columns = if trims || self.marks.drops_zeros { 0 } else { widest(&marked) };
        Ok(marked.iter().map(|it| right(it, columns)).collect())
    }
}

fn format_c(vm: &mut Vm, call: Call) -> Result<Value> {
    call.in_order_up_to(7)?;
    let [x, digits, columns, format, flags, mode, marks @ ..] = call.named::<10>();
    let (x, flags, marks) = (x.value()?, flags.text_or("")?, Marks::of(marks)?);
    let (columns, digits) = (columns.option(Argument::number)?, digits.option(Argument::number)?);
    let precision = Some(digits.unwrap_or(4.0)).filter(|&it| it >= 0.0).map(|it| it as usize);
    // Without a width, the digits set one.
    let columns = match (columns, digits.filter(|&it| it >= 0.0 && x.type_of() != Type::Character))
    {
        (None, Some(digits)) => digits + 1.0,
        (Some(0.0), Some(digits)) => digits,
        _ => columns.unwrap_or(0.0),
    };
    let alignment =
        if flags.contains('-') || columns < 0.0 { Alignment::Left } else { Alignment::Right };
    let is_whole =
        mode.text_or(if x.type_of() < Type::Double { "integer" } else { "" })? == "integer";
    let is_converted = mode.given().is_some()
        && is_whole
        && x.type_of() > Type::Integer
        && (format.text_or("d")? != "d" || x.type_of() != Type::Double);
    if is_converted || x.is_factor() || flags.contains('0') && columns < 0.0 {
        return Err(refuse("'formatC' with such arguments"));
    }
    let format = format.text_or(if is_whole { "d" } else { "g" })?;
    let letter = format.chars().next().filter(|it| "dxXofeEgGs".contains(*it));
    let letter = letter.ok_or_else(|| {
        fail("'format' must be one of (\"f\", \"e\", \"E\", \"g\", \"G\", \"fg\", \"s\")")
    })?;
    let conversion =
        Conversion { flags, alignment, width: columns.abs() as usize, precision, letter };
    let mut draft = Draft::default();
    let results = if x.type_of() == Type::Character || letter == 's' {
        let all = texts(vm, x)?;
        let widest = all.iter().map(|it| it.as_deref().map_or(2, |it| it.chars().count()));
        let conversion = Conversion {
            precision: None,
            width: widest.fold(conversion.width, usize::max),
            ..conversion
        };
        text::strings(vm, all.len(), |at| {
            conversion.text(&mut draft, all[at].as_deref().unwrap_or("NA")).map(|()| draft.finish())
        })?
    } else {
        let whole = (!conversion.is_real()).then(|| convert(vm, x, Type::Integer)).transpose()?;
        let all = f64::of(vm, whole.as_ref().unwrap_or(x))?;
        text::strings(vm, all.len(), |at| {
            match numerals::word(all[at]) {
                Some(word) => conversion.word(&mut draft, word, false)?,
                None if format == "fg" && all[at] == 0.0 => draft.push("0")?,
                None if format == "fg" => in_fixed(&mut draft, &conversion, all[at])?,
                None if conversion.is_real() => conversion.number(&mut draft, all[at])?,
                None => Conversion { precision: None, ..conversion }.number(&mut draft, all[at])?,
            }
            Ok(marks.within(&draft.finish()).into())
        })?
    };
    if letter == 's' && x.type_of() != Type::Character {
        Ok(results)
    } else {
        results.laid_out_as(x)
    }
}

/// Appends a number to so many significant digits, never with an exponent.
fn in_fixed(draft: &mut Draft, conversion: &Conversion, number: f64) -> Result<()> {
    let digits = conversion.precision.unwrap_or(6).clamp(1, 50);
    let (power, needed) = numerals::significance(number, digits);
    let shown =
        if conversion.flags.contains('#') && number != 0.0 { digits as i32 } else { needed };
    Conversion { precision: Some((shown - power - 1).max(0) as usize), letter: 'f', ..*conversion }
        .number(draft, number)
}

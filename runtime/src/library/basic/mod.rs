//! BASIC's statements and functions. A service named `classic.…` is `classic-basic`'s, and one
//! named `basic.…` is the course's dialect's, or both's.

mod clock;
mod data;
mod input;
mod numbers;
mod numerals;
mod print;
mod random;
mod strings;
mod trap;
mod using;

pub(crate) use trap::catch;

use crate::{
    Array, Bounds, Builtin, Counted, Error, ErrorKind, Form, Math, Result, Text, Value, Vm,
    elementary, math,
};
use numbers::real;

/// The service of a function of one double, which fails with `$problem` where it is not finite.
macro_rules! real {
    ($name:literal, $math:expr, $problem:literal) => {{
        const MATH: Math = $math;
        Builtin::service($name, |_, operands| real(MATH, &operands[0], $problem))
            .form(Form::Real(MATH))
    }};
}

pub(super) static SERVICES: &[Builtin] = &[
    Builtin::service("basic.start", start),
    Builtin::service("basic.fail", fail),
    Builtin::service("classic.zero_step_ends", |vm, _| {
        vm.control.zero_step_ends = true;
        Ok(Value::Unset)
    }),
    Builtin::service("basic.dim", dim),
    Builtin::service("basic.as_text", |_, it| text(&it[0]).cloned().map(Value::Text)),
    Builtin::service("basic.as_number", |_, it| number(&it[0]).map(|_| it[0].take())),
    // PRINT
    Builtin::service("basic.print", print::line::<Course>),
    Builtin::service("classic.print", print::line::<Classic>),
    Builtin::service("basic.write", print::item::<Course>),
    Builtin::service("classic.write", print::item::<Classic>),
    Builtin::service("basic.space", |vm, _| print::text(vm, " ")),
    Builtin::service("classic.zone", print::zone),
    Builtin::service("basic.newline", |vm, _| print::text(vm, "\n")),
    Builtin::service("basic.tab", print::tab),
    Builtin::service("basic.spc", print::spc),
    Builtin::service("classic.pos", print::pos),
    Builtin::service("classic.using", using::print),
    Builtin::service("classic.record", print::record),
    Builtin::service("classic.cls", print::clear_screen),
    // INPUT
    Builtin::service("basic.input_number", input::number),
    Builtin::service("basic.input_text", input::text),
    Builtin::service("classic.ask", input::ask),
    Builtin::service("classic.input_number", input::answer),
    Builtin::service("classic.input_text", input::answer),
    Builtin::service("classic.input_line", input::whole_line),
    // DATA
    Builtin::service("basic.data", data::append),
    Builtin::service("basic.read_number", data::number::<Course>),
    Builtin::service("classic.read_number", data::number::<Classic>),
    Builtin::service("basic.read_text", data::text::<Course>),
    Builtin::service("classic.read_text", data::text::<Classic>),
    Builtin::service("basic.restore", data::restore),
    // ON ERROR
    Builtin::service("classic.trap", trap::arm),
    Builtin::service("classic.resume", trap::resume),
    Builtin::service("classic.err", trap::code),
    Builtin::service("classic.error", trap::simulate),
    Builtin::service("classic.error_code", trap::announce),
    // The clock
    Builtin::service("classic.timer", clock::timer),
    Builtin::service("classic.time", clock::time),
    Builtin::service("classic.date", clock::date),
    // Numbers
    Builtin::service("basic.abs", numbers::abs).form(Form::Magnitude),
    Builtin::service("basic.int", numbers::int).form(Form::FloorToInt),
    Builtin::service("basic.sgn", numbers::sgn).form(Form::SignToInt),
    real!("classic.int", Math::Floor, "overflow"),
    real!("classic.sgn", math!(|x| numbers::sign(x) as f64), "overflow"),
    real!("classic.fix", Math::Trunc, "overflow"),
    Builtin::service("classic.cint", numbers::cint).form(Form::Nearest),
    Builtin::service("classic.xor", numbers::xor).form(Form::ExclusiveOr),
    real!("basic.sqr", Math::Sqrt, "SQR of a negative number"),
    real!("basic.log", Math::Call(elementary::log), "LOG of a number that is not positive"),
    real!("basic.clog", math!(|x| x.log10()), "CLOG of a number that is not positive"),
    real!("basic.exp", Math::Call(elementary::exp), "overflow in EXP"),
    real!("basic.sin", Math::Call(elementary::sin), "overflow"),
    real!("basic.cos", Math::Call(elementary::cos), "overflow"),
    real!("basic.tan", math!(|x| x.tan()), "overflow"),
    real!("basic.atn", math!(|x| x.atan()), "overflow"),
    Builtin::service("basic.rnd", random::next),
    Builtin::service("classic.rnd", random::steered),
    Builtin::service("basic.randomize", random::randomize),
    // Strings
    Builtin::service("basic.len", strings::len::<Course>).form(Form::Characters(Counted::Int)),
    Builtin::service("classic.len", strings::len::<Classic>)
        .form(Form::Characters(Counted::Number)),
    Builtin::service("basic.asc", strings::asc::<Course>).form(Form::Code(Counted::Int)),
    Builtin::service("classic.asc", strings::asc::<Classic>).form(Form::Code(Counted::Number)),
    Builtin::service("basic.str", strings::str::<Course>),
    Builtin::service("classic.str", strings::str::<Classic>),
    Builtin::service("basic.val", strings::exact_val),
    Builtin::service("classic.val", strings::lenient_val),
    Builtin::service("basic.chr", strings::chr).form(Form::Letter),
    Builtin::service("basic.left", strings::left),
    Builtin::service("basic.right", strings::right),
    Builtin::service("basic.mid", strings::mid).form(Form::Part),
    Builtin::service("classic.overwrite", strings::overwrite),
    Builtin::service("classic.instr", strings::instr),
    Builtin::service("classic.string", strings::string),
    Builtin::service("classic.space", strings::space),
    Builtin::service("classic.hex", strings::hex),
    Builtin::service("classic.oct", strings::oct),
];

/// The hint for an error that only the course's dialect raises.
pub const TRY_CLASSIC: &str = "if this is a classic listing, run it with --lang classic-basic";

/// What the services that both dialects have do differently.
trait Dialect {
    /// What PRINT puts after a number.
    const AFTER_NUMBER: &str;
    /// Whether DATA must run before READ can have its items.
    const EXECUTES_DATA: bool;

    /// A whole number.
    fn whole(value: i64) -> Value;

    /// A number as STR$ gives it.
    fn numeral(number: &Value) -> Result<numerals::Numeral>;
}

struct Course;

impl Dialect for Course {
    const AFTER_NUMBER: &str = "";
    const EXECUTES_DATA: bool = true;

    fn whole(value: i64) -> Value {
        Value::Int(value)
    }

    fn numeral(value: &Value) -> Result<numerals::Numeral> {
        match *value {
            Value::Int(integer) => Ok(numerals::integer(integer)),
            _ => number(value).map(numerals::real),
        }
    }
}

struct Classic;

impl Dialect for Classic {
    const AFTER_NUMBER: &str = " ";
    const EXECUTES_DATA: bool = false;

    fn whole(value: i64) -> Value {
        Value::Number(value as f64)
    }

    fn numeral(value: &Value) -> Result<numerals::Numeral> {
        number(value).map(numerals::classic)
    }
}

/// An operand that is a number. The frontend checks types, but a host can set a variable to anything.
#[inline]
fn number(value: &Value) -> Result<f64> {
    match *value {
        Value::Number(number) => Ok(number),
        Value::Int(integer) => Ok(integer as f64),
        _ => Err(mismatch("a number", value)),
    }
}

/// An operand that counts something, rounded down.
#[inline]
fn count(value: &Value) -> Result<i64> {
    match *value {
        Value::Int(integer) => Ok(integer),
        _ => number(value).map(|it| if it < 0.0 { it.floor() as i64 } else { it as i64 }),
    }
}

/// An operand that is a string.
#[inline]
fn text(value: &Value) -> Result<&Text> {
    match value {
        Value::Text(text) => Ok(text),
        _ => Err(mismatch("a string", value)),
    }
}

#[cold]
fn mismatch(wanted: &str, found: &Value) -> Error {
    let found = match found {
        Value::Text(_) => "a string",
        Value::Int(_) | Value::Number(_) => "a number",
        _ => "a value that BASIC lacks",
    };
    Error::argument(format!("type mismatch: expected {wanted}, found {found}"))
}

/// The start of a string that an error quotes.
fn quoted(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(40)];
    format!("\"{start}{}\"", if start.len() < text.len() { "..." } else { "" })
}

fn start(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    *vm.state() = data::Data::default();
    *vm.state() = input::Input::default();
    *vm.state() = print::Column::default();
    *vm.state() = trap::Trap::default();
    Ok(Value::Unset)
}

fn dim(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let lower = count(&operands[1])?;
    let bounds = operands[2..].iter().map(|upper| match count(upper)? {
        upper if upper >= lower => Ok(Bounds { lower, extent: (upper - lower) as usize + 1 }),
        upper => {
            let message = format!("the bound {upper} is below the first subscript, {lower}");
            Err(Error::new(ErrorKind::Subscript, message))
        }
    });
    let bounds = bounds.collect::<Result<_>>()?;
    Array::filled(operands[0].take(), bounds)
}

fn fail(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let error = Error::new(ErrorKind::Control, &**text(&operands[0])?);
    Err(match operands.get(1) {
        Some(hint) => error.with_hint(&**text(hint)?),
        None => error,
    })
}

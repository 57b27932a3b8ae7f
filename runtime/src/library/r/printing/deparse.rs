//! Values as the R code that would make them.

use super::cells::escaped;
use crate::library::r::model::{Item, Str, Type, is_na, numerals};
use crate::library::r::{Session, refuse};
use crate::{Result, Truth, Value, Vm};

/// Whether a name needs no backticks.
pub fn is_syntactic(name: &str) -> bool {
    const KEYWORDS: &str = "if else repeat while function for next break TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_character_ in";
    let starts_well = name.starts_with(char::is_alphabetic)
        || name.strip_prefix('.').is_some_and(|it| !it.starts_with(|c: char| c.is_ascii_digit()));
    starts_well
        && name.chars().all(|c| c.is_alphanumeric() || c == '.' || c == '_')
        && !KEYWORDS.split(' ').any(|it| it == name)
}

pub fn name(name: &str) -> String {
    if is_syntactic(name) { name.to_owned() } else { escaped(name, Some('`')) }
}

pub fn environment(environment: &Value) -> String {
    match environment {
        Value::Environment(it) if it.is_global() => "<environment: R_GlobalEnv>".to_owned(),
        Value::Environment(it) if it.parent.is_nil() => "<environment: R_EmptyEnv>".to_owned(),
        _ => format!("<environment: {:#014x}>", environment.address()),
    }
}

/// The text of a function of the program.
pub fn function(vm: &mut Vm, function: &Value) -> Result<String> {
    let text = match function.data() {
        Value::Closure(closure) if closure.prototype().origin == poliz_ir::Origin::Program => {
            (vm.state::<Session>().syntax.deparse)(closure.text())
        }
        _ => None,
    };
    text.ok_or_else(|| refuse("text of a built-in function"))
}

/// A function as `print` shows it, if R has it as a primitive.
pub fn primitive(function: &Value) -> Option<String> {
    const PARAMETERS: [(&str, &str); 9] = [
        (
            "x",
            "! abs sqrt sign floor ceiling exp expm1 log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh \
             gamma lgamma cumsum cumprod cummax cummin length names dim is.na is.null",
        ),
        ("e1, e2", "+ - * / ^ %% %/% == != < > <= >= & |"),
        ("x, y", "%*%"),
        ("x, ...", "as.integer as.character rep trunc"),
        ("...", "c list"),
        ("..., na.rm = FALSE", "sum prod max min range any all"),
        ("x, base = exp(1)", "log"),
        ("x, digits = 0", "round"),
        ("x, digits = 6", "signif"),
    ];
    let Value::Builtin(builtin) = function.data() else { return None };
    let (parameters, _) =
        PARAMETERS.iter().find(|it| it.1.split(' ').any(|name| name == builtin.name))?;
    Some(format!("function ({parameters})  .Primitive(\"{}\")", builtin.name))
}

/// The text of a condition's call.
pub fn call(call: &Value) -> Result<&str> {
    call.as_str().ok_or_else(|| refuse("text of this condition's call"))
}

/// A condition as `print` shows it, or else as `as.character` does.
pub fn condition(condition: &Value, is_printed: bool) -> Result<String> {
    let field = |name| {
        condition.item(
            condition
                .names()
                .and_then(|it| it.iter().position(|it| it.as_deref() == Some(name)))
                .unwrap_or(usize::MAX),
        )
    };
    let (class, message, made_by) = (condition.class().item(0), field("message"), field("call"));
    let class = if condition.inherits("error") && !is_printed {
        "Error"
    } else {
        class.as_str().unwrap_or("")
    };
    let place = if made_by.is_nil() {
        String::new()
    } else {
        let lines = call(&made_by)?.lines().take(if is_printed { usize::MAX } else { 1 });
        format!(" in {}", lines.collect::<String>())
    };
    let text = format!("{class}{place}: {}", message.as_str().unwrap_or(""));
    Ok(if is_printed { format!("<{text}>") } else { text + "\n" })
}

/// An item of a list as `as.character` writes it: without attributes other than names, or `L`.
pub fn simply(vm: &mut Vm, value: &Value) -> Result<String> {
    Writer::new(vm, usize::MAX, false).finish(value).map(|lines| lines.concat())
}

/// The lines of `deparse`. A line ends at the first chance after `cutoff` bytes.
pub fn lines(vm: &mut Vm, value: &Value, cutoff: usize) -> Result<Vec<String>> {
    Writer::new(vm, cutoff, true).finish(value)
}

/// The ends of integers that count up or down.
fn run(vector: &Value) -> Option<(f64, f64)> {
    let all @ &[first, .., last] = f64::borrowed(vector)? else { return None };
    (vector.type_of() == Type::Integer
        && all.is_sorted_by(|one, next| one + (last - first).signum() == *next))
    .then_some((first, last))
}

struct Writer<'a> {
    vm: &'a mut Vm,
    lines: Vec<String>,
    line: String,
    /// The bytes since the last chance that was taken to end a line.
    length: usize,
    indent: usize,
    cutoff: usize,
    is_exact: bool,
}

impl<'a> Writer<'a> {
    fn new(vm: &'a mut Vm, cutoff: usize, is_exact: bool) -> Writer<'a> {
        Writer {
            vm,
            lines: Vec::new(),
            line: String::new(),
            length: 0,
            indent: 0,
            cutoff,
            is_exact,
        }
    }

    fn finish(mut self, value: &Value) -> Result<Vec<String>> {
        self.value(value)?;
        self.lines.push(self.line);
        Ok(self.lines)
    }

    fn write(&mut self, text: &str) {
        self.line += text;
        self.length += text.len();
    }

    fn end_line_if_long(&mut self) {
        if self.length > self.cutoff {
            self.end_line();
        }
    }

    fn end_line(&mut self) {
        self.lines.push(std::mem::take(&mut self.line));
        self.length = 0;
        self.write(&" ".repeat(self.indent.min(4) * 4 + self.indent.saturating_sub(4) * 2));
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        self.vm.poll()?;
        if value.inherits("call") {
            return call(value).map(|text| self.write(text));
        }
        let mut attributes = value.all_attributes();
        let lists_names = value.size() == 0
            || self.is_exact
                && (run(value).is_some()
                    || value.names().is_some_and(|all| {
                        all.contains(&None) || all.iter().flatten().all(|it| it.is_empty())
                    }));
        attributes.retain(|(name, _)| {
            self.is_exact && &**name != ".Environment" && (&**name != "names" || lists_names)
        });
        let names = value.names().filter(|_| value.dim().is_none() && !lists_names);
        if !attributes.is_empty() {
            self.write("structure(");
        }
        match value.type_of() {
            Type::Null => self.write("NULL"),
            Type::Function => {
                for (number, line) in function(self.vm, value)?.lines().enumerate() {
                    if number > 0 {
                        self.end_line();
                    }
                    self.write(line);
                }
            }
            Type::Environment => self.write("<environment>"),
            Type::List => self.list(value, names)?,
            _ => self.atomic(value, names),
        }
        for (key, attribute) in &attributes {
            self.write(&format!(
                ", {} = ",
                if is_syntactic(key) { key.to_string() } else { escaped(key, Some('"')) }
            ));
            self.value(attribute)?;
        }
        if !attributes.is_empty() {
            self.write(")");
        }
        Ok(())
    }

    fn label(&mut self, names: Option<&[Str]>, at: usize) {
        match names.map(|names| names[at].as_deref().unwrap_or("NA")) {
            None | Some("") => {}
            Some(label) => self.write(&(name(label) + " = ")),
        }
    }

    fn list(&mut self, list: &Value, names: Option<&[Str]>) -> Result<()> {
        let indent = self.indent;
        self.write("list(");
        for (at, item) in Value::own(list).iter().enumerate() {
            if at > 0 {
                self.write(", ");
            }
            if self.length > self.cutoff {
                self.indent = indent + 1;
            }
            self.end_line_if_long();
            self.label(names, at);
            self.value(item)?;
        }
        self.indent = indent;
        self.write(")");
        Ok(())
    }

    fn atomic(&mut self, vector: &Value, names: Option<&[Str]>) {
        let (of, numbers, scipen) =
            (vector.type_of(), f64::own(vector), self.vm.state::<Session>().scipen);
        if let Some((first, last)) = run(vector).filter(|_| names.is_none()) {
            return self.write(&format!("{first}:{last}"));
        }
        let is_typed = self.is_exact
            && numbers.iter().all(|&it| is_na(it) || of == Type::Integer && it.is_nan())
            && Str::own(vector).iter().all(Option::is_none);
        let missing = |typed: &str| if is_typed { typed } else { "NA" }.to_owned();
        let suffix = if self.is_exact { "L" } else { "" };
        let cells: Vec<String> = match of {
            Type::Logical => {
                Truth::own(vector).iter().map(|&it| numerals::truth(it).to_owned()).collect()
            }
            Type::Integer => numbers
                .iter()
                .map(
                    |&it| {
                        if it.is_nan() { missing("NA_integer_") } else { format!("{it}{suffix}") }
                    },
                )
                .collect(),
            Type::Double => numbers
                .iter()
                .map(|&it| {
                    if is_na(it) {
                        missing("NA_real_")
                    } else {
                        numerals::double(it, 15, scipen).into()
                    }
                })
                .collect(),
            _ => Str::own(vector)
                .iter()
                .map(|it| {
                    it.as_ref()
                        .map_or_else(|| missing("NA_character_"), |it| escaped(it, Some('"')))
                })
                .collect(),
        };
        match &cells[..] {
            [] => self.write(&format!("{}(0)", of.class())),
            [only] if names.is_none() => self.write(only),
            _ => {
                self.write("c(");
                for (at, cell) in cells.iter().enumerate() {
                    self.label(names, at);
                    self.write(cell);
                    if at + 1 < cells.len() {
                        self.write(", ");
                    }
                    if cells.len() > 1 {
                        self.end_line_if_long();
                    }
                }
                self.write(")");
            }
        }
    }
}

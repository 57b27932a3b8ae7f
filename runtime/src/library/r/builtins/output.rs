//! Writing values, and the options that say how.

use super::toolkit::*;
use crate::library::r::language::matching::label;
use crate::library::r::printing::{self, Style, cells::width, deparse, structure, write};

pub static BUILTINS: &[Declaration] = &[
    builtin!(invisible "print", ["x", "digits", "quote", "na.print", "print.gap", "right", "max", "width", "zero.print", "max.levels", "..."], print),
    builtin!(invisible "cat", ["...", "file", "sep", "fill", "labels", "append"], cat),
    builtin!(invisible "writeLines", ["text", "con", "sep", "useBytes"], |vm, call| {
        let [text, connection, separator] = call.named();
        let lines = Str::borrowed(text.value()?).ok_or_else(|| fail("can only write character objects"))?;
        let separator = separator.text_or("\n")?;
        send(vm, connection, &lines.iter().flat_map(|it| [it.as_deref().unwrap_or("NA"), separator]).collect::<String>())
    }),
    builtin!(invisible "str", ["object", "max.level", "give.attr", "give.head"], |vm, call| {
    let [_, levels, attributes, head] = call.named();
        call.in_order_up_to(2)?;
    let levels = levels.number().map_or(usize::MAX, |it| it as usize);
    let detail = structure::Detail { levels, has_attributes: attributes.flag_or(true)?, has_head: head.flag_or(true)? };
    structure::describe(vm, call.x()?, " ", detail).map(|()| Value::Nil)
        }),
    builtin!("deparse", ["expr", "width.cutoff"], |vm, call| {
        deparse::lines(vm, call.x()?, call.named::<2>()[1].option(Argument::count)?.unwrap_or(60))
            .map(strings)
    }),
    builtin!(invisible "dput", ["x"], |vm, call| {
        let text = deparse::lines(vm, call.x()?, 60)?.join("\n") + "\n";
        write(vm, &text).and_then(|()| call.x().cloned())
    }),
    builtin!("capture.output", ["..."], |vm, call| {
        vm.state::<Session>().captures.push(String::new());
        let outcome = call.rest().and_then(|it| {
            it.0.iter().try_for_each(|thunk| calling::call(vm, thunk, []).map(drop))
        });
        let captured = vm.state::<Session>().captures.pop().unwrap_or_default();
        outcome.map(|()| strings(captured.split_terminator('\n')))
    }),
    builtin!(transparent "options", ["..."], options),
    builtin!("getOption", ["x", "default"], |vm, call| {
        let value = known_option(vm, call.first().text()?)?;
        Ok(call.named::<2>()[1].given().filter(|_| value.is_nil()).cloned().unwrap_or(value))
    }),
];

/// How many significant digits an argument asks for.
pub fn digits(argument: Argument, default: usize) -> Result<usize> {
    Some(argument.option(Argument::count)?.unwrap_or(default))
        .filter(|&it| it <= 22)
        .ok_or_else(|| argument.invalid())
}

fn print(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, given_digits, quotes, missing, gap, right, most, columns, zero, levels] = call.named();
    if x.value()?.inherits("table") && x.value()?.type_of() == Type::Character {
        call.lacks(&["justify"])?;
    }
    call.in_order_up_to(8)?;
    let plain = Style::of(vm);
    let style = Style {
        digits: digits(given_digits, plain.digits)?,
        quotes: quotes.flag_or(true)?,
        right: right.flag()?,
        missing: missing.option(Argument::text)?.map(str::to_owned),
        zero: zero.option(Argument::text)?.map(str::to_owned),
        gap: gap.option(Argument::count)?.unwrap_or(plain.gap).min(1024),
        most: most.option(Argument::count)?.unwrap_or(plain.most),
        most_levels: levels.option(Argument::count)?,
        width: columns.option(Argument::count)?.unwrap_or(plain.width),
        ..plain
    };
    printing::print(vm, x.value()?, style).and_then(|()| x.value().cloned())
}

/// Writes to standard output or standard error, which are the connections 1 and 2.
fn send(vm: &mut Vm, connection: Argument, text: &str) -> Result<Value> {
    match connection.given().map(Value::data) {
        None | Some(Value::Int(1)) => write(vm, text),
        Some(Value::Text(name)) if matches!(&**name, "" | "/dev/stdout") => write(vm, text),
        Some(Value::Int(2)) => vm.console.message(text),
        Some(_) => Err(refuse("writing of files")),
    }
    .map(|()| Value::Nil)
}

fn cat(vm: &mut Vm, call: Call) -> Result<Value> {
    let ([connection, separators, fill, labels], (values, _)) = (call.named(), call.rest()?);
    let blank = [Some(Text::from(" "))];
    let separators = separators
        .given()
        .map_or(Some(&blank[..]), Str::borrowed)
        .ok_or_else(|| fail("invalid 'sep' specification"))?;
    let &mut Session { digits, scipen, width: columns, .. } = vm.state::<Session>();
    let limit = match fill.given() {
        Some(Value::Logical(_)) | None => fill.flag()?.then_some(columns),
        Some(_) => Some(fill.count()?),
    };
    let has_lines = separators.iter().flatten().any(|it| it.contains('\n'));
    let mut separators = separators.iter().map(|it| it.as_deref().unwrap_or("NA")).cycle();
    let labels = labels.option(|it| it.texts(vm))?.filter(|_| limit.is_some()).unwrap_or_default();
    let mut labels = labels.iter().flatten().map(|it| format!("{} ", &**it)).cycle();
    let mut text = labels.next().unwrap_or_default();
    // R fills a line by the bytes of the items, but by the width of the labels and separators.
    let mut column = width(&text);
    for (number, value) in values.iter().enumerate().filter(|it| !it.1.is_nil()) {
        let is_flat = |it: &Value| it.type_of().is_atomic() && it.size() == 1;
        if value.type_of() > Type::List || !Value::own(value).iter().all(is_flat) {
            send(vm, connection, &text)?;
            return Err(fail(format!(
                "argument {} (type '{}') cannot be handled by 'cat'",
                number + 1,
                value.type_of().name()
            )));
        }
        for at in 0..value.size().max(1) {
            let separator = if number + at > 0 { separators.next().unwrap_or("") } else { "" };
            text += separator;
            let start = text.len();
            match value.item(at).item(0) {
                _ if value.size() == 0 => continue,
                Value::Text(own) => text += &own,
                Value::Number(number) => text += &numerals::double(number, digits, scipen),
                Value::Int(integer) => text += &numerals::integer(integer as f64),
                Value::Logical(truth) => text += numerals::truth(truth),
                _ => text += "NA",
            }
            if let Some(limit) = limit {
                let needed = text.len() - start + width(separators.clone().next().unwrap_or(""));
                if column > 0 && column + needed > limit {
                    let label = labels.next().unwrap_or_default();
                    text.insert_str(start, &format!("\n{label}"));
                    column = width(&label);
                }
                column += needed;
            }
        }
        memory::ensure(text.len())?;
    }
    if limit.is_some() || has_lines {
        text.push('\n');
    }
    send(vm, connection, &text)
}

fn option(vm: &mut Vm, name: &str) -> Value {
    let session = vm.state::<Session>();
    match (name, session.options.get(name)) {
        ("digits", _) => Value::Int(session.digits as i64),
        ("width", _) => Value::Int(session.width as i64),
        ("scipen", _) => Value::Number(session.scipen.into()),
        (_, Some(value)) => value.clone(),
        ("warn", _) => Value::Int(0),
        ("max.print", _) => Value::Int(session.most_printed as i64),
        ("expressions", _) => Value::Int(5000),
        ("useFancyQuotes", _) => true.into(),
        ("verbose", _) => false.into(),
        ("OutDec", _) => ".".into(),
        _ => Value::Nil,
    }
}

/// An option that is asked for. R starts with some that we do not have.
fn known_option(vm: &mut Vm, name: &str) -> Result<Value> {
    const ABSENT: &str = "add.smooth bitmapType browser browserNLdisabled CBoundsCheck check.bounds citation.bibtex.max continue \
        contrasts defaultPackages demo.ask deparse.cutoff device device.ask.default dvipscmd echo editor \
        encoding example.ask help.search.types help.try.all.packages HTTPUserAgent internet.info keep.parse.data \
        keep.parse.data.pkgs keep.source keep.source.pkgs locatorBell mailer matprod menu.graphics na.action \
        nwarnings pager papersize PCRE_limit_recursion PCRE_study PCRE_use_JIT pdfviewer pkgType printcmd prompt \
        repos rl_word_breaks show.coef.Pvalues show.error.messages show.signif.stars showErrorCalls str \
        str.dendrogram.last stringsAsFactors texi2dvi timeout ts.eps ts.S.compat unzip warning.length";
    match option(vm, name) {
        Value::Nil if ABSENT.split_whitespace().any(|it| it == name) => {
            Err(refuse(format!("option '{name}'")))
        }
        value => Ok(value),
    }
}

fn options(vm: &mut Vm, call: Call) -> Result<Value> {
    let (values, labels) = match call.rest()? {
        ([given @ Value::List(all)], []) => (all.items(), given.names().unwrap_or(&[])),
        ([], _) => return Err(refuse("list of all options")),
        given => given,
    };
    let mut before = Actuals::default();
    for (at, value) in values.iter().enumerate() {
        let name = label(labels, at).or(value.as_str()).ok_or_else(|| fail("invalid argument"))?;
        let is_asked = label(labels, at).is_none();
        before.push(Some(name), if is_asked { known_option(vm, name)? } else { option(vm, name) });
        let number = if value.type_of().is_numeric() {
            f64::of(vm, value)?.first().copied().unwrap_or(NA)
        } else {
            NA
        };
        let session = vm.state::<Session>();
        match name {
            _ if is_asked => {}
            "digits" if (0.0..=22.0).contains(&number) => session.digits = number as usize,
            "width" if (10.0..=10_000.0).contains(&number) => session.width = number as usize,
            "scipen" if !number.is_nan() => session.scipen = number as i32,
            "digits" | "width" | "scipen" => {
                return Err(fail(format!("invalid '{name}' parameter")));
            }
            "max.print" if number >= 1.0 => session.most_printed = number as usize,
            "OutDec" | "echo" | "error" | "warnPartialMatchDollar" | "warnPartialMatchArgs"
                if !value.is_nil() && number != 0.0 =>
            {
                return Err(refuse(format!("option '{name}'")));
            }
            _ => {
                session.stops_at_warnings =
                    if name == "warn" { number >= 2.0 } else { session.stops_at_warnings };
                session.options.insert(name.into(), value.clone());
            }
        }
    }
    vm.visible = labels.is_empty();
    Ok(named_list(before.values.into_vec(), &before.labels))
}

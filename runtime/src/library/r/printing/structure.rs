//! `str`: a line for each part of a value.

use super::cells::{escaped, left, widest, width};
use super::{Style, write};
use crate::library::r::language::{calling, dispatch};
use crate::library::r::model::{Item, Str, Type, numerals};
use crate::library::r::refuse;
use crate::{Result, Value, Vm};

/// The most items of a list that are shown.
const MOST_ITEMS: usize = 99;

/// How much is said of a value.
#[derive(Clone, Copy)]
pub struct Detail {
    /// How many levels of lists are opened.
    pub levels: usize,
    pub has_attributes: bool,
    /// Whether a vector's type and length come before its elements.
    pub has_head: bool,
}

/// Describes a value. Each line after its first starts with `indent`.
pub fn describe(vm: &mut Vm, value: &Value, indent: &str, detail: Detail) -> Result<()> {
    vm.poll()?;
    let inner = Detail { levels: detail.levels.saturating_sub(1), ..detail };
    let deeper = format!("{indent} ..");
    let mut hidden = vec!["dim"];
    match value.type_of() {
        Type::Null => write(vm, " NULL\n")?,
        _ if value.inherits("call") => {
            return write(vm, &format!(" language {}\n", super::deparse::call(value)?));
        }
        Type::Environment => return Err(refuse("'str' of an environment")),
        Type::Function => {
            let Value::Closure(closure) = value.data() else {
                return Err(refuse("'str' of a built-in"));
            };
            let params: Vec<&str> = closure.prototype().params.iter().map(|it| &*it.name).collect();
            write(vm, &format!("function ({})  \n", params.join(", ")))?;
        }
        Type::List => {
            let (items, blank) = (Value::own(value), vec![Some("".into()); value.size()]);
            let names: Vec<String> = value
                .names()
                .unwrap_or(&blank)
                .iter()
                .map(|it| it.as_deref().unwrap_or("NA").to_owned())
                .collect();
            let empty = if value.names().is_some() { " Named list()\n" } else { " list()\n" };
            write(
                vm,
                &if items.is_empty() {
                    empty.to_owned()
                } else {
                    format!("List of {}\n", items.len())
                },
            )?;
            for (item, name) in
                items.iter().zip(&names).take(if detail.levels == 0 { 0 } else { MOST_ITEMS })
            {
                write(vm, &format!("{indent}$ {}:", left(name, widest(&names))))?;
                match dispatch::method(vm, "str", item) {
                    Some(method) => _ = calling::call(vm, &method, [item.clone()])?,
                    None => describe(vm, item, &deeper, inner)?,
                }
            }
            if items.len() > MOST_ITEMS {
                write(vm, &format!("{indent} [list output truncated]\n"))?;
            }
            hidden = vec!["names"];
        }
        _ if value.is_factor() => {
            write(vm, &factor(value))?;
            hidden.extend(["levels", "class"]);
        }
        _ => {
            let style = Style::of(vm);
            write(vm, &atomic(value, &style, indent == " ", detail.has_head)?)?;
            hidden.push("class");
        }
    }
    for (name, attribute) in value
        .all_attributes()
        .iter()
        .filter(|it| detail.has_attributes && !hidden.contains(&&*it.0))
    {
        write(vm, &format!("{indent}- attr(*, \"{name}\")="))?;
        describe(vm, attribute, &deeper, inner)?;
    }
    Ok(())
}

fn abridged(cells: &[String], length: usize) -> String {
    cells.iter().map(|it| format!(" {it}")).collect::<String>()
        + if length > cells.len() { " ...\n" } else { "\n" }
}

fn factor(factor: &Value) -> String {
    let (levels, is_ordered) = (factor.attribute("levels"), factor.inherits("ordered"));
    let levels: Vec<String> = Str::own(&levels)
        .iter()
        .map(|it| it.as_ref().map_or_else(|| "NA".into(), |it| escaped(it, Some('"'))))
        .collect();
    let ends: Vec<usize> = levels
        .iter()
        .scan(0, |end, level| {
            *end += 1 + width(level);
            Some(*end)
        })
        .collect();
    let count = ends.iter().position(|&end| end > 13).map_or(levels.len(), |at| at + 1);
    let gap = if is_ordered { "<" } else { "," };
    let shown = levels[..count].join(gap)
        + &if count < levels.len() { format!("{gap}..") } else { String::new() };
    let codes: Vec<String> =
        f64::own(factor).iter().take(10).map(|&it| numerals::integer(it).into()).collect();
    let (kind, plural) = (
        if is_ordered { "Ord.factor" } else { "Factor" },
        if levels.len() == 1 { "" } else { "s" },
    );
    let elements =
        if codes.is_empty() { " \n".to_owned() } else { abridged(&codes, factor.size()) };
    format!(
        " {kind} w/ {} level{plural}{}:{elements}",
        levels.len(),
        format!(" {shown}").trim_end()
    )
}

fn atomic(vector: &Value, style: &Style, is_outermost: bool, has_head: bool) -> Result<String> {
    /// A string of more characters, with its quotes, is cut short.
    const LONGEST: usize = 128;
    let (of, length, numbers) = (vector.type_of(), vector.size(), f64::own(vector));
    let kind = ["logi", "int", "num", "chr"][of as usize - 1];
    let class = if vector.has_class() {
        format!("'{}' ", vector.class().item(0).as_str().unwrap_or(""))
    } else {
        String::new()
    };
    let named = if vector.names().is_some() && vector.dim().is_none() { "Named " } else { "" };
    let span = |&extent: &usize| match extent {
        0 => "0 ".to_owned(),
        1 => "1".to_owned(),
        _ => format!("1:{extent}"),
    };
    let extent = match (vector.dim().as_deref(), length) {
        (Some([only]), _) => format!(" [{}(1d)]", span(only)),
        (Some(dim), _) => format!(
            "{}[{}]",
            if length == 0 { "" } else { " " },
            dim.iter().map(span).collect::<Vec<_>>().join(", ")
        ),
        (None, 0) => "(0)".to_owned(),
        (None, 1) => String::new(),
        (None, _) => format!(" [1:{length}]"),
    };
    let head = if has_head { format!(" {class}{named}{kind}{extent}") } else { String::new() };
    let is_short = |&it: &f64| {
        it == 0.0
            || !it.is_finite()
            || (1e-10..1e10).contains(&it.abs()) && numerals::significance(it, 15).1 <= 3
    };
    let cell = |at: usize| {
        Ok(match of {
            Type::Double => numerals::double(numbers[at], 3, style.scipen).into(),
            _ => match style.cells(&vector.item(at))?.concat() {
                text if text.chars().count() > LONGEST => {
                    text.chars().take(LONGEST - 16).collect::<String>() + "\"| __truncated__"
                }
                text => text,
            },
        })
    };
    let mut cells = (0..length.min(40)).map(cell).collect::<Result<Vec<String>>>()?;
    let count = match of {
        Type::Logical => 6,
        Type::Double if !numbers.iter().take(10).all(is_short) => 5,
        Type::Character if is_outermost => {
            let mut end = head.len();
            cells
                .iter()
                .take_while(|cell| {
                    end += 1 + width(cell);
                    end < style.width - 4
                })
                .count()
                .max(1)
        }
        Type::Character => 4,
        _ => 10,
    };
    cells.truncate(count);
    if of == Type::Double && cells.len() > 1 {
        let layout = numerals::Layout::of(&numbers[..cells.len()], 3, style.scipen);
        let trimmed = |text: &str| {
            if text.contains('.') && !layout.is_scientific {
                text.trim_end_matches('0').trim_end_matches('.').to_owned()
            } else {
                text.to_owned()
            }
        };
        cells = numbers[..cells.len()]
            .iter()
            .map(|&it| match trimmed(&layout.write(it)) {
                text if text.contains('.') => text.replace("e+00", ""),
                text => text,
            })
            .collect();
    }
    let elements = if length == 0 { " \n".to_owned() } else { abridged(&cells, length) };
    Ok(head + &elements[usize::from(!has_head)..])
}

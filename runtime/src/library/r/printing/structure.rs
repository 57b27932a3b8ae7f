//! `str`: a line for each part of a value.

use super::cells::{escaped, left, widest, width};
use super::{Style, write};
use crate::library::r::language::{calling, dispatch};
use crate::library::r::model::{Item, Str, Type, numerals};
use crate::library::r::refuse;
use crate::{Result, Value, Vm};

/// The most items of a list that are shown.
const MOST_ITEMS: usize = 99;

/// Describes a value. Each line after its first starts with `indent`.
pub fn describe(vm: &mut Vm, value: &Value, indent: &str, shows_attributes: bool) -> Result<()> {
    vm.poll()?;
    let deeper = format!("{indent} ..");
    let mut hidden = vec!["dim"];
    match value.type_of() {
        Type::Null => write(vm, " NULL\n")?,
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
            for (item, name) in items.iter().zip(&names).take(MOST_ITEMS) {
                write(vm, &format!("{indent}$ {}:", left(name, widest(&names))))?;
                match dispatch::method(vm, "str", item) {
                    Some(method) => _ = calling::call(vm, &method, [item.clone()])?,
                    None => describe(vm, item, &deeper, shows_attributes)?,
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
            write(vm, &atomic(value, &style, indent == " ")?)?;
            hidden.push("class");
        }
    }
    for (name, attribute) in
        value.all_attributes().iter().filter(|it| shows_attributes && !hidden.contains(&&*it.0))
    {
        write(vm, &format!("{indent}- attr(*, \"{name}\")="))?;
        describe(vm, attribute, &deeper, true)?;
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
    format!(" {kind} w/ {} level{plural} {shown}:{}", levels.len(), abridged(&codes, factor.size()))
}

fn atomic(vector: &Value, style: &Style, is_outermost: bool) -> Result<String> {
    let (of, length, numbers) = (vector.type_of(), vector.size(), f64::own(vector));
    let kind = ["logi", "int", "num", "chr"][of as usize - 1];
    let class = if vector.has_class() {
        format!("'{}' ", vector.class().item(0).as_str().unwrap_or(""))
    } else {
        String::new()
    };
    let named = if vector.names().is_some() && vector.dim().is_none() { "Named " } else { "" };
    let span = |&extent: &usize| if extent == 0 { "0 ".to_owned() } else { format!("1:{extent}") };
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
    let head = format!(" {class}{named}{kind}{extent}");
    let is_short = |&it: &f64| {
        it == 0.0
            || !it.is_finite()
            || (1e-10..1e10).contains(&it.abs()) && numerals::significance(it, 15).1 <= 3
    };
    let cell = |at: usize| {
        Ok(match of {
            Type::Double => numerals::double(numbers[at], 3, style.scipen).into(),
            _ => style.cells(&vector.item(at))?.concat(),
        })
    };
    let mut cells = (0..length.min(40)).map(cell).collect::<Result<Vec<String>>>()?;
    let count = match of {
        Type::Logical => 6,
        Type::Double if !numbers.iter().take(10).all(is_short) => 5,
        Type::Character if is_outermost => {
            let mut end = 4 + head.len() - 4;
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
            .map(|&it| {
                trimmed(&layout.write(it))
                    .replace(".00e", "e")
                    .replace(".0e", "e")
                    .replace("e+00", "")
            })
            .collect();
    }
    Ok(if length == 0 { head + " \n" } else { head + &abridged(&cells, length) })
}

//! The runtime's side of a trace: the services that probes call, and values in brief.
//!
//! `poliz_ir::poliz::instrument` puts the probes in a module. What is made of them is the host's
//! business, so all that happens here is that an [`Observer`] is told.

use crate::vector::notation;
use crate::{Builtin, Elements, Long, Result, Value, Vm};
use poliz_ir::Constant;

pub(super) static SERVICES: &[Builtin] =
    &[Builtin::service("trace.enter", enter), Builtin::service("trace.probe", probe)];

/// How many elements of a vector, characters of a string and levels of arrays are shown.
const ELEMENTS: usize = 12;
const CHARACTERS: usize = 60;
const LEVELS: usize = 2;

/// A probe that a run has passed.
pub struct Passing {
    /// Its number.
    pub probe: usize,
    /// The number of the call that it is in. Later calls have greater ones.
    pub call: i64,
    /// Its value in brief, if it has one.
    pub value: Option<String>,
}

/// Is told of each probe, after all output so far has been handed over. It answers whether it wants
/// to be told of more.
pub type Observer = Box<dyn FnMut(Passing) -> Result<bool>>;

#[derive(Default)]
struct Observing {
    observer: Option<Observer>,
    calls: i64,
}

/// Sets who is told of the probes.
pub fn observe(vm: &mut Vm, observer: Option<Observer>) {
    vm.state::<Observing>().observer = observer;
}

fn enter(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    let calls = &mut vm.state::<Observing>().calls;
    *calls += 1;
    Ok(Value::Int(*calls))
}

fn probe(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let [values @ .., Value::Int(call), Value::Int(probe)] = operands else {
        return Ok(Value::Unset);
    };
    if vm.state::<Observing>().observer.is_some() {
        vm.console.flush()?;
        let value = values.first().map(|value| brief(vm, value, LEVELS)).transpose()?;
        let observer = &mut vm.state::<Observing>().observer;
        let passing = Passing { probe: *probe as usize, call: *call, value };
        if !observer.as_mut().map_or(Ok(false), |observer| observer(passing))? {
            *observer = None;
        }
    }
    Ok(values.first_mut().map_or(Value::Unset, Value::take))
}

/// A value in a few characters, with no blank outside a string.
fn brief(vm: &mut Vm, value: &Value, levels: usize) -> Result<String> {
    Ok(match value {
        Value::Unset => "nothing".into(),
        Value::Int(_) | Value::Long(_) => {
            let digits = Long::decimal(vm, value)?;
            let cut = |start| format!("{start}...({}digits)", digits.len());
            digits
                .get(..CHARACTERS)
                .filter(|_| digits.len() > CHARACTERS)
                .map_or(digits.clone(), |it| cut(&it[..CHARACTERS / 2]))
        }
        Value::Tuple(tuple) => {
            format!("vec({})", listed(tuple.parts().iter().map(i64::to_string), 3))
        }
        Value::Closure(closure) => format!("@{}", closure.prototype().name),
        Value::Builtin(builtin) => format!("@{}", builtin.name),
        Value::Host(host) => format!("@{}", host.name),
        Value::Array(_) if levels == 0 => "[...]".into(),
        Value::Array(array) => {
            let shown = array.elements().take(ELEMENTS).map(|it| brief(vm, &it, levels - 1));
            format!(
                "[{}]",
                listed(shown.collect::<Result<Vec<_>>>()?.into_iter(), array.elements().len())
            )
        }
        Value::Null | Value::Logical(_) | Value::Number(_) | Value::Text(_) => {
            element(value.elements(), 0)
        }
        Value::Nulls(_)
        | Value::Logicals(_)
        | Value::Numbers(_)
        | Value::Texts(_)
        | Value::Functions(_) => {
            let all =
                listed((0..value.length()).map(|at| element(value.elements(), at)), value.length());
            match value.shape() {
                Some(shape) => format!("matrix(c({all}),{},{})", shape.rows, shape.columns),
                None if value.length() == 1 => all,
                None => format!("c({all})"),
            }
        }
        _ => format!("<{:?}>", value.tag()).to_lowercase(),
    })
}

fn listed(items: impl Iterator<Item = String>, count: usize) -> String {
    let items = items.take(ELEMENTS).chain((count > ELEMENTS).then(|| "...".to_owned()));
    items.collect::<Vec<_>>().join(",")
}

fn element(all: Elements, position: usize) -> String {
    match all {
        Elements::Logicals(all) => notation::truth(all[position]).into(),
        Elements::Numbers(all) => notation::number(all[position], notation::PRINTED).into(),
        Elements::Texts(all) if let Some(text) = &all[position] => {
            let start =
                text.char_indices().nth(CHARACTERS).map_or(&**text, |(end, _)| &text[..end]);
            format!(
                "{}{}",
                Constant::Text(start.into()),
                if start.len() < text.len() { "..." } else { "" }
            )
        }
        Elements::Functions(_) => "@function".into(),
        _ => notation::NULL.into(),
    }
}

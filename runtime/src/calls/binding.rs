//! Matches arguments to parameters: exact names, then unique beginnings of names, then positions.

use crate::code::Prototype;
use crate::{Builtin, Error, ErrorKind, Result};
use poliz_ir::{Name, Param};
use smallvec::{SmallVec, smallvec};

/// For each parameter in order, the position of its argument.
pub type Binding = SmallVec<[Option<usize>; 8]>;

/// Binds `count` arguments to a function of the program. `names` is empty if none has one.
pub fn bind(function: &Prototype, names: &[Option<Name>], count: usize) -> Result<Binding> {
    let (params, called) = (&function.params, poliz_ir::written_name(&function.name));
    let written: SmallVec<[&str; 8]> = params.iter().map(|param| &*param.name).collect();
    let mut binding = by_name(called, &written, None, names)?;
    let mut positional = unnamed(names, count);

    // Once names are used, a default stands wherever an argument is needed further on.
    let needs_argument = |at: usize| binding[at].is_none() && params[at].kind != Param::Defaulted;
    let needed = if names.is_empty() {
        0
    } else {
        (0..params.len()).filter(|&at| needs_argument(at)).count()
    };
    let mut spare = positional.clone().count().saturating_sub(needed);
    for (bound, param) in binding.iter_mut().zip(params).filter(|(bound, _)| bound.is_none()) {
        if param.kind == Param::Defaulted {
            let Some(left) = spare.checked_sub(1) else { continue };
            spare = left;
        }
        *bound = positional.next();
    }

    let may_be_empty = |kind| matches!(kind, Param::Optional | Param::Defaulted | Param::Lazy);
    let lacking =
        binding.iter().zip(params).any(|(it, param)| it.is_none() && !may_be_empty(param.kind));
    if lacking || positional.next().is_some() {
        return Err(wrong_count(called, params.len(), count));
    }
    Ok(binding)
}

/// Binds arguments to a built-in's named parameters, and lists the rest after them.
pub fn bind_builtin(builtin: &Builtin, names: &[Option<Name>], count: usize) -> Result<Binding> {
    let rest = builtin.params.iter().position(|&param| param == Builtin::REST);
    if let Some(binding) = bind_plainly(builtin, rest, names, count) {
        return Ok(binding);
    }
    let named: SmallVec<[&str; 8]> =
        builtin.params.iter().copied().filter(|&param| param != Builtin::REST).collect();
    let leading = rest.unwrap_or(named.len());
    let own = |name: &Option<Name>| name.clone().filter(|name| !passes_on(builtin, name));
    let own: SmallVec<[Option<Name>; 8]> = names.iter().map(own).collect();
    let mut binding = by_name(builtin.name, &named, rest, &own)?;
    let mut positional = unnamed(names, count);
    binding[..leading].iter_mut().filter(|it| it.is_none()).for_each(|it| *it = positional.next());
    binding.extend(positional.chain((0..names.len()).filter(|&at| names[at] != own[at])).map(Some));
    if rest.is_none() && binding.len() > named.len() {
        return Err(wrong_count(builtin.name, named.len(), count));
    }
    Ok(binding)
}

/// As [`bind_builtin`], quickly, if each name is that of a parameter in full and nothing is wrong.
#[inline]
fn bind_plainly(
    builtin: &Builtin,
    rest: Option<usize>,
    names: &[Option<Name>],
    count: usize,
) -> Option<Binding> {
    let named = builtin.params.len() - usize::from(rest.is_some());
    let mut binding: Binding = smallvec![None; named];
    for (argument, name) in names.iter().enumerate() {
        let Some(name) = name.as_deref() else { continue };
        let at = builtin.params.iter().position(|&it| it == name).filter(|&at| Some(at) != rest)?;
        let at = at - usize::from(rest.is_some_and(|rest| rest < at));
        binding[at].replace(argument).is_none().then_some(())?;
    }
    let mut positional = unnamed(names, count);
    for bound in binding[..rest.unwrap_or(named)].iter_mut().filter(|it| it.is_none()) {
        *bound = positional.next();
    }
    positional.for_each(|argument| binding.push(Some(argument)));
    (rest.is_some() || binding.len() == named).then_some(binding)
}

/// Whether an argument of this name goes to the built-in's [`Builtin::REST`].
pub(super) fn passes_on(builtin: &Builtin, name: &str) -> bool {
    let mut leading = builtin.params.iter().take_while(|&&param| param != Builtin::REST);
    builtin.params.last() == Some(&Builtin::REST_NAMES)
        && !builtin.params.contains(&name)
        && !leading.any(|param| param.starts_with(name))
}

fn unnamed(names: &[Option<Name>], count: usize) -> impl Iterator<Item = usize> + Clone {
    (0..count).filter(|&at| names.get(at).is_none_or(Option::is_none))
}

/// Binds the named arguments. The parameters from `rest` on cannot be abbreviated.
fn by_name(
    called: &str,
    params: &[&str],
    rest: Option<usize>,
    names: &[Option<Name>],
) -> Result<Binding> {
    let mut binding: Binding = smallvec![None; params.len()];
    let mut abbreviated: SmallVec<[(usize, &str); 2]> = SmallVec::new();
    for (argument, name) in names.iter().enumerate() {
        let Some(name) = name.as_deref() else { continue };
        match params.iter().position(|&param| param == name) {
            Some(at) if binding[at].replace(argument).is_some() => {
                return Err(Error::argument(format!("the argument '{name}' is given twice")));
            }
            Some(_) => {}
            None => abbreviated.push((argument, name)),
        }
    }
    for (argument, name) in abbreviated {
        let mut meant = (0..rest.unwrap_or(params.len()))
            .filter(|&at| binding[at].is_none() && params[at].starts_with(name));
        let (Some(at), None) = (meant.next(), meant.next()) else {
            return Err(unknown_name(called, params, name));
        };
        binding[at] = Some(argument);
    }
    Ok(binding)
}

fn unknown_name(called: &str, params: &[&str], name: &str) -> Error {
    let message = format!("'{called}' has no parameter '{name}'");
    let error = if matches!(called, "c" | "cbind" | "rbind") {
        Error::new(
            ErrorKind::Unsupported,
            message + ", and R's names of elements are not supported",
        )
    } else {
        Error::argument(message)
    };
    if params.is_empty() {
        error
    } else {
        error.with_hint(format!("its parameters are: {}", params.join(", ")))
    }
}

pub(super) fn wrong_count(called: &str, takes: usize, given: usize) -> Error {
    let (problem, plural) =
        (if given > takes { "too many" } else { "too few" }, if takes == 1 { "" } else { "s" });
    Error::argument(format!(
        "{problem} arguments: '{called}' takes {takes} argument{plural}, not {given}"
    ))
}

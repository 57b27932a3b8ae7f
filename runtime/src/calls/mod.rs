//! Calls of any kind of function, from Rust.

mod binding;
mod tail;

pub use binding::{Binding, bind, bind_builtin};

pub use tail::{closure_at, finish_tail_calls};

use crate::context::Raw;
use crate::operators::checked::kind;
use crate::{Builtin, Closure, Error, ErrorKind, Result, Text, Value, Vm, fusion};
use poliz_ir::Name;
use smallvec::SmallVec;

/// A few values in a row.
pub(crate) type Values = SmallVec<[Value; 4]>;

/// The arguments of a call.
pub(crate) type Arguments = SmallVec<[Raw; 4]>;

impl Vm {
    /// Calls a function of the program, or a built-in, for a built-in. It takes the arguments.
    /// `names` is empty if none has one.
    #[inline]
    pub fn call(
        &mut self,
        function: &Value,
        names: &[Option<Name>],
        arguments: &mut [Value],
    ) -> Result<Value> {
        let depth = self.depth;
        let result = match (function, &mut *arguments) {
            (Value::Closure(closure), [only])
                if names.is_empty() && closure.prototype().arity == 1 =>
            {
                invoke(self, closure, &mut [only.take().into()], depth - 1)
            }
            _ => call(self, function, names, arguments, depth),
        };
        let result = result.and_then(Value::detached);
        self.depth = depth;
        result
    }
}

/// Calls `function`, taking the arguments. `depth` is how many calls may still nest.
pub(crate) fn call(
    vm: &mut Vm,
    function: &Value,
    names: &[Option<Name>],
    arguments: &mut [Value],
    depth: isize,
) -> Result<Value> {
    match function {
        Value::Closure(closure) => {
            let mut bound = bound(vm, closure, names, arguments)?;
            invoke(vm, closure, &mut bound, depth - 1)
        }
        _ if let Some(dialect) = vm.dialect
            && (matches!(function, Value::Wrapped(_)) || !names.is_empty()) =>
        {
            fusion::settle_all(vm, arguments)?;
            vm.depth = depth;
            (dialect.call)(vm, function, names, arguments)
        }
        Value::Builtin(builtin) => {
            fusion::settle_all(vm, arguments)?;
            vm.depth = depth;
            let result = call_builtin(vm, builtin, names, arguments);
            vm.depth = depth;
            if !builtin.sets_visibility {
                vm.visible = builtin.visible;
            }
            result
        }
        Value::Host(host) if host.arity != arguments.len() => {
            Err(binding::wrong_count(&host.name, host.arity, arguments.len()))
        }
        Value::Host(host) if !names.is_empty() => {
            Err(Error::argument(format!("'{}' takes no named arguments", host.name)))
        }
        Value::Host(host) => {
            fusion::settle_all(vm, arguments)?;
            vm.visible = true;
            (host.run)(vm, arguments)
        }
        _ => {
            Err(Error::new(ErrorKind::NotCallable, format!("{} cannot be called", kind(function))))
        }
    }
}

/// The arguments in the order of the closure's parameters.
pub(crate) fn bound(
    vm: &mut Vm,
    closure: &Closure,
    names: &[Option<Name>],
    arguments: &mut [Value],
) -> Result<Arguments> {
    arguments.iter_mut().try_for_each(|argument| fusion::evaluate(vm, argument))?;
    if names.is_empty() && arguments.len() == closure.prototype().params.len() {
        return Ok(arguments.iter_mut().map(|argument| Raw::from(argument.take())).collect());
    }
    let binding = bind(closure.prototype(), names, arguments.len()).map_err(|error| {
        vm.dialect.map_or(error, |dialect| (dialect.mismatch)(vm, closure, names, arguments))
    })?;
    Ok(binding.into_iter().map(|at| Raw::from(take(arguments, at))).collect())
}

fn take(arguments: &mut [Value], position: Option<usize>) -> Value {
    position.map_or(Value::Unset, |at| arguments[at].take())
}

/// Runs a closure on an argument for each parameter, and any calls that take its place. Afterwards
/// only the exported arguments are valid.
#[inline(always)]
pub(crate) fn invoke(
    vm: &mut Vm,
    closure: &Closure,
    arguments: &mut [Raw],
    depth: isize,
) -> Result<Value> {
    debug_assert_eq!(arguments.len(), closure.prototype().params.len());
    // SAFETY: the entry is this closure's, and it gets as many arguments as it has parameters.
    unsafe {
        let entry = closure.prototype().entry.get();
        entry(vm, closure.address(), arguments.as_mut_ptr(), depth).into_result(vm, depth)
    }
}

fn call_builtin(
    vm: &mut Vm,
    builtin: &Builtin,
    names: &[Option<Name>],
    arguments: &mut [Value],
) -> Result<Value> {
    let rest = builtin.params.iter().position(|&param| param == Builtin::REST);
    let in_order = match rest {
        Some(rest) => rest + 1 == builtin.params.len() && arguments.len() >= rest,
        None => arguments.len() == builtin.params.len(),
    };
    if in_order && names.is_empty() {
        return (builtin.run)(vm, arguments);
    }
    let binding = bind_builtin(builtin, names, arguments.len())?;
    let mut bound: SmallVec<[Value; 8]> =
        binding.into_iter().map(|at| take(arguments, at)).collect();
    if builtin.params.last() == Some(&Builtin::REST_NAMES) {
        let passed = names.iter().flatten().filter(|name| binding::passes_on(builtin, name));
        let passed = passed.map(|name| Some(Text::from(&**name))).collect();
        bound[builtin.params.len() - 2] = Value::vector(passed);
    }
    (builtin.run)(vm, &mut bound)
}

//! Rust functions that programs call.

use crate::machine::Machine;
use crate::value::{self, Datum};
use crate::{FromValue, IntoValue, Language};
use poliz_runtime::{self as runtime, Error, ErrorKind, Shared, Value, Vm};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{any::Any, cell::RefCell, fmt::Display, rc::Rc};

/// A function or closure that [`Engine::register`](crate::Engine::register) takes: one of up to
/// eight [`FromValue`] parameters, which returns a [`HostResult`].
pub trait HostFunction<Params>: sealed::Function<Params> + 'static {}

impl<Params, F: sealed::Function<Params> + 'static> HostFunction<Params> for F {}

/// What a [`HostFunction`] returns: an [`IntoValue`], or a `Result` of one whose error is `Display`.
pub trait HostResult: sealed::Outcome {}

impl<T: IntoValue> HostResult for T {}
impl<T: IntoValue, E: Display> HostResult for Result<T, E> {}

mod sealed {
    use super::{Datum, Value, Vm};

    pub enum Failure {
        /// The argument of this number, from 1, is of another type.
        Argument(usize, String),
        Returned(String),
    }

    pub trait Function<Params> {
        const ARITY: usize;

        fn invoke(&mut self, vm: &mut Vm, arguments: &[Value]) -> Result<Datum, Failure>;
    }

    pub trait Outcome {
        fn outcome(self) -> Result<Datum, Failure>;
    }
}

use sealed::Failure;

impl<T: IntoValue> sealed::Outcome for T {
    fn outcome(self) -> Result<Datum, Failure> {
        Ok(self.into_datum())
    }
}

impl<T: IntoValue, E: Display> sealed::Outcome for Result<T, E> {
    fn outcome(self) -> Result<Datum, Failure> {
        self.map(T::into_datum).map_err(|error| Failure::Returned(error.to_string()))
    }
}

fn argument<T: FromValue>(vm: &mut Vm, arguments: &[Value], index: usize) -> Result<T, Failure> {
    let value = arguments.get(index).unwrap_or(&Value::Unset);
    value::import(vm, value).map_err(|why| Failure::Argument(index + 1, why))
}

macro_rules! functions {
    ($($arity:literal: $($param:ident $index:literal)*;)*) => {$(
        impl<Body, R, $($param),*> sealed::Function<($($param,)*)> for Body
        where
            Body: FnMut($($param),*) -> R,
            R: HostResult,
            $($param: FromValue,)*
        {
            const ARITY: usize = $arity;

            fn invoke(&mut self, _vm: &mut Vm, _arguments: &[Value]) -> Result<Datum, Failure> {
                self($(argument(_vm, _arguments, $index)?),*).outcome()
            }
        }
    )*};
}

functions! {
    0: ;
    1: A 0;
    2: A 0 B 1;
    3: A 0 B 1 C 2;
    4: A 0 B 1 C 2 D 3;
    5: A 0 B 1 C 2 D 3 E 4;
    6: A 0 B 1 C 2 D 3 E 4 F 5;
    7: A 0 B 1 C 2 D 3 E 4 F 5 G 6;
    8: A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7;
}

type Body = RefCell<dyn FnMut(&mut Vm, &[Value]) -> Result<Datum, Failure>>;

/// A registered function, which all the languages of an engine share.
pub(crate) struct Hosted {
    pub(crate) signature: poliz_frontend::HostFunction,
    /// It cannot reach its engine, so it is never entered twice.
    body: Rc<Body>,
}

impl Hosted {
    pub(crate) fn new<Params, F: HostFunction<Params>>(name: &str, mut function: F) -> Hosted {
        let signature = poliz_frontend::HostFunction { name: name.to_owned(), arity: F::ARITY };
        let body = move |vm: &mut Vm, arguments: &[Value]| function.invoke(vm, arguments);
        Hosted { signature, body: Rc::new(RefCell::new(body)) }
    }

    /// Makes it a global of a machine.
    pub(crate) fn install(&self, machine: &mut Machine) {
        let poliz_frontend::HostFunction { name, arity } = &self.signature;
        let (body, language, called) = (self.body.clone(), machine.language, name.clone());
        let run = Box::new(move |vm: &mut Vm, arguments: &[Value]| {
            call(&called, &body, language, vm, arguments)
        });
        let function = runtime::HostFunction { name: name.clone(), arity: *arity, run };
        machine.vm.metered(|vm| vm.set_global(name, Value::Host(Shared::new(function))));
    }
}

/// Calls a host function, whose panic must stop here: it cannot unwind through machine code.
fn call(
    name: &str,
    body: &Body,
    language: Language,
    vm: &mut Vm,
    arguments: &[Value],
) -> runtime::Result<Value> {
    let failed = |why| Error::new(ErrorKind::Host, format!("{name}: {why}"));
    // The function may write to the same place as the program.
    vm.console.flush()?;
    match catch_unwind(AssertUnwindSafe(|| body.borrow_mut()(vm, arguments))) {
        Ok(Ok(Datum::Nothing)) => {
            vm.visible = false;
            Ok(value::nothing(language))
        }
        Ok(Ok(datum)) => {
            vm.visible = true;
            datum.into_value(language).map_err(failed)
        }
        Ok(Err(Failure::Argument(number, why))) => Err(Error::new(
            ErrorKind::Types(name.into()),
            format!("argument {number} of {name}: {why}"),
        )),
        Ok(Err(Failure::Returned(why))) => Err(failed(why)),
        Err(panic) => Err(failed(format!("panicked: {}", panic_message(&*panic)))),
    }
}

fn panic_message(panic: &dyn Any) -> &str {
    let owned = || panic.downcast_ref::<String>().map(String::as_str);
    panic.downcast_ref::<&str>().copied().or_else(owned).unwrap_or("no message")
}

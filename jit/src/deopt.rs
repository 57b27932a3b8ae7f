//! Deoptimisation: rebuilds the interpreter's frames from the words that an exit has stored.
//!
//! What native code has kept virtual is made real here: inlined calls, short vectors and ranges,
//! closures, globals in registers, and open subroutines and `FOR` loops.

use crate::build::{Kind, Opened, Region, Shape, Tables};
use poliz_runtime::code::{Pc, Prototype, Seen};
use poliz_runtime::native::{self, Arrival, Excerpt, Frame, Raw, Resumption, Suspended, routines};
use poliz_runtime::{Closure, Result, Truth, Tuple, Value, Vector, Vm, memory};
use std::cell::Cell;
use std::rc::Rc;

/// An instruction of register code.
#[derive(Clone)]
pub struct SiteData {
    pub prototype: Rc<Prototype>,
    pub pc: Pc,
}

impl SiteData {
    pub fn feedback(&self) -> &poliz_runtime::code::Feedback {
        &self.prototype.code[self.pc as usize].feedback
    }
}

/// How far the innermost call's instruction has come.
pub enum Progress {
    Start,
    /// The interpreter has done this for native code, unless the machine holds an error.
    Done(Rc<Excerpt>),
    /// It is a call, and the last value is what that has returned.
    Returned,
}

/// A call in progress.
pub struct CallLayout {
    /// Of its closure, and of the registers of its region.
    pub shapes: Vec<Shape>,
    pub prototype: Rc<Prototype>,
    pub region: Rc<Region>,
    pub pc: Pc,
    /// How many calls deeper than the outermost it is.
    pub nesting: isize,
}

/// What the values of a frame state stand for, in order.
pub struct FrameLayout {
    /// Outermost first, without those that a tail call has replaced.
    pub calls: Vec<CallLayout>,
    /// The globals that are in registers, by their numbers in the [`Tables`].
    pub globals: Vec<(usize, Shape)>,
    pub opened: Vec<Opened>,
    /// The limit and the step of each loop among those.
    pub bounds: Vec<Shape>,
    pub progress: Progress,
}

/// The calls that native code has left, outermost first.
pub struct Frames {
    calls: Vec<(Suspended, Rc<Region>)>,
    arrival: Arrival,
}

struct Reader<I> {
    words: I,
    /// An error if there has been no memory for something.
    outcome: Result<()>,
}

impl<I: Iterator<Item = u64>> Reader<I> {
    fn word(&mut self) -> u64 {
        self.words.next().expect("an exit stores what its layout says")
    }

    fn raw(&mut self) -> Raw {
        Raw { tag: self.word(), payload: self.word() }
    }

    fn value(&mut self, shape: &Shape) -> Value {
        self.try_value(shape).unwrap_or_else(|error| {
            self.outcome = Err(error);
            Value::Null
        })
    }

    fn try_value(&mut self, shape: &Shape) -> Result<Value> {
        Ok(match shape {
            Shape::Unset => Value::Unset,
            Shape::Bool => (self.word() != 0).into(),
            Shape::Int => Value::Int(self.word() as i64),
            Shape::Number => Value::Number(f64::from_bits(self.word())),
            Shape::Mixed => match (self.word(), f64::from_bits(self.word())) {
                (0, number) => Value::Number(number),
                (_, number) => Value::Int(number as i64),
            },
            Shape::Builtin(builtin) => Value::Builtin(builtin),
            // SAFETY: a frame state keeps its references alive.
            Shape::Boxed { .. } => unsafe { copy_of(self.raw()) },
            &Shape::Short { kind, length, shape } => {
                let words: Vec<u64> = (0..length).map(|_| self.word()).collect();
                let numbers = || Vector::tabulate(length, shape, |at| f64::from_bits(words[at]));
                match kind {
                    Kind::Number => Value::Numbers(numbers()?),
                    Kind::Integer => Value::Integers(numbers()?),
                    Kind::Logical => Value::Logicals(Vector::tabulate(length, shape, |at| {
                        Truth::from(words[at] != 0)
                    })?),
                    Kind::Text => unreachable!("strings are not kept in registers"),
                    Kind::Part => {
                        Tuple::new(&words.iter().map(|&it| it as i64).collect::<Vec<_>>())?.into()
                    }
                }
            }
            Shape::Range(kind) => {
                let [first, step, length] = [(); 3].map(|()| self.word());
                let range = routines::new_range(
                    kind.tags().0 as u64,
                    first as i64,
                    step as i64,
                    length as usize,
                    routines::Building::IfRoom,
                );
                // SAFETY: it is new.
                Some(unsafe { range.into_value() })
                    .filter(|it| !it.is_unset())
                    .ok_or_else(memory::exhausted)?
            }
            Shape::Closure(prototype, captures) => {
                Value::Closure(Closure::new(prototype.clone(), |at| self.value(&captures[at])))
            }
        })
    }
}

/// # Safety
/// It must be a value that is alive.
unsafe fn copy_of(raw: Raw) -> Value {
    // SAFETY: the caller vouches for it, and the reference is not dropped.
    Value::clone(&std::mem::ManuallyDrop::new(unsafe { raw.into_value() }))
}

impl Frames {
    /// Rebuilds the frames, brings the globals and the control stack up to date, and releases the
    /// references that native code has owned.
    ///
    /// # Safety
    /// Native code must just have stored these words, at an exit of this layout.
    pub unsafe fn read(
        vm: &mut Vm,
        layout: &FrameLayout,
        tables: &Tables,
        words: impl Iterator<Item = u64>,
        depth: isize,
    ) -> Frames {
        let mut reader = Reader { words, outcome: Ok(()) };
        let suspend = |call: &CallLayout| {
            let Value::Closure(closure) = reader.value(&call.shapes[0]) else {
                unreachable!("a call's first value is its closure")
            };
            let mut registers = vec![Value::Unset; call.prototype.registers as usize];
            for (&register, shape) in call.region.registers.iter().zip(&call.shapes[1..]) {
                registers[register as usize] = reader.value(shape);
            }
            (
                Suspended { closure, registers, depth: depth - call.nesting, pc: call.pc },
                call.region.clone(),
            )
        };
        let mut calls: Vec<_> = layout.calls.iter().map(suspend).collect();
        let globals: Vec<Value> =
            layout.globals.iter().map(|(_, shape)| reader.value(shape)).collect();
        let bounds: Vec<Value> = layout.bounds.iter().map(|shape| reader.value(shape)).collect();
        let arrival = match &layout.progress {
            Progress::Start => Arrival::Start,
            Progress::Done(excerpt) => {
                calls.last_mut().into_iter().for_each(|call| call.0.pc = excerpt.reached.get());
                Arrival::Done(vm.exchange.outcome())
            }
            Progress::Returned => {
                let result = reader.raw();
                // SAFETY: it is alive unless it is a failure.
                let result = vm.exchange.outcome().map(|()| unsafe { copy_of(result) });
                Arrival::Returned(result, Vec::new())
            }
        };
        while let (Some(tag), Some(payload)) = (reader.words.next(), reader.words.next()) {
            if tag < Raw::TAIL_CALL && payload != 0 {
                // SAFETY: native code has owned it, and will not use it again.
                drop(unsafe { Raw { tag, payload }.into_value() });
            }
        }
        layout
            .globals
            .iter()
            .zip(globals)
            .for_each(|((id, _), value)| tables.globals[*id].set(value));
        let mut bounds = bounds.chunks(2);
        let reopen = |opened: &Opened| match (*opened, &layout.calls[0].prototype) {
            (Opened::Loop(pc), prototype) if let Some([limit, step]) = bounds.next() => {
                native::reopen_loop(vm, prototype, pc, limit, step)
            }
            (Opened::Subroutine(back) | Opened::Loop(back), _) => {
                native::reopen_subroutine(vm, back)
            }
        };
        let outcome = reader.outcome.and(layout.opened.iter().try_for_each(reopen));
        Frames { calls, arrival: if outcome.is_ok() { arrival } else { Arrival::Done(outcome) } }
    }

    /// Records what the captures and the globals hold, and the parameters of a call that has not
    /// started. Says whether any of that is new.
    pub fn learn(&self, tables: &Tables) -> bool {
        let mut is_new = false;
        let mut note = |record: &Cell<Seen>, value: &Value| {
            if !value.is_unset() {
                let before = record.replace(record.get() | Seen::of(value));
                is_new |= !(record.get() - before - Seen::INEXACT).is_empty();
            }
        };
        tables.globals.iter().for_each(|global| note(&global.seen, &global.get()));
        for (call, _) in &self.calls {
            let prototype = call.closure.prototype();
            prototype
                .captured
                .iter()
                .zip(call.closure.captures())
                .for_each(|(seen, it)| note(seen, it));
            if call.pc == 0 && matches!(self.arrival, Arrival::Start) {
                prototype
                    .params
                    .iter()
                    .zip(&call.registers)
                    .for_each(|(param, it)| note(&param.seen, it));
            }
        }
        is_new
    }

    /// Finishes all the calls but the outermost.
    fn finish_inner(self, vm: &mut Vm) -> ((Suspended, Rc<Region>), Arrival) {
        let mut calls = self.calls.into_iter();
        let outermost = calls.next().expect("a frame state has a call");
        (outermost, native::resume_calls(vm, calls.map(|call| call.0).rev(), self.arrival))
    }

    /// Finishes the call that a function's native code was entered for.
    ///
    /// # Safety
    /// As [`native::resume_call`].
    pub unsafe fn finish_call(self, vm: &mut Vm, arguments: *mut Raw) -> Raw {
        let ((outermost, _), arrival) = self.finish_inner(vm);
        // SAFETY: the caller vouches for them.
        unsafe { native::resume_call(vm, outermost, arrival, arguments) }
    }

    /// Gives back the frame that a loop's native code was entered from.
    pub fn restore(mut self, vm: &mut Vm, frame: &mut Frame) -> Resumption {
        let (outermost, region) = &mut self.calls[0];
        region
            .registers
            .iter()
            .for_each(|&it| frame.register(it).set(outermost.registers[it as usize].take()));
        let ((outermost, _), arrival) = self.finish_inner(vm);
        Resumption { pc: outermost.pc, arrival }
    }
}

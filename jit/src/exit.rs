//! The ways out of native code, and how the interpreter's frames are rebuilt at each.
//!
//! An exit stores the words of every register in a buffer. Its description says how to read them,
//! and which calls, inlined or not, they belong to. A [`Site`] says what went wrong.

use crate::region::Region;
use crate::types::{Hold, Type};
use poliz_runtime::code::{Pc, Prototype, Seen, SlowCase};
use poliz_runtime::native::{self, Arrival, Frame, Raw, Resumption, Suspended};
use poliz_runtime::{Closure, Global, Tag, Truth, Tuple, Value, Vm};
use std::cell::Cell;
use std::rc::Rc;

/// How far the innermost call's instruction has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Start,
    /// It is done, unless the machine holds an error.
    Done,
    /// It is a call, and the last register holds what that returned.
    Returned,
}

/// A call that is in progress at an exit.
#[derive(Clone)]
pub struct Activation {
    pub prototype: Rc<Prototype>,
    pub region: Rc<Region>,
    /// Where its closure is among the registers. Its own follow.
    pub base: usize,
    pub pc: Pc,
    /// How many calls deeper than the outermost it is.
    pub nesting: isize,
}

/// A way out.
pub struct Exit {
    /// Outermost first, without those that a tail call has replaced.
    pub calls: Vec<Activation>,
    pub registers: Vec<Type>,
    pub progress: Progress,
}

/// Why native code left, and so what to learn from it.
#[derive(Clone)]
pub enum Site {
    /// Nothing failed: the loop has ended, or the alarm is up.
    Planned,
    /// An instruction should be doubted. With no doubt, running it again records what is needed.
    Doubt(Rc<Prototype>, Pc, SlowCase),
    /// A global held something else.
    Global(Rc<Global>),
    /// So did this register, which has this record.
    Register(usize, Record),
}

/// A record of the kinds of value that have been somewhere.
#[derive(Clone)]
pub enum Record {
    Param(Rc<Prototype>, usize),
    Capture(Rc<Prototype>, usize),
    /// For an argument that a call exports.
    Export(Rc<Prototype>, Pc, usize),
    /// For a register as a loop is entered.
    Entry(Rc<Cell<Seen>>),
}

impl Record {
    pub fn cell(&self) -> &Cell<Seen> {
        match self {
            Record::Param(prototype, at) => &prototype.params[*at].seen,
            Record::Capture(prototype, at) => &prototype.captured[*at],
            Record::Export(prototype, pc, at) => match &prototype.code[*pc as usize].action {
                poliz_runtime::code::Action::Call(site) => &site.exports[*at].1,
                _ => unreachable!("only a call exports"),
            },
            Record::Entry(seen) => seen,
        }
    }
}

/// All the ways out of some native code.
#[derive(Default)]
pub struct Exits {
    pub exits: Vec<Exit>,
    pub sites: Vec<Site>,
    pub buffer: Box<[Cell<u64>]>,
}

/// The registers at an exit that has been taken.
pub struct Taken<'a> {
    exit: &'a Exit,
    values: Vec<Value>,
    arrival: Arrival,
}

impl Exits {
    /// Reads what an exit has just stored, and learns from its site.
    ///
    /// # Safety
    /// Native code must just have left by that exit.
    pub unsafe fn take(&self, vm: &mut Vm, exit: usize, site: usize) -> Taken<'_> {
        let exit = &self.exits[exit];
        let mut words = self.buffer.iter().map(Cell::get);
        let mut next = || words.next().expect("the buffer holds the largest exit");
        let registers = &exit.registers
            [..exit.registers.len() - usize::from(exit.progress == Progress::Returned)];
        // SAFETY: the exit stored words of these types.
        let values: Vec<Value> =
            registers.iter().map(|of| unsafe { rebuild(of, &mut next) }).collect();
        let arrival = match exit.progress {
            Progress::Start => Arrival::Start,
            Progress::Done => Arrival::Done(vm.exchange.outcome()),
            Progress::Returned => {
                let result = Raw { tag: next(), payload: next() };
                // SAFETY: that is a result, and native code has finished any tail calls.
                Arrival::Returned(unsafe { result.into_result(vm, 0) }, Vec::new())
            }
        };
        match &self.sites[site] {
            Site::Planned => {}
            Site::Doubt(prototype, pc, doubt) => {
                prototype.code[*pc as usize].feedback.note_slow(*doubt)
            }
            Site::Global(global) => Seen::note(&global.seen, &global.get()),
            Site::Register(at, record) => Seen::note(record.cell(), &values[*at]),
        }
        Taken { exit, values, arrival }
    }
}

/// # Safety
/// `next` must give the words of a value of this type.
unsafe fn rebuild(of: &Type, next: &mut dyn FnMut() -> u64) -> Value {
    let counted = |raw: Raw, hold: Hold| {
        // SAFETY: the caller vouches for it, and a reference that is not owned is not dropped.
        let value = std::mem::ManuallyDrop::new(unsafe { raw.into_value() });
        if hold == Hold::Owned {
            std::mem::ManuallyDrop::into_inner(value)
        } else {
            Value::clone(&value)
        }
    };
    match of {
        Type::Unset => Value::Unset,
        Type::Null => Value::Null,
        Type::Logical { .. } => {
            Value::Logical([Truth::False, Truth::True, Truth::Null][usize::from(next() as u8)])
        }
        Type::Whole(range) => Value::Number(range.only().unwrap_or_else(|| next() as i64) as f64),
        Type::Int(range) => Value::Int(range.only().unwrap_or_else(|| next() as i64)),
        Type::Number => Value::Number(f64::from_bits(next())),
        Type::Builtin(builtin) => Value::Builtin(builtin.0),
        Type::Tuple(parts) => {
            let parts: Vec<i64> = parts.iter().map(|_| next() as i64).collect();
            Tuple::new(&parts).map_or(Value::Unset, Value::from)
        }
        Type::Unbuilt(prototype, captures) => {
            // SAFETY: the words of each capture follow in order.
            Value::Closure(Closure::new(prototype.0.clone(), |at| unsafe {
                rebuild(&captures[at], next)
            }))
        }
        Type::Object(object, hold) => {
            counted(Raw { tag: object.tag() as u64, payload: next() }, *hold)
        }
        Type::Any(_, hold) => counted(Raw { tag: next(), payload: next() }, *hold),
    }
}

/// Calls `store` with the position of each word of a value that an exit has to store.
pub fn stored_words(of: &Type, first: usize, store: &mut impl FnMut(usize)) {
    match of {
        Type::Whole(range) | Type::Int(range) if range.only().is_some() => {}
        Type::Object(..) => store(first),
        Type::Unbuilt(_, captures) => {
            captures.iter().fold(first, |first, capture| {
                stored_words(capture, first, store);
                first + capture.words().len()
            });
        }
        _ => (first..first + of.words().len()).for_each(store),
    }
}

impl Taken<'_> {
    fn suspend(&mut self, call: &Activation, depth: isize) -> Suspended {
        let Value::Closure(closure) = self.values[call.base].take() else {
            unreachable!("a call's first register is its {:?}", Tag::Closure)
        };
        let mut registers = vec![Value::Unset; call.prototype.registers as usize];
        for (&register, value) in
            call.region.registers.iter().zip(&mut self.values[call.base + 1..])
        {
            registers[register as usize] = value.take();
        }
        Suspended { closure, registers, depth: depth - call.nesting, pc: call.pc }
    }

    /// Finishes all the calls but the outermost.
    fn finish_inner(&mut self, vm: &mut Vm, depth: isize) -> Arrival {
        let exit = self.exit;
        let inner: Vec<_> = exit.calls[1..].iter().map(|call| self.suspend(call, depth)).collect();
        self.values.clear();
        native::resume_calls(
            vm,
            inner.into_iter().rev(),
            std::mem::replace(&mut self.arrival, Arrival::Start),
        )
    }

    /// Finishes the call that a function's native code was entered for.
    ///
    /// # Safety
    /// As [`native::resume_call`].
    pub unsafe fn finish_call(mut self, vm: &mut Vm, arguments: *mut Raw, depth: isize) -> Raw {
        let outermost = self.suspend(&self.exit.calls[0], depth);
        let arrival = self.finish_inner(vm, depth);
        // SAFETY: the caller vouches for them.
        unsafe { native::resume_call(vm, outermost, arrival, arguments) }
    }

    /// Gives back the frame that a loop's native code was entered from.
    pub fn restore(mut self, vm: &mut Vm, frame: &mut Frame) -> Resumption {
        let outermost = &self.exit.calls[0];
        for (&register, value) in outermost.region.registers.iter().zip(&mut self.values[1..]) {
            frame.register(register).set(value.take());
        }
        Resumption { pc: outermost.pc, arrival: self.finish_inner(vm, frame.depth) }
    }
}

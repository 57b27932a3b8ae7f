//! Calls: `call`, `gen` and the host's functions.

use super::{Context, Lowering, assign};
use crate::dl::ast::*;
use poliz_ir::{
    Access, Arith, Assigned, Builder, Call, Callee, Compare, Constant, Domain, Indexing, Local,
    Notation, Op, Origin, Param, Service, Span, Terminator, Var, Visibility,
};
use std::collections::HashMap;

pub(super) static ALLOCATE: Service =
    Service { name: "term.allocate", notation: Notation::Word("allocate"), yields: true };

const CALL: Call = Call { callee: Callee::Value, count: 1 };

/// The global in which a call leaves the number of the name that it calls by, or 0 for none.
const CALL_NAME: &str = "#name of the call";

/// The names that functions are called by. A function may use that name for itself.
#[derive(Default)]
pub struct CallNames {
    /// Whether any function may do so. If none may, calls do not pay for it.
    pub(super) matter: bool,
    numbers: HashMap<String, i64>,
}

impl CallNames {
    fn number(&mut self, name: &str) -> Op {
        let next = self.numbers.len() as i64 + 1;
        Op::Const(Constant::Integer(*self.numbers.entry(name.to_owned()).or_insert(next)))
    }
}

fn own(local: Local) -> Op {
    Op::Address(Var::Local(local), Access::Own)
}

fn load(local: Local) -> Op {
    Op::Load(Var::Local(local))
}

fn emit(builder: &mut Builder, ops: impl IntoIterator<Item = Op>, span: Span) {
    ops.into_iter().for_each(|op| builder.op(op, span));
}

impl<'s> Lowering<'_, 's> {
    pub(super) fn call(
        &mut self,
        [function, argument]: &[Expr<'s>; 2],
        span: Span,
        context: Context,
    ) {
        self.value(function);
        self.value(argument);
        self.announce(function, span);
        if context == Context::Tail {
            return self.builder.terminate(Terminator::TailCall(CALL), span);
        }
        self.builder.op(Op::Call(CALL), span);
        self.deliver(context, span);
    }

    /// Tells the function that is about to be called by which name that is.
    fn announce(&mut self, function: &Expr<'s>, span: Span) {
        if self.call_names.matter {
            let none = Op::Const(Constant::Integer(0));
            let number = function.name().map_or(none, |name| self.call_names.number(name));
            let place = Op::Address(Var::Global(self.builder.global(CALL_NAME)), Access::Own);
            self.builder.hidden(|it| assign(it, place, span, |it| it.op(number, span)));
        }
    }

    /// Starts a function with a local for each of its `free` names, and puts the function in the
    /// one that it was called by.
    pub(super) fn own_names(&mut self, free: &[&'s str], span: Span) -> HashMap<&'s str, Local> {
        let free = if self.call_names.matter { free } else { &[] };
        let locals = free.iter().map(|&name| {
            let number = self.call_names.number(name);
            self.builder.hidden(|builder| {
                // A later entry at the prompt may set the global.
                let global = Var::Global(builder.global(name));
                let (local, other) = (builder.local(name, Some(global)), builder.label());
                let announced = Op::Load(Var::Global(builder.global(CALL_NAME)));
                emit(builder, [announced, number, Op::Compare(Compare::Eq, Domain::Integer)], span);
                builder.terminate(Terminator::BranchUnless(Domain::Integer, other), span);
                assign(builder, own(local), span, |builder| builder.op(Op::Running, span));
                builder.bind(other);
                (name, local)
            })
        });
        locals.collect()
    }

    /// Each `gen` calls a loop of its own, which can be compiled for the one function that it meets.
    #[inline(never)]
    pub(super) fn generate(&mut self, [length, function]: &[Expr<'s>; 2], span: Span) {
        let local = self.builder.local("gen", None);
        self.builder.begin_function("gen", Origin::Library, span);
        self.generator(function, span);
        let generator = Op::Closure(self.builder.end_function());
        self.builder.hidden(|it| assign(it, own(local), span, |it| it.op(generator, span)));
        self.value(length);
        self.value(function);
        self.builder
            .op(Op::Call(Call { callee: Callee::Named(Var::Local(local)), count: 2 }), span);
    }

    fn generator(&mut self, function: &Expr<'s>, span: Span) {
        let (builder, number) = (&mut self.builder, |value| Op::Const(Constant::Integer(value)));
        let [length, element] = ["length", "element"].map(|it| builder.param(it, Param::Required));
        let [array, index] = ["array", "index"].map(|name| builder.local(name, None));
        let (again, done) = (builder.label(), builder.label());
        assign(builder, own(array), span, |it| {
            emit(it, [load(length), Op::Service(&ALLOCATE, 1)], span)
        });
        assign(builder, own(index), span, |builder| builder.op(number(0), span));
        builder.bind(again);
        emit(builder, [load(index), load(length), Op::Compare(Compare::Lt, Domain::Integer)], span);
        builder.terminate(Terminator::BranchUnless(Domain::Integer, done), span);
        self.announce(function, span);
        let builder = &mut self.builder;
        emit(builder, [own(array), load(index), load(element), load(index), Op::Call(CALL)], span);
        builder.op(Op::AssignIndex(Indexing::Array, 1, Assigned::Dropped), span);
        let next = [load(index), number(1), Op::Arith(Arith::Add, Domain::Integer)];
        assign(builder, own(index), span, |builder| emit(builder, next, span));
        builder.terminate(Terminator::Jump(again), span);
        builder.bind(done);
        builder.op(load(array), span);
        builder.terminate(Terminator::Return(Visibility::Unchanged), span);
    }

    /// The host's function as one that takes its arguments one at a time. If it has none, it
    /// ignores one.
    pub(super) fn curried(&mut self, Name { text, span }: Name<'s>, arity: usize) {
        let builder = &mut self.builder;
        let open = |_| {
            builder.begin_function(text, Origin::Library, span);
            (builder.level(), builder.param("argument", Param::Required))
        };
        let params: Vec<_> = (0..arity.max(1)).map(open).collect();
        for &(level, local) in &params[..arity] {
            let argument = builder.reach(level, local);
            builder.op(Op::Load(argument), span);
        }
        let callee = Callee::Named(Var::Global(builder.global(text)));
        builder.op(Op::Call(Call { callee, count: arity as u32 }), span);
        for _ in &params {
            builder.terminate(Terminator::Return(Visibility::Unchanged), span);
            let function = builder.end_function();
            builder.op(Op::Closure(function), span);
        }
    }
}

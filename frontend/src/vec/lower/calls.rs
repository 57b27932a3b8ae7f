//! Functions, and passing by reference.
//!
//! A function can reach no variable of its caller but through a parameter. So copying an argument
//! in when the call is made and out when it returns is the same as passing a reference, and leaves
//! every variable free to live in a register. The exception is one variable passed twice. Such a
//! call goes to a variant of the function in which those parameters are one variable.
//!
//! A call that fails copies nothing out, which shows only where a variable outlives an error: at
//! the prompt. There `f(a)` goes to a variant of `f` in which the parameter is the global `a`.

use super::Lowering;
use crate::syntax::{Conditions, Parse, Scopes};
use crate::vec::ast::*;
use crate::{Diagnostic, Entry};
use poliz_ir::{Access, Assigned, Callee, Global, Op, Origin, Param, Span, Var};
use std::collections::{HashMap, VecDeque};

/// How much text the variants may add up to. A function has exponentially many.
const MAX_VARIANT_BYTES: usize = 4_000_000;

/// A function, with the way in which its parameters share variables.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Instance {
    callee: usize,
    /// For each parameter, the first one that is the same variable.
    aliases: Vec<usize>,
    /// The parameters that are globals, by position.
    globals: Vec<(usize, Global)>,
}

impl Instance {
    fn is_variant(&self) -> bool {
        !self.globals.is_empty()
            || self.aliases.iter().enumerate().any(|(position, &first)| first != position)
    }

    /// Whether each parameter's last value goes back to the caller.
    fn copied_out(&self, writes: &[bool]) -> Vec<bool> {
        let mut copied = vec![false; writes.len()];
        self.aliases.iter().zip(writes).for_each(|(&first, &writes)| copied[first] |= writes);
        self.globals.iter().for_each(|&(position, _)| copied[position] = false);
        copied
    }
}

/// The instances that the code calls.
#[derive(Default)]
pub struct Instances {
    globals: HashMap<Instance, Global>,
    /// Those that are not lowered yet.
    pending: VecDeque<Instance>,
    variant_bytes: usize,
}

impl<'s> Lowering<'_, 's> {
    /// The global that holds an instance. The `#fun` keeps it apart from a variable of its name.
    fn global_of(&mut self, instance: Instance) -> Global {
        *self.instances.globals.entry(instance).or_insert_with_key(|instance| {
            let mut name = format!("{}#fun", self.callees.all[instance.callee].function.name.text);
            if instance.is_variant() {
                name +=
                    &instance.aliases.iter().map(usize::to_string).collect::<Vec<_>>().join(".");
                name.extend(
                    instance.globals.iter().map(|(at, global)| format!(",{at}={global:?}")),
                );
            }
            self.instances.pending.push_back(instance.clone());
            self.builder.global(&name)
        })
    }

    /// Has each function of the text lowered, whether it is called or not.
    pub(super) fn request_functions(&mut self, program: &Program<'s>) {
        for (callee, function) in program.functions.iter().enumerate() {
            let aliases = (0..function.params.len()).collect();
            self.global_of(Instance { callee, aliases, globals: Vec::new() });
        }
    }

    /// A fragment need not have it.
    pub(super) fn call_main(&mut self) {
        let main = self.callees.by_name.get("main").map(|&it| &self.callees.all[it].function);
        let Some(name) = main.filter(|it| it.params.is_empty()).map(|it| it.name) else { return };
        self.builder.statement();
        self.call_for_effect(&Call { name, arguments: Vec::new() });
    }

    pub(super) fn returns_value(&self, call: &Call<'s>) -> bool {
        let index = self.callees.by_name.get(call.name.text);
        index.is_none_or(|&index| self.callees.all[index].returns_value)
    }

    pub(super) fn call_for_effect(&mut self, call: &Call<'s>) {
        self.call(call);
        self.builder.op(Op::Discard, call.name.span);
    }

    pub(super) fn call(&mut self, Call { name, arguments }: &Call<'s>) {
        let (global, copied_out) = match self.callees.by_name.get(name.text) {
            Some(&callee) => {
                let instance = self.instance(callee, arguments);
                let copied_out = instance.copied_out(&self.callees.all[callee].writes);
                (self.global_of(instance), copied_out)
            }
            None => (self.builder.global(name.text), vec![false; arguments.len()]),
        };
        for (argument, copied_out) in arguments.iter().zip(copied_out) {
            let Some(Name { text, span }) = argument.reference() else {
                self.value(argument);
                continue;
            };
            let access = if copied_out { Access::InOut } else { Access::In };
            let var = self.variable(text);
            self.builder.op(Op::Address(var, access), span);
        }
        let (callee, count) = (Callee::Named(Var::Global(global)), arguments.len() as u32);
        self.builder.op(Op::Call(poliz_ir::Call { callee, count }), name.span);
    }

    /// What a call with these arguments calls. Sharing a variable matters only if it is written.
    fn instance(&mut self, callee: usize, arguments: &[Expr<'s>]) -> Instance {
        let mut firsts = HashMap::new();
        let first = |(position, argument): (usize, &Expr<'s>)| match argument.reference() {
            Some(name) => *firsts.entry(self.variable(name.text)).or_insert(position),
            None => position,
        };
        let aliases = arguments.iter().enumerate().map(first).collect();
        let mut instance = Instance { callee, aliases, globals: Vec::new() };
        let written = instance.copied_out(&self.callees.all[callee].writes);
        for (position, first) in instance.aliases.iter_mut().enumerate() {
            *first = if written[*first] { *first } else { position };
        }
        for (position, argument) in arguments.iter().enumerate() {
            if self.entry == Entry::Interactive
                && written[position]
                && let Some(Var::Global(global)) =
                    argument.reference().map(|it| self.variable(it.text))
            {
                instance.globals.push((position, global));
            }
        }
        instance
    }

    /// Lowers every instance that is called, and puts each in its global.
    pub(super) fn define_instances(&mut self) -> Parse<()> {
        while let Some(instance) = self.instances.pending.pop_front() {
            let callee = &self.callees.all[instance.callee];
            if instance.is_variant() {
                self.instances.variant_bytes += callee.function.span.range().len();
            }
            if self.instances.variant_bytes > MAX_VARIANT_BYTES {
                let what = "bytes of functions copied because one variable is passed twice";
                let span = callee.definition.map_or(callee.function.name.span, |_| Span::default());
                return Err(Diagnostic::limit(what, MAX_VARIANT_BYTES, span).into());
            }
            let former = callee.definition.map(|it| self.builder.replace_source(it.source.clone()));
            self.begin_function(&instance);
            for statement in &callee.function.body {
                self.builder.statement();
                self.statement(statement);
            }
            let (function, global) =
                (self.builder.end_function(), self.instances.globals[&instance]);
            former.map(|source| self.builder.replace_source(source));
            self.builder.hidden(|builder| {
                builder.op(Op::Address(Var::Global(global), Access::Own), Span::default());
                builder.op(Op::Closure(function), Span::default());
                builder.op(Op::Assign(Assigned::Dropped), Span::default());
            });
        }
        Ok(())
    }

    fn begin_function(&mut self, instance: &Instance) {
        let callee = &self.callees.all[instance.callee];
        let origin = match callee.definition {
            _ if instance.is_variant() => Origin::Variant,
            Some(definition) => definition.origin,
            None => Origin::Program,
        };
        let Function { name, params, span, .. } = &*callee.function;
        self.builder.begin_function(name.text, origin, *span);
        let mut locals = Vec::new();
        self.scopes = Scopes::default();
        for (position, copied_out) in instance.copied_out(&callee.writes).into_iter().enumerate() {
            let (name, kind) =
                (params[position].text, if copied_out { Param::InOut } else { Param::Required });
            locals.push(self.builder.param(name, kind));
            let first = instance.aliases[position];
            let global = instance.globals.iter().find(|it| it.0 == first);
            self.scopes
                .declare(name, global.map_or(Var::Local(locals[first]), |it| Var::Global(it.1)));
        }
    }
}

//! What names mean, assignment to them, and the functions of DEF and of the host.

use super::Lowering;
use crate::basic::dialect::{Spelling, Undeclared};
use crate::basic::known::Known;
use crate::basic::{ast::*, parser::wrong_count};
use crate::{Diagnostic, Entry, HostFunction};
use poliz_ir::{
    Access, Assigned, Call, Callee, Constant, Global, Indexing, Op, Origin, Param, Span,
    Terminator, Var, Visibility,
};

impl<'a> Lowering<'a> {
    fn same_name(&self, host: &str, name: &Name<'_>) -> bool {
        match self.dialect.spelling {
            Spelling::Course => host == name.text,
            Spelling::Crunched => host.eq_ignore_ascii_case(&name.text),
        }
    }

    fn host_function(&self, name: &Name<'_>) -> Option<&'a HostFunction> {
        let found = self.options.host_functions.iter().find(|it| self.same_name(&it.name, name));
        found.filter(|_| !self.declarations.arrays.contains_key(&*name.text))
    }

    /// Whether brackets after this name hold arguments, and not subscripts.
    pub(super) fn is_function(&self, name: &Name<'_>) -> bool {
        self.declarations.functions.contains_key(&*name.text)
            || self.host_function(name).is_some()
            || name.suits_function() && !self.declarations.arrays.contains_key(&*name.text)
    }

    /// What a variable or an element holds before it is assigned.
    pub(super) fn blank(&self, name: &Name<'_>) -> Constant {
        match name.value_type() {
            Type::Number => self.whole(0),
            Type::Text => Constant::Text("".into()),
        }
    }

    pub(super) fn scalar(&mut self, name: &Name<'_>) -> Global {
        let hosts = self.options.host_globals.iter().find(|it| self.same_name(it, name));
        let global = match self.host_function(name) {
            Some(_) => self.builder.global(&format!("{}#variable", name.text)),
            None => self.builder.global(hosts.map_or(&name.text, |it| it)),
        };
        if self.dialect.undeclared == Undeclared::Implicit {
            self.builder.set_initial(global, self.blank(name));
        }
        global
    }

    fn defined_function(&mut self, name: &Name<'_>) -> Var {
        Var::Global(self.builder.global(&format!("{}#function", name.text)))
    }

    pub(super) fn reference(&mut self, reference: &Reference<'_>) -> Known {
        let Reference { name, arguments } = reference;
        let param = self.params.get(&*name.text).map(|&local| Var::Local(local));
        match arguments {
            None if param.is_none() && self.declarations.functions.contains_key(&*name.text) => {
                return self.call(name, &[]);
            }
            None => {
                let var = param.unwrap_or_else(|| Var::Global(self.scalar(name)));
                self.builder.op(Op::Load(var), name.span);
            }
            Some(arguments) if self.is_function(name) => return self.call(name, arguments),
            Some(subscripts) => self.element(name, subscripts),
        }
        Known::of_name(name)
    }

    /// What goes before the value in an assignment.
    pub(super) fn place(&mut self, Reference { name, arguments }: &Reference<'_>) {
        let is_defined = self.declarations.functions.contains_key(&*name.text);
        if is_defined || arguments.is_some() && self.host_function(name).is_some() {
            let message = format!("'{}' is a function, and cannot be assigned", name.text);
            self.raise(Diagnostic::invalid(message, name.span));
        }
        let var = match arguments {
            Some(_) => self.used_array(name),
            None => Var::Global(self.scalar(name)),
        };
        self.builder.op(Op::Address(var, Access::Own), name.span);
        arguments.iter().flatten().for_each(|subscript| self.ordinal(subscript));
    }

    /// What goes after the value in an assignment.
    pub(super) fn store(&mut self, target: &Reference<'_>, operator: Span) {
        match &target.arguments {
            Some(subscripts) => {
                let op =
                    Op::AssignIndex(Indexing::Array, subscripts.len() as u32, Assigned::Dropped);
                self.builder.op(op, target.name.span);
            }
            None => self.builder.op(Op::Assign(Assigned::Dropped), operator),
        }
    }

    #[inline(never)]
    fn call(&mut self, name: &Name<'_>, arguments: &[Expr<'_>]) -> Known {
        let defined = self.declarations.functions.get(&*name.text);
        let host = self.host_function(name).filter(|_| defined.is_none());
        let wanted = defined.map(|it| it.params.len()).or(host.map(|it| it.arity));
        match wanted {
            Some(count) if count == arguments.len() => {}
            Some(count) => {
                self.raise(wrong_count(&name.text, count..=count, arguments.len(), name.span));
            }
            None if self.options.entry == Entry::Fragment => {}
            None => {
                let message = format!("function '{}' has no DEF", name.text);
                let known = self.declarations.functions.keys().map(String::as_str);
                self.raise(Diagnostic::invalid(message, name.span).suggesting(&name.text, known));
            }
        }
        for (index, argument) in arguments.iter().enumerate() {
            match defined.and_then(|it| it.params.get(index)) {
                Some(&wanted) => self.converted_to(argument, wanted),
                None => _ = self.value(argument),
            }
        }
        let callee = Callee::Named(match host {
            Some(host) => Var::Global(self.builder.global(&host.name)),
            None => self.defined_function(name),
        });
        self.builder.op(Op::Call(Call { callee, count: arguments.len() as u32 }), name.span);
        if host.is_some() { Known::Nothing } else { Known::of_name(name) }
    }

    pub(super) fn is_fixed_function(&self, definition: &Definition<'_>) -> bool {
        self.declarations.functions[&*definition.name.text].is_fixed
    }

    pub(super) fn define(&mut self, definition: &Definition<'_>, span: Span) {
        let Definition { name, params, body } = definition;
        let first = &self.declarations.functions[&*name.text].params;
        if !params.iter().map(Known::of_name).eq(first.iter().copied()) {
            let message = format!("the parameters of '{}' differ from its first DEF's", name.text);
            self.raise(Diagnostic::invalid(message, name.span));
        }
        let var = self.defined_function(name);
        self.builder.op(Op::Address(var, Access::Own), name.span);
        self.builder.begin_function(&name.text, Origin::Program, span.to(body.span));
        for param in params {
            let local = self.builder.param(&param.text, Param::Required);
            self.params.insert(param.text.to_string(), local);
        }
        self.converted(body, name);
        self.builder.terminate(Terminator::Return(Visibility::Unchanged), body.span);
        self.params.clear();
        let function = self.builder.end_function();
        self.builder.op(Op::Closure(function), span);
        self.builder.op(Op::Assign(Assigned::Dropped), span);
    }
}

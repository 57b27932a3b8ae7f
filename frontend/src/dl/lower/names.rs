//! Variables, and the `let`s and functions that bind them.

use super::{Context, Lowering, assign};
use crate::dl::{ast::*, variables::Id};
use poliz_ir::{Access, Assigned, Local, Op, Origin, Param, Span, Var};

/// Where a variable lives.
#[derive(Clone, Copy)]
pub enum Home {
    /// In the global of its name.
    Global,
    /// In a local of the open function at this level.
    Local(usize, Local),
    /// It is the open function at this level, which so needs no reference to itself and makes no
    /// cycle. If functions inside it use it, they capture the local.
    Running(usize, Option<Local>),
}

impl<'s> Lowering<'_, 's> {
    fn home(&self, name: Name<'s>) -> Home {
        match (self.variables.meaning(name), self.own_names.get(name.text)) {
            (Some(id), _) => self.homes[id],
            (None, Some(&local)) => Home::Local(self.builder.level(), local),
            (None, None) => Home::Global,
        }
    }

    pub(super) fn variable(&mut self, name: Name<'s>) -> Var {
        match self.home(name) {
            Home::Global => Var::Global(self.builder.global(name.text)),
            Home::Local(level, local) | Home::Running(level, Some(local)) => {
                self.builder.reach(level, local)
            }
            Home::Running(_, None) => unreachable!("it is neither set nor captured"),
        }
    }

    pub(super) fn load(&mut self, name: Name<'s>) {
        let host = self.options.host_function(name.text).filter(|it| it.arity != 1);
        let op = match (self.home(name), host) {
            (Home::Running(level, _), _) if level == self.builder.level() => Op::Running,
            (Home::Global, Some(host)) => return self.curried(name, host.arity),
            _ => Op::Load(self.variable(name)),
        };
        self.builder.op(op, name.span);
    }

    fn declared(&self, name: Name<'s>) -> Id {
        self.variables.meaning(name).expect("the analysis has seen every declaration")
    }

    fn place(&mut self, id: Id) -> Local {
        let local = self.builder.local(self.variables.all[id].name, None);
        self.homes[id] = Home::Local(self.builder.level(), local);
        local
    }

    pub(super) fn bind(&mut self, Binding { name, operator, value }: &Binding<'s>) {
        let id = self.declared(*name);
        // Closures copy a variable that is only initialised, and share one that is assigned.
        let access = if self.variables.all[id].is_set { Access::Own } else { Access::Initialise };
        let var = Var::Local(self.place(id));
        self.builder.op(Op::Address(var, access), name.span);
        self.named_value(*name, value);
        self.builder.op(Op::Assign(Assigned::Dropped), *operator);
    }

    /// The value that a `let` or a `set` gives to `name`.
    pub(super) fn named_value(&mut self, name: Name<'s>, value: &Expr<'s>) {
        match &value.kind {
            Kind::Function(parameter, body) => {
                self.function(Some(name), *parameter, body, value.span)
            }
            _ => self.value(value),
        }
    }

    #[inline(never)]
    pub(super) fn function(
        &mut self,
        name: Option<Name<'s>>,
        parameter: Name<'s>,
        body: &Expr<'s>,
        span: Span,
    ) {
        self.anonymous += usize::from(name.is_none());
        let title =
            name.map_or_else(|| format!("function#{}", self.anonymous), |it| it.text.into());
        self.builder.begin_function(&title, Origin::Program, span);
        let (level, found) = (self.builder.level(), self.variables.body(parameter));
        let id = self.declared(parameter);
        self.homes[id] = Home::Local(level, self.builder.param(parameter.text, Param::Required));
        found.made.iter().for_each(|&id| _ = self.place(id));
        let own_names = self.own_names(&found.free, span);
        let own_names = std::mem::replace(&mut self.own_names, own_names);
        let itself = name.and_then(|name| self.variables.meaning(name));
        let itself = itself.filter(|&id| !self.variables.all[id].is_set);
        let outer_home = itself.map(|id| (id, self.stand_for_running(id, span)));

        self.expr(body, Context::Tail);

        outer_home.into_iter().for_each(|(id, home)| self.homes[id] = home);
        self.own_names = own_names;
        let function = self.builder.end_function();
        self.builder.op(Op::Closure(function), span);
    }

    /// Makes a variable mean the function being lowered, and returns its home outside that.
    fn stand_for_running(&mut self, id: Id, span: Span) -> Home {
        let variable = &self.variables.all[id];
        let local = variable.is_used_within.then(|| self.builder.local(variable.name, None));
        if let Some(local) = local {
            let place = Op::Address(Var::Local(local), Access::Initialise);
            self.builder.hidden(|it| assign(it, place, span, |it| it.op(Op::Running, span)));
        }
        std::mem::replace(&mut self.homes[id], Home::Running(self.builder.level(), local))
    }
}

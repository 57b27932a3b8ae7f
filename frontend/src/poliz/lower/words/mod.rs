//! Emits the words of one passage, and lists them as tokens for a trace to follow.

mod control;

use super::Lowering;
use super::body::{Body, Leftover};
use super::meaning::{Callee, Meaning};
use super::stack::Fate;
use crate::poliz::jumps::Control;
use crate::poliz::spelling::Assignment;
use crate::{Language, syntax::Parse};
use poliz_ir::poliz::{Mark, Role, Section, Site, Token};
use poliz_ir::{
    self as ir, Access, Assigned, Call, Constant, Iteration, Label, Op, Service, Span, Var,
};
use std::collections::HashMap;

/// The state of the passage being emitted.
struct Writer<'l, 'a, 's> {
    lowering: &'l mut Lowering<'a, 's>,
    body: &'a Body<'a, 's>,
    is_written: bool,
    /// For each position that a jump goes to.
    labels: HashMap<usize, Label>,
    /// The local of each class that is parked.
    locals: HashMap<usize, Var>,
    /// The `each`es that no `next` has followed yet, and the latest loop of each variable.
    unpaired: Vec<Iteration>,
    loops: HashMap<&'s str, Iteration>,
    /// Where the latest word does its own work, after any bookkeeping.
    site: Site,
}

impl<'a, 's> Lowering<'a, 's> {
    pub(super) fn words(&mut self, passage: usize) -> Parse<Section> {
        let (body, is_written) = (&self.bodies[passage], passage < self.written);
        let targets = (0..=body.meanings.len()).filter(|&it| body.shape.is_target[it]);
        let labels = targets.map(|position| (position, self.builder.label())).collect();
        let (site, function) = (self.builder.site(), self.builder.current_function());
        let (locals, loops) = Default::default();
        let mut writer = Writer {
            lowering: self,
            body,
            is_written,
            labels,
            locals,
            unpaired: Vec::new(),
            loops,
            site,
        };
        let (parks, mut tokens) = (parks(body), Vec::new());
        for position in 0..=body.meanings.len() {
            if passage == 0 && position < body.meanings.len() && body.starts_statement(position) {
                writer.lowering.builder.statement();
            }
            writer
                .labels
                .get(&position)
                .into_iter()
                .for_each(|&it| writer.lowering.builder.bind(it));
            if position < body.meanings.len() {
                writer.word(position, parks.get(&position).copied())?;
                tokens.push(token(body, position, writer.site));
            }
        }
        let heading = body.flow.passage.heading.as_ref();
        let title = heading.map_or(String::new(), |it| it.title.to_owned());
        let params = heading.iter().flat_map(|it| &it.params).map(|&name| name.into()).collect();
        Ok(Section { function, title, params, tokens, marks: marks(body) })
    }
}

/// Each parked value, by the first word of its expression: the IR names the local before that.
fn parks(body: &Body) -> HashMap<usize, usize> {
    let (shape, mut starts, mut parks) = (&body.shape, Vec::new(), HashMap::new());
    for (position, operands) in shape.operands.iter().enumerate() {
        let first = operands.first().filter(|&&first| shape.fates[first] == Fate::Direct);
        starts.push(first.map_or(position, |&first| starts[first]));
        if shape.fates[position] == Fate::Parked
            && !matches!(body.meanings[position], Meaning::Place(..) | Meaning::Blank)
        {
            parks.insert(starts[position], position);
        }
    }
    parks
}

fn token(body: &Body, position: usize, site: Site) -> Token {
    let (word, control) = (body.flow.passage.words[position], body.flow.controls[position]);
    let role = match (&body.meanings[position], control) {
        (_, Control::Target(to)) => Role::Target(to),
        (_, Control::Jump) => Role::Jump,
        (_, Control::Branch(_)) => Role::JumpUnless,
        (Meaning::Constant(constant), _) => Role::Constant(constant.clone()),
        (Meaning::Name(_), _) => Role::Variable,
        (Meaning::Place(..), _) => Role::Place,
        (Meaning::Blank, _) => Role::Blank,
        (Meaning::Argument(_), _) => Role::Name,
        (Meaning::Next, _) => Role::Iterate,
        (
            Meaning::Gosub | Meaning::For | Meaning::On(_) | Meaning::Apply(Callee::NextLoop, _),
            _,
        ) => Role::Transfer,
        (Meaning::Line(_), _) => Role::ComputedJump,
        (Meaning::Return | Meaning::Resume, _) => Role::Return,
        (Meaning::End, _) => Role::End,
        (meaning, _) if meaning.is_call() => Role::Call,
        _ => Role::Operator,
    };
    let before = body.flow.controls[..position].iter().rev();
    let targets =
        before.take_while(|it| matches!(it, Control::Target(_))).take(u16::MAX.into()).count();
    let (takes, gives) = body.meanings[position].effect(control);
    let left = body.shape.depths[position].unwrap_or(0).saturating_sub(takes);
    let (takes, gives, left) = match role {
        Role::Target(_) => (0, true, left + targets),
        _ => (takes + targets, gives, left),
    };
    Token {
        text: word.text.to_owned(),
        role,
        span: word.span,
        takes,
        gives,
        depth: left + usize::from(gives),
        site,
    }
}

fn marks(body: &Body) -> Vec<(usize, Mark)> {
    let (passage, has_lines) = (body.flow.passage, body.flow.passage.has_lines());
    let starts = (0..passage.words.len()).filter(|&it| {
        if has_lines { passage.words[it].starts_line } else { body.starts_statement(it) }
    });
    let mut labels: Vec<_> = passage.labels.iter().collect();
    labels.sort_by_key(|(_, (_, span))| span.start);
    let labels = labels.into_iter().map(|(name, it)| (it.0, Mark::Label((*name).to_owned())));
    let mut marks: Vec<_> =
        starts.map(|position| (position, Mark::Statement)).chain(labels).collect();
    marks.sort_by_key(|(position, _)| *position);
    marks
}

impl<'s> Writer<'_, '_, 's> {
    /// The library's text is not the module's source.
    fn span(&self, position: usize) -> Span {
        if self.is_written { self.body.flow.passage.span(position) } else { Span::default() }
    }

    fn emit(&mut self, op: Op, position: usize) {
        let span = self.span(position);
        self.lowering.builder.op(op, span);
    }

    /// Emits the operation that the word itself stands for.
    fn work(&mut self, op: Op, position: usize) {
        self.site = self.lowering.builder.site();
        self.emit(op, position);
    }

    fn local(&mut self, word: usize) -> Var {
        let class = self.body.shape.classes[word];
        *self
            .locals
            .entry(class)
            .or_insert_with(|| Var::Local(self.lowering.builder.local("<stack>", None)))
    }

    /// Emits a word, at which the expression of the value that is `parked` may start.
    fn word(&mut self, position: usize, parked: Option<usize>) -> Parse<()> {
        let (body, span) = (self.body, self.span(position));
        if let Some(parked) = parked {
            let place = Op::Address(self.local(parked), Access::Own);
            self.lowering.builder.hidden(|builder| builder.op(place, span));
        }
        self.site = self.lowering.builder.site();
        if body.shape.depths[position].is_none() {
            return Ok(());
        }
        self.operation(position)?;
        let (_, gives) = body.meanings[position].effect(body.flow.controls[position]);
        let is_emitted = !matches!(body.meanings[position], Meaning::Place(..) | Meaning::Blank);
        match body.shape.fates[position] {
            Fate::Parked if is_emitted => self.emit(Op::Assign(Assigned::Dropped), position),
            Fate::Unused if gives => match body.leftover(self.lowering.context, position)? {
                Leftover::Printed => self.show(position, position),
                Leftover::Dropped if is_emitted => self.emit(Op::Discard, position),
                Leftover::Dropped => {}
            },
            _ => {}
        }
        Ok(())
    }

    /// Prints the result of the word at `value`.
    fn show(&mut self, value: usize, position: usize) {
        let show =
            self.lowering.context.vocabulary.show[usize::from(self.body.is_from_call(value))];
        self.emit(Op::Service(show, 1), position);
    }

    /// Loads the operands of a word, if they are parked.
    fn reload(&mut self, position: usize) {
        let body = self.body;
        for &operand in
            body.shape.operands[position].iter().filter(|&&it| body.shape.fates[it] == Fate::Parked)
        {
            match body.meanings[operand] {
                Meaning::Place(..) => self.place(operand),
                Meaning::Blank => self.emit(Op::Blank, operand),
                ref meaning => {
                    let local = self.local(operand);
                    self.emit(Op::Load(local), operand);
                    if let Meaning::Argument(name) = *meaning {
                        self.emit(Op::Name(name.into()), operand);
                    }
                }
            }
        }
    }

    /// The variable of the word at `position`, if that is a place.
    fn variable(&mut self, position: usize) -> Option<Var> {
        match self.body.meanings[position] {
            Meaning::Place(name, true) => Some(self.lowering.enclosing(name)),
            Meaning::Place(name, false) => Some(self.lowering.named(self.body, position, name)),
            _ => None,
        }
    }

    fn place(&mut self, position: usize) {
        let (body, Some(var)) = (self.body, self.variable(position)) else { return };
        let Some(taker) = body.shape.takers[position] else { return };
        let access = match (&body.meanings[position], &body.meanings[taker]) {
            (Meaning::Place(_, true), _) => Access::Nearest,
            (_, Meaning::Op(Op::IsUnset)) => Access::In,
            (_, meaning) if meaning.is_call() => Access::InOut,
            _ => Access::Own,
        };
        self.emit(Op::Address(var, access), position);
    }

    fn operation(&mut self, position: usize) -> Parse<()> {
        let (body, span) = (self.body, self.span(position));
        let is_direct = body.shape.fates[position] == Fate::Direct;
        match body.meanings[position] {
            Meaning::Apply(Callee::Service(service), count) => {
                self.service(service, count, position);
                return Ok(());
            }
            Meaning::Store(service, count) => {
                self.service(service, count, position);
                self.emit(Op::Assign(Assigned::Dropped), position);
                return Ok(());
            }
            Meaning::Apply(Callee::NextLoop, _) => {}
            _ => self.reload(position),
        }
        self.site = self.lowering.builder.site();
        match body.meanings[position] {
            Meaning::Constant(ref constant) => self.work(Op::Const(constant.clone()), position),
            Meaning::Name(name) => {
                let var = self.lowering.named(body, position, name);
                self.work(Op::Load(var), position);
            }
            Meaning::Place(..) if is_direct => self.place(position),
            Meaning::Blank if is_direct => self.work(Op::Blank, position),
            Meaning::Argument(name) if is_direct => self.work(Op::Name(name.into()), position),
            Meaning::Place(..) | Meaning::Blank | Meaning::Argument(_) => {}
            Meaning::Closure(passage) => {
                let function = self.lowering.closure(passage, span)?;
                self.work(Op::Closure(function), position);
            }
            Meaning::Op(ref op) => self.work(op.clone(), position),
            Meaning::Assign(kind, subscripts) => {
                let assigned =
                    if kind == Assignment::Kept { Assigned::Kept } else { Assigned::Dropped };
                let indexing = self.lowering.context.vocabulary.indexing.filter(|_| subscripts > 0);
                let element = |indexing| Op::AssignIndex(indexing, subscripts as u32, assigned);
                self.work(indexing.map_or(Op::Assign(assigned), element), position);
            }
            Meaning::Apply(Callee::Tuple, count) => self.work(Op::Tuple(count as u32), position),
            Meaning::Apply(Callee::Value, count) => self.call(ir::Callee::Value, count, position),
            Meaning::Apply(Callee::Function(name), count) => {
                let places: Vec<_> =
                    body.shape.operands[position].iter().map(|&it| self.variable(it)).collect();
                let var = self.lowering.callee(name, &places, span)?;
                self.call(ir::Callee::Named(var), count, position);
            }
            _ => self.control(position)?,
        }
        Ok(())
    }

    fn service(&mut self, service: &'static Service, count: usize, position: usize) {
        let (body, span) = (self.body, self.span(position));
        let before = self.lowering.operands_before(body, position, service, span);
        self.reload(position);
        let after = self.lowering.operands_after(body, position, service, span);
        let service = self.lowering.typed(body, position, service, span);
        self.site = self.lowering.builder.site();
        match body.shape.operands[position][..] {
            [value] if std::ptr::eq(service, self.lowering.context.vocabulary.show[0]) => {
                self.show(value, position)
            }
            _ => self.emit(Op::Service(service, (before + count + after) as u32), position),
        }
    }

    fn call(&mut self, callee: ir::Callee, count: usize, position: usize) {
        let (call, shape) = (Call { callee, count: count as u32 }, &self.body.shape);
        if self.is_tail_call(position) {
            let span = self.span(position);
            return self.lowering.builder.terminate(ir::Terminator::TailCall(call), span);
        }
        self.work(Op::Call(call), position);
        let is_dropped =
            |taker: usize| matches!(self.body.meanings[taker], Meaning::Op(Op::Discard));
        if self.lowering.context.language == Language::Vec
            && shape.takers[position].is_some_and(|it| !is_dropped(it))
        {
            self.emit(Op::Require, position);
        }
    }

    /// DL loops by calls, so one that `return` follows must not nest.
    fn is_tail_call(&self, position: usize) -> bool {
        let body = self.body;
        self.lowering.context.language == Language::Dl
            && matches!(
                body.meanings[position..],
                [Meaning::Apply(Callee::Value, _), Meaning::Return, ..]
            )
            && body.shape.fates[position] == Fate::Direct
    }

    fn truth(&mut self, holds: bool, position: usize) {
        self.emit(Op::Const(Constant::Logical(holds)), position);
    }
}

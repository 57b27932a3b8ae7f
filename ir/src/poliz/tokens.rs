//! Turns a function into POLIZ tokens.

use crate::*;
use std::collections::HashSet;

/// What the dump calls each function.
pub type Titles = cranelift_entity::PrimaryMap<FuncId, String>;

/// What a token says.
pub enum Word {
    Text(String),
    /// A label as an operand.
    Target(Block),
}

/// One step of a dump.
pub enum Item {
    Statement,
    Label(Block),
    Token { word: Word, span: Span, depth: usize },
}

impl Item {
    pub fn target(&self) -> Option<Block> {
        match self {
            Item::Token { word: Word::Target(block), .. } => Some(*block),
            _ => None,
        }
    }
}

pub fn items(module: &Module, titles: &Titles, function: &Function) -> Vec<Item> {
    let mut writer =
        Writer { module, titles, function, items: Vec::new(), depth: 0, unseen: HashSet::new() };
    for (block, data) in function.blocks_in_order() {
        if data.starts_statement {
            writer.items.push(Item::Statement);
        }
        writer.items.push(Item::Label(block));
        writer.depth += usize::from(data.param.is_some());
        data.insts.iter().for_each(|inst| writer.inst(inst));
        data.exit.iter().for_each(|exit| writer.exit(exit));
    }
    writer.items
}

struct Writer<'a> {
    module: &'a Module,
    titles: &'a Titles,
    function: &'a Function,
    items: Vec<Item>,
    /// The depth of the stack as a reader of the dump would count it.
    depth: usize,
    /// Temporaries that come from bookkeeping alone, and so add no depth.
    unseen: HashSet<Temp>,
}

impl Writer<'_> {
    fn seen(&self, args: &[Temp]) -> usize {
        args.iter().filter(|temp| !self.unseen.contains(temp)).count()
    }

    fn text(&mut self, text: impl Into<String>, span: Span) {
        self.items.push(Item::Token { word: Word::Text(text.into()), span, depth: self.depth });
    }

    fn operand(&mut self, word: Word, span: Span) {
        self.depth += 1;
        self.items.push(Item::Token { word, span, depth: self.depth });
    }

    /// An operator that consumes `count` values and leaves none.
    fn consumer(&mut self, text: impl Into<String>, count: usize, span: Span) {
        self.depth -= count;
        self.text(text, span);
    }

    fn inst(&mut self, inst: &Inst) {
        let seen = self.seen(self.function.args(&inst.args));
        let token = if inst.shown { self.token(&inst.op, seen) } else { None };
        self.depth -= seen;
        match inst.result {
            Some(result) if token.is_none() && seen == 0 => _ = self.unseen.insert(result),
            Some(_) => self.depth += 1,
            None => {}
        }
        match (token, self.items.last_mut()) {
            (Some(token), _) => self.text(token, inst.span),
            // Bookkeeping that finishes a token's work, as the assignment in `&x read` does.
            (None, Some(Item::Token { depth, .. })) => *depth = self.depth,
            (None, _) => {}
        }
    }

    fn name(&self, var: Var) -> &str {
        self.module.name_of(self.function, var)
    }

    fn call(&self, call: Call, operands: usize) -> String {
        match call.callee {
            Callee::Named(var) => format!("{}/{operands}", self.name(var)),
            Callee::Value => format!("call/{}", operands.saturating_sub(1)),
        }
    }

    fn token(&self, op: &Op, operands: usize) -> Option<String> {
        let brackets = |count: u32| format!("[{}]", ",".repeat(count.saturating_sub(1) as usize));
        let assign = |assigned| if assigned == Assigned::Kept { ":=^" } else { ":=" };
        Some(match op {
            Op::Const(constant) => constant.to_string(),
            Op::Blank => "_".into(),
            Op::Load(var) => self.name(*var).into(),
            Op::Address(var, Access::Nearest) => format!("&^{}", self.name(*var)),
            Op::Address(var, _) => format!("&{}", self.name(*var)),
            Op::IsUnset => "unset?".into(),
            Op::Assign(assigned) => assign(*assigned).into(),
            Op::Discard => "drop".into(),
            Op::Arith(op, _) => op.token().into(),
            Op::Compare(op, _) => op.token().into(),
            Op::Logic(op, _) => op.token().into(),
            Op::Unary(op, _) => op.token().into(),
            Op::Range => ":".into(),
            Op::Index(_, count) => brackets(*count),
            Op::AssignIndex(_, count, assigned) => brackets(*count) + assign(*assigned),
            Op::Tuple(count) => format!("vec/{count}"),
            Op::Name(name) => format!("{name}="),
            Op::Call(call) => self.call(*call, operands),
            Op::Service(service, _) => match service.notation {
                Notation::Word(word) => word.into(),
                Notation::Call(name) => format!("{name}/{operands}"),
            },
            Op::Closure(id) => format!("@{}", self.titles[*id]),
            Op::Running => self.function.name.to_string(),
            Op::StartIteration(_) => "each".into(),
            Op::Raise(_) => "error".into(),
            Op::LeftTruth(..) | Op::RightTruth(..) | Op::Require => return None,
        })
    }

    fn exit(&mut self, exit: &Exit) {
        let (seen, span) = (self.seen(self.function.args(&exit.args)), exit.span);
        if !exit.shown {
            self.depth -= seen;
            return;
        }
        match exit.terminator {
            Terminator::Jump(target) => {
                // The value for the target is on the stack at the jump, but not in the code after.
                self.jump("!", target, 0, span);
                self.depth -= seen;
            }
            Terminator::BranchUnless(_, target) => self.jump("!F", target, seen, span),
            Terminator::Iterate(_, done) => {
                self.text("next", span);
                self.jump("!F", done, seen, span);
            }
            Terminator::Switch { complete: true, subroutine, .. } => {
                self.consumer(if subroutine { "line-gosub" } else { "line-goto" }, seen, span);
            }
            Terminator::Switch { table, complete: false, subroutine } => {
                let cases = &self.function.tables[table];
                cases.iter().for_each(|&(_, case)| self.operand(Word::Target(case), span));
                let word = if subroutine { "on-gosub" } else { "on-goto" };
                self.consumer(format!("{word}/{}", cases.len()), seen + cases.len(), span);
            }
            Terminator::Gosub(target) => self.jump("gosub", target, 0, span),
            Terminator::OpenLoop(skip) => self.jump("for", skip, seen, span),
            Terminator::NextLoop(None) => self.text("next/0", span),
            Terminator::NextLoop(Some(counter)) => {
                self.operand(Word::Text(format!("&{}", self.name(Var::Global(counter)))), span);
                self.consumer("next/1", 1, span);
            }
            Terminator::Resume | Terminator::Return(_) => self.consumer("return", seen, span),
            Terminator::Leave => self.text("end", span),
            Terminator::TailCall(call) => {
                self.depth = self.depth + 1 - seen;
                self.text(self.call(call, seen), span);
                self.consumer("return", 1, span);
            }
        }
    }

    fn jump(&mut self, word: &str, target: Block, operands: usize, span: Span) {
        self.operand(Word::Target(target), span);
        self.consumer(word, operands + 1, span);
    }
}

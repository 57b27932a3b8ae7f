//! Turns a module into POLIZ tokens.

use super::{Listing, Mark, Role, Section, Site, Token};
use crate::*;
use std::collections::{HashMap, HashSet};

/// What the dump calls each function.
type Titles = cranelift_entity::PrimaryMap<FuncId, String>;

impl Listing {
    /// The POLIZ of a module.
    pub fn of(module: &Module) -> Listing {
        let titles = titles(module);
        let sections = |origin| {
            let ids =
                module.functions.keys().filter(move |&id| module.functions[id].origin == origin);
            ids.map(|id| section(module, &titles, id))
        };
        let listed: Vec<Section> = sections(Origin::Program).collect();
        let original = |variant: Section| {
            Some((listed.iter().position(|it| it.title == variant.title)?, variant))
        };
        let variants = sections(Origin::Variant).filter_map(original).collect();
        Listing { first_address: 1, sections: listed, variants }
    }
}

/// The second function of one name is `name#2`.
fn titles(module: &Module) -> Titles {
    let mut counts = HashMap::new();
    let title = |function: &'_ Function| {
        let count = counts.entry(function.name.clone()).or_insert(0);
        *count += usize::from(function.origin == Origin::Program);
        if *count > 1 { format!("{}#{count}", function.name) } else { function.name.to_string() }
    };
    module.functions.values().map(title).collect()
}

fn section(module: &Module, titles: &Titles, id: FuncId) -> Section {
    let function = &module.functions[id];
    let mut writer = Writer {
        module,
        titles,
        function,
        tokens: Vec::new(),
        targets: Vec::new(),
        site: Site { block: function.layout[0], index: 0 },
        depth: 0,
        unseen: HashSet::new(),
    };
    let mut starts = HashMap::new();
    for (block, data) in function.blocks_in_order() {
        starts.insert(block, writer.tokens.len());
        writer.site = Site { block, index: 0 };
        writer.depth += usize::from(data.param.is_some());
        data.insts.iter().for_each(|inst| writer.inst(inst));
        data.exit.iter().for_each(|exit| writer.exit(exit));
    }
    let Writer { mut tokens, targets, .. } = writer;
    let marks = label(function, &mut tokens, &targets, &starts);
    let title = if id == Module::MAIN { String::new() } else { titles[id].clone() };
    let params = function.locals.values().take(function.params.len());
    Section {
        function: id,
        title,
        params: params.map(|it| it.name.clone()).collect(),
        tokens,
        marks,
    }
}

/// Aims the `targets` among the tokens, and numbers the labels by first mention.
fn label(
    function: &Function,
    tokens: &mut [Token],
    targets: &[(usize, Block)],
    starts: &HashMap<Block, usize>,
) -> Vec<(usize, Mark)> {
    let mentioned: HashSet<Block> = targets.iter().map(|&(_, block)| block).collect();
    let mut numbers = HashMap::new();
    let mut name = |block| {
        let next = numbers.len() + 1;
        format!("L{}", numbers.entry(block).or_insert(next))
    };
    let (mut marks, mut targets) = (Vec::new(), targets.iter().peekable());
    for (block, data) in function.blocks_in_order() {
        let start = starts[&block];
        marks.extend(data.starts_statement.then_some((start, Mark::Statement)));
        marks.extend(mentioned.contains(&block).then(|| (start, Mark::Label(name(block)))));
        while let Some(&(at, to)) = targets.next_if(|it| tokens[it.0].site.block == block) {
            (tokens[at].text, tokens[at].role) = (name(to), Role::Target(starts[&to]));
        }
    }
    marks
}

struct Writer<'a> {
    module: &'a Module,
    titles: &'a Titles,
    function: &'a Function,
    tokens: Vec<Token>,
    /// The tokens that stand for a block, whose position is not known yet.
    targets: Vec<(usize, Block)>,
    site: Site,
    /// The depth of the stack as a reader of the dump would count it.
    depth: usize,
    /// Temporaries that come from bookkeeping alone, and so add no depth.
    unseen: HashSet<Temp>,
}

impl Writer<'_> {
    fn seen(&self, args: &[Temp]) -> usize {
        args.iter().filter(|temp| !self.unseen.contains(temp)).count()
    }

    fn push(&mut self, text: impl Into<String>, role: Role, takes: usize, gives: bool, span: Span) {
        self.depth = self.depth + usize::from(gives) - takes;
        let (text, depth, site) = (text.into(), self.depth, self.site);
        self.tokens.push(Token { text, role, span, takes, gives, depth, site });
    }

    fn target(&mut self, block: Block, span: Span) {
        self.targets.push((self.tokens.len(), block));
        self.push("", Role::Target(0), 0, true, span);
    }

    fn inst(&mut self, inst: &Inst) {
        let seen = self.seen(self.function.args(&inst.args));
        match inst.shown.then(|| self.token(&inst.op, seen)).flatten() {
            Some(text) => self.push(text, role(&inst.op), seen, inst.result.is_some(), inst.span),
            None => self.bookkeeping(inst, seen),
        }
        self.site.index += 1;
    }

    fn bookkeeping(&mut self, inst: &Inst, seen: usize) {
        self.depth -= seen;
        match (inst.result, &inst.op, self.tokens.last_mut()) {
            (Some(result), ..) if seen == 0 => _ = self.unseen.insert(result),
            (Some(_), ..) => self.depth += 1,
            // It finishes a token's work, as the assignment in `&x read` does.
            (None, Op::Assign(_), Some(last)) if seen > 0 => {
                (last.takes, last.gives, last.depth) = (last.takes + seen - 1, false, self.depth);
            }
            // What prints the value of a fragment leaves it on the stack as the reader sees that.
            (None, ..) => {}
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
                self.jump("!", Role::Jump, target, 0, span);
                self.depth -= seen;
            }
            Terminator::BranchUnless(_, target) => {
                self.jump("!F", Role::JumpUnless, target, seen, span);
            }
            Terminator::Iterate(_, done) => {
                self.push("next", Role::Iterate, seen, true, span);
                self.jump("!F", Role::JumpUnless, done, 1, span);
            }
            Terminator::Switch { complete: true, subroutine, .. } => {
                let word = if subroutine { "line-gosub" } else { "line-goto" };
                self.push(word, Role::ComputedJump, seen, false, span);
            }
            Terminator::Switch { table, complete: false, subroutine } => {
                let cases = &self.function.tables[table];
                cases.iter().for_each(|&(_, case)| self.target(case, span));
                let (word, count) = (if subroutine { "on-gosub" } else { "on-goto" }, cases.len());
                self.push(format!("{word}/{count}"), Role::Transfer, seen + count, false, span);
            }
            Terminator::Gosub(target) => self.jump("gosub", Role::Transfer, target, 0, span),
            Terminator::OpenLoop(skip) => self.jump("for", Role::Transfer, skip, seen, span),
            Terminator::NextLoop(None) => self.push("next/0", Role::Transfer, 0, false, span),
            Terminator::NextLoop(Some(counter)) => {
                let place = format!("&{}", self.name(Var::Global(counter)));
                self.push(place, Role::Place, 0, true, span);
                self.push("next/1", Role::Transfer, 1, false, span);
            }
            Terminator::Resume | Terminator::Return(_) => {
                self.push("return", Role::Return, seen, false, span);
            }
            Terminator::Leave => self.push("end", Role::End, 0, false, span),
            Terminator::TailCall(call) => {
                self.push(self.call(call, seen), Role::Call, seen, true, span);
                self.push("return", Role::Return, 1, false, span);
            }
        }
    }

    fn jump(&mut self, word: &str, role: Role, target: Block, operands: usize, span: Span) {
        self.target(target, span);
        self.push(word, role, operands + 1, false, span);
    }
}

fn role(op: &Op) -> Role {
    match op {
        Op::Const(constant) => Role::Constant(constant.clone()),
        Op::Load(_) | Op::Running => Role::Variable,
        Op::Address(..) => Role::Place,
        Op::Blank => Role::Blank,
        Op::Name(_) => Role::Name,
        Op::Call(_) => Role::Call,
        _ => Role::Operator,
    }
}

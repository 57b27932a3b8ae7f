//! Links one function: its variables, its blocks and its jumps.

use super::blocks::Blocks;
use super::stack::{Item, Source};
use crate::code::*;
use crate::context::Thresholds;
use crate::{Definition, Global, Result, Value, Vm};
use poliz_ir::{Block, Exit, Function, Iteration, Module, Op, Span, Terminator, Var};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;

/// How many registers a loop over a vector has.
const ITERATION_REGISTERS: u32 = 3;

pub(super) struct Linker<'a> {
    pub(super) vm: &'a mut Vm,
    module: &'a Module,
    pub(super) function: &'a Function,
    globals: &'a [Rc<Global>],
    pub(super) linked: &'a [Option<Rc<Prototype>>],
    pub(super) blocks: Blocks,
    thresholds: Thresholds,
    variables: FxHashMap<Var, Rc<Variable>>,
    pub(super) first_temporary: Register,
    pub(super) code: Vec<Inst>,
    spans: Vec<Span>,
    pub(super) late_reads: Vec<LateRead>,
    pub(super) constants: Vec<Rc<Value>>,
    pub(super) mentioned: FxHashMap<Slot, Rc<Global>>,
    pub(super) stack: Vec<Item>,
    /// No temporary below this depth is a late read.
    pub(super) flushed: usize,
    pub(super) block_start: Pc,
    /// The instructions whose targets are still positions in the layout.
    jumps: Vec<Pc>,
    /// The counter and the body of each `FOR` that no `NEXT` has followed yet.
    open_loops: Vec<(Slot, Pc)>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(
        vm: &'a mut Vm,
        module: &'a Module,
        function: &'a Function,
        globals: &'a [Rc<Global>],
        linked: &'a [Option<Rc<Prototype>>],
    ) -> Linker<'a> {
        let iterations = function.iterations.len() as u32 * ITERATION_REGISTERS;
        Linker {
            thresholds: vm.thresholds,
            vm,
            module,
            function,
            globals,
            linked,
            blocks: Blocks::of(function),
            variables: FxHashMap::default(),
            first_temporary: function.locals.len() as u32 + iterations,
            code: Vec::new(),
            spans: Vec::new(),
            late_reads: Vec::new(),
            constants: Vec::new(),
            mentioned: FxHashMap::default(),
            stack: Vec::new(),
            flushed: 0,
            block_start: 0,
            jumps: Vec::new(),
            open_loops: Vec::new(),
        }
    }

    pub(super) fn link(mut self, is_top_level: bool, entry: Entry) -> Result<Rc<Prototype>> {
        let function = self.function;
        for (local, _) in function.locals.iter().filter(|(_, local)| local.shared) {
            let register = local.as_u32();
            let moved = [Slot::temporary(register)];
            self.emit(Action::Share, Slot::local(register), &moved, function.text);
        }
        let (mut starts, mut statements) = (Vec::new(), Vec::new());
        for (block, data) in function.blocks_in_order() {
            starts.push(self.here());
            statements.extend(data.starts_statement.then_some(self.here()));
            self.start_block(block);
            for (at, inst) in data.insts.iter().enumerate() {
                let next = data.insts.get(at + 1).map(|next| &next.op);
                if let (&Op::Call(call), Some(Op::Assign(_))) = (&inst.op, next) {
                    self.lend(call, inst.span);
                }
                self.operation(inst)?;
            }
            data.exit.iter().try_for_each(|exit| self.terminator(block, exit))?;
        }
        starts.push(self.here());
        self.resolve(&starts);
        Ok(self.finish(statements, is_top_level, entry))
    }

    fn start_block(&mut self, block: Block) {
        let data = &self.function.blocks[block];
        if let Some(end) = self.blocks.get(block).loop_end {
            let first = data.insts.first().map(|inst| inst.span);
            self.loop_start(
                end,
                first.or(data.exit.as_ref().map(|it| it.span)).unwrap_or_default(),
            );
        }
        self.block_start = self.here();
        if data.param.is_some() {
            self.push(Source::Register(None));
        }
    }

    fn loop_start(&mut self, end: usize, span: Span) {
        let action = Action::Loop(Box::new(Heat::new(self.thresholds.iterations)));
        let pc = self.emit(action, Slot::NONE, &[], span);
        self.code[pc as usize].target = end as Pc;
        self.jumps.push(pc);
    }

    /// Turns positions in the layout into those of instructions.
    fn resolve(&mut self, starts: &[Pc]) {
        for &pc in &self.jumps {
            let inst = &mut self.code[pc as usize];
            inst.target = match &mut inst.action {
                Action::Loop(_) => starts[inst.target as usize + 1] - 1,
                Action::Switch { cases, .. } => {
                    cases.table.iter_mut().for_each(|(_, to)| *to = starts[*to as usize]);
                    0
                }
                _ => starts[inst.target as usize],
            };
        }
    }

    fn finish(mut self, statements: Vec<Pc>, is_top_level: bool, entry: Entry) -> Rc<Prototype> {
        let function = self.function;
        // A loop that starts with an empty block has no text of its own for a timeout to blame.
        for pc in (1..self.spans.len()).rev() {
            if self.spans[pc - 1] == Span::default()
                && matches!(self.code[pc - 1].action, Action::Loop(_))
            {
                self.spans[pc - 1] = self.spans[pc];
            }
        }
        super::runs::mark(&mut self.code);
        self.code.iter_mut().for_each(|inst| inst.shortcut = Shortcut::of(inst));
        let parameter = |(&kind, local): (_, &poliz_ir::LocalDecl)| Parameter {
            name: local.name.clone(),
            kind,
            seen: Cell::default(),
        };
        let capture = |capture: &poliz_ir::CaptureDecl| match capture.from {
            Var::Captured(capture) => Capture::Captured(capture.as_u32()),
            Var::Local(local) => Capture::Register(local.as_u32()),
            Var::Global(_) => unreachable!("a global is never captured"),
        };
        Rc::new_cyclic(|this| Prototype {
            definition: Definition {
                name: function.name.clone(),
                source: function.source.clone(),
                text: function.text,
                capture_count: function.captures.len(),
                release: release_prototype,
            },
            entry: Cell::new(entry),
            heat: Heat::new(self.thresholds.calls),
            params: function.params.iter().zip(function.locals.values()).map(parameter).collect(),
            captures: function.captures.values().map(capture).collect(),
            captured: vec![Cell::default(); function.captures.len()].into(),
            arity: function.params.len(),
            exports: function.params.contains(&poliz_ir::Param::InOut),
            registers: self.first_temporary + self.blocks.deepest.max(1) as u32,
            first_temporary: self.first_temporary,
            code: self.code.into(),
            is_top_level,
            origin: function.origin,
            spans: self.spans.into(),
            late_reads: self.late_reads.into(),
            local_names: function.locals.values().map(|local| local.name.clone()).collect(),
            statements: statements.into(),
            _constants: self.constants,
            _globals: self.mentioned.into_values().collect(),
            this: this.clone(),
        })
    }

    fn terminator(&mut self, block: Block, exit: &Exit) -> Result<()> {
        let span = exit.span;
        self.flush(self.function.args(&exit.args).len());
        match exit.terminator {
            Terminator::Jump(to) => {
                if self.function.blocks[to].param.is_some() {
                    self.assign_slot(self.temporary(self.blocks.get(to).depth), span);
                }
                if self.blocks.get(to).position != self.blocks.get(block).position + 1 {
                    self.jump(Action::Jump, Slot::NONE, &[], to, span);
                }
            }
            Terminator::BranchUnless(domain, to) => self.branch(domain, to, span),
            Terminator::Iterate(iteration, done) => {
                let (variable, access) = self.take_place()?;
                let action = Action::Iterate(self.iteration(iteration));
                if let Place::Slot(slot) = variable.places[0] {
                    self.jump(action, slot, &[], done, span);
                } else {
                    let element = self.temporary(self.stack.len());
                    self.jump(action, element, &[], done, span);
                    self.emit(Action::Store(variable, access), Slot::NONE, &[element], span);
                }
            }
            Terminator::Switch { table, complete, subroutine } => {
                let case = |&(key, to): &(i64, Block)| (key, self.blocks.get(to).position as Pc);
                let table = self.function.tables[table].iter().map(case).collect();
                let cases = Box::new(Cases { table, taken: Targets::default() });
                self.load(self.stack.len() - 1);
                self.loop_start(self.blocks.get(block).position, span);
                let (action, key) = (Action::Switch { cases, complete, subroutine }, self.take(1));
                let pc = self.emit(action, Slot::NONE, &key, span);
                self.jumps.push(pc);
            }
            Terminator::Gosub(to) => self.jump(Action::Gosub, Slot::NONE, &[], to, span),
            Terminator::Resume => self.end(Action::Resume(Box::default()), 0, span),
            Terminator::OpenLoop(done) => {
                let operands = self.take(3);
                let counter = self.take_place()?.0.slot().unwrap_or(Slot::NONE);
                self.jump(Action::OpenLoop, counter, &operands, done, span);
                self.open_loops.push((counter, self.here()));
            }
            Terminator::NextLoop(counter) => {
                let counter = counter.and_then(|it| self.variable(Var::Global(it)).slot());
                let bodies = Targets::default();
                let likely = self.open_loops.pop().filter(|it| counter.is_none_or(|c| c == it.0));
                likely.into_iter().for_each(|(_, body)| bodies.note(body));
                self.end(Action::NextLoop(Box::new(NextLoop { counter, bodies })), 0, span);
            }
            Terminator::Return(visibility) => {
                if visibility == poliz_ir::Visibility::Unchanged {
                    self.keep_visibility();
                }
                self.end(Action::Return(visibility), 1, span);
            }
            Terminator::Leave => self.end(Action::Leave, 0, span),
            Terminator::TailCall(call) => {
                let site = self.call_site(call);
                self.end(Action::TailCall(site), call.arity(), span);
            }
        }
        Ok(())
    }

    /// A comparison that only feeds a branch becomes part of it.
    fn branch(&mut self, domain: poliz_ir::Domain, to: Block, span: Span) {
        if let Some(pc) = self.producer()
            && let Action::Compute(Operation::Compare(op, domain)) = self.code[pc].action
        {
            self.stack.pop();
            self.code[pc].action = Action::Branch(Test::Compare(op, domain));
            return self.aim(pc as Pc, to);
        }
        let condition = self.take(1);
        self.jump(Action::Branch(Test::Condition(domain)), Slot::NONE, &condition, to, span);
    }

    fn jump(&mut self, action: Action, result: Slot, operands: &[Slot], to: Block, span: Span) {
        let pc = self.emit(action, result, operands, span);
        self.aim(pc, to);
    }

    fn aim(&mut self, pc: Pc, to: Block) {
        self.code[pc as usize].target = self.blocks.get(to).position as Pc;
        self.jumps.push(pc);
    }

    /// Emits an instruction that takes temporaries and has no result.
    pub(super) fn end(&mut self, action: Action, count: usize, span: Span) {
        let operands = self.take(count);
        self.emit(action, Slot::NONE, &operands, span);
    }

    pub(super) fn here(&self) -> Pc {
        self.code.len() as Pc
    }

    pub(super) fn emit(
        &mut self,
        action: Action,
        result: Slot,
        operands: &[Slot],
        span: Span,
    ) -> Pc {
        self.code.push(Inst {
            shortcut: Shortcut::None,
            action,
            result,
            operands: operands.into(),
            target: 0,
            defers: false,
            feedback: Feedback::default(),
        });
        self.spans.push(span);
        self.here() - 1
    }

    pub(super) fn iteration(&self, iteration: Iteration) -> Register {
        self.function.locals.len() as u32 + iteration.as_u32() * ITERATION_REGISTERS
    }

    pub(super) fn variable(&mut self, var: Var) -> Rc<Variable> {
        if let Some(variable) = self.variables.get(&var) {
            return variable.clone();
        }
        let function = self.function;
        let chain = std::iter::successors(Some(var), |&var| function.fallback(var));
        let places = chain.map(|var| self.place(var)).collect();
        let variable =
            Rc::new(Variable { name: self.module.name_of(function, var).into(), places });
        self.variables.insert(var, variable.clone());
        variable
    }

    pub(super) fn place(&mut self, var: Var) -> Place {
        match var {
            Var::Local(it) if self.function.locals[it].shared => Place::Cell(it.as_u32()),
            Var::Local(it) => Place::Slot(Slot::local(it.as_u32())),
            Var::Captured(it) if self.function.captures[it].shared => {
                Place::CapturedCell(it.as_u32())
            }
            Var::Captured(it) => Place::Captured(it.as_u32()),
            Var::Global(it) => self.mention(self.globals[it.as_u32() as usize].clone()),
        }
    }

    pub(super) fn mention(&mut self, global: Rc<Global>) -> Place {
        let slot = Slot::global(&global);
        self.mentioned.insert(slot, global);
        Place::Slot(slot)
    }
}

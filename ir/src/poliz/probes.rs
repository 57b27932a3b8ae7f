//! Makes a module report on itself as it runs, for a trace.
//!
//! A *probe* is a call of the service `trace.probe` with the probe's number. One goes before each
//! token, one after each result and one after each assignment:
//!
//! ```text
//! &x 1 :=        step; &x; step; 1; result; step; :=; x; variable
//! ```
//!
//! So the traced program is an ordinary module, and neither tier knows of tracing. Each probe also
//! gets a number that is new for each call, from which the observer can tell when calls have ended.

use super::{Listing, Role, Section, Site};
use crate::*;
use cranelift_entity::EntityList;
use std::collections::HashMap;

const fn service(name: &'static str, yields: bool) -> Service {
    Service { name, notation: Notation::Word("probe"), yields }
}

/// The number of a new call.
static ENTER: Service = service("trace.enter", true);
/// \[value if any, call, probe\]
static PROBE: Service = service("trace.probe", false);
/// \[value, call, probe\] The same value.
static PROBE_RESULT: Service = service("trace.probe", true);

/// What a run has come to. Sections and tokens are given by their positions in the [`Listing`].
#[derive(Clone, Debug)]
pub enum Probe {
    /// A call of this section starts.
    Enter(usize),
    /// This token of the running section is about to be carried out.
    Step(usize),
    /// The running call is about to give way to the one that its last token makes.
    TailCall,
    /// This token has given the value.
    Result(usize),
    /// A variable of this name has been given the value.
    Variable(Name, Var),
}

/// Puts probes in the code of a listing's sections, and tells what each number means.
pub fn instrument(module: &mut Module, listing: &Listing) -> Vec<Probe> {
    let mut probes = Vec::new();
    let variants = listing.variants.iter().map(|(original, section)| (*original, section));
    for (number, section) in listing.sections.iter().enumerate().chain(variants) {
        let places = places(module, &module.functions[section.function]);
        let function = &mut module.functions[section.function];
        let call = function.locals.push(LocalDecl {
            name: "<call>".into(),
            fallback: None,
            shared: false,
        });
        let mut steps: HashMap<Site, Vec<usize>> = HashMap::new();
        section
            .tokens
            .iter()
            .enumerate()
            .for_each(|(at, it)| steps.entry(it.site).or_default().push(at));
        let (block, call, span) = (function.layout[0], Var::Local(call), Span::default());
        Rewriter { function, section, probes: &mut probes, places, steps, call, block, span }
            .rewrite(number);
    }
    probes
}

/// The variable of each temporary that is a place which the program may assign, with its name.
fn places(module: &Module, function: &Function) -> HashMap<Temp, (Name, Var)> {
    let insts = function.blocks.values().flat_map(|block| &block.insts);
    let place = |inst: &Inst| match inst.op {
        Op::Address(var, access) if inst.shown && access != Access::In => {
            Some((inst.result?, (module.name_of(function, var).into(), var)))
        }
        _ => None,
    };
    insts.filter_map(place).collect()
}

struct Rewriter<'a> {
    function: &'a mut Function,
    section: &'a Section,
    probes: &'a mut Vec<Probe>,
    places: HashMap<Temp, (Name, Var)>,
    /// The tokens of each site.
    steps: HashMap<Site, Vec<usize>>,
    /// The local that holds the number of the call.
    call: Var,
    /// Where instructions go, and what their errors point at.
    block: Block,
    span: Span,
}

impl Rewriter<'_> {
    fn rewrite(mut self, number: usize) {
        let counters = self.counters();
        let layout = std::mem::take(&mut self.function.layout);
        for (position, &block) in layout.iter().enumerate() {
            let data = &mut self.function.blocks[block];
            let (insts, exit) = (std::mem::take(&mut data.insts), data.exit.take());
            self.enter(block);
            if position == 0 {
                self.prologue(number);
            }
            counters
                .get(&block)
                .into_iter()
                .flatten()
                .for_each(|it| self.observe_if_set(it.clone()));
            let end = Site { block, index: insts.len() };
            for (index, inst) in insts.into_iter().enumerate() {
                self.inst(inst, Site { block, index });
            }
            exit.into_iter()
                .for_each(|exit| self.exit(exit, end, layout.get(position + 1).copied()));
        }
    }

    /// The counters of the `FOR` loops whose bodies start at a block, or that end before it.
    fn counters(&self) -> HashMap<Block, Vec<(Name, Var)>> {
        let mut counters: HashMap<_, Vec<_>> = HashMap::new();
        for pair in self.function.layout.windows(2) {
            if let Some(Exit { terminator: Terminator::OpenLoop(after), args, .. }) =
                &self.function.blocks[pair[0]].exit
                && let Some(counter) = self.places.get(&self.function.args(args)[0])
            {
                [pair[1], *after]
                    .into_iter()
                    .for_each(|it| counters.entry(it).or_default().push(counter.clone()));
            }
        }
        counters
    }

    fn prologue(&mut self, number: usize) {
        let place = self.value(Op::Address(self.call, Access::Own), &[]);
        let call = self.value(Op::Service(&ENTER, 0), &[]);
        self.emit(Op::Assign(Assigned::Dropped), &[place, call], None);
        self.probe(Probe::Enter(number), None, None);
        let params = self.function.locals.iter().take(self.function.params.len());
        let params: Vec<_> =
            params.map(|(local, it)| (it.name.clone(), Var::Local(local))).collect();
        params.into_iter().for_each(|param| self.observe_if_set(param));
    }

    fn inst(&mut self, mut inst: Inst, site: Site) {
        let tokens = self.steps.remove(&site).unwrap_or_default();
        self.span = inst.span;
        self.announce(&tokens);
        let computes = |&&at: &&usize| {
            let token = &self.section.tokens[at];
            token.gives
                && matches!(
                    token.role,
                    Role::Constant(_) | Role::Variable | Role::Call | Role::Operator
                )
        };
        let seen = tokens.last().filter(computes).zip(inst.result);
        let assigned = self.assigned(&inst.args);
        let is_assignment = matches!(inst.op, Op::Assign(_) | Op::AssignIndex(..) | Op::Call(_));
        // The probe hands the value on under its old name.
        let unseen = seen.map(|_| self.function.temps.push(()));
        inst.result = unseen.or(inst.result);
        self.function.blocks[self.block].insts.push(inst);
        if let Some((&token, result)) = seen {
            self.probe(Probe::Result(token), unseen, Some(result));
        }
        assigned.into_iter().filter(|_| is_assignment).for_each(|place| self.observe(place));
    }

    /// What follows `next` at its site is reported once it is known whether there is an element.
    fn exit(&mut self, exit: Exit, site: Site, next: Option<Block>) {
        let tokens = self.steps.remove(&site).unwrap_or_default();
        let ends = |at: &usize| matches!(self.section.tokens[*at].role, Role::Iterate | Role::Call);
        let (now, later) =
            tokens.split_at(tokens.iter().position(ends).map_or(tokens.len(), |it| it + 1));
        self.span = exit.span;
        self.announce(now);
        match (exit.terminator, now.last()) {
            (Terminator::Iterate(iteration, done), Some(&token)) if let Some(onward) = next => {
                let variable = self.assigned(&exit.args);
                let [found, ended] =
                    [(); 2].map(|()| self.function.blocks.push(BlockData::default()));
                self.function.blocks[self.block].exit =
                    Some(Exit { terminator: Terminator::Iterate(iteration, ended), ..exit });
                for (block, variable, to) in [(found, variable, onward), (ended, Vec::new(), done)]
                {
                    self.enter(block);
                    let truth = self.value(Op::Const(Constant::Logical(block == found)), &[]);
                    self.probe(Probe::Result(token), Some(truth), None);
                    variable.into_iter().for_each(|place| self.observe(place));
                    self.announce(later);
                    self.close(Terminator::Jump(to), &[]);
                }
            }
            (terminator, _) => {
                match terminator {
                    Terminator::TailCall(_) => self.probe(Probe::TailCall, None, None),
                    _ => self.announce(later),
                }
                self.function.blocks[self.block].exit = Some(exit);
            }
        }
    }

    /// The places among some operands.
    fn assigned(&self, args: &EntityList<Temp>) -> Vec<(Name, Var)> {
        self.function.args(args).iter().filter_map(|temp| self.places.get(temp).cloned()).collect()
    }

    fn announce(&mut self, tokens: &[usize]) {
        tokens.iter().for_each(|&token| self.probe(Probe::Step(token), None, None));
    }

    fn observe(&mut self, (name, var): (Name, Var)) {
        let value = self.value(Op::Load(var), &[]);
        self.probe(Probe::Variable(name, var), Some(value), None);
    }

    fn observe_if_set(&mut self, (name, var): (Name, Var)) {
        let [unset, set, joined] =
            [(); 3].map(|()| self.function.blocks.push(BlockData::default()));
        let place = self.value(Op::Address(var, Access::In), &[]);
        let is_unset = self.value(Op::IsUnset, &[place]);
        self.close(Terminator::BranchUnless(Domain::Vector, set), &[is_unset]);
        self.enter(unset);
        self.close(Terminator::Jump(joined), &[]);
        self.enter(set);
        self.observe((name, var));
        self.close(Terminator::Jump(joined), &[]);
        self.enter(joined);
    }

    fn probe(&mut self, probe: Probe, value: Option<Temp>, result: Option<Temp>) {
        let call = self.value(Op::Load(self.call), &[]);
        let number = self.value(Op::Const(Constant::Integer(self.probes.len() as i64)), &[]);
        self.probes.push(probe);
        let args: Vec<Temp> = value.into_iter().chain([call, number]).collect();
        let service = if result.is_some() { &PROBE_RESULT } else { &PROBE };
        self.emit(Op::Service(service, args.len() as u32), &args, result);
    }

    fn value(&mut self, op: Op, args: &[Temp]) -> Temp {
        let result = self.function.temps.push(());
        self.emit(op, args, Some(result));
        result
    }

    fn emit(&mut self, op: Op, args: &[Temp], result: Option<Temp>) {
        let args = EntityList::from_slice(args, &mut self.function.lists);
        self.function.blocks[self.block].insts.push(Inst {
            op,
            args,
            result,
            span: self.span,
            shown: false,
        });
    }

    fn close(&mut self, terminator: Terminator, args: &[Temp]) {
        let args = EntityList::from_slice(args, &mut self.function.lists);
        self.function.blocks[self.block].exit =
            Some(Exit { terminator, args, span: self.span, shown: false });
    }

    fn enter(&mut self, block: Block) {
        self.function.layout.push(block);
        self.block = block;
    }
}

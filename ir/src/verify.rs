//! Checks what the runtime relies on:
//!
//! - Every block is in the layout once and has a terminator; the last does not go on.
//! - Every instruction has as many operands as its operation takes, and a result if it gives one.
//! - Temporaries form a stack. Read in layout order, each is defined once, and an instruction's
//!   operands are the latest unused ones.
//! - A jump may abandon temporaries, but its target needs none that the jump lacks. Together with
//!   the above, definitions dominate their uses.
//! - Only a `Jump` leads to a block with a parameter.
//! - Places go only where an operation takes one, or to a call.
//! - Every variable, function and table that is mentioned exists.
//! - Only top-level code uses the control stack, with no temporaries pending.

use crate::*;
use std::collections::{HashMap, HashSet};
use std::fmt;

/// A broken invariant: a fault of a frontend, never of the program.
#[derive(Debug)]
pub struct VerifyError {
    /// The function that breaks it.
    pub function: FuncId,
    /// The block that breaks it.
    pub block: Block,
    /// What is wrong.
    pub problem: &'static str,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid IR in {} of {}: {}", self.block, self.function, self.problem)
    }
}

impl std::error::Error for VerifyError {}

/// Checks the invariants of the IR.
pub fn verify(module: &Module) -> Result<(), VerifyError> {
    for (id, function) in &module.functions {
        let mut verifier = Verifier {
            module,
            id,
            function,
            stack: Vec::new(),
            below: HashMap::new(),
            places: HashSet::new(),
            entries: HashMap::new(),
            edges: Vec::new(),
        };
        verifier.run().map_err(|(block, problem)| VerifyError { function: id, block, problem })?;
    }
    Ok(())
}

type Check = Result<(), &'static str>;

fn require(holds: bool, problem: &'static str) -> Check {
    if holds { Ok(()) } else { Err(problem) }
}

struct Verifier<'a> {
    module: &'a Module,
    id: FuncId,
    function: &'a Function,
    stack: Vec<Temp>,
    /// What lay under each temporary, so that the top one stands for a whole stack.
    below: HashMap<Temp, Option<Temp>>,
    places: HashSet<Temp>,
    /// The stack that each block starts with, without its parameter.
    entries: HashMap<Block, Option<Temp>>,
    /// Each jump's block, target and stack.
    edges: Vec<(Block, Block, Option<Temp>)>,
}

impl Verifier<'_> {
    fn run(&mut self) -> Result<(), (Block, &'static str)> {
        for (position, (block, data)) in self.function.blocks_in_order().enumerate() {
            let next = self.function.layout.get(position + 1).copied();
            self.block(block, data, next).map_err(|problem| (block, problem))?;
        }
        for &(block, target, stack) in &self.edges {
            self.edge(target, stack).map_err(|problem| (block, problem))?;
        }
        for &(_, target) in self.function.tables.values().flatten() {
            self.plain_target(target).and(self.edge(target, None)).map_err(|p| (target, p))?;
        }
        Ok(())
    }

    fn edge(&self, target: Block, stack: Option<Temp>) -> Check {
        let needed = *self.entries.get(&target).ok_or("a jump to a label that is not placed")?;
        let mut held = std::iter::successors(stack, |temp| self.below[temp]);
        require(
            needed.is_none_or(|needed| held.any(|temp| temp == needed)),
            "a jump lacks a temporary that its target needs",
        )
    }

    fn plain_target(&self, target: Block) -> Check {
        let data = self.function.blocks.get(target).ok_or("an unknown block")?;
        require(data.param.is_none(), "only a jump can supply a block's parameter")
    }

    fn block(&mut self, block: Block, data: &BlockData, next: Option<Block>) -> Check {
        let first = self.entries.insert(block, self.stack.last().copied()).is_none();
        require(first, "a label is placed twice")?;
        self.define(data.param)?;
        for inst in &data.insts {
            self.inst(inst)?;
        }
        let exit = data.exit.as_ref().ok_or("no terminator")?;
        let terminator = exit.terminator;
        let mut arity = terminator.arity();
        match (terminator, terminator.target()) {
            (Terminator::Jump(target), _) => {
                arity += usize::from(self.plain_target(target).is_err())
            }
            (_, Some(target)) => self.plain_target(target)?,
            _ => {}
        }
        self.consume(self.function.args(&exit.args), arity, terminator.takes_place(), 0)?;
        self.edges.extend(terminator.target().map(|to| (block, to, self.stack.last().copied())));
        if terminator.goes_on() {
            self.plain_target(next.ok_or("control falls off the end")?)?;
        }
        self.terminator(terminator)
    }

    fn terminator(&self, terminator: Terminator) -> Check {
        use Terminator::*;
        match terminator {
            Switch { table, .. } => {
                require(self.function.tables.is_valid(table), "an unknown table")?
            }
            Iterate(iteration, _) => self.iteration(iteration)?,
            NextLoop(Some(global)) => self.var(Var::Global(global))?,
            TailCall(Call { callee: Callee::Named(var), .. }) => self.var(var)?,
            _ => {}
        }
        let unstructured =
            matches!(terminator, Switch { .. } | Gosub(_) | Resume | OpenLoop(_) | NextLoop(_));
        require(
            !unstructured || (self.id == Module::MAIN && self.stack.is_empty()),
            "the control stack is used inside a function or an expression",
        )
    }

    fn inst(&mut self, inst: &Inst) -> Check {
        let references = if let Op::Call(call) = inst.op { call.count as usize } else { 0 };
        self.consume(
            self.function.args(&inst.args),
            inst.op.arity(),
            inst.op.takes_place(),
            references,
        )?;
        require(inst.result.is_some() == inst.op.yields(), "a result is missing or spare")?;
        self.define(inst.result)?;
        match inst.op {
            Op::Address(var, _) => {
                self.places.extend(inst.result);
                self.var(var)
            }
            Op::Load(var) | Op::Call(Call { callee: Callee::Named(var), .. }) => self.var(var),
            Op::LeftTruth(_, local) | Op::RightTruth(_, local) => self.var(Var::Local(local)),
            Op::StartIteration(iteration) => self.iteration(iteration),
            Op::Tuple(count) => require(matches!(count, 2 | 3), "a tuple has 2 or 3 elements"),
            Op::Closure(id) => {
                let inner = self.module.functions.get(id).filter(|_| id > self.id);
                let inner = inner.ok_or("a closure of a function that is not enclosed")?;
                inner.captures.values().try_for_each(|capture| self.var(capture.from))
            }
            _ => Ok(()),
        }
    }

    /// The last `references` operands may be places or values.
    fn consume(&mut self, args: &[Temp], arity: usize, place: bool, references: usize) -> Check {
        require(args.len() == arity, "the wrong number of operands")?;
        require(self.stack.ends_with(args), "operands are not the latest temporaries")?;
        self.stack.truncate(self.stack.len() - arity);
        args[..arity - references].iter().enumerate().try_for_each(|(position, temp)| {
            let wanted = place && position == 0;
            require(self.places.contains(temp) == wanted, "a place for a value, or the reverse")
        })
    }

    fn define(&mut self, temp: Option<Temp>) -> Check {
        let Some(temp) = temp else { return Ok(()) };
        let first = self.below.insert(temp, self.stack.last().copied()).is_none();
        self.stack.push(temp);
        require(first, "a temporary is defined twice")
    }

    fn iteration(&self, iteration: Iteration) -> Check {
        require(self.function.iterations.is_valid(iteration), "an unknown iteration")
    }

    fn var(&self, var: Var) -> Check {
        let exists = match var {
            Var::Local(local) => self.function.locals.is_valid(local),
            Var::Captured(capture) => self.function.captures.is_valid(capture),
            Var::Global(global) => self.module.globals.is_valid(global),
        };
        require(exists, "an unknown variable")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Arc;

    const HERE: Span = Span { start: 0, end: 0 };

    fn problem(build: impl FnOnce(&mut Builder)) -> Option<&'static str> {
        let mut builder = Builder::new(Arc::new(Source::new("t", "")), OnError::Stop);
        build(&mut builder);
        verify(&builder.finish()).err().map(|error| error.problem)
    }

    fn null(builder: &mut Builder) {
        builder.op(Op::Const(Constant::Null), HERE);
    }

    #[test]
    fn a_jump_may_abandon_a_temporary() {
        let found = problem(|builder| {
            let out = builder.label();
            null(builder);
            builder.terminate(Terminator::Jump(out), HERE);
            builder.op(Op::Discard, HERE);
            builder.bind(out);
        });
        assert_eq!(found, None);
    }

    #[test]
    fn a_jump_may_not_skip_a_definition() {
        let found = problem(|builder| {
            let inside = builder.label();
            builder.terminate(Terminator::Jump(inside), HERE);
            null(builder);
            builder.bind(inside);
            builder.op(Op::Discard, HERE);
        });
        assert_eq!(found, Some("a jump lacks a temporary that its target needs"));
    }

    #[test]
    fn operands_are_counted() {
        let found = problem(|builder| builder.op(Op::Discard, HERE));
        assert_eq!(found, Some("the wrong number of operands"));
    }

    #[test]
    fn a_value_is_not_a_place() {
        let found = problem(|builder| {
            null(builder);
            builder.op(Op::IsUnset, HERE);
        });
        assert_eq!(found, Some("a place for a value, or the reverse"));
    }

    #[test]
    fn labels_are_placed() {
        let found = problem(|builder| {
            let nowhere = builder.label();
            builder.terminate(Terminator::Jump(nowhere), HERE);
        });
        assert_eq!(found, Some("a jump to a label that is not placed"));
    }
}

//! Builds a module the way a stack machine would run it: an operation takes the latest results as
//! its operands, so a lowering emits the operands and then the operation, and never names a
//! temporary.

use crate::*;
use cranelift_entity::{EntityList, ListPool, PrimaryMap};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// A block that may be jumped to before or after [`Builder::bind`] places it.
pub type Label = Block;

/// A function under construction.
struct Open {
    id: FuncId,
    block: Block,
    stack: Vec<Temp>,
    /// The capture for each local of an enclosing function.
    captures: HashMap<(FuncId, Local), Capture>,
}

/// Builds one [`Module`]. Functions nest: all emitting goes to the innermost open one.
pub struct Builder {
    module: Module,
    source: Arc<Source>,
    open: Vec<Open>,
    globals: HashMap<Name, Global>,
    /// The local behind each capture.
    owners: HashMap<(FuncId, Capture), (FuncId, Local)>,
    assigned: HashSet<(FuncId, Local)>,
    shown: bool,
}

impl Builder {
    /// Starts a module, with its top-level code open.
    pub fn new(source: Arc<Source>, on_error: OnError) -> Builder {
        let mut builder = Builder {
            module: Module { functions: PrimaryMap::new(), globals: PrimaryMap::new(), on_error },
            source,
            open: Vec::new(),
            globals: HashMap::new(),
            owners: HashMap::new(),
            assigned: HashSet::new(),
            shown: true,
        };
        builder.begin_function("<top level>", Origin::Program, Span::default());
        builder
    }

    /// Ends the top-level code, and decides which variables closures share.
    pub fn finish(mut self) -> Module {
        self.end_function();
        for (&(function, capture), owner) in &self.owners {
            if self.assigned.contains(owner) {
                self.module.functions[function].captures[capture].shared = true;
                self.module.functions[owner.0].locals[owner.1].shared = true;
            }
        }
        self.module
    }

    /// Makes `source` the text of the functions begun from now on, and returns the former one.
    pub fn replace_source(&mut self, source: Arc<Source>) -> Arc<Source> {
        std::mem::replace(&mut self.source, source)
    }

    /// Opens a function inside the innermost open one. Declare its parameters next.
    pub fn begin_function(&mut self, name: &str, origin: Origin, text: Span) {
        let mut blocks = PrimaryMap::new();
        let block = blocks.push(BlockData::default());
        let id = self.module.functions.push(Function {
            name: name.into(),
            origin,
            source: self.source.clone(),
            text,
            params: Vec::new(),
            locals: PrimaryMap::new(),
            captures: PrimaryMap::new(),
            iterations: PrimaryMap::new(),
            tables: PrimaryMap::new(),
            blocks,
            layout: vec![block],
            temps: PrimaryMap::new(),
            lists: ListPool::new(),
        });
        self.open.push(Open { id, block, stack: Vec::new(), captures: HashMap::new() });
    }

    /// Closes the innermost function, for an [`Op::Closure`]. If control reaches its end, it
    /// returns no value.
    pub fn end_function(&mut self) -> FuncId {
        self.hidden(|builder| builder.close_block(Terminator::Leave, 0, Span::default()));
        self.open.pop().expect("a function is open").id
    }

    /// How many functions enclose the innermost open one: 0 in top-level code.
    pub fn level(&self) -> usize {
        self.open.len() - 1
    }

    /// Declares the next parameter. Parameters come before other locals.
    pub fn param(&mut self, name: &str, param: Param) -> Local {
        self.function().params.push(param);
        self.local(name, None)
    }

    /// Declares a local; see [`LocalDecl::fallback`].
    pub fn local(&mut self, name: &str, fallback: Option<Var>) -> Local {
        self.function().locals.push(LocalDecl { name: name.into(), fallback, shared: false })
    }

    /// Sets [`LocalDecl::fallback`].
    pub fn set_fallback(&mut self, local: Local, fallback: Var) {
        self.function().locals[local].fallback = Some(fallback);
    }

    /// The global of this name.
    pub fn global(&mut self, name: &str) -> Global {
        if let Some(&global) = self.globals.get(name) {
            return global;
        }
        let name: Name = name.into();
        let global = self.module.globals.push(GlobalDecl { name: name.clone(), initial: None });
        self.globals.insert(name, global);
        global
    }

    /// Sets [`GlobalDecl::initial`].
    pub fn set_initial(&mut self, global: Global, initial: Constant) {
        self.module.globals[global].initial = Some(initial);
    }

    /// A local of the open function at `level`, as the innermost function sees it: captured, with
    /// its fallbacks, by every function between them.
    pub fn reach(&mut self, level: usize, local: Local) -> Var {
        let owner = (self.open[level].id, local);
        let captured = |at: usize| Some((at, Var::Captured(*self.open[at].captures.get(&owner)?)));
        let innermost = (level + 1..self.open.len()).rev().find_map(captured);
        let (level, var) = innermost.unwrap_or((level, Var::Local(local)));
        (level + 1..self.open.len()).fold(var, |var, level| self.capture(level, var))
    }

    /// Captures `from`, a variable of the function at `level - 1`, in the function at `level`.
    fn capture(&mut self, level: usize, from: Var) -> Var {
        let outer = self.open[level - 1].id;
        let owner = match from {
            Var::Global(_) => return from,
            Var::Local(local) => (outer, local),
            Var::Captured(capture) => self.owners[&(outer, capture)],
        };
        if let Some(&capture) = self.open[level].captures.get(&owner) {
            return Var::Captured(capture);
        }
        let name = self.module.functions[owner.0].locals[owner.1].name.clone();
        let fallback = self.module.functions[outer].call_fallback(from);
        let is_parameter = self.module.functions[outer].is_parameter(from);
        let fallback = fallback.map(|var| self.capture(level, var));
        let open = &mut self.open[level];
        let decl = CaptureDecl { name, from, fallback, is_parameter, shared: false };
        let capture = self.module.functions[open.id].captures.push(decl);
        open.captures.insert(owner, capture);
        self.owners.insert((open.id, capture), owner);
        Var::Captured(capture)
    }

    /// Declares the state of a loop over a vector.
    pub fn iteration(&mut self) -> Iteration {
        self.function().iterations.push(())
    }

    /// Declares a jump table. Its keys must differ.
    pub fn table(&mut self, mut cases: Vec<(i64, Label)>) -> JumpTable {
        cases.sort_unstable();
        self.function().tables.push(cases)
    }

    /// A new label.
    pub fn label(&mut self) -> Label {
        self.function().blocks.push(BlockData::default())
    }

    /// A new label that takes a value: a jump or falling into it consumes the latest result, and
    /// that is the latest result after it.
    pub fn value_label(&mut self) -> Label {
        let param = Some(self.function().temps.push(()));
        self.function().blocks.push(BlockData { param, ..BlockData::default() })
    }

    /// Places a label here.
    pub fn bind(&mut self, label: Label) {
        let arity = self.jump_arity(label);
        self.hidden(|builder| builder.close_block(Terminator::Jump(label), arity, Span::default()));
        self.enter(label);
    }

    /// Marks the start of a statement; see [`BlockData::starts_statement`].
    pub fn statement(&mut self) {
        let label = self.label();
        self.bind(label);
        self.function().blocks[label].starts_statement = true;
    }

    /// Emits an operation on the latest results.
    pub fn op(&mut self, op: Op, span: Span) {
        if let Op::Address(var, Access::Own | Access::Nearest | Access::InOut) = op {
            let nearest = matches!(op, Op::Address(_, Access::Nearest));
            let mut next = Some(var);
            while let Some(var) = next {
                self.note_assigned(var);
                next = self.function().fallback(var).filter(|_| nearest);
            }
        }
        let args = self.take(op.arity());
        let result = op.yields().then(|| self.function().temps.push(()));
        self.innermost().stack.extend(result);
        let (block, shown) = (self.innermost().block, self.shown);
        self.function().blocks[block].insts.push(Inst { op, args, result, span, shown });
    }

    /// Ends the block with a terminator on the latest results, and starts the next block.
    pub fn terminate(&mut self, terminator: Terminator, span: Span) {
        let arity = match terminator {
            Terminator::Jump(label) => self.jump_arity(label),
            _ => terminator.arity(),
        };
        self.close_block(terminator, arity, span);
        let next = self.label();
        self.enter(next);
    }

    /// The innermost open function.
    pub fn current_function(&mut self) -> FuncId {
        self.innermost().id
    }

    /// Where the next operation or terminator goes.
    pub fn site(&mut self) -> poliz::Site {
        let block = self.innermost().block;
        poliz::Site { block, index: self.function().blocks[block].insts.len() }
    }

    /// Emits bookkeeping, which the POLIZ leaves out.
    pub fn hidden<T>(&mut self, emit: impl FnOnce(&mut Builder) -> T) -> T {
        let shown = self.replace_shown(false);
        let result = emit(self);
        self.shown = shown;
        result
    }

    /// Says whether the POLIZ shows what is emitted from now on, and returns what held before.
    pub fn replace_shown(&mut self, shown: bool) -> bool {
        std::mem::replace(&mut self.shown, shown)
    }

    fn note_assigned(&mut self, var: Var) {
        let function = self.innermost().id;
        self.assigned.extend(match var {
            Var::Local(local) => Some((function, local)),
            Var::Captured(capture) => Some(self.owners[&(function, capture)]),
            Var::Global(_) => None,
        });
    }

    fn jump_arity(&mut self, label: Label) -> usize {
        usize::from(self.function().blocks[label].param.is_some())
    }

    fn close_block(&mut self, terminator: Terminator, arity: usize, span: Span) {
        let args = self.take(arity);
        let (block, shown) = (self.innermost().block, self.shown);
        self.function().blocks[block].exit = Some(Exit { terminator, args, span, shown });
    }

    fn enter(&mut self, block: Block) {
        self.function().layout.push(block);
        let param = self.function().blocks[block].param;
        let open = self.innermost();
        open.block = block;
        open.stack.extend(param);
    }

    /// Takes the latest results. If there are too few, the verifier will say so.
    fn take(&mut self, count: usize) -> EntityList<Temp> {
        let open = self.open.last_mut().expect("a function is open");
        let taken = open.stack.drain(open.stack.len().saturating_sub(count)..);
        EntityList::from_iter(taken, &mut self.module.functions[open.id].lists)
    }

    fn innermost(&mut self) -> &mut Open {
        self.open.last_mut().expect("a function is open")
    }

    fn function(&mut self) -> &mut Function {
        let id = self.innermost().id;
        &mut self.module.functions[id]
    }
}

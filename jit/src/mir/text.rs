//! The MIR as text. Values, blocks and states are numbered as they appear, and addresses are left
//! out, so that a dump is the same from run to run.

use super::{Access, Block, Callee, Cfg, Graph, Op, Reason, Repr, State, Value};
use poliz_runtime::Math;
use rustc_hash::FxHashMap;
use std::fmt::Write;
use std::hash::Hash;

/// What a listing calls things, where the builder knows better than a number.
#[derive(Clone, Default)]
pub struct Names {
    /// The function or the loop.
    pub title: String,
    pub addresses: FxHashMap<u64, String>,
    /// For each layout of frames, where it goes on.
    pub layouts: Vec<String>,
}

fn number<T: Hash + Eq>(numbers: &mut FxHashMap<T, usize>, key: T) -> usize {
    let next = numbers.len();
    *numbers.entry(key).or_insert(next)
}

struct Printer<'a> {
    graph: &'a Graph,
    names: &'a Names,
    cfg: Cfg,
    values: FxHashMap<Value, usize>,
    states: FxHashMap<State, usize>,
}

impl Graph {
    pub fn text(&self, names: &Names) -> String {
        let (values, states) = Default::default();
        let mut printer = Printer { graph: self, names, cfg: Cfg::of(self), values, states };
        let mut text = format!("{}\n", names.title);
        for block in printer.cfg.order.clone() {
            let data = &self.blocks[block];
            let params = data.params.iter().map(|&it| {
                format!(
                    "{}: {}",
                    printer.value(it),
                    lower(self[it].repr).replace("(none)", "").replace("some", "")
                )
            });
            let params =
                params.collect::<Vec<_>>().join(", ").replace("((", "(").replace("))", ")");
            let params = if params.is_empty() { params } else { format!("({params})") };
            _ = writeln!(
                text,
                "{}{params}:{}",
                printer.block(block),
                if data.is_cold { " cold" } else { "" }
            );
            self.body(block).for_each(|inst| printer.inst(inst, &mut text));
        }
        text
    }
}

fn lower(item: impl std::fmt::Debug) -> String {
    let mut text = String::new();
    for letter in format!("{item:?}").chars() {
        if letter.is_uppercase() && text.ends_with(char::is_lowercase) && !text.ends_with('(') {
            text.push('_');
        }
        text.push(letter);
    }
    text.to_lowercase()
}

impl Printer<'_> {
    fn block(&self, block: Block) -> String {
        format!("b{}", self.cfg.position(block))
    }

    fn value(&mut self, value: Value) -> String {
        /// No smaller integer is an address.
        const LOWEST_ADDRESS: u64 = 1 << 32;
        let value = self.graph.resolve(value);
        match (self.graph[value].op, self.graph[value].repr) {
            (Op::Const(bits), Repr::Double) => format!("{:?}", f64::from_bits(bits)),
            (Op::Const(bits), Repr::Bool) => (bits != 0).to_string(),
            (Op::Const(bits), _) => match self.names.addresses.get(&bits) {
                Some(name) => format!("@{name}"),
                None if (bits as i64).unsigned_abs() >= LOWEST_ADDRESS => format!("{bits:#x}"),
                None => (bits as i64).to_string(),
            },
            _ => format!("v{}", number(&mut self.values, value)),
        }
    }

    fn list(&mut self, values: &[Value]) -> String {
        values.iter().map(|&it| self.value(it)).collect::<Vec<_>>().join(", ")
    }

    fn inst(&mut self, inst: Value, text: &mut String) {
        let (graph, node) = (self.graph, &self.graph[inst]);
        let exit = node.exit.filter(|_| node.op.may_exit());
        if let Some(exit) = exit.filter(|it| !self.states.contains_key(&it.state)) {
            let (state, at) = (&graph.states[exit.state], number(&mut self.states, exit.state));
            let place = &self.names.layouts[state.layout as usize];
            _ = writeln!(text, "    s{at} = state {place} [{}]", self.list(&state.values));
        }
        let result =
            if node.repr == Repr::Nothing { String::new() } else { self.value(inst) + " = " };
        let line = match node.op {
            Op::Load(access) => format!("load{}", self.access(access, &node.args, " if")),
            Op::Store(access) => format!("store{}", self.access(access, &node.args, ",")),
            Op::Jump(to) if node.args.is_empty() => format!("jump {}", self.block(to)),
            Op::Jump(to) => format!("jump {}({})", self.block(to), self.list(&node.args)),
            Op::Branch { ways: [yes, no], .. } => {
                format!("branch {}, {}, {}", self.list(&node.args), self.block(yes), self.block(no))
            }
            op => format!("{} {}", mnemonic(op), self.list(&node.args)),
        };
        _ = write!(text, "    {result}{}", line.trim_end());
        if let Some(exit) = exit {
            _ = write!(text, " -> s{}", self.states[&exit.state]);
            if let Reason::Failed(case) = exit.reason {
                case.iter_names()
                    .for_each(|(name, _)| _ = write!(text, " {}", name.to_lowercase()));
            }
        }
        text.push('\n');
    }

    fn access(
        &mut self,
        Access { area, width, offset }: Access,
        args: &[Value],
        joint: &str,
    ) -> String {
        let offset = if offset == 0 { String::new() } else { format!("{offset:+}") };
        let rest = if args.len() > 2 {
            format!("{joint} {}", self.list(&args[2..]))
        } else {
            String::new()
        };
        format!(".{}.{} {}{offset}{rest}", lower(area), lower(width), self.value(args[0]))
    }
}

fn mnemonic(op: Op) -> String {
    match op {
        Op::Int(op) => lower(op),
        Op::Compare(op) => lower(op),
        Op::Float(op) => format!("f{}", lower(op)),
        Op::FloatCompare(op) => format!("f{}", lower(op)),
        Op::Math(function) if let Math::Call(..) = function.0 => "math".into(),
        Op::Math(function) => lower(function.0),
        Op::Retain { .. } => "retain".into(),
        Op::Routine(routine) => format!("routine.{}", routine.name),
        Op::Call(Callee::StackClosure { .. }) => "call.stack_closure".into(),
        _ => lower(op).replace('(', ".").replace(')', ""),
    }
}

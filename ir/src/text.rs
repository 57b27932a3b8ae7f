//! The text form of the IR, for `--dump-ir`.

use crate::*;
use std::fmt::{self, Display, Formatter, Write};

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Null => f.write_str("NULL"),
            Constant::Logical(truth) => f.write_str(if *truth { "TRUE" } else { "FALSE" }),
            Constant::Integer(integer) => write!(f, "{integer}"),
            Constant::Long(digits) => f.write_str(digits),
            Constant::Labels(names) => write!(f, "<names:{}>", names.join(",")),
            Constant::Number(x) if *x == 0.0 || (1e-6..1e21).contains(&x.abs()) => write!(f, "{x}"),
            Constant::Number(x) => write!(f, "{x:e}"),
            Constant::Real(x) if x.fract() == 0.0 && x.abs() < 1e21 => write!(f, "{x:.1}"),
            Constant::Real(x) => write!(f, "{}", Constant::Number(*x)),
            Constant::Text(text) => {
                f.write_char('"')?;
                text.chars().try_for_each(|character| match character {
                    '"' | '\\' => write!(f, "\\{character}"),
                    _ if character.is_control() => write!(f, "{}", character.escape_default()),
                    _ => f.write_char(character),
                })?;
                f.write_char('"')
            }
        }
    }
}

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.functions
            .iter()
            .try_for_each(|(id, function)| Printer { module: self, function }.function(id, f))
    }
}

fn lower(word: impl fmt::Debug) -> String {
    format!("{word:?}").to_lowercase()
}

struct Printer<'a> {
    module: &'a Module,
    function: &'a Function,
}

impl Printer<'_> {
    fn function(&self, id: FuncId, f: &mut Formatter<'_>) -> fmt::Result {
        let function = self.function;
        writeln!(f, "{id} {} {{", function.name)?;
        for (position, (local, decl)) in function.locals.iter().enumerate() {
            let role = function.params.get(position).map(|param| lower(param) + " parameter");
            self.declaration(Var::Local(local), role, decl.shared, f)?;
        }
        for (capture, decl) in &function.captures {
            self.declaration(Var::Captured(capture), None, decl.shared, f)?;
        }
        for (table, cases) in &function.tables {
            write!(f, "    {table}")?;
            cases.iter().try_for_each(|(key, block)| write!(f, " {key}:{block}"))?;
            writeln!(f)?;
        }
        for (block, data) in function.blocks_in_order() {
            match data.param {
                Some(param) => writeln!(f, "{block}({param}):")?,
                None => writeln!(f, "{block}:")?,
            }
            for inst in &data.insts {
                let result = inst.result.map(|temp| format!("{temp} = ")).unwrap_or_default();
                let args = self.args(function.args(&inst.args));
                writeln!(f, "    {result}{}{args}", self.op(&inst.op))?;
            }
            if let Some(exit) = &data.exit {
                let args = self.args(function.args(&exit.args));
                writeln!(f, "    {}{args}", self.terminator(exit.terminator))?;
            }
        }
        writeln!(f, "}}")
    }

    fn declaration(
        &self,
        var: Var,
        role: Option<String>,
        shared: bool,
        f: &mut Formatter<'_>,
    ) -> fmt::Result {
        write!(f, "    {}", self.var(var))?;
        let fallback =
            self.function.call_fallback(var).map(|var| format!("else {}", self.var(var)));
        let notes = [role, shared.then(|| "shared".into()), fallback];
        notes.iter().flatten().try_for_each(|note| write!(f, ", {note}"))?;
        writeln!(f)
    }

    fn args(&self, temps: &[Temp]) -> String {
        let names: Vec<_> = temps.iter().map(|temp| format!(" {temp}")).collect();
        names.join(",")
    }

    fn var(&self, var: Var) -> String {
        let name = self.module.name_of(self.function, var);
        match var {
            Var::Local(local) => format!("{local}:{name}"),
            Var::Captured(capture) => format!("{capture}:{name}"),
            Var::Global(global) => format!("{global}:{}", self.module.globals[global].name),
        }
    }

    fn call(&self, word: &str, call: Call) -> String {
        match call.callee {
            Callee::Named(var) => format!("{word} {}", self.var(var)),
            Callee::Value => format!("{word}_value"),
        }
    }

    fn op(&self, op: &Op) -> String {
        match op {
            Op::Const(constant) => format!("const {constant}"),
            Op::Load(var) => format!("load {}", self.var(*var)),
            Op::Address(var, access) => format!("address.{} {}", lower(access), self.var(*var)),
            Op::IsUnset => "is_unset".into(),
            Op::Assign(_) => "assign".into(),
            Op::Arith(op, domain) => format!("{}.{}", lower(op), lower(domain)),
            Op::Compare(op, domain) => format!("{}.{}", lower(op), lower(domain)),
            Op::Logic(op, domain) => format!("{}.{}", lower(op), lower(domain)),
            Op::Unary(op, domain) => format!("{}.{}", lower(op), lower(domain)),
            Op::LeftTruth(op, local) => format!("left_truth.{} {local}", lower(op)),
            Op::RightTruth(op, local) => format!("right_truth.{} {local}", lower(op)),
            Op::Index(indexing, _) => format!("index.{}", lower(indexing)),
            Op::AssignIndex(indexing, ..) => format!("assign_index.{}", lower(indexing)),
            Op::Tuple(_) => "tuple".into(),
            Op::Name(name) => format!("name {name}"),
            Op::Call(call) => self.call("call", *call),
            Op::Service(service, _) => format!("service {}", service.name),
            Op::Closure(id) => format!("closure {id}"),
            Op::StartIteration(iteration) => format!("start {iteration}"),
            Op::Raise(diagnostic) => format!("raise {diagnostic}"),
            Op::Blank | Op::Discard | Op::Range | Op::Require | Op::Running => lower(op),
        }
    }

    fn terminator(&self, terminator: Terminator) -> String {
        match terminator {
            Terminator::Jump(block) => format!("jump {block}"),
            Terminator::BranchUnless(domain, to) => format!("branch_unless.{} {to}", lower(domain)),
            Terminator::Iterate(iteration, done) => format!("iterate {iteration} {done}"),
            Terminator::Switch { table, complete, subroutine } => {
                let complete = if complete { ".complete" } else { "" };
                format!("switch{complete}{} {table}", if subroutine { ".gosub" } else { "" })
            }
            Terminator::Gosub(block) => format!("gosub {block}"),
            Terminator::OpenLoop(skip) => format!("open_loop {skip}"),
            Terminator::NextLoop(None) => "next_loop".into(),
            Terminator::NextLoop(Some(g)) => format!("next_loop {}", self.var(Var::Global(g))),
            Terminator::Return(visibility) => format!("return.{}", lower(visibility)),
            Terminator::TailCall(call) => self.call("tail_call", call),
            Terminator::Resume | Terminator::Leave => lower(terminator),
        }
    }
}

//! Turns the reports of probes into steps.
//!
//! The engine keeps temporaries in registers, and has no stack to look at. So the recorder keeps the
//! stack that a reader of the POLIZ would: each token pops as many entries as the listing says, and
//! pushes the value that the engine reports for it.

use super::{Assignment, Call, Entry, Step, Trace, Tracing, table::Table};
use crate::{Error, Language};
use poliz_ir::poliz::{Listing, Probe, Role, Token};
use poliz_ir::{Source, Var};
use poliz_runtime::library::trace::Passing;
use std::io::{self, Write};
use std::{cell::RefCell, collections::HashSet, rc::Rc, sync::Arc};

/// Records one run. It stands between the program and the host's output meanwhile.
pub(crate) struct Recorder {
    trace: Trace,
    probes: Vec<Probe>,
    most_steps: usize,
    table: Option<Table>,
    output: Box<dyn Write>,
    /// The calls that have not ended, the innermost last.
    open: Vec<Open>,
    top: Option<usize>,
    /// Whether the last step may still get a result, an assignment or output.
    is_pending: bool,
}

struct Open {
    /// Among the trace's calls.
    call: usize,
    /// What its probes call it.
    number: i64,
    /// How many entries of the stack are its callers'.
    base: usize,
    variables: HashSet<String>,
}

/// The program's output, while it is recorded.
pub(crate) struct Tap(pub(crate) Rc<RefCell<Recorder>>);

impl Write for Tap {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let recorder = &mut *self.0.borrow_mut();
        let step = recorder.trace.steps.last_mut().filter(|_| recorder.is_pending);
        let is_in_row = step.is_some() && recorder.table.is_some();
        step.into_iter().for_each(|step| step.printed += &String::from_utf8_lossy(bytes));
        if is_in_row { Ok(()) } else { recorder.output.write_all(bytes) }.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().output.flush()
    }
}

impl Recorder {
    pub(crate) fn new(
        (language, source): (Language, Arc<Source>),
        (listing, probes): (Listing, Vec<Probe>),
        tracing: &Tracing,
        output: Box<dyn Write>,
    ) -> Recorder {
        let table = tracing.table.then(|| Table::new(&listing));
        let (steps, entries, calls) = Default::default();
        let trace = Trace { language, source, listing, steps, entries, calls, is_cut_short: false };
        let (most_steps, open) = (tracing.steps, Vec::new());
        Recorder { trace, probes, most_steps, table, output, open, top: None, is_pending: false }
    }

    /// The trace, and the host's output back.
    pub(crate) fn finish(self) -> (Trace, Box<dyn Write>) {
        (self.trace, self.output)
    }

    /// Ends the last step, with the error that it met if any.
    pub(crate) fn end_step(&mut self, error: Option<&Error>) -> io::Result<()> {
        let Some(step) = self.trace.steps.last_mut().filter(|_| self.is_pending) else {
            return Ok(());
        };
        (step.error, self.is_pending) = (error.map(Error::to_string), false);
        self.table.as_ref().map_or(Ok(()), |table| table.write_last(&self.trace, &mut self.output))
    }

    /// Takes a report, and tells whether it wants more.
    pub(crate) fn pass(&mut self, Passing { probe, call, value }: Passing) -> io::Result<bool> {
        while self.open.pop_if(|open| open.number > call).is_some() {}
        match (self.probes[probe].clone(), value) {
            (Probe::Enter(section), _) => {
                let (caller, base) = (self.open.last().map(|it| it.call), self.depth());
                self.open.push(Open {
                    call: self.trace.calls.len(),
                    number: call,
                    base,
                    variables: HashSet::new(),
                });
                self.trace.calls.push(Call { section, caller });
            }
            (Probe::Step(token), _) => {
                self.end_step(None)?;
                if self.trace.steps.len() == self.most_steps {
                    self.trace.is_cut_short = true;
                    self.table
                        .as_ref()
                        .map_or(Ok(()), |it| it.write_end(&self.trace, &mut self.output))?;
                    return Ok(false);
                }
                self.step(token);
            }
            (Probe::TailCall, _) => _ = self.open.pop(),
            (Probe::Result(token), Some(value)) => self.result(token, value),
            (Probe::Variable(name, var), Some(value)) => self.assignment(&name, var, value),
            (_, None) => {}
        }
        Ok(true)
    }

    fn depth(&self) -> usize {
        self.top.map_or(0, |top| self.trace.entries[top].depth)
    }

    fn push(&mut self, text: String) {
        self.trace.entries.push(Entry { text, below: self.top, depth: self.depth() + 1 });
        self.top = Some(self.trace.entries.len() - 1);
    }

    /// Pops down to a depth, and gives the entries, the lowest first.
    fn pop_to(&mut self, depth: usize) -> Vec<usize> {
        let mut popped = Vec::new();
        while let Some(top) = self.top.filter(|_| self.depth() > depth) {
            popped.push(top);
            self.top = self.trace.entries[top].below;
        }
        popped.reverse();
        popped
    }

    /// The running call, where its part of the stack starts, and one of its tokens.
    fn token(&self, position: usize) -> Option<(usize, usize, Token)> {
        let Open { call, base, .. } = *self.open.last()?;
        let section = &self.trace.listing.sections[self.trace.calls[call].section];
        Some((call, base, section.tokens.get(position)?.clone()))
    }

    fn step(&mut self, position: usize) {
        let Some((call, base, token)) = self.token(position) else { return };
        let left = base + token.depth - usize::from(token.gives);
        // A jump, an error or automatic printing may have done away with some entries.
        self.pop_to(left + token.takes);
        let operands = self.pop_to(self.depth().saturating_sub(token.takes).max(base));
        let operand = operands.first().map(|&entry| self.trace.entries[entry].text.clone());
        match token.role {
            Role::Target(_) => self.push(token.spelt(Some(self.trace.listing.first_address))),
            Role::Place if !token.text.starts_with('&') => self.push(format!("&{}", token.text)),
            Role::Place | Role::Blank => self.push(token.text),
            Role::Name => self.push(token.text + &operand.unwrap_or_default()),
            Role::Return if let Some(result) = operand => {
                self.pop_to(base);
                self.push(result);
            }
            _ => {}
        }
        let (assignments, printed) = Default::default();
        let step = Step {
            call,
            token: position,
            top: self.top,
            operands,
            assignments,
            printed,
            error: None,
        };
        self.trace.steps.push(step);
        self.is_pending = true;
    }

    fn result(&mut self, position: usize, value: String) {
        let Some((call, base, token)) = self.token(position) else { return };
        self.pop_to(base + token.depth - 1);
        self.push(value);
        // After a call of the program's own, the last step is the callee's.
        if let Some(step) =
            self.trace.steps.last_mut().filter(|it| (it.call, it.token) == (call, position))
        {
            step.top = self.top;
        }
    }

    fn assignment(&mut self, name: &str, var: Var, value: String) {
        let innermost = self.open.len().saturating_sub(1);
        let owner = match var {
            Var::Global(_) => 0,
            Var::Local(_) => innermost,
            // If the call that made it has ended, the variable is shown with the one that uses it.
            Var::Captured(_) => {
                let mut callers = self.open.iter().take(innermost).enumerate().rev().take(100);
                callers.find(|(_, it)| it.variables.contains(name)).map_or(innermost, |(at, _)| at)
            }
        };
        let (Some(open), Some(step)) = (self.open.get_mut(owner), self.trace.steps.last_mut())
        else {
            return;
        };
        open.variables.insert(name.to_owned());
        let section = &self.trace.listing.sections[self.trace.calls[step.call].section];
        let operands: Vec<&str> =
            step.operands.iter().map(|&it| &*self.trace.entries[it].text).collect();
        let note = match &operands[..] {
            [_, subscripts @ .., element] if section.tokens[step.token].text.starts_with('[') => {
                format!("{name}[{}] = {element}", subscripts.join(","))
            }
            _ => format!("{name} = {value}"),
        };
        step.assignments.push(Assignment { call: open.call, name: name.to_owned(), value, note });
    }
}

//! The host's way in.

mod advice;
mod notation;

use crate::host::Hosted;
use crate::machine::Machine;
use crate::streams::Streams;
use crate::{Builder, Error, ErrorKind, FromValue, HostFunction, Interrupter, IntoValue};
use crate::{Language, Limits, Program, explain, value};
use poliz_frontend::{Compiled, Entry, Options, Session};
use poliz_ir::Module;
use poliz_ir::poliz::{poliz, poliz_verbose};
use poliz_runtime::{self as runtime, Vm, on_large_stack};
use std::io::{BufRead, Write};
use std::{fmt, rc::Rc, time::Duration};

/// Runs programs in any of the languages.
///
/// Each language has its own globals, which last from run to run, errors notwithstanding. A new
/// engine has no input, and captures output for [`Engine::take_output`].
///
/// An engine stays on the thread that made it. Engines share nothing, so each thread may have its
/// own. Dropping one frees its values and its machine code.
pub struct Engine {
    settings: Builder,
    limits: Limits,
    streams: Streams,
    hosted: Vec<Hosted>,
    /// One for each language that has been used.
    machines: Vec<Machine>,
    interrupter: Interrupter,
    stats: Rc<poliz_jit::Stats>,
}

/// A form that a program can be shown in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dump {
    /// The POLIZ, a statement a line.
    Poliz,
    /// The POLIZ, a token a row, with addresses, stack depths and positions.
    VerbosePoliz,
    /// [`Dump::Poliz`] without labels: jumps go to addresses, counted from this one.
    AddressedPoliz(usize),
    /// [`Dump::VerbosePoliz`], with addresses counted from this one and not from 1.
    AddressedVerbosePoliz(usize),
    /// The intermediate representation. Its form may change in any release.
    Ir,
}

/// What an engine has compiled to machine code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Functions.
    pub compiled_functions: u64,
    /// Loops, to be entered mid-run.
    pub compiled_loops: u64,
    /// Vector expressions, each as one loop.
    pub fused_kernels: u64,
    /// How often machine code met a case that it was not made for, and left it to the interpreter.
    pub guard_exits: u64,
    /// The time spent compiling.
    pub compile_time: Duration,
}

impl Engine {
    /// An engine with the default settings.
    pub fn new() -> Engine {
        Engine::builder().build()
    }

    /// The way to other settings.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(crate) fn with_settings(settings: Builder) -> Engine {
        Engine {
            settings,
            limits: Limits::default(),
            streams: Streams::new(),
            hosted: Vec::new(),
            machines: Vec::new(),
            interrupter: Interrupter::new(),
            stats: Rc::default(),
        }
    }

    /// Runs a program.
    ///
    /// # Errors
    /// The program's first error. What it printed and assigned before that is kept.
    pub fn run(&mut self, program: &Program) -> Result<(), Error> {
        let mut first = None;
        self.run_reporting(program, |error| _ = first.get_or_insert(error));
        first.map_or(Ok(()), Err)
    }

    /// Runs a program, and hands `report` each error when it happens. There may be many: a text
    /// may have several, and EXPR goes on after one.
    pub fn run_reporting(&mut self, program: &Program, report: impl FnMut(Error)) {
        self.attempt(program, report, |engine, report| engine.compile_and_run(program, report));
    }

    /// Does `run` for a program on a large stack, and prints what the language prints if that fails.
    fn attempt(
        &mut self,
        program: &Program,
        mut report: impl FnMut(Error),
        run: impl FnOnce(&mut Engine, &mut dyn FnMut(Error)) -> runtime::Result<()>,
    ) {
        self.interrupter.take_request();
        let (language, mut failed) = (program.language(), false);
        let mut report = |error: Error| {
            // A prompt must learn that it is to end, but a script that quits has simply ended.
            if error.kind() == ErrorKind::Quit(0) && program.entry() == Entry::Script {
                return;
            }
            failed = error.kind() != ErrorKind::Unfinished;
            report(error);
        };
        let outcome = on_large_stack(|| run(self, &mut report));
        outcome.flatten().unwrap_or_else(|error| report(explain::failure(language, &error)));
        if failed {
            let (output, text) = (&mut self.streams.output, language.profile().failure_output);
            // The run has failed already, and for a better reason than this can.
            let _ = output.write_all(text.as_bytes()).and_then(|()| output.flush());
        }
    }

    fn compile_and_run(
        &mut self,
        program: &Program,
        report: &mut dyn FnMut(Error),
    ) -> runtime::Result<()> {
        let (options, index) = (self.options(program), self.machine_index(program.language()));
        let machine = &mut self.machines[index];
        let source = program.source().map_err(|error| vec![error]);
        match source.and_then(|source| machine.compile(&source, &options)) {
            Err(errors) => errors.into_iter().for_each(report),
            Ok(_) if self.interrupter.take_request() => {
                return Err(runtime::Error::new(runtime::ErrorKind::Interrupted, "interrupted"));
            }
            Ok(module) => machine.run(module, program.language(), &mut self.streams, report),
        }
        Ok(())
    }

    /// Every error that can be found in a program without running it, in order.
    pub fn check(&self, program: &Program) -> Vec<Error> {
        self.inspect(program, &self.options(program), |_| ()).err().unwrap_or_default()
    }

    /// Shows a program in another form, without running it. For a POLIZ it may be a fragment, such
    /// as a bare expression.
    ///
    /// # Errors
    /// The first error that [`Engine::check`] finds.
    pub fn dump(&self, program: &Program, form: Dump) -> Result<String, Error> {
        let options =
            if form == Dump::Ir { self.options(program) } else { self.exercise_options(program) };
        let shown = self.inspect(program, &options, |module| match form {
            Dump::Poliz => poliz(module, None),
            Dump::AddressedPoliz(first) => poliz(module, Some(first)),
            Dump::VerbosePoliz => poliz_verbose(module, 1),
            Dump::AddressedVerbosePoliz(first) => poliz_verbose(module, first),
            Dump::Ir => module.to_string(),
        });
        shown.map_err(|mut errors| errors.swap_remove(0))
    }

    /// The options for a program, or for a fragment if only as that it has no error.
    fn exercise_options(&self, program: &Program) -> Options {
        let whole = self.options(program);
        let fragment = Options { entry: Entry::Fragment, ..whole.clone() };
        let fits = |options| self.inspect(program, options, |_| ()).is_ok();
        if !fits(&whole) && fits(&fragment) { fragment } else { whole }
    }

    /// Compiles a program on its own, so that later runs do not know of it.
    fn inspect<T>(
        &self,
        program: &Program,
        options: &Options,
        look: impl FnOnce(&Module) -> T,
    ) -> Result<T, Vec<Error>> {
        let language = program.language();
        let source = program.source().map_err(|error| vec![error])?;
        let outcome = on_large_stack(|| {
            match Session::new(language.profile().frontend).compile(source.clone(), options) {
                Compiled { module: Some(module), diagnostics } if diagnostics.is_empty() => {
                    Ok(look(&module))
                }
                Compiled { diagnostics, .. } => Err(diagnostics
                    .iter()
                    .map(|it| explain::diagnostic(language, &source, it))
                    .collect()),
            }
        });
        outcome.unwrap_or_else(|error| Err(vec![explain::failure(language, &error)]))
    }

    /// Lets programs in every language call a Rust function or closure, if they can spell `name`.
    ///
    /// Its parameters are [`FromValue`], and its result is [`IntoValue`] or a `Result` of that. An
    /// `Err` or a panic becomes an error of the program, as does an argument of another type.
    ///
    /// ```
    /// # use poliz::{Engine, Language, Program};
    /// # let mut engine = Engine::new();
    /// engine.register("hex", |digits: String| i64::from_str_radix(&digits, 16));
    /// engine.run(&Program::new(Language::RBasic, r#"hex("ff")"#))?;
    /// assert_eq!(engine.take_output(), "255\n");
    /// # Ok::<(), poliz::Error>(())
    /// ```
    pub fn register<Params>(&mut self, name: &str, function: impl HostFunction<Params>) {
        let hosted = Hosted::new(name, function);
        self.machines.iter_mut().for_each(|machine| hosted.install(machine));
        self.hosted.retain(|earlier| earlier.signature.name != name);
        self.hosted.push(hosted);
    }

    /// The value of a global.
    ///
    /// # Errors
    /// [`ErrorKind::Usage`], if it is not set or is no `T`.
    pub fn global<T: FromValue>(&mut self, language: Language, name: &str) -> Result<T, Error> {
        let index = self.machine_index(language);
        let found = self.machines[index].vm.metered(|vm| {
            let value = vm.global(name).map_err(|error| error.0.message)?;
            value::import(vm, &value.ok_or("it is not set")?)
        });
        found.map_err(|why| Error::plain(ErrorKind::Usage, format!("cannot read '{name}': {why}")))
    }

    /// Assigns a global.
    ///
    /// # Errors
    /// [`ErrorKind::Usage`], if the language has no such value.
    pub fn set_global(
        &mut self,
        language: Language,
        name: &str,
        value: impl IntoValue,
    ) -> Result<(), Error> {
        let index = self.machine_index(language);
        let machine = &mut self.machines[index];
        let set = machine
            .vm
            .metered(|vm| value::export(value, language).map(|it| vm.set_global(name, it)));
        set.map_err(|why| Error::plain(ErrorKind::Usage, format!("cannot set '{name}': {why}")))?;
        if !machine.host_globals.iter().any(|global| global == name) {
            machine.host_globals.push(name.to_owned());
        }
        Ok(())
    }

    /// Forgets every global of every language, and frees all machine code. The settings, streams,
    /// limits and host functions stay.
    pub fn reset(&mut self) {
        let machines = std::mem::take(&mut self.machines);
        if !machines.is_empty() {
            // Where there is no large stack, nothing deep has been built.
            let _ = on_large_stack(|| drop(machines));
        }
    }

    /// Sets what programs read.
    pub fn set_input(&mut self, input: impl BufRead + 'static) {
        self.streams.input = Box::new(input);
        self.machines.iter_mut().for_each(|machine| machine.vm.forget_input());
    }

    /// Sends what programs print to `output`, instead of capturing it.
    pub fn set_output(&mut self, output: impl Write + 'static) {
        self.streams.output = Box::new(output);
    }

    /// Sends what programs write to their standard error to `messages`, instead of capturing it.
    pub fn set_messages(&mut self, messages: impl Write + 'static) {
        self.streams.messages = Box::new(messages);
    }

    /// What has been captured since the last call.
    pub fn take_output(&mut self) -> String {
        self.streams.take_captured()
    }

    /// Sets the bounds of each later run.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// A handle that stops this engine's runs.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// What has been compiled so far.
    pub fn stats(&self) -> Stats {
        Stats {
            compiled_functions: self.stats.functions.get(),
            compiled_loops: self.stats.loops.get(),
            fused_kernels: self.stats.kernels.get(),
            guard_exits: self.stats.guard_exits.get(),
            compile_time: self.stats.time.get(),
        }
    }

    /// What compiled code leaves to the interpreter each time, as `file:line: text`. Its form may
    /// change in any release.
    #[doc(hidden)]
    pub fn interpreted_lines(&self) -> Vec<String> {
        let mut all = self.stats.interpreted();
        all.sort_by_key(|(_, span)| (span.start, span.end));
        let describe = |(source, span): &(std::sync::Arc<poliz_ir::Source>, poliz_ir::Span)| {
            let text = source.slice(*span).lines().next().unwrap_or_default();
            format!("{}:{}: {text}", source.name_at(span.start), source.position(span.start).line)
        };
        let mut lines: Vec<String> = all.iter().map(describe).collect();
        lines.dedup();
        lines
    }

    fn options(&self, program: &Program) -> Options {
        let machine = self.machines.iter().find(|it| it.language == program.language());
        Options {
            strict: self.settings.strict,
            entry: program.entry(),
            start_line: program.start_line,
            host_functions: self.hosted.iter().map(|it| it.signature.clone()).collect(),
            host_globals: machine.map(|it| it.host_globals.clone()).unwrap_or_default(),
            is_extension: runtime::library::rbasic::is_extension,
            is_r_builtin: runtime::library::r::is_predefined,
        }
    }

    /// Where the machine of `language` is, made if need be, and under the current limits.
    fn machine_index(&mut self, language: Language) -> usize {
        let index =
            self.machines.iter().position(|it| it.language == language).unwrap_or_else(|| {
                let predefined = (language.profile().predefined)(self.settings.strict);
                let mut vm = Vm::new(predefined, self.interrupter.alarm());
                (language.profile().prepare)(&mut vm);
                self.settings.set_up(&mut vm, &self.stats);
                let mut machine = Machine::new(language, vm);
                self.hosted.iter().for_each(|hosted| hosted.install(&mut machine));
                self.machines.push(machine);
                self.machines.len() - 1
            });
        self.machines[index].vm.limits = self.limits.0;
        index
    }
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        self.reset();
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Engine");
        fields
            .field("settings", &self.settings)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

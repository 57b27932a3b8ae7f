//! Runs, checks or dumps one program, or starts a REPL.

use super::errors::{self, Reporter};
use super::notation::{self, Code};
use super::repl::{Reader, Repl};
use super::{Binary, Refusal, Status, arguments::Run, deliver, interrupt, load};
use super::{input::Input, output::Output};
use poliz::{Engine, Language, Program, Stats};
use std::io::{self, IsTerminal};

pub fn run(binary: &Binary, options: &Run) -> Result<Status, Refusal> {
    notation::check_input(options)?;
    let language =
        options.lang.or(binary.language).or_else(|| load::language_of_libraries(options));
    let program = if options.notation.run_poliz { None } else { load::program(options, language)? };
    let needs_program =
        binary.needs_program || options.inspection.is_asked() || options.notation.is_asked();
    if program.is_none() && needs_program && !options.notation.run_poliz {
        return Err(format!("name a program, as in: {} FILE", binary.name));
    }
    let answer = notation::answer(options, program.as_ref().map(Program::language).or(language))?;
    let mut output = Output::open(options)?;
    let mut reporter = Reporter::new(binary, options);
    let engine = engine(options, &output);
    // The end of the process frees its memory faster than dropping it would. With the system's
    // allocator it is dropped, so that valgrind can tell what leaks.
    #[cfg(feature = "mimalloc")]
    let engine = &mut *std::mem::ManuallyDrop::new(engine);
    #[cfg(not(feature = "mimalloc"))]
    let engine = &mut { engine };

    if let Some(exercise) = program.as_ref().zip(answer.as_ref()) {
        return notation::check(engine, exercise, &mut output, &mut reporter);
    }
    program.iter().for_each(|program| reporter.warn(engine, program));
    if let Some(program) = program.as_ref().filter(|_| options.inspection.is_asked()) {
        let text = inspect(engine, program, options, &mut reporter);
        deliver(&mut output, text.as_bytes())?;
        return Ok(reporter.status());
    }

    let input = Input::default();
    engine.set_input(input.lines());
    engine.set_output(output.clone());
    engine.set_messages(io::stderr());
    interrupt::direct_to(engine.interrupter());
    let status = match program.map(Code::Program).or(answer.map(Code::Answer)) {
        Some(code) => {
            notation::run(engine, &code, options, &mut reporter)?;
            reporter.status()
        }
        None => {
            let language = language.unwrap_or(Language::RBasic);
            let libraries = load::libraries(options, language)?;
            let reader = Reader::new(input, language, options.encoding.clone())?;
            let mut repl = Repl::new(binary, engine, language, output, reporter);
            libraries.iter().for_each(|library| repl.include(library));
            repl.run(reader)?
        }
    };
    if options.stats {
        errors::print(&describe(engine.stats(), &engine.interpreted_lines()));
    }
    Ok(status)
}

fn engine(options: &Run, output: &Output) -> Engine {
    let mut builder = Engine::builder()
        .jit(options.jit)
        .strict(options.strict)
        .arguments(&options.args)
        .unbuffered(matches!(output, Output::Terminal))
        .terminal_output(matches!(output, Output::Terminal))
        .typed_input(io::stdin().is_terminal());
    if let Some(seed) = options.seed {
        builder = builder.seed(seed);
    }
    if options.dump_clif {
        builder = builder.list_compiled_code(io::stderr());
    }
    if let Some(pass) = &options.dump_mir {
        builder = builder.list_mir(pass.as_deref(), io::stderr());
    }
    let mut engine =
        options.disable_pass.iter().fold(builder, |it, pass| it.disable_pass(pass)).build();
    engine.set_limits(options.limits.limits());
    engine
}

/// The dump that was asked for. With none, or if the program has errors, reports them all.
fn inspect(engine: &Engine, program: &Program, options: &Run, reporter: &mut Reporter) -> String {
    let form = options.inspection.dump(options.notation.addresses);
    let dumped = form.and_then(|form| engine.dump(program, form).ok());
    dumped.unwrap_or_else(|| {
        engine.check(program).iter().for_each(|error| reporter.report(error));
        String::new()
    })
}

fn describe(stats: Stats, interpreted: &[String]) -> String {
    let lines = [
        format!("compiled functions: {}", stats.compiled_functions),
        format!("compiled loops: {}", stats.compiled_loops),
        format!("fused kernels: {}", stats.fused_kernels),
        format!("guard exits: {}", stats.guard_exits),
        format!("compile ms: {:.3}", stats.compile_time.as_secs_f64() * 1e3),
    ];
    let left = interpreted.iter().map(|line| format!("left to the interpreter: {line}"));
    lines.into_iter().chain(left).collect::<Vec<_>>().join("\n")
}

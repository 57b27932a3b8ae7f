//! The command line that the three binaries share. It reaches the engine by the public API alone.

#[cfg(feature = "mimalloc")]
mod allocator;
mod arguments;
mod binary;
mod errors;
mod input;
mod interrupt;
mod keys;
mod load;
mod notation;
mod output;
mod repl;
mod run;
mod system;
mod test;

use arguments::{Arguments, Subcommand};
use std::io::Write;

pub use binary::Binary;

/// How a command ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Success,
    /// The program, or a case, failed.
    Failure,
    /// The command was wrong, or a file could not be read.
    Refused,
    /// The program chose its own status.
    Quit(i32),
}

impl Status {
    fn code(self) -> i32 {
        match self {
            Status::Success => 0,
            Status::Failure => 1,
            Status::Refused => 2,
            Status::Quit(status) => status,
        }
    }
}

/// Why a command cannot be carried out.
type Refusal = String;

/// Carries out the command line, and exits. A file that was built as `poliz` goes by its name.
pub fn main(built: Binary) -> ! {
    let binary = &Binary::called().filter(|_| built.language.is_none()).unwrap_or(built);
    let arguments = Arguments::of(binary);
    let outcome = match &arguments.subcommand {
        None => run::run(binary, &arguments.run),
        Some(Subcommand::Test(options)) => test::test(options),
        Some(Subcommand::Completions { shell }) => complete(binary, *shell),
    };
    let status = outcome.unwrap_or_else(|refusal| {
        errors::print(&format!("{}: {refusal}", binary.name));
        Status::Refused
    });
    #[cfg(feature = "mimalloc")]
    allocator::skip_clean_up();
    std::process::exit(status.code())
}

fn complete(binary: &Binary, shell: clap_complete::Shell) -> Result<Status, Refusal> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command_of(binary), binary.name, &mut script);
    deliver(&mut std::io::stdout(), &script)
}

/// Writes a command's whole result. A reader that has left is no fault.
fn deliver(output: &mut dyn Write, bytes: &[u8]) -> Result<Status, Refusal> {
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write output: {error}"))
        }
        _ => Ok(Status::Success),
    }
}

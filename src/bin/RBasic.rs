//! `RBasic`: the course's name for the RBasic REPL.

mod cli;

fn main() {
    cli::main(&cli::Binary {
        name: "RBasic",
        about: "Reads and runs RBasic statements, one after another",
        language: Some(poliz::Language::RBasic),
        needs_program: false,
    })
}

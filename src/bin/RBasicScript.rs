//! `RBasicScript`: the course's name for running an RBasic script.

mod cli;

fn main() {
    cli::main(&cli::Binary {
        name: "RBasicScript",
        about: "Runs an RBasic script",
        language: Some(poliz::Language::RBasic),
        needs_program: true,
    })
}

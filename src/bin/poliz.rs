//! `poliz`: runs a program in any of the languages, a REPL, or golden cases.

mod cli;

fn main() {
    cli::main(&cli::Binary {
        name: "poliz",
        about: "Runs RBasic, BASIC, Vec, EXPR and DL programs",
        language: None,
        needs_program: false,
    })
}

//! `RBasic`: the course's name for the RBasic REPL.

mod cli;

fn main() {
    cli::main(cli::Binary::RBASIC)
}

//! `poliz`: runs a program in any of the languages, a REPL, or golden cases.

mod cli;

fn main() {
    cli::main(cli::Binary::POLIZ)
}

//! `RBasicScript`: the course's name for running an RBasic script.

mod cli;

fn main() {
    cli::main(cli::Binary::RBASIC_SCRIPT)
}

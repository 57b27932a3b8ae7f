//! The three binaries, run as a user runs them.

#![cfg(unix)]

mod coursework;
mod diagnostics;
mod dialect;
mod files;
mod libraries;
mod marking;
mod notation;
mod options;
mod piped_repl;
mod sandbox;
mod signals;
mod terminal;
mod terminal_repl;
mod transcript;

//! The POLIZ: its dumps, the judge of answers, the reader that runs them, and traces.

mod browser;
mod constructs;
mod corpus;
mod dump;
mod machine;
mod programs;
mod properties;
mod rewriting;
mod round_trip;
mod running;
mod tracing;
mod verdicts;

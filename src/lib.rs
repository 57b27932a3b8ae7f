//! An engine for five teaching languages: RBasic, BASIC, Vec, EXPR and DL.
//!
//! An [`Engine`] runs [`Program`]s, and keeps their globals from one run to the next. Hot code is
//! compiled to machine code. The engine never touches the standard streams and never exits: input,
//! output and [`Limits`] come from the host, and every failure is an [`Error`].
//!
//! ```
//! use poliz::{Engine, Language, Program};
//!
//! let mut engine = Engine::new();
//! engine.register("hypot", |x: f64, y: f64| x.hypot(y));
//! engine.set_global(Language::RBasic, "sides", vec![3.0, 4.0])?;
//!
//! engine.run(&Program::new(Language::RBasic, "h <- hypot(sides[1], sides[2]); h * 1:2"))?;
//!
//! assert_eq!(engine.take_output(), "5 10\n");
//! assert_eq!(engine.global::<f64>(Language::RBasic, "h")?, 5.0);
//! # Ok::<(), poliz::Error>(())
//! ```

mod answer;
mod builder;
mod capacity;
mod engine;
mod error;
mod explain;
mod host;
mod language;
mod limits;
mod machine;
mod program;
mod streams;
mod trace;
mod value;
mod warning;
mod wording;

pub use answer::{Answer, Verdict};
pub use builder::{Builder, Jit};
pub use engine::{Dump, Engine, Stats};
pub use error::{Error, ErrorKind};
pub use host::{HostFunction, HostResult};
pub use language::Language;
pub use limits::{Interrupter, Limit, Limits};
pub use program::{Program, decode};
pub use trace::{Trace, Tracing};
pub use value::{Digits, FromValue, IntoValue};
pub use warning::Warning;

/// The manual's examples of this API, as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;

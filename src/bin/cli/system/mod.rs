//! What the command line needs of the system, and the standard library does not have.
//!
//! | function | what it does |
//! | --- | --- |
//! | `catch_interrupts` | Has Ctrl+C call [`super::interrupt::on_press`] from now on. |
//! | `exit_at_once` | Ends the process from there, whatever the other threads hold. |
//! | `read_input` | Reads standard input, or after [`WAIT`] without any fails with `Interrupted`. |
//! | `release_terminal` | On Windows, ends such a read that was given up, before a line editor takes over. |
//! | `enable_colours` | Tells whether the terminal of standard error understands them. |

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod this;

#[cfg(windows)]
pub use this::release_terminal;
pub use this::{catch_interrupts, enable_colours, exit_at_once, read_input};

/// The engine tries again after this time, unless its own is up or Ctrl+C was pressed.
const WAIT: std::time::Duration = std::time::Duration::from_millis(100);

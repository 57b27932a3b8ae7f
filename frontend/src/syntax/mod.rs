//! What the parsers and lowerings share.

mod conditions;
mod cursor;
mod escapes;
mod habits;
mod lexical;
mod pasted;
mod precedence;
mod scopes;
mod spelling;

pub use conditions::{Conditions, Operator};
pub use cursor::{Cursor, Lexeme, MAX_NESTING, Parse, Parser, Token, tokenize};
pub use escapes::{Escapes, unescape};
pub use habits::{Habit, REMOVE_THE_PROMPT};
pub use lexical::{Name, block_comment, integer};
pub use pasted::meant_by;
pub use pasted::stray_character;
pub use precedence::{Chain, Grouping, Infix, Link, Operators};
pub use scopes::Scopes;
pub use spelling::closest;

//! The runtime's routines that statements and functions stand for.

use super::ast::Function;
use poliz_ir::{Notation, Service};

const fn action(name: &'static str, word: &'static str) -> Service {
    Service { name, notation: Notation::Word(word), yields: false }
}

const fn source(name: &'static str, word: &'static str) -> Service {
    Service { name, notation: Notation::Word(word), yields: true }
}

const fn function(name: &'static str, shown: &'static str) -> Service {
    Service { name, notation: Notation::Call(shown), yields: true }
}

/// Forgets the data and the input that an earlier program left.
pub static START: Service = action("basic.start", "start");
/// \[message, hint if any\]
pub static FAIL: Service = action("basic.fail", "error");
pub static POP: Service = action("control.pop", "pop");
/// \[first value of the elements, lower bound, upper bounds\]
pub static DIM: Service = function("basic.dim", "dim");
/// \[value, and a number's spelling if it may be read as a string\]
pub static DATA: Service = action("basic.data", "data");
pub static RESTORE: Service = action("basic.restore", "restore");
/// \[how many items to pass over\]
pub static RESTORE_AT: Service = action("basic.restore", "restore-at");
/// \[seed, if any\]
pub static RANDOMIZE: Service =
    Service { name: "basic.randomize", notation: Notation::Call("randomize"), yields: false };
pub static NEWLINE: Service = action("basic.newline", "newline");
pub static TAB: Service = action("basic.tab", "tab");
pub static SPC: Service = action("basic.spc", "spc");
/// \[a number, which is ignored\]
pub static POS: Service = function("classic.pos", "POS");
/// \[prompt, a `#` for each number wanted and a `$` for each string\]
pub static ASK: Service = action("classic.ask", "ask");
/// \[value\] The same value, or an error if it is no string.
pub static AS_TEXT: Service = function("basic.as_text", "string");
/// \[value\] The same value, or an error if it is no number.
pub static AS_NUMBER: Service = function("basic.as_number", "number");

/// The routines that each dialect has its own of.
pub struct Library {
    /// \[value\] Prints it and ends the line.
    pub print: Service,
    /// \[value\]
    pub write: Service,
    pub comma: Service,
    pub input_number: Service,
    pub input_text: Service,
    pub read_number: Service,
    pub read_text: Service,
    asc: Service,
    int: Service,
    len: Service,
    rnd: Service,
    sgn: Service,
    str: Service,
    val: Service,
}

macro_rules! library {
    ($prefix:literal, $comma:literal) => {
        Library {
            print: action(concat!($prefix, "print"), "print"),
            write: action(concat!($prefix, "write"), "write"),
            comma: action(concat!($prefix, $comma), $comma),
            input_number: source(concat!($prefix, "input_number"), "read"),
            input_text: source(concat!($prefix, "input_text"), "read"),
            read_number: source(concat!($prefix, "read_number"), "read-data"),
            read_text: source(concat!($prefix, "read_text"), "read-data"),
            asc: function(concat!($prefix, "asc"), "ASC"),
            int: function(concat!($prefix, "int"), "INT"),
            len: function(concat!($prefix, "len"), "LEN"),
            rnd: function(concat!($prefix, "rnd"), "RND"),
            sgn: function(concat!($prefix, "sgn"), "SGN"),
            str: function(concat!($prefix, "str"), "STR$"),
            val: function(concat!($prefix, "val"), "VAL"),
        }
    };
}

pub static COURSE: Library = library!("basic.", "space");
pub static CLASSIC: Library = library!("classic.", "zone");

impl Library {
    /// The routine of a built-in function.
    pub fn function(&'static self, which: Function) -> &'static Service {
        match which {
            Function::Asc => &self.asc,
            Function::Int => &self.int,
            Function::Len => &self.len,
            Function::Rnd => &self.rnd,
            Function::Sgn => &self.sgn,
            Function::Str => &self.str,
            Function::Val => &self.val,
            Function::Abs => const { &function("basic.abs", "ABS") },
            Function::Atn => const { &function("basic.atn", "ATN") },
            Function::Chr => const { &function("basic.chr", "CHR$") },
            Function::Clog => const { &function("basic.clog", "CLOG") },
            Function::Cos => const { &function("basic.cos", "COS") },
            Function::Exp => const { &function("basic.exp", "EXP") },
            Function::Left => const { &function("basic.left", "LEFT$") },
            Function::Log => const { &function("basic.log", "LOG") },
            Function::Mid => const { &function("basic.mid", "MID$") },
            Function::Right => const { &function("basic.right", "RIGHT$") },
            Function::Sin => const { &function("basic.sin", "SIN") },
            Function::Sqr => const { &function("basic.sqr", "SQR") },
            Function::Tan => const { &function("basic.tan", "TAN") },
        }
    }
}

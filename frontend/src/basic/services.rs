//! The runtime's routines that statements and functions stand for.

use super::ast::Function;
use poliz_ir::{Notation, Service};

const fn action(name: &'static str, word: &'static str) -> Service {
    Service { name, notation: Notation::Word(word), yields: false }
}

const fn source(name: &'static str, word: &'static str) -> Service {
    Service { name, notation: Notation::Word(word), yields: true }
}

/// An action with any number of operands.
const fn called(name: &'static str, shown: &'static str) -> Service {
    Service { name, notation: Notation::Call(shown), yields: false }
}

const fn function(name: &'static str, shown: &'static str) -> Service {
    Service { name, notation: Notation::Call(shown), yields: true }
}

/// Forgets the data and the input that an earlier program left.
pub static START: Service = action("basic.start", "start");
/// Makes a loop whose step is 0 end at its limit, for the rest of the run.
pub static ZERO_STEP_ENDS: Service = action("classic.zero_step_ends", "zero-step-ends");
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
pub static RANDOMIZE: Service = called("basic.randomize", "randomize");
pub static NEWLINE: Service = action("basic.newline", "newline");
pub static TAB: Service = action("basic.tab", "tab");
pub static SPC: Service = action("basic.spc", "spc");
/// \[format, values\]
pub static USING: Service = called("classic.using", "using");
/// \[values\] WRITE.
pub static RECORD: Service = called("classic.record", "record");
pub static CLS: Service = action("classic.cls", "cls");
/// \[prompt\]
pub static INPUT_LINE: Service = source("classic.input_line", "read-line");
/// \[string, position, length if any, new text\] The string with that part replaced.
pub static OVERWRITE: Service = function("classic.overwrite", "overwrite");
/// \[left, right\]
pub static XOR: Service = source("classic.xor", "xor");
/// \[the handler's line, or 0 for none\]
pub static TRAP: Service = action("classic.trap", "on-error");
/// Ends the handling of an error.
pub static RESUME: Service = action("classic.resume", "resume");
/// \[code\] Fails with the error of that code.
pub static ERROR: Service = action("classic.error", "raise");
/// \[code\] Gives the next error its code.
pub static ERROR_CODE: Service = action("classic.error_code", "error-code");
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
    /// The routine of a built-in function, unless it has nothing to do.
    pub fn function(&'static self, which: Function) -> Option<&'static Service> {
        Some(match which {
            Function::Convert => return None,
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
            Function::Cint => const { &function("classic.cint", "CINT") },
            Function::Date => const { &function("classic.date", "DATE$") },
            Function::ErrorCode => const { &function("classic.err", "ERR") },
            Function::Fix => const { &function("classic.fix", "FIX") },
            Function::Hex => const { &function("classic.hex", "HEX$") },
            Function::Instr => const { &function("classic.instr", "INSTR") },
            Function::Oct => const { &function("classic.oct", "OCT$") },
            Function::Pos => const { &function("classic.pos", "POS") },
            Function::Repeat => const { &function("classic.string", "STRING$") },
            Function::Space => const { &function("classic.space", "SPACE$") },
            Function::Time => const { &function("classic.time", "TIME$") },
            Function::Timer => const { &function("classic.timer", "TIMER") },
        })
    }
}

//! The words that Microsoft's BASICs gained after the 8K one, and those of the hardware.
//!
//! Older listings use them as names and hold them inside names, so they are not reserved. Each
//! counts only in its own [`Position`], and only if the program does not assign that name.

use super::ast::Function::*;
use super::ast::Suffix;
use super::keywords::after;
use super::lexer::Token;

/// A statement that only `classic-basic` has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Clear,
    Cls,
    /// DEFINT and its like.
    Default(Suffix),
    Erase,
    Error,
    KeyOff,
    LineInput,
    Resume,
    Run,
    Swap,
    Wend,
    While,
    Width,
    Write,
}

/// What a word that we lack would work on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    Files,
    Keyboard,
    Machine,
    Printer,
    Screen,
    Speaker,
}

impl Device {
    /// Why its words are absent, and what to do.
    pub fn advice(self) -> &'static str {
        match self {
            Device::Files => {
                "a program has only its standard input and output; DATA can hold a table"
            }
            Device::Keyboard => "input comes a line at a time: use INPUT or LINE INPUT",
            Device::Machine => "a program cannot reach the machine's memory or its ports",
            Device::Printer => "use PRINT, and send the output to a file with -o",
            Device::Screen => "there is no screen to control: output is plain text",
            Device::Speaker => "there is no sound; PRINT CHR$(7) rings a terminal's bell",
        }
    }
}

/// Where a word counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// At the start of a statement.
    Statement,
    /// After an operand.
    Operator,
    /// Before a bracket.
    Call,
    /// Wherever a name could stand.
    Value,
    /// Within PRINT.
    Format,
}

pub struct Word {
    /// A blank stands for any number of them, or none.
    pub text: &'static str,
    pub position: Position,
    pub token: Token,
}

const fn statement(text: &'static str, command: Command) -> Word {
    Word { text, position: Position::Statement, token: Token::Command(command) }
}

const fn word(text: &'static str, position: Position, token: Token) -> Word {
    Word { text, position, token }
}

static WORDS: &[Word] = &[
    statement("CLEAR", Command::Clear),
    statement("CLR", Command::Clear),
    statement("CLS", Command::Cls),
    statement("DEFDBL", Command::Default(Suffix::Double)),
    statement("DEFINT", Command::Default(Suffix::Integer)),
    statement("DEFSNG", Command::Default(Suffix::Single)),
    statement("DEFSTR", Command::Default(Suffix::Text)),
    statement("ERASE", Command::Erase),
    statement("ERROR", Command::Error),
    statement("HOME", Command::Cls),
    statement("KEY OFF", Command::KeyOff),
    statement("LINE INPUT", Command::LineInput),
    statement("RESUME", Command::Resume),
    statement("RUN", Command::Run),
    statement("SWAP", Command::Swap),
    statement("WEND", Command::Wend),
    statement("WHILE", Command::While),
    statement("WIDTH", Command::Width),
    statement("WRITE", Command::Write),
    word("SYSTEM", Position::Statement, Token::Stop),
    word("ON ERROR", Position::Statement, Token::OnError),
    word("USING", Position::Format, Token::Using),
    word("EQV", Position::Operator, Token::Eqv),
    word("IMP", Position::Operator, Token::Imp),
    word("MOD", Position::Operator, Token::Mod),
    word("XOR", Position::Operator, Token::Xor),
    word("CDBL", Position::Call, Token::Function(Convert)),
    word("CINT", Position::Call, Token::Function(Cint)),
    word("CSNG", Position::Call, Token::Function(Convert)),
    word("FIX", Position::Call, Token::Function(Fix)),
    word("HEX$", Position::Call, Token::Function(Hex)),
    word("INSTR", Position::Call, Token::Function(Instr)),
    word("OCT$", Position::Call, Token::Function(Oct)),
    word("POS", Position::Call, Token::Function(Pos)),
    word("SPACE$", Position::Call, Token::Function(Space)),
    word("STRING$", Position::Call, Token::Function(Repeat)),
    word("DATE$", Position::Value, Token::Function(Date)),
    word("ERL", Position::Value, Token::ErrorLine),
    word("ERR", Position::Value, Token::Function(ErrorCode)),
    word("TIME$", Position::Value, Token::Function(Time)),
    word("TIMER", Position::Value, Token::Function(Timer)),
];

/// The words that are refused by name, with commas between.
static LACKING: &[(Device, Position, &str)] = &[
    (
        Device::Files,
        Position::Statement,
        "BLOAD,BSAVE,CHAIN,CHDIR,CLOAD,CLOSE,COMMON,CSAVE,FIELD,FILES,INPUT #,KILL,LINE INPUT #,LOAD,\
         LSET,MERGE,MKDIR,NAME,OPEN,PRINT #,PUT,RESET,RMDIR,RSET,SAVE,WRITE #",
    ),
    (Device::Files, Position::Call, "CVD,CVI,CVS,EOF,LOC,LOF,MKD$,MKI$,MKS$"),
    (Device::Keyboard, Position::Statement, "GET,KEY,ON KEY,ON PEN,ON STRIG,PEN,STRIG"),
    (Device::Keyboard, Position::Call, "INPUT$,PDL,STICK,STRIG"),
    (Device::Keyboard, Position::Value, "INKEY$"),
    (
        Device::Machine,
        Position::Statement,
        "CALL,DEF SEG,DEF USR,ON COM,ON TIMER,OUT,POKE,SHELL,SYS,TROFF,TRON,WAIT",
    ),
    (Device::Machine, Position::Call, "ENVIRON$,FRE,INP,PEEK,USR,VARPTR,VARPTR$"),
    (Device::Printer, Position::Statement, "LLIST,LPRINT"),
    (Device::Printer, Position::Call, "LPOS"),
    (
        Device::Screen,
        Position::Statement,
        "CIRCLE,COLOR,DRAW,FLASH,GR,HGR,HLIN,HPLOT,HTAB,INVERSE,LINE,LOCATE,NORMAL,PAINT,PALETTE,\
         PCOPY,PLOT,PRESET,PRINT @,PSET,SCREEN,SET,TEXT,VIEW,VLIN,VTAB,WINDOW",
    ),
    (Device::Screen, Position::Call, "POINT,SCREEN,SCRN"),
    (Device::Screen, Position::Value, "CSRLIN"),
    (Device::Speaker, Position::Statement, "BEEP,PLAY,SOUND"),
];

/// The words by their first letter, the longest first.
static BY_INITIAL: std::sync::LazyLock<[Vec<Word>; 26]> = std::sync::LazyLock::new(|| {
    let lacking = LACKING.iter().flat_map(|&(device, position, words)| {
        words.split(',').map(move |text| word(text, position, Token::Lacking(device)))
    });
    let mut table: [Vec<Word>; 26] = Default::default();
    for word in WORDS.iter().map(|it| Word { ..*it }).chain(lacking) {
        table[usize::from(word.text.as_bytes()[0] - b'A')].push(word);
    }
    table.iter_mut().for_each(|words| words.sort_by_key(|it| std::cmp::Reverse(it.text.len())));
    table
});

/// The words that `text` starts with, each with what follows it, the longest first.
pub fn starting(text: &str) -> impl Iterator<Item = (&'static Word, &str)> {
    let initial = text.bytes().next().map_or(0, |it| it.to_ascii_uppercase());
    let alike = BY_INITIAL.get(usize::from(initial.wrapping_sub(b'A'))).into_iter().flatten();
    alike.filter_map(move |word| {
        let mut parts = word.text.split(' ');
        let rest = parts.try_fold(text, |rest, part| after(rest.trim_start_matches(' '), part))?;
        Some((word, rest))
    })
}

/// The word that is all of `text`.
pub fn exactly(text: &str) -> Option<&'static Word> {
    starting(text).find_map(|(word, rest)| rest.is_empty().then_some(word))
}

/// The words that we have, of the tokens that `accept` takes.
pub fn spellings(accept: impl Fn(Token) -> bool) -> impl Iterator<Item = &'static str> {
    WORDS.iter().filter(move |it| accept(it.token)).map(|it| it.text)
}

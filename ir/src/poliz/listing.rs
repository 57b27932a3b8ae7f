//! A POLIZ as data. The dumps print it, an answer is judged against it, and a trace follows it.

use crate::{Block, Constant, FuncId, Name, Span};

/// The POLIZ of a module.
#[derive(Debug, Default)]
pub struct Listing {
    /// The address of each section's first token.
    pub first_address: usize,
    /// The top-level code, and then each function of the program.
    pub sections: Vec<Section>,
    /// The code of each [`crate::Origin::Variant`], with the section whose tokens it repeats.
    pub variants: Vec<(usize, Section)>,
}

/// The tokens of one function. A token's address is its position here.
#[derive(Debug)]
pub struct Section {
    /// The function.
    pub function: FuncId,
    /// What the POLIZ calls it. The top-level code has no title.
    pub title: String,
    /// The names of its parameters.
    pub params: Vec<Name>,
    /// Its tokens.
    pub tokens: Vec<Token>,
    /// What stands between the tokens, each with the position of the next.
    pub marks: Vec<(usize, Mark)>,
}

impl Section {
    /// The line that a function's tokens stand under.
    pub fn heading(&self) -> Option<String> {
        (!self.title.is_empty()).then(|| format!("{}({}):", self.title, self.params.join(", ")))
    }
}

/// What is written between tokens, and has no address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A statement starts.
    Statement,
    /// A label of this name.
    Label(String),
}

/// One token.
#[derive(Clone, Debug)]
pub struct Token {
    /// How it is written.
    pub text: String,
    /// What sort of token it is.
    pub role: Role,
    /// The text that it comes from.
    pub span: Span,
    /// How many entries it pops.
    pub takes: usize,
    /// Whether it then pushes one.
    pub gives: bool,
    /// How many entries the call has on the stack after it.
    pub depth: usize,
    /// Where the IR carries it out.
    pub site: Site,
}

/// What a token does, as far as the notation itself tells.
#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// Pushes a constant.
    Constant(Constant),
    /// Pushes the value of a variable.
    Variable,
    /// Pushes a variable itself: `&x`.
    Place,
    /// Pushes the position of the token that a jump goes to, or the section's length for its end.
    Target(usize),
    /// Pushes an empty subscript: `_`.
    Blank,
    /// Names the argument on top: `by=`.
    Name,
    /// Calls a function: `f/2`.
    Call,
    /// Any other operation after which control goes on with the next token.
    Operator,
    /// Takes a loop's next element: `next`.
    Iterate,
    /// `!`
    Jump,
    /// `!F`
    JumpUnless,
    /// May go to its targets, or elsewhere, and may go on with the next token: `gosub`, `for`.
    Transfer,
    /// Goes to a line whose number is computed: `line-goto`.
    ComputedJump,
    /// Goes back to the caller of a function or a subroutine: `return`.
    Return,
    /// Ends the section, as running past its last token does: `end`.
    End,
}

/// A position in a function's code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The block.
    pub block: Block,
    /// The index of an instruction, or their number for the terminator.
    pub index: usize,
}

//! What the host tells a frontend.

/// How to compile one text.
#[derive(Clone, Debug)]
pub struct Options {
    /// Whether to refuse every extension to the course language.
    pub strict: bool,
    /// Where the text comes from.
    pub entry: Entry,
    /// The line that a BASIC program starts at, if not its first.
    pub start_line: Option<u64>,
    /// The host's functions. Each is a global of its name that holds a built-in.
    pub host_functions: Vec<HostFunction>,
    /// The globals that the host has set, for languages that check names before they run.
    pub host_globals: Vec<String>,
    /// Whether a name is a predefined RBasic global that the course language lacks.
    pub is_extension: fn(&str) -> bool,
    /// Whether the runtime predefines a name in R.
    pub is_r_builtin: fn(&str) -> bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            strict: false,
            entry: Entry::Script,
            start_line: None,
            host_functions: Vec::new(),
            host_globals: Vec::new(),
            is_extension: |_| false,
            is_r_builtin: |_| false,
        }
    }
}

impl Options {
    /// The host's function of this name.
    pub fn host_function(&self, name: &str) -> Option<&HostFunction> {
        self.host_functions.iter().find(|function| function.name == name)
    }

    /// Whether the host has given this name a function or a value.
    pub fn host_defines(&self, name: &str) -> bool {
        self.host_function(name).is_some() || self.host_globals.iter().any(|global| global == name)
    }
}

/// Where a text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// It is a whole program.
    Script,
    /// It was typed at a prompt, and builds on the entries before it.
    Interactive,
    /// It is an exercise, and may be less than a program: a bare expression, statements outside
    /// any function or without line numbers, and names that nothing declares.
    Fragment,
}

/// A function that the host supplies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HostFunction {
    /// What programs call it.
    pub name: String,
    /// How many arguments it takes.
    pub arity: usize,
}

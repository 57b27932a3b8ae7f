//! What can be typed at any language's prompt, and is said to the REPL itself.

use poliz::{Dump, Language};

#[derive(Debug, PartialEq, Eq)]
pub enum Command<'a> {
    Help,
    Quit,
    /// Show this text, or else what was entered last.
    Dump(Dump, Option<&'a str>),
}

impl Command<'_> {
    /// The command that a line is. A word without a colon is one unless `is_defined` says that it
    /// is a program's name.
    pub fn of(line: &str, is_defined: impl FnOnce(&str) -> bool) -> Option<Command<'_>> {
        let line = line.trim();
        let Some(marked) = line.strip_prefix(':') else {
            let word = line.trim_end_matches(';');
            let (word, is_call) = word.strip_suffix("()").map_or((word, false), |it| (it, true));
            let command = match &*word.to_ascii_lowercase() {
                "help" => Command::Help,
                "quit" | "exit" => Command::Quit,
                "q" if is_call => Command::Quit,
                _ => return None,
            };
            return (!is_defined(word)).then_some(command);
        };
        let (word, text) = match marked.split_once(char::is_whitespace) {
            Some((word, text)) => (word, Some(text.trim_start())),
            None => (marked, None),
        };
        Some(match (&*word.to_ascii_lowercase(), text) {
            ("help" | "h", None) => Command::Help,
            ("quit" | "q", None) => Command::Quit,
            ("poliz", _) => Command::Dump(Dump::Poliz, text),
            ("polizv", _) => Command::Dump(Dump::VerbosePoliz, text),
            _ => return None,
        })
    }
}

pub fn banner(language: Language) -> String {
    format!("poliz {} ({language}). Type help, or quit.", env!("CARGO_PKG_VERSION"))
}

const COMMON_HELP: &str = "\
:poliz ENTRY    shows the POLIZ of an entry and runs nothing; alone, that of the last one
:polizv ENTRY   the same, with addresses and stack depths
:help, :quit    need the colon only if a variable has the name
Tab             completes a name
Ctrl+C          stops a run or drops an unfinished entry, and keeps the variables
Ctrl+D          leaves
";

const BASIC_HELP: &str = "\
PRINT 6 * 7     runs at once
10 PRINT 6 * 7  is stored as line 10; the number alone deletes it
RUN, RUN 100    clears the variables, and runs the stored lines
LIST, LIST 20-40
                prints them
NEW             forgets them
";

pub fn help(language: Language) -> String {
    let own = match language {
        Language::Basic | Language::ClassicBasic => BASIC_HELP,
        Language::Vec => {
            "var v = vec(1, 2);\n                runs at once, outside any function\n\
             v * 3           an expression prints its value\n"
        }
        Language::Expr => {
            "F[x] = x * x    runs at once\nF[12]           an expression prints its value\n"
        }
        Language::Dl => {
            "(set x (val 6)) makes a variable that lasts\n(var x)         prints its value\n"
        }
        _ => "x <- c(1, 2)    runs at once\nx * 3           an expression prints its value\n",
    };
    format!("{own}{COMMON_HELP}")
}

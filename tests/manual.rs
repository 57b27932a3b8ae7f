//! Runs the examples in the README and the manual, in every JIT mode.
//!
//! A fenced block tagged with a language is a program, and options for `poliz` may follow the tag.
//! Of the blocks up to the next program, `input` is its standard input, `output` its exact output,
//! `error` lines that occur in its stderr, and `poliz` its POLIZ. A program that has only a POLIZ
//! may be a fragment, and is not run.

#[path = "support/modes.rs"]
mod modes;

use libtest_mimic::{Arguments, Failed, Trial};
use poliz::Language;
use poliz_golden::Case;
use std::{collections::BTreeMap, fs, io, path::Path, process::ExitCode};

const COMPANIONS: [&str; 4] = ["input", "output", "error", "poliz"];

fn main() -> io::Result<ExitCode> {
    let is_page = |path: &Path| path.extension().is_some_and(|it| it == "md");
    let mut trials = Vec::new();
    for page in poliz_golden::find(&["README.md".into(), "docs".into()], is_page)? {
        let examples = examples(&fs::read_to_string(&page.program)?);
        for example in examples.map_err(|why| io::Error::other(format!("{}:{why}", page.name())))? {
            let name = format!("{}:{}", page.name(), example.program.line);
            trials.push(Trial::test(name, move || example.check()));
        }
    }
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

struct Block {
    line: usize,
    tag: String,
    options: String,
    text: String,
}

fn blocks(page: &str) -> Vec<Block> {
    let (mut blocks, mut lines) = (Vec::new(), (1..).zip(page.lines()));
    while let Some((line, fence)) = lines.next() {
        let Some(info) = fence.trim_start().strip_prefix("```") else { continue };
        let indent = &fence[..fence.len() - fence.trim_start().len()];
        let inside = lines.by_ref().map(|(_, text)| text).take_while(|text| text.trim() != "```");
        let text =
            inside.flat_map(|text| [text.strip_prefix(indent).unwrap_or(text), "\n"]).collect();
        let (tag, options) = info.split_once(' ').unwrap_or((info, ""));
        blocks.push(Block { line, tag: tag.to_owned(), options: options.to_owned(), text });
    }
    blocks
}

struct Example {
    program: Block,
    /// The text of the blocks that belong to it, by tag.
    companions: BTreeMap<String, String>,
}

fn examples(page: &str) -> Result<Vec<Example>, String> {
    let mut examples = Vec::new();
    for block in blocks(page) {
        if block.tag.parse::<Language>().is_ok() {
            examples.push(Example { program: block, companions: BTreeMap::new() });
        } else if COMPANIONS.contains(&&*block.tag) {
            let owner = examples.last_mut().filter(|it| !it.companions.contains_key(&block.tag));
            let owner =
                owner.ok_or_else(|| format!("{}: this block has no program", block.line))?;
            owner.companions.insert(block.tag, block.text);
        }
    }
    Ok(examples)
}

impl Example {
    fn check(&self) -> Result<(), Failed> {
        let folder = tempfile::tempdir()?;
        let case = Case { program: folder.path().join("example") };
        let write = |extension, contents: &[u8]| {
            fs::write(case.program.with_extension(extension), contents)
        };
        let companion = |tag| self.companions.get(tag).map(String::as_bytes);
        let options = format!("--lang {} {}", self.program.tag, self.program.options);
        fs::write(&case.program, &self.program.text)?;

        if let Some(poliz) = companion("poliz") {
            let dump =
                if poliz.starts_with(b"# address") { "--dump-polizv" } else { "--dump-poliz" };
            write("args", format!("{dump} {options}").as_bytes())?;
            write("out", poliz)?;
            modes::check(&case)?;
            if self.companions.len() == 1 {
                return Ok(());
            }
        }

        write("args", options.as_bytes())?;
        companion("input").map(|input| write("in", input)).transpose()?;
        // The manual shows the program's name without its folder.
        let path = format!(" {}:", case.program.display());
        let error = self.companions.get("error").map(|it| it.replace(" example:", &path));
        error.map(|error| write("err", error.as_bytes())).transpose()?;
        match companion("output") {
            Some(output) => write("out", output)?,
            None => write("out", &modes::interpreting().run(&case)?.stdout)?,
        }
        modes::check(&case)
    }
}

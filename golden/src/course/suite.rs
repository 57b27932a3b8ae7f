//! Reads the text of a suite. The first word of each line says what the line is:
//!
//! ```text
//! variant while needs block if      a feature starts; also `base NAME` and `own-syntax NAME`
//! open layout                       what the course leaves open, from here on
//! passage While loop. It tests...   what the cases from here on cite, in our words
//! case counts                       a case starts
//! | x <- 1                          a line of its program
//! < 5                               of its input
//! > 1                               of its output
//! ! 1 Variable not defined          of its `.err`; a bare `!` asks for any error
//! # a comment
//! ```

use crate::Exercise;
use crate::about::{About, Liberty};

/// The place of a feature in its course.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// Everybody must have it.
    Base,
    /// Some students are given it.
    Variant,
    /// A variant for which the course gives no syntax, so that its cases use that of `poliz`.
    OwnSyntax,
}

#[derive(Debug)]
pub(super) struct Feature {
    pub(super) name: &'static str,
    pub(super) part: Part,
    /// The variants that the course hands out with this one.
    pub(super) needs: Vec<&'static str>,
    pub(super) exercises: Vec<Exercise>,
}

pub(super) fn parse(text: &'static str, extension: &str) -> Result<Vec<Feature>, String> {
    let mut reader = Reader { features: Vec::new(), about: About::default(), extension };
    for (number, line) in (1..).zip(text.lines()) {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        reader.read(word, rest).map_err(|why| format!("line {number}: {why}"))?;
    }
    Ok(reader.features)
}

struct Reader<'a> {
    features: Vec<Feature>,
    /// What the next case will say of itself.
    about: About,
    extension: &'a str,
}

impl Reader<'_> {
    fn read(&mut self, word: &str, rest: &'static str) -> Result<(), String> {
        let line = || rest.bytes().chain([b'\n']);
        match word {
            "" | "#" => {}
            "base" => self.start_feature(Part::Base, rest),
            "variant" => self.start_feature(Part::Variant, rest),
            "own-syntax" => self.start_feature(Part::OwnSyntax, rest),
            "open" => self.about.open = Liberty::parse_list(rest)?,
            "passage" => self.about.passage = Some(rest.to_owned()),
            "case" => self.start_case(rest)?,
            "|" => self.case()?.program.extend(line()),
            "<" => self.case()?.input.get_or_insert_default().extend(line()),
            ">" => self.case()?.output.extend(line()),
            "!" if rest.is_empty() => self.case()?.errors = Some(String::new()),
            "!" => self.case()?.errors = Some(format!("{rest}\n")),
            _ => return Err(format!("no line starts with '{word}'")),
        }
        Ok(())
    }

    fn start_feature(&mut self, part: Part, heading: &'static str) {
        let (name, needs) = heading.split_once(" needs ").unwrap_or((heading, ""));
        let needs = needs.split_whitespace().collect();
        self.features.push(Feature { name, part, needs, exercises: Vec::new() });
        (self.about.feature, self.about.passage) = (Some(name.to_owned()), None);
    }

    fn start_case(&mut self, name: &str) -> Result<(), &'static str> {
        self.about.passage.as_ref().ok_or("a case cites no passage")?;
        let feature = self.features.last_mut().ok_or("a case has no feature")?;
        let path = format!("{}/{name}.{}", feature.name, self.extension).into();
        feature.exercises.push(Exercise { path, about: self.about.clone(), ..Exercise::default() });
        Ok(())
    }

    fn case(&mut self) -> Result<&mut Exercise, &'static str> {
        self.features.last_mut().and_then(|it| it.exercises.last_mut()).ok_or("no case has started")
    }
}

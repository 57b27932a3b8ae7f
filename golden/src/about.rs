//! What a case says of itself, in `NAME.about`: the feature that it counts for, the passage of the
//! course that it tests, and what that course leaves open.
//!
//! ```text
//! feature: vectors
//! passage: Example 2. A vector may be multiplied by a number.
//! open: layout vector-format
//! ```

/// The contents of an `.about` file. A case without one has the default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct About {
    pub(crate) feature: Option<String>,
    pub(crate) passage: Option<String>,
    pub(crate) open: Vec<Liberty>,
}

/// A matter of output that a course leaves to the student, and loose comparison then ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Liberty {
    /// Whether a blank, a line end or nothing stands between two words, numbers or signs.
    Layout,
    /// The brackets, commas and name with which a vector prints.
    VectorFormat,
    /// Text that asks for input.
    Prompts,
}

impl Liberty {
    const ALL: [Liberty; 3] = [Liberty::Layout, Liberty::VectorFormat, Liberty::Prompts];

    fn name(self) -> &'static str {
        match self {
            Liberty::Layout => "layout",
            Liberty::VectorFormat => "vector-format",
            Liberty::Prompts => "prompts",
        }
    }

    /// Reads names with blanks between them.
    pub(crate) fn parse_list(names: &str) -> Result<Vec<Liberty>, String> {
        let parse = |name| {
            Liberty::ALL.into_iter().find(|it| it.name() == name).ok_or_else(|| {
                let known = Liberty::ALL.map(Liberty::name).join(", ");
                format!("'{name}' cannot be left open; these can: {known}")
            })
        };
        names.split_whitespace().map(parse).collect()
    }
}

impl About {
    pub(crate) fn parse(text: &str) -> Result<About, String> {
        let mut about = About::default();
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            match line.split_once(':').map(|(key, value)| (key.trim(), value.trim())) {
                Some(("feature", name)) => about.feature = Some(name.to_owned()),
                Some(("passage", text)) => about.passage = Some(text.to_owned()),
                Some(("open", names)) => about.open.extend(Liberty::parse_list(names)?),
                _ => return Err(format!("expected feature:, passage: or open:, not '{line}'")),
            }
        }
        Ok(about)
    }

    /// The file that [`About::parse`] reads back.
    pub(crate) fn text(&self) -> String {
        let open: Vec<_> = self.open.iter().map(|it| it.name()).collect();
        let open = Some(open.join(" ")).filter(|names| !names.is_empty());
        let fields = [("feature", &self.feature), ("passage", &self.passage), ("open", &open)];
        let line = |(key, value): (_, &Option<_>)| Some(format!("{key}: {}\n", value.as_ref()?));
        fields.into_iter().filter_map(line).collect()
    }
}

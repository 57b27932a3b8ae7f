//! Linked code.

/// A function's code.
pub struct Prototype {
    pub(crate) name: poliz_ir::Name,
    pub(crate) captures: Vec<()>,
}

impl Prototype {
    pub(crate) fn text(&self) -> &str {
        &self.name
    }
}

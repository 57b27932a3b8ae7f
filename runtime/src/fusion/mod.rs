//! Fused vector expressions.

/// A vector expression that has not been evaluated.
#[derive(Debug)]
pub struct Deferred;

impl crate::Value {
    /// The ordinary value that a view stands for.
    pub fn settled(self) -> crate::Result<crate::Value> {
        if let crate::Value::View(view) = &self { view.detach() } else { Ok(self) }
    }
}

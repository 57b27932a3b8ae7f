//! The general case of an assignment to elements, in a machine that has a [`Dialect`].

use super::Frame;
use crate::code::Place;
use crate::{Dialect, Result, Value, Vm, fusion};
use poliz_ir::Indexing;

impl Frame<'_> {
    /// Assigns in the variable at `place`, or in the value that it inherits while it is unset.
    #[inline(never)]
    pub(super) fn assign_in_dialect(
        &mut self,
        vm: &mut Vm,
        dialect: &Dialect,
        indexing: Indexing,
        (place, inherited): (Place, &mut Option<Value>),
        operands: &mut [Value],
    ) -> Result<()> {
        fusion::settle_all(vm, operands)?;
        let (subscripts, value) = operands.split_at(operands.len() - 1);
        let target = inherited.as_mut().unwrap_or_else(|| self.at_mut(place));
        if !(dialect.assign)(vm, indexing, target, subscripts, &value[0])? {
            // A method may use the variable, so no reference to that may be held.
            let mut copy = target.clone();
            vm.depth = self.depth;
            (dialect.assign_with_methods)(vm, indexing, &mut copy, subscripts, &value[0])?;
            *inherited = Some(copy);
        }
        Ok(())
    }
}

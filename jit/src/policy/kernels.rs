//! Decides which vector expressions get a kernel.

use super::{Tier, budget::MOST_ADVANCE};
use crate::codegen::{self, Code, kernel};
use poliz_runtime::fusion::{Kernel, KernelCompiler, Recipe};
use rustc_hash::FxHashMap;

/// How much work, in additions, a vector expression does before it gets a kernel.
const KERNEL_WORK: usize = 1 << 20;

/// For each recipe its kernel, or how much work it has done without.
pub type Kernels = FxHashMap<Recipe<'static>, Result<Code, usize>>;

fn entry(code: &Code) -> Kernel {
    // SAFETY: that is the signature that the kernel was given, and it is kept until the run ends.
    unsafe { std::mem::transmute::<usize, Kernel>(code.address) }
}

impl KernelCompiler for Tier {
    fn kernel(&self, recipe: &Recipe, length: usize) -> Option<Kernel> {
        let mut kernels = self.kernels.borrow_mut();
        let known: &FxHashMap<Recipe, _> = &kernels;
        let done = match known.get(recipe) {
            Some(Ok(code)) => return Some(entry(code)),
            Some(&Err(done)) => done,
            None => 0,
        };
        let done = done.saturating_add(length.saturating_mul(recipe.steps.len()));
        let pays = !self.is_thrifty()
            || (done >= KERNEL_WORK && self.budget.allows(recipe.steps.len() * 4, MOST_ADVANCE));
        let compile = || {
            let function = kernel::write(recipe);
            self.settings
                .clif
                .iter()
                .for_each(|listing| _ = writeln!(listing.borrow_mut(), "{function}"));
            codegen::assemble(function)
                .inspect(|_| self.settings.stats.kernels.update(|count| count + 1))
        };
        let code = pays.then(|| self.timed(compile)).flatten();
        let kernel = code.as_ref().map(entry);
        kernels.insert(recipe.kept(), code.ok_or(done));
        kernel
    }
}

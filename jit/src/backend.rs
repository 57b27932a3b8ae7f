//! Turns Cranelift IR into machine code, and owns that code.

use crate::emit::{Emitter, c_convention, signature};
use crate::placement;
use crate::pruning::{self, Preheader};
use cranelift::codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift::codegen::{CodegenResult, Context, ir::Function, ir::UserFuncName};
use cranelift::prelude::{Configurable, InstBuilder, settings, types::I64};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{Module, ModuleReloc};

/// The address space that code is put in at a time.
const ARENA: usize = 16 << 20;

/// A function, and what our passes over it need to know.
pub struct Draft {
    pub function: Function,
    pub preheaders: Vec<Preheader>,
    /// How far the alarm is from where its first parameter points.
    pub alarm: i64,
}

impl From<Function> for Draft {
    fn from(function: Function) -> Draft {
        Draft { function, preheaders: Vec::new(), alarm: 0 }
    }
}

/// The code generator. All its code is freed with it.
pub struct Backend {
    /// The target as it optimises, and as it generates code. Passes of ours run between them.
    optimiser: OwnedTargetIsa,
    isa: OwnedTargetIsa,
    /// The last still has room.
    modules: Vec<JITModule>,
    context: Context,
    /// See [`Backend::preserving_call`].
    preserving_call: Option<usize>,
}

impl Backend {
    /// How many words [`Backend::preserving_call`] passes on.
    pub const PRESERVING_ARGUMENTS: usize = 4;

    /// `None` where Cranelift has no back end for our calling convention, or memory cannot be made
    /// executable.
    pub fn new() -> Option<Backend> {
        if !cfg!(all(
            unix,
            target_endian = "little",
            any(target_arch = "x86_64", target_arch = "aarch64")
        )) {
            return None;
        }
        // Cranelift panics if this is refused.
        memmap2::MmapMut::map_anon(1).ok()?.make_exec().ok()?;
        let (optimiser, isa) = (host_isa("speed")?, host_isa("none")?);
        let (modules, context) = (Vec::new(), Context::new());
        Some(Backend { optimiser, isa, modules, context, preserving_call: None })
    }

    /// The address of the function's machine code, unless there is no room for it.
    pub fn compile(&mut self, draft: Draft) -> Option<usize> {
        let compiled = self.generate(draft);
        debug_assert!(compiled.is_ok(), "{compiled:?}");
        compiled.ok()?;
        self.install().or_else(|| {
            let mut builder =
                JITBuilder::with_isa(self.isa.clone(), cranelift_module::default_libcall_names());
            builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(ARENA).ok()?));
            self.modules.push(JITModule::new(builder));
            self.install()
        })
    }

    fn generate(&mut self, Draft { function, preheaders, alarm }: Draft) -> CodegenResult<()> {
        self.context.clear();
        self.context.func = function;
        pruning::hoist(&mut self.context, &*self.optimiser, preheaders)?;
        self.context.optimize(&*self.optimiser, &mut Default::default())?;
        pruning::remove_decided(&mut self.context);
        pruning::hoist_doubles(&mut self.context);
        pruning::add_constants(&mut self.context.func);
        pruning::load_alarm(&mut self.context.func, alarm);
        let compiled = self.context.compile(&*self.isa, &mut Default::default());
        compiled.map(drop).map_err(|error| error.inner)
    }

    fn install(&mut self) -> Option<usize> {
        let (module, function, code) =
            (self.modules.last_mut()?, &self.context.func, self.context.compiled_code()?);
        let id = module.declare_anonymous_function(&function.signature).ok()?;
        let padding = placement::padding(code);
        let relocation = |it| {
            let relocation = ModuleReloc::from_mach_reloc(it, function, id);
            ModuleReloc { offset: relocation.offset + padding, ..relocation }
        };
        let relocations: Vec<_> = code.buffer.relocs().iter().map(relocation).collect();
        let bytes = [&vec![0; padding as usize], code.code_buffer()].concat();
        module.define_function_bytes(id, placement::LINE.into(), &bytes, &relocations).ok()?;
        module.finalize_definitions().ok()?;
        Some(module.get_finalized_function(id) as usize + padding as usize)
    }

    /// A routine that calls the C function in its first argument on the others, and keeps every
    /// register. A rare call through it costs the code around it nothing.
    pub fn preserving_call(&mut self) -> Option<usize> {
        if self.preserving_call.is_none() {
            let params = [I64; 1 + Backend::PRESERVING_ARGUMENTS];
            let mut function = Function::with_name_signature(
                UserFuncName::default(),
                signature(CallConv::PreserveAll, &params, &[]),
            );
            let (mut emitter, params) = Emitter::new(&mut function);
            emitter.call_word(c_convention(), params[0], &params[1..], &[]);
            emitter.ins().return_(&[]);
            self.preserving_call = self.compile(function.into());
        }
        self.preserving_call
    }
}

fn host_isa(opt_level: &str) -> Option<OwnedTargetIsa> {
    let mut flags = settings::builder();
    let flag = |is_set| if is_set { "true" } else { "false" };
    let optimises = opt_level != "none";
    let settings = [
        ("opt_level", opt_level),
        ("enable_verifier", flag(optimises && cfg!(debug_assertions))),
        ("enable_pinned_reg", flag(optimises)),
        ("machine_code_cfg_info", "true"),
        ("is_pic", "false"),
        ("unwind_info", "false"),
        ("use_colocated_libcalls", "false"),
    ];
    settings.into_iter().try_for_each(|(name, value)| flags.set(name, value)).ok()?;
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

impl Drop for Backend {
    fn drop(&mut self) {
        for module in self.modules.drain(..) {
            // SAFETY: the back end lives as long as its machine, so none of its code is running.
            unsafe { module.free_memory() };
        }
    }
}

//! Has Cranelift compile a function, and owns the machine code.

use super::emit::{Emitter, c_convention, signature};
use super::placement;
use cranelift::codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift::codegen::{Context, ir::Function, ir::UserFuncName};
use cranelift::prelude::{Configurable, InstBuilder, settings, types::I64};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, ModuleReloc};
use poliz_runtime::{Math, math, native::routines};
use std::mem::ManuallyDrop;
use std::sync::OnceLock;

/// The machine code of one function. Whoever drops it must know that it is not running.
pub struct Code {
    module: Option<JITModule>,
    pub address: usize,
}

impl Drop for Code {
    fn drop(&mut self) {
        // SAFETY: see the type.
        self.module.take().into_iter().for_each(|module| unsafe { module.free_memory() });
    }
}

/// Whether Cranelift knows this processor, and memory can be made executable.
pub fn is_available() -> bool {
    isa().is_some()
}

fn isa() -> Option<&'static OwnedTargetIsa> {
    static ISA: OnceLock<Option<OwnedTargetIsa>> = OnceLock::new();
    ISA.get_or_init(host_isa).as_ref()
}

fn host_isa() -> Option<OwnedTargetIsa> {
    cfg!(all(target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64")))
        .then_some(())?;
    // Cranelift panics if this is refused.
    memmap2::MmapMut::map_anon(1).ok()?.make_exec().ok()?;
    let mut flags = settings::builder();
    let flag = |is_set| if is_set { "true" } else { "false" };
    let settings = [
        ("opt_level", "none"),
        ("enable_verifier", flag(cfg!(debug_assertions))),
        ("enable_probestack", flag(cfg!(windows))),
        ("probestack_strategy", "inline"),
        ("machine_code_cfg_info", "true"),
        ("is_pic", "false"),
        ("unwind_info", "false"),
        ("use_colocated_libcalls", "false"),
    ];
    settings.into_iter().try_for_each(|(name, value)| flags.set(name, value)).ok()?;
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

/// The function's machine code, unless there is no room for it.
pub fn assemble(function: Function) -> Option<Code> {
    let (isa, mut context) = (isa()?, Context::for_function(function));
    let compiled =
        context.compile(&**isa, &mut Default::default()).map(drop).map_err(|it| it.inner);
    debug_assert!(compiled.is_ok(), "{compiled:?}\n{}", context.func);
    let (function, machine) = (&context.func, context.compiled_code()?);
    let mut code = Code { module: None, address: 0 };
    let mut builder = JITBuilder::with_isa(isa.clone(), cranelift_module::default_libcall_names());
    builder.symbol_lookup_fn(Box::new(rounding_routine));
    let module = code.module.insert(JITModule::new(builder));
    let (id, padding) =
        (module.declare_anonymous_function(&function.signature).ok()?, placement::padding(machine));
    let relocation = |it| {
        let relocation = ModuleReloc::from_mach_reloc(it, function, id);
        ModuleReloc { offset: relocation.offset + padding, ..relocation }
    };
    let relocations: Vec<_> = machine.buffer.relocs().iter().map(relocation).collect();
    let bytes = [&vec![0; padding as usize], machine.code_buffer()].concat();
    module.define_function_bytes(id, placement::LINE.into(), &bytes, &relocations).ok()?;
    module.finalize_definitions().ok()?;
    code.address = module.get_finalized_function(id) as usize + padding as usize;
    Some(code)
}

/// Cranelift rounds by a call on processors without SSE 4.1, which many virtual machines present.
/// Left alone, it would ask the dynamic loader for the routine, and a static binary has none.
fn rounding_routine(name: &str) -> Option<*const u8> {
    let routine = match name {
        "floor" => math!(|x| x.floor()),
        "ceil" => math!(|x| x.ceil()),
        "trunc" => math!(|x| x.trunc()),
        "nearbyint" => math!(|x| x.round_ties_even()),
        _ => return None,
    };
    let Math::Call(function) = routine else { return None };
    Some(function as *const u8)
}

/// The address of [`routines::free`] in a form that keeps every register, so that a rare call of it
/// costs the code around it nothing. The process has one for good.
pub fn preserving_free() -> Option<usize> {
    static ADDRESS: OnceLock<Option<usize>> = OnceLock::new();
    *ADDRESS.get_or_init(|| {
        let mut function = Function::with_name_signature(
            UserFuncName::default(),
            signature(CallConv::PreserveAll, &[I64; 2], &[]),
        );
        let (mut emit, params) = Emitter::new(&mut function);
        let free = emit.size(routines::free as *const () as usize);
        emit.call_word(c_convention(), free, &params, &[]);
        emit.ins().return_(&[]);
        assemble(function).map(|code| ManuallyDrop::new(code).address)
    })
}

//! Drives Cranelift, and holds the two functions that lead into native code and out of it.

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, types};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

use super::arena::{Address, Arena};
use super::builtins;
use super::emit::{self, Emitter, Field, IN_REGISTERS};
use super::translate::translate;
use crate::code::{Code, Entry, EntryId};
use crate::state::State;

pub(super) enum Failure {
    /// This entry is better interpreted.
    Unsuitable,
    /// No native code can be run any more.
    Refused,
}

type Entrance = unsafe extern "C" fn(*mut State, Address);

pub(super) struct Toolchain {
    assembler: Assembler,
    /// Loads the registers from the state and calls an entry's code.
    pub entrance: Entrance,
    /// Stores the registers in the state and returns.
    pub exit: Address,
}

impl Toolchain {
    pub fn new() -> Result<Toolchain, Failure> {
        let mut assembler = Assembler {
            isa: host().ok_or(Failure::Refused)?,
            context: Context::new(),
            builder_context: FunctionBuilderContext::new(),
            arena: Arena::default(),
        };
        let mut signature = Signature::new(assembler.isa.default_call_conv());
        signature.params = vec![AbiParam::new(types::I64); 2];
        let entrance = assembler.function(signature, entrance)?;
        let exit = assembler.function(emit::signature(IN_REGISTERS), exit)?;
        // SAFETY: it was compiled with the C calling convention and these two parameters.
        let entrance = unsafe { std::mem::transmute::<*const u8, Entrance>(entrance.0) };
        Ok(Toolchain { assembler, entrance, exit })
    }

    pub fn compile(&mut self, entry: EntryId, code: &Code) -> Result<Address, Failure> {
        let signature = emit::signature(code.parameters(entry));
        self.assembler.function(signature, |emitter| match code.entries[entry.index()] {
            Entry::Code(opening) => translate(emitter, entry, opening, code),
            Entry::Builtin(builtin) => {
                builtins::translate(emitter, builtin);
                Ok(())
            }
        })
    }
}

fn host() -> Option<OwnedTargetIsa> {
    // Only for these is it known that all arguments are passed in registers.
    if !cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) {
        return None;
    }
    let mut flags = settings::builder();
    flags.set("opt_level", "none").ok()?;
    flags.set("preserve_frame_pointers", "true").ok()?;
    // A frame can be larger than a page, and must not step over the guard page of the stack.
    flags.set("enable_probestack", "true").ok()?;
    flags.set("probestack_strategy", "inline").ok()?;
    flags.set("unwind_info", "false").ok()?;
    flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
    cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()
}

fn entrance(emitter: &mut Emitter) -> Result<(), Failure> {
    let function = emitter.parameter(1);
    let mut values = vec![emitter.state, emitter.get(Field::STACK_TOP), emitter.get(Field::HEAP_NEXT)];
    values.extend((0..IN_REGISTERS).map(|index| emitter.load_argument(index)));
    let signature = emitter.import_signature(emit::signature(IN_REGISTERS));
    emitter.ins().call_indirect(signature, function, &values);
    emitter.ins().return_(&[]);
    Ok(())
}

fn exit(emitter: &mut Emitter) -> Result<(), Failure> {
    let (registers, arguments) = emitter.receive(IN_REGISTERS);
    emitter.set(Field::STACK_TOP, registers.stack);
    emitter.set(Field::HEAP_NEXT, registers.heap);
    arguments.into_iter().enumerate().for_each(|(index, value)| emitter.store_argument(index, value));
    emitter.ins().return_(&[]);
    Ok(())
}

struct Assembler {
    isa: OwnedTargetIsa,
    context: Context,
    builder_context: FunctionBuilderContext,
    arena: Arena,
}

impl Assembler {
    fn function(
        &mut self,
        signature: Signature,
        body: impl FnOnce(&mut Emitter) -> Result<(), Failure>,
    ) -> Result<Address, Failure> {
        self.context.clear();
        self.context.func.signature = signature;
        let mut emitter =
            Emitter::new(FunctionBuilder::new(&mut self.context.func, &mut self.builder_context));
        if let Err(failure) = body(&mut emitter) {
            self.builder_context = FunctionBuilderContext::new();
            return Err(failure);
        }
        emitter.finish(self.isa.frontend_config());
        let compiled = self.context.compile(&*self.isa, &mut ControlPlane::default());
        debug_assert!(compiled.is_ok(), "{compiled:?}");
        let compiled = compiled.ok().filter(|compiled| compiled.buffer.relocs().is_empty());
        self.arena.add(compiled.ok_or(Failure::Unsuitable)?.code_buffer()).map_err(|_| Failure::Refused)
    }
}

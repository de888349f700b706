//! Stands in for the compiler where the `native` feature is off: every entry is interpreted.

use search::Backend;

use crate::code::{Builtin, Code};
use crate::memory::Binding;
use crate::state::State;

#[derive(Default)]
pub(crate) struct Compiler;

impl Compiler {
    pub fn prepare(&mut self, _code: &Code, _backend: Backend) -> &mut Compiler {
        self
    }

    #[inline(always)]
    pub fn count(&mut self, _builtin: Builtin, _code: &Code) {}

    #[inline(always)]
    pub fn try_run(&mut self, _state: &mut State, _code: &Code) -> Option<&[Binding]> {
        None
    }
}

//! Native code.
use crate::code::{Code, Opening};
use crate::execute::State;
use search::Backend;
#[derive(Default)]
pub(crate) struct Compiler;
impl Compiler {
    pub fn prepare(&mut self, _: &Code, _: Backend) -> &mut Compiler {
        self
    }
    pub fn try_run(&mut self, _: &mut State, _: &Code, _: Opening) -> bool {
        false
    }
}

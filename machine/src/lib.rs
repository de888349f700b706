//! An abstract machine for a lazy functional-logic core language. It knows neither CuMin nor SaLT.
//!
//! Its modules form a stack. Each knows only those below it:
//!
//! | Module | Job |
//! | --- | --- |
//! | `explore` | the strategies and the limits |
//! | `execute` | one branch: the interpreter, and what is built in |
//! | `native` | hot flat code to machine code |
//! | `state`, `tree` | the running branch, and the choices and bindings of all others |
//! | `code` | core to flat code |
//! | `optimise` | core to faster core |
//! | `memory` | words, the heap, the stack and the collector |
//! | `core` | the language that the machine is given |

#![cfg_attr(
    not(feature = "native"),
    allow(dead_code, reason = "some layouts are named only for native code")
)]
#![doc(hidden)]

mod code;
pub mod core;
mod execute;
mod explore;
mod memory;
#[cfg_attr(not(feature = "native"), path = "native/absent.rs")]
mod native;
mod optimise;
mod state;
mod tree;

use search::{Backend, Event, Search, Settings, Stats, Stop};

pub use execute::{Answer, Node};

use crate::core::{Function, Program};
use code::{Code, Linker};
use execute::Executor;
use explore::Explorer;
use memory::Header;
use native::Compiler;
use optimise::{CallGraph, Optimiser, World};

/// A program and all the code that searches have needed so far.
pub struct Machine {
    pub program: Program,
    graph: CallGraph,
    /// Goals that cannot guess get code of their own, which is optimised further.
    worlds: [(Optimiser, Linker); 2],
    code: Code,
    compiler: Compiler,
}

impl Default for Machine {
    fn default() -> Machine {
        Machine {
            program: Program::default(),
            graph: CallGraph::default(),
            worlds: [World::Deterministic, World::Guessing]
                .map(|world| (Optimiser::new(world), Linker::default())),
            code: Code::default(),
            compiler: Compiler::default(),
        }
    }
}

impl Machine {
    /// Searches for the reduced normal forms of `goal`, a function without parameters.
    pub fn search(&mut self, goal: Function, settings: &Settings) -> Run<'_> {
        let (optimiser, linker) = &mut self.worlds[self.graph.explore(goal, &self.program) as usize];
        optimiser.optimise(goal, &mut self.program, &mut self.graph);
        let goal = linker.link(goal, &self.program, optimiser, &mut self.code);
        if self.code.entries.len().max(self.program.constructor_count()) > Header::ID_LIMIT {
            return Run(Err(Stop::Memory));
        }
        let compiler = (settings.backend != Backend::Interpreter)
            .then(|| self.compiler.prepare(&self.code, settings.backend));
        let executor = Executor::new(&self.program, &self.code, compiler, settings);
        Run(executor.map(|executor| Explorer::new(executor, goal, settings)))
    }
}

/// A search in progress, or why it could not start.
pub struct Run<'a>(Result<Explorer<'a>, Stop>);

impl Search for Run<'_> {
    type Answer = Answer;

    fn advance(&mut self) -> Event {
        self.0.as_mut().map_or_else(|stop| Event::Stopped(*stop), Search::advance)
    }

    fn answer(&mut self) -> Result<Answer, Stop> {
        self.0.as_mut().map_err(|stop| *stop)?.answer()
    }

    fn stats(&self) -> Stats {
        self.0.as_ref().map(Search::stats).unwrap_or_default()
    }
}

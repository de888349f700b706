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
//! | `solver` | linear constraints over the natural numbers |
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
mod solver;
mod state;
mod tree;

use rustc_hash::FxHashMap;
use search::{Backend, Event, Growth, Search, Settings, Solving, Stats, Stop, Strategy};

pub use execute::{Answer, Node};

use crate::core::{Expr, Function, Program};
use code::{Code, Linker};
use execute::Executor;
use memory::Header;
use native::Compiler;
use optimise::{CallGraph, Equations, Mode, Optimiser, World};

/// A program and all the code that searches have needed so far.
#[derive(Default)]
pub struct Machine {
    pub program: Program,
    graph: CallGraph,
    /// Most machines run only this one. The others share code, which must then be right for any caller.
    first_goal: Option<Function>,
    compilations: FxHashMap<Mode, (Optimiser, Linker)>,
    code: Code,
    compiler: Compiler,
}

impl Machine {
    /// Searches for the reduced normal forms of `goal`, a function without parameters.
    ///
    /// # Safety
    ///
    /// All that `goal` reaches in the program must be well typed, since the machine checks nothing as it runs:
    ///
    /// - A `case` gets a constructor of the data type that its arms belong to, and an arm names all its fields.
    /// - An operand of arithmetic is a number, the operands of `==` have one `Data` type, and only a function is
    ///   applied.
    /// - A `Call` has all its arguments, a `Partial` fewer, and a `Construct` all its fields.
    /// - The term of a `Free` is a descriptor with a domain, whose variants describe their fields truly.
    /// - Variables are bound, and only `Add`, `Equal` and `EqualNat` occur as operations.
    pub unsafe fn search(&mut self, goal: Function, settings: &Settings) -> Run<'_> {
        let mode = self.mode_for(goal, settings);
        let has_solved = mode.equations == Equations::Compiled && self.has_arithmetic(goal, mode);
        self.optimised(goal, mode);
        let (optimiser, linker) = self.compilations.get_mut(&mode).expect("the goal was optimised");
        let goal = linker.link(goal, &self.program, optimiser, &mut self.code);
        if self.code.entries.len().max(self.program.constructor_count()) > Header::ID_LIMIT {
            return Run(Err(Stop::Memory));
        }
        let compiler = (cfg!(feature = "native") && settings.backend != Backend::Interpreter)
            .then(|| self.compiler.prepare(&self.code, settings.backend));
        Run(Executor::new(&self.program, &self.code, compiler, settings).map(|mut executor| {
            executor.has_solved = has_solved;
            explore::explore(executor, goal, settings)
        }))
    }

    fn optimised(&mut self, goal: Function, mode: Mode) -> &Optimiser {
        let (optimiser, _) =
            self.compilations.entry(mode).or_insert_with(|| (Optimiser::new(mode), Linker::default()));
        optimiser.optimise(goal, &mut self.program);
        optimiser
    }

    /// Goals that cannot guess get code of their own, which is optimised further. So do those whose guesses all
    /// turn out to be arithmetic.
    fn mode_for(&mut self, goal: Function, settings: &Settings) -> Mode {
        let world = self.graph.explore(goal, &self.program);
        let only_goal = Some(*self.first_goal.get_or_insert(goal)).filter(|&first| first == goal);
        let enumerated = Mode { world, equations: Equations::Enumerated, goal: only_goal };
        if world == World::Deterministic || settings.effective_solving() == Solving::Literal {
            return enumerated;
        }
        let compiled = Mode { equations: Equations::Compiled, ..enumerated };
        let deterministic = Mode { world: World::Deterministic, ..compiled };
        let mut guesses =
            |mode| self.optimised(goal, mode).reaches(goal, |expr| matches!(expr, Expr::Free(_)));
        if !guesses(compiled) && !guesses(deterministic) {
            deterministic
        } else if settings.strategy == Strategy::IterativeDeepening && self.has_arithmetic(goal, compiled) {
            // Compiled arithmetic adds no depth, so an endless count would hide all other branches.
            Mode { equations: Equations::Solved, ..enumerated }
        } else {
            compiled
        }
    }

    fn has_arithmetic(&mut self, goal: Function, mode: Mode) -> bool {
        let is_solved = |expr: &Expr| matches!(expr, Expr::Compute(operation, ..) if operation.is_order());
        self.optimised(goal, mode).reaches(goal, is_solved)
    }
}

/// A search in progress, or why it could not start.
pub struct Run<'a>(Result<Box<dyn Search<Answer = Answer> + 'a>, Stop>);

impl Search for Run<'_> {
    type Answer = Answer;

    fn advance(&mut self) -> Event {
        self.0.as_mut().map_or_else(|stop| Event::Stopped(*stop), |search| search.advance())
    }

    fn answer(&mut self) -> Result<Answer, Stop> {
        self.0.as_mut().map_err(|stop| *stop)?.answer()
    }

    fn stats(&self) -> Stats {
        self.0.as_ref().map(|search| search.stats()).unwrap_or_default()
    }

    fn growth(&self) -> Option<Growth> {
        self.0.as_ref().ok()?.growth()
    }
}

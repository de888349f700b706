//! The optimiser of the core language.
//!
//! `simplify` inlines, specialises and reduces what is known; then `demand` evaluates early what would be
//! evaluated next anyway. Both ask `sharing` before they move a computation past a possible guess, and neither
//! changes the search tree. `arithmetic` and `exclusion` do: they solve equations, so they run only on request.

mod arithmetic;
mod demand;
mod exclusion;
mod graph;
mod occurrence;
mod sharing;
mod simplify;
mod specialise;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::core::{Definition, Expr, Function, Program};
use demand::Demand;
pub(crate) use graph::CallGraph;
use occurrence::Analysed;
use sharing::Sharing;
use simplify::Simplifier;
use specialise::Specialisations;

/// The largest body that is copied into its callers.
const MOST_INLINED: u32 = 24;
/// Each round finds what the one before uncovered.
const ROUNDS: usize = 3;

/// Whether the goal can reach a guess. If not, there are no branches to share work between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum World {
    Deterministic,
    Guessing,
}

/// What is done about equations with logic variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Equations {
    Enumerated,
    /// They are solved as the program runs.
    Solved,
    /// Those that stand for arithmetic are solved beforehand, too.
    Compiled,
}

/// Each mode has code of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mode {
    pub world: World,
    pub equations: Equations,
}

impl Mode {
    /// Whether an operand of `==` may stay a logic variable.
    pub fn unifies(self) -> bool {
        self.world == World::Guessing && self.equations != Equations::Enumerated
    }
}

pub(crate) struct Optimiser {
    pub mode: Mode,
    graph: CallGraph,
    definitions: FxHashMap<Function, Definition>,
    inlinable: FxHashMap<Function, Rc<Analysed>>,
    specialisations: Specialisations,
    demands: FxHashMap<Function, Demand>,
}

impl Optimiser {
    pub fn new(mode: Mode) -> Optimiser {
        Optimiser {
            mode,
            graph: CallGraph::default(),
            definitions: FxHashMap::default(),
            inlinable: FxHashMap::default(),
            specialisations: Specialisations::default(),
            demands: FxHashMap::default(),
        }
    }

    pub fn definition(&self, function: Function) -> &Definition {
        &self.definitions[&function]
    }

    /// Whether a node of the optimised code that `goal` reaches passes `test`.
    pub fn reaches(&self, goal: Function, test: impl Fn(&Expr) -> bool) -> bool {
        let reached = graph::components([goal], |_| true, |function| self.definitions[&function].mentions());
        reached.iter().flatten().any(|function| self.definitions[function].body.contains(&test))
    }

    /// Optimises all that `goal` reaches and that is new.
    pub fn optimise(&mut self, goal: Function, program: &mut Program) {
        self.graph.explore(goal, program);
        let is_new = |function| !self.definitions.contains_key(&function);
        let order = graph::components([goal], is_new, |function| program.definition(function).mentions());
        let mut simplified = Vec::new();
        for function in order.into_iter().flatten() {
            let mut next = Some(function);
            while let Some(function) = next {
                self.simplify(function, program);
                simplified.push(function);
                next = self.specialisations.pending.pop();
            }
        }

        let is_new = |function| !self.demands.contains_key(&function);
        for component in
            graph::components(simplified, is_new, |function| self.definitions[&function].mentions())
        {
            // The first round tells the second what recursive calls demand.
            for function in &component {
                self.place_demands(*function, program);
            }
            for function in component {
                let definition = self.place_demands(function, program);
                self.definitions.insert(function, definition);
            }
        }
    }

    fn simplify(&mut self, function: Function, program: &mut Program) {
        let mut definition = program.definition(function).clone();
        for _ in 0..ROUNDS {
            let source = Analysed::new(&definition);
            definition = Simplifier::new(self, function, program).definition(&source);
        }
        if self.mode.equations == Equations::Compiled {
            if let Some(solved) = arithmetic::compile(&definition, program) {
                definition = Simplifier::new(self, function, program).definition(&Analysed::new(&solved));
            }
            self.graph.revise(function, &definition);
        }
        if definition.body.size() <= MOST_INLINED && !definition.mentions().contains(&function) {
            self.inlinable.insert(function, Rc::new(Analysed::new(&definition)));
        }
        self.definitions.insert(function, definition);
    }

    fn place_demands(&mut self, function: Function, program: &Program) -> Definition {
        let sharing = Sharing { world: self.mode.world, graph: &self.graph, within: function };
        let (definition, demand) =
            demand::place(&self.definitions[&function], program, &self.demands, sharing, self.mode);
        self.demands.insert(function, demand.of_parameters(program.arity(function)));
        definition
    }
}

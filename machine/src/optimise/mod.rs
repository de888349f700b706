//! The optimiser of the core language. Nothing here changes the search tree.
//!
//! `simplify` inlines, specialises and reduces what is known; then `demand` evaluates early what would be
//! evaluated next anyway. Both ask `sharing` before they move a computation past a possible guess.

mod demand;
mod graph;
mod occurrence;
mod sharing;
mod simplify;
mod specialise;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::core::{Definition, Function, Program};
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum World {
    Deterministic,
    Guessing,
}

pub(crate) struct Optimiser {
    world: World,
    definitions: FxHashMap<Function, Definition>,
    inlinable: FxHashMap<Function, Rc<Analysed>>,
    specialisations: Specialisations,
    demands: FxHashMap<Function, Demand>,
}

impl Optimiser {
    pub fn new(world: World) -> Optimiser {
        Optimiser {
            world,
            definitions: FxHashMap::default(),
            inlinable: FxHashMap::default(),
            specialisations: Specialisations::default(),
            demands: FxHashMap::default(),
        }
    }

    pub fn definition(&self, function: Function) -> &Definition {
        &self.definitions[&function]
    }

    /// Optimises all that `goal` reaches and that is new.
    pub fn optimise(&mut self, goal: Function, program: &mut Program, graph: &mut CallGraph) {
        let is_new = |function| !self.definitions.contains_key(&function);
        let order = graph::components([goal], is_new, |function| program.definition(function).mentions());
        let mut simplified = Vec::new();
        for function in order.into_iter().flatten() {
            let mut next = Some(function);
            while let Some(function) = next {
                self.simplify(function, program, graph);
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
                self.place_demands(*function, program, graph);
            }
            for function in component {
                let definition = self.place_demands(function, program, graph);
                self.definitions.insert(function, definition);
            }
        }
    }

    fn simplify(&mut self, function: Function, program: &mut Program, graph: &mut CallGraph) {
        let mut definition = program.definition(function).clone();
        for _ in 0..ROUNDS {
            let source = Analysed::new(&definition);
            definition = Simplifier::new(self, function, program, graph).definition(&source);
        }
        if definition.body.size() <= MOST_INLINED && !definition.mentions().contains(&function) {
            self.inlinable.insert(function, Rc::new(Analysed::new(&definition)));
        }
        self.definitions.insert(function, definition);
    }

    fn place_demands(&mut self, function: Function, program: &Program, graph: &CallGraph) -> Definition {
        let sharing = Sharing { world: self.world, graph, within: function };
        let (definition, demand) =
            demand::place(&self.definitions[&function], program, &self.demands, sharing);
        self.demands.insert(function, demand.of_parameters(program.arity(function)));
        definition
    }
}

//! The optimiser of the core language.
//!
//! `simplify` inlines, specialises and reduces what is known, and `fuse` removes what is built only to be taken apart.
//! Then `strictness` evaluates early what would be evaluated next anyway, going by `demand` and `quiet`. They ask
//! `sharing` before they move a computation past a possible guess, and none changes the search tree. `arithmetic` and
//! `exclusion` do: they solve equations, so they run only on request.

mod arithmetic;
mod demand;
mod exclusion;
mod fuse;
mod graph;
mod occurrence;
mod quiet;
mod sharing;
mod simplify;
mod specialise;
mod strictness;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::core::{Definition, Expr, Function, Program};
use demand::{Demand, Rest};
use fuse::Fusions;
pub(crate) use graph::CallGraph;
use occurrence::Analysed;
use quiet::Quiet;
use sharing::Sharing;
use simplify::Simplifier;
use specialise::Specialisations;
use strictness::Surroundings;

/// The largest body that is copied into its callers.
const MOST_INLINED: u32 = 24;
/// Each round finds what the one before uncovered.
const ROUNDS: usize = 3;
/// How often the demands of recursive functions are revised in search of a fixed point.
const MOST_REVISIONS: usize = 6;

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
    /// The only goal that the code serves, if there is one. Then all that can flow into a function is known.
    pub goal: Option<Function>,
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
    fusions: Fusions,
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
            fusions: Fusions::default(),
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
        if self.demands.contains_key(&goal) {
            return;
        }
        self.graph.explore(goal, program);
        let is_new = |function| !self.definitions.contains_key(&function);
        let order = graph::components([goal], is_new, |function| program.definition(function).mentions());
        for function in order.into_iter().flatten() {
            self.simplify_with_copies(function, program.definition(function).clone(), program);
        }

        self.fusions.copies_for_goal = 0;
        for function in self.unfinished(goal).into_iter().flatten() {
            self.fuse(function, program);
        }

        let components = self.unfinished(goal);
        let quiet = match self.mode.goal {
            Some(_) => Quiet::among(&components.concat(), &self.definitions, program),
            None => Quiet::default(),
        };
        for component in components {
            self.place_demands(&component, &quiet, program);
        }
    }

    /// The simplified functions that `goal` reaches and that have no demands yet, in components, callees first.
    fn unfinished(&self, goal: Function) -> Vec<Vec<Function>> {
        let is_new = |function| !self.demands.contains_key(&function);
        graph::components([goal], is_new, |function| self.definitions[&function].mentions())
    }

    /// Simplifies a function, and the specialised copies that this calls for. Gives those.
    fn simplify_with_copies(
        &mut self,
        function: Function,
        definition: Definition,
        program: &mut Program,
    ) -> Vec<Function> {
        self.simplify(function, definition, program);
        let mut copies = Vec::new();
        while let Some(copy) = self.specialisations.pending.pop() {
            self.simplify(copy, program.definition(copy).clone(), program);
            copies.push(copy);
        }
        copies
    }

    fn simplify(&mut self, function: Function, mut definition: Definition, program: &mut Program) {
        self.inlinable.remove(&function);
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

    /// Starts by supposing that no recursive call returns. If revising that does not settle, supposes nothing.
    fn place_demands(&mut self, component: &[Function], quiet: &Quiet, program: &Program) {
        let is_recursive =
            component.len() > 1 || self.definitions[&component[0]].mentions().contains(&component[0]);
        let suppose = |rest| component.iter().map(move |&function| (function, Demand::of(Vec::new(), rest)));
        self.demands.extend(suppose(Rest::Loops));
        let settled = (0..MOST_REVISIONS).find_map(|_| {
            let (definitions, is_settled) = self.revise_demands(component, quiet, program);
            (is_settled || !is_recursive).then_some(definitions)
        });
        let definitions = settled.unwrap_or_else(|| {
            self.demands.extend(suppose(Rest::Unknown));
            self.revise_demands(component, quiet, program);
            self.revise_demands(component, quiet, program).0
        });
        self.definitions.extend(component.iter().copied().zip(definitions));
    }

    /// The definitions with `Force` for the demands so far, and whether they confirm those.
    fn revise_demands(
        &mut self,
        component: &[Function],
        quiet: &Quiet,
        program: &Program,
    ) -> (Vec<Definition>, bool) {
        let (mut definitions, mut is_settled) = (Vec::new(), true);
        for &function in component {
            let sharing = Sharing { world: self.mode.world, graph: &self.graph, within: function };
            let around = Surroundings { program, demands: &self.demands, quiet, sharing, mode: self.mode };
            let (definition, demand) = strictness::place(&self.definitions[&function], around);
            is_settled &= self.demands.insert(function, demand.clone()) == Some(demand);
            definitions.push(definition);
        }
        (definitions, is_settled)
    }
}

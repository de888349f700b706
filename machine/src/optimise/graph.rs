//! The call graph: which functions are recursive together, and which can reach a guess.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::World;
use crate::core::{Definition, Expr, Function, Program};

/// The strongly connected components of the new functions that `roots` reach, callees first.
pub(super) fn components(
    roots: impl IntoIterator<Item = Function>,
    is_new: impl Fn(Function) -> bool,
    callees: impl Fn(Function) -> Vec<Function>,
) -> Vec<Vec<Function>> {
    let mut graph = DiGraph::<Function, ()>::new();
    let mut nodes = FxHashMap::default();
    let mut node = |graph: &mut DiGraph<_, _>, function| {
        *nodes.entry(function).or_insert_with(|| graph.add_node(function))
    };
    roots.into_iter().filter(|&root| is_new(root)).for_each(|root| _ = node(&mut graph, root));
    let mut visited = 0;
    while visited < graph.node_count() {
        let caller = NodeIndex::new(visited);
        for callee in callees(graph[caller]).into_iter().filter(|&callee| is_new(callee)) {
            let callee = node(&mut graph, callee);
            graph.add_edge(caller, callee, ());
        }
        visited += 1;
    }
    let functions = |mut component: Vec<NodeIndex>| {
        // Those found last lie furthest from the roots, and are the likeliest to be inlined into the others.
        component.sort_by_key(|&node| std::cmp::Reverse(node));
        component.into_iter().map(|node| graph[node]).collect()
    };
    kosaraju_scc(&graph).into_iter().map(functions).collect()
}

#[derive(Clone, Copy)]
struct Facts {
    /// One function of its component.
    leader: Function,
    guesses: bool,
}

#[derive(Default)]
pub(crate) struct CallGraph(FxHashMap<Function, Facts>);

impl CallGraph {
    /// Adds what `goal` reaches.
    pub fn explore(&mut self, goal: Function, program: &Program) -> World {
        let is_new = |function| !self.0.contains_key(&function);
        for component in components([goal], is_new, |function| program.definition(function).mentions()) {
            let guesses = component
                .iter()
                .any(|&function| program.definition(function).body.contains(|expr| self.is_guess(expr)));
            self.0.extend(
                component.iter().map(|&function| (function, Facts { leader: component[0], guesses })),
            );
        }
        if self.0[&goal].guesses { World::Guessing } else { World::Deterministic }
    }

    /// Adds a specialisation of `original`.
    pub(super) fn add_copy(&mut self, copy: Function, original: Function, program: &Program) {
        let Facts { leader, guesses } = self.0[&original];
        let guesses = guesses || program.definition(copy).body.contains(|expr| self.is_guess(expr));
        self.0.insert(copy, Facts { leader, guesses });
    }

    /// Notes that a function no longer guesses, if its optimised definition shows that.
    pub(super) fn revise(&mut self, function: Function, definition: &Definition) {
        let is_itself =
            |expr: &Expr| matches!(expr, Expr::Call(it, _) | Expr::Partial(it, _) if *it == function);
        if !definition.body.contains(|expr| self.is_guess(expr) && !is_itself(expr)) {
            self.0.entry(function).and_modify(|facts| facts.guesses = false);
        }
    }

    /// Whether the node makes a logic variable, or names a function that can.
    pub(super) fn is_guess(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Free(_) => true,
            Expr::Call(function, _) | Expr::Partial(function, _) => {
                self.0.get(function).is_some_and(|facts| facts.guesses)
            }
            _ => false,
        }
    }

    pub(super) fn are_recursive_together(&self, one: Function, other: Function) -> bool {
        self.0[&one].leader == self.0[&other].leader
    }
}

//! Call graphs: of the source program, and of translated terms.

use cumin::{Cumin, Typed};
use frontend::typed::{Expr, ExprKind, FunctionId, Program};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use translate::term::{Kind, Term};

/// The position of a function in a table with one entry for each.
pub(crate) fn at(id: FunctionId) -> usize {
    id.0 as usize
}

/// The functions of a program, followed by the expressions that are asked about.
pub(crate) struct CallGraph {
    callees: Vec<Vec<FunctionId>>,
    guesses: Vec<bool>,
    /// The strongly connected components, each after those that it calls.
    pub components: Vec<Vec<FunctionId>>,
    component_of: Vec<usize>,
}

impl CallGraph {
    pub(crate) fn of(program: &Program<Cumin>, goals: &[&Expr<Cumin>]) -> CallGraph {
        let bodies = program.functions.iter().map(|function| &function.body).chain(goals.iter().copied());
        let (callees, guesses): (Vec<_>, Vec<_>) = bodies.map(mentions).unzip();
        let components = components_of(&callees);
        let mut component_of = vec![0; callees.len()];
        for (number, members) in components.iter().enumerate() {
            members.iter().for_each(|&id| component_of[at(id)] = number);
        }
        CallGraph { callees, guesses, components, component_of }
    }

    pub(crate) fn len(&self) -> usize {
        self.callees.len()
    }

    /// Each once.
    pub(crate) fn callees(&self, id: FunctionId) -> &[FunctionId] {
        &self.callees[at(id)]
    }

    /// Whether the body itself has a `free`.
    pub(crate) fn guesses(&self, id: FunctionId) -> bool {
        self.guesses[at(id)]
    }

    pub(crate) fn are_mutual(&self, one: FunctionId, other: FunctionId) -> bool {
        self.component_of[at(one)] == self.component_of[at(other)]
    }

    pub(crate) fn is_recursive(&self, id: FunctionId) -> bool {
        self.components[self.component_of[at(id)]].len() > 1 || self.callees(id).binary_search(&id).is_ok()
    }

    /// For each function, whether one of the roots may come to call it.
    pub(crate) fn reachable(&self, roots: &[FunctionId]) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.len()], roots.to_vec());
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[at(id)], true) {
                pending.extend(self.callees(id));
            }
        }
        reached
    }
}

/// The functions that an expression names, and whether it guesses.
fn mentions(body: &Expr<Cumin>) -> (Vec<FunctionId>, bool) {
    let (mut callees, mut guesses) = (Vec::new(), false);
    walk(body, |expr| match &*expr.kind {
        ExprKind::Function(id, _) => callees.push(*id),
        ExprKind::Own(Typed::Free { .. }) => guesses = true,
        _ => {}
    });
    callees.sort_unstable();
    callees.dedup();
    (callees, guesses)
}

/// Visits an expression and everything in it.
pub(crate) fn walk<'e>(root: &'e Expr<Cumin>, mut visit: impl FnMut(&'e Expr<Cumin>)) {
    let mut pending = vec![root];
    while let Some(expr) = pending.pop() {
        visit(expr);
        match &*expr.kind {
            ExprKind::Local(_) | ExprKind::Nat(_) | ExprKind::Failed => {}
            ExprKind::Function(..) | ExprKind::Constructor(..) => {}
            ExprKind::List { items, .. } => pending.extend(items.iter().rev()),
            ExprKind::Apply(left, right)
            | ExprKind::Plus(left, right)
            | ExprKind::Equal(left, right)
            | ExprKind::Own(Typed::Let { bound: left, body: right, .. }) => pending.extend([right, left]),
            ExprKind::Own(Typed::Free { body, .. }) => pending.push(body),
            ExprKind::Case(case) => {
                pending.extend(case.catch_all.iter().map(|(_, body)| body));
                pending.extend(case.alternatives.iter().rev().map(|alternative| &alternative.body));
                pending.push(&case.scrutinee);
            }
        }
    }
}

/// The strongly connected components, each after those that it calls.
pub(crate) fn components<'t>(bodies: impl Iterator<Item = &'t Term>) -> Vec<Vec<FunctionId>> {
    components_of(&bodies.map(Term::callees).collect::<Vec<_>>())
}

fn components_of(callees: &[Vec<FunctionId>]) -> Vec<Vec<FunctionId>> {
    let mut graph = DiGraph::<(), ()>::new();
    for _ in callees {
        graph.add_node(());
    }
    for (caller, callees) in callees.iter().enumerate() {
        for &callee in callees {
            graph.add_edge(NodeIndex::new(caller), NodeIndex::new(at(callee)), ());
        }
    }
    let ids = |nodes: Vec<NodeIndex>| nodes.into_iter().map(|node| FunctionId(node.index() as u32)).collect();
    kosaraju_scc(&graph).into_iter().map(ids).collect()
}

/// Whether the term itself has an `unknown`.
pub(crate) fn guesses(term: &Term) -> bool {
    let mut found = false;
    term.walk(&mut |part| found |= matches!(**part, Kind::Unknown { .. }));
    found
}

//! The call graph.

use frontend::typed::FunctionId;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use translate::term::{Kind, Term};

/// The position of a function in a table with one entry for each.
pub(crate) fn at(id: FunctionId) -> usize {
    id.0 as usize
}

/// The strongly connected components, each after those that it calls.
pub(crate) fn components<'t>(bodies: impl ExactSizeIterator<Item = &'t Term>) -> Vec<Vec<FunctionId>> {
    let mut graph = DiGraph::<(), ()>::new();
    for _ in 0..bodies.len() {
        graph.add_node(());
    }
    for (caller, body) in bodies.enumerate() {
        for callee in body.callees() {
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

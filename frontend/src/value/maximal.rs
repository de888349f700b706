//! Keeps the maximal ones of the partial values that a search finds one by one.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Node, Value, order};

/// What one value costs besides its nodes: its entries here, and its share of the comparing.
const BYTES_PER_VALUE: usize = 192;

/// A value without `failed` in it is maximal whatever follows, so it can be shown at once. Any other is held
/// back until [`Maximal::release`], since a later value may cover it.
#[derive(Default)]
pub struct Maximal {
    seen: FxHashSet<Arc<[Node]>>,
    shown: Vec<Arc<[Node]>>,
    held: Vec<Arc<[Node]>>,
    bytes: usize,
}

impl Maximal {
    /// The maximal elements of `values`, each once, in their order.
    pub fn among(values: &[Value]) -> Vec<Value> {
        let trees: Vec<&[Node]> = values.iter().map(|value| &*value.0).collect();
        order::maximal(&trees).into_iter().map(|position| values[position].clone()).collect()
    }

    /// Gives `value` back if it is new and certain to be maximal.
    pub fn insert(&mut self, value: Value) -> Option<Value> {
        let nodes = Arc::<[Node]>::from(&*value.0);
        if !self.seen.insert(nodes.clone()) {
            return None;
        }
        self.bytes += BYTES_PER_VALUE + value.0.iter().map(bytes_of).sum::<usize>();
        if value.0.contains(&Node::Failed) {
            self.held.push(nodes);
            None
        } else {
            self.shown.push(nodes);
            Some(value)
        }
    }

    /// The values held back that no other value so far covers, in the order in which they came.
    pub fn release(&mut self) -> Vec<Value> {
        let held = std::mem::take(&mut self.held);
        if held.is_empty() {
            return Vec::new();
        }
        let trees: Vec<&[Node]> = held.iter().map(|nodes| &**nodes).collect();
        let shown: Vec<&[Node]> = self.shown.iter().map(|nodes| &**nodes).collect();
        let positions = order::uncovered(&trees, &shown);
        self.shown.extend(positions.iter().map(|&position| held[position].clone()));
        positions.into_iter().map(|position| Value(held[position].to_vec())).collect()
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> u64 {
        self.bytes as u64
    }
}

fn bytes_of(node: &Node) -> usize {
    size_of::<Node>() + if let Node::BigNat(number) = node { number.bits() as usize / 8 } else { 0 }
}

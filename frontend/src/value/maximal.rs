//! Keeps the maximal ones of the partial values that a search finds one by one.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::order::{self, Symbol};
use super::{Node, Value};

/// What one value costs besides its nodes: its entries here, and its share of the comparing.
const BYTES_PER_VALUE: usize = 144;
const BYTES_PER_LISTED_NODE: usize = 3 * size_of::<Node>();

/// A node in one word, which is four times less to keep, hash and compare. An odd word is a number. An even one has
/// the count of its arguments in the upper half, and its place in a list of nodes in the lower.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Packed(u64);

impl Packed {
    const FAILED: Packed = Packed(0);
}

impl Symbol for Packed {
    fn arity(&self) -> usize {
        if self.0 % 2 == 1 { 0 } else { (self.0 >> 32) as usize }
    }

    fn is_bottom(&self) -> bool {
        *self == Packed::FAILED
    }
}

/// A value without `failed` in it is maximal whatever follows, so it can be shown at once. Any other is held
/// back until [`Maximal::release`], since a later value may cover it.
pub struct Maximal {
    nodes: Vec<Node>,
    packed: FxHashMap<Node, Packed>,
    seen: FxHashSet<Rc<[Packed]>>,
    shown: Vec<Rc<[Packed]>>,
    held: Vec<Rc<[Packed]>>,
    released: VecDeque<Rc<[Packed]>>,
    bytes: usize,
}

impl Default for Maximal {
    fn default() -> Self {
        Maximal {
            nodes: vec![Node::Failed],
            packed: FxHashMap::from_iter([(Node::Failed, Packed::FAILED)]),
            seen: FxHashSet::default(),
            shown: Vec::new(),
            held: Vec::new(),
            released: VecDeque::new(),
            bytes: 0,
        }
    }
}

impl Maximal {
    /// The maximal elements of `values`, each once, in their order.
    pub fn among(values: &[Value]) -> Vec<Value> {
        let trees: Vec<&[Node]> = values.iter().map(|value| &*value.0).collect();
        order::maximal(&trees).into_iter().map(|position| values[position].clone()).collect()
    }

    /// Gives `value` back if it is new and certain to be maximal.
    pub fn insert(&mut self, value: Value) -> Option<Value> {
        let tree: Rc<[Packed]> = value.0.iter().map(|node| self.pack(node)).collect();
        if !self.seen.insert(tree.clone()) {
            return None;
        }
        self.bytes += BYTES_PER_VALUE + size_of_val(&*tree);
        if tree.contains(&Packed::FAILED) {
            self.held.push(tree);
            None
        } else {
            self.shown.push(tree);
            Some(value)
        }
    }

    /// Lets go of the values held back that no other value so far covers.
    pub fn release(&mut self) {
        let held = std::mem::take(&mut self.held);
        if held.is_empty() {
            return;
        }
        let [trees, shown] =
            [&held, &self.shown].map(|trees| trees.iter().map(|tree| &**tree).collect::<Vec<_>>());
        let uncovered = order::uncovered(&trees, &shown);
        self.shown.extend(uncovered.iter().map(|&position| held[position].clone()));
        self.released.extend(uncovered.iter().map(|&position| held[position].clone()));
    }

    /// The next of the values that were let go, in the order in which they came.
    pub fn next_released(&mut self) -> Option<Value> {
        let unpack = |&Packed(word): &Packed| match word % 2 {
            1 => Node::Nat(word >> 1),
            _ => self.nodes[(word as u32 >> 1) as usize].clone(),
        };
        Some(Value(self.released.pop_front()?.iter().map(unpack).collect()))
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> u64 {
        self.bytes as u64
    }

    fn pack(&mut self, node: &Node) -> Packed {
        if let Node::Nat(number @ ..0x8000_0000_0000_0000) = node {
            return Packed(number << 1 | 1);
        }
        if let Some(&packed) = self.packed.get(node) {
            return packed;
        }
        let packed = Packed(u64::from(node.arguments()) << 32 | (self.nodes.len() as u64) << 1);
        let digits = if let Node::BigNat(number) = node { number.bits() as usize / 8 } else { 0 };
        self.bytes += BYTES_PER_LISTED_NODE + 2 * digits;
        self.nodes.push(node.clone());
        self.packed.insert(node.clone(), packed);
        packed
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{ConstructorId, DataId};

    #[test]
    fn a_value_with_a_failed_part_waits_and_comes_back_unchanged_unless_it_is_covered() {
        let id = ConstructorId { data: DataId(0), tag: 0 };
        let pair = |first, second| Value(vec![Node::Constructor { id, arguments: 2 }, first, second]);
        let [covered, waiting] = [1, u64::MAX].map(|number| pair(Node::Nat(number), Node::Failed));
        let whole = pair(Node::Nat(1), Node::GivenUp);
        let mut maximal = Maximal::default();
        let shown = [&covered, &waiting, &whole, &whole, &waiting].map(|value| maximal.insert(value.clone()));
        assert_eq!(shown, [None, None, Some(whole), None, None]);
        maximal.release();
        assert_eq!([maximal.next_released(), maximal.next_released()], [Some(waiting), None]);
    }
}

//! Reads a result out of the heap.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use search::Stop;

use super::Executor;
use super::apply::{missing, wrapped};
use super::number::read_natural;
use super::partial::Outcome;
use crate::core::{Arguments, Constructor, Function};
use crate::memory::{Kind, Word};

/// A tree in preorder: each node is followed by its arguments.
pub type Answer = Vec<Node>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Nat(u64),
    /// A number past `u64`.
    Big(Box<BigUint>),
    Constructor {
        constructor: Constructor,
        arguments: u32,
    },
    /// Without arguments if the function hides them.
    Partial {
        function: Function,
        arguments: u32,
        missing: u32,
    },
    /// An unbound logic variable, numbered in order of first appearance.
    Variable(u32),
    /// A part of a partial value that has no value.
    Failed,
    /// One that lies too deep, or took too long.
    GivenUp,
}

impl Executor<'_> {
    fn function_of(&self, mut closure: Word) -> Function {
        while let Some(inner) = wrapped(closure) {
            closure = inner;
        }
        self.code.origin(closure.header()).expect("a closure has the code of one")
    }

    /// Adds the arguments of a flat normal form that belong to a result.
    pub(super) fn shown_parts(&self, value: Word, parts: &mut Vec<Word>) {
        if value.has_kind(Kind::Constructor) {
            parts.extend(value.fields());
        } else if value.has_kind(Kind::Closure)
            && self.program.arguments(self.function_of(value)) == Arguments::Shown
        {
            let (start, mut closure) = (parts.len(), value);
            while let Some(inner) = wrapped(closure) {
                parts.extend(closure.fields().skip(2).rev());
                closure = inner;
            }
            parts.extend(closure.fields().skip(1).rev());
            parts[start..].reverse();
        }
    }

    /// The node for a flat normal form. Its shown parts are added to `pending`, the first on top.
    fn head(&self, value: Word, pending: &mut Vec<Word>) -> Node {
        if let Some(number) = value.as_nat() {
            return Node::Nat(number);
        } else if value.has_kind(Kind::Big) {
            let number = read_natural(value);
            return u64::try_from(&number).map_or_else(|_| Node::Big(Box::new(number)), Node::Nat);
        }
        let start = pending.len();
        self.shown_parts(value, pending);
        pending[start..].reverse();
        let arguments = (pending.len() - start) as u32;
        if value.has_kind(Kind::Closure) {
            Node::Partial { function: self.function_of(value), arguments, missing: missing(value) as u32 }
        } else {
            Node::Constructor { constructor: value.constructor(), arguments }
        }
    }

    /// The result that was just found. `check` is asked now and then, with the bytes read so far.
    pub fn answer(&self, check: impl Fn(u64) -> Result<(), Stop>) -> Result<Answer, Stop> {
        if self.partial_depth.is_some() {
            let mut unused = Vec::new();
            let node = |part| match part {
                Outcome::Evaluated(value) => self.head(value, &mut unused),
                Outcome::Failed => Node::Failed,
                Outcome::GivenUp => Node::GivenUp,
            };
            return Ok(self.logged_parts().into_iter().map(node).collect());
        }
        let mut nodes = Vec::new();
        let mut variables = FxHashMap::default();
        let mut pending = vec![self.state.arguments[0]];
        while let Some(value) = pending.pop().map(Word::followed) {
            nodes.push(if value.is_cell() {
                let next = variables.len() as u32;
                Node::Variable(*variables.entry(value).or_insert(next))
            } else {
                self.head(value, &mut pending)
            });
            if nodes.len() % (1 << 16) == 0 {
                check(size_of_val(nodes.as_slice()) as u64)?;
            }
        }
        Ok(nodes)
    }
}

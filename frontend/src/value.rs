//! Results in reduced normal form, and partial values, the same for every engine.

mod maximal;
pub mod order;
mod print;

use num_bigint::BigUint;

pub use maximal::Maximal;
pub use print::{Printer, write_instantiation};

use crate::data::ConstructorId;
use crate::typed::FunctionId;
use crate::types::Type;

/// A tree in preorder, so that no depth needs recursion: each node is followed by its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub Vec<Node>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Nat(u64),
    /// A number past `u64`.
    BigNat(Box<BigUint>),
    /// Partial if it has fewer arguments than fields. Its instantiation follows from the type of the whole.
    Constructor {
        id: ConstructorId,
        arguments: u32,
    },
    /// A partial application of a CuMin function. The instantiation may be empty unless the search asked for it.
    Partial {
        id: FunctionId,
        instantiation: Box<[Type]>,
        arguments: u32,
    },
    /// An unbound logic variable in a symbolic answer, numbered from 0 in order of first appearance.
    Variable(u32),
    /// A SaLT function, printed as `<function>`.
    Function,
    /// A SaLT set inside a value, printed as `<set>`.
    Set,
    /// A part that has no value, printed as `failed`. It is below every value.
    Failed,
    /// A part that was too deep or took too long, printed as `...`. It compares like a constructor of its own.
    GivenUp,
}

impl Value {
    /// Whether no part has failed or was given up, as in an ordinary result.
    pub fn is_fully_defined(&self) -> bool {
        !self.0.iter().any(|node| matches!(node, Node::Failed | Node::GivenUp))
    }

    /// Whether `other` is this value with none, some or all of its `failed` parts filled in.
    pub fn is_below(&self, other: &Value) -> bool {
        order::is_below(&self.0, &other.0)
    }

    /// Whether some value is above both.
    pub fn is_compatible_with(&self, other: &Value) -> bool {
        order::are_compatible(&self.0, &other.0)
    }
}

impl order::Symbol for Node {
    fn arity(&self) -> usize {
        self.arguments() as usize
    }

    fn is_bottom(&self) -> bool {
        matches!(self, Node::Failed)
    }
}

impl Node {
    pub fn nat(number: &BigUint) -> Node {
        u64::try_from(number).map_or_else(|_| Node::BigNat(Box::new(number.clone())), Node::Nat)
    }

    /// How many trees follow this node as its arguments.
    pub fn arguments(&self) -> u32 {
        match self {
            Node::Constructor { arguments, .. } | Node::Partial { arguments, .. } => *arguments,
            _ => 0,
        }
    }
}

//! Reads results off the heap of a branch that has reached a leaf.

use std::collections::BTreeMap;
use std::fmt;

use frontend::value::{Node, Value};
use search::{Instantiations, Settings, Stop, Watch};

use super::branch::Branch;
use super::heap::{Content, Variable};
use super::print::{Notation, Printer};
use super::rule::Judgement;
use super::term::{Evaluated, Head, Term, number_bytes};

pub(super) trait Answer: Sized {
    /// How far the question is evaluated.
    const JUDGEMENT: Judgement;

    fn read<'p>(leaf: &Leaf<'_, 'p>, root: &Branch<'p>) -> Result<Self, Stop>;
}

pub(super) struct Leaf<'a, 'p> {
    pub(super) branch: &'a Branch<'p>,
    pub(super) value: &'a Evaluated,
    pub(super) settings: &'a Settings,
    pub(super) watch: &'a Watch,
}

impl Leaf<'_, '_> {
    /// Holds the reading to the limits, with `bytes` in use besides the search's own.
    pub(super) fn check(&self, bytes: usize) -> Result<(), Stop> {
        self.watch.check(0, self.branch.meter.bytes() + bytes as u64)
    }
}

impl Answer for Value {
    const JUDGEMENT: Judgement = Judgement::Forced;

    fn read<'p>(leaf: &Leaf<'_, 'p>, _: &Branch<'p>) -> Result<Value, Stop> {
        let (mut nodes, mut digits) = (Vec::new(), 0);
        let mut unbound = BTreeMap::new();
        let mut unread = vec![Term::from(leaf.value.clone())];
        while let Some(term) = unread.pop() {
            if nodes.len() % 4096 == 4095 {
                // A vector that grows takes room for twice its length.
                leaf.check(2 * (size_of_val(&*nodes) + size_of_val(&*unread)) + digits)?;
            }
            match term {
                Term::Variable(variable) => match &leaf.branch.heap[variable] {
                    Content::Term(bound) => unread.push(bound.clone()),
                    Content::Free(..) => {
                        let next = unbound.len() as u32;
                        nodes.push(Node::Variable(*unbound.entry(variable).or_insert(next)));
                    }
                },
                Term::Nat(number) => {
                    if number.bits() > u64::from(u64::BITS) {
                        digits += number_bytes(&number) as usize;
                        leaf.check(digits)?;
                    }
                    nodes.push(Node::nat(&number));
                }
                Term::Call(call) => {
                    unread.extend(call.arguments.iter().rev().copied().map(Term::Variable));
                    let arguments = call.arguments.len() as u32;
                    nodes.push(match (call.head, leaf.settings.instantiations) {
                        (Head::Constructor(id), _) => Node::Constructor { id, arguments },
                        (Head::Function(id), Instantiations::Kept) => {
                            Node::Partial { id, instantiation: (*call.types).into(), arguments }
                        }
                        (Head::Function(id), Instantiations::Erased) => {
                            Node::Partial { id, instantiation: Box::default(), arguments }
                        }
                    });
                }
                _ => unreachable!("forcing leaves no part of the result unevaluated"),
            }
        }
        Ok(Value(nodes))
    }
}

/// A flat normal form with the part of its heap that it needs or that the question names, as text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FlatForm {
    /// Each variable with what it is bound to, oldest first.
    pub heap: Vec<(String, String)>,
    pub value: String,
}

impl Answer for FlatForm {
    const JUDGEMENT: Judgement = Judgement::Functional;

    fn read<'p>(leaf: &Leaf<'_, 'p>, _: &Branch<'p>) -> Result<FlatForm, Stop> {
        let mut printer = Printer::new(leaf.branch, Notation::Complete(leaf.settings.instantiations));
        let value = printer.term(&leaf.value.clone().into());
        let mut unread: Vec<Variable> = leaf.branch.named_by_user.iter().copied().collect();
        let mut heap = BTreeMap::new();
        unread.extend(printer.take_mentioned());
        while let Some(variable) = unread.pop() {
            leaf.check(0)?;
            heap.entry(variable).or_insert_with(|| printer.binding(variable));
            unread.extend(printer.take_mentioned());
        }
        Ok(FlatForm { heap: heap.into_values().collect(), value })
    }
}

impl fmt::Display for FlatForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bindings: Vec<_> = self.heap.iter().map(|(name, bound)| format!("{name} -> {bound}")).collect();
        write!(f, "[{}] : {}", bindings.join(", "), self.value)
    }
}

//! The equations of the semantics that need neither a call nor a fact: `case`, `+`, `==` and application.

use frontend::data::ConstructorId;
use frontend::grow;
use num_bigint::BigUint;

use super::arithmetic::Linear;
use super::term::{Callee, Head, Mode, Node, Target, Term, Terms, Ty};

impl Terms<'_> {
    /// A term with the value of `head` on `children`, evaluated as far as that takes no call.
    pub(crate) fn build(&mut self, head: Head, children: &[Term], ty: Ty) -> Term {
        let fails = |at: usize| self.is_failed(children[at]);
        match head {
            Head::Sum { .. } if (0..children.len()).any(fails) => self.failed(ty),
            Head::Sum { constant, coefficients } => {
                let mut sum = Linear::constant(constant.into());
                for (&child, coefficient) in children.iter().zip(coefficients.iter()) {
                    sum.add(&Linear::of(self, child), &coefficient.clone().into());
                }
                sum.positive_part(self)
            }
            Head::Case(_) | Head::Field(..) | Head::Size if fails(0) => self.failed(ty),
            Head::Case(_) if (1..children.len()).all(fails) => self.failed(ty),
            Head::Case(_) if let Head::Constructor(id) = self[children[0]].head => {
                children[1 + id.tag as usize]
            }
            Head::Field(wanted, position) if let Head::Constructor(id) = self[children[0]].head => {
                if id == wanted { self[children[0]].children[position] } else { self.failed(ty) }
            }
            Head::Size if let Head::Constructor(_) = self[children[0]].head => {
                self.once(head, children, |this| this.size(children[0]))
            }
            Head::Equal if fails(0) || fails(1) => self.failed(ty),
            Head::Equal => self.once(head, children, |this| this.compare(children[0], children[1], ty)),
            Head::Apply if fails(1) => self.failed(ty),
            Head::Apply if let Head::Partial(target) = &self[children[1]].head => {
                let arguments = [&self[children[1]].children[..], &children[2..]].concat();
                self.supply(target.clone(), children[0], &arguments, ty)
            }
            Head::Apply | Head::Call(Callee { mode: Mode::Exact | Mode::Assumed, .. })
                if !children.iter().any(|&child| self.is_wild(child)) =>
            {
                self.intern(head, &[&[Term::NO_ORACLE], &children[1..]].concat(), ty)
            }
            _ => self.intern(head, children, ty),
        }
    }

    /// A function or constructor with at most as many arguments as it takes.
    pub(super) fn supply(&mut self, target: Target, oracle: Term, arguments: &[Term], ty: Ty) -> Term {
        match target {
            _ if arguments.len() < self.arity(&target) => self.intern(Head::Partial(target), arguments, ty),
            Target::Constructor(id) => self.intern(Head::Constructor(id), arguments, ty),
            Target::Function(callee) => self.build(Head::Call(callee), &[&[oracle], arguments].concat(), ty),
        }
    }

    pub(super) fn arity(&self, target: &Target) -> usize {
        match target {
            Target::Constructor(id) => self.data()[*id].fields.len(),
            Target::Function(callee) => self.theory.program[callee.id].parameters.len(),
        }
    }

    /// A value may share its parts, so that it has exponentially many as a tree.
    fn once(&mut self, head: Head, children: &[Term], reduce: impl FnOnce(&mut Self) -> Term) -> Term {
        let key = (head, children.to_vec());
        if let Some(&known) = self.reductions.get(&key) {
            return known;
        }
        let reduced = reduce(self);
        self.reductions.insert(key, reduced);
        reduced
    }

    /// `==` takes the fields from the left, and the first `False` or ⊥ decides.
    fn compare(&mut self, left: Term, right: Term, ty: Ty) -> Term {
        let [ours, theirs] = [left, right].map(|side| self[side].clone());
        let is_number = |node: &Node| matches!(node.head, Head::Sum { .. }) && node.children.is_empty();
        match (&ours.head, &theirs.head) {
            (Head::Constructor(a), Head::Constructor(b)) if a != b => self.boolean(false, ty),
            (Head::Constructor(_), Head::Constructor(_)) => {
                let (yes, no) = (self.boolean(true, ty), self.boolean(false, ty));
                let Head::Constructor(ConstructorId { data, tag }) = self[yes].head else { unreachable!() };
                let fields = ours.children.iter().zip(theirs.children.iter());
                fields.rfold(yes, |rest, (&a, &b)| {
                    let first = grow(|| self.build(Head::Equal, &[a, b], ty));
                    let mut case = [first, no, no];
                    case[1 + tag as usize] = rest;
                    if rest == yes { first } else { self.build(Head::Case(data), &case, ty) }
                })
            }
            _ if is_number(&ours) && is_number(&theirs) => self.boolean(left == right, ty),
            _ => self.intern(Head::Equal, &[left.min(right), left.max(right)], ty),
        }
    }

    fn size(&mut self, construction: Term) -> Term {
        let Node { children, ty, .. } = self[construction].clone();
        let spine: Vec<_> = children.iter().copied().filter(|&field| self[field].ty == ty).collect();
        let sizes: Vec<_> = spine.iter().map(|&it| grow(|| self.build(Head::Size, &[it], Ty::NAT))).collect();
        self.sum(u8::from(!sizes.is_empty()), &sizes)
    }

    pub(crate) fn sum(&mut self, constant: u8, summands: &[Term]) -> Term {
        let coefficients = summands.iter().map(|_| BigUint::from(1u8)).collect();
        self.build(Head::Sum { constant: constant.into(), coefficients }, summands, Ty::NAT)
    }
}

//! Lemmas about sizes, such as `size (append p s) = size p + size s`.
//!
//! They turn equations between lists into equations between numbers. Two lists `p` with the same `append p s` then
//! have the same length, which an induction over both needs to know when one of them ends.

use std::rc::Rc;

use super::demand::inductive_position;
use super::search::{Allowance, Search, is_new};
use crate::proof::{
    Callee, Claim, Extent, Goal, Head, Lemma, Mode, Relation, Run, Slot, Sort, Standing, Statement, Step,
    Term, Ty, instantiate,
};

/// In terms built and rewritten.
const WORK_OF_A_SIZE_LEMMA: usize = 4_000;
const MOST_MEASURED_ARGUMENTS: usize = 3;

impl Search<'_, '_> {
    /// Uses the lemma for a call that has a whole value, or whose size or number the claim asks for.
    pub(super) fn size_step(&mut self, goal: &Goal, allowance: Allowance) -> Option<Step> {
        if !allowance.uses_sizes {
            return None;
        }
        let whole =
            goal.facts.iter().filter(|fact| goal.is_whole(self.terms, fact.value)).map(|fact| fact.term);
        let sizes = self
            .terms
            .subterms(&goal.claim.sides)
            .into_iter()
            .filter(|&it| self.terms[it].head == Head::Size);
        let numbers =
            self.terms.subterms(&goal.claim.sides).into_iter().filter(|&it| self.terms[it].ty == Ty::NAT);
        let calls: Vec<_> =
            whole.chain(numbers).chain(sizes.map(|size| self.terms[size].children[0])).collect();
        calls.into_iter().find_map(|call| {
            let Head::Call(callee) = self.terms[call].head.clone() else { return None };
            let lemma = self.size_lemma(&callee, call)?;
            let arguments = self.terms[call].children[1..].iter().copied();
            let instance = lemma.statement.variables.iter().map(|it| it.0).zip(arguments).collect();
            let sides = instantiate(self.terms, goal, &lemma.statement, &instance)?.sides;
            is_new(self.terms, goal, sides).then_some(Step::Lemma { lemma, instance })
        })
    }

    fn size_lemma(&mut self, callee: &Callee, example: Term) -> Option<Rc<Lemma>> {
        if let Some(known) = self.size_lemmas.get(callee) {
            return known.clone();
        }
        // While it is being proved, it is not to be had.
        self.size_lemmas.insert(callee.clone(), None);
        let lemma = self.find_size_lemma(callee, example).map(Rc::new);
        self.size_lemmas.insert(callee.clone(), lemma.clone());
        lemma
    }

    /// Tries each sum of the sizes of some arguments, plus 0 or 1.
    fn find_size_lemma(&mut self, callee: &Callee, example: Term) -> Option<Lemma> {
        let theory = self.terms.theory;
        if callee.mode != Mode::Exact || theory.standing(callee.id) != Standing::Transparent {
            return None;
        }
        let position = inductive_position(self.terms, callee)?;
        let (mut variables, mut children) = (Vec::new(), vec![Term::NO_ORACLE]);
        for (at, parameter) in theory.program[callee.id].parameters.iter().enumerate() {
            let ty = self.terms[self.terms[example].children[1 + at]].ty;
            let extent = if at == position { Extent::Finite } else { Extent::Any };
            let slot = Slot::new(extent, self.terms.label(&parameter.name, parameter.span), Run::Both);
            children.push(self.terms.variable(at, Sort::Tame, ty));
            variables.push((children[1 + at], slot));
        }
        let call = self.terms.build(Head::Call(callee.clone()), &children, self.terms[example].ty);
        let (size, first) = (self.measure(call)?, self.measure(children[1 + position])?);
        children.remove(1 + position);
        let others: Vec<_> = children[1..]
            .iter()
            .filter_map(|&it| self.measure(it))
            .take(MOST_MEASURED_ARGUMENTS - 1)
            .collect();
        for (copies, constant) in [(1, 0), (1, 1), (2, 0), (2, 1)] {
            for subset in (0..1 << others.len()).rev() {
                let mut summands = vec![first; copies];
                summands
                    .extend(others.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1).map(|it| it.1));
                let claim =
                    Claim { relation: Relation::Equal, sides: [size, self.terms.sum(constant, &summands)] };
                let statement = Statement { variables: variables.clone(), facts: Vec::new(), claim };
                let allowance =
                    Allowance { inductions: 2, detours: 0, lemmas: 0, uses_sizes: true, ..Allowance::FULL };
                if let Ok(proof) = self.within(WORK_OF_A_SIZE_LEMMA, &statement, allowance) {
                    return Some(Lemma { statement, proof });
                }
            }
        }
        None
    }

    /// A number is its own size. Only a type with a field of the same type has another.
    fn measure(&mut self, term: Term) -> Option<Term> {
        let ty = self.terms[term].ty;
        if ty == Ty::NAT {
            return Some(term);
        }
        let has_spine =
            self.terms.constructors(ty)?.into_iter().any(|it| self.terms.field_types(it, ty).contains(&ty));
        has_spine.then(|| self.terms.build(Head::Size, &[term], Ty::NAT))
    }
}

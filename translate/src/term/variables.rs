//! Substitution, and the renumbering of de Bruijn indices that goes with it.
//!
//! Each operation copies the whole term, which suits small ones. The simplifier uses environments instead.

use super::{Index, Kind, Term};

impl Term {
    /// Replaces each free variable by what `replace` makes of its index.
    pub fn map_variables(&self, replace: &impl Fn(Index) -> Term) -> Term {
        fn under(term: &Term, depth: usize, replace: &impl Fn(Index) -> Term) -> Term {
            match **term {
                Kind::Variable(Index(index)) if index >= depth => {
                    replace(Index(index - depth)).shift_up(depth)
                }
                _ => term.map_children(|child, binders| under(child, depth + binders.len(), replace)),
            }
        }
        under(self, 0, replace)
    }

    /// The body of some binders, with `values` for them from the outermost in.
    pub fn substitute(&self, values: &[Term]) -> Term {
        self.map_variables(&|index| match index.0.checked_sub(values.len()) {
            Some(outer) => Term::variable(outer),
            None => index.select(values).clone(),
        })
    }

    /// Makes a term the body of binders for some of its free variables. It undoes [`Term::substitute`].
    pub fn abstract_over(&self, variables: &[Index]) -> Term {
        let bound = |index| variables.iter().rev().position(|&variable| variable == index);
        self.map_variables(&|index| Term::variable(bound(index).unwrap_or(index.0 + variables.len())))
    }

    /// The same term for when its two nearest binders have changed places.
    pub fn swap_nearest(&self) -> Term {
        self.map_variables(&|Index(index)| Term::variable(if index < 2 { 1 - index } else { index }))
    }

    /// Each once, from the left.
    pub fn free_variables(&self) -> Vec<Index> {
        fn collect(term: &Term, depth: usize, found: &mut Vec<Index>) {
            match **term {
                Kind::Variable(Index(index)) if index >= depth && !found.contains(&Index(index - depth)) => {
                    found.push(Index(index - depth));
                }
                _ => term.each_child(|child, binders| collect(child, depth + binders.len(), found)),
            }
        }
        let mut found = Vec::new();
        collect(self, 0, &mut found);
        found
    }

    /// The same term, for use under `binders` more binders.
    pub fn shift_up(&self, binders: usize) -> Term {
        fn above(term: &Term, depth: usize, by: usize) -> Term {
            match **term {
                Kind::Variable(Index(index)) if index >= depth => Term::variable(index + by),
                _ => term.map_children(|child, binders| above(child, depth + binders.len(), by)),
            }
        }
        if binders == 0 { self.clone() } else { above(self, 0, binders) }
    }

    /// The same term outside its nearest `binders` binders, unless it uses one of them.
    pub fn shift_down(&self, binders: usize) -> Option<Term> {
        fn uses_any(term: &Term, from: usize, count: usize) -> bool {
            let mut found =
                matches!(**term, Kind::Variable(index) if (from..from + count).contains(&index.0));
            term.each_child(|child, binders| found = found || uses_any(child, from + binders.len(), count));
            found
        }
        (!uses_any(self, 0, binders)).then(|| self.map_variables(&|index| Term::variable(index.0 - binders)))
    }
}

#[cfg(test)]
mod tests {
    use frontend::types::Type;

    use super::super::Binder;
    use super::*;

    /// `\_ -> a b`, with the indices as they are under the lambda.
    fn call(a: usize, b: usize) -> Term {
        Term::lambda(Binder::of(Type::nat()), Term::variable(a).apply(Term::variable(b)))
    }

    #[track_caller]
    fn assert_same(left: &Term, right: &Term) {
        assert_eq!(format!("{left:?}"), format!("{right:?}"));
    }

    #[test]
    fn bound_variables_stay_and_free_ones_move() {
        assert_same(&call(0, 1).shift_up(2), &call(0, 3));
        assert_same(&call(0, 3).shift_down(2).unwrap(), &call(0, 1));
        assert!(call(0, 2).shift_down(2).is_none());
        assert_same(&call(1, 2).swap_nearest(), &call(2, 1));
        assert_eq!(call(0, 3).free_variables(), [Index(2)]);
    }

    #[test]
    fn substitution_captures_nothing_and_undoes_abstraction() {
        assert_same(&call(1, 2).substitute(&[Term::variable(0)]), &call(1, 1));
        assert_same(&call(3, 1).abstract_over(&[Index(2)]).substitute(&[Term::variable(2)]), &call(3, 1));
    }
}

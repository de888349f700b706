//! Tries to rewrite one function without its guesses: solves equations, then tries each constructor in turn.

use frontend::data::{ConstructorId, DataTypes};
use frontend::types::Type;
use frontend::{Span, grow};
use translate::term::{Binder, Index, Kind, Term};

use super::equations::Solver;
use super::reduce::{Booleans, reduce};
use super::terms::{Link, Local, construct, constructors_of};

const MOST_BRANCHES: usize = 64;

pub(super) struct Attempt<'s, 'a> {
    data: &'a DataTypes,
    booleans: Option<Booleans>,
    solver: Option<&'s mut Solver<'a>>,
    /// The binders around the term at hand.
    scope: Vec<Local>,
    /// How many more may be tried.
    branches: usize,
    /// The declarations of the guesses that an equation has determined.
    pub solved: Vec<Span>,
}

impl<'s, 'a> Attempt<'s, 'a> {
    pub(super) fn new(data: &'a DataTypes, solver: Option<&'s mut Solver<'a>>) -> Self {
        Attempt {
            data,
            booleans: Booleans::of(data),
            solver,
            scope: Vec::new(),
            branches: MOST_BRANCHES,
            solved: Vec::new(),
        }
    }

    /// A term with the same values and no guess.
    pub(super) fn settle(&mut self, term: &Term) -> Option<Term> {
        let depth = self.scope.len();
        let mut term = self.reduce(term, depth);
        while let Some(solved) = self.solve_one(&term) {
            term = self.reduce(&solved, depth);
        }
        let split = self.split_all(&term)?;
        Some(self.reduce(&split, depth))
    }

    pub(super) fn reduce(&self, term: &Term, depth: usize) -> Term {
        reduce(term, depth, self.booleans)
    }

    pub(super) fn has_split(&self) -> bool {
        self.branches < MOST_BRANCHES
    }

    pub(super) fn count_branch(&mut self) -> Option<()> {
        self.branches = self.branches.checked_sub(1)?;
        Some(())
    }

    fn solve_one(&mut self, term: &Term) -> Option<Term> {
        if let Some((binder, body)) = as_guess(term)
            && let Some(solved) = self.solver.as_mut()?.solve(&mut self.scope, &binder, &body)
        {
            let guess = if let Kind::Bind { set, .. } = &**term { set } else { term };
            if let Kind::Unknown { span, .. } = **guess {
                self.solved.push(span);
            }
            return Some(solved);
        }
        let mut found = false;
        let rewritten = self.map_children(term, |this, child| {
            let solved = if found { None } else { this.solve_one(child) };
            found |= solved.is_some();
            Some(solved.unwrap_or_else(|| child.clone()))
        });
        rewritten.filter(|_| found)
    }

    fn split_all(&mut self, term: &Term) -> Option<Term> {
        self.split_in_place(term).or_else(|| {
            // If the guess comes before the draws in front of it, each branch keeps only those that it uses.
            let (binder, body) = guess_first(term).filter(|_| as_guess(term).is_none())?;
            self.split(&binder, &body)
        })
    }

    fn split_in_place(&mut self, term: &Term) -> Option<Term> {
        if let Some((binder, body)) = as_guess(term) {
            return self.split(&binder, &body);
        }
        match Link::of(term) {
            Some(link) => {
                let bound = self.split_all(link.bound)?;
                Some(link.around(bound, self.under([link.local()], |this| this.split_in_place(link.body))?))
            }
            None => self.map_children(term, Self::split_all),
        }
    }

    /// A guess is the union of its branches.
    fn split(&mut self, binder: &Binder, body: &Term) -> Option<Term> {
        let (constructors, arguments) = constructors_of(self.data, &binder.ty)?;
        let mut union = None;
        for constructor in constructors {
            self.count_branch()?;
            let branch = self.settle(&self.branch(constructor, arguments, body))?;
            union = Some(match union {
                Some(others) => self.join(&others, &branch, self.scope.len())?,
                None => branch,
            });
        }
        union
    }

    /// `body` for a variable that is `constructor` with guessed fields.
    fn branch(&self, constructor: ConstructorId, arguments: &[Type], body: &Term) -> Term {
        let fields = self.data.field_types(constructor, arguments);
        let value = construct(constructor, arguments, (0..fields.len()).rev().map(Term::variable));
        let replace =
            |Index(index)| if index == 0 { value.clone() } else { Term::variable(index - 1 + fields.len()) };
        fields.iter().rfold(body.map_variables(&replace), |body, field| {
            let guess = Kind::Unknown { element: field.clone(), variable: "x".into(), span: Span::NONE };
            Term::from(guess).bind(Binder::of(field.clone()), body)
        })
    }

    /// Rewrites the direct subterms, each in its scope, until one cannot be.
    fn map_children(
        &mut self,
        term: &Term,
        mut rewrite: impl FnMut(&mut Self, &Term) -> Option<Term>,
    ) -> Option<Term> {
        if let Some(link) = Link::of(term) {
            let bound = rewrite(self, link.bound)?;
            return Some(link.around(bound, self.under([link.local()], |this| rewrite(this, link.body))?));
        }
        let mut succeeds = true;
        let rewritten = term.map_children(|child, binders| {
            let locals = binders.iter().map(Local::parameter);
            let rewritten = if succeeds { self.under(locals, |this| rewrite(this, child)) } else { None };
            succeeds = rewritten.is_some();
            rewritten.unwrap_or_else(|| child.clone())
        });
        succeeds.then_some(rewritten)
    }

    fn under<T>(&mut self, locals: impl IntoIterator<Item = Local>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outside = self.scope.len();
        self.scope.extend(locals);
        let result = grow(|| work(self));
        self.scope.truncate(outside);
        result
    }
}

/// `unknown >>= \binder -> body`, also where the second monad law or η has shortened it.
fn as_guess(term: &Term) -> Option<(Binder, Term)> {
    match &**term {
        Kind::Unknown { element, .. } => Some((Binder::of(element.clone()), Term::variable(0).singleton())),
        Kind::Bind { set, element, function } if matches!(**set, Kind::Unknown { .. }) => {
            Some(match &**function {
                Kind::Lambda(binder, body) => (binder.clone(), body.clone()),
                _ => (Binder::of(element.clone()), function.shift_up(1).apply(Term::variable(0))),
            })
        }
        _ => None,
    }
}

/// Like [`as_guess`], for a guess that comes after some other draws.
fn guess_first(term: &Term) -> Option<(Binder, Term)> {
    as_guess(term).or_else(|| {
        let link = Link::of(term)?;
        let (binder, body) = guess_first(link.body)?;
        Some((binder, link.around(link.bound.shift_up(1), body.swap_nearest())))
    })
}

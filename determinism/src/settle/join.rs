//! Writes the union of two sets without a guess: where one has all the values of the other, or where they
//! exclude each other, as the overlapping rules of a Curry function often do.

use translate::term::{Alternative, Kind, Term};

use super::attempt::Attempt;
use super::terms::{Link, approximates, matching, same};

impl Attempt<'_, '_> {
    /// Both terms stand under `depth` binders, and are reduced.
    pub(super) fn join(&mut self, left: &Term, right: &Term, depth: usize) -> Option<Term> {
        if approximates(left, right) {
            return Some(right.clone());
        }
        if approximates(right, left) {
            return Some(left.clone());
        }
        if let (Some(left), Some(right)) = (Link::of(left), Link::of(right))
            && left.kind == right.kind
            && same(left.bound, right.bound)
        {
            return Some(left.around(left.bound.clone(), self.join(left.body, right.body, depth + 1)?));
        }
        // Both fail if the scrutinee does, so the union may look at it first.
        let ((scrutinee, lefts), (other, rights)) = (as_case(left)?, as_case(right)?);
        if !same(&scrutinee, &other) {
            return None;
        }
        let mut patterns: Vec<_> = lefts.iter().chain(&rights).collect();
        patterns.sort_by_key(|pattern| (pattern.constructor.is_none(), pattern.constructor));
        patterns.dedup_by_key(|pattern| pattern.constructor);
        let alternatives = patterns.into_iter().map(|pattern| {
            self.count_branch()?;
            let depth = depth + pattern.binders.len();
            let bodies =
                [&lefts, &rights].map(|it| Some(self.reduce(&body_for(pattern, &scrutinee, it)?, depth)));
            Some(pattern.with_body(match bodies {
                [Some(left), Some(right)] => self.join(&left, &right, depth)?,
                [left, right] => left.or(right)?,
            }))
        });
        let alternatives = alternatives.collect::<Option<_>>()?;
        Some(Kind::Case(scrutinee, alternatives).into())
    }
}

/// What `alternatives` make of a value that `pattern` takes, under the pattern's binders.
fn body_for(pattern: &Alternative, scrutinee: &Term, alternatives: &[Alternative]) -> Option<Term> {
    let taken = match pattern.constructor {
        Some(constructor) => matching(alternatives, constructor)?,
        None => alternatives.iter().find(|alternative| alternative.constructor.is_none())?,
    };
    Some(match taken.constructor == pattern.constructor {
        true => taken.body.clone(),
        false => taken.body.substitute(std::slice::from_ref(scrutinee)).shift_up(pattern.binders.len()),
    })
}

/// The same term as a `case` on the first thing that it looks at.
fn as_case(term: &Term) -> Option<(Term, Vec<Alternative>)> {
    let inside_each = |alternatives: Vec<Alternative>, surround: &dyn Fn(Term, usize) -> Term| {
        alternatives.iter().map(|it| it.with_body(surround(it.body.clone(), it.binders.len()))).collect()
    };
    if let Some(link) = Link::of(term) {
        let (scrutinee, alternatives) = as_case(link.body)?;
        let under_link = |body: Term, fields: usize| {
            let moved = |index| match index {
                _ if index < fields => index + 1,
                _ if index == fields => 0,
                _ => index,
            };
            link.around(
                link.bound.shift_up(fields),
                body.map_variables(&|index| Term::variable(moved(index.0))),
            )
        };
        return Some((scrutinee.shift_down(1)?, inside_each(alternatives, &under_link)));
    }
    match &**term {
        Kind::Singleton(element) => {
            let (scrutinee, alternatives) = as_case(element)?;
            Some((scrutinee, inside_each(alternatives, &|body, _| body.singleton())))
        }
        Kind::Case(scrutinee, outer) => {
            let Some((first, inner)) = as_case(scrutinee) else {
                return Some((scrutinee.clone(), outer.clone()));
            };
            let examined = |body: Term, fields| match &*term.shift_up(fields) {
                Kind::Case(_, outer) => Kind::Case(body, outer.clone()).into(),
                _ => unreachable!("raising keeps the form"),
            };
            Some((first, inside_each(inner, &examined)))
        }
        _ => None,
    }
}

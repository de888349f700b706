//! Removes guesses that have only one outcome.
//!
//! A guess over a type with one value always goes. For the others, small functions are inlined, equations
//! are solved, and each constructor is tried in turn. A function is rewritten only if no guess is left.

mod equations;
mod reduce;
mod terms;

use frontend::data::{ConstructorId, DataTypes};
use frontend::typed::FunctionId;
use frontend::types::{Type, TypeKind};
use frontend::{Span, grow};
use translate::term::{Binder, Kind, Term};
use translate::{Interface, Signature, simplify, suffixed};

use self::equations::Solver;
use self::reduce::{Booleans, reduce};
use self::terms::{approximates, instantiate, map_variables, raise, size};
use crate::calls::{at, components, guesses};

/// Sizes in nodes, which keep the work for each function constant.
const LARGEST_HOST: usize = 600;
const LARGEST_INLINED: usize = 100;
const MOST_INLINED: usize = 800;
const LARGEST_ONLY_VALUE: usize = 200;
/// How many calls may lie between a function and a guess that is tried in it.
const FURTHEST_GUESS: usize = 3;
const MOST_BRANCHES: usize = 48;

/// What becomes of a guess that an equation like `b + d == a` determines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sums {
    /// It is found by counting up, which needs no set.
    Counted,
    /// It stays, because the machine solves it faster.
    Guessed,
}

pub(crate) fn settle(interface: &mut Interface, bodies: &mut Vec<Term>, sums: Sums) {
    let booleans = Booleans::of(&interface.data);
    let counter = booleans.filter(|_| sums == Sums::Counted).map(|booleans| {
        let (scheme, body) = equations::counter(FunctionId(bodies.len() as u32), booleans);
        bodies.push(body);
        interface
            .declare(Signature { name: suffixed("count", |name| interface.find(name).is_some()), scheme })
    });
    let solver = booleans.map(|booleans| Solver { data: &interface.data, booleans, counter });
    let mut inlinable: Vec<Option<Inlinable>> = vec![None; bodies.len()];
    for component in components(bodies.iter()) {
        for &id in &component {
            let body = &mut bodies[at(id)];
            if guesses(body) {
                *body = simplify(&replace_only_values(&interface.data, body));
            }
            let callees = body.callees();
            let nearest =
                callees.iter().filter_map(|&callee| inlinable[at(callee)].as_ref()?.guess_distance).min();
            let mut guess_distance =
                if guesses(body) { Some(0) } else { nearest.map(|distance| distance + 1) };
            if guess_distance.is_some_and(|distance| distance <= FURTHEST_GUESS) && size(body) <= LARGEST_HOST
            {
                let inlined = inline(interface, &inlinable, body, &mut MOST_INLINED.clone());
                let mut attempt = Attempt { data: &interface.data, solver, branches: MOST_BRANCHES };
                if let Some(settled) = attempt.settle(&inlined, 0) {
                    (*body, guess_distance) = (settled, None);
                }
            }
            let size = size(body);
            if component.len() == 1 && !callees.contains(&id) && size <= LARGEST_INLINED {
                inlinable[at(id)] = Some(Inlinable { body: body.clone(), size, guess_distance });
            }
        }
    }
}

/// A small function that is not recursive.
#[derive(Clone)]
struct Inlinable {
    body: Term,
    size: usize,
    /// How many calls of such functions lead to a guess.
    guess_distance: Option<usize>,
}

fn inline(interface: &Interface, inlinable: &[Option<Inlinable>], term: &Term, room: &mut usize) -> Term {
    if let Kind::Function { id, types, .. } = &**term
        && let Some(callee) = &inlinable[at(*id)]
        && let Some(left) = room.checked_sub(callee.size)
    {
        *room = left;
        let body = instantiate(&callee.body, &interface[*id].scheme.variables, types);
        return grow(|| inline(interface, inlinable, &body, room));
    }
    term.map_children(|child, _| inline(interface, inlinable, child, room))
}

fn replace_only_values(data: &DataTypes, term: &Term) -> Term {
    match &**term {
        Kind::Unknown { element, .. } => only_value(data, element, &mut LARGEST_ONLY_VALUE.clone())
            .map_or_else(|| term.clone(), Term::singleton),
        _ => term.map_children(|child, _| replace_only_values(data, child)),
    }
}

fn only_value(data: &DataTypes, ty: &Type, room: &mut usize) -> Option<Term> {
    *room = room.checked_sub(1)?;
    let (constructors, arguments) = constructors_of(data, ty)?;
    let [constructor] = constructors[..] else { return None };
    let bare = Term::from(Kind::Constructor(constructor, arguments.to_vec()));
    let fields = data.field_types(constructor, arguments);
    fields.iter().try_fold(bare, |value, field| Some(value.apply(only_value(data, field, room)?)))
}

fn constructors_of<'t>(data: &DataTypes, ty: &'t Type) -> Option<(Vec<ConstructorId>, &'t [Type])> {
    let TypeKind::Data(name, arguments) = ty.kind() else { return None };
    let id = data.find(name)?;
    let tags = 0..data[id].constructors.len() as u32;
    Some((tags.map(|tag| ConstructorId { data: id, tag }).collect(), arguments))
}

/// `unknown >>= \binder -> body`, also where the second monad law or η has shortened it.
fn as_guess(term: &Term) -> Option<(Binder, Term)> {
    match &**term {
        Kind::Unknown { element, .. } => Some((Binder::of(element.clone()), Term::variable(0).singleton())),
        Kind::Bind { set, element, function } if matches!(**set, Kind::Unknown { .. }) => {
            Some(match &**function {
                Kind::Lambda(binder, body) => (binder.clone(), body.clone()),
                _ => (Binder::of(element.clone()), raise(function, 1).apply(Term::variable(0))),
            })
        }
        _ => None,
    }
}

struct Attempt<'a> {
    data: &'a DataTypes,
    solver: Option<Solver<'a>>,
    /// How many more may be tried.
    branches: usize,
}

impl Attempt<'_> {
    /// A term with the same values and no guess. It stands under `depth` binders.
    fn settle(&mut self, term: &Term, depth: usize) -> Option<Term> {
        let booleans = self.solver.map(|solver| solver.booleans);
        let mut term = reduce(term, depth, booleans);
        while let Some(solved) = self.solve_one(&term) {
            term = reduce(&solved, depth, booleans);
        }
        Some(reduce(&self.split_all(&term, depth)?, depth, booleans))
    }

    fn solve_one(&self, term: &Term) -> Option<Term> {
        let solver = self.solver?;
        if let Some((binder, body)) = as_guess(term)
            && let Some(solved) = solver.solve(&binder, &body)
        {
            return Some(solved);
        }
        let mut found = false;
        let rewritten = term.map_children(|child, _| {
            let solved = if found { None } else { self.solve_one(child) };
            found |= solved.is_some();
            solved.unwrap_or_else(|| child.clone())
        });
        found.then_some(rewritten)
    }

    fn split_all(&mut self, term: &Term, depth: usize) -> Option<Term> {
        if let Some((binder, body)) = as_guess(term) {
            return self.split(&binder, &body, depth);
        }
        let mut settled = true;
        let rewritten = term.map_children(|child, binders| {
            let split = if settled { self.split_all(child, depth + binders.len()) } else { None };
            settled = split.is_some();
            split.unwrap_or_else(|| child.clone())
        });
        settled.then_some(rewritten)
    }

    /// A guess is the union of its branches. If one of them has the values of all, it is that one.
    fn split(&mut self, binder: &Binder, body: &Term, depth: usize) -> Option<Term> {
        let (constructors, arguments) = constructors_of(self.data, &binder.ty)?;
        let mut greatest = None;
        for constructor in constructors {
            self.branches = self.branches.checked_sub(1)?;
            let branch = self.settle(&self.branch(constructor, arguments, body), depth)?;
            greatest = Some(match greatest {
                Some(greatest) if approximates(&branch, &greatest) => greatest,
                Some(greatest) if !approximates(&greatest, &branch) => return None,
                _ => branch,
            });
        }
        greatest
    }

    /// `body` for a variable that is `constructor` with guessed fields.
    fn branch(&self, constructor: ConstructorId, arguments: &[Type], body: &Term) -> Term {
        let fields = self.data.field_types(constructor, arguments);
        let bare = Term::from(Kind::Constructor(constructor, arguments.to_vec()));
        let value = (0..fields.len()).rev().map(Term::variable).fold(bare, Term::apply);
        let replace =
            |index| if index == 0 { value.clone() } else { Term::variable(index - 1 + fields.len()) };
        fields.iter().rfold(map_variables(body, &replace), |body, field| {
            let guess = Kind::Unknown { element: field.clone(), variable: "x".into(), span: Span::NONE };
            Term::from(guess).bind(Binder::of(field.clone()), body)
        })
    }
}

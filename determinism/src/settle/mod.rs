//! Removes guesses that have only one outcome.
//!
//! A guess over a type with one value always goes. For the others, small functions are inlined, and an
//! `attempt` solves `equations`, if need be by running functions backwards (`invert`), then tries each
//! constructor and `join`s the branches. A function is rewritten only if no guess is left.

mod attempt;
mod equations;
mod invert;
mod join;
mod reduce;
mod symbolic;
mod terms;

use frontend::data::DataTypes;
use frontend::typed::FunctionId;
use frontend::types::Type;
use frontend::{Span, grow};
use rustc_hash::FxHashMap;
use translate::term::{Kind, Term};
use translate::{Interface, Signature, simplify};

use self::attempt::Attempt;
use self::equations::Solver;
use self::invert::{Inverse, Inverter};
use self::reduce::Booleans;
use self::terms::{construct, constructors_of, instantiate, size};
use crate::analysis::Purpose;
use crate::calls::{at, components, guesses};

/// Sizes in nodes, which keep the work for each function constant.
const LARGEST_HOST: usize = 600;
const LARGEST_INLINED: usize = 100;
const MOST_INLINED: usize = 800;
const LARGEST_ONLY_VALUE: usize = 200;
/// How many calls may lie between a function and a guess that is tried in it.
const FURTHEST_GUESS: usize = 3;

/// The functions that have lost their guesses, each with the declarations of those that an equation determines.
pub(crate) type Settled = FxHashMap<FunctionId, Vec<Span>>;

/// Functions that compute what was guessed are added to the interface and to `bodies`.
pub(crate) fn settle(interface: &mut Interface, bodies: &mut Vec<Term>, purpose: Purpose) -> Settled {
    let components = components(bodies.iter());
    let counter = Booleans::of(&interface.data).filter(|_| purpose == Purpose::Verdicts).map(|booleans| {
        let (scheme, body) = equations::counter(FunctionId(bodies.len() as u32), booleans);
        bodies.push(body);
        interface.declare(Signature { name: interface.unused_name("count"), scheme })
    });
    let (mut inlinable, mut report) = (Inlinables::default(), Settled::default());
    for component in components {
        for &id in &component {
            let body = &mut bodies[at(id)];
            if guesses(body) {
                *body = simplify(&replace_only_values(&interface.data, body));
            }
            let callees = body.callees();
            let nearest = callees.iter().filter_map(|callee| inlinable.get(callee)?.guess_distance).min();
            let mut guess_distance =
                if guesses(body) { Some(0) } else { nearest.map(|distance| distance + 1) };
            if guess_distance.is_some_and(|distance| distance <= FURTHEST_GUESS) && size(body) <= LARGEST_HOST
            {
                let inlined = inline(interface, &inlinable, body, &mut MOST_INLINED.clone());
                if let Some(Success { body: settled, inverses, solved }) =
                    attempt(interface, bodies, id, &inlined, counter)
                {
                    report.extend(solved.map(|solved| (id, solved)));
                    (bodies[at(id)], guess_distance) = (settled, None);
                    for Inverse { purpose, scheme, body, .. } in inverses {
                        let name = interface.unused_name(&format!("{}_{purpose}", interface[id].name));
                        interface.declare(Signature { name, scheme });
                        bodies.push(body);
                    }
                }
            }
            let (body, size) = (bodies[at(id)].clone(), size(&bodies[at(id)]));
            if component.len() == 1 && !callees.contains(&id) && size <= LARGEST_INLINED {
                inlinable.insert(id, Inlinable { body, size, guess_distance });
            }
        }
    }
    report
}

struct Success {
    body: Term,
    /// The new functions that it calls.
    inverses: Vec<Inverse>,
    /// `None` if its guesses were merely unused.
    solved: Option<Vec<Span>>,
}

/// `body`, which is that of `host`, without guesses. Equations are solved only if there is a `counter`.
fn attempt(
    interface: &Interface,
    bodies: &[Term],
    host: FunctionId,
    body: &Term,
    counter: Option<FunctionId>,
) -> Option<Success> {
    let data = &interface.data;
    let mut solver = Booleans::of(data).zip(counter).map(|(booleans, counter)| Solver {
        data,
        booleans,
        counter,
        inverter: Inverter::new(interface, bodies, host, booleans),
    });
    let mut attempt = Attempt::new(data, solver.as_mut());
    let body = attempt.settle(body)?;
    let solved = (attempt.has_split() || !attempt.solved.is_empty()).then_some(attempt.solved);
    Some(Success {
        body,
        inverses: solver.map(|solver| solver.inverter.inverses).unwrap_or_default(),
        solved,
    })
}

type Inlinables = FxHashMap<FunctionId, Inlinable>;

/// A small function that is not recursive.
struct Inlinable {
    body: Term,
    size: usize,
    /// How many calls of such functions lead to a guess.
    guess_distance: Option<usize>,
}

fn inline(interface: &Interface, inlinable: &Inlinables, term: &Term, room: &mut usize) -> Term {
    if let Kind::Function { id, types, .. } = &**term
        && let Some(callee) = inlinable.get(id)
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
    let fields = data.field_types(constructor, arguments);
    let fields: Option<Vec<_>> = fields.iter().map(|field| only_value(data, field, room)).collect();
    Some(construct(constructor, arguments, fields?))
}

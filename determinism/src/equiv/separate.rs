//! Compares the partial values of both sides in one context, and turns a difference into an ordinary result.
//!
//! With `Pair 1 failed` on the left and only `Pair 2 3` and `failed` on the right, the first field of the left is
//! something that no value of the right has. So the context is wrapped in `fst`, and run again to be sure.

use std::rc::Rc;

use cumin::Cumin;
use frontend::data::ConstructorId;
use frontend::print;
use frontend::syntax::{ExprKind, Identifier};
use frontend::typed::Program;
use frontend::types::{Type, TypeKind};
use frontend::value::{Maximal, Node, Printer, Value};
use search::Parts;

use super::contexts::bound;
use super::helpers::Helped;
use super::{Distinction, HOLE, Hand, Results};
use crate::refute::arguments::{Expr, apply};
use crate::refute::observer::{Context, follow, test};
use crate::refute::trial::{Runner, Trial};
use crate::refute::values::fields;
use crate::types::holds_functions;

/// What one side may spend in one context.
#[derive(Clone, Copy)]
struct Effort {
    steps: u64,
    values: usize,
    /// How many constructors deep partial values are read.
    depth: u32,
}

const BRIEF: Effort = Effort { steps: 3_000, values: 100, depth: 8 };
const THOROUGH: [Effort; 2] =
    [Effort { steps: 20_000, values: 200, depth: 8 }, Effort { steps: 500_000, values: 1_000, depth: 200 }];
/// The values of one side for which an observer is built, and the functions in them that are followed.
const MOST_CANDIDATES: usize = 3;
/// The places of a value that are looked at.
const MOST_PLACES: usize = 256;

pub(super) enum Finding {
    Distinction(Distinction),
    /// Both searches are complete, and give the same partial values, none with a function.
    Same,
    /// With contexts that select the functions inside the values, and their types.
    Open(Vec<(Context, Type)>),
}

/// A defined part of a value.
struct Place<'v> {
    path: Vec<(ConstructorId, usize)>,
    ty: Type,
    tree: &'v [Node],
}

pub(super) struct Separator<'a> {
    helped: &'a Helped,
    runner: Runner<'a>,
    sides: [Expr; 2],
}

impl<'a> Separator<'a> {
    pub(super) fn new(helped: &'a Helped, sides: [Expr; 2]) -> Self {
        Separator { helped, runner: Runner::new(&helped.program), sides }
    }

    pub(super) fn program(&self) -> &'a Program<Cumin> {
        &self.helped.program
    }

    /// In steps.
    pub(super) fn spent(&self) -> u64 {
        self.runner.spent
    }

    pub(super) fn briefly(&mut self, context: &Context) -> Finding {
        self.compare(context, BRIEF)
    }

    /// For the only context that there is.
    pub(super) fn thoroughly(&mut self, context: &Context) -> Finding {
        match self.compare(context, THOROUGH[0]) {
            Finding::Open(_) => self.compare(context, THOROUGH[1]),
            decided => decided,
        }
    }

    fn run(&mut self, context: &Context, parts: Parts, effort: Effort) -> Option<[Trial; 2]> {
        let [left, right] = self.sides.each_ref().map(|side| context(side));
        let mut run = |goal| self.runner.run(goal, parts, effort.steps, effort.values);
        Some([run(&left)?, run(&right)?])
    }

    fn compare(&mut self, context: &Context, effort: Effort) -> Finding {
        let Some(trials) = self.run(context, Parts::Partial { depth: effort.depth }, effort) else {
            return Finding::Open(Vec::new());
        };
        let values = trials.each_ref().map(|trial| Maximal::among(&trial.values));
        for hand in Hand::BOTH {
            let (ours, theirs, ty) =
                (&values[hand as usize], &values[hand.other() as usize], &trials[hand as usize].ty);
            let observers = ours
                .iter()
                .filter(|value| !theirs.contains(value))
                .filter_map(|value| self.observers(context, ty, value, theirs));
            for observer in observers.take(MOST_CANDIDATES).flatten().collect::<Vec<_>>() {
                if let Some(distinction) = self.confirm(&observer, effort) {
                    return Finding::Distinction(distinction);
                }
            }
        }
        let is_exact = |hand: usize| {
            let is_seen = |value: &Value| {
                !value.0.contains(&Node::GivenUp) && values[1 - hand].iter().any(|it| value.is_below(it))
            };
            trials[hand].is_complete
                && !holds_functions(&self.program().data, &trials[hand].ty)
                && trials[hand].values.iter().all(is_seen)
        };
        if is_exact(0) && is_exact(1) {
            return Finding::Same;
        }
        let mut functions: Vec<Place> = Vec::new();
        for place in trials
            .iter()
            .flat_map(|trial| trial.values.iter().flat_map(|value| self.places(&trial.ty, value)))
        {
            let is_new = matches!(place.ty.kind(), TypeKind::Function(..))
                && functions.iter().all(|it| it.path != place.path);
            functions.extend((is_new && functions.len() < MOST_CANDIDATES).then_some(place));
        }
        Finding::Open(
            functions
                .into_iter()
                .map(|place| (inside(context, follow(self.program(), &place.path)), place.ty))
                .collect(),
        )
    }

    /// Contexts that may show `value` as a result which none of the `others` gives. The simplest comes first.
    fn observers(
        &self,
        context: &Context,
        ty: &Type,
        value: &Value,
        others: &[Value],
    ) -> Option<Vec<Context>> {
        let program = self.program();
        let mut places = self.places(ty, value);
        places.retain(|place| !matches!(place.ty.kind(), TypeKind::Function(..)));
        let (mut rivals, mut chosen): (Vec<_>, Vec<&Place>) = (others.iter().collect(), Vec::new());
        while !rivals.is_empty() || chosen.is_empty() {
            // Of the places that rule out the most rivals, the one nearest to the root.
            let beaten = |place: &Place| rivals.iter().filter(|rival| differs(place, rival)).count();
            let best = places
                .iter()
                .rev()
                .max_by_key(|place| beaten(place))
                .filter(|it| beaten(it) > 0 || rivals.is_empty())?;
            rivals.retain(|rival| !differs(best, rival));
            chosen.push(best);
        }
        let is_whole = |place: &Place| {
            !holds_functions(&program.data, &place.ty)
                && !place.tree.iter().any(|it| matches!(it, Node::Failed | Node::GivenUp))
        };
        let look = |place: &Place, shows_all: bool| match place.tree[0] {
            Node::Constructor { id, arguments: 1.. } if !shows_all => {
                inside(&follow(program, &place.path), test(program, id))
            }
            _ => follow(program, &place.path),
        };
        let mut observers: Vec<_> = is_whole(&places[0]).then(|| context.clone()).into_iter().collect();
        if let [only] = chosen[..] {
            observers
                .extend((is_whole(only) && !only.path.is_empty()).then(|| inside(context, look(only, true))));
            observers.push(inside(context, look(only, false)));
        } else {
            let looks: Vec<_> = chosen.iter().map(|place| look(place, false)).collect();
            let (context, pair) = (
                context.clone(),
                Expr::generated(ExprKind::Constructor(Identifier::generated("Pair"), None)),
            );
            observers.push(bound(
                move |hole| context(hole),
                "v",
                |v| {
                    let parts = looks.iter().rev().map(|look| look(v));
                    parts.reduce(|rest, part| apply(&pair, &[part, rest])).expect("there are several")
                },
            ));
        }
        Some(observers)
    }

    /// Breadth first.
    fn places<'v>(&self, ty: &Type, value: &'v Value) -> Vec<Place<'v>> {
        let is_defined = |place: &Place| !matches!(place.tree[0], Node::Failed | Node::GivenUp);
        let mut places: Vec<_> = Some(Place { path: Vec::new(), ty: ty.clone(), tree: &value.0 })
            .into_iter()
            .filter(is_defined)
            .collect();
        let mut next = 0;
        while let Some(Place { path, ty, tree }) = places.get(next).filter(|_| next < MOST_PLACES) {
            next += 1;
            let (&Node::Constructor { id, .. }, TypeKind::Data(_, arguments)) = (&tree[0], ty.kind()) else {
                continue;
            };
            let parts =
                self.program().data.field_types(id, arguments).into_iter().zip(fields(tree)).enumerate();
            let parts =
                parts.map(|(at, (ty, tree))| Place { path: [&path[..], &[(id, at)]].concat(), ty, tree });
            places.extend(parts.filter(is_defined).collect::<Vec<_>>());
        }
        places
    }

    /// Only what this finds is believed: ordinary results, in the context as it will be printed.
    fn confirm(&mut self, context: &Context, effort: Effort) -> Option<Distinction> {
        let trials = self.run(context, Parts::Whole, Effort { steps: 2 * effort.steps, ..effort })?;
        if trials.iter().any(|trial| holds_functions(&self.program().data, &trial.ty)) {
            return None;
        }
        let text = |value| Printer::plain(self.program()).text(value);
        let (only, result) = Hand::BOTH.into_iter().find_map(|hand| {
            let (ours, theirs) = (&trials[hand as usize], &trials[hand.other() as usize]);
            Some((
                hand,
                ours.values.iter().find(|value| theirs.is_complete && !theirs.values.contains(value))?,
            ))
        })?;
        let context = print::expression_on_one_line(&context(&Expr::generated(ExprKind::Variable(
            Identifier::generated(HOLE),
            None,
        ))));
        let outcomes = trials
            .each_ref()
            .map(|it| Results { values: it.values.iter().map(text).collect(), is_complete: it.is_complete });
        let definitions = self.helped.definitions(&context);
        Some(Distinction { context, definitions, result: text(result), only, outcomes, fewer: None })
    }
}

/// Whether the rival is sure not to have what the place has at its root.
fn differs(place: &Place, rival: &Value) -> bool {
    let mut tree = &rival.0[..];
    for &(constructor, field) in &place.path {
        match tree[0] {
            Node::Constructor { id, .. } if id == constructor => tree = fields(tree)[field],
            Node::GivenUp => return false,
            _ => return true,
        }
    }
    tree[0] != place.tree[0] && tree[0] != Node::GivenUp
}

fn inside(context: &Context, outer: Context) -> Context {
    let context = context.clone();
    Rc::new(move |hole| outer(&context(hole)))
}

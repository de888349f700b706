//! Tries contexts, the small ones first: calls, several calls of one shared function, and functions inside data.

use std::ops::ControlFlow;
use std::rc::Rc;

use cumin::{Cumin, Syntax};
use frontend::syntax::{self, ExprKind, Identifier};
use frontend::typed::Program;
use frontend::types::{Type, TypeKind};
use num_bigint::BigUint;

use super::helpers::Helped;
use super::separate::{Finding, Separator};
use super::{Distinction, Side};
use crate::refute::arguments::{Enumerator, Expr, Holes, Vocabulary, apply, parsed};
use crate::refute::observer::{Context, select};
use crate::refute::sample::{Sample, Sampler, simpler};
use crate::report::Progress;
use crate::types::{holds_functions, split_arrows};

const STEPS_OF_ENUMERATION: u64 = 500_000;
const STEPS_OF_SAMPLING: u64 = 400_000;
const STEPS_OF_SHRINKING: u64 = 150_000;
/// How far the size of a call's arguments may exceed their number.
const MOST_EXTRA_SIZE: usize = 24;
/// How often one shared function is called.
const MOST_CALLS: usize = 4;
/// The arguments of each size that a shared function gets, and that one inside data does.
const MOST_SHARED_TUPLES: usize = 4;
const MOST_INNER_TUPLES: usize = 12;
/// How many functions deep a context reaches into data.
const MOST_NESTING: usize = 2;

pub(super) struct Search<'a> {
    pub program: &'a Program<Cumin>,
    pub sides: [Side<'a>; 2],
    pub notable: Vec<BigUint>,
    /// Whether a side may choose before it has all its arguments.
    pub chooses_early: bool,
}

pub(super) enum Searched {
    Distinguished(Distinction),
    /// The sides are no functions and hold none, and all their values were seen.
    Exhausted,
    Undecided {
        contexts: usize,
    },
}

impl Search<'_> {
    pub(super) fn run(self, progress: &mut dyn FnMut(Progress) -> ControlFlow<()>) -> Searched {
        let [Some(left), Some(right)] = self.sides.map(|side| parsed(side.text)) else {
            return Searched::Undecided { contexts: 0 };
        };
        let (helped, ty) = (Helped::new(self.program), &self.sides[0].expression.ty);
        let root = self.root(&[&left, &right]);
        let mut vocabulary = Vocabulary::new(&helped.program, |_| true, Holes::Included);
        let mut explorer = Explorer {
            separator: Separator::new(&helped, [left, right]),
            enumerator: Enumerator::new(&mut vocabulary, self.notable),
            chooses_early: self.chooses_early,
            contexts: 0,
            end: STEPS_OF_ENUMERATION,
            progress,
        };
        if !holds_functions(&self.program.data, ty) {
            return match explorer.separator.thoroughly(&root) {
                Finding::Distinction(distinction) => Searched::Distinguished(distinction),
                Finding::Same => Searched::Exhausted,
                Finding::Open(_) => Searched::Undecided { contexts: 1 },
            };
        }
        match explorer.enumerate(&root, ty, 0) {
            ControlFlow::Break(Some(distinction)) => Searched::Distinguished(distinction),
            _ => explorer
                .sample(&root, ty)
                .map_or(Searched::Undecided { contexts: explorer.contexts }, Searched::Distinguished),
        }
    }

    /// The bare hole, unless a side needs the other to have a type.
    fn root(&self, sides: &[&Expr]) -> Context {
        let (data, ty) = (&self.program.data, syntax::Type::from(&self.sides[0].expression.ty));
        let stands_alone = |side: &&Expr| frontend::check_expression(self.program, side).value.is_some();
        let Some(cons) = data.find_constructor("Cons").filter(|_| !sides.iter().all(stands_alone)) else {
            return Rc::new(Expr::clone);
        };
        let head = select(self.program, cons, 0);
        Rc::new(move |hole| {
            head(&Expr::generated(ExprKind::List(vec![hole.clone()], Some(vec![ty.clone()]))))
        })
    }
}

/// It breaks with a distinction, or with none when the budget is spent.
type Exploration = ControlFlow<Option<Distinction>>;

struct Explorer<'e, 'v, 'a> {
    separator: Separator<'a>,
    enumerator: Enumerator<'v, 'a>,
    chooses_early: bool,
    contexts: usize,
    /// The steps after which the present phase ends.
    end: u64,
    progress: &'e mut dyn FnMut(Progress) -> ControlFlow<()>,
}

impl Explorer<'_, '_, '_> {
    fn enumerate(&mut self, function: &Context, ty: &Type, nesting: usize) -> Exploration {
        let (parameters, mut room) =
            (split_arrows(ty).0, if nesting == 0 { usize::MAX } else { MOST_INNER_TUPLES });
        for extra in 0..=MOST_EXTRA_SIZE {
            let tuples = self.enumerator.tuples(&parameters, parameters.len() + extra);
            let tuples = &tuples[..tuples.len().min(room)];
            room -= tuples.len();
            for arguments in tuples {
                self.attempt(&call(function, arguments), nesting)?;
            }
            if (self.chooses_early || nesting > 0) && self.separator.program().data.has_standard_list() {
                self.shared(function, &parameters, tuples, nesting)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// `let f = □ x in [f y, f z]`, for each place at which the arguments can be divided.
    fn shared(
        &mut self,
        function: &Context,
        parameters: &[Type],
        tuples: &[Vec<Expr>],
        nesting: usize,
    ) -> Exploration {
        let smallest = self.enumerator.tuples(parameters, parameters.len());
        for given in 0..parameters.len() {
            for arguments in tuples.iter().take(MOST_SHARED_TUPLES) {
                let (first, rest) = arguments.split_at(given);
                let repeated = (2..=MOST_CALLS).map(|calls| vec![rest.to_vec(); calls]);
                let others = smallest
                    .iter()
                    .take(MOST_SHARED_TUPLES)
                    .map(|other| vec![other[given..].to_vec(), rest.to_vec()]);
                for calls in repeated.chain(others) {
                    self.attempt(&sharing(&call(function, first), calls), nesting.max(MOST_NESTING))?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn attempt(&mut self, context: &Context, nesting: usize) -> Exploration {
        let (spent, total) = (self.separator.spent(), STEPS_OF_ENUMERATION + STEPS_OF_SAMPLING);
        if spent >= self.end
            || (self.progress)(Progress { done: (spent * 100 / total).min(99) as usize, total: 100 })
                .is_break()
        {
            return ControlFlow::Break(None);
        }
        self.contexts += 1;
        match self.separator.briefly(context) {
            Finding::Distinction(distinction) => return ControlFlow::Break(Some(distinction)),
            Finding::Open(functions) if nesting < MOST_NESTING => {
                for (inner, ty) in functions {
                    self.enumerate(&inner, &ty, nesting + 1)?;
                }
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }

    fn sample(&mut self, function: &Context, ty: &Type) -> Option<Distinction> {
        let TypeKind::Function(..) = ty.kind() else { return None };
        let (parameters, mut sampler) = (split_arrows(ty).0, Sampler::new());
        let attempt = |this: &mut Self, samples: &[Sample]| {
            let arguments: Vec<_> =
                samples.iter().map(|sample| sample.expression(&this.enumerator)).collect();
            this.attempt(&call(function, &arguments), MOST_NESTING - 1).break_value()
        };
        self.end = self.separator.spent() + STEPS_OF_SAMPLING;
        let (mut samples, mut distinction) = loop {
            let samples: Vec<_> =
                parameters.iter().map(|ty| sampler.sample(&mut self.enumerator, ty)).collect();
            if let Some(found) = attempt(self, &samples) {
                break (samples, found?);
            }
        };
        self.end = self.separator.spent() + STEPS_OF_SHRINKING;
        while let Some(shrunk) = simpler(&mut self.enumerator, &samples)
            .into_iter()
            .find_map(|samples| attempt(self, &samples)?.map(|distinction| (samples, distinction)))
        {
            (samples, distinction) = shrunk;
        }
        Some(distinction)
    }
}

fn call(function: &Context, arguments: &[Expr]) -> Context {
    let (function, arguments) = (function.clone(), arguments.to_vec());
    Rc::new(move |hole| apply(&function(hole), &arguments))
}

fn sharing(function: &Context, calls: Vec<Vec<Expr>>) -> Context {
    let function = function.clone();
    bound(
        move |hole| function(hole),
        "f",
        move |f| {
            Expr::generated(ExprKind::List(calls.iter().map(|arguments| apply(f, arguments)).collect(), None))
        },
    )
}

/// `let name = value in body`, under a name that hides nothing which the body mentions.
pub(super) fn bound(
    value: impl Fn(&Expr) -> Expr + 'static,
    stem: &str,
    body: impl Fn(&Expr) -> Expr,
) -> Context {
    let variable = |name: &str| Expr::generated(ExprKind::Variable(Identifier::generated(name), None));
    let text = frontend::print::expression(&body(&variable(super::HOLE)));
    let words: Vec<_> = text.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it)).collect();
    let mut names = (0..).map(|primes| format!("{stem}{}", "'".repeat(primes)));
    let name = names.find(|name| !words.contains(&&**name)).expect("few names are taken");
    let (body, variable) = (body(&variable(&name)), Identifier::generated(name));
    Rc::new(move |hole| {
        Expr::generated(ExprKind::Own(Syntax::Let {
            variable: variable.clone(),
            bound: value(hole),
            body: body.clone(),
        }))
    })
}

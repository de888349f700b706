//! Strictness analysis that keeps the order of evaluation.
//!
//! It is not enough that a variable is needed eventually: evaluating it early would move its guesses. So the
//! analysis finds the variables that a term evaluates *first*, in order, before it can guess, fail or loop on
//! its own. Those need no thunk.

use rustc_hash::FxHashMap;

use super::{Mode, Sharing};
use crate::core::{Arm, Case, Definition, Expr, Function, Local, Operation, Program, Term, grow};

const MOST_DEMANDED: usize = 8;

#[derive(Clone, Debug, Default)]
pub(super) struct Demand {
    first: Vec<Local>,
    /// Whether evaluating those is all that the term does.
    is_all: bool,
}

impl Demand {
    fn only(first: Vec<Local>) -> Demand {
        Demand { first, is_all: true }
    }

    fn then(mut self, next: &Demand) -> Demand {
        if self.is_all {
            for local in &next.first {
                if !self.first.contains(local) {
                    self.first.push(*local);
                }
            }
            self.is_all = next.is_all && self.first.len() <= MOST_DEMANDED;
        }
        self
    }

    fn and_more(self) -> Demand {
        Demand { is_all: false, ..self }
    }

    /// What holds whichever of the two terms runs.
    fn or(mut self, other: Demand) -> Demand {
        self.is_all &= other.is_all && self.first == other.first;
        self.first
            .truncate(self.first.iter().zip(&other.first).take_while(|(one, other)| one == other).count());
        self
    }

    /// The part before the first variable that passes `is_unknown`.
    fn before(mut self, is_unknown: impl Fn(&Local) -> bool) -> Demand {
        if let Some(at) = self.first.iter().position(is_unknown) {
            self.first.truncate(at);
            self.is_all = false;
        }
        self
    }

    /// In a simplified definition the parameters are the first variables.
    pub fn of_parameters(self, arity: usize) -> Demand {
        self.before(|local| local.0 as usize >= arity).and_more()
    }
}

/// What happens to the value of a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Inspected,
    /// A logic variable that is only handed on is not guessed. It can be unified, and stays visible in a
    /// symbolic answer.
    HandedOn,
}

/// The definition with `Force` for what is demanded, and the demand of its body.
pub(super) fn place(
    definition: &Definition,
    program: &Program,
    demands: &FxHashMap<Function, Demand>,
    sharing: Sharing,
    mode: Mode,
) -> (Definition, Demand) {
    let mut placer = Placer { program, demands, sharing, mode, locals: definition.locals };
    let (body, demand) = placer.term(&definition.body, Use::HandedOn);
    (Definition { parameters: definition.parameters.clone(), locals: placer.locals, body }, demand)
}

struct Placer<'a> {
    program: &'a Program,
    demands: &'a FxHashMap<Function, Demand>,
    sharing: Sharing<'a>,
    mode: Mode,
    locals: u32,
}

impl Placer<'_> {
    fn fresh(&mut self) -> Local {
        self.locals += 1;
        Local(self.locals - 1)
    }

    fn lazy(&mut self, term: &Term) -> Term {
        self.term(term, Use::HandedOn).0
    }

    fn all_lazy(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.lazy(term)).collect()
    }

    fn term(&mut self, term: &Term, usage: Use) -> (Term, Demand) {
        let (nothing, unknown) = (Demand::only(Vec::new()), Demand::default());
        grow(|| match &**term {
            Expr::Local(local) if usage == Use::Inspected => (term.clone(), Demand::only(vec![*local])),
            Expr::Local(_) | Expr::Free(_) | Expr::Fail => (term.clone(), unknown),
            Expr::Nat(_) => (term.clone(), nothing),
            Expr::Construct(constructor, fields) => {
                (Expr::Construct(*constructor, self.all_lazy(fields)).into(), nothing)
            }
            Expr::Partial(function, arguments) => {
                (Expr::Partial(*function, self.all_lazy(arguments)).into(), nothing)
            }
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::Apply(function, arguments) => {
                let (function, demand) = self.term(function, Use::Inspected);
                (Expr::Apply(function, self.all_lazy(arguments)).into(), demand.and_more())
            }
            Expr::Compute(operation, left, right) => {
                let is_structural = *operation == Operation::Equal;
                let usage = if is_structural && self.mode.unifies() { Use::HandedOn } else { Use::Inspected };
                let ((left, first), (right, second)) = (self.term(left, usage), self.term(right, usage));
                let demand = first.then(&second);
                let term = Expr::Compute(*operation, left, right).into();
                (term, if is_structural { demand.and_more() } else { demand })
            }
            Expr::Let(local, bound, body) | Expr::Force(local, bound, body) => {
                self.binding(*local, bound, body, usage)
            }
            Expr::Case(case) => self.case(case, usage),
        })
    }

    fn binding(&mut self, local: Local, bound: &Term, body: &Term, usage: Use) -> (Term, Demand) {
        let (body, demand) = self.term(body, usage);
        let position = demand.first.iter().position(|&demanded| demanded == local);
        // What is demanded earlier may guess.
        let Some(at) = position.filter(|&at| at == 0 || !self.sharing.pays(bound)) else {
            return (Expr::Let(local, self.lazy(bound), body).into(), demand.before(|&other| other == local));
        };
        let (bound, own) = self.term(bound, Use::Inspected);
        let (earlier, later) = (&demand.first[..at], demand.first[at + 1..].to_vec());
        let forced = Expr::Force(local, bound, body).into();
        let term = earlier
            .iter()
            .rev()
            .fold(forced, |body, &first| Expr::Force(self.fresh(), first.into(), body).into());
        (
            term,
            Demand::only(earlier.to_vec()).then(&own).then(&Demand { first: later, is_all: demand.is_all }),
        )
    }

    fn call(&mut self, function: Function, arguments: &[Term]) -> (Term, Demand) {
        let demanded = self.demands.get(&function).map_or(&[][..], |demand| &demand.first);
        let mut placed: Vec<Option<Term>> = vec![None; arguments.len()];
        let (mut forced, mut demand) = (Vec::new(), Demand::only(Vec::new()));
        for (order, parameter) in demanded.iter().enumerate() {
            let at = parameter.0 as usize;
            if order > 0 && self.sharing.pays(&arguments[at]) {
                break;
            }
            let (argument, own) = self.term(&arguments[at], Use::Inspected);
            demand = demand.then(&own);
            placed[at] = Some(argument);
            forced.push(at);
        }
        let mut arguments: Vec<Term> = placed
            .into_iter()
            .zip(arguments)
            .map(|(done, term)| done.unwrap_or_else(|| self.lazy(term)))
            .collect();
        while forced.pop_if(|at| arguments[*at].is_atom() || arguments[*at].is_value()).is_some() {}

        // The arguments that branches should share are built before a guess can happen.
        let is_shared =
            |at: &usize| !forced.is_empty() && !forced.contains(at) && self.sharing.pays(&arguments[*at]);
        let shared: Vec<usize> = (0..arguments.len()).filter(is_shared).collect();
        let mut take = |at: &usize| {
            let local = self.fresh();
            (local, std::mem::replace(&mut arguments[*at], local.into()))
        };
        let (shared, forced): (Vec<_>, Vec<_>) =
            (shared.iter().map(&mut take).collect(), forced.iter().map(&mut take).collect());
        let call = Expr::Call(function, arguments).into();
        let call = forced
            .into_iter()
            .rev()
            .fold(call, |body, (local, bound)| Expr::Force(local, bound, body).into());
        (
            shared.into_iter().fold(call, |body, (local, bound)| Expr::Let(local, bound, body).into()),
            demand.and_more(),
        )
    }

    fn case(&mut self, case: &Case, usage: Use) -> (Term, Demand) {
        let (scrutinee, first) = self.term(&case.scrutinee, Use::Inspected);
        let mut demands = Vec::new();
        let mut branch = |body: &Term, fields: &[Local]| {
            let (body, demand) = self.term(body, usage);
            demands.push(demand.before(|local| fields.contains(local)));
            body
        };
        let arm = |arm: &Arm| Arm {
            constructor: arm.constructor,
            fields: arm.fields.clone(),
            body: branch(&arm.body, &arm.fields),
        };
        let arms: Vec<Arm> = case.arms.iter().map(arm).collect();
        let otherwise = case.otherwise.as_ref().map(|body| branch(body, &[]));
        let may_fail = otherwise.is_none() && arms.len() < self.program.family(arms[0].constructor).size;
        let then = demands.into_iter().reduce(Demand::or).filter(|_| !may_fail).unwrap_or_default();
        (Expr::Case(Case { scrutinee, arms, otherwise }).into(), first.then(&then))
    }
}

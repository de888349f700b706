//! Evaluates early what is certain to be evaluated next anyway, by its [`Demand`], so that it needs no thunk.

use rustc_hash::FxHashMap;

use super::demand::{Demand, Rest};
use super::quiet::{Place, Quiet};
use super::{Mode, Sharing, World};
use crate::core::{Arm, Case, Definition, Expr, Function, Local, Operation, Program, Term, grow};

/// What happens to the value of a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Inspected,
    /// A logic variable that is only handed on is not guessed. It can be unified, and stays visible in a
    /// symbolic answer.
    HandedOn,
}

/// All that is known around one function.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub program: &'a Program,
    /// In terms of the parameters, which in a simplified definition are the first variables.
    pub demands: &'a FxHashMap<Function, Demand>,
    pub quiet: &'a Quiet,
    pub sharing: Sharing<'a>,
    pub mode: Mode,
}

/// The definition with `Force` for what is demanded, and the demand of its body.
pub(super) fn place(definition: &Definition, around: Surroundings) -> (Definition, Demand) {
    let mut placer = Placer { around, locals: definition.locals };
    let (body, demand) = placer.term(&definition.body, Use::HandedOn);
    let demand = demand.normalised(&placer.is_quiet());
    (Definition { parameters: definition.parameters.clone(), locals: placer.locals, body }, demand)
}

struct Placer<'a> {
    around: Surroundings<'a>,
    locals: u32,
}

impl<'a> Placer<'a> {
    fn fresh(&mut self) -> Local {
        self.locals += 1;
        Local(self.locals - 1)
    }

    fn is_quiet(&self) -> impl Fn(Local) -> bool + use<'a> {
        let Surroundings { quiet, sharing, .. } = self.around;
        move |local| quiet.holds(Place::Variable(sharing.within, local))
    }

    fn lazy(&mut self, term: &Term) -> Term {
        self.term(term, Use::HandedOn).0
    }

    fn all_lazy(&mut self, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|term| self.lazy(term)).collect()
    }

    fn term(&mut self, term: &Term, usage: Use) -> (Term, Demand) {
        let Surroundings { quiet, mode, sharing, .. } = self.around;
        let (nothing, unknown) = (Demand::quiet_if(true), Demand::quiet_if(false));
        grow(|| match &**term {
            &Expr::Local(local)
                if usage == Use::Inspected
                    || mode.world == World::Deterministic
                    || quiet.rules_out_logic_variable(Place::Variable(sharing.within, local)) =>
            {
                (term.clone(), Demand::of(vec![local], Rest::Quiet))
            }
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
                let applying = Demand::quiet_if(quiet.holds(Place::ClosureResult));
                (Expr::Apply(function, self.all_lazy(arguments)).into(), demand.then(&applying))
            }
            Expr::Compute(operation, left, right) => {
                let is_structural = *operation == Operation::Equal;
                let usage = if is_structural && mode.unifies() { Use::HandedOn } else { Use::Inspected };
                let ((left, first), (right, second)) = (self.term(left, usage), self.term(right, usage));
                let computing = Demand::quiet_if(!is_structural || quiet.holds(Place::AnyField));
                (Expr::Compute(*operation, left, right).into(), first.then(&second).then(&computing))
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
        // What is demanded earlier may guess, and then the branches should share a costly term.
        let follows_guess = |at: usize| !demand.first[..at].iter().copied().all(self.is_quiet());
        let Some(at) = position.filter(|&at| !follows_guess(at) || !self.around.sharing.pays(bound)) else {
            let demand = demand.without(|other| other == local, &self.is_quiet());
            return (Expr::Let(local, self.lazy(bound), body).into(), demand);
        };
        let (bound, own) = self.term(bound, Use::Inspected);
        let earlier = &demand.first[..at];
        let forced = Expr::Force(local, bound, body).into();
        let term = earlier
            .iter()
            .rev()
            .fold(forced, |body, &first| Expr::Force(self.fresh(), first.into(), body).into());
        let later = Demand::of(demand.first[at + 1..].to_vec(), demand.rest);
        (term, Demand::of(earlier.to_vec(), Rest::Quiet).then(&own).then(&later))
    }

    fn call(&mut self, function: Function, arguments: &[Term]) -> (Term, Demand) {
        let Surroundings { demands, sharing, quiet, .. } = self.around;
        let unknown = Demand::quiet_if(false);
        let callee = demands.get(&function).unwrap_or(&unknown);
        let mut placed: Vec<Option<Term>> = vec![None; arguments.len()];
        let (mut forced, mut demand, mut rest) = (Vec::new(), Demand::quiet_if(true), callee.rest);
        for (order, parameter) in callee.first.iter().enumerate() {
            let at = parameter.0 as usize;
            let is_quiet = |parameter: &Local| quiet.holds(Place::Variable(function, *parameter));
            if !callee.first[..order].iter().all(is_quiet) && sharing.pays(&arguments[at]) {
                if is_quiet(parameter) {
                    continue;
                }
                rest = Rest::Unknown;
                break;
            }
            let (argument, own) = self.term(&arguments[at], Use::Inspected);
            demand = demand.then(&own);
            placed[at] = Some(argument);
            forced.push(at);
        }
        let demand = demand.then(&Demand::of(Vec::new(), rest));
        let mut arguments: Vec<Term> = placed
            .into_iter()
            .zip(arguments)
            .map(|(done, term)| done.unwrap_or_else(|| self.lazy(term)))
            .collect();
        while forced.pop_if(|at| arguments[*at].is_atom() || arguments[*at].is_value()).is_some() {}

        // The arguments that branches should share are built before a guess can happen.
        let is_shared =
            |at: &usize| !forced.is_empty() && !forced.contains(at) && sharing.pays(&arguments[*at]);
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
        (shared.into_iter().fold(call, |body, (local, bound)| Expr::Let(local, bound, body).into()), demand)
    }

    fn case(&mut self, case: &Case, usage: Use) -> (Term, Demand) {
        let (scrutinee, first) = self.term(&case.scrutinee, Use::Inspected);
        let (mut demands, is_quiet) = (Vec::new(), self.is_quiet());
        let mut branch = |body: &Term, fields: &[Local]| {
            let (body, demand) = self.term(body, usage);
            // What the scrutinee has evaluated is no matter of order any more.
            let is_done = |local: &Local| first.first.contains(local);
            let demand =
                Demand { first: demand.first.iter().copied().filter(|it| !is_done(it)).collect(), ..demand };
            demands.push(demand.without(|local| fields.contains(&local), &is_quiet));
            body
        };
        let arm = |arm: &Arm| Arm {
            constructor: arm.constructor,
            fields: arm.fields.clone(),
            body: branch(&arm.body, &arm.fields),
        };
        let arms: Vec<Arm> = case.arms.iter().map(arm).collect();
        let otherwise = case.otherwise.as_ref().map(|body| branch(body, &[]));
        demands.extend(case.may_fail(self.around.program).then(|| Demand::quiet_if(false)));
        let then =
            demands.into_iter().reduce(|one, other| one.or(other, &is_quiet)).expect("a case has an arm");
        (Expr::Case(Case { scrutinee, arms, otherwise }).into(), first.then(&then))
    }
}

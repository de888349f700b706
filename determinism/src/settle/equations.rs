//! Computes a guessed variable from an equation that must hold, and that leaves it at most one value.

use frontend::Span;
use frontend::data::DataTypes;
use frontend::typed::FunctionId;
use frontend::types::{Scheme, Type};
use translate::term::{Alternative, Binder, Kind, Term};

use super::reduce::Booleans;
use super::terms::{as_construction, continuation, fails, lower, map_variables};

/// `left == right`, which stands under `depth` more binders than the term that needs it.
struct Equation<'t> {
    left: &'t Term,
    right: &'t Term,
    depth: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Solver<'a> {
    pub data: &'a DataTypes,
    pub booleans: Booleans,
    /// The function that [`counter`] defines, if sums are to be solved.
    pub counter: Option<FunctionId>,
}

impl Solver<'_> {
    /// A term without `unknown` that equals `unknown >>= \binder -> body`.
    pub(super) fn solve(self, binder: &Binder, body: &Term) -> Option<Term> {
        // Draws are independent, so the guess may wait for those that the equation's other side needs.
        if let Some((bound, next, rest)) = continuation(body)
            && !matches!(**bound, Kind::Unknown { .. })
            && let Some(bound) = lower(bound, 1)
        {
            let swapped =
                map_variables(rest, &|index| Term::variable(if index < 2 { 1 - index } else { index }));
            let solved = self.solve(binder, &swapped)?;
            return Some(match **body {
                Kind::Bind { .. } => bound.bind(next.clone(), solved),
                _ => Term::lambda(next.clone(), solved).apply(bound),
            });
        }
        let mut equations = Vec::new();
        self.needed_by(body, 0, &mut equations);
        let value = equations.iter().find_map(|&Equation { left, right, depth }| {
            let isolate = |(side, other)| self.isolate(side, depth, lower(other, depth + 1)?);
            [(left, right), (right, left)].into_iter().find_map(isolate)
        })?;
        Some(Term::lambda(binder.clone(), body.clone()).apply(value))
    }

    /// The equations that are `True` unless `term` fails.
    fn needed_by<'t>(self, term: &'t Term, depth: usize, equations: &mut Vec<Equation<'t>>) {
        if let Some((_, _, body)) = continuation(term) {
            return self.needed_by(body, depth + 1, equations);
        }
        match &**term {
            Kind::Singleton(_) | Kind::Plus(..) | Kind::Equal(..) => {
                term.each_child(|operand, _| self.needed_by(operand, depth, equations));
            }
            Kind::Case(scrutinee, alternatives) => {
                self.needed_by(scrutinee, depth, equations);
                if let Some(taken) = self.forced(scrutinee, alternatives, fails, depth, equations) {
                    self.needed_by(&taken.body, depth + taken.binders.len(), equations);
                }
            }
            _ => {}
        }
    }

    /// The equations that are `True` if `condition` is.
    fn implied_by<'t>(self, condition: &'t Term, depth: usize, equations: &mut Vec<Equation<'t>>) {
        match &**condition {
            Kind::Equal(left, right) => equations.push(Equation { left, right, depth }),
            Kind::Case(scrutinee, alternatives) => {
                let is_untrue = |body: &Term| {
                    fails(body) || matches!(**body, Kind::Constructor(id, _) if id == self.booleans.no)
                };
                if let Some(taken) = self.forced(scrutinee, alternatives, is_untrue, depth, equations) {
                    self.implied_by(&taken.body, depth + taken.binders.len(), equations);
                }
            }
            _ => {}
        }
    }

    /// The only alternative that is not ruled out. Notes what it takes to get there.
    fn forced<'t>(
        self,
        scrutinee: &'t Term,
        alternatives: &'t [Alternative],
        is_ruled_out: impl Fn(&Term) -> bool,
        depth: usize,
        equations: &mut Vec<Equation<'t>>,
    ) -> Option<&'t Alternative> {
        let mut open = alternatives.iter().filter(|alternative| !is_ruled_out(&alternative.body));
        let taken = open.next().filter(|_| open.next().is_none())?;
        if taken.constructor == Some(self.booleans.yes) {
            self.implied_by(scrutinee, depth, equations);
        }
        Some(taken)
    }

    /// The only value of the variable with index `variable` that can make `side` equal to `target`.
    fn isolate(self, side: &Term, variable: usize, target: Term) -> Option<Term> {
        if side.is_variable(variable) {
            return Some(target);
        }
        let Some((constructor, types, fields)) = as_construction(side) else {
            return self.isolate_in_sum(side, variable, target);
        };
        let binders = self.data.field_types(constructor, types).into_iter().map(Binder::of);
        let selector =
            Alternative { constructor: Some(constructor), binders: binders.collect(), body: side.clone() };
        fields.iter().rev().enumerate().find_map(|(index, field)| {
            let selected = Kind::Case(target.clone(), vec![selector.with_body(Term::variable(index))]);
            self.isolate(field, variable, selected.into())
        })
    }

    fn isolate_in_sum(self, sum: &Term, variable: usize, total: Term) -> Option<Term> {
        let (mut copies, mut others, mut pending) = (0, Vec::new(), vec![sum]);
        while let Some(summand) = pending.pop() {
            match &**summand {
                Kind::Plus(left, right) => pending.extend([right, left]),
                _ if summand.is_variable(variable) => copies += 1,
                _ => others.push(lower(summand, variable + 1)?),
            }
        }
        let start = others.into_iter().reduce(plus).unwrap_or_else(|| number(0));
        (copies > 0).then_some(call(self.counter?, [number(copies), total, start, number(0)]))
    }
}

/// The function `id`, where `id step total start 0` is the `n` with `start + n * step == total`, if any:
///
/// ```text
/// \step -> \total -> \sum -> \n -> case sum == total of
///   False -> case n == total of { False -> id step total (sum + step) (n + 1); True -> failed }
///   True -> n
/// ```
pub(super) fn counter(id: FunctionId, booleans: Booleans) -> (Scheme, Term) {
    let [step, total, sum, n] = [3, 2, 1, 0].map(Term::variable);
    let reaches_total = |term: &Term| Term::from(Kind::Equal(term.clone(), total.clone()));
    let next = call(id, [step.clone(), total.clone(), plus(sum.clone(), step), plus(n.clone(), number(1))]);
    let further = booleans.branch(reaches_total(&n), next, Kind::Failed(Type::nat()).into());
    let body = booleans.branch(reaches_total(&sum), further, n);
    let (ty, term) =
        ["step", "total", "sum", "n"].into_iter().rfold((Type::nat(), body), |(ty, body), name| {
            (Type::function(Type::nat(), ty), Term::lambda(Binder::generated(name, Type::nat()), body))
        });
    (Scheme { variables: Vec::new(), data: Vec::new(), body: ty }, term)
}

fn call(counter: FunctionId, arguments: [Term; 4]) -> Term {
    let function = Kind::Function { id: counter, types: Vec::new(), arity: 0, span: Span::NONE };
    arguments.into_iter().fold(function.into(), Term::apply)
}

fn plus(left: Term, right: Term) -> Term {
    Kind::Plus(left, right).into()
}

fn number(value: usize) -> Term {
    Kind::Nat(value.into()).into()
}

//! Computes a guessed variable from an equation that must hold, and that leaves it at most one value.

use frontend::data::DataTypes;
use frontend::typed::FunctionId;
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Span, grow};
use translate::term::{Alternative, Binder, Kind, Term};

use super::invert::Inverter;
use super::reduce::Booleans;
use super::terms::{Link, Local, as_construction, fails, lower, raise, swap_nearest};

/// `left == right`, which stands under `locals` inside the term that needs it.
struct Equation<'t> {
    left: &'t Term,
    right: &'t Term,
    locals: Vec<Local>,
}

/// Collects the equations that are `True` unless a term fails.
struct Necessities<'t> {
    booleans: Booleans,
    locals: Vec<Local>,
    equations: Vec<Equation<'t>>,
}

impl<'t> Necessities<'t> {
    fn needed_by(&mut self, term: &'t Term) {
        if let Some(link) = Link::of(term) {
            return self.under([link.local()], link.body, Self::needed_by);
        }
        match &**term {
            Kind::Singleton(_) | Kind::Plus(..) | Kind::Equal(..) => {
                term.each_child(|operand, _| self.needed_by(operand));
            }
            Kind::Case(scrutinee, alternatives) => {
                self.needed_by(scrutinee);
                if let Some(taken) = self.forced(scrutinee, alternatives, fails) {
                    self.under(taken.binders.iter().map(Local::parameter), &taken.body, Self::needed_by);
                }
            }
            _ => {}
        }
    }

    /// The equations that are `True` if `condition` is.
    fn implied_by(&mut self, condition: &'t Term) {
        match &**condition {
            Kind::Equal(left, right) => {
                self.equations.push(Equation { left, right, locals: self.locals.clone() })
            }
            Kind::Case(scrutinee, alternatives) => {
                let no = self.booleans.no;
                let is_untrue =
                    |body: &Term| fails(body) || matches!(**body, Kind::Constructor(id, _) if id == no);
                if let Some(taken) = self.forced(scrutinee, alternatives, is_untrue) {
                    self.under(taken.binders.iter().map(Local::parameter), &taken.body, Self::implied_by);
                }
            }
            _ => {}
        }
    }

    /// The only alternative that is not ruled out. Notes what it takes to get there.
    fn forced(
        &mut self,
        scrutinee: &'t Term,
        alternatives: &'t [Alternative],
        is_ruled_out: impl Fn(&Term) -> bool,
    ) -> Option<&'t Alternative> {
        let mut open = alternatives.iter().filter(|alternative| !is_ruled_out(&alternative.body));
        let taken = open.next().filter(|_| open.next().is_none())?;
        if taken.constructor == Some(self.booleans.yes) {
            self.implied_by(scrutinee);
        }
        Some(taken)
    }

    fn under(
        &mut self,
        locals: impl IntoIterator<Item = Local>,
        body: &'t Term,
        visit: fn(&mut Self, &'t Term),
    ) {
        let outside = self.locals.len();
        self.locals.extend(locals);
        visit(self, body);
        self.locals.truncate(outside);
    }
}

pub(super) struct Solver<'a> {
    pub data: &'a DataTypes,
    pub booleans: Booleans,
    /// The function that [`counter`] defines, if sums are to be solved.
    pub counter: Option<FunctionId>,
    pub inverter: Inverter<'a>,
}

impl Solver<'_> {
    /// A term that equals `unknown >>= \binder -> body` and lacks that guess. It stands under `scope`.
    pub(super) fn solve(&mut self, scope: &mut Vec<Local>, binder: &Binder, body: &Term) -> Option<Term> {
        // Draws are independent, so the guess may wait for those that the equation's other side needs.
        if let Some(body) = independent_first(body, 1)
            && let Some(link) = Link::of(&body)
        {
            let bound = lower(link.bound, 1)?;
            scope.push(Link { bound: &bound, ..link }.local());
            let solved = grow(|| self.solve(scope, binder, &swap_nearest(link.body)));
            scope.pop();
            return Some(link.around(bound, solved?));
        }
        let mut necessities =
            Necessities { booleans: self.booleans, locals: Vec::new(), equations: Vec::new() };
        necessities.needed_by(body);
        let oriented = necessities.equations.iter().flat_map(|Equation { left, right, locals }| {
            [(*left, *right), (*right, *left)]
                .map(|(side, other)| Some((side, lower(other, locals.len() + 1)?, locals)))
        });
        let oriented: Vec<_> = oriented.flatten().collect();
        let plain =
            oriented.iter().find_map(|(side, total, locals)| self.isolate(side, locals.len(), total.clone()));
        let value = plain.or_else(|| {
            oriented.iter().find_map(|(side, total, locals)| {
                let inside = [&scope[..], &[Local::parameter(binder)], locals].concat();
                self.inverter.isolate(&inside, scope.len(), side, total, type_of(self.data, side, &inside)?)
            })
        })?;
        Some(Term::lambda(binder.clone(), body.clone()).apply(value))
    }

    /// The only value of the variable with index `variable` that can make `side` equal to `target`.
    fn isolate(&self, side: &Term, variable: usize, target: Term) -> Option<Term> {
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

    fn isolate_in_sum(&self, sum: &Term, variable: usize, total: Term) -> Option<Term> {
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

/// The same chain of draws, starting with one that is no guess and uses none of the nearest `binders`.
fn independent_first(term: &Term, binders: usize) -> Option<Term> {
    let link = Link::of(term)?;
    if !matches!(**link.bound, Kind::Unknown { .. }) && lower(link.bound, binders).is_some() {
        return Some(term.clone());
    }
    let rest = grow(|| independent_first(link.body, binders + 1))?;
    let first = Link::of(&rest)?;
    Some(first.around(lower(first.bound, 1)?, link.around(raise(link.bound, 1), swap_nearest(first.body))))
}

/// The type of one side of an equation, where that is plain to see.
fn type_of(data: &DataTypes, side: &Term, scope: &[Local]) -> Option<Type> {
    match &**side.spine().0 {
        Kind::Variable(index) => Some(index.select(scope).binder.ty.clone()),
        Kind::Nat(_) => Some(Type::nat()),
        Kind::Constructor(id, types) => {
            Some(Type::new(TypeKind::Data(data[id.data].name.clone(), types.clone())))
        }
        Kind::Case(_, alternatives) => {
            alternatives.iter().find_map(|Alternative { binders, body, .. }| {
                type_of(
                    data,
                    body,
                    &scope.iter().cloned().chain(binders.iter().map(Local::parameter)).collect::<Vec<_>>(),
                )
            })
        }
        Kind::Lambda(binder, body) => type_of(data, body, &[scope, &[Local::parameter(binder)]].concat()),
        _ => None,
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

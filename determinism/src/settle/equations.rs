//! Computes a guessed variable from an equation that must hold, and that leaves it at most one value.

use frontend::Span;
use frontend::data::DataTypes;
use frontend::typed::FunctionId;
use frontend::types::{Scheme, Type, TypeKind};
use translate::term::{Alternative, Binder, Index, Kind, Term};

use super::invert::Inverter;
use super::reduce::Booleans;
use super::terms::{Link, Local, as_construction, fails};

/// `left == right`, which stands under `locals` inside the term that needs it.
struct Equation<'t> {
    left: &'t Term,
    right: &'t Term,
    locals: Vec<Local>,
    /// Whether one side depends on the guess, while the other could be computed before it.
    may_determine: bool,
}

/// What a term depends on.
#[derive(Clone, Copy)]
struct Dependence {
    on_the_guess: bool,
    /// On a later guess, or on a variable that a `case` binds.
    on_something_later: bool,
}

/// Collects the equations that are `True` unless a term fails.
struct Necessities<'t> {
    booleans: Booleans,
    locals: Vec<Local>,
    /// Of the guess itself, and then of each of `locals`.
    dependences: Vec<Dependence>,
    equations: Vec<Equation<'t>>,
}

impl<'t> Necessities<'t> {
    /// `body` stands under the binder of a guess.
    fn of(booleans: Booleans, body: &'t Term) -> Vec<Equation<'t>> {
        let dependences = vec![Dependence { on_the_guess: true, on_something_later: true }];
        let mut necessities =
            Necessities { booleans, locals: Vec::new(), dependences, equations: Vec::new() };
        necessities.needed_by(body);
        necessities.equations
    }

    fn dependence(&self, term: &Term) -> Dependence {
        let mut found =
            Dependence { on_the_guess: false, on_something_later: matches!(**term, Kind::Unknown { .. }) };
        for index in term.free_variables().into_iter().filter(|index| index.0 < self.dependences.len()) {
            found.on_the_guess |= index.select(&self.dependences).on_the_guess;
            found.on_something_later |= index.select(&self.dependences).on_something_later;
        }
        found
    }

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
                let [a, b] = [left, right].map(|side| self.dependence(side));
                let may_determine =
                    a.on_the_guess && !b.on_something_later || b.on_the_guess && !a.on_something_later;
                self.equations.push(Equation { left, right, locals: self.locals.clone(), may_determine });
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
        for local in locals {
            let bound_by_case = Dependence { on_the_guess: false, on_something_later: true };
            self.dependences.push(local.definition.as_ref().map_or(bound_by_case, |it| self.dependence(it)));
            self.locals.push(local);
        }
        visit(self, body);
        self.locals.truncate(outside);
        self.dependences.truncate(1 + outside);
    }
}

pub(super) struct Solver<'a> {
    pub data: &'a DataTypes,
    pub booleans: Booleans,
    /// The function that [`counter`] defines.
    pub counter: FunctionId,
    pub inverter: Inverter<'a>,
}

impl Solver<'_> {
    /// A term that equals `unknown >>= \binder -> body` and lacks that guess. It stands under `scope`.
    pub(super) fn solve(&mut self, scope: &mut Vec<Local>, binder: &Binder, body: &Term) -> Option<Term> {
        // Moving draws is slow, so it is done only if some equation may then be of use.
        let may_solve = Necessities::of(self.booleans, body).iter().any(|equation| equation.may_determine);
        may_solve.then_some(())?;
        // Draws are independent, so the guess may wait for those that the equation's other side needs.
        let (links, rest) = hoist(body);
        let outside = scope.len();
        scope.extend(links.iter().map(|(link, bound)| Link { bound, ..*link }.local()));
        let solved = self.solve_in_place(scope, binder, &rest);
        scope.truncate(outside);
        Some(links.into_iter().rfold(solved?, |body, (link, bound)| link.around(bound, body)))
    }

    fn solve_in_place(&mut self, scope: &[Local], binder: &Binder, body: &Term) -> Option<Term> {
        let equations = Necessities::of(self.booleans, body);
        let oriented = equations.iter().flat_map(|Equation { left, right, locals, .. }| {
            [(*left, *right), (*right, *left)]
                .map(|(side, other)| Some((side, other.shift_down(locals.len() + 1)?, locals)))
        });
        let oriented: Vec<_> = oriented.flatten().collect();
        let plain =
            oriented.iter().find_map(|(side, total, locals)| self.isolate(side, locals.len(), total.clone()));
        let value = plain.or_else(|| {
            oriented.iter().find_map(|(side, total, locals)| {
                let inner = [&[Local::parameter(binder)], &locals[..]].concat();
                let ty = type_of(self.data, side, &[scope, &inner].concat())?;
                self.inverter.isolate(scope, &inner, side, total, ty)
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
                _ => others.push(summand.shift_down(variable + 1)?),
            }
        }
        let start = others.into_iter().reduce(plus).unwrap_or_else(|| number(0));
        (copies > 0).then_some(call(self.counter, [number(copies), total, start, number(0)]))
    }
}

/// Takes from the chain of draws at the start of `body` those that are no guesses and depend on none, nor on the
/// nearest binder. Returns each with its new right side, and what stays under that binder.
fn hoist(mut body: &Term) -> (Vec<(Link<'_>, Term)>, Term) {
    // Both are by de Bruijn level, from the nearest binder in.
    let (mut links, mut stays) = (Vec::new(), vec![true]);
    while let Some(link) = Link::of(body) {
        let is_dependent = |index: Index| index.0 < stays.len() && *index.select(&stays);
        stays.push(
            matches!(**link.bound, Kind::Unknown { .. })
                || link.bound.free_variables().into_iter().any(is_dependent),
        );
        links.push(link);
        body = link.body;
    }
    let mut order: Vec<_> = (0..stays.len()).collect();
    order.sort_by_key(|&level| stays[level]);
    let mut new_levels = vec![0; order.len()];
    order.iter().enumerate().for_each(|(new, &old)| new_levels[old] = new);
    let moved = |term: &Term, depth: usize, new_depth: usize| {
        term.map_variables(&|index| match index.0.checked_sub(depth) {
            Some(outer) => Term::variable(new_depth + outer),
            None => Term::variable(new_depth - 1 - index.select(&new_levels[..depth])),
        })
    };
    let (mut hoisted, mut rest) = (Vec::new(), moved(body, order.len(), order.len()));
    for (new, &old) in order.iter().enumerate().rev().filter(|&(_, &old)| old > 0) {
        let (link, bound) = (links[old - 1], moved(links[old - 1].bound, old, new));
        if stays[old] { rest = link.around(bound, rest) } else { hoisted.insert(0, (link, bound)) }
    }
    (hoisted, rest)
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

//! Runs functions backwards, to compute a guess from an equation (program inversion).
//!
//! Take `append front [end] == list`, where `list` is known and `front` is wanted. The left side cannot go on
//! without `front`, so that is split, and each branch is evaluated as far as its constructor:
//!
//! ```text
//! front = Nil         gives  Cons end Nil
//! front = Cons x rest gives  Cons x (append rest [end]),  whose tail is always a Cons
//! ```
//!
//! So the tail of `list` tells the branches apart (`dispatch`). In the second, `x` is the head of `list`, and
//! `rest` solves `append rest [end] == tail`. That is the first problem under other names, so it is a recursive call:
//!
//! ```text
//! front list = case list of Cons x tail -> case tail of { Nil -> Nil; Cons _ _ -> Cons x (front tail) }
//! ```
//!
//! An inverse is right *if* the equation has a solution, by induction on the evaluation of the left side. It need
//! not check that there is one, as the equation stays in the program.

mod dispatch;
mod variables;

use frontend::data::ConstructorId;
use frontend::typed::FunctionId;
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Name, Span, grow};
use translate::Interface;
use translate::term::{Hint, Index, Kind, Term};

use self::variables::{Role, Variable, Variables};
use super::reduce::Booleans;
use super::symbolic::{Head, Symbolic};
use super::terms::{Local, construct, constructors_of, same, size};

/// In nodes. A larger definition of a local variable is not looked into.
const LARGEST_DEFINITION: usize = 200;

/// To find the only value of `wanted` that makes `side` equal to `target`.
#[derive(Clone, Copy)]
struct Problem<'t> {
    side: &'t Term,
    wanted: Variable,
    target: Variable,
}

/// A problem with its variables numbered from the left, so that it is recognised under other names.
struct Key {
    side: Term,
    variables: Vec<(Role, Type)>,
    /// The position of the wanted one among `variables`.
    wanted: usize,
    target: Type,
}

impl Key {
    fn is_same_as(&self, other: &Key) -> bool {
        (self.wanted, &self.variables, &self.target) == (other.wanted, &other.variables, &other.target)
            && same(&self.side, &other.side)
    }
}

/// A new function, from the known variables of a problem and its target to the wanted value.
pub(super) struct Inverse {
    key: Key,
    id: FunctionId,
    /// The guessed variable that it helps to find.
    pub purpose: Name,
    pub scheme: Scheme,
    pub body: Term,
}

/// A term in which a variable has become `constructor` with the new variables `fields`.
struct Branch {
    constructor: ConstructorId,
    fields: Vec<Variable>,
    term: Term,
}

/// A problem whose side has been split on a variable that is not known.
struct Split<'t> {
    problem: Problem<'t>,
    variable: Variable,
    branches: Vec<Branch>,
}

pub(super) struct Inverter<'a> {
    interface: &'a Interface,
    booleans: Booleans,
    symbolic: Symbolic<'a>,
    /// The function that the equations stand in. Its inverses have the same type variables.
    host: &'a Scheme,
    /// They get the ids from `first_id` on.
    pub inverses: Vec<Inverse>,
    first_id: usize,
    purpose: Name,
    variables: Variables<'a>,
}

impl<'a> Inverter<'a> {
    pub(super) fn new(
        interface: &'a Interface,
        bodies: &'a [Term],
        host: FunctionId,
        booleans: Booleans,
    ) -> Self {
        Inverter {
            interface,
            booleans,
            symbolic: Symbolic::new(interface, bodies),
            host: &interface[host].scheme,
            inverses: Vec::new(),
            first_id: bodies.len(),
            purpose: "x".into(),
            variables: Variables::new(&interface.data),
        }
    }

    /// The only value of the guess that can make `side` equal to `total`, whose type is `ty`. The guess is the first
    /// of the `inner` locals. `side` stands under all locals; `total` and the answer stand under the `outer` ones.
    pub(super) fn isolate(
        &mut self,
        outer: &[Local],
        inner: &[Local],
        side: &Term,
        total: &Term,
        ty: Type,
    ) -> Option<Term> {
        self.variables = Variables::new(&self.interface.data);
        let mut values = Vec::new();
        let known = outer
            .iter()
            .map(|local| self.declare(local, Role::Known, &mut values))
            .collect::<Option<Vec<_>>>()?;
        let unknown = inner
            .iter()
            .map(|local| self.declare(local, Role::Unknown, &mut values))
            .collect::<Option<Vec<_>>>()?;
        let (side, wanted) = (side.substitute(&values), unknown[0]);
        if !wanted.occurs_in(&side) {
            return None;
        }
        let (Hint::Source(name) | Hint::Generated(name)) = &inner[0].binder.hint;
        self.purpose = name.clone();
        let target = self.variables.fresh(ty, Role::Known);
        let value = self.invert(Problem { side: &side, wanted, target })?;
        Some(value.map_variables(&|index| match known.iter().rev().position(|it| it.index() == index) {
            Some(distance) => Term::variable(distance),
            None => total.clone(),
        }))
    }

    /// Makes a variable of a local, and adds to `values` what stands for it: its definition if it is a function or is
    /// not known, and else the variable.
    fn declare(
        &mut self,
        Local { binder, definition }: &Local,
        role: Role,
        values: &mut Vec<Term>,
    ) -> Option<Variable> {
        let variable = self.variables.named(binder.clone(), role);
        let is_needed = role == Role::Unknown || matches!(binder.ty.kind(), TypeKind::Function(..));
        let definition = definition.as_ref().filter(|it| is_needed && !matches!(***it, Kind::Unknown { .. }));
        let value = definition.map_or_else(|| variable.term(), |definition| definition.substitute(values));
        let size = size(&value);
        self.symbolic.spend(size)?;
        values.push(if size <= LARGEST_DEFINITION { value } else { variable.term() });
        Some(variable)
    }

    fn invert(&mut self, problem: Problem) -> Option<Term> {
        let Problem { side, wanted, target } = problem;
        grow(|| match self.symbolic.head(side) {
            Head::Variable(index) if index == wanted.index() => Some(target.term()),
            Head::Fails => Some(self.variables.failed(wanted)),
            Head::Construction(constructor, fields) => match self.variables.known_fields(target, constructor)
            {
                Some(parts) => self.in_a_field(&fields, &parts, wanted),
                None => {
                    let parts = self.variables.enter(target, constructor);
                    let body = self.in_a_field(&fields, &parts, wanted);
                    Some(target.case(vec![self.variables.leave(body)?]))
                }
            },
            Head::Blocked { variable, term } => {
                self.call(Problem { side: &term, ..problem }, Variable::at(variable))
            }
            Head::Variable(_) | Head::Number(_) | Head::Opaque => None,
        })
    }

    /// Each of the `fields` equals its part of the target, and any that determines `wanted` will do.
    fn in_a_field(&mut self, fields: &[Term], parts: &[Variable], wanted: Variable) -> Option<Term> {
        let mut candidates = fields.iter().zip(parts).filter(|(field, _)| wanted.occurs_in(field));
        candidates.find_map(|(side, &target)| self.invert(Problem { side, wanted, target }))
    }

    /// A call of the inverse for a problem that is blocked on the variable `blocker`.
    fn call(&mut self, problem: Problem, blocker: Variable) -> Option<Term> {
        let indices: Vec<Index> = problem.side.free_variables();
        let free: Vec<_> = indices.iter().copied().map(Variable::at).collect();
        let key = Key {
            wanted: free.iter().position(|&it| it == problem.wanted)?,
            side: problem.side.abstract_over(&indices),
            variables: free
                .iter()
                .map(|&it| (self.variables.role(it), self.variables.ty(it).clone()))
                .collect(),
            target: self.variables.ty(problem.target).clone(),
        };
        let known: Vec<_> = free.into_iter().filter(|&it| self.variables.role(it) == Role::Known).collect();
        let earlier =
            self.inverses.iter().find(|inverse| inverse.key.is_same_as(&key)).map(|inverse| inverse.id);
        let id = earlier.or_else(|| self.define(key, problem, blocker, known.clone()))?;
        let types =
            self.host.variables.iter().map(|name| Type::new(TypeKind::Variable(name.clone()))).collect();
        let inverse = Term::from(Kind::Function { id, types, arity: 0, span: Span::NONE });
        Some(known.into_iter().chain([problem.target]).map(Variable::term).fold(inverse, Term::apply))
    }

    fn define(
        &mut self,
        key: Key,
        problem: Problem,
        blocker: Variable,
        mut parameters: Vec<Variable>,
    ) -> Option<FunctionId> {
        let target = self.variables.fresh(key.target.clone(), Role::Known);
        parameters.push(target);
        let result = self.variables.ty(problem.wanted).clone();
        let ty = parameters.iter().rfold(result, |ty, &it| Type::function(self.variables.ty(it).clone(), ty));
        let position = self.inverses.len();
        let id = FunctionId((self.first_id + position) as u32);
        // It is listed before it is written, so that it can call itself.
        self.inverses.push(Inverse {
            key,
            id,
            purpose: self.purpose.clone(),
            scheme: Scheme { body: ty, ..self.host.clone() },
            body: self.variables.failed(problem.wanted),
        });
        // Its body stands under none of the `case`s around this call.
        let outside = std::mem::take(&mut self.variables.cases);
        let body = self.by_cases(Problem { target, ..problem }, blocker);
        self.variables.cases = outside;
        let Some(body) = body else {
            self.inverses.truncate(position);
            return None;
        };
        self.inverses[position].body = self.variables.lambda(&parameters, &body);
        Some(id)
    }

    fn by_cases(&mut self, problem: Problem, blocker: Variable) -> Option<Term> {
        let branches = self.split(problem.side, blocker)?;
        if self.variables.role(blocker) == Role::Unknown {
            return self.dispatch(&Split { problem, variable: blocker, branches });
        }
        let mut alternatives = Vec::new();
        for Branch { constructor, fields, term } in &branches {
            let body = self.invert(Problem { side: term, ..problem })?;
            alternatives.push(self.variables.alternative(*constructor, fields, &body));
        }
        Some(blocker.case(alternatives))
    }

    /// The wanted value, once the target has shown which branch was taken.
    fn in_branch(&mut self, split: &Split, Branch { constructor, fields, term }: &Branch) -> Option<Term> {
        let problem = Problem { side: term, ..split.problem };
        if split.variable != problem.wanted {
            return self.invert(problem);
        }
        let fields = fields.iter().map(|&wanted| self.invert(Problem { wanted, ..problem }));
        let fields: Vec<_> = fields.collect::<Option<_>>()?;
        let (_, types) = constructors_of(&self.interface.data, self.variables.ty(problem.wanted))?;
        Some(construct(*constructor, types, fields))
    }

    /// `term` for each constructor of a variable.
    fn split(&mut self, term: &Term, variable: Variable) -> Option<Vec<Branch>> {
        let ty = self.variables.ty(variable).clone();
        let (constructors, arguments) = constructors_of(&self.interface.data, &ty)?;
        self.symbolic.spend(constructors.len() * size(term))?;
        let branches = constructors.into_iter().map(|constructor| {
            let fields = self.variables.fields(variable, constructor);
            let value = construct(constructor, arguments, fields.iter().copied().map(Variable::term));
            let replace =
                |index| if index == variable.index() { value.clone() } else { Variable::at(index).term() };
            Branch { constructor, fields, term: term.map_variables(&replace) }
        });
        Some(branches.collect())
    }
}

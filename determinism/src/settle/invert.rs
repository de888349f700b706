//! Runs functions backwards: from `append front [end] == list` it writes functions that compute `front` and
//! `end` from `list`.
//!
//! An inverse is right *if* the equation has a solution. It need not check that, as the equation stays in the
//! program. Where the left side branches on an unknown, the right side must tell which branch was taken. A
//! problem that comes up again becomes a recursive call, which is sound by induction on the evaluation of the
//! left side.
//!
//! In this module the index of a free variable is its position in [`Inverter::variables`].

use std::collections::VecDeque;

use frontend::data::ConstructorId;
use frontend::typed::FunctionId;
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Name, Span, grow};
use translate::Interface;
use translate::term::{Alternative, Binder, Hint, Kind, Term};

use super::reduce::Booleans;
use super::symbolic::{Head, Symbolic};
use super::terms::{
    Local, close_over, construct, constructors_of, free_variables, map_variables, same, size,
};

/// In nodes. A larger definition of a local variable is not looked into.
const LARGEST_DEFINITION: usize = 200;
/// How many variables are split to see which constructor a term starts with.
const LOOK_AHEAD: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The inverse may look at it.
    Known,
    Unknown,
}

#[derive(Clone)]
struct Variable {
    binder: Binder,
    role: Role,
}

/// To find the only value of the variable `wanted` that makes `side` equal to the variable `target`.
#[derive(Clone, Copy)]
struct Problem<'t> {
    side: &'t Term,
    wanted: usize,
    target: usize,
}

/// A problem with its variables numbered from the left, so that it is recognised under other names.
struct Key {
    side: Term,
    variables: Vec<(Role, Type)>,
    wanted: usize,
    target: Type,
}

/// A new function, from the known variables of a problem and its target to the wanted value.
pub(super) struct Inverse {
    key: Key,
    /// The guessed variable that it helps to find.
    pub purpose: Name,
    pub scheme: Scheme,
    pub body: Term,
}

/// One way in which a branch may go on: its parts at the positions of the target that are yet to be looked at.
#[derive(Clone)]
struct Row {
    branch: usize,
    /// `None` where it may be anything.
    parts: VecDeque<Option<Term>>,
}

/// Writes the term for the branch with a given number.
type Leaf<'l, 'a> = dyn FnMut(&mut Inverter<'a>, usize) -> Option<Term> + 'l;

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
    variables: Vec<Variable>,
    /// The variables that an enclosing `case` has taken apart, with their fields.
    opened: Vec<(usize, ConstructorId, Vec<usize>)>,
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
            variables: Vec::new(),
            opened: Vec::new(),
        }
    }

    /// The only value of `scope[guessed]` that can make `side` equal to `total`, whose type is `ty`. `side`
    /// stands under all of `scope`; `total` and the answer stand under what comes before `guessed`.
    pub(super) fn isolate(
        &mut self,
        scope: &[Local],
        guessed: usize,
        side: &Term,
        total: &Term,
        ty: Type,
    ) -> Option<Term> {
        let side = self.expand(scope, guessed, side)?;
        let (Hint::Source(name) | Hint::Generated(name)) = &scope[guessed].binder.hint;
        self.purpose = name.clone();
        let target = self.fresh(ty, Role::Known);
        let value = self.invert(Problem { side: &side, wanted: guessed, target })?;
        Some(map_variables(&value, &|it| {
            if it == target { total.clone() } else { Term::variable(guessed - 1 - it) }
        }))
    }

    /// Makes a variable of each local, and puts in the definitions of functions and of all that is not known.
    fn expand(&mut self, scope: &[Local], guessed: usize, side: &Term) -> Option<Term> {
        let under =
            |term, values: &[Term]| map_variables(term, &|index| values[values.len() - 1 - index].clone());
        let mut values = Vec::new();
        self.variables.clear();
        for (level, Local { binder, definition }) in scope.iter().enumerate() {
            let role = if level < guessed { Role::Known } else { Role::Unknown };
            let is_needed = role == Role::Unknown || matches!(binder.ty.kind(), TypeKind::Function(..));
            let definition =
                definition.as_ref().filter(|it| is_needed && !matches!(***it, Kind::Unknown { .. }));
            let value = definition.map_or_else(|| Term::variable(level), |it| under(it, &values));
            let size = size(&value);
            self.symbolic.spend(size)?;
            values.push(if size <= LARGEST_DEFINITION { value } else { Term::variable(level) });
            self.variables.push(Variable { binder: binder.clone(), role });
        }
        Some(under(side, &values)).filter(|side| free_variables(side).contains(&guessed))
    }

    fn invert(&mut self, problem: Problem) -> Option<Term> {
        let Problem { side, wanted, target } = problem;
        grow(|| match self.symbolic.head(side) {
            Head::Variable(variable) if variable == wanted => Some(Term::variable(target)),
            Head::Fails => Some(self.failed(wanted)),
            Head::Construction(constructor, fields) => {
                let in_a_field = |this: &mut Self, parts: &[usize]| {
                    let mut candidates =
                        fields.iter().zip(parts).filter(|(it, _)| free_variables(it).contains(&wanted));
                    candidates.find_map(|(side, &target)| this.invert(Problem { side, wanted, target }))
                };
                match self.opened.iter().find(|it| (it.0, it.1) == (target, constructor)) {
                    Some((_, _, parts)) => in_a_field(self, &parts.clone()),
                    None => Some(case(target, vec![self.open(target, constructor, in_a_field)?])),
                }
            }
            Head::Blocked { variable, term } => self.call(Problem { side: &term, ..problem }, variable),
            Head::Variable(_) | Head::Number(_) | Head::Opaque => None,
        })
    }

    /// A call of the inverse for a problem that is blocked on the variable `blocker`.
    fn call(&mut self, problem: Problem, blocker: usize) -> Option<Term> {
        let free = free_variables(problem.side);
        let position = |variable| free.iter().position(|&it| it == variable);
        let key = Key {
            wanted: position(problem.wanted)?,
            side: close_over(problem.side, &free),
            variables: free.iter().map(|&it| (self.variables[it].role, self.ty(it).clone())).collect(),
            target: self.ty(problem.target).clone(),
        };
        let known: Vec<_> =
            free.iter().copied().filter(|&it| self.variables[it].role == Role::Known).collect();
        let earlier = self.inverses.iter().position(|Inverse { key: it, .. }| {
            (it.wanted, &it.variables, &it.target) == (key.wanted, &key.variables, &key.target)
                && same(&it.side, &key.side)
        });
        let number = earlier.or_else(|| self.define(key, problem, blocker, known.clone()))?;
        let types =
            self.host.variables.iter().map(|name| Type::new(TypeKind::Variable(name.clone()))).collect();
        let id = FunctionId((self.first_id + number) as u32);
        let inverse = Term::from(Kind::Function { id, types, arity: 0, span: Span::NONE });
        Some(known.into_iter().chain([problem.target]).map(Term::variable).fold(inverse, Term::apply))
    }

    fn define(
        &mut self,
        key: Key,
        problem: Problem,
        blocker: usize,
        mut parameters: Vec<usize>,
    ) -> Option<usize> {
        let target = self.fresh(key.target.clone(), Role::Known);
        parameters.push(target);
        let ty = parameters
            .iter()
            .rfold(self.ty(problem.wanted).clone(), |ty, &it| Type::function(self.ty(it).clone(), ty));
        let (number, scheme) = (self.inverses.len(), Scheme { body: ty, ..self.host.clone() });
        // It is listed before it is written, so that it can call itself.
        self.inverses.push(Inverse {
            key,
            purpose: self.purpose.clone(),
            scheme,
            body: self.failed(problem.wanted),
        });
        let outside = std::mem::take(&mut self.opened);
        let body = self.by_cases(Problem { target, ..problem }, blocker);
        self.opened = outside;
        let Some(body) = body else {
            self.inverses.truncate(number);
            return None;
        };
        let binders = self.binders(&parameters).into_iter();
        self.inverses[number].body =
            binders.rfold(close_over(&body, &parameters), |body, it| Term::lambda(it, body));
        Some(number)
    }

    fn by_cases(&mut self, problem: Problem, blocker: usize) -> Option<Term> {
        let Problem { side, wanted, target } = problem;
        let branches = self.split(side, blocker)?;
        if self.variables[blocker].role == Role::Known {
            let alternatives = branches.iter().map(|Branch { constructor, fields, term }| {
                let body = self.invert(Problem { side: term, ..problem })?;
                Some(self.alternative(*constructor, fields, &body))
            });
            return Some(case(blocker, alternatives.collect::<Option<_>>()?));
        }
        let rows = branches
            .iter()
            .enumerate()
            .map(|(branch, it)| Row { branch, parts: [Some(it.term.clone())].into() });
        self.dispatch(rows.collect(), [target].into(), wanted, &mut |this, number| {
            let Branch { constructor, fields, term: side } = &branches[number];
            if blocker != wanted {
                return this.invert(Problem { side, ..problem });
            }
            let fields = fields.iter().map(|&wanted| this.invert(Problem { side, wanted, target }));
            let fields: Vec<_> = fields.collect::<Option<_>>()?;
            Some(construct(*constructor, constructors_of(&this.interface.data, this.ty(wanted))?.1, fields))
        })
    }

    /// Looks at the `targets`, outermost first, until only one branch can have built them.
    fn dispatch(
        &mut self,
        rows: Vec<Row>,
        mut targets: VecDeque<usize>,
        wanted: usize,
        leaf: &mut Leaf<'_, 'a>,
    ) -> Option<Term> {
        match &rows[..] {
            [] => return Some(self.failed(wanted)),
            [first, ..] if rows.iter().all(|row| row.branch == first.branch) => {
                return leaf(self, first.branch);
            }
            _ if rows.iter().any(|row| row.parts.iter().all(Option::is_none)) => return None,
            _ => self.symbolic.spend(rows.len() * targets.len())?,
        }
        let target = targets.pop_front()?;
        let mut ways = Vec::new();
        for mut row in rows {
            let heads =
                row.parts.pop_front()?.map_or_else(|| vec![Head::Opaque], |it| self.heads(&it, LOOK_AHEAD));
            ways.extend(heads.into_iter().map(|head| (head, row.clone())));
        }
        let mut next = |this: &mut Self, rows, parts: &[usize]| {
            grow(|| this.dispatch(rows, targets.iter().chain(parts).copied().collect(), wanted, leaf))
        };
        if ways.iter().any(|(head, _)| matches!(head, Head::Construction(..))) {
            let mut alternatives = Vec::new();
            for constructor in constructors_of(&self.interface.data, self.ty(target))?.0 {
                let rows = rows_for(&ways, constructor, self.interface.data[constructor].fields.len());
                if !rows.is_empty() {
                    alternatives.push(self.open(target, constructor, |this, parts| next(this, rows, parts))?);
                }
            }
            return Some(case(target, alternatives));
        }
        let numbers =
            ways.iter().filter_map(|(head, _)| if let Head::Number(it) = head { Some(it) } else { None });
        let rows_at = |number| {
            let fitting =
                ways.iter().filter(|(head, _)| !matches!(head, Head::Number(it) if Some(it) != number));
            fitting.map(|(_, row)| row.clone()).collect()
        };
        let otherwise = next(self, rows_at(None), &[])?;
        std::collections::BTreeSet::from_iter(numbers).into_iter().try_rfold(
            otherwise,
            |otherwise, number| {
                let test = Kind::Equal(Term::variable(target), Kind::Nat(number.clone()).into()).into();
                let taken = next(self, rows_at(Some(number)), &[])?;
                Some(self.booleans.branch(test, otherwise, taken))
            },
        )
    }

    /// All that a term may start with: constructions, numbers, and [`Head::Opaque`].
    fn heads(&mut self, term: &Term, look_ahead: usize) -> Vec<Head> {
        match self.symbolic.head(term) {
            Head::Fails => Vec::new(),
            Head::Blocked { variable, term }
                if look_ahead > 0
                    && let Some(branches) = self.split(&term, variable) =>
            {
                branches.iter().flat_map(|branch| self.heads(&branch.term, look_ahead - 1)).collect()
            }
            head @ (Head::Construction(..) | Head::Number(_)) => vec![head],
            _ => vec![Head::Opaque],
        }
    }

    /// `term` for each constructor of a variable.
    fn split(&mut self, term: &Term, variable: usize) -> Option<Vec<Branch>> {
        let ty = self.ty(variable).clone();
        let (constructors, arguments) = constructors_of(&self.interface.data, &ty)?;
        self.symbolic.spend(constructors.len() * size(term))?;
        let branches = constructors.into_iter().map(|constructor| {
            let fields = self.fields(variable, constructor);
            let value = construct(constructor, arguments, fields.iter().copied().map(Term::variable));
            let term =
                map_variables(term, &|it| if it == variable { value.clone() } else { Term::variable(it) });
            Branch { constructor, fields, term }
        });
        Some(branches.collect())
    }

    /// An alternative of a `case` on `variable`.
    fn open(
        &mut self,
        variable: usize,
        constructor: ConstructorId,
        body: impl FnOnce(&mut Self, &[usize]) -> Option<Term>,
    ) -> Option<Alternative> {
        let fields = self.fields(variable, constructor);
        self.opened.push((variable, constructor, fields.clone()));
        let body = body(self, &fields);
        self.opened.pop();
        Some(self.alternative(constructor, &fields, &body?))
    }

    fn alternative(&self, constructor: ConstructorId, fields: &[usize], body: &Term) -> Alternative {
        Alternative {
            constructor: Some(constructor),
            binders: self.binders(fields),
            body: close_over(body, fields),
        }
    }

    fn fields(&mut self, variable: usize, constructor: ConstructorId) -> Vec<usize> {
        let Variable { binder, role } = self.variables[variable].clone();
        let TypeKind::Data(_, arguments) = binder.ty.kind() else { unreachable!("it has a constructor") };
        self.interface
            .data
            .field_types(constructor, arguments)
            .into_iter()
            .map(|ty| self.fresh(ty, role))
            .collect()
    }

    fn fresh(&mut self, ty: Type, role: Role) -> usize {
        self.variables.push(Variable { binder: Binder::of(ty), role });
        self.variables.len() - 1
    }

    fn binders(&self, variables: &[usize]) -> Vec<Binder> {
        variables.iter().map(|&it| self.variables[it].binder.clone()).collect()
    }

    fn ty(&self, variable: usize) -> &Type {
        &self.variables[variable].binder.ty
    }

    fn failed(&self, variable: usize) -> Term {
        Kind::Failed(self.ty(variable).clone()).into()
    }
}

/// A term in which a variable has become `constructor` with the new variables `fields`.
struct Branch {
    constructor: ConstructorId,
    fields: Vec<usize>,
    term: Term,
}

/// The rows that can start with `constructor`, with its fields as their last parts.
fn rows_for(ways: &[(Head, Row)], constructor: ConstructorId, fields: usize) -> Vec<Row> {
    let rows = ways.iter().filter_map(|(head, row)| {
        let mut row = row.clone();
        match head {
            Head::Construction(found, _) if *found != constructor => return None,
            Head::Construction(_, parts) => row.parts.extend(parts.iter().cloned().map(Some)),
            _ => row.parts.extend(std::iter::repeat_n(None, fields)),
        }
        Some(row)
    });
    rows.collect()
}

fn case(variable: usize, alternatives: Vec<Alternative>) -> Term {
    Kind::Case(Term::variable(variable), alternatives).into()
}

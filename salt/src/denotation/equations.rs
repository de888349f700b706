//! The semantic function `⟦e⟧`, with one match arm for each equation.

use frontend::data::ConstructorId;
use frontend::grow;
use frontend::typed::{Case, ExprKind};
use frontend::types::{Type, TypeKind};
use num_bigint::BigUint;
use search::Stop;

use super::domain::Denotation::{self, Bottom, Constructor, Function, Nat, Set};
use super::domain::{Budget, Closure, Environment};
use super::{Expr, Program};
use crate::Typed;

/// An upper bound on the stack that one level of the recursion takes.
const FRAME_BYTES: u64 = 1024;

/// A denotation, unless a limit came first.
type Meaning<'p> = Result<Denotation<'p>, Stop>;

pub(super) struct Semantics<'p, 'b> {
    pub program: &'p Program,
    pub budget: &'b mut Budget,
}

impl<'p> Semantics<'p, '_> {
    pub(super) fn denote(&mut self, term: &'p Expr, environment: &Environment<'p>) -> Meaning<'p> {
        self.deeper(|semantics| semantics.equation(term, environment))
    }

    fn equation(&mut self, term: &'p Expr, environment: &Environment<'p>) -> Meaning<'p> {
        Ok(match &*term.kind {
            ExprKind::Local(variable) => environment.value(*variable),
            ExprKind::Nat(number) => self.budget.nat(number.clone()),
            ExprKind::Constructor(id, _) => self.budget.constructor(*id, Vec::new()),
            ExprKind::Failed => Bottom,
            ExprKind::Function(..) if environment.index == 0 => Bottom,
            ExprKind::Function(id, types) => {
                let function = &self.program[*id];
                let types = types.iter().map(|ty| environment.ty(ty)).collect();
                let inside = Environment::at(environment.index - 1);
                self.denote(
                    &function.body,
                    &inside.with_types(&function.scheme.variables, types, self.budget),
                )?
            }
            ExprKind::Own(Typed::Lambda { variable, body }) => {
                let closure = Closure { parameter: variable.id, body, environment: environment.clone() };
                Function(self.budget.share(closure, 0))
            }
            ExprKind::Apply(function, argument) => {
                let (function, argument) =
                    (self.denote(function, environment)?, self.denote(argument, environment)?);
                self.apply(&function, argument)?
            }
            ExprKind::List { items, .. } => {
                let mut list = self.built_in("Nil", Vec::new());
                for item in items.iter().rev() {
                    let item = self.denote(item, environment)?;
                    list = self.built_in("Cons", vec![item, list]);
                }
                list
            }
            ExprKind::Plus(left, right) => {
                match (self.denote(left, environment)?, self.denote(right, environment)?) {
                    (Nat(left), Nat(right)) => self.budget.nat(&*left + &*right),
                    _ => Bottom,
                }
            }
            ExprKind::Equal(left, right) => {
                let (left, right) = (self.denote(left, environment)?, self.denote(right, environment)?);
                self.equal(&left, &right)?
            }
            ExprKind::Case(case) => {
                let scrutinee = self.denote(&case.scrutinee, environment)?;
                self.select(case, scrutinee, environment)?
            }
            ExprKind::Own(Typed::Singleton(element)) => {
                let element = self.denote(element, environment)?;
                Set(self.budget.share_all(vec![element]))
            }
            ExprKind::Own(Typed::Bind { set, function }) => {
                let (set, function) = (self.denote(set, environment)?, self.denote(function, environment)?);
                self.bind(&set, &function)?
            }
            ExprKind::Own(Typed::Unknown { element }) => {
                self.unknown(&environment.ty(element), environment.index)?
            }
        })
    }

    fn apply(&mut self, function: &Denotation<'p>, argument: Denotation<'p>) -> Meaning<'p> {
        match function {
            Function(closure) => {
                let inside = closure.environment.clone().with(closure.parameter, argument, self.budget);
                self.denote(closure.body, &inside)
            }
            Constructor(id, fields) => Ok(self.budget.constructor(*id, [&fields[..], &[argument]].concat())),
            Bottom => Ok(Bottom),
            Nat(_) | Set(_) => unreachable!("the term was checked"),
        }
    }

    /// Fields are compared from the left, and the first `False` or ⊥ decides.
    fn equal(&mut self, left: &Denotation<'p>, right: &Denotation<'p>) -> Meaning<'p> {
        let mut pairs = vec![(left, right)];
        while let Some(pair) = pairs.pop() {
            self.budget.step()?;
            match pair {
                (Bottom, _) | (_, Bottom) => return Ok(Bottom),
                (Nat(left), Nat(right)) if **left == **right => {}
                (Constructor(one, left), Constructor(other, right)) if one == other => {
                    pairs.extend(left.iter().zip(right.iter()).rev());
                }
                _ => return Ok(self.built_in("False", Vec::new())),
            }
        }
        Ok(self.built_in("True", Vec::new()))
    }

    /// The matching branch. Nothing matches ⊥, not even a catch-all.
    fn select(
        &mut self,
        case: &'p Case<crate::Salt>,
        scrutinee: Denotation<'p>,
        environment: &Environment<'p>,
    ) -> Meaning<'p> {
        let Constructor(id, fields) = &scrutinee else { return Ok(Bottom) };
        let mut inside = environment.clone();
        match (case.alternatives.iter().find(|alternative| alternative.constructor == *id), &case.catch_all) {
            (Some(alternative), _) => {
                for (variable, field) in alternative.fields.iter().zip(fields.iter()) {
                    inside = inside.with(variable.id, field.clone(), self.budget);
                }
                self.denote(&alternative.body, &inside)
            }
            (None, Some((variable, body))) => {
                self.denote(body, &inside.with(variable.id, scrutinee, self.budget))
            }
            (None, None) => Ok(Bottom),
        }
    }

    /// The union of `f v` over the `v` in a set. Functions are monotone, so the maximal `v` are enough.
    fn bind(&mut self, set: &Denotation<'p>, function: &Denotation<'p>) -> Meaning<'p> {
        let mut union = self.budget.empty_union();
        for drawn in set.elements() {
            for element in self.apply(function, drawn.clone())?.elements() {
                self.budget.include(&mut union, element.clone())?;
            }
        }
        self.budget.finish(union)
    }

    /// The numbers below 2^`index`, or each constructor with fields from the index below.
    fn unknown(&mut self, ty: &Type, index: u32) -> Meaning<'p> {
        let mut union = self.budget.empty_union();
        match ty.kind() {
            TypeKind::Nat => {
                for number in (0_u64..).take_while(|number| u64::BITS - number.leading_zeros() <= index) {
                    self.budget.include(&mut union, self.budget.nat(BigUint::from(number)))?;
                }
            }
            TypeKind::Data(..) if index == 0 => return Ok(Bottom),
            TypeKind::Data(name, arguments) => {
                let types = &self.program.data;
                let data = types.find(name).expect("the term was checked");
                for tag in 0..types[data].constructors.len() as u32 {
                    let id = ConstructorId { data, tag };
                    let mut values =
                        Set(self.budget.share_all(vec![self.budget.constructor(id, Vec::new())]));
                    for field in types.field_types(id, arguments) {
                        let fields = self.deeper(|semantics| semantics.unknown(&field, index - 1))?;
                        values = self.apply_each(&values, &fields)?;
                    }
                    for value in values.elements() {
                        self.budget.include(&mut union, value.clone())?;
                    }
                }
            }
            _ => unreachable!("only a Data type is guessed"),
        }
        self.budget.finish(union)
    }

    /// The set of `f v` for every `f` in `functions` and `v` in `arguments`.
    fn apply_each(&mut self, functions: &Denotation<'p>, arguments: &Denotation<'p>) -> Meaning<'p> {
        let mut union = self.budget.empty_union();
        for function in functions.elements() {
            for argument in arguments.elements() {
                let applied = self.apply(function, argument.clone())?;
                self.budget.include(&mut union, applied)?;
            }
        }
        self.budget.finish(union)
    }

    /// One of the constructors that list literals and `==` stand for.
    fn built_in(&self, name: &str, fields: Vec<Denotation<'p>>) -> Denotation<'p> {
        let id = self.program.data.find_constructor(name).expect("the checker has seen `List` and `Bool`");
        self.budget.constructor(id, fields)
    }

    /// Runs one level of the recursion, within the limits.
    fn deeper(&mut self, level: impl FnOnce(&mut Self) -> Meaning<'p>) -> Meaning<'p> {
        self.budget.step()?;
        let _frame = self.budget.meter.charge(FRAME_BYTES);
        grow(|| level(self))
    }
}

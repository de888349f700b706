//! Which variables are *quiet*: evaluating them may loop, but can neither fail nor guess.
//!
//! The order in which quiet things are evaluated cannot be observed, so `demand` may change it. This is a flow analysis
//! of all the code that one goal reaches. Each variable, each function's result and each constructor's field is a
//! place, and a place is *loud* if something that can fail or guess may flow into it. In
//!
//! ```text
//! head (Cons (upto 1 n) Nil)          head xs = case xs of Cons y ys -> y
//! ```
//!
//! the result of `head` is loud, as its `case` lacks `Nil`. So is whatever evaluates it. But `xs`, `y`, and the
//! variables of `upto` are quiet if `n` is. All closures share one place for their arguments and one for their results.
//! The fields of a logic variable are logic variables, so the analysis also follows where those can go.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::{Constructor, Definition, Expr, Function, Local, Operation, Program, Term, grow};
use Fact::{IsLoud, MayBeLogicVariable};
use Purpose::{PartOf, ValueOf};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Variable(Function, Local),
    Result(Function),
    Field(Constructor, usize),
    /// Any field at all, which is what `==` may evaluate.
    AnyField,
    ClosureArgument,
    ClosureResult,
    /// The scrutinee of the `case` with this number.
    Scrutinee(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    /// What holds from the start.
    Given,
    IsLoud(Place),
    MayBeLogicVariable(Place),
}

/// What a term is evaluated for.
#[derive(Clone, Copy)]
enum Purpose {
    /// Its value is that of the place.
    ValueOf(Place),
    /// It is only looked at, on the way to the value of the place.
    PartOf(Place),
}

/// `None` if nothing is known, because other goals may call the same code with anything.
#[derive(Default)]
pub(super) struct Quiet(Option<FxHashSet<Fact>>);

impl Quiet {
    pub fn among(
        functions: &[Function],
        definitions: &FxHashMap<Function, Definition>,
        program: &Program,
    ) -> Quiet {
        let mut flows = Flows { definitions, program, implications: FxHashMap::default(), cases: 0 };
        for &function in functions {
            flows.term(function, &definitions[&function].body, ValueOf(Place::Result(function)));
        }
        let (mut facts, mut unvisited) = (FxHashSet::default(), vec![Fact::Given]);
        while let Some(fact) = unvisited.pop() {
            if facts.insert(fact) {
                unvisited.extend(flows.implications.remove(&fact).unwrap_or_default());
                if let MayBeLogicVariable(place) = fact {
                    unvisited.push(IsLoud(place));
                }
            }
        }
        Quiet(Some(facts))
    }

    pub fn holds(&self, place: Place) -> bool {
        self.0.as_ref().is_some_and(|facts| !facts.contains(&IsLoud(place)))
    }

    pub fn rules_out_logic_variable(&self, place: Place) -> bool {
        self.0.as_ref().is_some_and(|facts| !facts.contains(&MayBeLogicVariable(place)))
    }
}

struct Flows<'a> {
    definitions: &'a FxHashMap<Function, Definition>,
    program: &'a Program,
    implications: FxHashMap<Fact, Vec<Fact>>,
    cases: usize,
}

impl Flows<'_> {
    fn imply(&mut self, premise: Fact, conclusion: Fact) {
        self.implications.entry(premise).or_default().push(conclusion);
    }

    fn flow(&mut self, from: Place, purpose: Purpose) {
        let (ValueOf(to) | PartOf(to)) = purpose;
        self.imply(IsLoud(from), IsLoud(to));
        if let ValueOf(to) = purpose {
            self.imply(MayBeLogicVariable(from), MayBeLogicVariable(to));
        }
    }

    /// Notes what follows from a term of the function `within`.
    fn term(&mut self, within: Function, term: &Term, purpose: Purpose) {
        let (ValueOf(to) | PartOf(to)) = purpose;
        grow(|| match &**term {
            Expr::Nat(_) => {}
            Expr::Free(_) if matches!(purpose, ValueOf(_)) => self.imply(Fact::Given, MayBeLogicVariable(to)),
            Expr::Fail | Expr::Free(_) => self.imply(Fact::Given, IsLoud(to)),
            Expr::Local(local) => self.flow(Place::Variable(within, *local), purpose),
            Expr::Construct(constructor, fields) => {
                for (at, field) in fields.iter().enumerate() {
                    self.term(within, field, ValueOf(Place::Field(*constructor, at)));
                    self.flow(Place::Field(*constructor, at), PartOf(Place::AnyField));
                }
            }
            Expr::Call(function, arguments) | Expr::Partial(function, arguments) => {
                for (at, &parameter) in self.definitions[function].parameters.iter().enumerate() {
                    let parameter = ValueOf(Place::Variable(*function, parameter));
                    match arguments.get(at) {
                        Some(argument) => self.term(within, argument, parameter),
                        None => self.flow(Place::ClosureArgument, parameter),
                    }
                }
                self.flow(
                    Place::Result(*function),
                    if term.is_value() { ValueOf(Place::ClosureResult) } else { purpose },
                );
            }
            Expr::Apply(function, arguments) => {
                self.term(within, function, PartOf(to));
                for argument in arguments {
                    self.term(within, argument, ValueOf(Place::ClosureArgument));
                }
                self.flow(Place::ClosureResult, purpose);
            }
            Expr::Compute(operation, left, right) => {
                self.term(within, left, PartOf(to));
                self.term(within, right, PartOf(to));
                if *operation == Operation::Equal {
                    self.flow(Place::AnyField, PartOf(to));
                }
            }
            Expr::Let(local, bound, body) | Expr::Force(local, bound, body) => {
                self.term(within, bound, ValueOf(Place::Variable(within, *local)));
                self.term(within, body, purpose);
            }
            Expr::Case(case) => {
                let scrutinee = Place::Scrutinee(self.cases);
                self.cases += 1;
                self.term(within, &case.scrutinee, ValueOf(scrutinee));
                self.flow(scrutinee, PartOf(to));
                if case.may_fail(self.program) {
                    self.imply(Fact::Given, IsLoud(to));
                }
                for arm in &case.arms {
                    for (at, &field) in arm.fields.iter().enumerate() {
                        let field = Place::Variable(within, field);
                        self.flow(Place::Field(arm.constructor, at), ValueOf(field));
                        self.imply(MayBeLogicVariable(scrutinee), MayBeLogicVariable(field));
                    }
                }
                case.bodies().for_each(|body| self.term(within, body, purpose));
            }
        });
    }
}

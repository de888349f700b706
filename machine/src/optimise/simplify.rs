//! One round of simplification: inlining, dead and single-use bindings, known calls, known constructors.
//!
//! The core language has no lambdas, so a term that is moved to its only use is still evaluated at most once:
//! call-time choice is safe. Every round renames all variables, so substitution never captures.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::occurrence::{Analysed, Occurrence};
use super::specialise::Shape;
use super::{Optimiser, Sharing};
use crate::core::{Arm, Case, Definition, Expr, Function, Local, Operation, Program, Term, grow};

/// How deep inlining goes within inlined code, and how much it may do for one call in the source.
const DEEPEST_INLINING: u32 = 12;
const MOST_INLININGS: u32 = 48;
/// The largest value whose parts get names, so that it can be taken apart.
const MOST_NAMED: u32 = 64;
/// The largest call that is copied into each of the arms that use it.
const MOST_COPIED: u32 = 8;

/// One copy of a definition, and what its variables have become.
struct Scope<'a> {
    source: &'a Analysed,
    replacements: Vec<Option<Term>>,
}

/// Bindings that are to be put around a term, outermost first.
type Bindings = Vec<(Local, Term)>;

fn wrap(bindings: Bindings, body: Term) -> Term {
    bindings.into_iter().rev().fold(body, |body, (local, bound)| Expr::Let(local, bound, body).into())
}

/// Whether it is worth copying, and has no binder that a copy would repeat.
fn is_small_call(term: &Term) -> bool {
    matches!(**term, Expr::Call(..))
        && term.size() <= MOST_COPIED
        && !term.contains(|expr| matches!(expr, Expr::Let(..) | Expr::Force(..) | Expr::Case(_)))
}

pub(super) struct Simplifier<'a> {
    optimiser: &'a mut Optimiser,
    function: Function,
    program: &'a mut Program,
    locals: u32,
    /// The variables that stand for a constructor or a partial application of atoms.
    known: FxHashMap<Local, Term>,
    inlining_depth: u32,
    inlinings: u32,
}

impl<'a> Simplifier<'a> {
    pub fn new(optimiser: &'a mut Optimiser, function: Function, program: &'a mut Program) -> Self {
        Simplifier {
            optimiser,
            function,
            program,
            locals: 0,
            known: FxHashMap::default(),
            inlining_depth: 0,
            inlinings: 0,
        }
    }

    pub fn definition(mut self, source: &Analysed) -> Definition {
        let mut scope = Scope { source, replacements: vec![None; source.occurrences.len()] };
        let parameters: Vec<Local> = source.parameters.iter().map(|_| self.fresh()).collect();
        for (old, &new) in source.parameters.iter().zip(&parameters) {
            scope.replacements[old.0 as usize] = Some(new.into());
        }
        let body = self.term(&source.body, &mut scope);
        Definition { parameters, locals: self.locals, body }
    }

    fn fresh(&mut self) -> Local {
        self.locals += 1;
        Local(self.locals - 1)
    }

    fn sharing(&self) -> Sharing<'_> {
        Sharing { world: self.optimiser.mode.world, graph: &self.optimiser.graph, within: self.function }
    }

    /// The term, or the value that it is known to name.
    fn resolve<'t>(&'t self, term: &'t Term) -> &'t Term {
        match &**term {
            Expr::Local(local) => self.known.get(local).unwrap_or(term),
            _ => term,
        }
    }

    fn term(&mut self, term: &Term, scope: &mut Scope) -> Term {
        let mut bindings = Vec::new();
        let head = self.head(term, scope, &mut bindings);
        wrap(bindings, head)
    }

    /// A term in a lazy place. If it is a value under some bindings, they move out, so that it needs no thunk.
    fn lazy(&mut self, term: &Term, scope: &mut Scope, outer: &mut Bindings) -> Term {
        let start = outer.len();
        let head = self.head(term, scope, outer);
        if head.is_value() || head.is_atom() { head } else { wrap(outer.split_off(start), head) }
    }

    fn all_lazy(&mut self, terms: &[Term], scope: &mut Scope, outer: &mut Bindings) -> Vec<Term> {
        terms.iter().map(|term| self.lazy(term, scope, outer)).collect()
    }

    /// Simplifies a term, leaving the bindings that it starts with in `outer`.
    fn head(&mut self, term: &Term, scope: &mut Scope, outer: &mut Bindings) -> Term {
        grow(|| match &**term {
            Expr::Local(local) => {
                scope.replacements[local.0 as usize].clone().expect("a used variable is bound")
            }
            Expr::Nat(_) | Expr::Fail => term.clone(),
            Expr::Construct(constructor, fields) => {
                Expr::Construct(*constructor, self.all_lazy(fields, scope, outer)).into()
            }
            Expr::Call(function, arguments) | Expr::Partial(function, arguments) => {
                let arguments = self.all_lazy(arguments, scope, outer);
                self.call(*function, arguments, outer)
            }
            Expr::Apply(function, arguments) => {
                let arguments = self.all_lazy(arguments, scope, outer);
                let function = self.head(function, scope, outer);
                self.apply(function, arguments, outer)
            }
            Expr::Compute(operation, left, right) => self.compute(*operation, left, right, scope, outer),
            Expr::Free(descriptor) => Expr::Free(self.lazy(descriptor, scope, outer)).into(),
            Expr::Let(local, bound, body) | Expr::Force(local, bound, body) => {
                if scope.source.occurrences[local.0 as usize] != Occurrence::Never {
                    let bound = self.lazy(bound, scope, outer);
                    self.bind(*local, bound, scope, outer);
                }
                self.head(body, scope, outer)
            }
            Expr::Case(case) => self.case(case, scope, outer),
        })
    }

    fn compute(
        &mut self,
        operation: Operation,
        left: &Term,
        right: &Term,
        scope: &mut Scope,
        outer: &mut Bindings,
    ) -> Term {
        let (left, right) = (self.head(left, scope, outer), self.term(right, scope));
        if let (Expr::Nat(m), Expr::Nat(n)) = (&*left, &*right)
            && let Some(result) = operation.on_numbers(m, n)
        {
            return result.into();
        }
        let is_number = |term: &Term| match **term {
            Expr::Compute(operation, ..) => !operation.is_comparison(),
            _ => matches!(**term, Expr::Nat(_)),
        };
        let is_numeric = operation == Operation::Equal && (is_number(&left) || is_number(&right));
        let operation = if is_numeric { Operation::EqualNat } else { operation };
        // In `length xs == length ys`, a shared right side also tells the guesses on the left when to stop.
        let is_bound =
            operation.is_comparison() && self.optimiser.mode.unifies() && self.sharing().pays(&left);
        let is_shared = (is_bound || self.sharing().guesses(&left)) && self.sharing().pays(&right);
        Expr::Compute(operation, left, if is_shared { self.name(right, outer) } else { right }).into()
    }

    fn bind(&mut self, local: Local, bound: Term, scope: &mut Scope, outer: &mut Bindings) {
        let replacement = match scope.source.occurrences[local.0 as usize] {
            Occurrence::Never => return,
            Occurrence::Promptly => bound,
            Occurrence::Once if !self.sharing().pays(&bound) => bound,
            Occurrence::OncePerPath if is_small_call(&bound) && !self.sharing().pays(&bound) => bound,
            Occurrence::Once | Occurrence::OncePerPath | Occurrence::Often => self.name(bound, outer),
        };
        scope.replacements[local.0 as usize] = Some(replacement);
    }

    /// An atom for a term.
    fn name(&mut self, term: Term, outer: &mut Bindings) -> Term {
        if term.is_atom() {
            return term;
        }
        let mut name_all = |parts: &[Term]| parts.iter().map(|part| self.name(part.clone(), outer)).collect();
        let value: Option<Term> = match &*term {
            _ if term.size() > MOST_NAMED => None,
            Expr::Construct(constructor, fields) => {
                Some(Expr::Construct(*constructor, name_all(fields)).into())
            }
            Expr::Partial(function, arguments) => Some(Expr::Partial(*function, name_all(arguments)).into()),
            _ => None,
        };
        let local = self.fresh();
        self.known.extend(value.clone().map(|value| (local, value)));
        outer.push((local, value.unwrap_or(term)));
        local.into()
    }

    fn apply(&mut self, function: Term, arguments: Vec<Term>, outer: &mut Bindings) -> Term {
        let joined = |first: &[Term], rest: Vec<Term>| first.iter().cloned().chain(rest).collect();
        match &*self.resolve(&function).clone() {
            _ if arguments.is_empty() => function,
            Expr::Partial(function, held) => self.call(*function, joined(held, arguments), outer),
            Expr::Apply(inner, first) if first.len() < MOST_NAMED as usize => {
                Expr::Apply(inner.clone(), joined(first, arguments)).into()
            }
            Expr::Fail => function,
            _ => Expr::Apply(function, arguments).into(),
        }
    }

    /// A function with any number of arguments.
    fn call(&mut self, function: Function, mut arguments: Vec<Term>, outer: &mut Bindings) -> Term {
        let arity = self.program.arity(function);
        if arguments.len() < arity {
            return Expr::Partial(function, arguments).into();
        }
        let surplus = arguments.split_off(arity);
        if self.inlining_depth == 0 {
            self.inlinings = 0;
        }
        let may_inline = self.inlining_depth < DEEPEST_INLINING && self.inlinings < MOST_INLININGS;
        match self.optimiser.inlinable.get(&function).filter(|_| may_inline).map(Rc::clone) {
            Some(source) => {
                (self.inlining_depth, self.inlinings) = (self.inlining_depth + 1, self.inlinings + 1);
                let mut scope = Scope { source: &source, replacements: vec![None; source.occurrences.len()] };
                for (&parameter, argument) in source.parameters.iter().zip(arguments) {
                    self.bind(parameter, argument, &mut scope, outer);
                }
                let result = self.head(&source.body, &mut scope, outer);
                let result = self.apply(result, surplus, outer);
                self.inlining_depth -= 1;
                result
            }
            None => {
                let call = self.specialise(function, arguments);
                self.apply(call, surplus, outer)
            }
        }
    }

    fn specialise(&mut self, function: Function, arguments: Vec<Term>) -> Term {
        let mut leaves = Vec::new();
        let shapes: Vec<Shape> =
            arguments.iter().map(|argument| Shape::of(argument, &self.known, &mut leaves)).collect();
        match self.optimiser.specialisations.find(function, shapes, self.program, &mut self.optimiser.graph) {
            Some(copy) => Expr::Call(copy, leaves).into(),
            None => Expr::Call(function, arguments).into(),
        }
    }

    fn case(&mut self, case: &Case, scope: &mut Scope, outer: &mut Bindings) -> Term {
        let scrutinee = self.head(&case.scrutinee, scope, outer);
        match &*self.resolve(&scrutinee).clone() {
            Expr::Fail => scrutinee,
            Expr::Construct(constructor, values) => {
                match (case.arms.iter().find(|arm| arm.constructor == *constructor), &case.otherwise) {
                    (Some(arm), _) => {
                        arm.fields
                            .iter()
                            .zip(values)
                            .for_each(|(&field, value)| self.bind(field, value.clone(), scope, outer));
                        self.head(&arm.body, scope, outer)
                    }
                    (None, Some(otherwise)) => self.head(otherwise, scope, outer),
                    (None, None) => Expr::Fail.into(),
                }
            }
            _ => {
                let arms = case.arms.iter().map(|arm| self.arm(arm, &scrutinee, scope)).collect();
                let otherwise = case.otherwise.as_ref().map(|otherwise| self.term(otherwise, scope));
                Expr::Case(Case { scrutinee, arms, otherwise }).into()
            }
        }
    }

    fn arm(&mut self, arm: &Arm, scrutinee: &Expr, scope: &mut Scope) -> Arm {
        let fields: Vec<Local> = arm.fields.iter().map(|_| self.fresh()).collect();
        for (old, &new) in arm.fields.iter().zip(&fields) {
            scope.replacements[old.0 as usize] = Some(new.into());
        }
        let subject = if let Expr::Local(local) = scrutinee { Some(*local) } else { None };
        let value =
            || Expr::Construct(arm.constructor, fields.iter().copied().map(Term::from).collect()).into();
        self.known.extend(subject.map(|subject| (subject, value())));
        let body = self.term(&arm.body, scope);
        if let Some(subject) = subject {
            self.known.remove(&subject);
        }
        Arm { constructor: arm.constructor, fields, body }
    }
}

//! What type is expected of an expression and why, and what to say if it has another.

use super::annotation::type_spelt_like;
use super::store::{Clash, Head};
use super::{Checker, Ty};
use crate::diagnostic::{count, ordinal};
use crate::syntax::{Expr, ExprKind, Identifier};
use crate::types::TypeKind;
use crate::{Diagnostic, Language, Name, Span};

#[derive(Clone)]
pub struct Expectation {
    pub ty: Ty,
    reason: Reason,
    /// The type that the reason speaks of. `ty` is this, or a part of it.
    whole: Ty,
}

#[derive(Clone)]
pub enum Reason {
    /// Any type will do, as far as is known.
    Unstated,
    /// A rule of the language.
    Rule(&'static str),
    /// Something else in the source.
    Place(Span, &'static str),
    /// The result type in the signature.
    Signature(Span),
    Argument {
        function: Span,
        name: Option<Name>,
        index: usize,
    },
}

impl Expectation {
    pub fn new(ty: Ty, reason: Reason) -> Expectation {
        Expectation { ty, reason, whole: ty }
    }

    /// The expectation of a part of the expression, whose type is the part `ty` of the expected one.
    pub fn part(&self, ty: Ty) -> Expectation {
        Expectation { ty, ..self.clone() }
    }
}

impl Reason {
    fn place(&self) -> Option<Span> {
        match self {
            Reason::Unstated | Reason::Rule(_) => None,
            Reason::Place(span, _) | Reason::Signature(span) | Reason::Argument { function: span, .. } => {
                Some(*span)
            }
        }
    }

    fn explain(&self, error: Diagnostic, expected: &str) -> Diagnostic {
        match self {
            Reason::Unstated => error,
            Reason::Rule(rule) => error.help(*rule),
            Reason::Place(span, why) => error.also(*span, format!("{why} `{expected}`")),
            Reason::Signature(span) => error.also(*span, format!("the signature asks for `{expected}`")),
            Reason::Argument { function, name, index } => {
                let name = name.as_ref().map_or("this function".into(), |name| format!("`{name}`"));
                error.also(
                    *function,
                    format!("{name} needs `{expected}` for its {} argument", ordinal(*index)),
                )
            }
        }
    }
}

pub(super) fn infinite() -> Diagnostic {
    Diagnostic::error("this would need a type that contains itself")
        .help("one value is used both as a whole and as a part of it, such as a list and its own item")
}

impl<L: Language> Checker<'_, L> {
    /// Requires that what stands at `span`, of the type `found`, is as expected.
    pub fn expect(&mut self, span: Span, found: Ty, expected: &Expectation) {
        let Err(clash) = self.store.unify(expected.ty, found) else { return };
        let [wanted, actual, whole] = self.store.show([expected.ty, found, expected.whole], &self.variables);
        let error = match clash {
            Clash::Infinite => infinite(),
            Clash::Different => Diagnostic::error(format!("expected `{wanted}`, but found `{actual}`")),
        };
        let mut error = expected.reason.explain(error.at(span, format!("this has type `{actual}`")), &whole);
        if clash == Clash::Different {
            error.notes.extend(self.advice(found, expected));
        }
        self.faults.report_once(error, expected.reason.place().or(Some(span)));
    }

    /// Requires that a lambda whose variable is annotated with `written` takes what it is expected to.
    pub fn expect_parameter(&mut self, span: Span, written: Ty, expected: &Expectation) {
        if self.store.unify(expected.ty, written).is_err() {
            let [wanted, actual, whole] =
                self.store.show([expected.ty, written, expected.whole], &self.variables);
            let error =
                Diagnostic::error(format!("this lambda takes `{actual}`, but it will be given `{wanted}`"));
            self.faults
                .report(expected.reason.explain(error.at(span, format!("expected `{wanted}`")), &whole));
            self.faults.mute();
        }
    }

    fn advice(&mut self, found: Ty, expected: &Expectation) -> Option<String> {
        let (has, needs) = (self.arity(found), self.arity(expected.ty));
        let heads = [found, expected.ty].map(|ty| self.store.view(ty).0.clone());
        Some(match &heads {
            [Head::Function, _] if has > needs => {
                let missing =
                    format!("this is a function that still needs {}", count(has - needs, "argument"));
                match expected.reason {
                    Reason::Argument { .. } => {
                        format!("{missing}; a call needs parentheses to be an argument: `f (g x)`")
                    }
                    _ => missing,
                }
            }
            [_, Head::Function] if needs > has && matches!(expected.reason, Reason::Signature(_)) => {
                format!("the signature has {} more than the definition", count(needs - has, "argument"))
            }
            [Head::Set, Head::Set] => return None,
            [_, Head::Set] => "the set with the one element `x` is written `{x}`".into(),
            [Head::Set, _] if matches!(expected.reason, Reason::Signature(_)) => {
                "nothing leads out of a set: what is made from its elements has a `Set` type too".into()
            }
            [Head::Set, _] => "use the elements of a set with `>>=`: `s >>= \\x :: Nat -> {x + 1}`".into(),
            [Head::Variable(name), _] | [_, Head::Variable(name)] => {
                match type_spelt_like(name, &self.program.data) {
                    Some(ty) => format!("`{name}` is a type variable; did you mean the type `{ty}`?"),
                    None => format!(
                        "`{name}` stands for any type that a caller picks, so it agrees only with itself"
                    ),
                }
            }
            [Head::Nat, Head::Data(name)] if &**name == "Bool" => {
                "a number is no truth value; compare it with `==`".into()
            }
            [found, wanted] if found == wanted => return None,
            [_, Head::Data(name)] if &**name == "Maybe" => "a value that is there is written `Just x`".into(),
            [Head::Data(name), _] if &**name == "Maybe" => {
                "it may be `Nothing`; take it apart with `case` or `maybe`".into()
            }
            _ => return None,
        })
    }

    /// Reports `guard a == b c`, where the operator splits what was meant as one call.
    pub(super) fn report_split_call(&mut self, first: &Expr<L>, operator: &str, last: &Expr<L>) {
        if !matches!((&*first.kind, &*last.kind), (ExprKind::Apply(..), ExprKind::Apply(..))) {
            return;
        }
        let (head, arguments) = first.spine();
        let (name, arity) = match &*head.kind {
            ExprKind::Variable(Identifier { name, .. }, _) if !self.scope.has(name) => {
                let Some(&id) = self.program.visible.get(name) else { return };
                let results =
                    std::iter::successors(Some(&self.program[id].scheme.body), |ty| match ty.kind() {
                        TypeKind::Function(_, result) => Some(result),
                        _ => None,
                    });
                (name, results.take(arguments.len() + 2).count() - 1)
            }
            ExprKind::Constructor(Identifier { name, .. }, _) => {
                let Some(id) = self.program.data.find_constructor(name) else { return };
                (name, self.program.data[id].fields.len())
            }
            _ => return,
        };
        if arguments.len() < arity && !self.faults.is_ambiguous(name) && !self.faults.is_doubtful(name) {
            let error = Diagnostic::error(format!(
                "`{operator}` ends the call of `{name}` before it has all its arguments"
            ))
            .at(first.span, "only this is the call")
            .help(format!("an argument with an operator needs parentheses: `f (a {operator} b) c`"));
            self.faults.report(error);
            self.faults.mute();
        }
    }

    /// How many arguments a value of the type takes, as far as a message cares.
    fn arity(&mut self, ty: Ty) -> usize {
        const MOST: usize = 100;
        std::iter::successors(Some(ty), |&ty| self.as_function(ty).map(|(_, result)| result))
            .take(MOST)
            .count()
            - 1
    }

    /// Reports that the function at `head` takes only the first `taken` of its arguments.
    pub(super) fn too_many_arguments(
        &mut self,
        head: Span,
        name: Option<&Name>,
        ty: Ty,
        arguments: &[&Expr<L>],
        taken: usize,
    ) {
        let is_glued =
            head.end == arguments[0].span.start && matches!(*arguments[0].kind, ExprKind::Variable(..));
        if is_glued && name.is_none() && *self.store.view(ty).0 == Head::Nat {
            let error = Diagnostic::error("this is neither a number nor a name")
                .at(head.to(arguments[0].span), "")
                .help(
                    "a number is written like `1000`, `0x3E8` or `0o1750`, and a name starts with a letter",
                );
            self.faults.report(error);
            return self.faults.mute();
        }
        let name = name.map_or("this".into(), |name| format!("`{name}`"));
        let [shown] = self.store.show([ty], &self.variables);
        let extra = arguments[taken].span.to(arguments[arguments.len() - 1].span);
        let error = match taken {
            0 => Diagnostic::error(format!("{name} is not a function, but it is given an argument"))
                .at(head, format!("this has type `{shown}`"))
                .also(extra, "so it cannot be applied to this"),
            _ => Diagnostic::error(format!(
                "{name} takes {}, but is given {}",
                count(taken, "argument"),
                arguments.len()
            ))
            .at(extra, "too many")
            .also(head, format!("this has type `{shown}`")),
        };
        let advice = match self.store.view(ty).0 {
            Head::Set => "a set of functions is no function; draw one with `>>=` first",
            _ if taken == 0 => "is an operator or a comma missing between them?",
            _ => "a call needs parentheses to be an argument: `f (g x)`",
        };
        self.faults.report(error.help(advice));
    }
}

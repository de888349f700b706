//! Shows terms on one line, with their delayed substitutions carried out.

use std::fmt::{self, Write};

use frontend::grow;
use frontend::print::Precedence;
use frontend::typed::{Binder, Case, ExprKind, LocalId};
use frontend::types::Type;
use frontend::value::write_instantiation;
use rustc_hash::FxHashMap;
use search::Instantiations;

use super::Expr;
use super::branch::Branch;
use super::heap::{Content, Variable};
use super::term::{Call, Head, Scope, Term};
use crate::{Cumin, Typed};

/// How many characters [`Notation::Brief`] shows of a term.
const BRIEF_LENGTH: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    /// All of the term, with heap variables like `_1_x`, as in section 3.5.4.
    Complete(Instantiations),
    /// Its beginning, with heap variables like `x₁`.
    Brief,
}

pub(super) struct Printer<'a, 'p> {
    branch: &'a Branch<'p>,
    notation: Notation,
    text: String,
    /// The variables that are bound inside the term.
    locals: FxHashMap<LocalId, &'p str>,
    mentioned: Vec<Variable>,
}

impl<'a, 'p> Printer<'a, 'p> {
    pub(super) fn new(branch: &'a Branch<'p>, notation: Notation) -> Self {
        Printer { branch, notation, text: String::new(), locals: FxHashMap::default(), mentioned: Vec::new() }
    }

    pub(super) fn term(&mut self, term: &Term<'p>) -> String {
        self.finish(|this| this.write_term(term, Precedence::Loose))
    }

    /// A forced term, with the values of its heap variables in their place.
    pub(super) fn reduced(&mut self, term: &Term<'p>) -> String {
        self.finish(|this| this.write_reduced(term, Precedence::Loose))
    }

    /// A variable and what the heap binds it to.
    pub(super) fn binding(&mut self, variable: Variable) -> (String, String) {
        let bound = match &self.branch.heap[variable] {
            Content::Term(term) => self.term(term),
            Content::Free(ty, _) => self.finish(|this| write!(this, "free :: {ty}")),
        };
        (self.name(variable), bound)
    }

    pub(super) fn name(&self, variable: Variable) -> String {
        self.numbered(self.branch.heap.name(variable), variable)
    }

    /// The heap variables in what was printed since the last call.
    pub(super) fn take_mentioned(&mut self) -> Vec<Variable> {
        std::mem::take(&mut self.mentioned)
    }

    fn numbered(&self, name: &str, variable: Variable) -> String {
        let number = variable.number().to_string();
        match self.notation {
            Notation::Complete(_) => format!("_{number}_{name}"),
            Notation::Brief => {
                let lowered =
                    number.chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?));
                name.chars().chain(lowered).collect()
            }
        }
    }

    fn finish(&mut self, write: impl FnOnce(&mut Self) -> fmt::Result) -> String {
        if write(self).is_err() {
            self.text.push('…');
        }
        std::mem::take(&mut self.text)
    }

    fn enclose(&mut self, needed: bool, write: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        self.write_str(if needed { "(" } else { "" })?;
        grow(|| write(self))?;
        self.write_str(if needed { ")" } else { "" })
    }

    fn write_variable(&mut self, variable: Variable) -> fmt::Result {
        self.mentioned.push(variable);
        self.write_str(&self.name(variable))
    }

    fn write_types(&mut self, types: impl Iterator<Item = Type>) -> fmt::Result {
        match self.notation {
            Notation::Complete(Instantiations::Kept) => write_instantiation(self, &types.collect::<Vec<_>>()),
            _ => Ok(()),
        }
    }

    fn write_call(
        &mut self,
        call: &Call,
        position: Precedence,
        argument: impl Fn(&mut Self, Variable) -> fmt::Result,
    ) -> fmt::Result {
        self.enclose(position > Precedence::Application && !call.arguments.is_empty(), |this| {
            this.write_str(call.head.name(this.branch.program))?;
            this.write_types(call.types.iter().cloned())?;
            call.arguments.iter().try_for_each(|variable| {
                this.write_str(" ")?;
                argument(this, *variable)
            })
        })
    }

    fn write_reduced(&mut self, term: &Term<'p>, position: Precedence) -> fmt::Result {
        match term {
            Term::Variable(variable) => match &self.branch.heap[*variable] {
                Content::Term(bound) => grow(|| self.write_reduced(bound, position)),
                Content::Free(..) => self.write_variable(*variable),
            },
            Term::Call(call) => self.write_call(call, position, |this, variable| {
                this.write_reduced(&Term::Variable(variable), Precedence::Atom)
            }),
            _ => self.write_term(term, position),
        }
    }

    fn write_term(&mut self, term: &Term<'p>, position: Precedence) -> fmt::Result {
        match term {
            Term::Variable(variable) => self.write_variable(*variable),
            Term::Nat(number) => write!(self, "{number}"),
            Term::Call(call) => self.write_call(call, position, Self::write_variable),
            Term::Apply(parts) => self.enclose(position > Precedence::Application, |this| {
                this.write_term(&parts.0, Precedence::Application)?;
                this.write_str(" ")?;
                this.write_term(&parts.1, Precedence::Atom)
            }),
            // The last two are only ever goals, so they need no parentheses.
            Term::Flattened(call, argument) => {
                let Branch { program, heap, .. } = self.branch;
                let fresh = self.numbered(call.next_parameter(program), heap.next_variable());
                write!(self, "let {fresh} = ")?;
                self.write_term(argument, Precedence::Equality)?;
                self.write_str(" in ")?;
                self.write_call(call, Precedence::Application, Self::write_variable)?;
                write!(self, " {fresh}")
            }
            Term::Equal(left, right) => write!(self, "{} == {}", self.name(*left), self.name(*right)),
            Term::List(element, items, scope) => self.write_list(element, items, scope),
            Term::Source(expr, scope) => self.write_source(expr, scope, position),
        }
    }

    fn write_list(&mut self, element: &Type, items: &'p [Expr], scope: &Scope<'p>) -> fmt::Result {
        self.write_str("[")?;
        for (index, item) in items.iter().enumerate() {
            self.write_str(if index == 0 { "" } else { ", " })?;
            self.write_source(item, scope, Precedence::Loose)?;
        }
        self.write_str("]")?;
        self.write_types([scope.ty(element)].into_iter())
    }

    fn write_source(&mut self, expr: &'p Expr, scope: &Scope<'p>, position: Precedence) -> fmt::Result {
        let precedence = match &*expr.kind {
            ExprKind::Own(_) | ExprKind::Case(_) => Precedence::Loose,
            ExprKind::Equal(..) => Precedence::Equality,
            ExprKind::Plus(..) => Precedence::Sum,
            ExprKind::Apply(..) => Precedence::Application,
            _ => Precedence::Atom,
        };
        self.enclose(position > precedence, |this| this.write_form(expr, scope))
    }

    fn write_form(&mut self, expr: &'p Expr, scope: &Scope<'p>) -> fmt::Result {
        let program = self.branch.program;
        let named = |this: &mut Self, name: &str, types: &[Type]| {
            this.write_str(name)?;
            this.write_types(types.iter().map(|ty| scope.ty(ty)))
        };
        let infix = |this: &mut Self, (left, left_level), operator, (right, right_level)| {
            this.write_source(left, scope, left_level)?;
            this.write_str(operator)?;
            this.write_source(right, scope, right_level)
        };
        match &*expr.kind {
            ExprKind::Local(local) => match scope.find(*local) {
                Some(variable) => self.write_variable(variable),
                None => self.write_str(self.locals[local]),
            },
            ExprKind::Nat(number) => write!(self, "{number}"),
            ExprKind::Function(id, types) => named(self, Head::Function(*id).name(program), types),
            ExprKind::Constructor(id, types) => named(self, Head::Constructor(*id).name(program), types),
            ExprKind::Failed => named(self, "failed", std::slice::from_ref(&expr.ty)),
            ExprKind::List { element, items } => self.write_list(element, items, scope),
            ExprKind::Apply(left, right) => {
                infix(self, (left, Precedence::Application), " ", (right, Precedence::Atom))
            }
            ExprKind::Plus(left, right) => {
                infix(self, (left, Precedence::Sum), " + ", (right, Precedence::Application))
            }
            ExprKind::Equal(left, right) => {
                infix(self, (left, Precedence::Sum), " == ", (right, Precedence::Sum))
            }
            ExprKind::Case(case) => self.write_case(case, scope),
            ExprKind::Own(Typed::Let { variable, bound, body }) => {
                self.write_binder("let ", variable)?;
                self.write_str(" = ")?;
                infix(self, (bound, Precedence::Equality), " in ", (body, Precedence::Loose))
            }
            ExprKind::Own(Typed::Free { variable, body }) => {
                self.write_binder("let ", variable)?;
                write!(self, " :: {} free in ", scope.ty(&variable.ty))?;
                self.write_source(body, scope, Precedence::Loose)
            }
        }
    }

    fn write_case(&mut self, case: &'p Case<Cumin>, scope: &Scope<'p>) -> fmt::Result {
        self.write_str("case ")?;
        self.write_source(&case.scrutinee, scope, Precedence::Equality)?;
        for (index, alternative) in case.alternatives.iter().enumerate() {
            self.write_str(if index == 0 { " of { " } else { "; " })?;
            self.write_str(&self.branch.program.data[alternative.constructor].name)?;
            alternative.fields.iter().try_for_each(|field| self.write_binder(" ", field))?;
            self.write_str(" -> ")?;
            self.write_source(&alternative.body, scope, Precedence::Loose)?;
        }
        if let Some((variable, body)) = &case.catch_all {
            self.write_binder("; ", variable)?;
            self.write_str(" -> ")?;
            self.write_source(body, scope, Precedence::Loose)?;
        }
        self.write_str(" }")
    }

    fn write_binder(&mut self, before: &str, binder: &'p Binder) -> fmt::Result {
        self.locals.insert(binder.id, &binder.name);
        write!(self, "{before}{}", binder.name)
    }
}

/// Fails once a brief term is long enough, which ends the printing however large the term is.
impl Write for Printer<'_, '_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.text.push_str(piece);
        if self.notation == Notation::Brief
            && let Some((end, _)) = self.text.char_indices().nth(BRIEF_LENGTH)
        {
            self.text.truncate(end);
            return Err(fmt::Error);
        }
        Ok(())
    }
}

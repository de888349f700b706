//! Turns terms into SaLT syntax that the thesis's tools can read, and has the SaLT checker vouch for it.

use std::{fmt, vec};

use frontend::check::TYPE_TOO_LARGE;
use frontend::data::ConstructorId;
use frontend::syntax::{self, Declaration, ExprKind, Identifier, Instantiation, Module, Pattern};
use frontend::typed::{FunctionId, Origin};
use frontend::types::{Scheme, Type};
use frontend::{Diagnostic, Name, Prelude, Sources, Span, grow, print};
use salt::{Salt, Syntax};

use crate::interface::{Interface, Signature};
use crate::naming::choose_names;
use crate::term::{Binder, Kind, Term};

/// Why the SaLT checker refused generated code.
#[derive(Clone, Debug)]
pub enum IllTyped {
    /// The code for this part of the source needs a type past the limit. Translated types are larger than their sources.
    TypeTooLarge(Span),
    /// A fault of this toolchain, never of the input.
    Internal(String),
}

impl IllTyped {
    pub fn diagnostic(&self) -> Diagnostic {
        let error = Diagnostic::error(self.to_string());
        match self {
            IllTyped::TypeTooLarge(place) => {
                error.at(*place, "").help("SaLT writes out every type, and adds a `Set` to each arrow").help(
                    "pairing a value with itself doubles its type; a recursive data type can hold any number",
                )
            }
            IllTyped::Internal(_) => error,
        }
    }
}

impl fmt::Display for IllTyped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            IllTyped::TypeTooLarge(_) => {
                f.write_str("the translation of this needs a type that is too large")
            }
            IllTyped::Internal(fault) => {
                write!(f, "internal error: the generated SaLT does not type-check ({fault})")
            }
        }
    }
}

impl std::error::Error for IllTyped {}

/// A module that the SaLT checker has accepted.
pub struct Checked(Module<Salt>);

impl Checked {
    pub fn text(&self) -> String {
        print::module(&self.0)
    }
}

impl Interface {
    /// A file with the data types and the given functions. With [`Prelude::Cumin`], it leaves out the
    /// prelude's data types.
    pub fn module(
        &self,
        prelude: Prelude,
        definitions: impl IntoIterator<Item = (FunctionId, Term)>,
    ) -> Result<Checked, IllTyped> {
        let functions = definitions.into_iter().map(|(id, body)| self.declaration(&self[id], &body));
        self.checked(prelude, functions)
    }

    /// The text of a closed term, once it is checked to have the type `ty`.
    pub fn checked_expression(&self, term: &Term, ty: Type) -> Result<String, IllTyped> {
        let name = self.unused_name("goal");
        let scheme = Scheme { variables: Vec::new(), data: Vec::new(), body: ty };
        self.check_alone(&Signature { name, scheme }, term)?;
        Ok(print::expression(&self.syntax(term)))
    }

    /// Checks one function against the signatures of those that it calls.
    pub(crate) fn check_alone(&self, signature: &Signature, body: &Term) -> Result<(), IllTyped> {
        let mut callees = body.callees();
        callees.sort_unstable();
        callees.dedup();
        let others = callees.into_iter().map(|id| &self[id]).filter(|callee| callee.name != signature.name);
        let stubs =
            others.map(|callee| self.declaration(callee, &Kind::Failed(callee.scheme.body.clone()).into()));
        self.checked(Prelude::None, stubs.chain([self.declaration(signature, body)])).map(drop)
    }

    pub fn declaration(&self, signature: &Signature, body: &Term) -> Declaration<Salt> {
        Declaration::Function(syntax::Function {
            span: Span::NONE,
            name: Identifier::generated(signature.name.clone()),
            signature: (&signature.scheme).into(),
            parameters: Vec::new(),
            body: self.syntax_at(body, self.place(&signature.name)),
        })
    }

    pub(crate) fn syntax(&self, term: &Term) -> syntax::Expr<Salt> {
        self.syntax_at(term, None)
    }

    /// Each expression gets a place in the source for messages: `place`, or else that of the first call in the term.
    fn syntax_at(&self, term: &Term, mut place: Option<Span>) -> syntax::Expr<Salt> {
        if place.is_none() {
            term.walk(&mut |part| match **part {
                Kind::Function { span, .. } if span != Span::NONE => place = place.or(Some(span)),
                _ => {}
            });
        }
        let place = place.unwrap_or(Span::NONE);
        let list = self.data.has_standard_list().then(|| self.data.find("List")).flatten();
        let [nil, cons] = ["Nil", "Cons"].map(|name| list.and(self.data.find_constructor(name)));
        let names = choose_names(self, term).into_iter();
        Writer { interface: self, place, names, scope: Vec::new(), nil, cons }.term(term)
    }

    fn checked(
        &self,
        prelude: Prelude,
        functions: impl Iterator<Item = Declaration<Salt>>,
    ) -> Result<Checked, IllTyped> {
        let data =
            self.data.iter().filter(|(_, data)| prelude == Prelude::None || data.origin == Origin::User);
        let declarations = data.map(|(_, data)| Declaration::Data(data.into())).chain(functions).collect();
        let module =
            Module { prelude: Some(Identifier::generated(prelude.name())), is_generated: true, declarations };
        let outcome = frontend::check_module(&mut Sources::default(), &module, Some(prelude));
        match outcome.diagnostics.into_iter().find(|diagnostic| diagnostic.is_error()) {
            Some(error) if error.message.starts_with(TYPE_TOO_LARGE) => {
                Err(IllTyped::TypeTooLarge(error.span().unwrap_or(Span::NONE)))
            }
            Some(error) => Err(IllTyped::Internal(error.message)),
            None => Ok(Checked(module)),
        }
    }
}

struct Writer<'a> {
    interface: &'a Interface,
    place: Span,
    /// For the binders that are yet to be reached.
    names: vec::IntoIter<Name>,
    scope: Vec<Name>,
    nil: Option<ConstructorId>,
    cons: Option<ConstructorId>,
}

impl Writer<'_> {
    fn term(&mut self, term: &Term) -> syntax::Expr<Salt> {
        syntax::Expr::new(
            self.place,
            grow(|| match &**term {
                Kind::Variable(index) => ExprKind::Variable(identifier(index.select(&self.scope)), None),
                Kind::Nat(number) => ExprKind::Nat(number.clone()),
                Kind::Function { id, types, .. } => {
                    ExprKind::Variable(identifier(&self.interface[*id].name), instantiation(types))
                }
                Kind::Constructor(id, types) => {
                    ExprKind::Constructor(self.constructor(*id), instantiation(types))
                }
                Kind::Failed(ty) => ExprKind::Failed(Some(vec![ty.into()])),
                Kind::Unknown { element, .. } => ExprKind::Own(Syntax::Unknown(Some(vec![element.into()]))),
                Kind::Lambda(binder, body) => {
                    let (mut variables, body) = self.scope(std::slice::from_ref(binder), body);
                    ExprKind::Own(Syntax::Lambda {
                        variable: variables.remove(0),
                        ty: (&binder.ty).into(),
                        body,
                    })
                }
                Kind::Apply(function, argument) => match self.list(term) {
                    Some(list) => list,
                    None => ExprKind::Apply(self.term(function), self.term(argument)),
                },
                Kind::Plus(left, right) => ExprKind::Plus(self.term(left), self.term(right)),
                Kind::Equal(left, right) => ExprKind::Equal(self.term(left), self.term(right)),
                Kind::Singleton(element) => ExprKind::Own(Syntax::Singleton(self.term(element))),
                Kind::Bind { set, function, .. } => {
                    ExprKind::Own(Syntax::Bind { set: self.term(set), function: self.term(function) })
                }
                Kind::Case(scrutinee, alternatives) => {
                    let scrutinee = self.term(scrutinee);
                    let alternatives = alternatives.iter().map(|alternative| {
                        let (mut variables, body) = self.scope(&alternative.binders, &alternative.body);
                        let pattern = match alternative.constructor {
                            Some(id) => Pattern::Constructor(self.constructor(id), variables),
                            None => Pattern::Variable(variables.remove(0)),
                        };
                        syntax::Alternative { pattern, body }
                    });
                    ExprKind::Case(scrutinee, alternatives.collect())
                }
            }),
        )
    }

    /// A chain of `Cons`, as a list literal if it ends in `Nil`.
    fn list(&mut self, term: &Term) -> Option<ExprKind<Salt>> {
        let (cons, _, _) = self.as_cons(term)?;
        let (mut items, mut rest) = (Vec::new(), term);
        while let Some((_, item, tail)) = self.as_cons(rest) {
            items.push(self.term(item));
            rest = tail;
        }
        Some(match &**rest {
            Kind::Constructor(id, types) if Some(*id) == self.nil => {
                ExprKind::List(items, instantiation(types))
            }
            _ => {
                let (cons, rest) = (self.term(cons), self.term(rest));
                let apply = |function, argument| syntax::Expr::generated(ExprKind::Apply(function, argument));
                let chain =
                    items.into_iter().rfold(rest, |rest, item| apply(apply(cons.clone(), item), rest));
                (*chain.kind).clone()
            }
        })
    }

    fn as_cons<'t>(&self, term: &'t Term) -> Option<(&'t Term, &'t Term, &'t Term)> {
        let Kind::Apply(partial, tail) = &**term else { return None };
        let Kind::Apply(cons, item) = &**partial else { return None };
        matches!(**cons, Kind::Constructor(id, _) if Some(id) == self.cons).then_some((cons, item, tail))
    }

    fn scope(&mut self, binders: &[Binder], body: &Term) -> (Vec<Identifier>, syntax::Expr<Salt>) {
        let outside = self.scope.len();
        self.scope.extend(self.names.by_ref().take(binders.len()));
        let body = self.term(body);
        (self.scope.drain(outside..).map(Identifier::generated).collect(), body)
    }

    fn constructor(&self, id: ConstructorId) -> Identifier {
        identifier(&self.interface.data[id].name)
    }
}

fn identifier(name: &Name) -> Identifier {
    Identifier::generated(name.clone())
}

fn instantiation(types: &[Type]) -> Instantiation {
    (!types.is_empty()).then(|| types.iter().map(syntax::Type::from).collect())
}

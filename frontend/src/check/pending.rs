//! The checked tree is built last, when all its types are known.

use super::scope::Scope;
use super::store::{Store, Ty, faulty_type};
use crate::limits::{MAX_TYPE_SIZE, in_thousands};
use crate::typed::{Binder, Expr, ExprKind, LocalId};
use crate::types::Type;
use crate::{Deep, Diagnostic, Language, Span, grow};

/// How the message about a type past the limit begins.
pub const TYPE_TOO_LARGE: &str = "the type of this is too large";

type Build<L> = Box<dyn FnOnce(&mut Resolver) -> ExprKind<L>>;

/// A checked expression that waits for its types.
pub struct Pending<L: Language> {
    span: Span,
    ty: Ty,
    build: Option<Build<L>>,
}

impl<L: Language> Pending<L> {
    pub fn new(span: Span, ty: Ty, build: impl FnOnce(&mut Resolver) -> ExprKind<L> + 'static) -> Self {
        Pending { span, ty, build: Some(Box::new(build)) }
    }

    /// `failed`, which also stands in for what is faulty.
    pub(super) fn failed(span: Span, ty: Ty) -> Self {
        Pending { span, ty, build: None }
    }

    pub fn ty(&self) -> Ty {
        self.ty
    }
}

impl<L: Language> Drop for Pending<L> {
    fn drop(&mut self) {
        if let Some(build) = self.build.take() {
            grow(|| drop(build));
        }
    }
}

/// Reads the final types out of the store. A type that is still open becomes `Nat`.
pub struct Resolver<'a> {
    store: Store,
    scope: &'a Scope,
    states: Vec<State>,
    /// The first type that cannot be written down, and the expression that it was met in.
    excess: Option<(Excess, Option<Span>)>,
}

#[derive(Clone)]
enum State {
    Unseen,
    Entered,
    Resolved { ty: Type, size: u32 },
}

#[derive(Clone, Copy)]
enum Excess {
    Infinite,
    TooLarge,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(store: Store, scope: &'a Scope) -> Self {
        Resolver { states: vec![State::Unseen; store.len()], store, scope, excess: None }
    }

    pub fn expr<L: Language>(&mut self, mut pending: Pending<L>) -> Expr<L> {
        let kind = pending.build.take().map_or(ExprKind::Failed, |build| grow(|| build(self)));
        Expr { span: pending.span, ty: self.ty_at(pending.ty, pending.span), kind: Deep::new(kind) }
    }

    pub fn binder(&mut self, id: LocalId) -> Binder {
        let local = &self.scope[id];
        Binder { id, name: local.name.clone(), span: local.span, ty: self.ty_at(local.ty, local.span) }
    }

    pub fn ty(&mut self, ty: Ty) -> Type {
        self.sized(ty).0
    }

    pub(super) fn types(&mut self, types: &[Ty]) -> Vec<Type> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    fn ty_at(&mut self, ty: Ty, span: Span) -> Type {
        let resolved = self.ty(ty);
        if let Some((_, place)) = &mut self.excess {
            place.get_or_insert(span);
        }
        resolved
    }

    fn sized(&mut self, ty: Ty) -> (Type, u32) {
        let root = self.store.root(ty);
        match &self.states[root.index()] {
            State::Resolved { ty, size } => return (ty.clone(), *size),
            State::Entered => return self.give_up(Excess::Infinite),
            State::Unseen => self.states[root.index()] = State::Entered,
        }
        let (head, arguments) = self.store.view(root);
        let (head, arguments, mut size) = (head.clone(), arguments.to_vec(), 1_u32);
        let arguments = arguments.into_iter().map(|argument| {
            let (ty, part) = grow(|| self.sized(argument));
            size = size.saturating_add(part);
            ty
        });
        let ty = head.apply(arguments.collect());
        let (ty, size) = if size > MAX_TYPE_SIZE { self.give_up(Excess::TooLarge) } else { (ty, size) };
        self.states[root.index()] = State::Resolved { ty: ty.clone(), size };
        (ty, size)
    }

    fn give_up(&mut self, excess: Excess) -> (Type, u32) {
        self.excess.get_or_insert((excess, None));
        (faulty_type(), 1)
    }

    pub(super) fn into_fault(self) -> Option<Diagnostic> {
        let (excess, place) = self.excess?;
        let place = place.unwrap_or(Span::NONE);
        Some(match excess {
            Excess::Infinite => super::mismatch::infinite().at(place, ""),
            Excess::TooLarge => {
                let limit = in_thousands(MAX_TYPE_SIZE);
                Diagnostic::error(format!("{TYPE_TOO_LARGE}: it passes the limit of {limit} parts"))
                .at(place, "")
                .help(
                    "pairing a value with itself doubles its type; a recursive data type can hold any number",
                )
            }
        })
    }
}

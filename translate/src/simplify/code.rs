//! Terms with a substitution pending, so that a rewrite takes constant time and never shifts indices.

use frontend::Deep;
use frontend::types::Type;

use crate::term::{DeBruijnLevel, Index, Kind, Term};

#[derive(Clone)]
pub(super) enum Code {
    /// A variable of the output.
    Bound(DeBruijnLevel),
    /// Part of the input. It is never a variable.
    Closure(Term, Environment),
    /// `\x -> first x >>= second`, from the third monad law.
    Chain(Deep<[Continuation; 2]>),
}

/// The right side of a `>>=`.
#[derive(Clone)]
pub(super) struct Continuation {
    pub element: Type,
    pub function: Code,
}

impl Code {
    pub(super) fn new(term: &Term, environment: &Environment) -> Code {
        match **term {
            Kind::Variable(index) => environment.get(index).clone(),
            _ => Code::Closure(term.clone(), environment.clone()),
        }
    }

    /// Whether a copy costs no more than a variable.
    pub(super) fn is_atom(&self) -> bool {
        match self {
            Code::Bound(_) => true,
            Code::Closure(term, _) => matches!(
                **term,
                Kind::Nat(_) | Kind::Constructor(..) | Kind::Failed(_) | Kind::Function { arity: 1.., .. }
            ),
            Code::Chain(_) => false,
        }
    }

    pub(super) fn is_lambda(&self) -> bool {
        matches!(self, Code::Closure(term, _) if matches!(**term, Kind::Lambda(..)))
    }

    /// Whether there is nothing left to evaluate in it.
    pub(super) fn is_value(&self) -> bool {
        let Code::Closure(term, environment) = self else { return self.is_atom() };
        let (head, arguments) = term.spine();
        let is_partial = matches!(**head, Kind::Function { arity, .. } if arguments.len() < arity);
        self.is_atom()
            || self.is_lambda()
            || is_partial && arguments.iter().all(|argument| Code::new(argument, environment).is_atom())
    }

    /// Whether it is small, and only adds and builds.
    pub(super) fn is_cheap(&self) -> bool {
        const MOST_PARTS: usize = 256;
        let mut parts = vec![self.clone()];
        for _ in 0..MOST_PARTS {
            let Some(part) = parts.pop() else { return true };
            let Code::Closure(term, environment) = &part else { continue };
            let (head, arguments) = term.spine();
            match &**head {
                Kind::Plus(left, right) => parts.extend([left, right].map(|it| Code::new(it, environment))),
                Kind::Constructor(..) => parts.extend(arguments.iter().map(|it| Code::new(it, environment))),
                _ if part.is_value() => {}
                _ => return false,
            }
        }
        false
    }
}

/// What each variable of the input stands for: a persistent stack with skip pointers, so a look-up is logarithmic.
#[derive(Clone, Default)]
pub(super) struct Environment(Option<Deep<Entry>>);

struct Entry {
    code: Code,
    height: usize,
    below: Environment,
    far_below: Environment,
}

impl Environment {
    pub(super) fn with(&self, code: Code) -> Environment {
        let (near, far) = (self.skip(), self.skip().skip());
        let doubles = self.height() - near.height() == near.height() - far.height();
        let far_below = if doubles { far } else { self }.clone();
        Environment(Some(Deep::new(Entry {
            code,
            height: self.height() + 1,
            below: self.clone(),
            far_below,
        })))
    }

    fn get(&self, index: Index) -> &Code {
        let wanted = self.height() - index.0;
        let mut rest = self;
        loop {
            let entry = rest.0.as_ref().expect("every variable is bound");
            if entry.height == wanted {
                return &entry.code;
            }
            rest = if entry.far_below.height() >= wanted { &entry.far_below } else { &entry.below };
        }
    }

    fn height(&self) -> usize {
        self.0.as_ref().map_or(0, |entry| entry.height)
    }

    fn skip(&self) -> &Environment {
        self.0.as_ref().map_or(self, |entry| &entry.far_below)
    }
}

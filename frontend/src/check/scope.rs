//! What the names in an expression stand for.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::{Checker, Resolver, Ty};
use crate::data::{ConstructorId, DataTypes};
use crate::diagnostic::capitalised;
use crate::parse::foreign_keyword;
use crate::syntax::Identifier;
use crate::typed::{Binder, FunctionId, LocalId, Origin};
use crate::{Diagnostic, Dialect, Language, Name, Span};

#[derive(Default)]
pub(super) struct Scope {
    locals: Vec<Local>,
    visible: FxHashMap<Name, LocalId>,
    /// The variables of the `let`s whose right sides are being checked.
    being_defined: Vec<Identifier>,
}

pub(super) struct Local {
    pub name: Name,
    pub span: Span,
    pub ty: Ty,
    is_used: bool,
    hides: Option<LocalId>,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Local(LocalId),
    Function(FunctionId),
    Constructor(ConstructorId),
}

/// A name in an expression or a pattern, for editors.
#[derive(Clone, Debug)]
pub struct Mention {
    pub span: Span,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub enum Meaning {
    Local(Binder),
    Function(FunctionId),
    Constructor(ConstructorId),
}

impl Target {
    pub fn mention(self, span: Span, resolver: &mut Resolver) -> Mention {
        let meaning = match self {
            Target::Local(id) => Meaning::Local(resolver.binder(id)),
            Target::Function(id) => Meaning::Function(id),
            Target::Constructor(id) => Meaning::Constructor(id),
        };
        Mention { span, meaning }
    }
}

impl Index<LocalId> for Scope {
    type Output = Local;

    fn index(&self, id: LocalId) -> &Local {
        &self.locals[id.0 as usize]
    }
}

impl Scope {
    fn enter(&mut self, variable: &Identifier, ty: Ty) -> LocalId {
        let id = LocalId(self.locals.len() as u32);
        let hides =
            if variable.is_wildcard() { None } else { self.visible.insert(variable.name.clone(), id) };
        self.locals.push(Local {
            name: variable.name.clone(),
            span: variable.span,
            ty,
            is_used: false,
            hides,
        });
        id
    }

    fn leave(&mut self, id: LocalId) {
        let Local { name, hides, .. } = &self.locals[id.0 as usize];
        match hides {
            Some(hidden) => self.visible.insert(name.clone(), *hidden),
            None => self.visible.remove(name),
        };
    }

    pub fn has(&self, name: &str) -> bool {
        self.visible.contains_key(name)
    }

    pub fn unused(&self, data: &DataTypes) -> impl Iterator<Item = Diagnostic> {
        let is_unused =
            |local: &&Local| !local.is_used && !local.name.starts_with('_') && local.span != Span::NONE;
        self.locals.iter().filter(is_unused).map(|Local { name, span, hides, .. }| {
            let mut warning = Diagnostic::warning(format!("`{name}` is never used")).at(*span, "");
            if let Some(hidden) = hides {
                warning = warning
                    .also(self[*hidden].span, format!("it is a new variable, which hides this `{name}`"))
                    .help("to compare two values, give them different names and use `==`");
            } else if let Some(meant) = capitalised(name).filter(|it| data.find_constructor(it).is_some()) {
                warning =
                    warning.help(format!("it matches every value; did you mean the constructor `{meant}`?"));
            }
            warning.help(format!("if that is intended, write `_` or `_{name}`"))
        })
    }
}

impl<L: Language> Checker<'_, L> {
    /// Runs `body` with `variable` in scope.
    pub fn with<R>(
        &mut self,
        variable: &Identifier,
        ty: Ty,
        body: impl FnOnce(&mut Self) -> R,
    ) -> (LocalId, R) {
        let id = self.enter(variable, ty);
        let result = body(self);
        self.scope.leave(id);
        (id, result)
    }

    pub(super) fn with_all<'v, R>(
        &mut self,
        variables: impl IntoIterator<Item = (&'v Identifier, Ty)>,
        body: impl FnOnce(&mut Self) -> R,
    ) -> (Vec<LocalId>, R) {
        let ids: Vec<_> = variables.into_iter().map(|(variable, ty)| self.enter(variable, ty)).collect();
        let result = body(self);
        ids.iter().rev().for_each(|&id| self.scope.leave(id));
        (ids, result)
    }

    /// Runs `definition`, in which `variable` is not yet in scope.
    pub fn defining<R>(&mut self, variable: &Identifier, definition: impl FnOnce(&mut Self) -> R) -> R {
        self.scope.being_defined.push(variable.clone());
        let result = definition(self);
        self.scope.being_defined.pop();
        result
    }

    fn enter(&mut self, variable: &Identifier, ty: Ty) -> LocalId {
        let id = self.scope.enter(variable, ty);
        self.note(variable, Target::Local(id));
        id
    }

    fn note(&mut self, name: &Identifier, target: Target) -> Target {
        if let Some(mentions) = &mut self.mentions {
            mentions.push((name.span, target));
        }
        target
    }

    /// `None` if the name is faulty, which is reported here or was before.
    pub(super) fn find_variable(&mut self, variable: &Identifier) -> Option<Target> {
        let name = &variable.name;
        if let Some(&id) = self.scope.visible.get(name) {
            self.scope.locals[id.0 as usize].is_used = true;
            return Some(self.note(variable, Target::Local(id)));
        }
        match self.program.visible.get(name) {
            _ if self.faults.is_ambiguous(name) => return None,
            // A faulty declaration may be meant to hide a function of the prelude.
            Some(&id) if self.program[id].origin == Origin::User || !self.faults.is_doubtful(name) => {
                return Some(self.note(variable, Target::Function(id)));
            }
            _ if self.faults.is_doubtful(name) => return None,
            _ => {}
        }
        if let Some(error) = foreign_keyword(name, variable.span, L::DIALECT) {
            self.faults.report(error);
            self.faults.mute();
        } else {
            self.faults.report_once(self.unknown_variable(variable), None);
        }
        None
    }

    pub(super) fn find_constructor(&mut self, constructor: &Identifier) -> Option<ConstructorId> {
        let found = self.program.data.find_constructor(&constructor.name);
        match found {
            _ if self.faults.is_ambiguous(&constructor.name) => return None,
            Some(id) => _ = self.note(constructor, Target::Constructor(id)),
            None if self.faults.is_doubtful(&constructor.name) => {}
            None => self.faults.report_once(self.unknown_constructor(constructor), None),
        }
        found
    }

    /// The advice for `Nil_a` or `NilNat`, which is what pasting makes of the paper's subscripts.
    fn subscript(&self, word: &str) -> Option<String> {
        const LONGEST_NAME: usize = 64;
        let data = &self.program.data;
        word.char_indices().take(LONGEST_NAME).find_map(|(at, _)| {
            let (name, ty) = (&word[..at], word[at..].trim_start_matches('_'));
            let is_polymorphic = name == "failed"
                || self
                    .program
                    .visible
                    .get(name)
                    .is_some_and(|&id| self.program[id].scheme.variables.len() == 1)
                || data.find_constructor(name).is_some_and(|id| data[id.data].parameters.len() == 1);
            let is_type =
                ty == "Nat" || data.find(ty).is_some() || self.variables.iter().any(|it| &**it == ty);
            (is_polymorphic && is_type)
                .then(|| format!("if `{ty}` is a subscript, write `{name}<:{ty}:>`, or just `{name}`"))
        })
    }

    fn suggest(&self, typo: &str) -> Option<String> {
        if let Some(advice) = self.subscript(typo) {
            return Some(advice);
        }
        let variables = self.scope.visible.keys().chain(self.program.visible.keys());
        let constructors = self.program.data.iter().flat_map(|(_, ty)| &ty.constructors).map(|it| &it.name);
        let names = variables.chain(constructors).map(|name| &**name).chain(["failed", "case", "let"]);
        self.faults.suggest(typo, names).map(|nearest| format!("did you mean `{nearest}`?"))
    }

    fn unknown_variable(&self, variable: &Identifier) -> Diagnostic {
        let Identifier { name, span } = variable;
        if variable.is_wildcard() {
            return Diagnostic::error("`_` is not a value").at(*span, "").help(match L::DIALECT {
                Dialect::Cumin => {
                    "`_` only marks a variable as unused; for any value, write `let x :: Nat free in x`"
                }
                Dialect::Salt => {
                    "`_` only marks a variable as unused; for all values, write `unknown<:Nat:>`"
                }
            });
        }
        if let Some(own) = self.scope.being_defined.iter().rfind(|defined| defined.name == *name) {
            return Diagnostic::error(format!(
                "`{name}` is used in its own definition, but `let` is not recursive"
            ))
            .at(*span, "")
            .also(own.span, format!("this `{name}` can be used only after `in`"))
            .help("for recursion, define a function at the top level");
        }
        let advice = elsewhere(name, L::DIALECT).map(String::from).or_else(|| self.suggest(name));
        let advice = advice.unwrap_or_else(|| match L::DIALECT {
            Dialect::Cumin => format!(
                "make it a parameter, define a function of this name, or guess it: `let {name} :: Nat free in`"
            ),
            Dialect::Salt => "bind it with a lambda, or define a function of this name".into(),
        });
        Diagnostic::error(format!("`{name}` is not defined")).at(*span, "").help(advice)
    }

    fn unknown_constructor(&self, Identifier { name, span }: &Identifier) -> Diagnostic {
        const LISTED: usize = 8;
        let advice = match self.program.data.find(name) {
            Some(id) => {
                let constructors = &self.program.data[id].constructors;
                let names: Vec<_> =
                    constructors.iter().take(LISTED).map(|it| format!("`{}`", it.name)).collect();
                let more = if constructors.len() > LISTED { ", …" } else { "" };
                format!("`{name}` is a type; its values are made with {}{more}", names.join(", "))
            }
            None if matches!(&**name, "Zero" | "Succ" | "Suc") => {
                "`Nat` has no constructors: test `n == 0`, or declare `data Peano = Zero | Succ Peano`".into()
            }
            None => self.suggest(name).unwrap_or_else(|| {
                "a name with a capital letter is a constructor, and needs a `data` declaration".into()
            }),
        };
        Diagnostic::error(format!("there is no constructor `{name}`")).at(*span, "").help(advice)
    }
}

/// What to write for a name from Haskell, Curry or the paper.
fn elsewhere(name: &str, dialect: Dialect) -> Option<&'static str> {
    Some(match (name, dialect) {
        ("undefined" | "error" | "failure", _) => "write `failed` for a computation without a result",
        ("otherwise", _) => "write `True`, or end the `case` with a catch-all: `_ -> ...`",
        ("success", _) => "write `True`",
        ("anything", Dialect::Cumin) => "declare a logic variable: `let x :: Nat free in x`",
        ("anything", Dialect::Salt) => "write `unknown`",
        ("return" | "pure", Dialect::Salt) => "the set with the one element `x` is written `{x}`",
        (
            "head" | "tail" | "null" | "foldl" | "reverse" | "sum" | "concat" | "elem" | "take" | "drop"
            | "zip",
            _,
        )
        | (
            "append" | "last" | "all" | "any" | "succ" | "pred" | "div" | "mod" | "min" | "max" | "even"
            | "odd",
            _,
        ) => "the prelude is small and does not have this function; define it in your file",
        _ => return None,
    })
}

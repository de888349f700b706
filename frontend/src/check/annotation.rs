//! Types as written: are they well formed (figure 2.2), and what do they mean?

use rustc_hash::FxHashSet;

use super::Faults;
use super::store::faulty_type;
use crate::data::DataTypes;
use crate::diagnostic::{capitalised, count};
use crate::syntax::{self, Identifier, Signature};
use crate::types::{Scheme, Type, TypeKind};
use crate::{Diagnostic, Dialect, Name, Span, grow};

/// What brings type variables into scope.
#[derive(Clone, Copy)]
pub(super) enum Binding {
    DataParameters,
    Forall,
    /// The signature of the function whose body this is, if there is one.
    Signature,
}

pub(super) struct Annotations<'a> {
    pub data: &'a DataTypes,
    pub dialect: Dialect,
    pub variables: &'a [Name],
    pub binding: Binding,
    pub faults: &'a mut Faults,
}

pub(super) fn scheme(
    signature: &Signature,
    data: &DataTypes,
    dialect: Dialect,
    faults: &mut Faults,
) -> Scheme {
    let variables = match &signature.variables {
        Some(listed) => {
            faults.require_distinct(listed, "type variables", "list each variable once");
            listed.iter().map(|variable| variable.name.clone()).collect()
        }
        None => implicit_variables(signature),
    };
    let mut annotations =
        Annotations { data, dialect, variables: &variables, binding: Binding::Forall, faults };
    let mut constrained = Vec::new();
    for Identifier { name, span } in &signature.data {
        annotations.variable(name, *span);
        if !constrained.contains(name) {
            constrained.push(name.clone());
        }
    }
    let body = annotations.resolve(&signature.body);
    Scheme { variables, data: constrained, body }
}

/// In order of first appearance.
fn implicit_variables(signature: &Signature) -> Vec<Name> {
    let mut variables: Vec<_> = signature.data.iter().map(|variable| &variable.name).collect();
    let mut stack = vec![&signature.body];
    while let Some(ty) = stack.pop() {
        match &*ty.kind {
            syntax::TypeKind::Variable(name) => variables.push(name),
            syntax::TypeKind::Named(_, arguments) => stack.extend(arguments.iter().rev()),
            syntax::TypeKind::List(element) => stack.push(element),
            syntax::TypeKind::Function(first, second) | syntax::TypeKind::Pair(first, second) => {
                stack.extend([second, first]);
            }
        }
    }
    let mut seen = FxHashSet::default();
    variables.into_iter().filter(|&name| seen.insert(name)).cloned().collect()
}

impl Annotations<'_> {
    pub fn resolve(&mut self, ty: &syntax::Type) -> Type {
        let mut inner = |ty| grow(|| self.resolve(ty));
        match &*ty.kind {
            syntax::TypeKind::Variable(name) => self.variable(name, ty.span),
            syntax::TypeKind::Function(argument, result) => Type::function(inner(argument), inner(result)),
            syntax::TypeKind::Named(name, arguments) => self.named(name, arguments, ty.span),
            syntax::TypeKind::List(element) => {
                let arguments = vec![inner(element)];
                self.sugar(Builtin::List, arguments, ty.span)
            }
            syntax::TypeKind::Pair(first, second) => {
                let arguments = vec![inner(first), inner(second)];
                self.sugar(Builtin::Pair, arguments, ty.span)
            }
        }
    }

    fn refuse(&mut self, error: Diagnostic) -> Type {
        self.faults.report_once(error, None);
        faulty_type()
    }

    fn variable(&mut self, name: &Name, span: Span) -> Type {
        if self.variables.contains(name) {
            return Type::new(TypeKind::Variable(name.clone()));
        }
        let error = Diagnostic::error(format!("the type variable `{name}` is not declared")).at(span, "");
        let advice = match (type_spelt_like(name, self.data), self.binding) {
            (Some(ty), _) => {
                format!("did you mean the type `{ty}`? The names of types start with a capital letter")
            }
            (None, Binding::DataParameters) => format!("add `{name}` to the parameters before the `=`"),
            (None, Binding::Forall) => format!("add `{name}` to the variables after `forall`"),
            (None, Binding::Signature) => {
                "only the variables of a function's own signature can be used in it".into()
            }
        };
        self.refuse(error.help(advice))
    }

    fn named(&mut self, name: &Identifier, arguments: &[syntax::Type], span: Span) -> Type {
        let is_set = self.dialect == Dialect::Salt && &*name.name == "Set";
        let arity = match self.data.find(&name.name) {
            _ if self.faults.is_ambiguous(&name.name) => return faulty_type(),
            Some(id) => self.data[id].parameters.len(),
            None if &*name.name == "Nat" => 0,
            None if is_set => 1,
            None if self.faults.is_doubtful(&name.name) => return faulty_type(),
            None => return self.refuse(self.unknown(name)),
        };
        if arguments.len() != arity {
            let fitting = match self.variables {
                own if own.len() == arity => own.join(" "),
                _ => vec!["Nat"; arity].join(" "),
            };
            return self.refuse(wrong_arity(&name.name, arity, arguments.len(), &fitting, span));
        }
        let mut arguments: Vec<_> = arguments.iter().map(|ty| grow(|| self.resolve(ty))).collect();
        match &*name.name {
            "Nat" => Type::nat(),
            _ if is_set => Type::set(arguments.remove(0)),
            _ => Type::new(TypeKind::Data(name.name.clone(), arguments)),
        }
    }

    fn sugar(&mut self, builtin: Builtin, arguments: Vec<Type>, span: Span) -> Type {
        match self.data.find(builtin.name()).map(|id| &self.data[id]) {
            Some(found) if found.parameters.len() == arguments.len() => {
                Type::new(TypeKind::Data(found.name.clone(), arguments))
            }
            _ => {
                builtin.report_missing("this notation", span, self.data, self.faults);
                faulty_type()
            }
        }
    }

    fn unknown(&self, Identifier { name, span }: &Identifier) -> Diagnostic {
        let error = Diagnostic::error(format!("there is no type `{name}`")).at(*span, "");
        let builtins: &[&str] = if self.dialect == Dialect::Salt { &["Nat", "Set"] } else { &["Nat"] };
        let names = self.data.iter().map(|(_, ty)| &*ty.name).chain(builtins.iter().copied());
        if let Some(constructor) = self.data.find_constructor(name) {
            let owner = &self.data[constructor.data].name;
            return error
                .help(format!("`{name}` is a constructor, which makes a value; its type is `{owner}`"));
        }
        error.help(match &**name {
            "Int" | "Integer" | "Natural" | "Word" | "Float" | "Double" => {
                "write `Nat`: the only numbers are 0, 1, 2 and so on, without an upper bound".into()
            }
            "String" | "Char" => {
                "there is no text; declare a data type with a constructor for each symbol".into()
            }
            "Boolean" | "Success" => "write `Bool`".into(),
            "IO" => "there is no input or output; the results of an expression are printed for you".into(),
            "Set" => "sets belong to SaLT; in CuMin any expression may have several results".into(),
            "Data" => "`Data` is a constraint, and stands before `=>`: `Data a => a -> Bool`".into(),
            _ => match self.faults.suggest(name, names) {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => format!("declare it: `data {name} = ...`"),
            },
        })
    }
}

/// The type that the variable `name` would be with a capital letter.
pub(super) fn type_spelt_like(name: &str, data: &DataTypes) -> Option<String> {
    capitalised(name).filter(|name| name == "Nat" || data.find(name).is_some())
}

fn wrong_arity(name: &str, arity: usize, given: usize, fitting: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(format!("the type `{name}` takes {}", count(arity, "argument")))
        .at(span, format!("here it has {}", count(given, "argument")));
    if given < arity {
        error.help(format!("give it its arguments, in parentheses where needed: `({name} {fitting})`"))
    } else {
        error.help(
            "an argument of several words needs parentheses, and `->` stands between a function's arguments",
        )
    }
}

/// The prelude's types that the languages themselves rely on.
#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Bool,
    List,
    Pair,
}

impl Builtin {
    pub fn name(self) -> &'static str {
        match self {
            Builtin::Bool => "Bool",
            Builtin::List => "List",
            Builtin::Pair => "Pair",
        }
    }

    pub fn report_missing(self, needed_by: &str, span: Span, data: &DataTypes, faults: &mut Faults) {
        let name = self.name();
        if faults.is_doubtful(name) || faults.is_ambiguous(name) {
            return;
        }
        let declaration = match self {
            Builtin::Bool => "data Bool = False | True",
            Builtin::List => "data List a = Nil | Cons a (List a)",
            Builtin::Pair => "data Pair a b = Pair a b",
        };
        let error = Diagnostic::error(format!("{needed_by} needs the prelude's type `{name}`")).at(span, "");
        let error = match data.find(name) {
            Some(other) => error.also(data[other].span, format!("this `{name}` is a different one")),
            None => error,
        };
        faults.report_once(error.example("use the prelude, or declare", declaration), None);
    }
}

//! Type checking (figures 2.7 and 2.10), with omitted instantiations inferred by unification.
//!
//! An expression is checked against an [`Expectation`], which knows where it comes from. What is faulty gets a type
//! that agrees with every other, so checking goes on and one mistake gives one message.

mod annotation;
mod case;
mod constraint;
mod data_condition;
mod data_declaration;
mod expression;
mod faults;
mod function;
mod mismatch;
mod pending;
mod scope;
mod store;

use rustc_hash::FxHashMap;

use crate::syntax::{self, Declaration, Module};
use crate::typed::{self, FunctionId, Origin, Program};
use crate::types::Scheme;
use crate::{Language, Name, Outcome, Span};
use constraint::Constraint;
use scope::Scope;
use store::Store;

pub use constraint::Demand;
pub(crate) use faults::Faults;
pub(crate) use function::suggest_signature;
pub use mismatch::{Expectation, Reason};
pub use pending::{Pending, Resolver, TYPE_TOO_LARGE};
pub use scope::{Meaning, Mention};
pub use store::Ty;

/// Checks one function, or one lone expression.
pub struct Checker<'a, L: Language> {
    program: &'a Program<L>,
    faults: &'a mut Faults,
    store: Store,
    scope: Scope,
    /// The signature's type variables, and those of them that are Data types.
    variables: Vec<Name>,
    data_variables: Vec<Name>,
    constraints: Vec<Constraint>,
    /// The types of the monomorphic functions met so far.
    monomorphic: FxHashMap<FunctionId, Ty>,
    /// Every name met, if an editor asked for them.
    mentions: Option<Vec<(Span, scope::Target)>>,
}

/// What checking notes for an editor.
#[derive(Default)]
pub(crate) struct Notes {
    pub mentions: Vec<Mention>,
    /// The functions with a fault of their own, or that use a faulty name.
    pub unsound: Vec<FunctionId>,
}

/// Adds the declarations of `module` to `program`.
pub(crate) fn declarations<L: Language>(
    program: &mut Program<L>,
    module: &Module<L>,
    origin: Origin,
    faults: &mut Faults,
    notes: Option<&mut Notes>,
) {
    let (mut data, mut functions) = (Vec::new(), Vec::new());
    for declaration in &module.declarations {
        match declaration {
            Declaration::Data(declared) => data.push(declared),
            Declaration::Function(declared) => functions.push(declared),
        }
    }
    data_declaration::declare(&mut program.data, &data, L::DIALECT, origin, faults);
    function::declare(program, &functions, origin, faults, notes);
}

/// The program with some more declarations, whose names are new.
pub fn check_additions<L: Language>(program: &Program<L>, module: &Module<L>) -> Outcome<Program<L>> {
    let (mut program, mut faults) = (program.clone(), Faults::default());
    declarations(&mut program, module, Origin::User, &mut faults, None);
    Outcome::new(program, faults.into_diagnostics())
}

pub fn check_expression<L: Language>(
    program: &Program<L>,
    expr: &syntax::Expr<L>,
) -> Outcome<typed::Expr<L>> {
    let mut faults = Faults::default();
    let mut checker = Checker::new(program, &mut faults);
    let pending = checker.infer(expr);
    let checked = checker.finish(|resolver| resolver.expr(pending), None);
    Outcome::new(checked, faults.into_diagnostics())
}

pub(crate) fn principal_type<L: Language>(program: &Program<L>, expr: &syntax::Expr<L>) -> Outcome<Scheme> {
    if let syntax::ExprKind::Variable(name, None) = &*expr.kind
        && let Some(&function) = program.visible.get(&name.name)
    {
        return Outcome::new(program[function].scheme.clone(), Vec::new());
    }
    let mut faults = Faults::default();
    let mut checker = Checker::new(program, &mut faults);
    let pending = checker.infer(expr);
    let scheme = checker.finish_generalised(pending.ty(), pending);
    Outcome::new(scheme, faults.into_diagnostics())
}

impl<'a, L: Language> Checker<'a, L> {
    fn new(program: &'a Program<L>, faults: &'a mut Faults) -> Self {
        faults.start_declaration();
        Checker {
            program,
            faults,
            store: Store::default(),
            scope: Scope::default(),
            variables: Vec::new(),
            data_variables: Vec::new(),
            constraints: Vec::new(),
            monomorphic: FxHashMap::default(),
            mentions: None,
        }
    }

    /// Whether nothing is wrong so far, here or in what is used here. Only then do open types and unused
    /// variables mean anything.
    fn is_sound(&self) -> bool {
        !self.faults.declaration_has_errors() && !self.store.has_faulty()
    }

    /// Settles the `Data` constraints, and builds the checked tree.
    fn finish<T>(mut self, build: impl FnOnce(&mut Resolver) -> T, mentions: Option<&mut Vec<Mention>>) -> T {
        self.solve_constraints();
        let is_sound = self.is_sound();
        let mut resolver = Resolver::new(self.store, &self.scope);
        let built = build(&mut resolver);
        if let (Some(mentions), Some(met)) = (mentions, self.mentions) {
            mentions.extend(met.into_iter().map(|(span, target)| target.mention(span, &mut resolver)));
        }
        match resolver.into_fault() {
            Some(error) => self.faults.report(error),
            None if is_sound => {
                self.scope.unused(&self.program.data).for_each(|warning| self.faults.report(warning))
            }
            None => {}
        }
        built
    }

    /// Like [`Self::finish`], but what is open in `ty` becomes a type variable.
    fn finish_generalised(mut self, ty: Ty, pending: Pending<L>) -> Scheme {
        let variables = self.store.generalise(ty);
        let data = self.constrained_variables(&variables);
        self.data_variables.clone_from(&data);
        let build = |resolver: &mut Resolver| {
            resolver.expr(pending);
            resolver.ty(ty)
        };
        Scheme { variables, data, body: self.finish(build, None) }
    }
}

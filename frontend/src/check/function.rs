//! Checking functions against their signatures.

use super::faults::declared_twice;
use super::store::Head;
use super::{Checker, Expectation, Faults, Notes, Pending, Reason, Resolver, Ty, annotation};
use crate::diagnostic::count;
use crate::parse::Definition;
use crate::syntax::{self, Identifier};
use crate::typed::{Expr, ExprKind, Function, FunctionId, LocalId, Origin, Program};
use crate::{Deep, Diagnostic, Language, Span};

pub(super) fn declare<L: Language>(
    program: &mut Program<L>,
    functions: &[&syntax::Function<L>],
    origin: Origin,
    faults: &mut Faults,
    mut notes: Option<&mut Notes>,
) {
    // All signatures come first, because the functions may call one another.
    let first = program.functions.len() as u32;
    for (id, function) in (first..).map(FunctionId).zip(functions) {
        faults.start_declaration();
        let Identifier { name, span } = &function.name;
        if let Some(earlier) = program.visible.insert(name.clone(), id).filter(|earlier| earlier.0 >= first) {
            faults.report(declared_twice("function", &function.name, program[earlier].name_span));
            faults.make_ambiguous(name);
        }
        let scheme = annotation::scheme(&function.signature, &program.data, L::DIALECT, faults);
        let body = Expr { span: *span, ty: scheme.body.clone(), kind: Deep::new(ExprKind::Failed) };
        let (name, name_span, parameters) = (name.clone(), *span, Vec::new());
        program.functions.push(Function {
            name,
            name_span,
            span: function.span,
            origin,
            scheme,
            parameters,
            body,
        });
    }
    for (id, function) in (first..).map(FunctionId).zip(functions) {
        let mut checker = Checker::new(program, faults);
        checker.mentions = notes.is_some().then(Vec::new);
        let (parameters, body) = checker.definition(id, function);
        let build = |resolver: &mut Resolver| {
            (
                parameters.into_iter().map(|parameter| resolver.binder(parameter)).collect(),
                resolver.expr(body),
            )
        };
        let is_sound = checker.is_sound() && function.body.span != Span::NONE;
        let built = checker.finish(build, notes.as_mut().map(|notes| &mut notes.mentions));
        if let Some(notes) = &mut notes
            && (!is_sound || faults.declaration_has_errors())
        {
            notes.unsound.push(id);
        }
        let checked = &mut program.functions[id.0 as usize];
        (checked.parameters, checked.body) = built;
    }
}

/// The signature that a definition without one could have.
pub(crate) fn suggest_signature<L: Language>(
    program: &Program<L>,
    definition: &Definition<L>,
    faults: &mut Faults,
) -> Option<String> {
    let mut checker = Checker::new(program, faults);
    checker.faults.mute();
    let parameters: Vec<_> = definition.parameters.iter().map(|name| (name, checker.open())).collect();
    let result = Expectation::new(checker.open(), Reason::Unstated);
    let ty =
        parameters.iter().rfold(result.ty, |result, &(_, parameter)| checker.function(parameter, result));
    let variables = [(&definition.name, ty)].into_iter().chain(parameters);
    let (_, body) = checker.with_all(variables, |checker| checker.check(&definition.body, &result));
    let is_sound = checker.is_sound();
    let scheme = checker.finish_generalised(ty, body);
    let signature = syntax::Signature { variables: None, ..syntax::Signature::from(&scheme) };
    (is_sound && !faults.declaration_has_errors()).then(|| signature.to_string())
}

impl<L: Language> Checker<'_, L> {
    fn definition(&mut self, id: FunctionId, function: &syntax::Function<L>) -> (Vec<LocalId>, Pending<L>) {
        let scheme = &self.program[id].scheme;
        (self.variables, self.data_variables) = (scheme.variables.clone(), scheme.data.clone());
        self.faults.require_distinct(&function.parameters, "parameters", DISTINCT);
        let (mut ty, mut written) = (self.store.import(&scheme.body, &[], &[]), &function.signature.body);
        let mut parameters: Vec<(&Identifier, Ty)> = Vec::new();
        for parameter in &function.parameters {
            let (argument, result) = self.as_function(ty).unwrap_or_else(|| {
                if *self.store.view(ty).0 != Head::Faulty {
                    self.faults.report(too_many_parameters(function, parameters.len()));
                }
                (self.faulty(), self.faulty())
            });
            if let syntax::TypeKind::Function(_, result) = &*written.kind {
                written = result;
            }
            parameters.push((parameter, argument));
            ty = result;
        }
        let expected = Expectation::new(ty, Reason::Signature(written.span));
        self.with_all(parameters, |checker| checker.check(&function.body, &expected))
    }
}

pub(super) const DISTINCT: &str =
    "give each its own name, and compare them with `==` if they should be equal";

fn too_many_parameters<L: Language>(function: &syntax::Function<L>, allowed: usize) -> Diagnostic {
    let (name, parameters) = (&function.name.name, &function.parameters);
    let (given, extra) = (count(parameters.len(), "parameter"), parameters[allowed].span);
    Diagnostic::error(format!("`{name}` has {given}, but its type takes {}", count(allowed, "argument")))
        .at(extra.to(parameters[parameters.len() - 1].span), "the signature has no type for this")
        .also(function.signature.body.span, format!("this takes {}", count(allowed, "argument")))
        .help("a signature lists the type of each parameter and then that of the result, with `->` between them")
}

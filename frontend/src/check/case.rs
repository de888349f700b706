//! The typing rules for `case`, and the conditions on its patterns (section 2.3.1).

use rustc_hash::FxHashMap;

use super::function::DISTINCT;
use super::store::Head;
use super::{Checker, Expectation, Pending, Resolver, Ty};
use crate::data::ConstructorId;
use crate::diagnostic::count;
use crate::syntax::{Alternative, Expr, Identifier, Pattern};
use crate::typed::{self, ExprKind};
use crate::{Diagnostic, Language, Span};

const EARLIER: &str = "this earlier alternative has type";

/// What the patterns so far say about the value that they match.
struct Matched {
    span: Span,
    ty: Ty,
    covered: FxHashMap<ConstructorId, Span>,
}

impl<L: Language> Checker<'_, L> {
    pub(super) fn case(
        &mut self,
        scrutinee: &Expr<L>,
        alternatives: &[Alternative<L>],
        span: Span,
        expected: &Expectation,
    ) -> Pending<L> {
        let checked = self.infer(scrutinee);
        let mut matched = Matched { span: scrutinee.span, ty: checked.ty(), covered: FxHashMap::default() };
        let (mut expected, mut branches, mut catch_all) = (expected.clone(), Vec::new(), None);
        for (index, Alternative { pattern, body }) in alternatives.iter().enumerate() {
            let check_body = |checker: &mut Self| checker.check_alike(body, &mut expected, EARLIER);
            match pattern {
                Pattern::Constructor(name, variables) => {
                    let (id, fields) = self.constructor_pattern(name, variables, &mut matched);
                    let (fields, body) = self.with_all(variables.iter().zip(fields), check_body);
                    branches.extend(id.map(|id| (id, name.span, fields, body)));
                }
                Pattern::Variable(variable) => {
                    if catch_all.is_none() {
                        self.place_catch_all(variable, index, alternatives, &matched);
                    }
                    catch_all = Some(self.with(variable, matched.ty, check_body));
                }
            }
        }
        Pending::new(span, expected.ty, |resolver: &mut Resolver| {
            let scrutinee = resolver.expr(checked);
            let alternatives = branches.into_iter().map(|(constructor, constructor_span, fields, body)| {
                let fields = fields.into_iter().map(|field| resolver.binder(field)).collect();
                typed::Alternative { constructor, constructor_span, fields, body: resolver.expr(body) }
            });
            let alternatives = alternatives.collect();
            let catch_all =
                catch_all.map(|(variable, body)| (resolver.binder(variable), resolver.expr(body)));
            ExprKind::Case(typed::Case { scrutinee, alternatives, catch_all })
        })
    }

    /// The constructor, and a type for each variable.
    fn constructor_pattern(
        &mut self,
        name: &Identifier,
        variables: &[Identifier],
        matched: &mut Matched,
    ) -> (Option<ConstructorId>, Vec<Ty>) {
        self.faults.require_distinct(variables, "variables in this pattern", DISTINCT);
        let id = self.find_constructor(name);
        let span = name.span.to(variables.last().unwrap_or(name).span);
        let fields = id.and_then(|id| self.match_constructor(id, span, variables.len(), matched));
        (id, fields.unwrap_or_else(|| vec![self.faulty(); variables.len().max(1)]))
    }

    fn match_constructor(
        &mut self,
        id: ConstructorId,
        span: Span,
        given: usize,
        matched: &mut Matched,
    ) -> Option<Vec<Ty>> {
        let (owner, name) = (&self.program.data[id.data], &self.program.data[id].name);
        let arguments: Vec<_> = owner.parameters.iter().map(|_| self.open()).collect();
        let (fields, ty) = self.constructor_type(id, &arguments);
        let error = if self.store.unify(ty, matched.ty).is_err() {
            let [pattern, value] = self.store.show([ty, matched.ty], &self.variables);
            let advice = match self.store.view(matched.ty).0 {
                Head::Set => "draw an element with `>>=` first, and match that",
                Head::Nat => "numbers have no patterns; compare with `==`: `case n == 0 of`",
                Head::Function => "this is a function that still needs arguments",
                _ => "the patterns of a `case` are constructors of the type of the value after `case`",
            };
            matched.ty = self.faulty();
            Diagnostic::error(format!("the pattern `{name}` cannot match a value of type `{value}`"))
                .at(span, format!("this matches `{pattern}`"))
                .also(matched.span, format!("this has type `{value}`"))
                .help(advice)
        } else if fields.len() != given {
            Diagnostic::error(format!("`{name}` has {}", count(fields.len(), "field")))
                .at(span, format!("this pattern has {}", count(given, "variable")))
                .example(
                    "name each field, or write `_` for it",
                    &format!("{name}{} -> ...", " _".repeat(fields.len())),
                )
        } else if let Some(first) = matched.covered.insert(id, span) {
            Diagnostic::error(format!("this `case` has two alternatives for `{name}`"))
                .at(span, "the second")
                .also(first, "the first")
                .help("keep one; to have the results of both, join them with `choose`")
        } else {
            return Some(fields);
        };
        self.faults.report(error);
        None
    }

    fn place_catch_all(
        &mut self,
        variable: &Identifier,
        index: usize,
        all: &[Alternative<L>],
        matched: &Matched,
    ) {
        let Identifier { name, span } = variable;
        let data = &self.program.data;
        let covered_type = matched.covered.keys().next().map(|id| &data[id.data]);
        let diagnostic = if let Some(next) = all.get(index + 1) {
            Diagnostic::error(format!("the catch-all `{name}` must be the last alternative"))
                .at(*span, "a lower-case name matches every value")
                .also(next.pattern.span(), "so this is never reached")
                .help("move it to the end; if you meant a constructor, start it with a capital letter")
        } else if index == 0 {
            Diagnostic::error("a `case` needs an alternative with a constructor")
                .at(*span, "this only gives the value a name")
                .help("match a constructor first, or use the value without `case`")
        } else if let Some(ty) = covered_type.filter(|ty| ty.constructors.len() == matched.covered.len()) {
            Diagnostic::warning("this catch-all is never reached")
                .at(*span, format!("every constructor of `{}` has its own alternative", ty.name))
                .help("remove it")
        } else {
            return;
        };
        self.faults.report(diagnostic);
    }
}

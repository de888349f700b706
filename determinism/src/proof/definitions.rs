//! The functions of a program as terms, and the statements that are to be proved about them.

use std::rc::Rc;

use cumin::{Cumin, Typed};
use frontend::data::ConstructorId;
use frontend::typed::{Binder, Case, Expr, ExprKind, FunctionId, LocalId, Origin};
use frontend::types::Type;
use frontend::{Name, Span, grow};
use rustc_hash::{FxHashMap, FxHashSet};

use super::goal::{Claim, Extent, Relation, Run, Slot, Statement};
use super::term::{Callee, Head, Label, Mode, Sort, Target, Term, Terms, Ty};
use super::theory::Standing;
use crate::types::has_at_most;

/// In nodes. A larger body is never unfolded, and neither is one with a larger type in it.
const LARGEST_BODY: usize = 2_000;
const LARGEST_TYPE: usize = 200;

/// A body, whose variables are to be replaced at each call.
pub(crate) struct Template {
    pub parameters: Vec<Term>,
    /// Its guesses and the oracles of its calls.
    pub choices: Vec<(Term, Label)>,
    pub body: Term,
}

impl Terms<'_> {
    /// `None` if the body is too large.
    pub(crate) fn template(&mut self, callee: &Callee) -> Option<Rc<Template>> {
        if let Some(known) = self.templates.get(callee) {
            return known.clone();
        }
        let (theory, function) = (self.theory, &self.theory.program[callee.id]);
        let types: Vec<_> = callee.types.iter().map(|&ty| self.type_of(ty).clone()).collect();
        let runs_on = |id| callee.mode == Mode::Running && theory.calls.are_mutual(callee.id, id);
        let mode = |id| runs_on(id).then_some(Mode::Running);
        let mut reader = Reader::new(self, (&function.scheme.variables, &types), &mode);
        reader.is_own = function.origin == Origin::User;
        let template = reader.template(&function.parameters, |_| Sort::Wild, &function.body).map(Rc::new);
        self.templates.insert(callee.clone(), template.clone());
        template
    }

    /// That a body has one maximal value, if the `assumed` functions in it are deterministic and so are the
    /// functions in the parameters at the positions `tame`.
    pub(crate) fn determinism(
        &mut self,
        parameters: &[Binder],
        body: &Expr<Cumin>,
        tame: &[usize],
        assumed: &FxHashSet<FunctionId>,
    ) -> Option<Statement> {
        let mode = |id| assumed.contains(&id).then_some(Mode::Assumed);
        let sort = |position| if tame.contains(&position) { Sort::Tame } else { Sort::Wild };
        let template = Reader::new(self, (&[], &[]), &mode).template(parameters, sort, body)?;
        let labels: Vec<_> = parameters.iter().map(|it| self.label(&it.name, it.span)).collect();
        // By continuity, what holds for all finite arguments holds for the infinite ones.
        let slots = |variables: Vec<(Term, Label)>, run| {
            variables
                .into_iter()
                .map(move |(variable, label)| (variable, Slot::new(Extent::Finite, label, run)))
        };
        let shared = slots(template.parameters.into_iter().zip(labels).collect(), Run::Both);
        Some(Statement {
            variables: shared.chain(slots(template.choices, Run::First)).collect(),
            facts: Vec::new(),
            claim: Claim { relation: Relation::Single, sides: [template.body; 2] },
        })
    }

    /// That every value of the left expression is one of the right, or, for [`Relation::Equal`], that two
    /// expressions which do not choose have the same value.
    pub(crate) fn comparison(&mut self, relation: Relation, sides: [&Expr<Cumin>; 2]) -> Option<Statement> {
        let mut reader = Reader::new(self, (&[], &[]), &|_| None);
        let left = reader.template(&[], |_| Sort::Wild, sides[0])?;
        reader.choice_sort = Sort::Existential;
        let right = reader.template(&[], |_| Sort::Wild, sides[1])?;
        let choices = [(left.choices, Run::First), (right.choices, Run::Second)].into_iter();
        let variables = choices.flat_map(|(choices, run)| {
            choices
                .into_iter()
                .map(move |(variable, label)| (variable, Slot::new(Extent::Finite, label, run)))
        });
        let variables: Vec<_> = variables.collect();
        let claim = Claim { relation, sides: [left.body, right.body] };
        (relation == Relation::Below || variables.is_empty()).then_some(Statement {
            variables,
            facts: Vec::new(),
            claim,
        })
    }
}

/// Turns an expression into a term.
struct Reader<'r, 't> {
    terms: &'r mut Terms<'t>,
    instance: (&'r [Name], &'r [Type]),
    /// The mode of the functions that do not get their usual one.
    mode: &'r dyn Fn(FunctionId) -> Option<Mode>,
    /// Whether the user wrote the names in it.
    is_own: bool,
    choice_sort: Sort,
    locals: FxHashMap<LocalId, Term>,
    choices: Vec<(Term, Label)>,
    variables: usize,
    room: usize,
}

impl<'r, 't> Reader<'r, 't> {
    fn new(
        terms: &'r mut Terms<'t>,
        instance: (&'r [Name], &'r [Type]),
        mode: &'r dyn Fn(FunctionId) -> Option<Mode>,
    ) -> Self {
        Reader {
            terms,
            instance,
            mode,
            is_own: true,
            choice_sort: Sort::Tame,
            locals: FxHashMap::default(),
            choices: Vec::new(),
            variables: 0,
            room: LARGEST_BODY,
        }
    }

    fn template(
        &mut self,
        binders: &[Binder],
        sort: impl Fn(usize) -> Sort,
        body: &Expr<Cumin>,
    ) -> Option<Template> {
        let mut parameters = Vec::new();
        for (position, binder) in binders.iter().enumerate() {
            let ty = self.ty(&binder.ty)?;
            parameters.push(self.variable(sort(position), ty));
            self.locals.insert(binder.id, parameters[position]);
        }
        let body = self.term(body)?;
        let used: FxHashSet<_> = self.terms.variables(&[body]).into_iter().collect();
        let choices = self.choices.drain(..).filter(|(choice, _)| used.contains(choice)).collect();
        Some(Template { parameters, choices, body })
    }

    fn term(&mut self, expr: &Expr<Cumin>) -> Option<Term> {
        self.room = self.room.checked_sub(1)?;
        let ty = self.ty(&expr.ty)?;
        grow(|| {
            Some(match &*expr.kind {
                ExprKind::Local(id) => self.locals[id],
                ExprKind::Nat(number) => self.terms.number(number.clone()),
                ExprKind::Failed => self.terms.failed(ty),
                ExprKind::Function(id, types) => {
                    let types = types.iter().map(|ty| self.ty(ty)).collect::<Option<_>>()?;
                    let is_proved = self.terms.theory.standing(*id) != Standing::Unproved;
                    let mode =
                        (self.mode)(*id).unwrap_or(if is_proved { Mode::Exact } else { Mode::Running });
                    let oracle = self.oracle(expr);
                    self.terms.supply(Target::Function(Callee { id: *id, types, mode }), oracle, &[], ty)
                }
                ExprKind::Constructor(id, _) => {
                    self.terms.supply(Target::Constructor(*id), Term::NO_ORACLE, &[], ty)
                }
                ExprKind::List { items, .. } => {
                    let [nil, cons] = ["Nil", "Cons"].map(|name| self.terms.data().find_constructor(name));
                    let items = items.iter().map(|item| self.term(item)).collect::<Option<Vec<_>>>()?;
                    let (end, cons) =
                        (self.terms.build(Head::Constructor(nil?), &[], ty), Head::Constructor(cons?));
                    items
                        .into_iter()
                        .rfold(end, |rest, item| self.terms.build(cons.clone(), &[item, rest], ty))
                }
                ExprKind::Apply(function, argument) => {
                    let children = [self.oracle(expr), self.term(function)?, self.term(argument)?];
                    self.terms.build(Head::Apply, &children, ty)
                }
                ExprKind::Plus(left, right) => {
                    let summands = [self.term(left)?, self.term(right)?];
                    self.terms.sum(0, &summands)
                }
                ExprKind::Equal(left, right) => {
                    let sides = [self.term(left)?, self.term(right)?];
                    self.terms.build(Head::Equal, &sides, ty)
                }
                ExprKind::Case(case) => self.case(case, ty)?,
                ExprKind::Own(Typed::Let { variable, bound, body }) => {
                    let bound = self.term(bound)?;
                    self.locals.insert(variable.id, bound);
                    self.term(body)?
                }
                ExprKind::Own(Typed::Free { variable, body }) => {
                    let guessed = self.ty(&variable.ty)?;
                    let guess = self.choice(guessed, &variable.name, variable.span);
                    self.locals.insert(variable.id, guess);
                    self.term(body)?
                }
            })
        })
    }

    fn case(&mut self, case: &Case<Cumin>, ty: Ty) -> Option<Term> {
        let scrutinee = self.term(&case.scrutinee)?;
        let otherwise = match &case.catch_all {
            Some((binder, body)) => {
                self.locals.insert(binder.id, scrutinee);
                self.term(body)?
            }
            None => self.terms.failed(ty),
        };
        let data = case.alternatives.first()?.constructor.data;
        let mut children = vec![otherwise; 1 + self.terms.data()[data].constructors.len()];
        self.room = self.room.checked_sub(children.len())?;
        children[0] = scrutinee;
        // Backwards, so that the first alternative for a constructor wins.
        for alternative in case.alternatives.iter().rev() {
            for (position, binder) in alternative.fields.iter().enumerate() {
                let field = self.field(scrutinee, alternative.constructor, position, binder)?;
                self.locals.insert(binder.id, field);
            }
            children[1 + alternative.constructor.tag as usize] = self.term(&alternative.body)?;
        }
        Some(self.terms.build(Head::Case(data), &children, ty))
    }

    fn field(&mut self, whole: Term, id: ConstructorId, position: usize, binder: &Binder) -> Option<Term> {
        let ty = self.ty(&binder.ty)?;
        let field = self.terms.build(Head::Field(id, position), &[whole], ty);
        if self.is_own && !binder.name.starts_with('_') {
            let label = self.terms.label(&binder.name, Span::NONE);
            self.terms.field_labels.entry((id, position)).or_insert(label);
            self.terms.projection_labels.entry(field).or_insert(label);
        }
        Some(field)
    }

    fn oracle(&mut self, call: &Expr<Cumin>) -> Term {
        let mut head = call;
        while let ExprKind::Apply(function, _) = &*head.kind {
            head = function;
        }
        match &*head.kind {
            ExprKind::Function(id, _) => {
                self.choice(Ty::ORACLE, &self.terms.theory.program[*id].name, head.span)
            }
            _ => self.choice(Ty::ORACLE, "", head.span),
        }
    }

    fn choice(&mut self, ty: Ty, name: &str, span: Span) -> Term {
        let variable = self.variable(self.choice_sort, ty);
        self.choices.push((variable, self.terms.label(name, if self.is_own { span } else { Span::NONE })));
        variable
    }

    fn variable(&mut self, sort: Sort, ty: Ty) -> Term {
        self.variables += 1;
        self.terms.variable(self.variables - 1, sort, ty)
    }

    fn ty(&mut self, ty: &Type) -> Option<Ty> {
        let is_small = |ty: &Type| has_at_most(ty, LARGEST_TYPE);
        let instance = is_small(ty).then(|| ty.substitute(self.instance.0, self.instance.1))?;
        is_small(&instance).then(|| self.terms.ty(&instance))
    }
}

//! The variables of an inversion. They are free in every term, and are bound only when a term is finished.

use frontend::data::{ConstructorId, DataTypes};
use frontend::types::{Type, TypeKind};
use translate::term::{Alternative, Binder, Index, Kind, Term};

/// A position in [`Variables`]. In a term, it is the free variable with that index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Variable(usize);

impl Variable {
    pub(super) fn at(index: Index) -> Variable {
        Variable(index.0)
    }

    pub(super) fn index(self) -> Index {
        Index(self.0)
    }

    pub(super) fn term(self) -> Term {
        Term::variable(self.0)
    }

    pub(super) fn occurs_in(self, term: &Term) -> bool {
        term.free_variables().contains(&self.index())
    }

    pub(super) fn case(self, alternatives: Vec<Alternative>) -> Term {
        Kind::Case(self.term(), alternatives).into()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The inverse may look at it.
    Known,
    Unknown,
}

/// An alternative of a `case` whose body is being written.
pub(super) struct OpenCase {
    scrutinee: Variable,
    constructor: ConstructorId,
    fields: Vec<Variable>,
}

pub(super) struct Variables<'a> {
    data: &'a DataTypes,
    declared: Vec<(Binder, Role)>,
    /// From the outermost in.
    pub cases: Vec<OpenCase>,
}

impl<'a> Variables<'a> {
    pub(super) fn new(data: &'a DataTypes) -> Self {
        Variables { data, declared: Vec::new(), cases: Vec::new() }
    }

    pub(super) fn named(&mut self, binder: Binder, role: Role) -> Variable {
        self.declared.push((binder, role));
        Variable(self.declared.len() - 1)
    }

    pub(super) fn fresh(&mut self, ty: Type, role: Role) -> Variable {
        self.named(Binder::of(ty), role)
    }

    pub(super) fn ty(&self, variable: Variable) -> &Type {
        &self.declared[variable.0].0.ty
    }

    pub(super) fn role(&self, variable: Variable) -> Role {
        self.declared[variable.0].1
    }

    pub(super) fn failed(&self, variable: Variable) -> Term {
        Kind::Failed(self.ty(variable).clone()).into()
    }

    /// New variables for the fields that `variable` has if it is built with `constructor`.
    pub(super) fn fields(&mut self, variable: Variable, constructor: ConstructorId) -> Vec<Variable> {
        let TypeKind::Data(_, arguments) = self.ty(variable).kind() else {
            unreachable!("it has a constructor")
        };
        let (types, role) = (self.data.field_types(constructor, arguments), self.role(variable));
        types.into_iter().map(|ty| self.fresh(ty, role)).collect()
    }

    /// The fields, if an enclosing alternative has already found this constructor.
    pub(super) fn known_fields(
        &self,
        variable: Variable,
        constructor: ConstructorId,
    ) -> Option<Vec<Variable>> {
        let case =
            self.cases.iter().find(|case| (case.scrutinee, case.constructor) == (variable, constructor))?;
        Some(case.fields.clone())
    }

    /// Starts an alternative of a `case` on `scrutinee`, and returns its fields.
    pub(super) fn enter(&mut self, scrutinee: Variable, constructor: ConstructorId) -> Vec<Variable> {
        let fields = self.fields(scrutinee, constructor);
        self.cases.push(OpenCase { scrutinee, constructor, fields: fields.clone() });
        fields
    }

    /// Ends the innermost alternative, also if no body was found for it.
    pub(super) fn leave(&mut self, body: Option<Term>) -> Option<Alternative> {
        let OpenCase { constructor, fields, .. } = self.cases.pop()?;
        Some(self.alternative(constructor, &fields, &body?))
    }

    pub(super) fn alternative(
        &self,
        constructor: ConstructorId,
        fields: &[Variable],
        body: &Term,
    ) -> Alternative {
        let (binders, body) = self.bind(fields, body);
        Alternative { constructor: Some(constructor), binders, body }
    }

    pub(super) fn lambda(&self, parameters: &[Variable], body: &Term) -> Term {
        let (binders, body) = self.bind(parameters, body);
        binders.into_iter().rfold(body, |body, binder| Term::lambda(binder, body))
    }

    fn bind(&self, variables: &[Variable], body: &Term) -> (Vec<Binder>, Term) {
        let (binders, indices): (_, Vec<_>) =
            variables.iter().map(|it| (self.declared[it.0].0.clone(), it.index())).unzip();
        (binders, body.abstract_over(&indices))
    }
}

//! Expressions during evaluation. The substitutions `e[y/x]` of the rules are delayed in a [`Scope`].

use std::rc::Rc;

use frontend::data::ConstructorId;
use frontend::typed::{Binder, ExprKind, Function, FunctionId, LocalId, Origin};
use frontend::types::{Type, TypeKind};
use frontend::{Span, grow};
use num_bigint::BigUint;
use search::{Charge, Meter};

use super::heap::Variable;
use super::persistent::Stack;
use super::{Expr, Program};
use crate::Cumin;

/// One node of a type, with the list of its arguments, and the stack that it takes to drop a deep type.
pub(super) const TYPE_BYTES: u64 = Meter::allocation::<TypeKind>() + Meter::allocation::<()>() + 256;

#[derive(Clone)]
pub(super) enum Term<'p> {
    Variable(Variable),
    Nat(Rc<BigUint>),
    Call(Rc<Call>),
    /// An application that is not a [`Call`].
    Apply(Rc<(Term<'p>, Term<'p>)>),
    /// `let y = e in φ y`, as Flatten makes it.
    Flattened(Rc<Call>, Rc<Term<'p>>),
    /// Two fields that Eq compares.
    Equal(Variable, Variable),
    /// The items that remain of a list literal; at least one.
    List(&'p Type, &'p [Expr], Scope<'p>),
    /// Any other expression of the program.
    Source(&'p Expr, Scope<'p>),
}

/// A function or constructor applied to heap variables, at most as many as its definition has.
#[derive(Clone)]
pub(super) struct Call {
    pub(super) head: Head,
    pub(super) types: Rc<[Type]>,
    /// How many nodes of `types` were made for this call, around the types of its caller.
    pub(super) built_types: u64,
    pub(super) arguments: Vec<Variable>,
    /// Where the user's code names the head, or calls the prelude function that does.
    pub(super) place: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Function(FunctionId),
    Constructor(ConstructorId),
}

/// Flat normal form (definition 3).
#[derive(Clone)]
pub(super) enum Flat {
    Nat(Rc<BigUint>),
    Call(Rc<Call>),
}

/// What definition 3 calls a value.
#[derive(Clone)]
pub(super) enum Evaluated {
    Flat(Flat),
    Logic(Variable),
}

/// What the variables and type variables of an expression stand for.
#[derive(Clone)]
pub(super) struct Scope<'p> {
    variables: Stack<(LocalId, Variable)>,
    /// The function that the expression is part of, and its call. `None` for the user's question.
    inside: Option<Rc<Activation<'p>>>,
    meter: Meter,
}

struct Activation<'p> {
    function: &'p Function<Cumin>,
    call: Rc<Call>,
    _charge: Charge,
}

pub(super) fn number_bytes(number: &BigUint) -> u64 {
    Meter::allocation::<BigUint>() + Meter::allocation::<()>() + number.bits() / 8
}

/// How many nodes it takes to substitute into `ty`.
fn nodes_to_build(ty: &Type) -> u64 {
    let inner = |ty| grow(|| nodes_to_build(ty));
    match ty.kind() {
        TypeKind::Variable(_) | TypeKind::Nat => 0,
        TypeKind::Data(_, arguments) => 1 + arguments.iter().map(inner).sum::<u64>(),
        TypeKind::Function(argument, result) => 1 + inner(argument) + inner(result),
        TypeKind::Set(element) => 1 + inner(element),
    }
}

impl<'p> Term<'p> {
    pub(super) fn new(program: &Program, expr: &'p Expr, scope: &Scope<'p>) -> Self {
        match &*expr.kind {
            ExprKind::Local(local) => Term::Variable(scope.variable(*local)),
            ExprKind::Nat(number) => Term::Nat(Rc::new(number.clone())),
            ExprKind::List { element, items } => Term::list(program, element, items, scope),
            _ => match Call::written(program, expr, scope) {
                Some(call) => Term::Call(Rc::new(call)),
                None => Term::Source(expr, scope.clone()),
            },
        }
    }

    /// The size of what it points to. Scopes pay for themselves.
    pub(super) fn bytes(&self) -> u64 {
        match self {
            Term::Nat(number) => number_bytes(number),
            Term::Call(call) => call.bytes(),
            Term::Apply(parts) => Meter::allocation::<(Term, Term)>() + parts.0.bytes() + parts.1.bytes(),
            Term::Flattened(call, argument) => call.bytes() + Meter::allocation::<Term>() + argument.bytes(),
            Term::Variable(_) | Term::Equal(..) | Term::List(..) | Term::Source(..) => 0,
        }
    }

    pub(super) fn list(program: &Program, element: &'p Type, items: &'p [Expr], scope: &Scope<'p>) -> Self {
        if items.is_empty() {
            Term::Call(Call::built_in(program, "Nil", &[scope.ty(element)]))
        } else {
            Term::List(element, items, scope.clone())
        }
    }

    pub(super) fn apply(program: &Program, function: Self, argument: Self) -> Self {
        match (function, argument) {
            (Term::Call(call), Term::Variable(last)) if call.lacks_arguments(program) => {
                Term::Call(call.with_argument(last))
            }
            parts => Term::Apply(Rc::new(parts)),
        }
    }
}

impl From<Flat> for Term<'_> {
    fn from(flat: Flat) -> Self {
        match flat {
            Flat::Nat(number) => Term::Nat(number),
            Flat::Call(call) => Term::Call(call),
        }
    }
}

impl From<Evaluated> for Term<'_> {
    fn from(value: Evaluated) -> Self {
        match value {
            Evaluated::Flat(flat) => flat.into(),
            Evaluated::Logic(variable) => Term::Variable(variable),
        }
    }
}

impl Call {
    pub(super) fn constructor(id: ConstructorId, types: &[Type], arguments: Vec<Variable>) -> Rc<Call> {
        Rc::new(Call {
            head: Head::Constructor(id),
            types: types.into(),
            built_types: 0,
            arguments,
            place: Span::NONE,
        })
    }

    /// One of the constructors that list literals and `==` stand for.
    pub(super) fn built_in(program: &Program, name: &str, types: &[Type]) -> Rc<Call> {
        let id = program.data.find_constructor(name).expect("the checker has seen `List` and `Bool`");
        Call::constructor(id, types, Vec::new())
    }

    /// The call that `expr` is as it stands, if it is one.
    fn written(program: &Program, mut expr: &Expr, scope: &Scope<'_>) -> Option<Call> {
        let mut arguments = Vec::new();
        while let ExprKind::Apply(function, argument) = &*expr.kind {
            let ExprKind::Local(local) = *argument.kind else { return None };
            arguments.push(scope.variable(local));
            expr = function;
        }
        arguments.reverse();
        let (head, types) = match &*expr.kind {
            ExprKind::Function(id, types) => (Head::Function(*id), types),
            ExprKind::Constructor(id, types) => (Head::Constructor(*id), types),
            _ => return None,
        };
        (arguments.len() <= head.arity(program)).then(|| {
            let built_types = if scope.has_types() { types.iter().map(nodes_to_build).sum() } else { 0 };
            let types = types.iter().map(|ty| scope.ty(ty)).collect();
            Call { head, types, built_types, arguments, place: scope.place(expr.span) }
        })
    }

    pub(super) fn bytes(&self) -> u64 {
        let lists = size_of_val(&*self.types) + self.arguments.capacity() * size_of::<Variable>();
        Meter::allocation::<Call>()
            + 2 * Meter::allocation::<()>()
            + lists as u64
            + self.built_types * TYPE_BYTES
    }

    pub(super) fn lacks_arguments(&self, program: &Program) -> bool {
        self.arguments.len() < self.head.arity(program)
    }

    pub(super) fn with_argument(mut self: Rc<Self>, last: Variable) -> Rc<Call> {
        Rc::make_mut(&mut self).arguments.push(last);
        self
    }

    /// A name for the heap variable that will hold the next argument.
    pub(super) fn next_parameter<'p>(&self, program: &'p Program) -> &'p str {
        match self.head {
            Head::Function(id) => &program[id].parameters[self.arguments.len()].name,
            Head::Constructor(_) => "arg",
        }
    }
}

impl Head {
    fn arity(self, program: &Program) -> usize {
        match self {
            Head::Function(id) => program[id].parameters.len(),
            Head::Constructor(id) => program.data[id].fields.len(),
        }
    }

    pub(super) fn name(self, program: &Program) -> &str {
        match self {
            Head::Function(id) => &program[id].name,
            Head::Constructor(id) => &program.data[id].name,
        }
    }
}

impl<'p> Scope<'p> {
    pub(super) fn of_question(meter: &Meter) -> Self {
        Scope { variables: Stack::default(), inside: None, meter: meter.clone() }
    }

    pub(super) fn of_body(function: &'p Function<Cumin>, call: &Rc<Call>, meter: &Meter) -> Self {
        let _charge = meter.charge(Meter::allocation::<Activation>() + call.bytes());
        let inside = Some(Rc::new(Activation { function, call: call.clone(), _charge }));
        let scope = Scope { inside, ..Scope::of_question(meter) };
        scope.with(&function.parameters, &call.arguments)
    }

    pub(super) fn with<'b>(mut self, binders: impl IntoIterator<Item = &'b Binder>, to: &[Variable]) -> Self {
        for (binder, variable) in binders.into_iter().zip(to) {
            self.variables.push((binder.id, *variable), 0, &self.meter);
        }
        self
    }

    /// `None` for a variable that is bound further inside the expression.
    pub(super) fn find(&self, local: LocalId) -> Option<Variable> {
        self.variables.iter().find(|(id, _)| *id == local).map(|(_, variable)| *variable)
    }

    fn variable(&self, local: LocalId) -> Variable {
        self.find(local).expect("evaluation passes a binder before its uses")
    }

    pub(super) fn ty(&self, ty: &Type) -> Type {
        match &self.inside {
            Some(inside) => ty.substitute(&inside.function.scheme.variables, &inside.call.types),
            None => ty.clone(),
        }
    }

    fn has_types(&self) -> bool {
        self.inside.as_ref().is_some_and(|inside| !inside.call.types.is_empty())
    }

    /// The place to show for `span`. Inside the prelude, that is the user's call.
    pub(super) fn place(&self, span: Span) -> Span {
        match &self.inside {
            Some(inside) if inside.function.origin == Origin::Prelude => inside.call.place,
            _ => span,
        }
    }

    pub(super) fn is_question(&self) -> bool {
        self.inside.is_none()
    }
}

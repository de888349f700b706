//! Lowers the forms that CuMin and SaLT share.
//!
//! Types are erased, except that a function gets a descriptor for each of its `Data` variables as a first
//! argument, because guessing needs to know the constructors.

use frontend::data::ConstructorId;
use frontend::typed::{self, Binder, Expr, ExprKind, FunctionId, LocalId};
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Language, Name, grow};
use machine::core::{self, Arguments, Arm, Constructor, Definition, Function, Local, Operation, Term};
use rustc_hash::FxHashMap;
use search::Instantiations;

use crate::symbols::{FunctionMeaning, Input, Symbols, TypeHead};

/// The parameters that a function's definition starts with, and the rest.
pub struct Spine<'e, L: Language> {
    pub parameters: Vec<(Input, Option<&'e Binder>)>,
    pub body: &'e Expr<L>,
    /// How to lower the body.
    pub finish: fn(&mut Lowering<L>, &Expr<L>) -> Term,
}

/// A language that the machine can run.
pub trait Lower: Language {
    const ARGUMENTS: Arguments;

    fn spine(function: &typed::Function<Self>) -> Spine<'_, Self>;

    fn term(lowering: &mut Lowering<Self>, expr: &Expr<Self>) -> Term;

    fn goal(lowering: &mut Lowering<Self>, expr: &Expr<Self>) -> Term {
        Self::term(lowering, expr)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Variable {
    Value(LocalId),
    Descriptor(Name),
}

/// The variables of one core definition.
#[derive(Default)]
struct Scope {
    locals: FxHashMap<Variable, Local>,
    count: u32,
    /// The outer variables that a lambda mentions.
    captured: Vec<(Variable, Local)>,
}

pub struct Lowering<'a, L: Language> {
    program: &'a typed::Program<L>,
    symbols: &'a mut Symbols,
    core: &'a mut core::Program,
    instantiations: Instantiations,
    undefined: Vec<(FunctionId, Function)>,
    scope: Scope,
    /// The type variables that have a descriptor here.
    described: &'a [Name],
}

impl<'a, L: Lower> Lowering<'a, L> {
    pub(crate) fn new(
        program: &'a typed::Program<L>,
        symbols: &'a mut Symbols,
        core: &'a mut core::Program,
        instantiations: Instantiations,
    ) -> Self {
        Lowering {
            program,
            symbols,
            core,
            instantiations,
            undefined: Vec::new(),
            scope: Scope::default(),
            described: &[],
        }
    }

    /// Defines a function for the goal, and all that it needs.
    pub(crate) fn goal(mut self, expr: &Expr<L>) -> Function {
        let goal = self.core.declare_function(0, Arguments::Hidden);
        let body = L::goal(&mut self, expr);
        self.core
            .define_function(goal, Definition { parameters: Vec::new(), locals: self.scope.count, body });
        while let Some((id, function)) = self.undefined.pop() {
            (self.scope, self.described) = (Scope::default(), self.described_in(&self.program[id].scheme));
            let descriptors =
                self.described.iter().map(|name| self.declare(Variable::Descriptor(name.clone()))).collect();
            let definition = self.definition(descriptors, &L::spine(&self.program[id]));
            self.core.define_function(function, definition);
        }
        self.symbols.define_domains(&self.program.data, self.core);
        goal
    }

    fn described_in(&self, scheme: &'a Scheme) -> &'a [Name] {
        match self.instantiations {
            Instantiations::Erased => &scheme.data,
            Instantiations::Kept => &scheme.variables,
        }
    }

    fn definition(&mut self, mut parameters: Vec<Local>, spine: &Spine<L>) -> Definition {
        for (_, binder) in &spine.parameters {
            parameters.push(match binder {
                Some(binder) => self.bind(binder),
                None => self.fresh(),
            });
        }
        let body = (spine.finish)(self, spine.body);
        Definition { parameters, locals: self.scope.count, body }
    }

    /// Lifts an abstraction to a function of its own, which takes the variables that it mentions first.
    pub(crate) fn lift(&mut self, spine: &Spine<L>) -> Term {
        let outer = std::mem::take(&mut self.scope);
        let mut definition = self.definition(Vec::new(), spine);
        let (variables, locals): (Vec<_>, Vec<_>) =
            std::mem::replace(&mut self.scope, outer).captured.into_iter().unzip();
        definition.parameters.splice(..0, locals);
        let function = self.core.declare_function(definition.parameters.len(), Arguments::Hidden);
        self.core.define_function(function, definition);
        self.symbols.function_meanings.insert(function, spine.opaque());
        core::Expr::Partial(function, variables.into_iter().map(|variable| self.variable(variable)).collect())
            .into()
    }

    fn fresh(&mut self) -> Local {
        self.scope.count += 1;
        Local(self.scope.count - 1)
    }

    fn declare(&mut self, variable: Variable) -> Local {
        let local = self.fresh();
        self.scope.locals.insert(variable, local);
        local
    }

    pub(crate) fn bind(&mut self, binder: &Binder) -> Local {
        self.declare(Variable::Value(binder.id))
    }

    fn variable(&mut self, variable: Variable) -> Term {
        Term::from(self.scope.locals.get(&variable).copied().unwrap_or_else(|| {
            let local = self.declare(variable.clone());
            self.scope.captured.push((variable, local));
            local
        }))
    }

    pub(crate) fn descriptor(&mut self, ty: &Type) -> Term {
        if let TypeKind::Variable(name) = ty.kind()
            && self.described.contains(name)
        {
            return self.variable(Variable::Descriptor(name.clone()));
        }
        let (head, arguments) = TypeHead::of(ty);
        let constructor = self.symbols.descriptor(head, &self.program.data, self.core);
        core::Expr::Construct(
            constructor,
            arguments.into_iter().map(|ty| grow(|| self.descriptor(ty))).collect(),
        )
        .into()
    }

    fn constructor(&mut self, id: ConstructorId) -> Constructor {
        self.symbols.constructor(id, &self.program.data, self.core)
    }

    fn constructor_named(&mut self, name: &str) -> Constructor {
        self.constructor(self.program.data.find_constructor(name).expect("the checker has found it"))
    }

    pub(crate) fn term(&mut self, expr: &Expr<L>) -> Term {
        grow(|| L::term(self, expr))
    }

    /// For the forms that are not the language's own.
    pub(crate) fn shared_form(&mut self, expr: &Expr<L>) -> Term {
        Term::from(match &*expr.kind {
            ExprKind::Local(id) => return self.variable(Variable::Value(*id)),
            ExprKind::Nat(number) => core::Expr::Nat(number.clone()),
            ExprKind::Function(..) | ExprKind::Constructor(..) | ExprKind::Apply(..) => {
                return self.application(expr);
            }
            ExprKind::List { items, .. } => {
                let (nil, cons) = (self.constructor_named("Nil"), self.constructor_named("Cons"));
                let prepend =
                    |rest: core::Expr, item| core::Expr::Construct(cons, vec![self.term(item), rest.into()]);
                items.iter().rev().fold(core::Expr::Construct(nil, Vec::new()), prepend)
            }
            ExprKind::Plus(left, right) => {
                core::Expr::Compute(Operation::Add, self.term(left), self.term(right))
            }
            ExprKind::Equal(left, right) => {
                // An answer may show the result, so `Bool` must be known.
                self.constructor_named("True");
                let is_numeric = matches!(left.ty.kind(), TypeKind::Nat);
                let operation = if is_numeric { Operation::EqualNat } else { Operation::Equal };
                core::Expr::Compute(operation, self.term(left), self.term(right))
            }
            ExprKind::Failed => core::Expr::Fail,
            ExprKind::Case(case) => return self.case(case, Self::term),
            ExprKind::Own(_) => unreachable!("each language lowers its own forms"),
        })
    }

    pub(crate) fn case(
        &mut self,
        case: &typed::Case<L>,
        lower_body: fn(&mut Self, &Expr<L>) -> Term,
    ) -> Term {
        let scrutinee = self.term(&case.scrutinee);
        let mut arms: Vec<Arm> = Vec::new();
        let mut is_covered =
            vec![false; self.program.data[case.alternatives[0].constructor.data].constructors.len()];
        for alternative in &case.alternatives {
            if !std::mem::replace(&mut is_covered[alternative.constructor.tag as usize], true) {
                let fields = alternative.fields.iter().map(|field| self.bind(field)).collect();
                arms.push(Arm {
                    constructor: self.constructor(alternative.constructor),
                    fields,
                    body: lower_body(self, &alternative.body),
                });
            }
        }
        let Some((binder, body)) = case.catch_all.as_ref().filter(|_| is_covered.contains(&false)) else {
            return core::Expr::Case(core::Case { scrutinee, arms, otherwise: None }).into();
        };
        let subject = self.bind(binder);
        let case = core::Case { scrutinee: subject.into(), arms, otherwise: Some(lower_body(self, body)) };
        core::Expr::Let(subject, scrutinee, core::Expr::Case(case).into()).into()
    }

    fn application(&mut self, mut head: &Expr<L>) -> Term {
        let mut arguments = Vec::new();
        while let ExprKind::Apply(function, argument) = &*head.kind {
            arguments.push(self.term(argument));
            head = function;
        }
        arguments.reverse();
        let function = match &*head.kind {
            ExprKind::Constructor(id, _) if arguments.len() == self.program.data[*id].fields.len() => {
                return core::Expr::Construct(self.constructor(*id), arguments).into();
            }
            ExprKind::Constructor(id, _) => core::Expr::Partial(self.builder(*id), Vec::new()).into(),
            ExprKind::Function(id, types) => self.function(*id, types),
            _ => self.term(head),
        };
        if arguments.is_empty() { function } else { core::Expr::Apply(function, arguments).into() }
    }

    fn function(&mut self, id: FunctionId, types: &[Type]) -> Term {
        let (source, instantiations) = (&self.program[id], self.instantiations);
        let described = self.described_in(&source.scheme);
        let function = *self.symbols.functions.entry((id, instantiations)).or_insert_with(|| {
            let spine = L::spine(source);
            let function = self.core.declare_function(described.len() + spine.parameters.len(), L::ARGUMENTS);
            let named = FunctionMeaning::Named { id, descriptors: described.len(), instantiations };
            self.symbols
                .function_meanings
                .insert(function, if L::ARGUMENTS == Arguments::Shown { named } else { spine.opaque() });
            self.undefined.push((id, function));
            function
        });
        let position = |name| source.scheme.variables.iter().position(|variable| variable == name);
        let descriptors: Vec<Term> =
            described.iter().filter_map(position).map(|at| self.descriptor(&types[at])).collect();
        let form = if descriptors.len() == self.core.arity(function) {
            core::Expr::Call
        } else {
            core::Expr::Partial
        };
        form(function, descriptors).into()
    }

    fn builder(&mut self, id: ConstructorId) -> Function {
        let (constructor, arity) = (self.constructor(id), self.program.data[id].fields.len());
        *self.symbols.builders.entry(id).or_insert_with(|| {
            let function = self.core.declare_function(arity, L::ARGUMENTS);
            let parameters: Vec<Local> = (0..arity as u32).map(Local).collect();
            let body =
                core::Expr::Construct(constructor, parameters.iter().copied().map(Term::from).collect())
                    .into();
            self.core.define_function(function, Definition { parameters, locals: arity as u32, body });
            let meaning = match L::ARGUMENTS {
                Arguments::Shown => FunctionMeaning::Constructor(id),
                Arguments::Hidden => FunctionMeaning::Opaque(vec![Input::Argument; arity]),
            };
            self.symbols.function_meanings.insert(function, meaning);
            function
        })
    }
}

impl<L: Language> Spine<'_, L> {
    fn opaque(&self) -> FunctionMeaning {
        FunctionMeaning::Opaque(self.parameters.iter().map(|&(input, _)| input).collect())
    }
}

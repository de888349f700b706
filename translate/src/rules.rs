//! The translation of expressions and functions, rule by rule (figure 4.2 and section 4.1.4).

use cumin::{Cumin, Typed};
use frontend::data::ConstructorId;
use frontend::grow;
use frontend::typed::{self, Case, Expr, ExprKind, Function, LocalId};
use frontend::types::{Type, TypeKind};
use rustc_hash::FxHashMap;

use crate::interface::Interface;
use crate::naming::portable;
use crate::term::{Alternative, Binder, DeBruijnLevel, Hint, Kind, Term};

/// `⌈e⌉` for an expression without free variables.
pub fn translate_expression(interface: &Interface, expression: &Expr<Cumin>) -> Term {
    Translator::new(interface).expression(expression)
}

/// `{\x1 -> … {\xn -> ⌈e⌉} …}` for `f x1 … xn = e`.
pub fn translate_function(interface: &Interface, function: &Function<Cumin>) -> Term {
    let (parameters, body) = Translator::new(interface).scope(&function.parameters, &function.body);
    curried(parameters, body)
}

/// Wraps each level of a function in a singleton set.
fn curried(parameters: Vec<Binder>, body: Term) -> Term {
    parameters.into_iter().rfold(body, |body, parameter| Term::lambda(parameter, body).singleton())
}

struct Translator<'a> {
    interface: &'a Interface,
    levels: FxHashMap<LocalId, DeBruijnLevel>,
    depth: usize,
}

impl<'a> Translator<'a> {
    fn new(interface: &'a Interface) -> Self {
        Translator { interface, levels: FxHashMap::default(), depth: 0 }
    }

    fn expression(&mut self, source: &Expr<Cumin>) -> Term {
        grow(|| match &*source.kind {
            ExprKind::Local(id) => self.levels[id].variable(self.depth).singleton(),
            ExprKind::Nat(number) => Term::from(Kind::Nat(number.clone())).singleton(),
            ExprKind::Failed => Term::from(Kind::Failed(self.interface.ty(&source.ty))).singleton(),
            ExprKind::Constructor(id, types) => self.constructor(*id, self.types(types)),
            ExprKind::Function(id, types) => {
                Kind::Function { id: *id, types: self.types(types), arity: 0, span: source.span }.into()
            }
            ExprKind::Apply(function, argument) => self.binary([function, argument], Term::apply),
            ExprKind::Plus(left, right) => {
                self.binary([left, right], |x, y| Term::from(Kind::Plus(x, y)).singleton())
            }
            ExprKind::Equal(left, right) => {
                self.binary([left, right], |x, y| Term::from(Kind::Equal(x, y)).singleton())
            }
            ExprKind::List { element, items } => self.list(element, items, &source.ty),
            ExprKind::Case(case) => self.case(case),
            ExprKind::Own(Typed::Let { variable, bound, body }) => {
                let set = self.expression(bound);
                self.draw(set, variable, body)
            }
            ExprKind::Own(Typed::Free { variable, body }) => {
                let element = self.interface.ty(&variable.ty);
                let unknown = Kind::Unknown { element, variable: variable.name.clone(), span: variable.span };
                self.draw(unknown.into(), variable, body)
            }
        })
    }

    /// `{\x1 -> … {\xn -> {C x1 … xn}} …}`
    fn constructor(&self, id: ConstructorId, types: Vec<Type>) -> Term {
        let fields = self.interface.data.field_types(id, &types);
        let arguments = (0..fields.len()).rev().map(Term::variable);
        let value = arguments.fold(Kind::Constructor(id, types).into(), Term::apply);
        curried(fields.into_iter().map(Binder::of).collect(), value.singleton())
    }

    /// `⌈e1⌉ >>= \x1 -> ⌈e2⌉ >>= \x2 -> combine(x1, x2)`
    fn binary(&mut self, operands: [&Expr<Cumin>; 2], combine: fn(Term, Term) -> Term) -> Term {
        let outside = self.depth;
        let operands = operands.map(|operand| {
            let set = self.expression(operand);
            self.depth += 1;
            (set, self.fresh(operand))
        });
        self.depth = outside;
        draw_both(operands, combine)
    }

    /// The translation of the nested `Cons` that a list literal stands for.
    fn list(&mut self, element: &Type, items: &[Expr<Cumin>], ty: &Type) -> Term {
        let (element, list) = (self.interface.ty(element), self.interface.ty(ty));
        let [nil, cons] = ["Nil", "Cons"].map(|name| {
            let id = self.interface.data.find_constructor(name).expect("a list literal was checked");
            self.constructor(id, vec![element.clone()])
        });
        let prepend = Type::function(list.clone(), Type::set(list.clone()));
        let function = Binder::of(Type::function(element.clone(), Type::set(prepend.clone())));
        let (head, prepend) = (Binder::of(element), Binder::of(prepend));
        let tail = Binder::of(list);

        // An item stands under one binder for each item before it, and one for its own `Cons`.
        self.depth += items.len();
        items.iter().rfold(nil, |rest, item| {
            let first = [(cons.clone(), function.clone()), (self.expression(item), head.clone())];
            self.depth -= 1;
            draw_both([(draw_both(first, Term::apply), prepend.clone()), (rest, tail.clone())], Term::apply)
        })
    }

    /// `⌈e⌉ >>= \x -> case x of { p1 -> ⌈e1⌉; … }`
    fn case(&mut self, case: &Case<Cumin>) -> Term {
        let set = self.expression(&case.scrutinee);
        let patterns = case.alternatives.iter().map(|it| (Some(it.constructor), &it.fields[..], &it.body));
        let catch_all =
            case.catch_all.iter().map(|(binder, body)| (None, std::slice::from_ref(binder), body));
        self.depth += 1;
        let alternatives = patterns.chain(catch_all).map(|(constructor, variables, body)| {
            let (binders, body) = self.scope(variables, body);
            Alternative { constructor, binders, body }
        });
        let body = Kind::Case(Term::variable(0), alternatives.collect());
        self.depth -= 1;
        set.bind(self.fresh(&case.scrutinee), body.into())
    }

    /// `set >>= \variable -> ⌈body⌉`
    fn draw(&mut self, set: Term, variable: &typed::Binder, body: &Expr<Cumin>) -> Term {
        let (mut binders, body) = self.scope(std::slice::from_ref(variable), body);
        set.bind(binders.remove(0), body)
    }

    fn scope(&mut self, variables: &[typed::Binder], body: &Expr<Cumin>) -> (Vec<Binder>, Term) {
        let binders = variables.iter().map(|variable| {
            self.levels.insert(variable.id, DeBruijnLevel(self.depth));
            self.depth += 1;
            let hint =
                portable(&variable.name).map_or_else(|| Hint::Source(variable.name.clone()), Hint::Generated);
            Binder { hint, ty: self.interface.ty(&variable.ty) }
        });
        let scope = (binders.collect(), self.expression(body));
        self.depth -= variables.len();
        scope
    }

    /// A variable for an element of `⌈source⌉`.
    fn fresh(&self, source: &Expr<Cumin>) -> Binder {
        let ty = self.interface.ty(&source.ty);
        match (&*source.kind, ty.kind()) {
            (ExprKind::Function(id, _), TypeKind::Function(..)) => {
                Binder::generated(&format!("{}'", self.interface[*id].name), ty)
            }
            _ => Binder::of(ty),
        }
    }

    fn types(&self, sources: &[Type]) -> Vec<Type> {
        sources.iter().map(|source| self.interface.ty(source)).collect()
    }
}

fn draw_both([(left, x1), (right, x2)]: [(Term, Binder); 2], combine: fn(Term, Term) -> Term) -> Term {
    left.bind(x1, right.bind(x2, combine(Term::variable(1), Term::variable(0))))
}

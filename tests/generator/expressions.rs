//! Random types, and random expressions of a given type. Everything is bracketed and instantiated.

use quickcheck::Gen;

use super::types::{Declared, Substitution, Type, boolean, constructors, data, function, joined, list};

/// A recursive call that is sure to end, because one argument is a part of the caller's.
#[derive(Clone)]
pub struct Recursion {
    pub callee: Declared,
    pub position: usize,
    pub smaller: String,
}

pub struct Generator<'g> {
    random: &'g mut Gen,
    constructors: Vec<Declared>,
    pub prelude: Vec<Declared>,
    pub functions: Vec<Declared>,
    pub locals: Vec<Declared>,
    pub recursions: Vec<Recursion>,
    /// The type variables in scope, and those of them with a `Data` constraint.
    pub variables: Vec<char>,
    pub constrained: Vec<char>,
    /// How many in a hundred expressions are a choice or a free variable.
    pub guessing: usize,
    names: usize,
}

impl<'g> Generator<'g> {
    pub fn new(random: &'g mut Gen) -> Self {
        Generator {
            random,
            constructors: constructors(),
            prelude: super::types::prelude(),
            functions: Vec::new(),
            locals: Vec::new(),
            recursions: Vec::new(),
            variables: Vec::new(),
            constrained: Vec::new(),
            guessing: 0,
            names: 0,
        }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.pick((0..bound).collect()).expect("the bound is positive")
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn pick<T: Clone>(&mut self, options: Vec<T>) -> Option<T> {
        self.random.choose(&options).cloned()
    }

    pub fn ty(&mut self, depth: usize) -> Type {
        match self.below(if depth == 0 { 8 } else { 20 }) {
            0..=2 => Type::Nat,
            3 | 4 => boolean(),
            5 if self.chance(30) => data("Unit", []),
            5 => data("Colour", []),
            6 | 7 => self.pick(self.variables.clone()).map_or(Type::Nat, Type::Variable),
            8..=10 => list(self.ty(depth - 1)),
            11 | 12 => data("Pair", [self.ty(depth - 1), self.ty(depth - 1)]),
            13 if self.chance(50) => data("Either", [self.ty(depth - 1), self.ty(0)]),
            13 => data("Maybe", [self.ty(depth - 1)]),
            14 => data("Tree", [self.ty(0)]),
            15 if self.chance(50) => data("Steps", []),
            15 => data("Box", [self.ty(0)]),
            _ => function([self.ty(depth - 1)], self.ty(depth - 1)),
        }
    }

    pub fn data_type(&mut self, depth: usize) -> Type {
        let ty = self.ty(depth);
        if ty.is_data(&self.constrained) { ty } else { self.data_type(depth) }
    }

    /// Brings a variable into scope. Now and then it hides an older one.
    pub fn bind(&mut self, ty: Type) -> String {
        self.names += 1;
        let hidden =
            self.locals.iter().map(|local| local.name.clone()).filter(|name| name.starts_with('x')).collect();
        let reused = if self.chance(5) { self.pick(hidden) } else { None };
        let name = reused.unwrap_or_else(|| format!("x{}", self.names));
        self.locals.push(Declared::new(&name, "", ty));
        name
    }

    /// Brings into scope a variable that nothing will hide.
    pub fn bind_for_good(&mut self, ty: Type) -> String {
        self.names += 1;
        let name = format!("y{}", self.names);
        self.locals.push(Declared::new(&name, "", ty));
        name
    }

    pub fn expression(&mut self, ty: &Type, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(ty) };
        let outside = self.locals.len();
        let text =
            if self.chance(self.guessing) { Some(self.guess(ty, depth)) } else { self.compound(ty, depth) };
        self.locals.truncate(outside);
        text.unwrap_or_else(|| self.leaf(ty))
    }

    fn compound(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let visible = self.visible_locals();
        match (self.below(20), ty) {
            (0..=7, _) if let Some(call) = self.recursive_call(ty, depth) => Some(call),
            (0..=2, Type::Nat) => {
                Some(format!("({} + {})", self.expression(ty, depth), self.expression(ty, depth)))
            }
            (0..=2, Type::Data("Bool", _)) => {
                let compared = self.data_type(1);
                Some(format!(
                    "({} == {})",
                    self.expression(&compared, depth),
                    self.expression(&compared, depth)
                ))
            }
            (0 | 1, Type::Data("List", element)) => {
                let items: Vec<_> = (0..self.below(4)).map(|_| self.expression(&element[0], depth)).collect();
                Some(format!("[{}]<:{}:>", items.join(", "), element[0]))
            }
            (0..=4, _) => {
                self.call(self.constructors.clone(), ty, depth).or_else(|| self.call(visible, ty, depth))
            }
            (5..=8, _) => self.call(visible, ty, depth),
            (9..=12, _) => self.call(self.functions.clone(), ty, depth),
            (13 | 14, _) => self.call(self.prelude.clone(), ty, depth),
            (15 | 16, _) => {
                let bound_type = self.ty(2);
                let bound = self.expression(&bound_type, depth);
                Some(format!("(let {} = {bound} in {})", self.bind(bound_type), self.expression(ty, depth)))
            }
            _ => {
                let local = self.pick(visible).filter(|_| self.chance(70));
                let examined = local.as_ref().map_or_else(|| self.ty(2), |local| local.ty.clone());
                let scrutinee = local.map_or_else(|| self.expression(&examined, depth), |local| local.name);
                self.case(&scrutinee, &examined, |this, _| this.expression(ty, depth))
            }
        }
    }

    /// `None` unless `examined` is a data type. `body` is told which fields have that same type.
    pub fn case(
        &mut self,
        scrutinee: &str,
        examined: &Type,
        mut body: impl FnMut(&mut Self, Vec<String>) -> String,
    ) -> Option<String> {
        let mut patterns = self.constructors_of(examined);
        let first = self.below(patterns.len().checked_sub(1)? + 1);
        patterns.rotate_left(first);
        let dropped = patterns.len() > 1 && self.chance(15);
        patterns.truncate(patterns.len() - usize::from(dropped));
        let (outside, mut alternatives) = (self.locals.len(), Vec::new());
        for (constructor, known) in patterns {
            let (mut pattern, mut parts) = (constructor.name.clone(), Vec::new());
            for field in constructor.ty.substitute(&known).split().0 {
                let name = self.bind_for_good(field.clone());
                pattern = format!("{pattern} {name}");
                parts.extend((field == *examined).then_some(name));
            }
            alternatives.push(format!("{pattern} -> {}", body(self, parts)));
            self.locals.truncate(outside);
        }
        if dropped && self.chance(80) {
            alternatives.push(format!("{} -> {}", self.bind(examined.clone()), body(self, Vec::new())));
            self.locals.truncate(outside);
        }
        Some(format!("(case {scrutinee} of {{ {} }})", alternatives.join("; ")))
    }

    /// One of `heads`, applied to as many arguments as give it the type.
    fn call(&mut self, heads: Vec<Declared>, ty: &Type, depth: usize) -> Option<String> {
        let mut fitting = Vec::new();
        for head in &heads {
            let (parameters, result) = head.ty.split();
            for given in 0..=parameters.len() {
                let (rest, mut known) = (function(&parameters[given..], result.clone()), Substitution::new());
                let fits = rest.matches(ty, &head.variables, &mut known);
                let is_allowed = |(name, ty): &(char, Type)| {
                    !head.constrained.contains(name) || ty.is_data(&self.constrained)
                };
                if fits && known.iter().all(is_allowed) {
                    fitting.push((head, parameters[..given].to_vec(), known));
                }
            }
        }
        let (head, parameters, mut known) = self.pick(fitting)?;
        for &variable in &head.variables {
            known.push((
                variable,
                if head.constrained.contains(&variable) { self.data_type(1) } else { self.ty(1) },
            ));
        }
        let arguments =
            parameters.iter().map(|parameter| self.expression(&parameter.substitute(&known), depth));
        Some(applied(head.at(&known), arguments))
    }

    fn recursive_call(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let Recursion { callee, position, smaller } = self.pick(self.recursions.clone())?;
        let (parameters, result) = callee.ty.split();
        let given = (position + 1..=parameters.len())
            .find(|&given| function(&parameters[given..], result.clone()) == *ty)?;
        let argument = |at| {
            if at == position { smaller.clone() } else { self.expression(&parameters[at], depth.min(1)) }
        };
        Some(applied(callee.at(&Vec::new()), (0..given).map(argument)))
    }

    fn leaf(&mut self, ty: &Type) -> String {
        let locals = self.visible_locals().into_iter().filter(|local| local.ty == *ty).collect();
        match self.pick(locals) {
            _ if self.chance(1) => format!("failed<:{ty}:>"),
            Some(local) if matches!(ty, Type::Variable(_)) || self.chance(85) => local.name,
            _ => self.build(ty, 1, false, Self::leaf),
        }
    }

    /// A closed expression with one value. If `wild`, the functions in it guess when they are called.
    pub fn value(&mut self, ty: &Type, wild: bool) -> String {
        let inner = if wild {
            |this: &mut Self, ty: &Type| this.value(ty, true)
        } else {
            |this: &mut Self, ty: &Type| this.value(ty, false)
        };
        self.build(ty, 2, wild, inner)
    }

    fn build(&mut self, ty: &Type, depth: usize, wild: bool, part: fn(&mut Self, &Type) -> String) -> String {
        match ty {
            Type::Nat => self.below(4).to_string(),
            Type::Variable(_) => format!("failed<:{ty}:>"),
            Type::Function(parameter, result) if wild => {
                format!("(oneOf<:{result}, {parameter}:> {} {})", part(self, result), part(self, result))
            }
            Type::Function(parameter, result) if parameter == result && self.chance(50) => {
                format!("id<:{result}:>")
            }
            Type::Function(parameter, result) => {
                format!("(const<:{result}, {parameter}:> {})", part(self, result))
            }
            Type::Data(..) => {
                let options = self.constructors_of(ty);
                let chosen = match depth {
                    0 => 0,
                    _ => self.below(options.len()).max(self.below(options.len())),
                };
                let (constructor, known) = &options[chosen];
                let field = |field| {
                    if field == *ty { self.build(ty, depth - 1, wild, part) } else { part(self, &field) }
                };
                applied(
                    constructor.at(known),
                    constructor.ty.substitute(known).split().0.into_iter().map(field),
                )
            }
        }
    }

    fn constructors_of(&self, ty: &Type) -> Vec<(Declared, Substitution)> {
        let instance = |constructor: &Declared| {
            let mut known = Substitution::new();
            let fits = constructor.ty.split().1.matches(ty, &constructor.variables, &mut known);
            fits.then(|| (constructor.clone(), known))
        };
        self.constructors.iter().filter_map(instance).collect()
    }

    fn visible_locals(&self) -> Vec<Declared> {
        let is_hidden =
            |at: usize| self.locals[at + 1..].iter().any(|later| later.name == self.locals[at].name);
        (0..self.locals.len()).filter(|&at| !is_hidden(at)).map(|at| self.locals[at].clone()).collect()
    }
}

fn applied(head: String, arguments: impl Iterator<Item = String>) -> String {
    match joined(arguments, " ") {
        none if none.is_empty() => head,
        arguments => format!("({head} {arguments})"),
    }
}

//! A core program: the constructors, types and functions declared so far.

use super::{Constructor, Expr, Function, Local, Term};

#[derive(Clone, Debug)]
pub struct Definition {
    pub parameters: Vec<Local>,
    /// All its variables are numbered below this.
    pub locals: u32,
    pub body: Term,
}

impl Definition {
    /// The functions that it calls or applies partially.
    pub(crate) fn mentions(&self) -> Vec<Function> {
        let mut mentioned = Vec::new();
        self.body.contains(|expr| {
            if let Expr::Call(function, _) | Expr::Partial(function, _) = expr {
                mentioned.push(*function);
            }
            false
        });
        mentioned
    }
}

/// Whether the arguments of a partial application are part of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arguments {
    Shown,
    Hidden,
}

/// What a logic variable of some type can become.
#[derive(Clone, Debug)]
pub enum Domain {
    Nat,
    Data(Vec<Variant>),
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub constructor: Constructor,
    /// Leaves the descriptor of each field on a stack.
    pub fields: Vec<TypeStep>,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeStep {
    /// Pushes the descriptor of the guessed type itself.
    Same,
    /// Pushes one of its arguments.
    Argument(usize),
    /// Replaces the topmost descriptors by a new one that holds them.
    Build(Constructor),
}

/// What the constructors of one data type look like, which decides how a `case` tells them apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Family {
    pub size: usize,
    pub with_fields: usize,
}

#[derive(Debug)]
struct DeclaredConstructor {
    arity: usize,
    family: Family,
    domain: Option<Domain>,
}

#[derive(Debug)]
struct DeclaredFunction {
    arity: usize,
    arguments: Arguments,
    definition: Definition,
}

#[derive(Debug)]
pub struct Program {
    constructors: Vec<DeclaredConstructor>,
    functions: Vec<DeclaredFunction>,
    widest: usize,
}

impl Default for Program {
    fn default() -> Program {
        let mut program = Program { constructors: Vec::new(), functions: Vec::new(), widest: 0 };
        program.declare_constructors(&[0, 0]);
        program
    }
}

impl Program {
    /// Declares the constructors of one data type by their numbers of fields.
    pub fn declare_constructors(&mut self, arities: &[usize]) -> Vec<Constructor> {
        let family = Family { size: arities.len(), with_fields: arities.iter().filter(|&&n| n > 0).count() };
        let declare = |&arity: &usize| {
            self.widest = self.widest.max(arity);
            self.constructors.push(DeclaredConstructor { arity, family, domain: None });
            Constructor(self.constructors.len() as u32 - 1)
        };
        arities.iter().map(declare).collect()
    }

    /// Makes `descriptor` stand for a type that can be guessed.
    pub fn define_domain(&mut self, descriptor: Constructor, domain: Domain) {
        self.constructors[descriptor.0 as usize].domain = Some(domain);
    }

    /// Declares a function, which fails until it is defined.
    pub fn declare_function(&mut self, arity: usize, arguments: Arguments) -> Function {
        let definition = Definition {
            parameters: (0..arity as u32).map(Local).collect(),
            locals: arity as u32,
            body: Expr::Fail.into(),
        };
        self.widest = self.widest.max(arity);
        self.functions.push(DeclaredFunction { arity, arguments, definition });
        Function(self.functions.len() as u32 - 1)
    }

    /// Defines a function, before the first search that can reach it.
    pub fn define_function(&mut self, function: Function, definition: Definition) {
        self.functions[function.0 as usize].definition = definition;
    }

    pub fn arity(&self, function: Function) -> usize {
        self.functions[function.0 as usize].arity
    }

    pub(crate) fn arguments(&self, function: Function) -> Arguments {
        self.functions[function.0 as usize].arguments
    }

    pub(crate) fn definition(&self, function: Function) -> &Definition {
        &self.functions[function.0 as usize].definition
    }

    pub(crate) fn field_count(&self, constructor: Constructor) -> usize {
        self.constructors[constructor.0 as usize].arity
    }

    pub(crate) fn family(&self, constructor: Constructor) -> Family {
        self.constructors[constructor.0 as usize].family
    }

    #[inline(always)]
    pub(crate) fn describes_nat(&self, descriptor: Constructor) -> bool {
        matches!(self.constructors[descriptor.0 as usize].domain, Some(Domain::Nat))
    }

    /// The constructors of the data type that a descriptor stands for, if it stands for one.
    #[inline(always)]
    pub(crate) fn variants(&self, descriptor: Constructor) -> Option<&[Variant]> {
        match &self.constructors[descriptor.0 as usize].domain {
            Some(Domain::Data(variants)) => Some(variants),
            _ => None,
        }
    }

    pub(crate) fn constructor_count(&self) -> usize {
        self.constructors.len()
    }

    /// The most fields or parameters that anything has.
    pub(crate) fn widest(&self) -> usize {
        self.widest
    }
}

//! Core programs as text, for the tests of the optimiser.
//!
//! A program has one `(name parameter… body)` for each function. Variables are printed as `x0`, `x1` and so on, a `Force`
//! as `force`, and a copy that the optimiser has made as `copy`.

use std::collections::HashMap;
use std::iter::Peekable;
use std::str::SplitWhitespace;

use crate::core::{
    Arguments, Arm, Case, Constructor, Definition, Expr, Function, Local, Operation, Program, Term,
};

const CONSTRUCTORS: [&str; 6] = ["False", "True", "Nil", "Cons", "Pair", "Box"];

enum Tree {
    Word(String),
    List(Vec<Tree>),
}

fn trees(words: &mut Peekable<SplitWhitespace>) -> Vec<Tree> {
    let mut found = Vec::new();
    while let Some(word) = words.next().filter(|&word| word != ")") {
        found.push(if word == "(" { Tree::List(trees(words)) } else { Tree::Word(word.into()) });
    }
    found
}

impl Tree {
    fn word(&self) -> &str {
        if let Tree::Word(word) = self { word } else { "" }
    }

    fn parts(&self) -> &[Tree] {
        if let Tree::List(parts) = self { parts } else { std::slice::from_ref(self) }
    }
}

pub struct Text {
    pub program: Program,
    functions: Vec<String>,
    locals: HashMap<String, Local>,
    count: u32,
}

impl Text {
    pub fn read(source: &str) -> Text {
        let spaced = source.replace('(', " ( ").replace(')', " ) ");
        let definitions = trees(&mut spaced.split_whitespace().peekable());
        let mut text =
            Text { program: Program::default(), functions: Vec::new(), locals: HashMap::new(), count: 0 };
        for arities in [&[0, 2][..], &[2], &[1]] {
            text.program.declare_constructors(arities);
        }
        for definition in &definitions {
            text.functions.push(definition.parts()[0].word().into());
            text.program.declare_function(definition.parts().len() - 2, Arguments::Hidden);
        }
        for (number, definition) in (0..).zip(&definitions) {
            let [_, parameters @ .., body] = definition.parts() else { panic!("a definition has a body") };
            text.count = 0;
            let parameters = parameters.iter().map(|it| text.bind(it)).collect();
            let body = text.term(body);
            text.program
                .define_function(Function(number), Definition { parameters, locals: text.count, body });
        }
        text
    }

    pub fn function(&self, name: &str) -> Option<Function> {
        self.functions.iter().position(|it| it == name).map(|at| Function(at as u32))
    }

    fn bind(&mut self, name: &Tree) -> Local {
        self.locals.insert(name.word().into(), Local(self.count));
        self.count += 1;
        Local(self.count - 1)
    }

    fn term(&mut self, tree: &Tree) -> Term {
        let constructor =
            |name| CONSTRUCTORS.iter().position(|it| *it == name).map(|at| Constructor(at as u32));
        let (head, rest) = tree.parts().split_first().expect("no list is empty");
        Term::from(match (head.word(), rest) {
            ("fail", []) => Expr::Fail,
            ("free", []) => Expr::Free(Expr::Construct(Constructor::FALSE, Vec::new()).into()),
            ("+", [left, right]) => Expr::Compute(Operation::Add, self.term(left), self.term(right)),
            ("==", [left, right]) => Expr::Compute(Operation::EqualNat, self.term(left), self.term(right)),
            ("let", [name, bound, body]) => {
                let bound = self.term(bound);
                Expr::Let(self.bind(name), bound, self.term(body))
            }
            ("case", [scrutinee, arms @ ..]) => {
                let scrutinee = self.term(scrutinee);
                let arms = arms.iter().map(|arm| {
                    let [name, fields @ .., body] = arm.parts() else { panic!("an arm has a body") };
                    let fields = fields.iter().map(|it| self.bind(it)).collect();
                    Arm { constructor: constructor(name.word()).unwrap(), fields, body: self.term(body) }
                });
                Expr::Case(Case { scrutinee, arms: arms.collect(), otherwise: None })
            }
            (word, _) => {
                let arguments: Vec<_> = rest.iter().map(|it| self.term(it)).collect();
                let function = match (constructor(word), self.function(word), word.parse()) {
                    (Some(constructor), ..) => return Expr::Construct(constructor, arguments).into(),
                    (_, Some(function), _) if self.program.arity(function) == 0 => {
                        Expr::Call(function, Vec::new()).into()
                    }
                    (_, Some(function), _) => Expr::Partial(function, Vec::new()).into(),
                    (_, _, Ok(number)) => Expr::Nat(number).into(),
                    _ if word.is_empty() => self.term(head),
                    _ => self.locals[word].into(),
                };
                if arguments.is_empty() {
                    return function;
                }
                Expr::Apply(function, arguments)
            }
        })
    }

    pub fn show(&self, term: &Term) -> String {
        let list = |head: String, parts: Vec<String>| match parts.is_empty() {
            true => head,
            false => format!("({head} {})", parts.join(" ")),
        };
        let variable = |local: &Local| format!("x{}", local.0);
        let name = |it: &Function| self.functions.get(it.0 as usize).cloned().unwrap_or("copy".into());
        let mut parts = Vec::new();
        term.for_each_part(|part| parts.push(self.show(part)));
        let head = match &**term {
            Expr::Local(local) => variable(local),
            Expr::Nat(number) => number.to_string(),
            Expr::Construct(constructor, _) => CONSTRUCTORS[constructor.0 as usize].into(),
            Expr::Call(function, _) | Expr::Partial(function, _) => name(function),
            Expr::Apply(..) => "apply".into(),
            Expr::Compute(operation, ..) => if *operation == Operation::Add { "+" } else { "==" }.into(),
            Expr::Free(_) => return "free".into(),
            Expr::Fail => "fail".into(),
            Expr::Let(local, ..) => format!("let {}", variable(local)),
            Expr::Force(local, ..) => format!("force {}", variable(local)),
            Expr::Case(case) => {
                for (arm, body) in case.arms.iter().zip(&mut parts[1..]) {
                    let pattern = arm.fields.iter().map(variable).chain([body.clone()]);
                    *body = list(CONSTRUCTORS[arm.constructor.0 as usize].into(), pattern.collect());
                }
                "case".into()
            }
        };
        list(head, parts)
    }
}

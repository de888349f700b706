//! One pass of the simplifier, from the outside in.
//!
//! It descends to the head of a term and keeps what surrounds the head, arguments and a `>>=`, in a
//! [`Context`]. Each law is a meeting of a head with its context. Where none applies, the output is rebuilt.

use frontend::{Deep, grow};

use super::Law;
use super::code::{Code, Continuation, Environment};
use super::uses::{Place, UseTable, Uses};
use crate::term::{Binder, DeBruijnLevel, Hint, Kind, Term};

/// `□ arguments >>= continuation`
#[derive(Default)]
struct Context {
    /// The first argument last.
    arguments: Vec<Code>,
    continuation: Option<Continuation>,
}

pub(super) struct Outcome {
    pub term: Term,
    pub rewrites: usize,
    pub last_law: Option<Law>,
}

/// Makes at most `limit` rewrites. A higher limit makes the same ones first.
pub(super) fn run(term: &Term, free_variables: usize, limit: usize) -> Outcome {
    let uses = UseTable::of(term, free_variables);
    let mut pass = Pass { uses, depth: 0, limit, rewrites: 0, last_law: None, drops_arguments: false };
    let environment = pass.bind_fresh(&Environment::default(), free_variables);
    let term = pass.code(Code::new(term, &environment));
    Outcome { term, rewrites: pass.rewrites, last_law: pass.last_law }
}

struct Pass {
    uses: UseTable,
    /// The number of binders around the output that is being built.
    depth: usize,
    limit: usize,
    rewrites: usize,
    last_law: Option<Law>,
    /// Unused arguments may mention each other, so all of them go in one rewrite.
    drops_arguments: bool,
}

/// What became of the head of a term.
enum Step {
    /// It gave way to other code, which is simplified in the same context.
    Continue(Code),
    /// It is output, around which the context is rebuilt.
    Stuck(Term),
}

impl Pass {
    /// Whether a law that applies may be used.
    fn fire(&mut self, law: Law) -> bool {
        let allowed = self.rewrites < self.limit;
        if allowed {
            self.rewrites += 1;
            self.last_law = Some(law);
        }
        allowed
    }

    fn code(&mut self, code: Code) -> Term {
        self.code_in(code, Context::default())
    }

    fn code_in(&mut self, mut code: Code, mut context: Context) -> Term {
        grow(|| {
            loop {
                let step = match &code {
                    Code::Bound(level) => Step::Stuck(level.variable(self.depth)),
                    Code::Closure(term, environment) if !code.is_lambda() => {
                        self.head(term, environment, &mut context)
                    }
                    _ => self.function(&code, &mut context),
                };
                match step {
                    Step::Continue(next) => code = next,
                    Step::Stuck(head) => return self.rebuild(head, context),
                }
            }
        })
    }

    fn head(&mut self, term: &Term, environment: &Environment, context: &mut Context) -> Step {
        let close = |part| Code::new(part, environment);
        match &**term {
            Kind::Apply(function, argument) => {
                context.arguments.push(close(argument));
                return Step::Continue(close(function));
            }
            Kind::Singleton(element) if context.continuation.is_some() && self.fire(Law::FirstMonad) => {
                context.arguments.push(close(element));
                return Step::Continue(context.continuation.take().expect("it was just seen").function);
            }
            Kind::Bind { set, function, .. } if is_return(function) && self.fire(Law::SecondMonad) => {
                return Step::Continue(close(set));
            }
            Kind::Bind { set, element, function }
                if context.continuation.is_none() || self.fire(Law::ThirdMonad) =>
            {
                let first = Continuation { element: element.clone(), function: close(function) };
                context.continuation = Some(match context.continuation.take() {
                    None => first,
                    Some(second) => Continuation {
                        element: element.clone(),
                        function: Code::Chain(Deep::new([first, second])),
                    },
                });
                return Step::Continue(close(set));
            }
            _ => {}
        }
        Step::Stuck(term.map_children(|child, binders| {
            let inside = self.bind_fresh(environment, binders.len());
            let child = self.code(Code::new(child, &inside));
            self.depth -= binders.len();
            child
        }))
    }

    /// A lambda, or a chain.
    fn function(&mut self, function: &Code, context: &mut Context) -> Step {
        let (binder, uses) = self.parameter(function);
        let Some(argument) = context.arguments.pop() else {
            return match eta_reduced(function, uses) {
                Some(reduced) if self.fire(Law::Eta) => Step::Continue(reduced),
                _ => Step::Stuck(self.lambda(function, binder, Context::default())),
            };
        };
        let reduces = if uses == Uses::Never {
            self.drops_arguments = self.drops_arguments || self.fire(Law::Beta);
            self.drops_arguments
        } else {
            keeps_sharing(&binder, uses, &argument) && self.fire(Law::Beta)
        };
        if reduces {
            return Step::Continue(enter(function, argument, context));
        }
        // The redex stays, as a `let`. It stands for `{argument} >>= function`, so the third law moves its
        // context inside, where the context may meet the lambda's body.
        let is_surrounded = context.continuation.is_some() || !context.arguments.is_empty();
        let floats = is_surrounded && self.fire(Law::ThirdMonad);
        let inside = if floats { std::mem::take(context) } else { Context::default() };
        Step::Stuck(self.lambda(function, binder, inside).apply(self.code(argument)))
    }

    fn parameter(&self, function: &Code) -> (Binder, Uses) {
        match function {
            Code::Closure(term, _) if let Kind::Lambda(binder, _) = &**term => {
                (binder.clone(), self.uses.get(term))
            }
            Code::Chain(chain) if chain[0].function.is_lambda() => self.parameter(&chain[0].function),
            Code::Chain(chain) => (Binder::of(chain[0].element.clone()), Uses::Once(Place::Direct)),
            _ => unreachable!("only lambdas and chains have a parameter"),
        }
    }

    fn lambda(&mut self, function: &Code, binder: Binder, mut context: Context) -> Term {
        let body = enter(function, Code::Bound(DeBruijnLevel(self.depth)), &mut context);
        self.depth += 1;
        let body = self.code_in(body, context);
        self.depth -= 1;
        Term::lambda(binder, body)
    }

    fn rebuild(&mut self, head: Term, context: Context) -> Term {
        let set = context.arguments.into_iter().rfold(head, |head, argument| head.apply(self.code(argument)));
        match context.continuation {
            Some(Continuation { element, function }) => {
                Kind::Bind { set, element, function: self.code(function) }.into()
            }
            None => set,
        }
    }

    /// Goes under `count` binders of the output.
    fn bind_fresh(&mut self, environment: &Environment, count: usize) -> Environment {
        self.depth += count;
        (self.depth - count..self.depth)
            .fold(environment.clone(), |outer, level| outer.with(Code::Bound(DeBruijnLevel(level))))
    }
}

/// Whether putting `argument` in place of its variable leaves it evaluated as often as before.
fn keeps_sharing(binder: &Binder, uses: Uses, argument: &Code) -> bool {
    match uses {
        Uses::Never | Uses::Once(Place::Direct) => true,
        // An operand only returns to where the source had it, but a `let` shares its work between choices.
        Uses::Once(Place::AfterDraw) => matches!(binder.hint, Hint::Generated(_)) || argument.is_cheap(),
        Uses::Once(Place::InFunction) => argument.is_value(),
        Uses::Many => argument.is_atom(),
    }
}

/// The body of `function` for `argument`. A chain is never applied inside another `>>=`.
fn enter(function: &Code, argument: Code, context: &mut Context) -> Code {
    match function {
        Code::Closure(term, environment) if let Kind::Lambda(_, body) = &**term => {
            Code::new(body, &environment.with(argument))
        }
        Code::Chain(chain) => {
            context.continuation = Some(chain[1].clone());
            enter(&chain[0].function, argument, context)
        }
        _ => {
            context.arguments.push(argument);
            function.clone()
        }
    }
}

/// `f` for `\x -> f x`.
fn eta_reduced(function: &Code, uses: Uses) -> Option<Code> {
    if let Code::Closure(term, environment) = function
        && let Kind::Lambda(binder, body) = &**term
        && let Kind::Apply(reduced, argument) = &**body
        && argument.is_variable(0)
        && matches!(uses, Uses::Once(_))
        // The use that was counted is the argument, unless a lambda ignores that.
        && !matches!(**reduced, Kind::Lambda(..))
    {
        let unused = Code::new(&Kind::Failed(binder.ty.clone()).into(), environment);
        return Some(Code::new(reduced, &environment.with(unused)));
    }
    None
}

/// Whether it is `\x -> {x}`.
fn is_return(function: &Term) -> bool {
    matches!(&**function, Kind::Lambda(_, body) if matches!(&**body, Kind::Singleton(x) if x.is_variable(0)))
}

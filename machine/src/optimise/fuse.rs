//! Fusion: a copy of a function that does to its result what the caller would do, so that the result is never built.
//!
//! This is fixed-point promotion (Ohori and Sasano, POPL 2007). For `sum (upto a b)`, the call of `sum` moves into
//! the branches of `upto`, and is unfolded wherever it meets a constructor:
//!
//! ```text
//! sumUpto a b = case a == b of          sumUpto a b = case a == b of         sumUpto a b = case a == b of
//!   True -> sum Nil                       True -> 0                            True -> 0
//!   False -> sum (Cons a (upto …))        False -> a + sum (upto (a + 1) b)    False -> a + sumUpto (a + 1) b
//! ```
//!
//! The simplifier takes the first step, and the second is this pass again, which finds the copy in its table.
//!
//! A producer runs at the very moment when its consumer would have forced it, and once. So no guess, failure or loop
//! changes its place. But the rest of a fused list is no thunk that branches could share, so where the program
//! guesses, only producers are fused that do no work worth sharing. The other two [`Consumer`]s remove the wrappers and closures of code in a monad.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Optimiser, World};
use crate::core::{
    Arguments, Arm, Case, Constructor, Definition, Expr, Function, Local, Operation, Program, Term, grow,
};

/// The largest producer or consumer, and the largest copy before it is simplified.
const MOST_FUSED: u32 = 150;
const LARGEST_COPY: u32 = 600;
const MOST_PARAMETERS: usize = 10;
/// How many consumers one copy may have taken in, and how many copies a goal may get.
const DEEPEST_FUSION: u32 = 8;
const MOST_COPIES: u32 = 150;

/// What is done to the result of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Consumer {
    /// A function takes it apart, as the argument at this position, and recurs on its fields.
    Function(Function, usize),
    /// It is applied to this many arguments.
    Application(usize),
    /// One field is taken out of it. Its type has only this constructor.
    Field(Constructor, usize),
}

#[derive(Default)]
pub(super) struct Fusions {
    /// By consumer and producer; `None` where no copy is worth making.
    copies: FxHashMap<(Consumer, Function), Option<Function>>,
    depths: FxHashMap<Function, u32>,
    /// The functions whose bodies are being fused.
    open: FxHashSet<Function>,
    pub copies_for_goal: u32,
}

impl Optimiser {
    /// Fuses the calls in a simplified function. Each round finds what simplifying the one before uncovered.
    pub(super) fn fuse(&mut self, function: Function, program: &mut Program) {
        self.fusions.open.insert(function);
        for _ in 0..super::ROUNDS {
            let definition = self.definitions[&function].clone();
            let mut pass = Pass { optimiser: self, program, has_fused: false };
            let body = pass.term(&definition.body);
            if !pass.has_fused {
                break;
            }
            let copies = self.simplify_with_copies(function, Definition { body, ..definition }, program);
            for copy in copies {
                self.fuse(copy, program);
            }
        }
        self.fusions.open.remove(&function);
    }
}

struct Pass<'a> {
    optimiser: &'a mut Optimiser,
    program: &'a mut Program,
    has_fused: bool,
}

impl Pass<'_> {
    fn term(&mut self, term: &Term) -> Term {
        let mut term = grow(|| term.with_parts(|part| self.term(part)));
        while let Some(fused) = self.node(&term) {
            self.has_fused = true;
            term = fused;
        }
        term
    }

    fn node(&mut self, term: &Term) -> Option<Term> {
        match &**term {
            Expr::Call(function, arguments) => (0..arguments.len()).find_map(|at| {
                let others = [&arguments[..at], &arguments[at + 1..]];
                self.call(Consumer::Function(*function, at), &arguments[at], &others)
            }),
            Expr::Apply(function, arguments) => {
                self.call(Consumer::Application(arguments.len()), function, &[arguments])
            }
            Expr::Case(case) => self.selection(case),
            _ => None,
        }
    }

    /// `case p x of C f -> f y` becomes `(the field of p x) y`, if that field is all that the arm needs, and first.
    fn selection(&mut self, Case { scrutinee, arms, .. }: &Case) -> Option<Term> {
        let Arm { constructor, fields, body } = &arms[0];
        if self.program.family(*constructor).size > 1 || body.size() > MOST_FUSED {
            return None;
        }
        let first = evaluated_first(body)?;
        let at = fields.iter().position(|field| *field == first)?;
        let mut uses = 0;
        let is_needed_again = body.contains(|expr| {
            uses += usize::from(matches!(expr, Expr::Local(local) if fields.contains(local)));
            uses > 1
        });
        if is_needed_again {
            return None;
        }
        let field = self.call(Consumer::Field(*constructor, at), scrutinee, &[])?;
        Some(self.term(&replaced(body, first, &field)))
    }

    /// The call of the copy that does to the `produced` term what the consumer would, given its `other` arguments.
    fn call(&mut self, consumer: Consumer, produced: &Term, other: &[&[Term]]) -> Option<Term> {
        match &**produced {
            Expr::Call(producer, arguments) => {
                let copy = self.copy(consumer, *producer)?;
                Some(Expr::Call(copy, [arguments.clone(), other.concat()].concat()).into())
            }
            Expr::Let(local, bound, body) if produced.size() <= MOST_FUSED => {
                Some(Expr::Let(*local, bound.clone(), self.call(consumer, body, other)?).into())
            }
            _ => None,
        }
    }

    fn copy(&mut self, consumer: Consumer, producer: Function) -> Option<Function> {
        let Pass { optimiser, program, .. } = self;
        if let Some(&known) = optimiser.fusions.copies.get(&(consumer, producer)) {
            return known;
        }
        let original = if let Consumer::Function(function, _) = consumer { function } else { producer };
        let is_deterministic = optimiser.mode.world == World::Deterministic;
        let Fusions { depths, open, copies_for_goal, .. } = &optimiser.fusions;
        let depth = 1 + [original, producer].iter().filter_map(|it| depths.get(it)).max().unwrap_or(&0);
        // An unfinished copy that is fed to itself would lead to ever larger ones.
        let is_unfinished = |it: &Function| open.contains(it) && depths.contains_key(it);
        if depth > DEEPEST_FUSION
            || *copies_for_goal >= MOST_COPIES
            || [original, producer].iter().any(is_unfinished)
        {
            return None;
        }
        let definition = promoted(consumer, producer, &optimiser.definitions, optimiser.mode.world);
        let copy =
            definition.as_ref().map(|it| program.declare_function(it.parameters.len(), Arguments::Hidden));
        optimiser.fusions.copies.insert((consumer, producer), copy);
        let (copy, definition) = copy.zip(definition)?;
        optimiser.fusions.depths.insert(copy, depth);
        optimiser.fusions.copies_for_goal += 1;
        program.define_function(copy, definition.clone());
        // Counted as part of the producer's recursion, its calls of the producer are not held back for sharing.
        optimiser.graph.add_copy(copy, if is_deterministic { original } else { producer }, program);
        let specialised = optimiser.simplify_with_copies(copy, definition, program);
        for function in specialised.into_iter().chain([copy]) {
            optimiser.fuse(function, program);
        }
        // It is specialised from this definition, in which it calls itself.
        program.define_function(copy, optimiser.definitions[&copy].clone());
        Some(copy)
    }
}

/// The variable that a term evaluates before it does anything else.
fn evaluated_first(mut term: &Term) -> Option<Local> {
    loop {
        term = match &**term {
            Expr::Local(local) => return Some(*local),
            Expr::Apply(first, _) | Expr::Compute(_, first, _) | Expr::Let(_, _, first) => first,
            Expr::Case(case) => &case.scrutinee,
            _ => return None,
        };
    }
}

fn replaced(term: &Term, local: Local, by: &Term) -> Term {
    match **term {
        Expr::Local(it) if it == local => by.clone(),
        _ => term.with_parts(|part| replaced(part, local, by)),
    }
}

/// Changes each term that can give the value of `body`.
fn with_results(body: &Term, change: &mut impl FnMut(&Term) -> Term) -> Term {
    match &**body {
        Expr::Fail => body.clone(),
        Expr::Let(local, bound, rest) => Expr::Let(*local, bound.clone(), with_results(rest, change)).into(),
        Expr::Case(case) => Expr::Case(case.with_bodies(|arm| with_results(arm, change))).into(),
        _ => change(body),
    }
}

fn has_result(body: &Term, test: impl Fn(&Expr) -> bool) -> bool {
    let mut is_found = false;
    with_results(body, &mut |result| {
        is_found |= test(result);
        result.clone()
    });
    is_found
}

/// Whether a function builds a structure step by step, and never feeds its own result to another function.
fn is_producer(function: Function, body: &Term) -> bool {
    let is_call = |field: &Term| matches!(**field, Expr::Call(..));
    let is_recursion = |expr: &Expr| matches!(expr, Expr::Call(callee, _) if *callee == function);
    let feeds = |expr: &Expr| matches!(expr, Expr::Call(_, parts) if parts.iter().any(|it| it.contains(is_recursion)));
    has_result(body, |result| matches!(result, Expr::Construct(_, fields) if fields.iter().any(is_call)))
        && !body.contains(feeds)
}

/// Whether a producer takes no more for each part than its consumer does anyway: it calls nothing, and skips nothing.
fn is_effortless(function: Function, body: &Term) -> bool {
    let is_work = |expr: &Expr| match expr {
        Expr::Call(callee, _) => *callee != function,
        _ => matches!(expr, Expr::Apply(..) | Expr::Compute(Operation::Equal, ..)),
    };
    !body.contains(is_work) && !has_result(body, |result| matches!(result, Expr::Call(..)))
}

/// Whether a function calls itself, and passes as its parameter number `at` only fields of that parameter.
fn is_consumer(function: Function, at: usize, Definition { parameters, body, .. }: &Definition) -> bool {
    let (mut fields, mut passed) = (Vec::new(), Vec::new());
    body.contains(|expr| {
        match expr {
            Expr::Case(case) if is_local(&case.scrutinee, parameters[at]) => {
                fields.extend(case.arms.iter().flat_map(|arm| arm.fields.clone()));
            }
            Expr::Call(callee, arguments) if *callee == function => passed.push(arguments[at].clone()),
            _ => {}
        }
        false
    });
    !passed.is_empty() && passed.iter().all(|it| fields.iter().any(|field| is_local(it, *field)))
}

fn is_local(term: &Term, local: Local) -> bool {
    matches!(**term, Expr::Local(it) if it == local)
}

/// The definition of the copy. Its parameters are those of the producer, and then the consumer's others.
fn promoted(
    consumer: Consumer,
    producer: Function,
    definitions: &FxHashMap<Function, Definition>,
    world: World,
) -> Option<Definition> {
    let source = definitions.get(&producer).filter(|it| it.body.size() <= MOST_FUSED)?;
    let mut builder = Builder { producer: source, locals: source.locals };
    let (others, body) = match consumer {
        Consumer::Application(count) => {
            if !has_result(&source.body, |result| matches!(result, Expr::Partial(..))) {
                return None;
            }
            let arguments: Vec<_> = (0..count).map(|_| builder.fresh()).collect();
            let body = with_results(&source.body, &mut |result| {
                Expr::Apply(result.clone(), terms(&arguments)).into()
            });
            (arguments, body)
        }
        Consumer::Field(constructor, at) => {
            let count = field_count(&source.body)?;
            let select = &mut |result: &Term| {
                let fields: Vec<_> = (0..count).map(|_| builder.fresh()).collect();
                let arms = vec![Arm { constructor, body: fields[at].into(), fields }];
                Expr::Case(Case { scrutinee: result.clone(), arms, otherwise: None }).into()
            };
            (Vec::new(), with_results(&source.body, select))
        }
        Consumer::Function(function, at) => {
            let definition = definitions.get(&function).filter(|it| it.body.size() <= MOST_FUSED)?;
            let loses_sharing = world == World::Guessing && !is_effortless(producer, &source.body);
            if loses_sharing || !is_producer(producer, &source.body) || !is_consumer(function, at, definition)
            {
                return None;
            }
            builder.consumed_by(function, at, definition, producer)?
        }
    };
    let parameters = [source.parameters.clone(), others].concat();
    (body.size() <= LARGEST_COPY && parameters.len() <= MOST_PARAMETERS).then_some(Definition {
        parameters,
        locals: builder.locals,
        body,
    })
}

/// The number of fields of a constructor that `body` gives, if it gives one.
fn field_count(body: &Term) -> Option<usize> {
    let mut count = None;
    with_results(body, &mut |result| {
        if let Expr::Construct(_, fields) = &**result {
            count = Some(fields.len());
        }
        result.clone()
    });
    count
}

fn terms(locals: &[Local]) -> Vec<Term> {
    locals.iter().copied().map(Term::from).collect()
}

/// Puts a copy together. It keeps the producer's own variables, and gives all others new numbers.
struct Builder<'a> {
    producer: &'a Definition,
    locals: u32,
}

/// The consumer's part of a copy.
struct Consuming {
    function: Function,
    parameters: Vec<Local>,
    /// The parameter that stands for the producer's result.
    input: Local,
    /// Its variables are numbered below this.
    locals: u32,
    /// Those that are in scope, but for the input.
    in_scope: Vec<Local>,
    is_fused: bool,
}

impl Builder<'_> {
    fn fresh(&mut self) -> Local {
        self.locals += 1;
        Local(self.locals - 1)
    }

    /// A term whose variables are numbered below `count`, with new ones for all but those that are `kept`.
    fn renumbered(&mut self, term: &Term, count: u32, kept: &[Local]) -> (Term, u32) {
        let offset = self.locals;
        self.locals += count;
        (term.renamed(&|local| if kept.contains(&local) { local } else { Local(offset + local.0) }), offset)
    }

    /// The consumer's other parameters, and its body with the producer in place of the `case` on its input.
    fn consumed_by(
        &mut self,
        function: Function,
        at: usize,
        consumer: &Definition,
        producer: Function,
    ) -> Option<(Vec<Local>, Term)> {
        let (body, offset) = self.renumbered(&consumer.body, consumer.locals, &[]);
        let parameters: Vec<_> = consumer.parameters.iter().map(|it| Local(offset + it.0)).collect();
        let (input, others) = (parameters[at], [&parameters[..at], &parameters[at + 1..]].concat());
        let in_scope = others.clone();
        let mut consuming =
            Consuming { function, parameters, input, locals: self.locals, in_scope, is_fused: false };
        let body = self.up_to_input(&body, &mut consuming);
        // A branch that does not look at the input may still pass it on.
        let call = Expr::Call(producer, terms(&self.producer.parameters));
        consuming.is_fused.then(|| (others, Expr::Let(input, call.into(), body).into()))
    }

    /// Looks for the `case` on the input, past tests that are cheap to repeat, such as `take`'s on its count.
    fn up_to_input(&mut self, term: &Term, consuming: &mut Consuming) -> Term {
        let is_cheap = |test: &Expr| match test {
            Expr::Compute(operation, left, right) => {
                *operation != Operation::Equal && left.is_atom() && right.is_atom()
            }
            _ => test.is_atom(),
        };
        match &**term {
            Expr::Case(case) if is_local(&case.scrutinee, consuming.input) => self.at_input(term, consuming),
            Expr::Case(case) if is_cheap(&case.scrutinee) && !case.scrutinee.mentions(consuming.input) => {
                consuming.in_scope.extend(case.arms.iter().flat_map(|arm| &arm.fields));
                Expr::Case(case.with_bodies(|body| self.up_to_input(body, consuming))).into()
            }
            _ => term.clone(),
        }
    }

    /// The producer's body. Where that gives a constructor, `case` follows, and elsewhere the consumer starts anew.
    fn at_input(&mut self, case: &Term, consuming: &mut Consuming) -> Term {
        consuming.is_fused = true;
        let producer = self.producer;
        let (body, _) = self.renumbered(&producer.body, producer.locals, &producer.parameters);
        with_results(&body, &mut |result| {
            if result.is_value() {
                let (case, offset) = self.renumbered(case, consuming.locals, &consuming.in_scope);
                return Expr::Let(Local(offset + consuming.input.0), result.clone(), case).into();
            }
            let argument = |&it: &Local| if it == consuming.input { result.clone() } else { it.into() };
            Expr::Call(consuming.function, consuming.parameters.iter().map(argument).collect()).into()
        })
    }
}

//! Builds the copy of a producer that has a consumer in its branches, if the two are worth fusing.

use rustc_hash::FxHashMap;

use super::results::{has_result, is_local, terms, with_results};
use super::{Consumer, MOST_FUSED, MOST_PARAMETERS};
use crate::core::{Arm, Case, Definition, Expr, Function, Local, Operation, Term};
use crate::optimise::World;

/// The largest copy, before it is simplified.
const LARGEST_COPY: u32 = 600;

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

/// The definition of the copy. Its parameters are those of the producer, and then the consumer's others.
pub(super) fn promoted(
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

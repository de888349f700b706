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
//! guesses, only producers are fused that do no work worth sharing.
//!
//! The other two [`Consumer`]s remove the wrappers and closures of code in a monad.
//!
//! This file finds the calls, `promote` builds the copies, and `records` those of loops that accumulate a record.

mod promote;
mod records;
mod results;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MOST_INLINED, Optimiser, World};
use crate::core::{
    Arguments, Arm, Case, Constructor, Definition, Expr, Function, Local, Program, Term, grow,
};
use promote::promoted;
use results::{is_local, terms};

/// The largest producer or consumer.
const MOST_FUSED: u32 = 150;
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
    /// For a function and a position, its copy that takes the fields of a record there.
    unpacking: FxHashMap<(Function, usize, Constructor), Option<Function>>,
    pub copies_for_goal: u32,
}

impl Optimiser {
    /// Fuses the calls in a simplified function. Each round finds what simplifying the one before uncovered.
    pub(super) fn fuse(&mut self, function: Function, program: &mut Program) {
        self.fusions.open.insert(function);
        for _ in 0..super::ROUNDS {
            let definition = self.definitions[&function].clone();
            let mut pass = Pass { optimiser: self, program, locals: definition.locals, has_fused: false };
            let body = pass.term(&definition.body);
            let Pass { locals, has_fused, .. } = pass;
            if !has_fused {
                break;
            }
            let copies =
                self.simplify_with_copies(function, Definition { body, locals, ..definition }, program);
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
    /// The variables of the definition are numbered below this.
    locals: u32,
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
                    .or_else(|| self.unpacked(*function, at, arguments))
                    .or_else(|| self.last_round(*function, at, arguments))
            }),
            Expr::Apply(function, arguments) => {
                self.call(Consumer::Application(arguments.len()), function, &[arguments])
            }
            Expr::Case(case) => self.selection(case).or_else(|| self.continued(case)),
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

    /// A consumer's call on the end of a structure, such as `Nil`, as its arm for that.
    fn last_round(&mut self, function: Function, at: usize, arguments: &[Term]) -> Option<Term> {
        let Expr::Construct(constructor, fields) = &*arguments[at] else { return None };
        let Definition { parameters, locals, body } = self.optimiser.definitions.get(&function)?;
        let Expr::Case(case) = &**body else { return None };
        let arm = case.arms.iter().find(|arm| arm.constructor == *constructor)?;
        let has_call = |expr: &Expr| matches!(expr, Expr::Call(..));
        if !fields.is_empty()
            || !is_local(&case.scrutinee, parameters[at])
            || arm.body.size() > MOST_INLINED
            || arm.body.contains(has_call)
        {
            return None;
        }
        let offset = self.locals;
        self.locals += locals;
        let rename = |local: Local| Local(offset + local.0);
        let bindings = parameters.iter().zip(arguments).rev();
        Some(bindings.fold(arm.body.renamed(&rename), |body, (&parameter, argument)| {
            Expr::Let(rename(parameter), argument.clone(), body).into()
        }))
    }

    /// A call that passes a record to a loop, as one that passes its fields.
    fn unpacked(&mut self, function: Function, at: usize, arguments: &[Term]) -> Option<Term> {
        let Expr::Construct(constructor, fields) = &*arguments[at] else { return None };
        if self.program.family(*constructor).size > 1 || fields.is_empty() {
            return None;
        }
        let key = (function, at, *constructor);
        let copy = match self.optimiser.fusions.unpacking.get(&key) {
            Some(&known) => known,
            None => {
                let depth = self.depth_over(&[function])?;
                let source =
                    self.optimiser.definitions.get(&function).filter(|it| it.body.size() <= MOST_FUSED)?;
                let definition = records::unpacking(function, source, at, *constructor, fields.len());
                let definition = definition.filter(|it| it.parameters.len() <= MOST_PARAMETERS);
                let copy = definition.as_ref().map(|it| self.declare(it.parameters.len(), depth));
                self.optimiser.fusions.unpacking.insert(key, copy);
                self.define(copy?, definition?, function);
                copy
            }
        };
        Some(Expr::Call(copy?, [&arguments[..at], &arguments[at + 1..], fields].concat()).into())
    }

    /// A `case` on the record that a loop ends with, as a loop that ends with that `case`.
    fn continued(&mut self, case: &Case) -> Option<Term> {
        let Expr::Call(function, arguments) = &*case.scrutinee else { return None };
        let is_record = self.program.family(case.arms[0].constructor).size == 1;
        if !is_record || self.optimiser.mode.world != World::Deterministic {
            return None;
        }
        let depth = self.depth_over(&[*function])?;
        let source =
            self.optimiser.definitions.get(function).filter(|it| it.body.size() <= MOST_FUSED)?.clone();
        let continuation = records::Continuation::of(*function, &source, &case.arms[0])?;
        let arguments = [arguments.clone(), terms(&continuation.free)].concat();
        if arguments.len() > MOST_PARAMETERS {
            return None;
        }
        let copy = self.declare(arguments.len(), depth);
        self.define(copy, continuation.after_loop(copy), *function);
        Some(Expr::Call(copy, arguments).into())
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
        if let Some(&known) = self.optimiser.fusions.copies.get(&(consumer, producer)) {
            return known;
        }
        let original = if let Consumer::Function(function, _) = consumer { function } else { producer };
        let (depth, world) = (self.depth_over(&[original, producer])?, self.optimiser.mode.world);
        let definition = promoted(consumer, producer, &self.optimiser.definitions, world);
        let copy = definition.as_ref().map(|it| self.declare(it.parameters.len(), depth));
        self.optimiser.fusions.copies.insert((consumer, producer), copy);
        // Counted as part of the producer's recursion, its calls of the producer are not held back for sharing.
        self.define(copy?, definition?, if world == World::Deterministic { original } else { producer });
        copy
    }

    /// The depth that a copy made from these functions would have, if another one may be made.
    fn depth_over(&self, parts: &[Function]) -> Option<u32> {
        let Fusions { depths, open, copies_for_goal, .. } = &self.optimiser.fusions;
        let depth = 1 + parts.iter().filter_map(|it| depths.get(it)).max().unwrap_or(&0);
        // An unfinished copy that is fed to itself would lead to ever larger ones.
        let is_unfinished = |it: &Function| open.contains(it) && depths.contains_key(it);
        (depth <= DEEPEST_FUSION && *copies_for_goal < MOST_COPIES && !parts.iter().any(is_unfinished))
            .then_some(depth)
    }

    fn declare(&mut self, arity: usize, depth: u32) -> Function {
        let copy = self.program.declare_function(arity, Arguments::Hidden);
        self.optimiser.fusions.depths.insert(copy, depth);
        self.optimiser.fusions.copies_for_goal += 1;
        copy
    }

    /// Simplifies and fuses a new copy. In the call graph it counts as one of `original`.
    fn define(&mut self, copy: Function, definition: Definition, original: Function) {
        let Pass { optimiser, program, .. } = self;
        program.define_function(copy, definition.clone());
        optimiser.graph.add_copy(copy, original, program);
        let specialised = optimiser.simplify_with_copies(copy, definition, program);
        for function in specialised.into_iter().chain([copy]) {
            optimiser.fuse(function, program);
        }
        // It is specialised from this definition, in which it calls itself.
        program.define_function(copy, optimiser.definitions[&copy].clone());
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

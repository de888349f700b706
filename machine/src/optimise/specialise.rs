//! Copies of higher-order functions for known arguments.
//!
//! `map (plus k) xs` becomes `map' k xs`, where `map'` starts by rebuilding `plus k`. The simplifier then turns
//! each application of it into a known call, and the recursive call into one of `map'` again. A partial
//! application is a value, so rebuilding it from the same arguments keeps call-time choice.

use rustc_hash::FxHashMap;

use super::CallGraph;
use crate::core::{Arguments, Definition, Expr, Function, Local, Program, Term};

/// These bound the copies of a function that wraps its argument in ever more closures.
const DEEPEST_SHAPE: u32 = 3;
const MOST_COPIES: u32 = 24;
const MOST_COPIED: u32 = 200;
const MOST_PARAMETERS: u32 = 12;

/// What is known of an argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Unknown,
    Partial(Function, Vec<Shape>),
}

impl Shape {
    /// Adds the unknown parts to `leaves`.
    pub fn of(term: &Term, known: &FxHashMap<Local, Term>, leaves: &mut Vec<Term>) -> Shape {
        Shape::down_to(DEEPEST_SHAPE, term, known, leaves)
    }

    fn down_to(depth: u32, term: &Term, known: &FxHashMap<Local, Term>, leaves: &mut Vec<Term>) -> Shape {
        let value = if let Expr::Local(local) = &**term { known.get(local).unwrap_or(term) } else { term };
        match &**value {
            Expr::Partial(function, held) if depth > 0 => Shape::Partial(
                *function,
                held.iter().map(|part| Shape::down_to(depth - 1, part, known, leaves)).collect(),
            ),
            _ => {
                leaves.push(term.clone());
                Shape::Unknown
            }
        }
    }

    /// The argument again, with the next parameters for its unknown parts.
    fn rebuild(&self, parameters: &mut u32) -> Term {
        match self {
            Shape::Unknown => {
                *parameters += 1;
                Local(*parameters - 1).into()
            }
            Shape::Partial(function, held) => {
                Expr::Partial(*function, held.iter().map(|part| part.rebuild(parameters)).collect()).into()
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Specialisations {
    copies: FxHashMap<(Function, Vec<Shape>), Function>,
    /// For a copy the function in the source, whose copies are counted together.
    originals: FxHashMap<Function, Function>,
    counts: FxHashMap<Function, u32>,
    /// The copies that are not yet simplified.
    pub pending: Vec<Function>,
}

impl Specialisations {
    /// The copy of `function` for arguments of these shapes, if one is worth making.
    pub fn find(
        &mut self,
        function: Function,
        shapes: Vec<Shape>,
        program: &mut Program,
        graph: &mut CallGraph,
    ) -> Option<Function> {
        if shapes.iter().all(|shape| *shape == Shape::Unknown) {
            return None;
        }
        let key = (function, shapes);
        if let Some(&copy) = self.copies.get(&key) {
            return Some(copy);
        }
        let original = self.originals.get(&function).copied().unwrap_or(function);
        let (count, source) = (self.counts.entry(original).or_default(), program.definition(function));
        let mut parameters = 0;
        let arguments: Vec<Term> = key.1.iter().map(|shape| shape.rebuild(&mut parameters)).collect();
        if *count == MOST_COPIES || source.body.size() > MOST_COPIED || parameters > MOST_PARAMETERS {
            return None;
        }
        *count += 1;
        let bind = |body, (old, argument): (&Local, Term)| {
            Expr::Let(Local(parameters + old.0), argument, body).into()
        };
        let body = source.body.renamed(&|local| Local(parameters + local.0));
        let body = source.parameters.iter().zip(arguments).rev().fold(body, bind);
        let definition = Definition {
            parameters: (0..parameters).map(Local).collect(),
            locals: parameters + source.locals,
            body,
        };
        let copy = program.declare_function(parameters as usize, Arguments::Hidden);
        program.define_function(copy, definition);
        graph.add_copy(copy, function, program);
        self.copies.insert(key, copy);
        self.originals.insert(copy, original);
        self.pending.push(copy);
        Some(copy)
    }
}

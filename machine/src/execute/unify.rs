//! Unification: a required `==` with a logic variable of a data type on one side.
//!
//! The other side must be evaluated in full, as the literal search would. If it is already, the variable is bound
//! to it. Otherwise the variable gets the same constructor with *placeholders* for fields, and those are unified
//! in turn. For `x == Cons (1 + 1) ys`:
//!
//! | Equation | Step |
//! | --- | --- |
//! | `x == Cons (1 + 1) ys` | a field is a thunk, so `x` is bound to `Cons p q` |
//! | `p == 1 + 1` | the thunk is evaluated, and `p` is bound to `2` |
//! | `q == ys` | `q` is bound to `ys`, which is now touched |
//!
//! So the value of a variable never holds a thunk. One walk over the term looks for thunks, for untouched
//! variables and for the variable itself (the occurs check). Marks on the nodes keep later walks short.

use super::Executor;
use super::touch::words_to_touch;
use crate::code::{Builtin, Unknown};
use crate::memory::{Heap, Kind, Mark, Word};
use crate::state::{Pause, Step};

/// How far a term without thunks is from having no variables either.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Groundness {
    /// It has none, in every branch that can see it.
    Everywhere,
    /// It has none, thanks to bindings of this branch.
    Here,
    Open,
}

enum Obstacle {
    Thunk,
    Occurrence,
}

/// A constructor whose fields are being walked.
struct Visit {
    node: Word,
    next_field: u32,
    fields: Groundness,
    /// What the cells that led to it contribute.
    access: Groundness,
}

/// The buffers of the walk, kept between equations.
#[derive(Default)]
pub(super) struct Walk {
    path: Vec<Visit>,
    seen: Vec<Word>,
    untouched: Vec<Word>,
    visited: u64,
    /// How many placeholders may take a constructor without a walk. A walk that meets a thunk leaves as many as
    /// the nodes that it visited, or a long term that ends in a thunk would take quadratic time.
    prepaid: u64,
}

impl Walk {
    fn run(&mut self, variable: Word, term: Word, heap: &mut Heap) -> Result<Groundness, Obstacle> {
        self.untouched.clear();
        self.visited = 0;
        let outcome = self.postorder(variable, term, heap);
        self.path.clear();
        for node in self.seen.drain(..) {
            heap.unmark(node, Mark::SEEN);
        }
        outcome
    }

    fn postorder(&mut self, variable: Word, term: Word, heap: &mut Heap) -> Result<Groundness, Obstacle> {
        let mut finished = self.enter(variable, term)?;
        while let Some(visit) = self.path.last_mut() {
            visit.fields = visit.fields.max(finished);
            if (visit.next_field as usize) < visit.node.header().size() {
                visit.next_field += 1;
                let field = visit.node.field(visit.next_field as usize - 1);
                finished = self.enter(variable, field)?;
                continue;
            }
            finished = visit.fields.max(visit.access);
            if visit.fields == Groundness::Everywhere {
                heap.mark(visit.node, Mark::GROUND);
            } else {
                heap.mark(visit.node, Mark::SEEN);
                self.seen.push(visit.node);
            }
            self.path.pop();
        }
        Ok(finished)
    }

    /// Judges a leaf, or starts the visit of a constructor.
    fn enter(&mut self, variable: Word, word: Word) -> Result<Groundness, Obstacle> {
        let (value, lasting) = (word.followed(), word.followed_for_good());
        let access = if value == lasting { Groundness::Everywhere } else { Groundness::Here };
        if value == variable {
            return Err(Obstacle::Occurrence);
        } else if value.has_kind(Kind::Variable) {
            self.untouched.extend(Unknown::of(value).is_untouched().then_some(value));
            return Ok(Groundness::Open);
        } else if value.is_cell() {
            return Err(Obstacle::Thunk);
        } else if !value.has_kind(Kind::Constructor) || is_ground(value) {
            return Ok(access);
        }
        let header = value.header();
        if header.has(Mark::SEEN) || header.has(Mark::TOUCHED) && !Unknown::of(variable).may_be_inside() {
            return Ok(Groundness::Open);
        }
        self.visited += 1;
        self.path.push(Visit { node: value, next_field: 0, fields: Groundness::Everywhere, access });
        Ok(Groundness::Everywhere)
    }
}

fn is_ground(node: Word) -> bool {
    node.header().is_constant() || node.header().has(Mark::GROUND)
}

impl Executor<'_> {
    /// Makes two flat normal forms equal, of which at least one is an unbound variable.
    pub(super) fn unify(&mut self, left: Word, right: Word) -> Step {
        // An untouched variable is the better one to bind, since no other binding leads to it.
        let is_untouched = |word: Word| word.is_cell() && Unknown::of(word).is_untouched();
        let binds_right = !left.is_cell() || !is_untouched(left) && is_untouched(right);
        let (variable, term) = if binds_right { (right, left) } else { (left, right) };
        if !term.has_kind(Kind::Constructor) {
            return self.bind_to_leaf(variable, term);
        }
        self.tidy_touched()?;
        if is_placeholder(variable) && self.walk.prepaid > 0 {
            self.walk.prepaid -= 1;
            return self.expand(variable, term);
        }
        let outcome = self.walk.run(variable, term, &mut self.state.heap);
        self.state.fuel -= self.walk.visited as i64;
        match outcome {
            Ok(groundness) => self.bind_to_term(variable, term, groundness),
            Err(Obstacle::Occurrence) => Err(Pause::Failed),
            Err(Obstacle::Thunk) => {
                let visited = self.walk.visited;
                self.walk.prepaid = visited - 1;
                self.expand(variable, term)
            }
        }
    }

    /// Binds a variable without constraints to a number, a constructor without fields, or an unbound cell that
    /// does not depend on it.
    pub(super) fn bind_to_leaf(&mut self, variable: Word, leaf: Word) -> Step {
        self.tidy_touched()?;
        self.state.heap.reserve(words_to_touch(1))?;
        self.depend_on_branch();
        let is_own_step = !is_placeholder(variable);
        if leaf.is_cell() {
            let mut variables = std::mem::take(&mut self.walk.untouched);
            variables.clear();
            variables.push(leaf);
            self.touch(&mut variables)?;
            self.walk.untouched = variables;
        }
        if variable != leaf {
            self.bind(variable, leaf.followed());
        }
        self.state.give_back(Word::TRUE);
        if is_own_step { self.count_solved() } else { Ok(()) }
    }

    fn bind_to_term(&mut self, variable: Word, term: Word, groundness: Groundness) -> Step {
        let size = term.header().size();
        self.state.heap.reserve(1 + size + words_to_touch(self.walk.untouched.len()))?;
        self.depend_on_branch();
        let mut variables = std::mem::take(&mut self.walk.untouched);
        self.touch(&mut variables)?;
        self.walk.untouched = variables;
        // What the walk found may not hold in other branches that see the term, so a copy carries the mark.
        let mark = if groundness == Groundness::Open { Mark::TOUCHED } else { Mark::GROUND };
        let value = match is_ground(term) {
            true => term,
            false => self.state.heap.allocate(term.header().with(mark), size, term.fields()),
        };
        let is_own_step = !is_placeholder(variable);
        self.bind(variable, value);
        self.state.give_back(Word::TRUE);
        if is_own_step { self.count_solved() } else { Ok(()) }
    }

    /// Gives the variable the constructor of the term, and goes on with the fields.
    fn expand(&mut self, variable: Word, term: Word) -> Step {
        let descriptor = variable.field(0);
        let variants = self.variants(descriptor);
        let variant = variants.iter().find(|variant| variant.constructor == term.constructor());
        let fields = if Unknown::of(variable).may_be_inside() {
            Unknown::InnerPlaceholder
        } else {
            Unknown::Placeholder
        };
        self.depend_on_branch();
        let value = self.build(variant.expect("both sides have one type"), descriptor, fields)?;
        let is_own_step = !is_placeholder(variable);
        self.bind(variable, value);
        self.state.call(Builtin::Equal, [value, term]);
        if is_own_step { self.count_solved() } else { Ok(()) }
    }
}

/// How many placeholders there are depends on what other branches have evaluated, so they add no depth.
fn is_placeholder(variable: Word) -> bool {
    matches!(Unknown::of(variable), Unknown::Placeholder | Unknown::InnerPlaceholder)
}

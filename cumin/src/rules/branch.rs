//! One path down the search tree: a derivation in the making.

use frontend::Span;
use search::{Growth, Meter, Variables};

use super::functional::{Candidates, Choice};
use super::heap::{Heap, Variable};
use super::persistent::Stack;
use super::rule::{Judgement, Rule};
use super::term::{Evaluated, Scope, Term};
use super::{Expr, Program, forced, logical};

#[derive(Clone)]
pub(super) struct Branch<'p> {
    pub(super) program: &'p Program,
    pub(super) heap: Heap<'p>,
    pub(super) goal: Goal<'p>,
    /// The choices that lead here from the root, the last one first.
    pub(super) path: Stack<Choice>,
    /// The heap variables that the user's question itself binds.
    pub(super) named_by_user: Stack<Variable>,
    pub(super) variables: Variables,
    pub(super) meter: Meter,
    waiting: Stack<Frame<'p>>,
    /// Pays for the types that polymorphic recursion has built on the way here.
    pub(super) instantiations: Stack<()>,
}

#[derive(Clone)]
pub(super) enum Goal<'p> {
    Evaluate(Judgement, Term<'p>),
    /// Hand a value to the rule that waits for it.
    Return(Evaluated),
    /// More than one Guess rule applies.
    Guess(Variable, Candidates),
    /// No rule applies to the expression at this place.
    Stuck(Span),
}

/// A rule that waits for the value of a premise.
#[derive(Clone)]
pub(super) enum Frame<'p> {
    Logical(logical::Waiting<'p>),
    Functional,
    Forced(forced::Waiting),
}

/// The rule that proves the innermost open judgement, if it is known by now, and what to do next.
pub(super) type Step<'p> = (Option<Rule>, Goal<'p>);

/// Where a branch stands still: a node of the search tree.
pub(super) enum Node {
    Result(Evaluated),
    Failure(Span),
    Guess(Variable, Candidates),
}

impl<'p> Branch<'p> {
    /// Starts on `[] : expr`.
    pub(super) fn root(program: &'p Program, expr: &'p Expr, goal: Judgement, variables: Variables) -> Self {
        let meter = Meter::default();
        let mut root = Branch {
            program,
            heap: Heap::new(&meter),
            goal: Goal::Stuck(expr.span),
            path: Stack::default(),
            named_by_user: Stack::default(),
            variables,
            meter,
            waiting: Stack::default(),
            instantiations: Stack::default(),
        };
        let judgement = if goal == Judgement::Functional { root.as_far_as_shown() } else { goal };
        root.goal = Goal::Evaluate(judgement, Term::new(program, expr, &Scope::of_question(&root.meter)));
        root
    }

    /// A symbolic answer shows a logic variable where any other would guess it.
    pub(super) fn as_far_as_shown(&self) -> Judgement {
        match self.variables {
            Variables::Enumerated => Judgement::Functional,
            Variables::Symbolic => Judgement::Logical,
        }
    }

    pub(super) fn depth(&self) -> u64 {
        self.path.len() as u64
    }

    /// How many rules wait for a premise.
    pub(super) fn height(&self) -> usize {
        self.waiting.len()
    }

    /// What this branch has most of, if it is to blame for a long search.
    pub(super) fn growth(&self) -> Growth {
        /// More than this many guesses, or constructors around the part in hand, suggest that there is no end.
        const MANY: usize = 1000;
        let forced = self.waiting.iter().filter(|frame| matches!(frame, Frame::Forced(_)));
        if self.path.len() > MANY {
            Growth::Depth
        } else if forced.take(MANY).count() == MANY {
            Growth::Value
        } else {
            Growth::Computation
        }
    }

    pub(super) fn innermost_waiting(&self) -> Option<&Frame<'p>> {
        self.waiting.top()
    }

    /// Goes on with a premise, whose value `frame` will get.
    pub(super) fn premise(&mut self, judgement: Judgement, term: Term<'p>, frame: Frame<'p>) -> Goal<'p> {
        let owned = if let Frame::Logical(waiting) = &frame { waiting.bytes() } else { 0 };
        self.waiting.push(frame, owned, &self.meter);
        Goal::Evaluate(judgement, term)
    }

    /// The node that the branch has reached, unless it can still take a step.
    pub(super) fn node(&self) -> Option<Node> {
        match &self.goal {
            Goal::Return(value) if self.height() == 0 => Some(Node::Result(value.clone())),
            Goal::Guess(variable, candidates) => Some(Node::Guess(*variable, candidates.clone())),
            Goal::Stuck(place) => Some(Node::Failure(*place)),
            Goal::Evaluate(..) | Goal::Return(_) => None,
        }
    }

    /// Steps towards the next node, but at most `most` times. Returns how many steps it took.
    pub(super) fn run(&mut self, most: u64) -> u64 {
        let mut steps = 0;
        while steps < most && self.node().is_none() {
            self.step();
            steps += 1;
        }
        steps
    }

    pub(super) fn step(&mut self) -> Option<Rule> {
        let (rule, next) = match std::mem::replace(&mut self.goal, Goal::Stuck(Span::NONE)) {
            Goal::Evaluate(Judgement::Logical, term) => self.evaluate_logically(term),
            Goal::Evaluate(Judgement::Functional, term) => self.evaluate_functionally(term),
            Goal::Evaluate(Judgement::Forced, term) => self.force(term),
            Goal::Return(value) => match self.pop() {
                Some(Frame::Logical(waiting)) => self.resume_logical(waiting, value),
                Some(Frame::Functional) => self.resume_functional(value),
                Some(Frame::Forced(waiting)) => self.resume_forced(waiting, value),
                None => (None, Goal::Return(value)),
            },
            at_node @ (Goal::Guess(..) | Goal::Stuck(_)) => (None, at_node),
        };
        self.goal = next;
        rule
    }

    fn pop(&mut self) -> Option<Frame<'p>> {
        let frame = self.innermost_waiting().cloned();
        self.waiting.drop_top();
        frame
    }
}

//! Starts the engine that the options ask for, and keeps it together with all that it borrows.

use std::fmt::{self, Write};

use cumin::rules::{self, FlatForm};
use evaluate::{Evaluator, Lower};
use frontend::value::{Printer, Value};
use ouroboros::self_referencing;
use search::{Event, Growth, Search, Settings, Stats, Stop};

use super::denotational;
use super::partial::MaximalValues;
use crate::failure::Fallible;
use crate::loaded::Question;
use crate::options::{Engine, Options};

/// One result, of any engine.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Answer {
    Value(Value),
    Flat(FlatForm),
}

impl Answer {
    /// The memory that it takes to keep the answer in a hash set.
    pub(super) fn bytes(&self) -> u64 {
        let own = match self {
            Answer::Value(value) => size_of_val(&*value.0),
            Answer::Flat(form) => form.to_string().len() + size_of_val(&*form.heap),
        };
        (own + 3 * size_of::<Answer>()) as u64
    }
}

type AnySearch<'a> = Box<dyn Search<Answer = Answer> + 'a>;

/// A search borrows its program and its machine. This owns all three, so that a shell can put it aside and go on later.
#[self_referencing]
pub(super) struct Running<L: Lower> {
    question: Question<L>,
    #[borrows(question)]
    #[covariant]
    printer: Printer<'this, L>,
    #[borrows(question)]
    #[not_covariant]
    evaluator: Evaluator<'this, L>,
    #[borrows(question, mut evaluator)]
    #[not_covariant]
    search: AnySearch<'this>,
}

fn start_search<'a, L: Lower>(
    question: &'a Question<L>,
    evaluator: &'a mut Evaluator<'_, L>,
    options: &Options,
    settings: &Settings,
) -> Fallible<AnySearch<'a>> {
    Ok(if options.results.flat {
        let Question { program, expr, .. } = question.as_cumin("flat normal form")?;
        answering(Answer::Flat, rules::flat_forms(program, expr, settings))
    } else if options.search.engine == Engine::Rules {
        let Question { program, expr, .. } = question.as_cumin("the rules engine")?;
        answering(Answer::Value, rules::reduced_forms(program, expr, settings))
    } else if let (Engine::Denotational, Some(index)) = (options.search.engine, options.search.index) {
        answering(Answer::Value, denotational::search(question, index, settings)?)
    } else if options.results.partial.is_some() {
        answering(Answer::Value, MaximalValues::new(evaluator.search(&question.expr, settings), settings))
    } else {
        answering(Answer::Value, evaluator.search(&question.expr, settings))
    })
}

impl<L: Lower> Running<L> {
    pub(super) fn start(question: Question<L>, options: &Options, settings: &Settings) -> Fallible<Self> {
        Running::try_new(
            question,
            |Question { program, expr, .. }| {
                Ok(if options.results.typed {
                    Printer::typed(program, &expr.ty)
                } else {
                    Printer::plain(program)
                })
            },
            |question| Ok(Evaluator::new(&question.program)),
            |question, evaluator| start_search(question, evaluator, options, settings),
        )
    }

    pub(super) fn question(&self) -> &Question<L> {
        self.borrow_question()
    }

    pub(super) fn advance(&mut self) -> Event {
        self.with_search_mut(|search| search.advance())
    }

    pub(super) fn answer(&mut self) -> Result<Answer, Stop> {
        self.with_search_mut(|search| search.answer())
    }

    pub(super) fn stats(&self) -> Stats {
        self.with_search(|search| search.stats())
    }

    pub(super) fn growth(&self) -> Option<Growth> {
        self.with_search(|search| search.growth())
    }

    pub(super) fn write(&self, answer: &Answer, out: &mut impl Write) -> fmt::Result {
        match answer {
            Answer::Value(value) => self.borrow_printer().write(value, out),
            Answer::Flat(form) => write!(out, "{form}"),
        }
    }
}

fn answering<'a, S: Search + 'a>(wrap: impl Fn(S::Answer) -> Answer + 'a, search: S) -> AnySearch<'a> {
    Box::new(Answering { search, wrap })
}

/// A search whose answers are wrapped as an [`Answer`].
struct Answering<S, F> {
    search: S,
    wrap: F,
}

impl<S: Search, F: Fn(S::Answer) -> Answer> Search for Answering<S, F> {
    type Answer = Answer;

    fn advance(&mut self) -> Event {
        self.search.advance()
    }

    fn answer(&mut self) -> Result<Answer, Stop> {
        self.search.answer().map(&self.wrap)
    }

    fn stats(&self) -> Stats {
        self.search.stats()
    }

    fn growth(&self) -> Option<Growth> {
        self.search.growth()
    }
}

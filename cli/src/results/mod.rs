//! Runs a search and prints its results as they are found, for `eval` and for the REPL.

mod listing;
mod output;
mod pager;
mod progress;
mod summary;

use cumin::rules;
use evaluate::{Evaluator, Lower};
use frontend::Language;
use frontend::value::Printer;

pub(crate) use progress::Progress;
pub(crate) use summary::{End, Summary};

use crate::arguments::{Engine, ResultOptions, SearchOptions};
use crate::failure::Fallible;
use crate::loaded::{Loaded, Question};
use listing::Listing;

/// Who reads the results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Audience {
    Command,
    /// The layout of section 3.5.4.
    Repl,
    /// The REPL on a terminal, which pauses after each page.
    Interactive,
}

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) search: &'a SearchOptions,
    pub(crate) results: ResultOptions,
    pub(crate) audience: Audience,
}

pub(crate) fn list<L: Lower>(loaded: &Loaded<L>, text: &str, request: Request<'_>) -> Fallible<Summary> {
    let settings = request.search.settings(request.results);
    if request.results.flat {
        let Question { program, expr, .. } = &loaded.as_cumin("flat normal form")?.ask(text)?;
        Listing::start(request, &settings, &expr.ty)?.run(rules::flat_forms(program, expr, &settings), &())
    } else if request.search.engine == Engine::Rules {
        let question = loaded.as_cumin("the rules engine")?.ask(text)?;
        let search = rules::reduced_forms(question.program, &question.expr, &settings);
        Listing::start(request, &settings, &question.expr.ty)?
            .run(search, &printer(&question, request.results))
    } else {
        let question = loaded.ask(text)?;
        let listing = Listing::start(request, &settings, &question.expr.ty)?;
        let mut evaluator = Evaluator::new(question.program);
        listing.run(evaluator.search(&question.expr, &settings), &printer(&question, request.results))
    }
}

fn printer<'a, L: Language>(question: &Question<'a, L>, options: ResultOptions) -> Printer<'a, L> {
    if options.typed {
        Printer::typed(question.program, &question.expr.ty)
    } else {
        Printer::plain(question.program)
    }
}

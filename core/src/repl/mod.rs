//! The REPL of both languages (section 3.5.4), apart from its keys and its files.

mod assist;
mod command;
mod entry;
mod inspect;
mod session;
mod settings;

use evaluate::Lower;
use frontend::Dialect;
use frontend::parse::{EntryKind, classify};

pub use assist::{Completion, complete, highlight};
pub use command::{Command, first_word};
pub use entry::{Entries, Entry, Line, Lines, Openness, Prompt, openness};
pub use session::Session;

use crate::failure::Fallible;
use crate::host::{Host, Stream};
use crate::options::{Options, ResultOptions, TreeOptions};
use crate::pictures;
use crate::reports::{derive, det, equiv, theorem, translate, tree};
use crate::results::{Layout, Listing};

pub struct Repl<L: Lower> {
    pub session: Session<L>,
    pub options: Options,
}

/// What is left for the shell to do after an entry.
pub enum Next<L: Lower> {
    Prompt,
    /// Show these results.
    List(Box<Listing<L>>),
    Load(String),
    Reload,
    Edit(String),
    Quit,
}

impl<L: Lower> Repl<L> {
    pub fn new(session: Session<L>) -> Self {
        Repl { session, options: Options::default() }
    }

    pub fn execute(&mut self, host: &dyn Host, entry: &str) -> Fallible<Next<L>> {
        if let Some((command, argument)) = Command::parse(entry)? {
            return self.obey(host, command, &argument);
        }
        match classify::<L>(entry).kind {
            EntryKind::Blank => Ok(Next::Prompt),
            EntryKind::Expression if entry::is_bare_let::<L>(entry) => {
                inspect::explain_bare_let(host, self.session.loaded(), entry).map(|()| Next::Prompt)
            }
            EntryKind::Expression => self.evaluate(host, entry, self.options.results),
            EntryKind::Declarations => self.session.define(host, entry).map(|()| Next::Prompt),
        }
    }

    /// `text` is the entry with the command blanked out, so that the columns of a `case` stay as typed.
    fn obey(&mut self, host: &dyn Host, command: Command, text: &str) -> Fallible<Next<L>> {
        let Repl { session, options } = self;
        let (loaded, words) = (session.loaded(), text.trim());
        let in_cumin = || loaded.as_cumin(&format!("`:{}`", command.name()));
        let (results, palette) = (options.results, host.palette(Stream::Results));
        match command {
            Command::Quit => return Ok(Next::Quit),
            Command::Load => return Ok(Next::Load(words.into())),
            Command::Reload => return Ok(Next::Reload),
            Command::Edit => return Ok(Next::Edit(words.into())),
            Command::Force => return self.evaluate(host, text, ResultOptions { flat: false, ..results }),
            // SaLT has no heap to show, and `salt eval` makes `:eval` a natural thing to type.
            Command::Eval => {
                return self.evaluate(
                    host,
                    text,
                    ResultOptions { flat: L::DIALECT == Dialect::Cumin, ..results },
                );
            }
            Command::Help => host.print(&(command::help(L::DIALECT) + host.keys())),
            Command::Type => inspect::type_of(host, loaded, text),
            Command::Info => words.split_whitespace().try_for_each(|name| inspect::info(host, loaded, name)),
            Command::Browse => inspect::browse(host, loaded, words),
            Command::Get => host.print(&options.describe(words)?),
            Command::Set if words.is_empty() => host.print(&options.describe(words)?),
            Command::Set => options.set(words, L::DIALECT),
            Command::Det => det::at_prompt(host, in_cumin()?, text),
            Command::Equiv => equiv::at_prompt(host, in_cumin()?, text),
            Command::Theorem => theorem::at_prompt(host, in_cumin()?, words),
            Command::Translate => translate::at_prompt(host, in_cumin()?, text),
            Command::Steps => {
                translate::steps(host, in_cumin()?, Some(text), palette, &mut |step| host.print(step))
            }
            Command::Tree => {
                let drawing = TreeOptions { symbolic: results.symbolic, ..TreeOptions::default() };
                let question = in_cumin()?.ask(host, text)?;
                let (sketch, summary) =
                    tree::sketch(&question, &options.search, &drawing, host.default_settings());
                host.print(&pictures::outline(&sketch, palette))?;
                summary.conclude(host, options.search.stats)
            }
            Command::Derive => {
                let (result, text) = command::result_number(text)?;
                let derivation = derive::find(host, &in_cumin()?.ask(host, &text)?, result, &options.search)?;
                host.print(&pictures::indented(&derivation, palette))
            }
        }?;
        Ok(Next::Prompt)
    }

    fn evaluate(&self, host: &dyn Host, text: &str, results: ResultOptions) -> Fallible<Next<L>> {
        let options = Options { results, ..self.options.clone() };
        Ok(Next::List(Box::new(Listing::start(host, self.session.loaded(), text, &options, Layout::Repl)?)))
    }
}

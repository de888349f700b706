//! The REPL of both languages (section 3.5.4).

mod command;
mod editor;
mod input;
mod inspect;
mod session;
mod settings;

use cpu_time::ProcessTime;
use evaluate::Lower;
use frontend::Dialect;
use frontend::parse::{EntryKind, classify};

use crate::arguments::{Format, Input, ResultOptions, TreeOptions};
use crate::commands::{derive, det, translate, tree};
use crate::failure::{Failure, Fallible};
use crate::files::Destination;
use crate::results::{self, Audience, Request};
use crate::terminal::{self, Palette, Tone};
use crate::{interrupt, pictures};
use command::Command;
use input::Reader;
use session::Session;
use settings::Options;

struct Repl<L: Lower> {
    session: Session<L>,
    options: Options,
    audience: Audience,
}

enum Next {
    Prompt,
    Quit,
}

pub(crate) fn run<L: Lower>(input: Input) -> Fallible {
    let mut reader = Reader::new::<L>();
    let audience = if reader.is_interactive() { Audience::Interactive } else { Audience::Repl };
    if reader.is_interactive() {
        let version = env!("CARGO_PKG_VERSION");
        terminal::print_line(&format!("{} {version}. Type :help for the commands.", L::DIALECT.name()))?;
    }
    let mut repl = Repl { session: Session::<L>::start(input)?, options: Options::default(), audience };
    interrupt::only_raises_the_flag();
    while let Some(entry) = reader.entry::<L>(|| repl.session.loaded().names())? {
        interrupt::flag().clear();
        match repl.execute(&entry) {
            Ok(Next::Prompt) => {}
            Ok(Next::Quit) => break,
            Err(Failure::ClosedPipe) => return Err(Failure::ClosedPipe),
            Err(failure) => drop(failure.report()),
        }
        if interrupt::flag().is_raised() {
            reader.discard_pasted();
        }
    }
    Ok(())
}

impl<L: Lower> Repl<L> {
    fn execute(&mut self, entry: &str) -> Fallible<Next> {
        if let Some((command, argument)) = Command::parse(entry)? {
            return self.obey(command, &argument);
        }
        match classify::<L>(entry).kind {
            EntryKind::Blank => {}
            EntryKind::Expression => self.evaluate(entry, self.options.results)?,
            EntryKind::Declarations => self.session.define(entry)?,
        }
        Ok(Next::Prompt)
    }

    /// `text` is the entry with the command blanked out, so that the columns of a `case` stay as typed.
    fn obey(&mut self, command: Command, text: &str) -> Fallible<Next> {
        let Repl { session, options, .. } = self;
        let (loaded, words) = (session.loaded(), text.trim());
        let in_cumin = || loaded.as_cumin(&format!("`:{}`", command.name()));
        let results = options.results;
        match command {
            Command::Quit => return terminal::print_line("Bye.").map(|()| Next::Quit),
            Command::Help => terminal::print(&command::help(L::DIALECT)),
            Command::Force => self.evaluate(text, ResultOptions { flat: false, ..results }),
            // SaLT has no heap to show, and `salt eval` makes `:eval` a natural thing to type.
            Command::Eval => {
                self.evaluate(text, ResultOptions { flat: L::DIALECT == Dialect::Cumin, ..results })
            }
            Command::Type => inspect::type_of(loaded, text),
            Command::Info => words.split_whitespace().try_for_each(|name| inspect::info(loaded, name)),
            Command::Browse => inspect::browse(loaded, words),
            Command::Load => session.load(words),
            Command::Reload => session.reload(),
            Command::Edit => session.edit(words),
            Command::Get => terminal::print(&options.describe(words)?),
            Command::Set if words.is_empty() => terminal::print(&options.describe(words)?),
            Command::Set => options.set(words, L::DIALECT),
            Command::Det => det::at_prompt(in_cumin()?, text),
            Command::Translate => translate::at_prompt(in_cumin()?, text),
            Command::Steps => translate::steps(in_cumin()?, Some(text), Destination::StandardOutput),
            Command::Tree => {
                let drawing = TreeOptions { symbolic: results.symbolic, ..TreeOptions::default() };
                tree::draw(in_cumin()?, text, &options.search, &drawing, Destination::StandardOutput)
            }
            Command::Derive => {
                let (result, text) = command::result_number(text)?;
                let derivation = derive::find(in_cumin()?, &text, result, &options.search)?;
                terminal::print(&pictures::indented(&derivation, Palette::of_stdout()))
            }
        }?;
        Ok(Next::Prompt)
    }

    fn evaluate(&self, text: &str, results: ResultOptions) -> Fallible {
        let started = ProcessTime::now();
        let request = Request { search: &self.options.search, results, audience: self.audience };
        let summary = results::list(self.session.loaded(), text, request)?;
        if results.format == Format::Json {
            return Ok(());
        }
        let palette = Palette::of_stdout();
        let tone = if summary.is_complete() { Tone::Faint } else { Tone::Doubtful };
        let stats = if request.search.stats { summary.stats_as_text() } else { String::new() };
        let time = format!("CPU time elapsed: {:.3} s", started.elapsed().as_secs_f64());
        let (end, time) = (palette.paint(tone, &summary.sentence), palette.paint(Tone::Faint, &time));
        terminal::print(&format!("\n{end}\n{stats}{time}\n"))
    }
}

//! Standard output and standard error: colours on a terminal, and no panic when either is closed.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use console::Style;
use frontend::lex::{self, Class};
use frontend::{Colour, Diagnostic, Sources, printable};

use crate::failure::{Failure, Fallible};

/// How long work may be silent before it shows its progress.
pub(crate) const PATIENCE: Duration = Duration::from_secs(1);

/// The colours of standard output, or none.
#[derive(Clone, Copy)]
pub(crate) struct Palette(pub(crate) Colour);

#[derive(Clone, Copy)]
pub(crate) enum Tone {
    Strong,
    Faint,
    Good,
    Bad,
    Doubtful,
    Choice,
    Keyword,
}

impl Palette {
    pub(crate) const PLAIN: Palette = Palette(Colour::Plain);

    pub(crate) fn of_stdout() -> Palette {
        Palette::of(&io::stdout())
    }

    fn of(stream: &impl IsTerminal) -> Palette {
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        Palette(if obeys_escapes(stream) && !is_unwanted { Colour::Ansi } else { Colour::Plain })
    }

    pub(crate) fn paint(self, tone: Tone, text: &str) -> String {
        let style = Style::new().force_styling(self.0 == Colour::Ansi);
        let style = match tone {
            Tone::Strong => style.bold(),
            Tone::Faint => style.dim(),
            Tone::Good => style.green(),
            Tone::Bad => style.red(),
            Tone::Doubtful => style.yellow(),
            Tone::Choice => style.cyan(),
            Tone::Keyword => style.magenta(),
        };
        style.apply_to(text).to_string()
    }

    pub(crate) fn highlight(self, code: &str) -> String {
        if self.0 == Colour::Plain {
            return code.into();
        }
        let (mut text, mut done) = (String::new(), 0);
        for (range, class) in lex::highlight(code) {
            let tone = match class {
                Class::Keyword => Tone::Keyword,
                Class::Constructor => Tone::Choice,
                Class::Number => Tone::Good,
                Class::Comment => Tone::Faint,
                Class::Invalid => Tone::Bad,
                Class::Variable | Class::Operator | Class::Bracket => continue,
            };
            text += &code[done..range.start];
            done = range.end;
            text += &self.paint(tone, &code[range]);
        }
        text + &code[done..]
    }
}

pub(crate) fn obeys_escapes(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Moves every line two columns to the right.
pub(crate) fn indent(text: &str) -> String {
    text.lines().map(|line| if line.is_empty() { "\n".into() } else { format!("  {line}\n") }).collect()
}

/// What a user wrote, fit for a title or a cell of a table.
pub(crate) fn one_line(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" ")).into()
}

pub(crate) fn print(text: &str) -> Fallible {
    let mut out = io::stdout().lock();
    let written = out.write_all(text.as_bytes()).and_then(|()| out.flush());
    written.map_err(|error| Failure::cannot("write to standard output", &error))
}

pub(crate) fn print_line(text: &str) -> Fallible {
    print(&format!("{text}\n"))
}

pub(crate) fn print_json(document: &impl serde::Serialize) -> Fallible {
    print_line(&serde_json::to_string_pretty(document).expect("every key is a string"))
}

pub(crate) fn error(message: &str) {
    labelled(Tone::Bad, "error", message);
}

pub(crate) fn warning(message: &str) {
    labelled(Tone::Doubtful, "warning", message);
}

pub(crate) fn note(message: &str) {
    labelled(Tone::Choice, "note", message);
}

fn labelled(tone: Tone, label: &str, message: &str) {
    say(&format!("{}: {}\n", Palette::of(&io::stderr()).paint(tone, label), printable(message)));
}

pub(crate) fn show(sources: &Sources, diagnostics: &[Diagnostic]) {
    if !diagnostics.is_empty() {
        say(&sources.render(diagnostics, Palette::of(&io::stderr()).0));
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Notices that the reader of standard output has gone, without writing to it.
pub(crate) fn check_for_reader() -> Fallible {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};

        let out = io::stdout();
        let mut watched = [PollFd::new(&out, PollFlags::empty())];
        let polled = poll(&mut watched, Some(&Timespec::default()));
        if polled.is_ok() && watched[0].revents().intersects(PollFlags::ERR | PollFlags::HUP) {
            return Err(Failure::ClosedPipe);
        }
    }
    Ok(())
}

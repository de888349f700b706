//! Colours, and text that is fitted into lines and columns.

use frontend::lex::{self, Class};
use frontend::{Colour, printable};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Paints with ANSI escapes, or not at all.
#[derive(Clone, Copy)]
pub struct Palette(pub Colour);

#[derive(Clone, Copy)]
pub enum Tone {
    Strong,
    Faint,
    Good,
    Bad,
    Doubtful,
    Choice,
    Keyword,
}

impl Palette {
    pub const PLAIN: Palette = Palette(Colour::Plain);

    pub fn paint(self, tone: Tone, text: &str) -> String {
        let code = match tone {
            _ if self.0 == Colour::Plain => return text.into(),
            Tone::Strong => 1,
            Tone::Faint => 2,
            Tone::Bad => 31,
            Tone::Good => 32,
            Tone::Doubtful => 33,
            Tone::Keyword => 35,
            Tone::Choice => 36,
        };
        format!("\x1b[{code}m{text}\x1b[0m")
    }

    pub fn highlight(self, code: &str) -> String {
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

/// Moves every line two columns to the right.
pub fn indent(text: &str) -> String {
    text.lines().map(|line| if line.is_empty() { "\n".into() } else { format!("  {line}\n") }).collect()
}

/// What a user wrote, fit for a title or a cell of a table.
pub fn one_line(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" ")).into()
}

/// The columns that `text` takes in a monospaced font.
pub fn width(text: &str) -> usize {
    text.width()
}

/// Ends a text that is wider than `columns` in `…`.
pub fn shorten(text: &str, columns: usize) -> String {
    if width(text) <= columns {
        return text.into();
    }
    let mut used = 0;
    let fitting = text.chars().take_while(|c| {
        used += c.width().unwrap_or(0);
        used < columns
    });
    fitting.chain(['…']).collect()
}

//! Pauses a stream of results on a terminal after each page.

use console::{Key, Term};
use cumin_core::style::Tone;
use cumin_core::{Fallible, Stream};

use crate::failure::cannot;
use crate::terminal::TERMINAL;
use crate::typeahead;

const QUESTION: &str = "-- Enter: one more, Space: a page, a: all, q: stop --";

/// The rows that the question, its type and the pager's own line take.
const RESERVED_ROWS: usize = 3;

#[derive(PartialEq, Eq)]
pub(super) enum Wish {
    More,
    Stop,
}

pub(super) struct Pager {
    terminal: Term,
    columns: usize,
    page: usize,
    rows_left: usize,
}

impl Pager {
    pub(super) fn new() -> Pager {
        let terminal = Term::stdout();
        let (rows, columns) = terminal.size();
        let page = usize::from(rows).saturating_sub(RESERVED_ROWS).max(1);
        Pager { terminal, columns: usize::from(columns).max(1), page, rows_left: page }
    }

    pub(super) fn count_line(&mut self, length: usize) {
        self.rows_left = self.rows_left.saturating_sub(length.div_ceil(self.columns));
    }

    pub(super) fn is_full(&self) -> bool {
        self.rows_left == 0
    }

    pub(super) fn ask(&mut self) -> Fallible<Wish> {
        typeahead::set_aside();
        TERMINAL.print(&TERMINAL.palette(Stream::Results).paint(Tone::Strong, QUESTION))?;
        self.rows_left = loop {
            match self.terminal.read_key_raw() {
                Ok(Key::Enter | Key::ArrowDown | Key::Char(';')) => break 1,
                Ok(Key::Char(' ') | Key::PageDown) => break self.page,
                Ok(Key::Char('a' | 'A')) => break usize::MAX,
                Ok(Key::Char('q' | 'Q' | '\u{4}') | Key::Escape | Key::CtrlC) | Err(_) => break 0,
                Ok(_) => {}
            }
        };
        self.terminal.clear_line().map_err(|error| cannot("write to the terminal", &error))?;
        Ok(if self.is_full() { Wish::Stop } else { Wish::More })
    }
}

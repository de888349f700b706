//! The formatter: the printer, with the comments and blank lines of the original.

use super::comments::Original;
use super::render;
use crate::lex::Stream;
use crate::syntax::{Declaration, Module};
use crate::text::is_line_end;
use crate::{FileId, Language, Outcome, Sources, parse};

/// Needs only that the file parses. Keeps its kind of line end if that is CRLF.
pub fn format<L: Language>(sources: &Sources, file: FileId) -> Outcome<String> {
    let stream = Stream::new(file, sources.text(file));
    parse::module::<L>(&stream).into_outcome().map(|module| {
        let text = lay_out(&module, &Original::new(sources, &stream));
        let is_crlf = stream.text.find(is_line_end).is_some_and(|at| stream.text[at..].starts_with("\r\n"));
        if is_crlf { text.replace('\n', "\r\n") } else { text }
    })
}

fn lay_out<L: Language>(module: &Module<L>, original: &Original) -> String {
    let mut text = String::new();
    // Adds what stood at `start`, after a blank line if there was one or if one is `due`.
    let add = |text: &mut String, piece: &str, start: usize, due: &mut bool| {
        if !text.is_empty() {
            text.push_str(if std::mem::take(due) || original.line_ends_before(start) > 1 {
                "\n\n"
            } else {
                "\n"
            });
        }
        *due = false;
        text.push_str(piece);
    };
    let mut previous: Option<&Declaration<L>> = None;
    for next in module.declarations.iter().map(Some).chain([None]) {
        let start = next.map_or(u32::MAX, |declaration| declaration.span().start);
        if let Some(comment) = original.take_trailing(start) {
            text.extend([" ", &comment.text]);
        }
        // Only data declarations may follow one another directly.
        let mut due = next.is_some()
            && !matches!(
                (previous, next),
                (Some(Declaration::Data(_)), Some(Declaration::Data(_))) | (None, _)
            );
        while let Some(comment) = original.take(start) {
            add(&mut text, &comment.text, comment.range.start, &mut due);
        }
        if let Some(declaration) = next {
            let printed = render(Some(original), |printer| printer.declaration(declaration));
            add(&mut text, &printed, start as usize, &mut due);
        }
        previous = next;
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text
}

//! The formatter: the printer's layout, with the comments and blank lines of the original.

use super::original::Original;
use super::{INDENT, render};
use crate::lex::Stream;
use crate::syntax::{Declaration, Module};
use crate::text::is_line_end;
use crate::{FileId, Language, Outcome, Sources, parse};

/// A comment that was inside a line may come to end one, which affects the layout around it. That only ever happens
/// in this direction, so a few rounds reach a text that formats to itself.
const MAX_ROUNDS: usize = 8;

/// Needs only that the file parses. Keeps its kind of line end if that is CRLF.
pub fn format<L: Language>(sources: &Sources, file: FileId) -> Outcome<String> {
    let stream = Stream::new(file, sources.text(file));
    parse::module::<L>(&stream).into_outcome().map(|module| {
        let mut text = lay_out(&module, &Original::new(sources, &stream));
        if !stream.comments.is_empty() && text != stream.text {
            for _ in 1..MAX_ROUNDS {
                let Some(next) = lay_out_again::<L>(&text).filter(|next| *next != text) else { break };
                text = next;
            }
        }
        let is_crlf = stream.text.find(is_line_end).is_some_and(|at| stream.text[at..].starts_with("\r\n"));
        if is_crlf { text.replace('\n', "\r\n") } else { text }
    })
}

fn lay_out_again<L: Language>(text: &str) -> Option<String> {
    let mut sources = Sources::default();
    let file = sources.add("formatted", text);
    let stream = Stream::new(file, sources.text(file));
    let module = parse::module::<L>(&stream).into_outcome().value?;
    Some(lay_out(&module, &Original::new(&sources, &stream)))
}

fn lay_out<L: Language>(module: &Module<L>, original: &Original) -> String {
    let mut text = String::new();
    let mut previous: Option<&Declaration<L>> = None;
    for next in module.declarations.iter().map(Some).chain([None]) {
        if let Some(previous) = previous {
            original.end_block(original.column(previous.span()) + 1, INDENT);
        }
        let (following, others) = original.take();
        for comment in following {
            text.extend([" ", &comment.text]);
        }
        let (last_lines, above) = others.split_at(others.partition_point(|it| it.indent.get().is_some()));
        for comment in last_lines {
            text.extend(["\n", &" ".repeat(comment.indent.get().unwrap_or(INDENT)), &comment.text]);
        }
        let printed =
            next.map(|it| (it.span().start as usize, render(Some(original), |p| p.declaration(it))));
        let mut pieces: Vec<_> = (above.iter().map(|comment| (comment.range.start, &comment.text)))
            .chain(printed.iter().map(|(start, text)| (*start, text)))
            .map(|(start, piece)| (original.has_blank_line_before(start), piece))
            .collect();
        // Only data declarations may follow one another without a blank line.
        let are_data = matches!((previous, next), (Some(Declaration::Data(_)), Some(Declaration::Data(_))));
        if next.is_some() && previous.is_some() && !are_data && !pieces.iter().any(|&(is_apart, _)| is_apart)
        {
            pieces[0].0 = true;
        }
        for (is_apart, piece) in pieces {
            if !text.is_empty() {
                text.push_str(if is_apart { "\n\n" } else { "\n" });
            }
            text.push_str(piece);
        }
        previous = next;
    }
    if !text.is_empty() {
        text.push('\n');
    }
    text
}

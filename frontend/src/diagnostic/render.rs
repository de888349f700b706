//! Diagnostics for people. `codespan-reporting` draws them, but sees only excerpts of the source: the few
//! lines that are pointed at, cut to a readable length and free of control characters.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use super::{Diagnostic, Label, Severity};
use crate::text::TAB_WIDTH;
use crate::{Sources, printable};

/// Bytes shown on each side of a label's start.
const CONTEXT: usize = 120;
const LONGEST_TEXT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Plain,
    Ansi,
}

impl Sources {
    pub fn render(&self, diagnostics: &[Diagnostic], colour: Colour) -> String {
        let config = term::Config { tab_width: TAB_WIDTH as usize, ..term::Config::default() };
        let mut output = if colour == Colour::Ansi { Buffer::ansi() } else { Buffer::no_color() };
        for diagnostic in diagnostics {
            let (excerpts, labels) = self.excerpts(&diagnostic.labels);
            let severity = match diagnostic.severity {
                Severity::Error => codespan::Severity::Error,
                Severity::Warning => codespan::Severity::Warning,
                Severity::Note => codespan::Severity::Note,
            };
            let short = labels.is_empty() && diagnostic.notes.is_empty();
            let style = if short { term::DisplayStyle::Short } else { term::DisplayStyle::Rich };
            let drawing = codespan::Diagnostic::new(severity)
                .with_message(clip(&diagnostic.message))
                .with_labels(labels)
                .with_notes(diagnostic.notes.iter().map(|note| clip(note)).collect());
            let config = term::Config { display_style: style, ..config.clone() };
            term::emit_to_write_style(&mut output, &config, &excerpts, &drawing)
                .expect("the excerpts hold every line that is drawn");
        }
        String::from_utf8_lossy(output.as_slice()).into_owned()
    }

    fn excerpts(&self, labels: &[Label]) -> (Excerpts, Vec<codespan::Label<usize>>) {
        let (mut excerpts, mut files, mut drawn) = (Vec::new(), Vec::new(), Vec::new());
        for Label { span, text, primary } in labels {
            let Some(location) = self.location(*span) else { continue };
            let id = files.iter().position(|&file| file == span.file).unwrap_or_else(|| {
                files.push(span.file);
                let location = files::Location { line_number: location.line, column_number: location.column };
                let name = clip(self.name(span.file));
                excerpts.push(Excerpt { name, location, text: String::new(), lines: BTreeMap::new() });
                files.len() - 1
            });
            let (excerpt, source, index) = (&mut excerpts[id], self.text(span.file), location.line - 1);
            // The line below is drawn too if it is all that lies between two labels.
            for index in [index, index + 1] {
                let Some(line) = self.line_range(span.file, index) else { continue };
                excerpt.include(source, index, line, span.start as usize);
            }
            let style =
                if *primary { codespan::LabelStyle::Primary } else { codespan::LabelStyle::Secondary };
            let range = excerpt.lines[&index].translate(source, span.range());
            drawn.extend(range.map(|range| codespan::Label::new(style, id, range).with_message(clip(text))));
        }
        (Excerpts(excerpts), drawn)
    }
}

fn clip(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(LONGEST_TEXT)];
    format!("{}{}", printable(kept), if kept.len() < text.len() { "…" } else { "" })
}

struct Excerpts(Vec<Excerpt>);

/// Some lines of one file.
struct Excerpt {
    name: String,
    location: files::Location,
    text: String,
    /// By their index in the file.
    lines: BTreeMap<usize, Line>,
}

struct Line {
    /// The part of the file that is shown.
    window: Range<usize>,
    /// Where that part starts in the excerpt.
    offset: usize,
    /// The whole line in the excerpt.
    range: Range<usize>,
}

impl Excerpt {
    fn include(&mut self, source: &str, index: usize, line: Range<usize>, focus: usize) {
        if self.lines.contains_key(&index) {
            return;
        }
        let focus = focus.clamp(line.start, line.end);
        let window = source.floor_char_boundary(focus.saturating_sub(CONTEXT).max(line.start))
            ..source.floor_char_boundary((focus + CONTEXT).min(line.end));
        let start = self.text.len();
        self.text.extend((window.start > line.start).then_some('…'));
        let offset = self.text.len();
        self.text.push_str(&printable(&source[window.clone()]));
        self.text.extend((window.end < line.end).then_some('…'));
        self.text.push('\n');
        self.lines.insert(index, Line { window, offset, range: start..self.text.len() });
    }
}

impl Line {
    /// Where the part of `range` that lies in this line's window is in the excerpt.
    fn translate(&self, source: &str, range: Range<usize>) -> Option<Range<usize>> {
        let Range { start, end } = self.window;
        let shift = |at: usize| self.offset + printable(&source[start..at.min(end)]).len();
        (start..=end).contains(&range.start).then(|| shift(range.start)..shift(range.end))
    }
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0[id].text)
    }

    fn location(&'a self, id: usize, _: usize) -> Result<files::Location, files::Error> {
        Ok(self.0[id].location)
    }

    fn line_index(&'a self, id: usize, byte: usize) -> Result<usize, files::Error> {
        let line = self.0[id].lines.iter().find(|(_, line)| line.range.contains(&byte));
        line.map(|(&index, _)| index).ok_or(files::Error::FileMissing)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, files::Error> {
        self.0[id].lines.get(&index).map(|line| line.range.clone()).ok_or(files::Error::FileMissing)
    }
}

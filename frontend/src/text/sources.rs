//! The texts that spans point into.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::Serialize;

use super::{advance, is_line_end};
use crate::{FileId, Span};

/// Every text of a run: files, preludes and lone expressions. Cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<File>>,
}

#[derive(Debug)]
struct File {
    name: String,
    text: String,
    /// Found on first use, because most runs report nothing.
    line_starts: OnceLock<Vec<usize>>,
}

/// Both count from 1. The column is the layout rule's, with tab stops 8 apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

impl Sources {
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        let file = File { name: name.into(), text: text.into(), line_starts: OnceLock::new() };
        self.files.push(Arc::new(file));
        FileId(self.files.len() as u32 - 1)
    }

    /// Adds a built-in text, unless it is there already.
    pub(crate) fn add_once(&mut self, name: &str, text: &str) -> FileId {
        let known = self.files.iter().position(|file| file.name == name && file.text == text);
        known.map_or_else(|| self.add(name, text), |index| FileId(index as u32))
    }

    pub fn name(&self, file: FileId) -> &str {
        &self.file(file).name
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.file(file).text
    }

    /// Empty for generated code.
    pub fn snippet(&self, span: Span) -> &str {
        if self.contains(span) { &self.text(span.file)[span.range()] } else { "" }
    }

    /// Where `span` starts; `None` for generated code.
    pub fn location(&self, span: Span) -> Option<Location> {
        self.contains(span).then(|| {
            let start = span.start as usize;
            let line = self.line_index(span.file, start);
            let before = &self.text(span.file)[self.line_starts(span.file)[line]..start];
            Location { line: line + 1, column: advance(1, before) as usize }
        })
    }

    /// The line, counted from 0, that holds the byte at `offset`.
    pub fn line_index(&self, file: FileId, offset: usize) -> usize {
        self.line_starts(file).partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line without its line end; `None` past the last line.
    pub fn line_range(&self, file: FileId, index: usize) -> Option<Range<usize>> {
        let (text, starts) = (self.text(file), self.line_starts(file));
        let start = *starts.get(index)?;
        let next = starts.get(index + 1).map_or(text.len(), |&next| next);
        Some(start..start + text[start..next].trim_end_matches(is_line_end).len())
    }

    pub(crate) fn contains(&self, span: Span) -> bool {
        let file = self.files.get(span.file.0 as usize);
        file.is_some_and(|file| file.text.get(span.range()).is_some())
    }

    fn file(&self, file: FileId) -> &File {
        &self.files[file.0 as usize]
    }

    fn line_starts(&self, file: FileId) -> &[usize] {
        let File { text, line_starts, .. } = self.file(file);
        line_starts.get_or_init(|| {
            let ends = text.match_indices(is_line_end).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
            std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect()
        })
    }
}

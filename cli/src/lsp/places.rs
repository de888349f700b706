//! The protocol's places, whose columns count in UTF-16.

use cumin_core::editor::OpenFile;
use frontend::Span;
use lsp_types::{Position, Range};

pub(super) fn range(file: &dyn OpenFile, span: Span) -> Range {
    Range::new(position(file, span.start as usize), position(file, span.end as usize))
}

fn position(file: &dyn OpenFile, offset: usize) -> Position {
    let (sources, file) = file.source();
    let line = sources.line_index(file, offset);
    let start = sources.line_range(file, line).map_or(offset, |range| range.start);
    Position::new(line as u32, sources.text(file)[start..offset].encode_utf16().count() as u32)
}

/// A position past the end of its line, or of the text, means that end.
pub(super) fn offset(file: &dyn OpenFile, position: Position) -> u32 {
    let (sources, file) = file.source();
    let text = sources.text(file);
    let Some(line) = sources.line_range(file, position.line as usize) else { return text.len() as u32 };
    let mut units = 0;
    let found = text[line.clone()].char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units > position.character as usize
    });
    found.map_or(line.end, |(at, _)| line.start + at) as u32
}

//! Converts between the core's offsets, which count bytes, and JavaScript's, which count in UTF-16.

use frontend::Span;
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Range {
    pub from: usize,
    pub to: usize,
}

pub(crate) fn range(text: &str, span: Span) -> Range {
    Range { from: units(&text[..span.start as usize]), to: units(&text[..span.end as usize]) }
}

pub(crate) fn units(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

pub(crate) fn byte(text: &str, unit: usize) -> u32 {
    let mut passed = 0;
    let found = text.char_indices().find(|(_, c)| {
        passed += c.len_utf16();
        passed > unit
    });
    found.map_or(text.len(), |(at, _)| at) as u32
}

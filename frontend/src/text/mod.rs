//! Source text: decoding it, finding places in it, and showing it safely.

mod decode;
mod sources;

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

pub use sources::{Location, Sources};

pub(crate) const TAB_WIDTH: u32 = 8;
const BYTE_ORDER_MARK: char = '\u{feff}';

pub(crate) fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == BYTE_ORDER_MARK
}

/// The column after `text`, which starts in `column`. Columns count from 1, in NFC characters.
pub(crate) fn advance(column: u32, text: &str) -> u32 {
    let step = |column: u32, c: char| match c {
        '\n' | '\r' => 1,
        '\t' => column.next_multiple_of(TAB_WIDTH) + 1,
        BYTE_ORDER_MARK => column,
        _ => column + 1,
    };
    if text.is_ascii() { text.chars().fold(column, step) } else { text.nfc().fold(column, step) }
}

/// What to show for `c`, if a terminal would obey it or leave it out.
pub(crate) fn stand_in(c: char) -> Option<char> {
    const CONTROL_PICTURES: u32 = 0x2400;
    let reorders_text = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_invisible = matches!(c, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}');
    match c {
        '\n' | '\t' => None,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(c)),
        _ => (c.is_control() || reorders_text || is_invisible).then_some(char::REPLACEMENT_CHARACTER),
    }
}

/// Makes control characters visible, except line feeds and tabs.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().any(|c| stand_in(c).is_some()) {
        text.chars().map(|c| stand_in(c).unwrap_or(c)).collect()
    } else {
        Cow::Borrowed(text)
    }
}

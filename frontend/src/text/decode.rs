//! From the bytes of a file to its text.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::limits::MAX_FILE_SIZE;
use crate::{Diagnostic, FileId, Outcome, Sources, Span};

impl Sources {
    /// Adds a file saved as UTF-8, as UTF-16 with a byte-order mark, or (with a warning) as Windows-1252.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Outcome<FileId> {
        let refuse = |why: &str| Outcome::failure(Diagnostic::error(format!("{name} {why}")));
        if bytes.len() > MAX_FILE_SIZE {
            return refuse(&format!("is larger than the limit of {} MiB a file", MAX_FILE_SIZE >> 20));
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
        let bytes = &bytes[mark..];
        let (text, guessed) = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => (text, false),
            None if encoding == UTF_8 => (decode_legacy(bytes).into(), true),
            None => return refuse("starts as UTF-16 but is cut short or damaged; save it again as UTF-8"),
        };
        if text.contains('\0') && is_wide_text(bytes) {
            return refuse("is in an encoding that cannot be read; save it as UTF-8");
        }
        if text.contains('\0') || guessed && is_noise(bytes) {
            return refuse("is a binary file, not source text");
        }
        let file = self.add(name, text);
        let warning = guessed.then(|| {
            let start = Encoding::utf8_valid_up_to(bytes);
            let end = self.text(file).ceil_char_boundary(start + 1);
            Diagnostic::warning("this file is not UTF-8, so it was read as Windows-1252")
                .at(Span::new(file, start..end), "the first character that is not UTF-8")
                .help("save it as UTF-8")
        });
        Outcome::new(file, warning.into_iter().collect())
    }
}

/// Reads as Windows-1252 only what is not UTF-8, because pasting can mix the two. Text in that code page is next to
/// never valid UTF-8 by chance.
fn decode_legacy(bytes: &[u8]) -> String {
    let parts = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    parts.collect()
}

/// Whether this is UTF-32, or UTF-16 without its mark: mostly letters, each padded with zero bytes.
fn is_wide_text(bytes: &[u8]) -> bool {
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    let letters = bytes.iter().filter(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace()).count();
    zeros * 3 > bytes.len() && letters * 5 > bytes.len() && (zeros + letters) * 10 > bytes.len() * 9
}

fn is_noise(bytes: &[u8]) -> bool {
    let controls = bytes.iter().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    controls.count() * 20 > bytes.len()
}

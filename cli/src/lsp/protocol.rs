//! The few shapes of the Language Server Protocol that the server reads, and its places, which count in UTF-16.

use frontend::{Dialect, FileId, Sources, Span};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The answer to `initialize`.
pub(super) fn welcome() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "serverInfo": { "name": "cumin", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT },
            "hoverProvider": true,
            "definitionProvider": true,
            "completionProvider": {},
            "documentSymbolProvider": true,
            "documentFormattingProvider": true,
            "inlayHintProvider": true,
        },
    })
}

/// The parameters of every message about a file.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Parameters {
    pub text_document: TextDocument,
    position: Option<Position>,
    range: Option<Range>,
    #[serde(default)]
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    pub text: Option<String>,
    language_id: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Change {
    pub text: String,
}

/// By the file's extension, or else by what the editor calls its language.
pub(super) fn dialect(file: &TextDocument) -> Dialect {
    let is_salt = file.language_id.as_deref() == Some(Dialect::Salt.extension());
    Dialect::of_path(&file.uri).unwrap_or(if is_salt { Dialect::Salt } else { Dialect::Cumin })
}

#[derive(Clone, Copy)]
pub(super) enum Query {
    Hover(Position),
    Definition(Position),
    Completion(Position),
    Symbols,
    Formatting,
    Hints(Range),
}

impl Query {
    /// How to read the query of a request with this method.
    pub fn reader(method: &str) -> Option<fn(&Parameters) -> Option<Query>> {
        Some(match method.strip_prefix("textDocument/")? {
            "hover" => |parameters| parameters.position.map(Query::Hover),
            "definition" => |parameters| parameters.position.map(Query::Definition),
            "completion" => |parameters| parameters.position.map(Query::Completion),
            "documentSymbol" => |_| Some(Query::Symbols),
            "formatting" => |_| Some(Query::Formatting),
            "inlayHint" => |parameters| parameters.range.map(Query::Hints),
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub(super) struct Position {
    line: usize,
    character: usize,
}

#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub(super) struct Range {
    pub start: Position,
    pub end: Position,
}

impl Position {
    pub fn of(sources: &Sources, file: FileId, offset: usize) -> Position {
        let line = sources.line_index(file, offset);
        let start = sources.line_range(file, line).map_or(offset, |range| range.start);
        Position { line, character: sources.text(file)[start..offset].encode_utf16().count() }
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(self, sources: &Sources, file: FileId) -> usize {
        let text = sources.text(file);
        let Some(line) = sources.line_range(file, self.line) else { return text.len() };
        let mut units = 0;
        let found = text[line.clone()].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > self.character
        });
        found.map_or(line.end, |(at, _)| line.start + at)
    }
}

impl Range {
    pub fn of(sources: &Sources, span: Span) -> Range {
        let [start, end] =
            [span.start, span.end].map(|offset| Position::of(sources, span.file, offset as usize));
        Range { start, end }
    }
}

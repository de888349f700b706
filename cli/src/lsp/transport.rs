//! Frames on standard input and output. `lsp-server` has these too, but gives up at the first malformed one.

use std::io::{self, BufRead, Read};

use cumin_core::Fallible;
use lsp_server::{ErrorCode, Message};
use serde::Serialize;
use serde_json::{Value, json};

use crate::terminal::TERMINAL;

pub(super) enum Incoming {
    Message(Message),
    /// The response to something that is no message.
    Malformed(Value),
    /// `exit`, or the end of the input.
    End,
}

/// Reads until the editor leaves or `deliver` says no.
pub(super) fn listen(mut deliver: impl FnMut(Incoming) -> bool) {
    let mut input = io::stdin().lock();
    loop {
        let incoming = read_frame(&mut input).map_or(Incoming::End, |body| decode(&body));
        let is_last = matches!(incoming, Incoming::End);
        if !deliver(incoming) || is_last {
            return;
        }
    }
}

pub(super) fn send(message: &impl Serialize) -> Fallible {
    let mut body = json!(message);
    body["jsonrpc"] = "2.0".into();
    let body = body.to_string();
    TERMINAL.print(&format!("Content-Length: {}\r\n\r\n{body}", body.len()))
}

/// Skips anything before the next header, so that one frame with a wrong length spoils no others.
fn read_frame(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|read| *read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            return input.take(length).read_to_end(&mut body).ok().map(|_| body);
        }
    }
}

fn decode(body: &[u8]) -> Incoming {
    let refuse = |id: &Value, code: ErrorCode, message: &str| {
        Incoming::Malformed(json!({ "id": id, "error": { "code": code as i32, "message": message } }))
    };
    let mut value: Value =
        match serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body))) {
            Ok(value) => value,
            Err(error) => {
                return refuse(&Value::Null, ErrorCode::ParseError, &format!("this is not JSON: {error}"));
            }
        };
    if let Some(Value::String(uri)) = value.pointer_mut("/params/textDocument/uri") {
        *uri = percent_encoded(uri);
    }
    let (id, is_object) = (value["id"].clone(), value.is_object());
    match serde_json::from_value(value) {
        Ok(Message::Notification(notification)) if notification.method == "exit" => Incoming::End,
        Ok(message) if is_object => Incoming::Message(message),
        _ => refuse(&id, ErrorCode::InvalidRequest, "this is neither a request nor a notification"),
    }
}

/// An editor that counts in UTF-16 may hold half a character. U+FFFD takes its place, which keeps the columns.
fn without_lone_surrogates(json: &str) -> String {
    const ESCAPE_LENGTH: usize = r"\uFFFD".len();
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix(r"\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, is_lone) = match (unit(rest), rest.get(ESCAPE_LENGTH..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (2 * ESCAPE_LENGTH, false),
            (Some(0xD800..0xE000), _) => (ESCAPE_LENGTH, true),
            _ => (if rest.starts_with(r"\\") { 2 } else { 1 }, false),
        };
        mended += if is_lone { r"\uFFFD" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}

/// Some editors leave spaces and letters in a URI that `lsp-types` would refuse.
fn percent_encoded(uri: &str) -> String {
    let bytes = uri.as_bytes();
    let is_kept = |at: usize| match bytes[at] {
        b'%' => bytes.get(at + 1..at + 3).is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit)),
        byte => byte.is_ascii_alphanumeric() || b"-._~:/?#@!$&'()*+,;=".contains(&byte),
    };
    let encode = |at| if is_kept(at) { char::from(bytes[at]).into() } else { format!("%{:02X}", bytes[at]) };
    (0..bytes.len()).map(encode).collect()
}

//! Files as they are really saved give the same program, and the same places, as a clean one.

use cumin::Cumin;
use frontend::{Colour, Location, Severity, Sources};

const CLEAN: &str =
    "größe :: Bool -> Nat\ngröße b = case b of\n        True -> 1\n        False -> größe 0\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn refusal(bytes: &[u8]) -> String {
    let mut sources = Sources::default();
    let errors = sources.add_bytes("a.cumin", bytes).into_result().unwrap_err();
    sources.render(&errors, Colour::Plain)
}

#[test]
fn every_form_has_its_one_error_in_the_same_place() {
    let marked = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let forms = [
        CLEAN.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replacen('ö', "o\u{308}", 1).replace("-> grö", "-> gro\u{308}").into(),
        CLEAN.replace("        False", "\tFalse").into(),
        CLEAN.replace(' ', "\u{a0}").into(),
    ];
    for bytes in forms {
        let mut sources = Sources::default();
        let loaded =
            sources.add_bytes("a", &bytes).and_then(|file| frontend::load::<Cumin>(&mut sources, file, None));
        let errors: Vec<_> = loaded.diagnostics.iter().filter(|it| it.is_error()).collect();
        let places: Vec<_> = errors.iter().map(|error| sources.location(error.span().unwrap())).collect();
        assert_eq!(places, [Some(Location { line: 4, column: 24 })], "{bytes:?}");
        let is_warned = loaded.diagnostics.iter().any(|it| it.severity == Severity::Warning);
        assert_eq!(is_warned, bytes.len() == CLEAN.chars().count(), "only Windows-1252 is a guess");
    }
}

#[test]
fn a_stray_byte_leaves_the_rest_of_a_utf8_file_alone() {
    let mut sources = Sources::default();
    let read = sources.add_bytes("a", &["∀ größe ".as_bytes(), b"caf\xe9"].concat());
    assert_eq!(sources.text(read.value.unwrap()), "∀ größe café");
    assert_eq!(sources.snippet(read.diagnostics[0].span().unwrap()), "é");
}

#[test]
fn what_is_no_source_text_gets_one_line() {
    let mut sources = Sources::default();
    let guessed = sources.add_bytes("a.cumin", b"-- caf\xe9\n").diagnostics;
    let shown = [
        sources.render(&guessed, Colour::Plain),
        refusal(b"\x7fELF\x02\x01\x01\0\0\0\xff"),
        refusal(&utf16("f :: Nat\nf = 1\n", u16::to_le_bytes)),
        refusal(b"\xff\xfef\0 "),
        refusal(&vec![b' '; frontend::MAX_FILE_SIZE + 1]),
    ];
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn control_characters_are_shown_not_obeyed() {
    let shown = crate::load::<Cumin>("f :: Nat\nf = \u{1b}[2J -- \u{7}\u{9b}\u{202e}\n").unwrap_err();
    assert!(shown.contains("f = ␛[2J -- ␇\u{fffd}\u{fffd}"), "{shown}");
}

//! What a front end promises for any bytes at all. The mutation property and the fuzz targets share this.

use frontend::lex::{Class, highlight};
use frontend::parse::{classify, parse_expression, parse_module};
use frontend::{Colour, Diagnostic, Language, Outcome, Sources, print};

pub fn hold<L: Language>(bytes: &[u8]) {
    let mut sources = Sources::default();
    let Some(file) = sources.add_bytes("input", bytes).value else { return };
    let loaded = frontend::load::<L>(&mut sources, file, None);
    explains_itself(&sources, &loaded);

    if loaded.value.is_none() {
        frontend::analyse::<L>(&mut sources, file).sound_part(&mut sources);
    }
    let expression = parse_expression::<L>(&sources, file);
    explains_itself(&sources, &expression);
    if expression.value.is_some() {
        let empty = sources.add("empty", "");
        let prelude = frontend::load::<L>(&mut sources, empty, None).value.expect("the prelude loads");
        explains_itself(&sources, &frontend::load_expression(&sources, file, &prelude));
        explains_itself(&sources, &frontend::type_of(&sources, file, &prelude));
    }
    classify::<L>(sources.text(file));

    let formatted = frontend::format::<L>(&sources, file);
    explains_itself(&sources, &formatted);
    match formatted.value {
        Some(formatted) => formats_faithfully::<L>(sources.text(file), &formatted),
        None => assert!(loaded.value.is_none(), "it loads but cannot be formatted"),
    }
}

/// There is a result, or else an error with a place, and nothing that a terminal would obey.
fn explains_itself<T>(sources: &Sources, outcome: &Outcome<T>) {
    let is_located = |it: &Diagnostic| it.span().and_then(|span| sources.location(span)).is_some();
    let shown = sources.render(&outcome.diagnostics, Colour::Plain);
    assert_eq!(
        outcome.value.is_none(),
        outcome.diagnostics.iter().any(|it| it.is_error() && is_located(it)),
        "{shown}"
    );
    assert!(outcome.diagnostics.iter().all(|it| is_located(it) || it.message.starts_with("and ")), "{shown}");
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n' && c != '\t'), "{shown:?}");
    outcome.diagnostics.iter().for_each(|it| drop(sources.report(it)));
}

fn formats_faithfully<L: Language>(original: &str, formatted: &str) {
    let meaning = printed::<L>(original);
    assert_eq!(printed::<L>(formatted), meaning, "formatting changed the program:\n{formatted}");
    assert_eq!(comments(formatted), comments(original), "formatting changed the comments:\n{formatted}");
    let mut sources = Sources::default();
    let file = sources.add("formatted", formatted);
    let again = frontend::format::<L>(&sources, file).value.expect("it parsed above");
    assert!(again == formatted, "formatting again changes\n{formatted}\ninto\n{again}");
}

/// The syntax tree of `text`, as the printer writes it without regard to the layout.
fn printed<L: Language>(text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("text", text);
    match parse_module::<L>(&sources, file).into_result() {
        Ok(module) => print::module(&module),
        Err(errors) => panic!("{text}\n{}", sources.render(&errors, Colour::Plain)),
    }
}

fn comments(text: &str) -> Vec<String> {
    let comments = highlight(text).into_iter().filter(|(_, class)| *class == Class::Comment);
    comments.map(|(range, _)| text[range].replace("\r\n", "\n").replace('\r', "\n")).collect()
}

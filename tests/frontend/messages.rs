//! Every kind of message, with the source that causes it. A source has exactly one, unless it is called `several-…`.

use std::fmt::Write;

use cumin::Cumin;
use frontend::{Colour, Diagnostic, Dialect, Sources};
use salt::Salt;

fn diagnose(sources: &mut Sources, name: &str, text: &str) -> Vec<Diagnostic> {
    let file = sources.add(name, text);
    match Dialect::of_path(name).expect("a section is named like a file") {
        Dialect::Cumin => frontend::load::<Cumin>(sources, file, None).diagnostics,
        Dialect::Salt => frontend::load::<Salt>(sources, file, None).diagnostics,
    }
}

fn check(topic: &str, cases: &str) {
    let (mut page, mut miscounted) = (String::new(), Vec::new());
    for (name, text) in crate::sections(cases) {
        let mut sources = Sources::default();
        let diagnostics = diagnose(&mut sources, name, text);
        if diagnostics.is_empty() || (diagnostics.len() > 1) != name.starts_with("several-") {
            miscounted.push((name, diagnostics.len()));
        }
        write!(page, "=== {name}\n{text}\n{}", sources.render(&diagnostics, Colour::Plain)).unwrap();
    }
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(topic, page);
    });
    assert_eq!(miscounted, []);
}

#[test]
fn syntax() {
    check("syntax", include_str!("messages/syntax.txt"));
}

#[test]
fn what_other_languages_have() {
    check("foreign", include_str!("messages/foreign.txt"));
}

#[test]
fn names_and_declarations() {
    check("names", include_str!("messages/names.txt"));
}

#[test]
fn types() {
    check("types", include_str!("messages/types.txt"));
}

#[test]
fn a_report_gives_places_as_numbers() {
    let mut sources = Sources::default();
    let diagnostics = diagnose(&mut sources, "a.cumin", "f :: Nat\nf = True\n");
    let expected = serde_json::json!({
        "severity": "error", "message": "expected `Nat`, but found `Bool`",
        "file": "a.cumin", "line": 2, "column": 5, "end_line": 2, "end_column": 9, "label": "this has type `Bool`",
        "related": [{
            "file": "a.cumin", "line": 1, "column": 6, "end_line": 1, "end_column": 9,
            "label": "the signature asks for `Nat`",
        }],
    });
    assert_eq!(serde_json::to_value(sources.report(&diagnostics[0])).unwrap(), expected);
}

#[test]
fn a_flood_is_cut_short() {
    let text: String = (0..250).map(|n| format!("f{n} :: Nat\nf{n} = True\n")).collect();
    let diagnostics = diagnose(&mut Sources::default(), "a.cumin", &text);
    assert_eq!((diagnostics.len(), &*diagnostics[100].message), (101, "and 150 more errors"));
}

//! What the REPL asks of the front end.

use cumin::Cumin;
use frontend::lex::{Class, highlight};
use frontend::parse::{EntryKind, classify, parse_module};

#[test]
fn an_entry_is_complete_unless_more_must_follow() {
    for (text, kind, complete) in [
        (" -- nothing", EntryKind::Blank, true),
        ("f x == 1", EntryKind::Expression, true),
        ("1 + )", EntryKind::Expression, true),
        ("let x = 1 in", EntryKind::Expression, false),
        ("[1, {- two", EntryKind::Expression, false),
        ("f :: Nat", EntryKind::Declarations, false),
        ("f :: Nat\nf = 1", EntryKind::Declarations, true),
        ("data T = A |", EntryKind::Declarations, false),
    ] {
        let entry = classify::<Cumin>(text);
        assert_eq!((entry.kind, entry.complete), (kind, complete), "{text}");
    }
}

#[test]
fn a_redefinition_replaces_the_old_one_and_must_fit_its_callers() {
    let (mut sources, file) = crate::source("f :: Nat\nf = 1\ng :: Nat -> Nat\ng unused = f");
    let base = parse_module::<Cumin>(&sources, file).value.unwrap();
    let [fits, clashes] = ["f :: Nat\nf = 2", "f :: Bool\nf = True"].map(|text| {
        let typed = sources.add("prompt", text);
        frontend::extend(&mut sources, &base, typed, None)
    });
    assert_eq!(fits.diagnostics, []);
    assert!(frontend::print::module(&fits.value.unwrap().0).ends_with("g unused = f\n\nf :: Nat\nf = 2\n"));
    assert_eq!(clashes.diagnostics[0].message, "expected `Nat`, but found `Bool`");
}

#[test]
fn highlighting_covers_every_token() {
    use Class::*;
    let classes: Vec<_> = highlight("let x = [Just 1] ? -- c").into_iter().map(|(_, class)| class).collect();
    assert_eq!(
        classes,
        [Keyword, Variable, Operator, Bracket, Constructor, Number, Bracket, Invalid, Comment]
    );
}

//! Valid programs, damaged at random, still get a result or a located message.

use std::fs;
use std::panic::catch_unwind;
use std::path::Path;

use cumin::Cumin;
use frontend::Language;
use frontend::lex::highlight;
use quickcheck::{Arbitrary, Gen};
use salt::Salt;

use crate::promises;

const PIECES: &str = "case of let in free failed unknown forall data ( ) [ ] { } <: :> , ; . | :: -> => = == + \\ >>= \
    λ λx ∀ _ x Nil Nat Set 0 0x {- -} -- if where \" \u{1b} \u{301} \u{feff} \n \r \t";
const REMARKS: [&str; 7] = ["{- c -}", " -- c\n    ", "{- c\n-}", "\n{- c -}\n  ", "\n\n", "  ", "\n      "];

fn files(folder: &str, extension: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == extension));
    paths.sort();
    assert!(!paths.is_empty(), "no .{extension} file in {folder}");
    paths.iter().map(|path| fs::read(path).unwrap()).collect()
}

fn below(bound: usize, random: &mut Gen) -> usize {
    u32::arbitrary(random) as usize % bound
}

fn damage(text: &mut String, random: &mut Gen) {
    let tokens = highlight(text);
    let [one, other] = [(); 2].map(|()| tokens[below(tokens.len(), random)].0.clone());
    let (other, pieces) = (text[other].to_owned(), PIECES.split(' ').collect::<Vec<_>>());
    match below(5, random) {
        0 => text.replace_range(one, ""),
        1 => text.replace_range(one, &other),
        2 => text.replace_range(one, random.choose(&pieces).unwrap()),
        3 => text.insert_str(one.start, random.choose(&pieces).unwrap()),
        _ => text.truncate(one.end),
    }
}

fn annotate(text: &mut String, random: &mut Gen) {
    let tokens = highlight(text);
    text.insert_str(tokens[below(tokens.len(), random)].0.end, random.choose(&REMARKS).unwrap());
}

fn check<L: Language>(runs: u64, most_changes: usize, change: fn(&mut String, &mut Gen)) {
    let programs = files("tests/programs", L::DIALECT.extension());
    for seed in 0..runs {
        let random = &mut Gen::from_size_and_seed(100, seed);
        let mut text = String::from_utf8(random.choose(&programs).unwrap().clone()).unwrap();
        for _ in 0..=below(most_changes, random) {
            text.push_str("\n{- end -}");
            change(&mut text, random);
        }
        assert!(catch_unwind(|| promises::hold::<L>(text.as_bytes())).is_ok(), "seed {seed}:\n{text}");
    }
}

#[test]
fn a_damaged_program_gets_a_result_or_a_located_message() {
    check::<Cumin>(400, 3, damage);
    check::<Salt>(200, 3, damage);
}

#[test]
fn formatting_is_faithful_and_idempotent_wherever_the_comments_are() {
    check::<Cumin>(400, 8, annotate);
    check::<Salt>(200, 8, annotate);
}

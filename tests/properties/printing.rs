//! What is printed parses back to the same program.

use cumin::Cumin;
use frontend::{Language, Sources, parse, print};
use salt::Salt;
use translate::{Packaging, Rendering};

use crate::harness::{Loaded, accepted, for_all};

fn reprinted<L: Language>(source: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add("sample", source);
    print::module(&accepted(parse::parse_module::<L>(&sources, file), &sources))
}

/// The literal translation shows a program's whole structure, with its names and types.
fn structure(source: &str) -> String {
    translate::program(&Loaded::new(source).program, Rendering::Literal, Packaging::WithoutPrelude).unwrap()
}

#[test]
fn cumin_round_trips() {
    for_all(|sample| {
        let printed = reprinted::<Cumin>(&sample.source);
        assert_eq!(structure(&printed), structure(&sample.source));
        assert_eq!(reprinted::<Cumin>(&printed), printed);
    });
}

#[test]
fn salt_round_trips() {
    for_all(|sample| {
        let tightened = determinism::tighten(&Loaded::new(&sample.source).program, Packaging::WithoutPrelude);
        for printed in [structure(&sample.source), tightened.unwrap()] {
            assert_eq!(reprinted::<Salt>(&printed), printed);
        }
    });
}

//! What formatted code looks like.

use cumin::Cumin;
use frontend::Language;
use salt::Salt;

use crate::{format, promises};

fn faithfully_formatted<L: Language>(text: &str) -> String {
    promises::hold::<L>(text.as_bytes());
    format::<L>(text)
}

#[test]
fn layouts() {
    let mut page = String::new();
    for (name, text) in crate::sections(include_str!("unformatted.txt")) {
        let format = if name.ends_with(".salt") {
            faithfully_formatted::<Salt>
        } else {
            faithfully_formatted::<Cumin>
        };
        page += &format!("=== {name}\n{}", format(text));
    }
    insta::assert_snapshot!(page);
}

#[test]
fn windows_line_ends_stay() {
    assert_eq!(format::<Cumin>("{- a\r\nb -}\r\nf::Nat\r\nf=1"), "{- a\r\nb -}\r\nf :: Nat\r\nf = 1\r\n");
}

#[test]
fn only_a_syntax_error_stops_it() {
    assert_eq!(format::<Cumin>("f::Nat\nf=True"), "f :: Nat\nf = True\n");
    let (sources, file) = crate::source("f :: Nat\nf = (1");
    assert!(frontend::format::<Cumin>(&sources, file).value.is_none());
}

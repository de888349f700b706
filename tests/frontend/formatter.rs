//! What formatted code looks like.

use cumin::Cumin;
use salt::Salt;

use crate::{format, promises};

#[test]
fn layouts() {
    let mut page = String::new();
    for (name, text) in crate::sections(include_str!("unformatted.txt")) {
        let (hold, format): (fn(&[u8]), fn(&str) -> String) = match name.ends_with(".salt") {
            true => (promises::hold::<Salt>, format::<Salt>),
            false => (promises::hold::<Cumin>, format::<Cumin>),
        };
        hold(text.as_bytes());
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

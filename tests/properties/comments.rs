//! The formatter keeps each comment with the token that it follows, or with the line that it stands over.

use std::fmt::Write;

use cumin::Cumin;
use frontend::lex::{Class, highlight};
use frontend::{Language, Sources, parse, print};
use salt::Salt;
use translate::{Packaging, Rendering};

use crate::generator::Sample;
use crate::harness::{Loaded, accepted, for_some};

#[derive(Clone, Copy)]
enum Style {
    EndOfLine,
    Inline,
    OwnLine,
    TwoLines,
}

/// Puts the comment that `style` gives, if any, after each token. Tokens that start a line keep their columns.
fn commented(source: &str, style: impl Fn(usize) -> Option<Style>) -> String {
    let tokens: Vec<_> = highlight(source).into_iter().map(|(range, _)| range).collect();
    let mut text = source[..tokens[0].start].to_owned();
    for (gap, token) in tokens.iter().enumerate() {
        let next = tokens.get(gap + 1).map_or(source.len(), |next| next.start);
        text += &source[token.clone()];
        let blanks = &source[token.end..next];
        let column = match blanks.rsplit_once('\n') {
            Some((_, indent)) => indent.to_owned(),
            None => " ".repeat(text.chars().rev().take_while(|&c| c != '\n').count() + blanks.len()),
        };
        match style(gap).filter(|_| !source[token.clone()].starts_with("--")) {
            None => write!(text, "{blanks}"),
            Some(Style::Inline) => write!(text, " {{- {gap} -}}{blanks}"),
            Some(Style::EndOfLine) => write!(text, " -- {gap}\n{column}"),
            Some(Style::TwoLines) => write!(text, " {{- {gap}\n  more -}}\n{column}"),
            Some(Style::OwnLine) => write!(text, "\n{}-- {gap}\n{column}", " ".repeat(gap % 7)),
        }
        .unwrap();
    }
    text
}

/// Each comment with the number of tokens before it, and whether it starts a line. The punctuation that the printer
/// may add or drop does not count.
fn places(text: &str) -> Vec<(&str, usize, bool)> {
    let (mut places, mut tokens) = (Vec::new(), 0);
    for (range, class) in highlight(text) {
        let starts_line = text[..range.start].trim_end_matches([' ', '(', ';']).ends_with('\n');
        match &text[range] {
            comment if class == Class::Comment => places.push((comment, tokens, starts_line)),
            "(" | ")" | "{" | "}" | ";" | "=>" => {}
            _ => tokens += 1,
        }
    }
    places
}

/// The formatted text, and the program without regard to its layout.
fn formatted<L: Language>(text: &str) -> (String, String) {
    let mut sources = Sources::default();
    let file = sources.add("sample", text);
    let module = accepted(parse::parse_module::<L>(&sources, file), &sources);
    (accepted(frontend::format::<L>(&sources, file), &sources), print::module(&module))
}

fn check<L: Language>(source: &str) {
    let every_style = [Style::EndOfLine, Style::Inline, Style::OwnLine, Style::TwoLines];
    let mut texts = every_style.map(|style| commented(source, |_| Some(style))).to_vec();
    // Sparse comments leave groups that still fit on a line.
    let scattered = |gap: usize, stride| (gap * gap / 3 + gap + source.len()) % stride;
    texts.extend(
        [5, 31].map(|stride| commented(source, |gap| every_style.get(scattered(gap, stride)).copied())),
    );
    for text in texts {
        let (once, program) = formatted::<L>(&text);
        let (twice, same_program) = formatted::<L>(&once);
        assert!(program == same_program, "the program changed:\n{text}\n{once}");
        assert!(once == twice, "formatting again changes\n{once}\ninto\n{twice}");
        let (before, after) = (places(&text), places(&once));
        assert_eq!(before.len(), after.len(), "{once}");
        for (at, (old, new)) in before.iter().zip(&after).enumerate() {
            // Where punctuation is dropped, several comments can come to share one gap, and only the first follows.
            let shares_gap = at > 0 && before[at - 1].1 == old.1;
            let stays = (old.0, old.1) == (new.0, new.1) && (old.2 == new.2 || shares_gap && new.2);
            assert!(stays, "{old:?} became {new:?} in\n{once}");
        }
    }
}

#[test]
fn a_comment_at_any_gap_of_cumin_stays_there() {
    for_some(10, |sample: Sample| {
        check::<Cumin>(&sample.source);
        check::<Cumin>(&formatted::<Cumin>(&sample.source).1);
    });
}

#[test]
fn a_comment_at_any_gap_of_salt_stays_there() {
    for_some(25, |sample: Sample| {
        let source = Loaded::new(&sample.source).program;
        let text = translate::program(&source, Rendering::Simplified, Packaging::WithoutPrelude).unwrap();
        check::<Salt>(&text[text.find("\ndata").expect("the samples declare data types")..]);
    });
}

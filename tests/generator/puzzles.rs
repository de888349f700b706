//! Random goals that state equations between unknown numbers and data, with alternatives and negation.
//!
//! Each has an *oracle*: the same goal with finite choices in place of its infinite variables. The literal search
//! of the oracle ends, and has exactly the results of the puzzle.

use quickcheck::{Arbitrary, Gen};

pub const LIBRARY: &str = include_str!("puzzles.cumin");

/// The library for the oracles, in which arithmetic by guessing tries only numbers that can occur.
pub fn finite_library() -> String {
    LIBRARY.replace("let n :: Nat free in n", "upTo 0 40")
}

#[derive(Clone, Debug)]
pub struct Puzzle {
    pub goal: String,
    pub oracle: String,
}

fn forms(name: &str, depth: u32) -> &'static [&'static str] {
    match (name, depth) {
        ("number", 0) => &["x", "y", "x", "y", "x", "0", "1", "3", "s"],
        ("number", _) => &[
            "x",
            "y",
            "2",
            "5",
            "(#number# + #number#)",
            "(#number# + #number#)",
            "(plus #number# #number#)",
            "(total [#number#, #number#])",
            "(choose #number# #number#)",
            "(let t = #number# in t + t)",
            "(minus #number# #number#)",
            "(half #number#)",
            "(third #number#)",
            "(larger #number# #number#)",
            "(length #list#)",
        ],
        ("colour", _) => &["c", "c", "d", "Red", "Blue", "(id d)", "(choose c Green)"],
        ("maybe", _) => {
            &["m", "m", "n", "Nothing<:Colour:>", "(Just #colour#)", "(id n)", "(Just failed<:Colour:>)"]
        }
        ("list", 0) => &["xs", "xs", "ys", "Nil<:Bool:>", "[b]"],
        ("list", _) => &[
            "xs",
            "ys",
            "(Cons b #list#)",
            "(Cons (not b) #list#)",
            "(Cons (#number# == 1) #list#)",
            "(append #list# #list#)",
            "(map not #list#)",
        ],
        ("condition", 0) => {
            &["(#number# == #number#)", "(#colour# == #colour#)", "(#maybe# == #maybe#)", "b"]
        }
        ("condition", _) => &[
            "(#number# == #number#)",
            "(#number# + #number# == 4)",
            "(same #number# #number#)",
            "(atMost #number# #number#)",
            "(below #number# #number#)",
            "(lopsided #number# #number#)",
            "(elem #number# [1, #number#, 3])",
            "(#list# == #list#)",
            "(same #maybe# #maybe#)",
            "(Pair #maybe# #number# == Pair #maybe# #number#)",
            "(p == Pair #maybe# #colour#)",
            "(p == Pair (case snd p of { Red -> m; other -> Just other }) #colour#)",
            "(Pair #list# True == Pair #list# #condition#)",
            "(isJust #maybe#)",
            "(and #condition# #condition#)",
            "(and #condition# #condition#)",
            "(or #condition# #condition#)",
            "(not #condition#)",
        ],
        ("shown", _) => {
            &["[x, y]", "x", "s + y", "0", "Pair m c", "Pair xs y", "Pair p n", "Pair ys (half x)"]
        }
        _ => &[
            "guard #condition# (#shown#)",
            "guard #condition# (guard #condition# (#shown#))",
            "when #condition# (#shown#)",
            "Pair (#shown#) (guard #condition# s)",
            "fst (Pair (#shown#) (guard #condition# s))",
            "case #condition# of { True -> Left (#shown#); False -> Right (guard #condition# (#shown#)) }",
            "let t = #condition# in choose (guard t (Left (#shown#))) (guard (not t) (Right x))",
        ],
    }
}

/// Fills each `#name#` of a randomly chosen form in turn.
fn expand(random: &mut Gen, name: &str, depth: u32) -> String {
    let parts = random.choose(forms(name, depth)).unwrap().split('#').enumerate();
    parts
        .map(|(at, part)| if at % 2 == 0 { part.into() } else { expand(random, part, depth.max(1) - 1) })
        .collect()
}

impl Arbitrary for Puzzle {
    fn arbitrary(random: &mut Gen) -> Puzzle {
        let body = expand(random, "goal", 3);
        let words: Vec<&str> = body.split(|it: char| !it.is_alphanumeric()).collect();
        let is_used = |name: &str| words.contains(&name) || name == "x" && words.contains(&"s");
        // Each variable with its type, its bound, and the choice that stands for both.
        let infinite = [
            ("x", "Nat", "atMost x 3", "upTo 0 3"),
            ("y", "Nat", "elem y [0, 1, 2]", "upTo 0 2"),
            ("xs", "[Bool]", "atMost (length xs) 2", "shortList"),
            ("ys", "[Bool]", "length ys + natural == 2", "shortList"),
        ];
        // The bounds come before the body or after it, once it has been evaluated in full.
        let (mut unknowns, mut choices) = (String::new(), String::new());
        let mut conditions = vec!["r == r"];
        for (name, ty, bound, choice) in infinite.into_iter().filter(|it| is_used(it.0)) {
            unknowns += &format!("let {name} :: {ty} free in ");
            choices += &format!("let {name} = {choice} in ");
            conditions.insert(*random.choose(&[0, conditions.len()]).unwrap(), bound);
        }
        let mut rest = String::from(if is_used("s") { "let s = x + 2 in " } else { "" });
        let finite =
            [("b", "Bool"), ("c", "Colour"), ("d", "Colour"), ("m", "Maybe Colour"), ("n", "Maybe Colour")];
        for (name, ty) in finite.into_iter().chain([("p", "(Maybe Colour, Colour)")]) {
            rest += &format!("let {name} :: {ty} free in ");
        }
        let guarded = conditions.iter().rfold("r".to_owned(), |rest, it| format!("guard ({it}) ({rest})"));
        rest += &format!("let r = {body} in {guarded}");
        Puzzle { goal: unknowns + &rest, oracle: choices + &rest }
    }
}

//! How the time for determinism verdicts grows with the number of functions.
//!
//! `cargo bench --bench verdicts` analyses the functions of `tests/programs/textbook.cumin`, and renamed copies of them.

use std::time::Duration;

use cpu_time::ProcessTime;
use cumin_toolchain::{Program, Verdict};

const TEXTBOOK: &str = include_str!("../tests/programs/textbook.cumin");
const ROUNDS: usize = 2;

fn main() {
    println!("| functions | unknown | CPU time | for each function |\n| --- | --- | --- | --- |");
    for copies in [1, 2, 4, 8] {
        let program = Program::new(&copied(copies)).expect("the copies are well-typed");
        let rounds = (0..ROUNDS).map(|_| {
            let started = ProcessTime::now();
            let report = program.determinism().expect("the witnesses are well-typed");
            (started.elapsed(), report)
        });
        let (time, report): (Duration, _) = rounds.min_by_key(|(time, _)| *time).expect("there is a round");
        let count = report.functions.len();
        let unknown = report.functions.iter().filter(|it| it.verdict == Verdict::Unknown).count();
        println!("| {count} | {unknown} | {time:.2?} | {:.1?} |", time / count as u32);
    }
}

/// The data types once, and the functions with a number after each name.
fn copied(copies: usize) -> String {
    let (data, functions): (Vec<_>, Vec<_>) = TEXTBOOK.lines().partition(|line| line.starts_with("data "));
    let names: Vec<_> = functions.iter().filter_map(|line| Some(line.split_once(" :: ")?.0)).collect();
    let (mut source, functions) = (data.join("\n"), functions.join("\n") + "\n");
    for copy in 0..copies {
        source.push('\n');
        for piece in functions.split_inclusive(|it: char| !it.is_alphanumeric()) {
            let word = piece.trim_end_matches(|it: char| !it.is_alphanumeric());
            source += &if names.contains(&word) {
                piece.replacen(word, &format!("{word}_{copy}"), 1)
            } else {
                piece.into()
            };
        }
    }
    source
}

//! How long an editor waits for the language server while that is busy with verdicts.
//!
//! `cargo bench --bench editor` types ten keys into a file of undecidable functions, as fast as the server takes them.
//! After each key it asks for the hints, as editors do, and after the last for completion.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/lsp/client.rs"]
mod client;

use std::time::{Duration, Instant};

use client::{Client, undecidable_functions};

const ROUNDS: usize = 9;
const FUNCTIONS: usize = 60;

fn main() {
    let program = undecidable_functions(FUNCTIONS);
    let mut waits: Vec<Duration> = (0..ROUNDS).map(|_| wait_for_completion(&program)).collect();
    waits.sort();
    let mut client = Client::open("busy.cumin", &program);
    let started = Instant::now();
    let id = client.request_hints();
    client.response(id);
    println!(
        "| from the last key to the completion, median | the same, worst | the verdicts alone |\n| --- | --- | --- |"
    );
    println!("| {:.0?} | {:.0?} | {:.0?} |", waits[ROUNDS / 2], waits[ROUNDS - 1], started.elapsed());
}

fn wait_for_completion(program: &str) -> Duration {
    let mut client = Client::open("busy.cumin", program);
    let mut last_key = Instant::now();
    for keys in 1..=10 {
        last_key = Instant::now();
        client.change(&format!("{program}-- {}\n", "x".repeat(keys)));
        client.request_hints();
    }
    assert!(client.at("completion", 1, 8).is_array());
    last_key.elapsed()
}

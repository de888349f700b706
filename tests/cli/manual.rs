//! Runs the examples of the README and of every page in `docs/`, each page in a folder with `examples/`.
//!
//! | Fence | What happens |
//! | --- | --- |
//! | `cumin`, `salt` | it must pass `check` |
//! | `cumin NAME`, `salt NAME` | it is saved as NAME |
//! | `console` | each `$ ` line is run, with the `> ` and `\| ` lines as input; the others are its output |
//!
//! In the output, a line `...` stands for any lines.

use std::fs;
use std::io::{Read, Write};
use std::process::Stdio;

use crate::harness::{Folder, project};

#[test]
fn every_example_does_what_its_page_says() {
    let docs = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain([project().join("README.md")]);
    let mut mistakes = String::new();
    for page in pages {
        let folder = Folder::empty();
        folder.copy_in("examples", "examples");
        for block in format!("\n{}", fs::read_to_string(&page).unwrap()).split("\n```").skip(1).step_by(2) {
            let (fence, body) = block.split_once('\n').unwrap_or((block, ""));
            for mistake in check_block(&folder, fence, body) {
                mistakes += &format!("--- {}\n{mistake}\n", page.display());
            }
        }
    }
    assert!(mistakes.is_empty(), "{mistakes}");
}

#[test]
fn the_picture_in_the_readme_is_what_the_product_draws() {
    let readme = fs::read_to_string(project().join("README.md")).unwrap();
    let command = readme.lines().find(|line| line.ends_with("-o docs/tree.svg")).unwrap();
    let folder = Folder::empty();
    folder.copy_in("examples", "examples");
    fs::create_dir(folder.path("docs")).unwrap();
    folder.run(command).exits(0);
    assert_eq!(folder.read("docs/tree.svg"), fs::read_to_string(project().join("docs/tree.svg")).unwrap());
}

fn check_block(folder: &Folder, fence: &str, body: &str) -> Vec<String> {
    match fence.split_whitespace().collect::<Vec<_>>()[..] {
        [tool @ ("cumin" | "salt")] => {
            let said = folder.feed(&format!("{tool} check -"), body).err;
            said.lines().any(|line| line.starts_with("error")).then_some(said).into_iter().collect()
        }
        ["cumin" | "salt", name] => {
            folder.write(name, format!("{body}\n"));
            Vec::new()
        }
        ["console"] => {
            format!("\n{body}").split("\n$ ").skip(1).filter_map(|it| check_command(folder, it)).collect()
        }
        _ => Vec::new(),
    }
}

fn check_command(folder: &Folder, transcript: &str) -> Option<String> {
    let (command, rest) = transcript.split_once('\n').unwrap_or((transcript, ""));
    let is_typed = |line: &&str| line.starts_with("> ") || line.starts_with("| ") || *line == "|";
    let (typed, expected): (Vec<_>, Vec<_>) = rest.lines().partition(is_typed);
    let input: String = typed.iter().map(|line| format!("{}\n", line.get(2..).unwrap_or_default())).collect();
    let output = match command.strip_prefix("cat ") {
        Some(file) => folder.read(file),
        None => both_streams(folder, command, &input),
    };
    let is_right = matches(&significant(expected.into_iter()), &significant(output.lines()));
    (!is_right).then(|| format!("$ {transcript}\n--- but it prints\n{output}"))
}

fn both_streams(folder: &Folder, command: &str, input: &str) -> String {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let out = writer.try_clone().unwrap();
    let mut child = folder.command(command).stdin(Stdio::piped()).stdout(out).stderr(writer).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let mut output = String::new();
    reader.read_to_string(&mut output).unwrap();
    child.wait().unwrap();
    output
}

fn significant<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    lines.map(str::trim_end).filter(|line| !line.is_empty() && !line.starts_with("CPU time")).collect()
}

fn matches(expected: &[&str], output: &[&str]) -> bool {
    match expected.split_first() {
        None => output.is_empty(),
        Some((line, rest)) if line.trim() == "..." => {
            (0..=output.len()).any(|skip| matches(rest, &output[skip..]))
        }
        Some((line, rest)) => output.first() == Some(line) && matches(rest, &output[1..]),
    }
}

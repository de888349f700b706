//! Files as they are really saved, files that are refused, and files that are written.

use std::fs;

use serde::Deserialize;
use serde_json::json;

use crate::cases::cases;
use crate::harness::{Folder, binary, project, quoted};

const SAMPLE: &str = "{- Größe: naïve café -}\ndata Size = Small | Large\n\ngröße :: Size -> Nat\n\
                      größe s = case s of\n        Small -> 1\n        Large -> 2\n";
const FAULTY: &str = "f :: Nat\nf = True\n";

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| marked.replace('\n', "\r\n").encode_utf16().flat_map(bytes).collect();
    let texts = [
        text.into(),
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('ö', "o\u{308}"),
        text.trim_end().into(),
        text.replace("        Large", "\tLarge"),
        text.replace(' ', "\u{a0}"),
        text.replace('\n', " \t\n"),
        text.lines().map(|line| format!("  {line}\n")).collect(),
    ];
    let windows_1252 = text.chars().map(|c| c as u8).collect();
    texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), windows_1252])
        .collect()
}

#[test]
fn every_way_of_saving_gives_the_same_results_and_lines() {
    let folder = Folder::empty();
    for bytes in saved_forms(SAMPLE) {
        let line = "cumin eval 'my größe.CUMIN' -e 'map größe [Small, Large]'";
        folder.write("my größe.CUMIN", bytes).run(line).exits(0).prints(&["[1, 2]"]);
    }
    for bytes in saved_forms(&SAMPLE.replace('2', "True")) {
        folder.write("bad.cumin", bytes).run("cumin check bad.cumin").exits(1).says(&["bad.cumin:7:"]);
    }
}

#[test]
fn an_empty_file_and_standard_input_are_programs() {
    let folder = Folder::empty();
    folder.write("empty.cumin", "").run("cumin eval empty.cumin -e 'not True'").prints(&["False"]);
    folder.feed("cumin eval - -e 'größe Large'", SAMPLE).prints(&["2"]);
    folder.feed("cumin check -", FAULTY).exits(1).says(&["<stdin>:2:5"]);
}

#[test]
fn what_is_no_source_gets_one_short_line() {
    let folder = Folder::with_programs();
    let executable = quoted(&binary("cumin").to_string_lossy());
    for (file, words) in
        [("gone.cumin", "gone.cumin"), (".", "folder"), ("sets.salt", "SaLT"), (&executable, "cumin")]
    {
        for command in ["check", "eval -e 1", "translate", "det", "fmt"] {
            let run = folder.run(&format!("cumin {command} {file}")).exits(1).says(&[words]);
            assert_eq!(run.err.trim_end().lines().count(), 1, "{}", run.err);
        }
    }
    folder.run("cumin gone.cumin").exits(1).says(&["gone.cumin"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::empty();
    folder.write("a\x1b[2J.cumin", "f :: Nat\nf = {- \x1b[2J\x07 -} 1\n").write("bad.cumin", "f = \x1b[2J\n");
    for run in [
        folder.run("cumin check bad.cumin 'gone\x1b[2J'"),
        folder.run("cumin tree -e 'choose 1 {- \x1b[2J -} 2' --format svg"),
        folder.feed("cumin 'a\x1b[2J.cumin'", ":info f\n:\x1b[2J\n:set \x1b[2J\n"),
    ] {
        assert!(!(run.out + &run.err).contains(['\x1b', '\x07']));
    }
}

#[test]
fn faulty_programs_are_refused_at_their_line() {
    #[derive(Deserialize)]
    struct Rejection {
        source: String,
        line: Vec<u32>,
        names: Vec<String>,
        #[serde(default)]
        salt: bool,
    }
    let folder = Folder::empty();
    for Rejection { source, line, names, salt } in cases("rejections") {
        let tool = if salt { "salt" } else { "cumin" };
        let file = format!("bad.{tool}");
        let message = folder.write(&file, &source).run(&format!("{tool} check {file}")).exits(1).err;
        assert!(line.iter().any(|line| message.contains(&format!("{file}:{line}:"))), "{message}");
        let is_prose = |line: &&str| {
            !line.trim_start().starts_with(|c: char| c.is_ascii_digit()) && !line.contains(&file)
        };
        let prose: String = message.lines().filter(is_prose).collect();
        assert!(names.iter().all(|name| prose.contains(name)), "{names:?} in {message}");
    }
}

#[test]
fn check_reports_every_file_as_json() {
    let folder = Folder::empty();
    folder.write("bad.cumin", FAULTY).write("unused.cumin", "f :: Nat -> Nat\nf x = 1\n");
    let report = folder.run("cumin check gone.cumin bad.cumin unused.cumin --format json").exits(1).json();
    let entries = report["diagnostics"].as_array().unwrap().iter();
    let found: Vec<_> =
        entries.map(|it| json!([it["severity"], it["file"], it["line"], it["column"]])).collect();
    let wanted =
        json!([["error", null, null, null], ["error", "bad.cumin", 2, 5], ["warning", "unused.cumin", 2, 3]]);
    assert_eq!(json!(found), wanted);
    assert_eq!(folder.run("cumin check unused.cumin --format json").exits(0).json()["ok"], true);
}

#[test]
fn no_output_replaces_an_input_or_follows_a_fault() {
    let folder = Folder::empty();
    folder.write("in.cumin", SAMPLE).write("bad.cumin", FAULTY).write("out", "precious");
    fs::hard_link(folder.path("in.cumin"), folder.path("link")).unwrap();
    for command in ["translate -o", "det --witnesses", "tree -e 1 -o", "derive -e 1 -o"] {
        folder.run(&format!("cumin {command} out bad.cumin")).exits(1);
        folder.run(&format!("cumin {command} ./in.cumin in.cumin")).exits(2);
        folder.run(&format!("cumin {command} link in.cumin")).exits(2);
        folder.run(&format!("cumin {command} no/such/folder in.cumin")).exits(1).says(&["cannot write"]);
    }
    assert_eq!((folder.read("out"), folder.read("in.cumin")), ("precious".into(), SAMPLE.into()));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 4);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_mode_and_its_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::empty();
    folder.write("in.cumin", SAMPLE).write("out.salt", "old");
    fs::set_permissions(folder.path("out.salt"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("out.salt", folder.path("link")).unwrap();
    folder.run("cumin translate in.cumin -o link").exits(0);
    assert!(folder.path("link").is_symlink() && folder.read("out.salt").contains("größe"));
    assert_eq!(folder.path("out.salt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn formatting_settles_and_changes_no_meaning() {
    let folder = Folder::with_programs();
    for entry in fs::read_dir(project().join("tests/programs")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let tool = file.rsplit('.').next().unwrap();
        let meaning = || (tool == "cumin").then(|| folder.run(&format!("cumin translate {file}")).lines());
        let before = meaning();
        folder.run(&format!("{tool} fmt {file}")).exits(0);
        folder.run(&format!("{tool} fmt --check {file}")).exits(0);
        assert_eq!(meaning(), before, "{file}");
    }
}

#[test]
fn formatting_leaves_a_faulty_file_alone_and_goes_on() {
    let (folder, untidy, tidy) = (Folder::empty(), "f::Nat\nf=1+2\n", "f :: Nat\nf = 1 + 2\n");
    folder.write("broken.cumin", "f = (\n").write("untidy.cumin", untidy);
    folder.run("cumin fmt --check untidy.cumin").exits(1).says(&["untidy.cumin is not formatted"]);
    assert_eq!(folder.read("untidy.cumin"), untidy);
    folder.run("cumin fmt broken.cumin untidy.cumin").exits(1);
    assert_eq!((folder.read("broken.cumin"), folder.read("untidy.cumin")), ("f = (\n".into(), tidy.into()));
    assert_eq!(folder.feed("cumin fmt -", untidy).out, tidy);
}

//! An output path keeps its meaning: descriptors, links, owners and modes.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::harness::{Folder, assert_in_order};

const UNFORMATTED: &str = "one :: Nat\none =    1\n";
const FORMATTED: &str = "one :: Nat\none = 1\n";

fn folder() -> Folder {
    let folder = Folder::empty();
    folder.write("one.cumin", UNFORMATTED);
    folder
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    for (path, number) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/1", 1), ("/dev/fd/5", 5)] {
        let folder = folder();
        let script =
            format!("{{ cumin translate one.cumin -o {path}; echo after >&{number}; }} {number}>>log");
        folder.write("log", "before\n").shell(&script).exits(0);
        assert_in_order(&folder.read("log"), &["before\n", "one = {1}", "after\n"]);
    }
    folder().run("cumin translate one.cumin -o /dev/null").exits(0);
}

#[test]
fn a_link_to_a_new_file_stays_a_link() {
    let folder = folder();
    fs::create_dir(folder.path("links")).unwrap();
    symlink("../target.salt", folder.path("links/second")).unwrap();
    symlink("links/second", folder.path("first")).unwrap();
    folder.run("cumin translate one.cumin -o first").exits(0);
    assert!(folder.path("first").is_symlink() && folder.read("target.salt").contains("one = {1}"));
    symlink("circle", folder.path("circle")).unwrap();
    folder.run("cumin translate one.cumin -o circle").exits(1).says(&["cannot write circle"]);
}

#[test]
fn formatting_keeps_other_names_the_owner_and_the_mode() {
    for (text, has_other_name) in [(UNFORMATTED, false), (UNFORMATTED, true), ("one::Nat\none=1", true)] {
        let folder = folder();
        let path = folder.write("one.cumin", text).path("one.cumin");
        if has_other_name {
            fs::hard_link(&path, folder.path("other.cumin")).unwrap();
        }
        // Only the superuser can give a file away.
        let _ = chown(&path, Some(1234), Some(5678));
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        let identity = || fs::metadata(&path).map(|it| (it.uid(), it.gid(), it.mode(), it.nlink())).unwrap();
        let before = identity();
        folder.run("cumin fmt one.cumin").exits(0);
        assert_eq!((identity(), &*folder.read("one.cumin")), (before, FORMATTED));
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count() as u64, before.3);
    }
}

#[test]
fn a_write_that_cannot_finish_changes_nothing() {
    let folder = folder();
    fs::hard_link(folder.write("out.salt", "old").path("out.salt"), folder.path("other.salt")).unwrap();
    folder
        .shell("ulimit -f 1; cumin translate one.cumin --with-prelude -o out.salt")
        .exits(1)
        .says(&["too large"]);
    assert_eq!((&*folder.read("out.salt"), fs::read_dir(folder.path("")).unwrap().count()), ("old", 3));
}

//! Searches that are ended from outside: by time, memory, Ctrl+C or a closed pipe.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use crate::harness::{Folder, quoted, run};

#[test]
fn a_limit_keeps_the_results_so_far_and_exits_with_3() {
    for engine in ["machine", "rules"] {
        let eval = |rest| run(&format!("cumin eval choice.cumin --engine {engine} {rest}")).exits(3);
        eval("-e 'choose 7 spin' --timeout 0.5").prints(&["7"]).says(&["time", "0.5 s"]);
        eval("-e 'choose 7 (length (cycleOf 0))' --memory 30M").prints(&["7"]).says(&["memory", "30 MiB"]);
        eval("-e 'let n :: Nat free in n' --unique --count --memory 20M").says(&["memory"]);
        assert_eq!(eval("-e 'choose 7 spin' --timeout 0.5 --format json").json()["end"], "timeout");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_of_the_shell_lowers_the_limit_on_memory() {
    let folder = Folder::with_programs();
    for limit in ["-v 250000", "-d 100000"] {
        for options in ["--memory 50G", "--engine rules"] {
            let script = format!("ulimit {limit}; cumin eval choice.cumin -e 'length (cycleOf 0)' {options}");
            folder.shell(&script).exits(3).says(&["out of memory", "MiB"]);
        }
    }
}

/// Starts an endless evaluation, and waits for its first result.
fn start(folder: &Folder, expr: &str) -> (Child, BufReader<ChildStdout>) {
    let mut command = folder.command(&format!("cumin eval choice.cumin --timeout 60 -e {}", quoted(expr)));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut out = BufReader::new(child.stdout.take().unwrap());
    assert!(!out.fill_buf().unwrap().is_empty());
    (child, out)
}

fn interrupt(child: &Child) {
    kill_process(Pid::from_child(child), Signal::INT).unwrap();
}

#[test]
fn a_closed_pipe_ends_even_a_silent_search_quietly() {
    for expr in ["upFrom 0", "choose 0 spin"] {
        let folder = Folder::with_programs();
        let (child, out) = start(&folder, expr);
        drop(out);
        let output = child.wait_with_output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(0), "{said}");
        assert!(said.lines().all(|line| line.starts_with("warning: choice.cumin")), "{said}");
    }
}

#[test]
fn ctrl_c_exits_with_130() {
    let folder = Folder::with_programs();
    let (mut child, mut out) = start(&folder, "choose 0 spin");
    interrupt(&child);
    let mut printed = String::new();
    out.read_to_string(&mut printed).unwrap();
    assert_eq!((child.wait().unwrap().code(), &*printed), (Some(130), "0\n"));
}

#[test]
fn ctrl_c_works_while_nobody_reads_the_output() {
    let folder = Folder::with_programs();
    let (mut child, _unread) = start(&folder, "twice twice twice twice (Cons 123456789) []");
    interrupt(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

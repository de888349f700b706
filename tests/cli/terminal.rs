//! The REPL on a pseudo-terminal.

use rexpect::session::{Options, PtySession, spawn_with_options};

use crate::harness::Folder;

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, editor: &str) -> Terminal {
        let mut command = folder.command("cumin choice.cumin");
        command.env("TERM", "xterm").env("EDITOR", editor);
        let options = Options { timeout_ms: Some(60_000), strip_ansi_escape_codes: false };
        let mut terminal = Terminal(spawn_with_options(command, options).unwrap());
        terminal.prompt();
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    /// Waits until the line editor listens, which it shows by asking for bracketed paste.
    #[track_caller]
    fn prompt(&mut self) -> &mut Self {
        self.sees("\x1b[?2004h")
    }

    /// Waits for the pager, and returns the last result above it.
    #[track_caller]
    fn pauses(&mut self) -> u64 {
        let page = self.0.exp_string("q: stop").unwrap();
        page.rsplit_once(" = ").unwrap().1.lines().next().unwrap().trim().parse().unwrap()
    }
}

#[test]
fn an_endless_stream_pauses_after_each_page() {
    let folder = Folder::with_programs();
    let mut terminal = Terminal::open(&folder, "");
    let page = terminal.press("upFrom 1\r").pauses();
    assert_eq!(terminal.press("\r").pauses(), page + 1);
    assert_eq!(terminal.press(" ").pauses(), 2 * page + 1);
    terminal.press("q").sees("there are more").prompt();
    terminal.press("upFrom 1\r").pauses();
    terminal.press("a").sees(" = 500\r\n").press("\x03").sees("interrupted").prompt();
}

#[test]
fn a_silent_search_shows_progress_until_ctrl_c() {
    let folder = Folder::with_programs();
    let mut terminal = Terminal::open(&folder, "");
    terminal.press("spin\r").sees("searching for").press("\x03").sees("interrupted").prompt();
    terminal.press("half a line\x03").prompt().press("20 + 22\r").sees(" = 42").prompt().press("\x04");
    terminal.0.exp_eof().unwrap();
}

#[test]
fn tab_completes_commands_names_settings_and_paths() {
    let folder = Folder::with_programs();
    let mut terminal = Terminal::open(&folder, "");
    terminal.press(":ty\t pickA\t\r").sees(":: ").sees("->").prompt();
    terminal.press(":set stra\t=id\t\r").prompt().press(":get strategy\r").sees("strategy=iddfs").prompt();
    terminal.press(":load puz\t\r").sees("Loaded puzzles.cumin");
}

#[test]
fn input_is_highlighted_and_continued() {
    let folder = Folder::with_programs();
    let mut terminal = Terminal::open(&folder, "");
    terminal.press("case True of\r").sees("\x1b[35mcase\x1b[0m").prompt().sees("| ");
    terminal.press("  False -> 1\r").prompt().press("  True -> 2\r").prompt().press("\r").sees(" = 2");
}

#[test]
fn history_is_kept_between_runs() {
    let folder = Folder::with_programs();
    Terminal::open(&folder, "").press("double 21\r").sees(" = 42").prompt();
    Terminal::open(&folder, "").press("\x1b[A\r").sees(" = 42");
}

#[test]
fn edit_opens_the_definition_and_reloads() {
    let folder = Folder::with_programs();
    folder.write("editor", "printf 'line :: Nat\\nline = 0 %s\\n' \"$1\" >> \"$2\"");
    let mut terminal = Terminal::open(&folder, "sh editor");
    terminal.press(":edit die\r").sees("Loaded").prompt().press("line\r").sees(" = 6");
}

#[test]
fn lines_that_arrive_together_are_all_answered() {
    let folder = Folder::with_programs();
    let mut terminal = Terminal::open(&folder, "");
    terminal.press("1 + 1\r2 + 2\r3 + 3\r").sees(" = 2").sees(" = 4").sees(" = 6");
    terminal.press(":set timeout=0.3\rspin\r").sees(":: Nat");
    terminal.press("4 + 4\r5 + 5\r").sees(" = 8").sees(" = 10");
}

#[test]
fn the_pager_leaves_what_was_typed_ahead_to_the_prompt() {
    let folder = Folder::with_programs();
    // The editor keeps the REPL busy until the next lines wait in the terminal.
    folder.write("editor", "echo editing; while [ ! -e typed ]; do sleep 0.05; done");
    let mut terminal = Terminal::open(&folder, "sh editor");
    terminal.press("\x1b[200~:edit\nupFrom 1\x1b[201~\r").sees("editing");
    terminal.press("and True True\r20 + ");
    folder.write("typed", "");
    terminal.pauses();
    terminal.press("q").sees(" = True").prompt().press("22\r").sees(" = 42");
}

#[test]
fn an_endless_value_is_stopped_and_its_beginning_shown() {
    let folder = Folder::with_programs();
    let mut terminal = Terminal::open(&folder, "");
    terminal.press("cycleOf 7\r").sees("keeps growing").sees("Cons 7 (Cons 7").sees("stopped").prompt();
}

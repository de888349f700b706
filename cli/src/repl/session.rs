//! The program of a REPL: a file, and what was defined at the prompt. A change that fails leaves it as it was.

use std::path::{Path, PathBuf};
use std::process;

use frontend::parse::parse_module;
use frontend::syntax::{Declaration, Module};
use frontend::typed::Origin;
use frontend::{Language, Name, Prelude, Sources};

use crate::arguments::Input;
use crate::failure::{Failure, Fallible};
use crate::loaded::{Loaded, accept};
use crate::{files, terminal};

const PROMPT_SOURCE: &str = "<prompt>";

pub(super) struct Session<L: Language> {
    /// The file that was last asked for, even if it has errors: that is the one to edit and reload.
    path: Option<PathBuf>,
    prelude: Option<Prelude>,
    state: State<L>,
}

struct State<L: Language> {
    loaded: Loaded<L>,
    module: Module<L>,
    /// The declarations typed at the prompt, in order.
    definitions: Vec<String>,
}

impl<L: Language> Session<L> {
    /// A file with errors still opens a session, with just the prelude. One that cannot be read does not.
    pub(super) fn start(input: Input) -> Fallible<Self> {
        let prelude = input.prelude.of::<L>()?;
        let state = match State::read(input.file.as_deref(), prelude) {
            Ok(state) => {
                input.file.as_deref().map_or(Ok(()), announce)?;
                state
            }
            Err(Failure::Reported) => {
                terminal::note("only the prelude is loaded; `:edit` and `:reload` try the file again");
                State::read(None, prelude)?
            }
            Err(unreadable) => return Err(unreadable),
        };
        Ok(Session { path: input.file, prelude, state })
    }

    pub(super) fn loaded(&self) -> &Loaded<L> {
        &self.state.loaded
    }

    pub(super) fn define(&mut self, text: &str) -> Fallible {
        let (sources, outcome) = self.state.extend(text, self.prelude);
        let (module, program) = accept::<L, _>(&sources, outcome)?;
        self.state.adopt(text, module, Loaded { sources, program });
        Ok(())
    }

    pub(super) fn load(&mut self, written: &str) -> Fallible {
        let path = path_of::<L>(written);
        if path.is_file() {
            self.path = Some(path.clone());
        }
        self.state = self.read(&path)?;
        announce(&path)
    }

    /// Keeps each definition from the prompt that still checks and that the file does not make itself.
    pub(super) fn reload(&mut self) -> Fallible {
        let Some(path) = self.path.clone() else {
            return Err(Failure::Usage("no file is loaded; `:load FILE` loads one".into()));
        };
        let fresh = self.read(&path)?;
        let old = std::mem::replace(&mut self.state, fresh);
        let in_file = declared(&self.state.module);
        for text in &old.definitions {
            let mut scratch = Sources::default();
            let file = scratch.add(PROMPT_SOURCE, text);
            let names = parse_module::<L>(&scratch, file).value.as_ref().map(declared).unwrap_or_default();
            let (sources, outcome) = self.state.extend(text, self.prelude);
            match outcome.value.filter(|_| !names.iter().any(|name| in_file.contains(name))) {
                Some((module, program)) => self.state.adopt(text, module, Loaded { sources, program }),
                None => terminal::note(&format!("dropped `{}` as defined at the prompt", names.join("`, `"))),
            }
        }
        announce(&path)
    }

    fn read(&self, path: &Path) -> Fallible<State<L>> {
        State::read(Some(path), self.prelude).map_err(|failure| {
            failure.report();
            terminal::note("the program is still the one from before");
            Failure::Reported
        })
    }

    /// `target` is empty, a function of the loaded file, or another file.
    pub(super) fn edit(&mut self, target: &str) -> Fallible {
        let line = self.line_of(target);
        if !target.is_empty() && line.is_none() {
            run_editor(&path_of::<L>(target), None)?;
            return self.load(target);
        }
        let no_file = || Failure::Usage("no file is loaded; write `:edit FILE`".into());
        run_editor(self.path.as_deref().ok_or_else(no_file)?, line)?;
        self.reload()
    }

    /// Where the file defines `name`; its first line for a name that is defined elsewhere.
    fn line_of(&self, name: &str) -> Option<usize> {
        let Loaded { sources, program } = self.loaded();
        let function = program.visible.get(name).map(|id| (program[*id].origin, program[*id].span));
        let data = || program.data.find(name).map(|id| (program.data[id].origin, program.data[id].span));
        match function.or_else(data)? {
            (Origin::User, span) if sources.name(span.file) != PROMPT_SOURCE => {
                Some(sources.location(span)?.line)
            }
            _ => Some(1),
        }
    }
}

type Extended<L> = frontend::Outcome<(Module<L>, frontend::typed::Program<L>)>;

impl<L: Language> State<L> {
    fn read(path: Option<&Path>, prelude: Option<Prelude>) -> Fallible<Self> {
        let mut sources = Sources::default();
        let outcome = files::read_or_nothing(&mut sources, path, L::DIALECT)?.and_then(|file| {
            // Loading reports more than parsing does, so it goes first.
            let program = frontend::load::<L>(&mut sources, file, prelude);
            program.map(|program| (parse_module(&sources, file).value, program))
        });
        let (module, program) = accept::<L, _>(&sources, outcome)?;
        let module = module.expect("a file that loads also parses");
        Ok(State { loaded: Loaded { sources, program }, module, definitions: Vec::new() })
    }

    fn extend(&self, text: &str, prelude: Option<Prelude>) -> (Sources, Extended<L>) {
        let mut sources = self.loaded.sources.clone();
        let file = sources.add(PROMPT_SOURCE, text);
        let outcome = frontend::extend(&mut sources, &self.module, file, prelude);
        (sources, outcome)
    }

    fn adopt(&mut self, text: &str, module: Module<L>, loaded: Loaded<L>) {
        self.definitions.push(text.into());
        (self.module, self.loaded) = (module, loaded);
    }
}

fn declared<L: Language>(module: &Module<L>) -> Vec<Name> {
    let name = |declaration: &Declaration<L>| match declaration {
        Declaration::Data(data) => data.name.name.clone(),
        Declaration::Function(function) => function.name.name.clone(),
    };
    module.declarations.iter().map(name).collect()
}

fn announce(path: &Path) -> Fallible {
    terminal::print_line(&format!("Loaded {}.", files::name(path)))
}

/// Reads a path with or without quotes, escapes, `~/` and its extension.
fn path_of<L: Language>(written: &str) -> PathBuf {
    let unquoted = match shlex::split(written).as_deref() {
        Some([word]) if !Path::new(written).exists() => word.clone(),
        _ => written.into(),
    };
    let path = match (unquoted.strip_prefix("~/"), std::env::home_dir()) {
        (Some(below), Some(home)) => home.join(below),
        _ => PathBuf::from(unquoted),
    };
    let extended = path.with_added_extension(L::DIALECT.extension());
    if !path.is_file() && extended.is_file() { extended } else { path }
}

fn run_editor(path: &Path, line: Option<usize>) -> Fallible {
    let chosen =
        ["VISUAL", "EDITOR"].iter().find_map(|name| std::env::var(name).ok().filter(|it| !it.is_empty()));
    let editor = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
    let words = shlex::split(&editor).unwrap_or_default();
    let (program, arguments) = words.split_first().unwrap_or((&editor, &[]));
    let status = process::Command::new(program)
        .args(arguments)
        .args(line.map(|line| format!("+{line}")))
        .arg(path)
        .status()
        .map_err(|error| Failure::cannot(&format!("run the editor `{editor}` (set $EDITOR)"), &error))?;
    if status.success() { Ok(()) } else { Err(Failure::Input(format!("`{editor}` ended with {status}"))) }
}

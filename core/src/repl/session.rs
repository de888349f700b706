//! The program of a REPL: a file, and what was defined at the prompt. A change that fails leaves it as it was.

use frontend::parse::parse_module;
use frontend::syntax::{Declaration, Module};
use frontend::typed::{Origin, Program};
use frontend::{Language, Name, Outcome, Prelude, Sources};

use crate::failure::Fallible;
use crate::host::Host;
use crate::loaded::{Loaded, Source};

const PROMPT_SOURCE: &str = "<prompt>";

type Extended<L> = (Module<L>, Program<L>);

pub struct Session<L: Language> {
    prelude: Option<Prelude>,
    loaded: Loaded<L>,
    module: Module<L>,
    /// The declarations typed at the prompt, in order.
    definitions: Vec<String>,
}

impl<L: Language> Session<L> {
    pub fn open(
        host: &dyn Host,
        Source { mut sources, file }: Source,
        prelude: Option<Prelude>,
    ) -> Fallible<Self> {
        let outcome = file.and_then(|file| {
            // Loading reports more than parsing does, so it goes first.
            let program = frontend::load::<L>(&mut sources, file, prelude);
            program.map(|program| (parse_module(&sources, file).value, program))
        });
        let (module, program) = host.accept::<L, _>(&sources, outcome)?;
        let module = module.expect("a file that loads also parses");
        Ok(Session { prelude, loaded: Loaded::new(sources, program), module, definitions: Vec::new() })
    }

    pub fn loaded(&self) -> &Loaded<L> {
        &self.loaded
    }

    pub fn definitions(&self) -> &[String] {
        &self.definitions
    }

    pub fn define(&mut self, host: &dyn Host, text: &str) -> Fallible {
        let (sources, outcome) = self.extend(text);
        let (module, program) = host.accept::<L, _>(&sources, outcome)?;
        self.adopt(text, module, Loaded::new(sources, program));
        Ok(())
    }

    /// Repeats each of `definitions` that still checks and that the file does not make itself.
    pub fn restore(&mut self, host: &dyn Host, definitions: &[String]) {
        let in_file = declared(&self.module);
        for text in definitions {
            let mut scratch = Sources::default();
            let file = scratch.add(PROMPT_SOURCE, text);
            let names = parse_module::<L>(&scratch, file).value.as_ref().map(declared).unwrap_or_default();
            let (sources, outcome) = self.extend(text);
            match outcome.value.filter(|_| !names.iter().any(|name| in_file.contains(name))) {
                Some((module, program)) => self.adopt(text, module, Loaded::new(sources, program)),
                None => host.note(&format!("dropped `{}` as defined at the prompt", names.join("`, `"))),
            }
        }
    }

    /// Where the file defines `name`; its first line for a name that is defined elsewhere.
    pub fn line_of(&self, name: &str) -> Option<usize> {
        let Loaded { sources, program } = &self.loaded;
        let function = program.visible.get(name).map(|id| (program[*id].origin, program[*id].span));
        let data = || program.data.find(name).map(|id| (program.data[id].origin, program.data[id].span));
        match function.or_else(data)? {
            (Origin::User, span) if sources.name(span.file) != PROMPT_SOURCE => {
                Some(sources.location(span)?.line)
            }
            _ => Some(1),
        }
    }

    fn extend(&self, text: &str) -> (Sources, Outcome<Extended<L>>) {
        let mut sources = self.loaded.sources.clone();
        let file = sources.add(PROMPT_SOURCE, text);
        let outcome = frontend::extend(&mut sources, &self.module, file, self.prelude);
        (sources, outcome)
    }

    fn adopt(&mut self, text: &str, module: Module<L>, loaded: Loaded<L>) {
        self.definitions.push(text.into());
        self.module = module;
        self.loaded = loaded;
    }
}

fn declared<L: Language>(module: &Module<L>) -> Vec<Name> {
    module.declarations.iter().map(|declaration: &Declaration<L>| declaration.name().name.clone()).collect()
}

//! Functions that a context may need as arguments, and that CuMin has no lambda to write.

use cumin::Cumin;
use frontend::typed::Program;
use frontend::{Name, Sources, check, parse};

/// `#` stands for the name.
const HELPERS: [(&str, &str); 2] = [
    (
        "eitherOf",
        "# :: a -> a -> b -> a\n# x y _ = let c :: Bool free in case c of { False -> x; True -> y }\n",
    ),
    (
        "ifEqual",
        "# :: Data a => a -> b -> b -> a -> b\n# k yes no x = case x == k of { True -> yes; False -> no }\n",
    ),
];

pub(super) struct Helped {
    /// With the helpers, if it has the `Bool` that they need.
    pub program: Program<Cumin>,
    definitions: Vec<(Name, String)>,
}

impl Helped {
    pub(super) fn new(program: &Program<Cumin>) -> Helped {
        let definitions = HELPERS.map(|(stem, text)| {
            let mut names = (0..).map(|primes| format!("{stem}{}", "'".repeat(primes)));
            let name =
                names.find(|name| !program.visible.contains_key(&**name)).expect("few names are taken");
            (Name::from(&*name), text.replace('#', &name))
        });
        let mut sources = Sources::default();
        let file = sources.add("<helpers>", definitions.iter().map(|(_, text)| &**text).collect::<String>());
        let helped =
            parse::parse_module(&sources, file).and_then(|module| check::check_additions(program, &module));
        match helped.value {
            Some(program) => Helped { program, definitions: definitions.into() },
            None => Helped { program: program.clone(), definitions: Vec::new() },
        }
    }

    /// The text of those that a context names.
    pub(super) fn definitions(&self, context: &str) -> String {
        let words: Vec<_> = context.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it)).collect();
        let used = self.definitions.iter().filter(|(name, _)| words.contains(&&**name));
        used.map(|(_, text)| &**text).collect::<Vec<_>>().join("\n")
    }
}

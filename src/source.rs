//! The text of a program, before it is checked.

use std::fmt;

use cumin::Cumin;
use frontend::Language;
use salt::Salt;

use crate::error::Error;

/// The content of a file, with the name that messages call it by.
///
/// ```
/// use cumin_toolchain::{Prelude, Program, Source};
///
/// let source = Source::new("bits.cumin", "data Bool=No|Yes").prelude(Prelude::None);
/// assert_eq!(Program::load(&source)?.data_types()[0].name, "Bool");
/// assert_eq!(source.format_cumin()?, "data Bool = No | Yes\n");
/// # Ok::<(), cumin_toolchain::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Source {
    name: String,
    content: Vec<u8>,
    pub(crate) prelude: Option<frontend::Prelude>,
}

/// What is in scope besides a program's own declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prelude {
    /// The CuMin prelude, or its translation for a SaLT program.
    Cumin,
    /// The SaLT prelude.
    Salt,
    /// Nothing.
    None,
}

impl Source {
    /// `content` may be UTF-8, UTF-16 with a byte-order mark, or Windows-1252.
    pub fn new(name: &str, content: impl AsRef<[u8]>) -> Source {
        Source { name: name.into(), content: content.as_ref().into(), prelude: None }
    }

    /// Overrides the text's `{-# PRELUDE name #-}` comment, and the language's own prelude.
    pub fn prelude(self, prelude: Prelude) -> Source {
        let prelude = match prelude {
            Prelude::Cumin => frontend::Prelude::Cumin,
            Prelude::Salt => frontend::Prelude::Salt,
            Prelude::None => frontend::Prelude::None,
        };
        Source { prelude: Some(prelude), ..self }
    }

    /// The text in the standard layout, as `cumin fmt` writes it.
    ///
    /// # Errors
    ///
    /// If it has a syntax error. Its types are not checked.
    pub fn format_cumin(&self) -> Result<String, Error> {
        self.format::<Cumin>()
    }

    /// The text in the standard layout, as `salt fmt` writes it.
    ///
    /// # Errors
    ///
    /// If it has a syntax error. Its types are not checked.
    pub fn format_salt(&self) -> Result<String, Error> {
        self.format::<Salt>()
    }

    fn format<L: Language>(&self) -> Result<String, Error> {
        let cumin_core::Source { sources, file } = self.decode();
        Error::unless(file.and_then(|file| frontend::format::<L>(&sources, file)), &sources)
    }

    pub(crate) fn decode(&self) -> cumin_core::Source {
        cumin_core::Source::new(&self.name, &self.content)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}

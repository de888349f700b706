//! What the toolchain does for its users, written once for every shell: the command line, the language server, the
//! public API and the playground.
//!
//! Nothing here touches a file, a terminal, a clock or a thread. A shell provides those through [`Host`].
//!
//! | Module | Job |
//! | --- | --- |
//! | `loaded` | a checked program, and the expressions that are asked of it |
//! | `options` | the settings of a search, as flags and as `:set` knows them |
//! | `results` | a search that the shell pulls results from, and how it ended |
//! | `reports` | verdicts, translations, search trees and derivations |
//! | `theorem` | free theorems, and their conditions |
//! | `pictures` | trees and derivations as text, DOT, SVG and LaTeX |
//! | `repl` | the commands of the prompt, and the program that they work on |
//! | `editor` | diagnostics, hovers, completion and verdicts for a file that is being written |

#![doc(hidden)]

pub mod editor;
mod failure;
mod host;
mod loaded;
pub mod options;
pub mod pictures;
pub mod quantity;
pub mod repl;
pub mod reports;
pub mod results;
pub mod style;
pub mod theorem;

pub use failure::{Failure, Fallible};
pub use host::{Activity, Host, Stream};
pub use loaded::{Loaded, Question, Source, did_you_mean};

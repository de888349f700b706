//! Evaluate [CuMin](Program), translate it to SaLT, and find out which functions are deterministic.
//!
//! This is the toolchain's only stable Rust interface. The crates behind it may change with any release.
//!
//! | To | Start at |
//! | --- | --- |
//! | load a file, and read its errors and warnings | [`Source`], [`Program::load`], [`SaltProgram`], [`Diagnostic`] |
//! | take results one by one, as data | [`Program::results`], [`Search`], [`Value`], [`Stopper`] |
//! | list what a program declares | [`Program::functions`], [`Program::data_types`] |
//! | see why | [`Tree`], [`Derivation`] |
//! | translate or format | [`Program::translate`], [`Program::translate_expression`], [`Source::format_cumin`] |
//! | decide determinism | [`Program::determinism`] |
//! | state and test free theorems | [`Program::theorem`], [`Program::theorem_instance`] |
//!
//! `examples/marking` is a whole program: it marks a folder of students' solutions.
//!
//! The default features are `cli`, for the three binaries, and `native`, which compiles hot code with Cranelift. Without
//! them the library interprets, and builds for WebAssembly too.
//!
//! # Evaluating
//!
//! ```
//! use cumin_toolchain::{End, Program, Search};
//!
//! let program = Program::new("coin :: Nat\ncoin = choose 0 1")?;
//! let evaluation = program.evaluate("let x = coin in x + x", &Search::new())?;
//! assert_eq!(evaluation.results, ["0", "2"]);
//! assert_eq!(evaluation.end, End::Complete);
//!
//! let first = program.evaluate("let n :: Nat free in n", &Search::new().limit(3))?;
//! assert_eq!(first.results, ["0", "1", "2"]);
//! assert_eq!(first.end, End::Limit);
//! # Ok::<(), cumin_toolchain::Error>(())
//! ```
//!
//! # Translating
//!
//! ```
//! use cumin_toolchain::{Level, Program};
//!
//! let program = Program::new("double :: Nat -> Nat\ndouble x = x + x")?;
//! assert!(program.translate(Level::Simplified)?.contains(r"double = {\x :: Nat -> {x + x}}"));
//! assert!(program.translate(Level::Tightened)?.contains("double' :: Nat -> Nat"));
//! # Ok::<(), cumin_toolchain::Error>(())
//! ```
//!
//! # Deciding determinism
//!
//! ```
//! use cumin_toolchain::{Program, Verdict};
//!
//! let program = Program::new(
//!     "twice :: (a -> a) -> a -> a\ntwice f x = f (f x)\n\
//!      pick :: [a] -> a\npick = foldr choose failed",
//! )?;
//! let report = program.determinism()?;
//! let [twice, pick] = &report.functions[..] else { unreachable!() };
//! assert!(matches!(&twice.verdict, Verdict::Conditional { depends_on, .. } if *depends_on == [1]));
//! assert!(matches!(&pick.verdict, Verdict::Nondeterministic { call, .. } if call == "pick [0, 1]"));
//! assert_eq!(pick.tight_type, "List a -> Set a");
//! assert!(report.witnesses.contains("twice' ::"));
//! # Ok::<(), cumin_toolchain::Error>(())
//! ```

#![warn(missing_docs)]

mod checked;
mod declarations;
mod diagnostic;
mod equivalence;
mod error;
mod pictures;
mod program;
mod results;
mod salt_program;
mod search;
mod source;
mod theorem;
mod value;
mod verdicts;

pub use declarations::{Constructor, DataType, Function};
pub use diagnostic::{Diagnostic, Label, Position, Severity, Span};
pub use equivalence::{Equivalence, Side};
pub use error::Error;
pub use pictures::{Derivation, Form, Inference, Node, NodeLabel, Tree};
pub use program::{Level, Program};
pub use results::{End, Evaluation, Results, Stats};
pub use salt_program::SaltProgram;
pub use search::{Engine, Search, Stopper, Strategy};
pub use source::{Prelude, Source};
pub use theorem::{Answer, Check, Comparison, Condition, Instance, Relating, Theorem};
pub use value::{Shape, Value};
pub use verdicts::{Finding, Report, Verdict};

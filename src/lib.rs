//! Evaluate [CuMin](Program), translate it to SaLT, and find out which functions are deterministic.
//!
//! This is the toolchain's only stable Rust interface. The crates behind it may change with any release.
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

mod error;
mod evaluation;
mod program;
mod verdicts;

pub use error::Error;
pub use evaluation::{End, Evaluation, Search, Strategy};
pub use program::{Level, Program};
pub use verdicts::{Finding, Report, Verdict};

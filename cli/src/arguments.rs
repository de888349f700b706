//! The command line. The doc comments in this module are the text of `--help` and of the man pages.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use clap_complete::Shell;
use cumin_core::options::{Format, ResultOptions, SearchOptions, TreeOptions};
use cumin_core::{Failure, Fallible, did_you_mean};
use frontend::{Language, Prelude};

const EXIT_STATUS: &str =
    "Exit status: 0 done, 1 a fault in the input, 2 usage, 3 out of time or memory, 130 interrupted.";

/// Exits with clap's message on a mistake, except for a misspelt command, which clap takes for the REPL's file.
pub(crate) fn parse<A: Parser>() -> Fallible<A> {
    A::try_parse().map_err(|error| {
        let (command, first) = (A::command(), std::env::args_os().nth(1).unwrap_or_default());
        let word = first.to_string_lossy();
        let hint = did_you_mean(&word, command.get_subcommands().map(clap::Command::get_name));
        if hint.is_empty()
            || command.find_subcommand(&first).is_some()
            || Path::new(&first).exists()
            || word.starts_with('-')
        {
            error.exit();
        }
        Failure::Usage(format!("there is no command `{word}`{hint}"))
    })
}

/// Evaluate CuMin, translate it to SaLT, and find out which functions are deterministic
///
/// Without a command, opens the REPL on FILE.
#[derive(Parser)]
#[command(name = "cumin", version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
pub(crate) struct CuminArguments {
    #[command(subcommand)]
    pub(crate) command: Option<CuminCommand>,
    #[command(flatten)]
    pub(crate) input: Input,
}

/// Evaluate, check and format SaLT
///
/// Without a command, opens the REPL on FILE.
#[derive(Parser)]
#[command(name = "salt", version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
pub(crate) struct SaltArguments {
    #[command(subcommand)]
    pub(crate) command: Option<SharedCommand>,
    #[command(flatten)]
    pub(crate) input: Input,
}

/// Translate a CuMin file to SaLT, with the options of the thesis's tool
#[derive(Parser)]
#[command(name = "cumin2salt", version)]
pub(crate) struct Cumin2Salt {
    /// The CuMin file
    pub(crate) input: PathBuf,
    /// The SaLT file to write
    #[arg(short, long, default_value = "Out.salt")]
    pub(crate) output: PathBuf,
    /// Apply the monad laws, β and η
    #[arg(short, long)]
    pub(crate) simplify: bool,
    /// Include the translated prelude
    #[arg(long)]
    pub(crate) with_prelude: bool,
}

#[derive(Subcommand)]
pub(crate) enum CuminCommand {
    #[command(flatten)]
    Shared(SharedCommand),
    /// Translate a file or an expression to SaLT
    Translate(Translate),
    /// Report which functions are deterministic
    Det(Det),
    /// Say whether any context tells two expressions apart
    Equiv(Equiv),
    /// State the free theorem of a polymorphic function
    Theorem(Theorem),
    /// Draw the search tree of an expression
    Tree(Tree),
    /// Show how a result is derived, rule by rule
    Derive(Derive),
    /// Serve CuMin and SaLT files to an editor, over the Language Server Protocol
    Lsp {
        /// Talk over standard input and output, as it does anyway; some editors pass this
        #[arg(long)]
        stdio: bool,
    },
}

#[derive(Subcommand)]
pub(crate) enum SharedCommand {
    /// Open the REPL
    Repl(Input),
    /// Print the results of an expression, one a line
    Eval(Eval),
    /// Report the errors and warnings in files
    Check(Check),
    /// Format files in place
    #[command(display_order = 50)]
    Fmt(Fmt),
    /// Print a script that completes this command in a shell
    #[command(display_order = 60)]
    Completions {
        /// The shell that will read the script
        shell: Shell,
    },
    /// Print the man page
    #[command(display_order = 61)]
    Man {
        /// Write the pages of all commands into this folder instead
        #[arg(short, long, value_name = "FOLDER")]
        output: Option<PathBuf>,
    },
}

#[derive(Args, Clone, Default)]
pub(crate) struct Input {
    /// The program; `-` is standard input
    #[arg(index = 1)]
    pub(crate) file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) prelude: PreludeOption,
}

#[derive(Args, Clone, Copy, Default)]
pub(crate) struct PreludeOption {
    /// The prelude, instead of the file's `{-# PRELUDE name #-}` or the language's own
    #[arg(long, value_name = "NAME", value_parser = preludes())]
    prelude: Option<Prelude>,
}

fn preludes() -> impl TypedValueParser<Value = Prelude> {
    PossibleValuesParser::new(["cumin", "salt", "none"]).try_map(|name| name.parse::<Prelude>())
}

impl PreludeOption {
    pub(crate) fn of<L: Language>(self) -> Fallible<Option<Prelude>> {
        match self.prelude {
            Some(prelude) if !L::DIALECT.preludes().contains(&prelude) => Err(Failure::Usage(format!(
                "a {} program cannot use `--prelude {prelude}`",
                L::DIALECT.name()
            ))),
            usable => Ok(usable),
        }
    }
}

#[derive(Args)]
pub(crate) struct Query {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The expression
    #[arg(short, long, allow_hyphen_values = true)]
    pub(crate) expr: String,
}

#[derive(Args)]
pub(crate) struct Eval {
    #[command(flatten)]
    pub(crate) query: Query,
    #[command(flatten)]
    pub(crate) search: SearchOptions,
    #[command(flatten)]
    pub(crate) results: ResultOptions,
}

#[derive(Args)]
#[command(allow_missing_positional = true)]
pub(crate) struct Theorem {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The function, which may be the prelude's
    #[arg(index = 2)]
    pub(crate) name: String,
    /// Check the conditions for this function at a type variable, and test the instance
    #[arg(long, value_name = "VARIABLE=EXPR", value_parser = cumin_core::reports::theorem::parse_binding)]
    pub(crate) with: Vec<(String, String)>,
    /// Show the way there: the SaLT type, the statement about sets, and the step back
    #[arg(long)]
    pub(crate) explain: bool,
    /// How to print the theorem
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Args)]
pub(crate) struct Check {
    /// The files; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) prelude: PreludeOption,
    /// How to print the messages
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Args)]
pub(crate) struct Fmt {
    /// The files; `-` formats standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Change nothing, and exit 1 if a file is not formatted
    #[arg(long)]
    pub(crate) check: bool,
}

#[derive(Args)]
#[command(mut_arg("file", |file| file.required_unless_present("expr")))]
pub(crate) struct Translate {
    #[command(flatten)]
    pub(crate) input: Input,
    /// Translate only this expression
    #[arg(short, long, allow_hyphen_values = true)]
    pub(crate) expr: Option<String>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// Apply the monad laws, β and η
    #[arg(short, long)]
    pub(crate) simplify: bool,
    /// Simplify, and give each function a worker with only the sets it needs
    #[arg(long, conflicts_with_all = ["simplify", "steps"])]
    pub(crate) tighten: bool,
    /// Include the translated prelude
    #[arg(long)]
    pub(crate) with_prelude: bool,
    /// Show the simplification rewrite by rewrite: of -e, which may name a function, or else of the file
    #[arg(long)]
    pub(crate) steps: bool,
}

#[derive(Args)]
#[command(mut_arg("file", |file| file.required_unless_present("expr")))]
pub(crate) struct Det {
    #[command(flatten)]
    pub(crate) input: Input,
    /// Report these functions, which may be the prelude's, instead of all of the file's
    #[arg(index = 2, value_name = "NAME")]
    pub(crate) names: Vec<String>,
    /// Report this expression
    #[arg(short, long, allow_hyphen_values = true, conflicts_with = "names")]
    pub(crate) expr: Option<String>,
    /// Show each witness or proof, or the guess to blame and the calls that reach it
    #[arg(long)]
    pub(crate) explain: bool,
    /// Write the witnesses to this SaLT file
    #[arg(long, value_name = "OUT")]
    pub(crate) witnesses: Option<PathBuf>,
    /// Exit 1 unless every verdict is `deterministic` or `conditional`
    #[arg(long)]
    pub(crate) require: bool,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Args)]
pub(crate) struct Equiv {
    #[command(flatten)]
    pub(crate) input: Input,
    /// The left expression, and then the right one
    #[arg(short, long, allow_hyphen_values = true, required = true)]
    pub(crate) expr: Vec<String>,
    /// Exit 1 unless the verdict is `equivalent`
    #[arg(long)]
    pub(crate) require: bool,
    /// How to print the verdict
    #[arg(long, value_enum, default_value_t)]
    pub(crate) format: Format,
}

#[derive(Args)]
pub(crate) struct Tree {
    #[command(flatten)]
    pub(crate) query: Query,
    #[command(flatten)]
    pub(crate) drawing: TreeOptions,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) search: SearchOptions,
}

#[derive(Args)]
pub(crate) struct Derive {
    #[command(flatten)]
    pub(crate) query: Query,
    /// Derive the Nth result, in the order of the search
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u64).range(1..))]
    pub(crate) result: u64,
    /// The notation [default: latex if OUT ends in .tex, or else text]
    #[arg(long, value_enum)]
    pub(crate) format: Option<DerivationFormat>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) search: SearchOptions,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DerivationFormat {
    Text,
    #[value(alias = "tex")]
    Latex,
}

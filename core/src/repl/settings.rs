//! `:get` and `:set`: every search and output option of `eval`, by the name of its flag.

use frontend::Dialect;

use crate::failure::{Failure, Fallible};
use crate::loaded::did_you_mean;
use crate::options::{Engine, Format, Options, PARTIAL_DEPTH, Strategy};
use crate::quantity::{parse_count, parse_seconds, parse_size, size};

const NO_LIMIT: &str = "inf";
const HALF_THE_MEMORY: &str = "auto";
const NO_INDEX: &str = "none";
const SWITCH: &[&str] = &["on", "off"];

pub(super) struct Setting {
    pub(super) name: &'static str,
    /// The words that it takes, besides numbers.
    pub(super) words: &'static [&'static str],
    help: &'static str,
    get: fn(&Options) -> String,
    set: fn(&mut Options, &str) -> Result<(), String>,
}

/// A setting that is one of a few values, each spelt as its flag spells it.
trait Word: Copy + PartialEq + 'static {
    const WORDS: &'static [&'static str];
    const VALUES: &'static [Self];
}

macro_rules! words {
    ($type:ident: $($value:ident $word:literal),*) => {
        impl Word for $type {
            const WORDS: &'static [&'static str] = &[$($word),*];
            const VALUES: &'static [Self] = &[$($type::$value),*];
        }
    };
}

words!(Strategy: Bfs "bfs", Dfs "dfs", Iddfs "iddfs", Fair "fair");
words!(Engine: Machine "machine", Interpreter "interpreter", Rules "rules", Denotational "denotational");
words!(Format: Text "text", Json "json");

/// A setting for the field `group.field`, which `show` prints and `read` parses.
macro_rules! setting {
    ($group:ident.$field:ident, $help:literal) => {
        setting!($group.$field, SWITCH, show_switch, read_switch, $help)
    };
    ($group:ident.$field:ident, $words:expr, $show:expr, $read:expr, $help:literal) => {
        Setting {
            name: stringify!($field),
            words: $words,
            help: $help,
            get: |options| $show(options.$group.$field),
            set: |options, text| $read(text).map(|value| options.$group.$field = value),
        }
    };
}

#[rustfmt::skip]
pub(super) const SETTINGS: &[Setting] = &[
    setting!(search.depth, &[NO_LIMIT], show_limit, read_count, "keep the results at this depth or less"),
    setting!(search.strategy, Strategy::WORDS, show_word, read_word, "the order of the search"),
    setting!(search.limit, &[NO_LIMIT], show_limit, read_count, "stop after this many results"),
    setting!(search.timeout, &[NO_LIMIT], show_seconds, read_seconds, "stop after this many seconds"),
    setting!(search.memory, &[HALF_THE_MEMORY], show_size, read_size, "stop at this size, or at half the machine's"),
    Setting {
        name: "solve",
        words: SWITCH,
        help: "solve equations instead of guessing numbers",
        get: |options| show_switch(!options.search.no_solve),
        set: |options, text| read_switch(text).map(|solve| options.search.no_solve = !solve),
    },
    setting!(search.engine, Engine::WORDS, show_word, read_word, "what evaluates"),
    setting!(search.index, &[NO_INDEX], show_index, read_index, "the step index of the denotational engine"),
    setting!(search.stats, "show steps, guesses, failures, collections and memory"),
    setting!(results.unique, "print equal results once"),
    setting!(results.count, "only count the results"),
    setting!(results.typed, "print instantiations"),
    setting!(results.flat, "stop at flat normal form"),
    setting!(results.symbolic, "print an untouched logic variable as _a"),
    setting!(results.partial, SWITCH, show_partial, read_partial, "print partial values, this many constructors deep"),
    setting!(results.format, Format::WORDS, show_word, read_word, "how results are printed"),
];

impl Options {
    /// Describes the setting called `name`, or all of them if that is empty.
    pub fn describe(&self, name: &str) -> Fallible<String> {
        let settings = if name.is_empty() { SETTINGS } else { std::slice::from_ref(find(name)?) };
        let line = |Setting { name, words, help, get, .. }: &Setting| {
            let choices = if words.len() > 1 && *words != SWITCH {
                format!(": {}", words.join(", "))
            } else {
                String::new()
            };
            format!("* {:<20}{help}{choices}\n", format!("{name}={} ", get(self)))
        };
        Ok(settings.iter().map(line).collect())
    }

    /// The settings that differ from their defaults, as [`Self::set`] takes them.
    pub fn changed(&self) -> String {
        let changed = SETTINGS.iter().filter(|it| (it.get)(self) != (it.get)(&Options::default()));
        changed.map(|it| format!("{}={}", it.name, (it.get)(self))).collect::<Vec<_>>().join(" ")
    }

    /// Takes `depth=3 strategy = dfs`, `depth 3`, `typed` and `no-solve`. Changes nothing unless all of it is right.
    pub fn set(&mut self, text: &str, dialect: Dialect) -> Fallible {
        let mut changed = self.clone();
        let mut words =
            text.split(|c: char| c == '=' || c.is_whitespace()).filter(|word| !word.is_empty()).peekable();
        while let Some(word) = words.next() {
            let (setting, implied) = named(word)?;
            let value = words.next_if(|next| named(next).is_err()).unwrap_or(implied);
            (setting.set)(&mut changed, value)
                .map_err(|expected| Failure::Usage(format!("cannot set `{}`: {expected}", setting.name)))?;
        }
        if dialect == Dialect::Salt && (changed.results.flat || changed.search.engine == Engine::Rules) {
            return Err(Failure::Usage("flat normal form and the rules engine are for CuMin only".into()));
        }
        *self = changed;
        Ok(())
    }
}

/// The setting that `word` names, and the value that it gets if none follows.
fn named(word: &str) -> Fallible<(&'static Setting, &'static str)> {
    let word = word.trim_start_matches("--");
    let (name, implied) = word.strip_prefix("no-").map_or((word, "on"), |name| (name, "off"));
    Ok((find(name)?, implied))
}

fn find(name: &str) -> Fallible<&'static Setting> {
    SETTINGS.iter().find(|setting| setting.name == name).ok_or_else(|| {
        let hint = did_you_mean(name, SETTINGS.iter().map(|setting| setting.name));
        Failure::Usage(format!("there is no setting `{name}`{hint}"))
    })
}

fn show_switch(on: bool) -> String {
    if on { "on" } else { "off" }.into()
}

fn read_switch(text: &str) -> Result<bool, String> {
    match &*text.to_lowercase() {
        "on" | "true" | "yes" => Ok(true),
        "off" | "false" | "no" => Ok(false),
        _ => Err("expected on or off".into()),
    }
}

fn show_index(index: Option<u32>) -> String {
    index.map_or(NO_INDEX.into(), |index| index.to_string())
}

fn read_index(text: &str) -> Result<Option<u32>, String> {
    read_unless(NO_INDEX, text, |text| text.parse().map_err(|_| "expected a whole number, such as 10".into()))
}

fn show_partial(depth: Option<u32>) -> String {
    depth.map_or(show_switch(false), |depth| depth.to_string())
}

fn read_partial(text: &str) -> Result<Option<u32>, String> {
    match (read_switch(text), text.parse()) {
        (Ok(on), _) => Ok(on.then_some(PARTIAL_DEPTH)),
        (_, Ok(depth)) => Ok(Some(depth)),
        _ => Err("expected on, off or a depth".into()),
    }
}

fn show_word<T: Word>(value: T) -> String {
    let position = T::VALUES.iter().position(|it| *it == value);
    T::WORDS[position.expect("every value has a word")].into()
}

fn read_word<T: Word>(text: &str) -> Result<T, String> {
    let position = T::WORDS.iter().position(|word| word.eq_ignore_ascii_case(text));
    position.map(|at| T::VALUES[at]).ok_or_else(|| format!("expected one of {}", T::WORDS.join(", ")))
}

fn show_limit(limit: Option<impl ToString>) -> String {
    limit.map_or(NO_LIMIT.into(), |limit| limit.to_string())
}

fn show_seconds(timeout: Option<std::time::Duration>) -> String {
    show_limit(timeout.map(|timeout| timeout.as_secs_f64()))
}

fn show_size(memory: Option<u64>) -> String {
    memory.map_or(HALF_THE_MEMORY.into(), |bytes| size(bytes).replace(' ', ""))
}

fn read_count(text: &str) -> Result<Option<u64>, String> {
    read_unless(NO_LIMIT, text, parse_count)
}

fn read_seconds(text: &str) -> Result<Option<std::time::Duration>, String> {
    read_unless(NO_LIMIT, text, parse_seconds)
}

fn read_size(text: &str) -> Result<Option<u64>, String> {
    read_unless(HALF_THE_MEMORY, text, parse_size)
}

/// `default` is the word that takes a limit away again.
fn read_unless<T>(
    default: &str,
    text: &str,
    parse: fn(&str) -> Result<T, String>,
) -> Result<Option<T>, String> {
    if [default, "off", "none"].contains(&text) {
        return Ok(None);
    }
    parse(text).map(Some).map_err(|expected| format!("{expected}, or {default}"))
}

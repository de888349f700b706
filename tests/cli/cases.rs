//! The tables of expected results in `tests/*.toml`.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::harness::{project, quoted};

#[derive(Deserialize)]
pub struct Case {
    pub program: String,
    pub expr: String,
    pub results: Vec<String>,
    #[serde(default)]
    pub topic: String,
    /// Whether the results hold functions, which SaLT cannot print.
    #[serde(default)]
    pub function: bool,
    strategy: Option<String>,
    prelude: Option<String>,
    depth: Option<u64>,
    limit: Option<u64>,
}

pub fn table<T: DeserializeOwned>(name: &str) -> T {
    toml::from_str(&std::fs::read_to_string(project().join(format!("tests/{name}.toml"))).unwrap()).unwrap()
}

pub fn cases<T: DeserializeOwned>(name: &str) -> Vec<T> {
    #[derive(Deserialize)]
    struct Table<T> {
        case: Vec<T>,
    }
    table::<Table<T>>(name).case
}

pub fn sorted(mut results: Vec<String>) -> Vec<String> {
    results.sort();
    results
}

pub fn as_set(results: Vec<String>) -> Vec<String> {
    let mut set = sorted(results);
    set.dedup();
    set
}

impl Case {
    pub fn is_finite(&self) -> bool {
        self.depth.is_none() && self.limit.is_none()
    }

    /// `FILE -e EXPR`
    pub fn question(&self) -> String {
        format!("{} -e {}", self.program, quoted(&self.expr))
    }

    pub fn flags(&self) -> String {
        let (depth, limit) = (self.depth.map(|it| it.to_string()), self.limit.map(|it| it.to_string()));
        let flags =
            [("strategy", &self.strategy), ("prelude", &self.prelude), ("depth", &depth), ("limit", &limit)];
        flags.iter().filter_map(|(name, value)| Some(format!(" --{name} {}", value.as_ref()?))).collect()
    }
}

//! What to tell a user whose search does not end.

use search::{Growth, Parts, Settings, Strategy};

/// What grew, and what to try that has not been tried.
pub(super) fn advice(growth: Growth, settings: &Settings) -> &'static str {
    match (growth, settings.strategy) {
        (Growth::Frontier, Strategy::BreadthFirst | Strategy::Fair) => {
            "a level of the search tree is very wide; try the strategy `dfs` or `iddfs`"
        }
        (Growth::Frontier, _) => "the search tree is very wide; try a depth limit",
        (Growth::Depth, Strategy::DepthFirst) => {
            "one branch keeps guessing; try the strategy `iddfs`, or a depth limit"
        }
        (Growth::Depth, _) => "one branch keeps guessing; try a depth limit",
        (Growth::Computation, Strategy::Fair) => {
            "one branch computes without guessing; look for an endless recursion"
        }
        (Growth::Computation, _) => {
            "one branch computes without guessing; the strategy `fair` lets others go on"
        }
        (Growth::Value, _) if settings.parts == Parts::Whole => {
            "one value keeps growing; `--partial` shows its beginning"
        }
        (Growth::Value, _) => "one value keeps growing; try a smaller number for `--partial`",
    }
}

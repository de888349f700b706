//! What is compared with what.

use crate::measure::{Fault, Invocation, Scratch};

pub struct Group {
    pub name: &'static str,
    pub columns: &'static [&'static str],
    pub rows: fn(&Scratch) -> Rows,
}

pub struct Row {
    pub label: String,
    /// One for each column.
    pub commands: Vec<Invocation>,
}

type Rows = Result<Vec<Row>, Fault>;

pub const GROUPS: [Group; 9] = [
    Group { name: "deterministic", columns: &["ghc -O2", "cumin", "interpreter"], rows: deterministic },
    Group { name: "numbers", columns: &["ghc -O2", "cumin", "interpreter"], rows: numbers },
    Group { name: "search", columns: &["swipl -O", "cumin", "interpreter"], rows: search },
    Group { name: "equations", columns: &["swipl -O", "cumin", "interpreter"], rows: equations },
    Group { name: "bfs", columns: &["dfs", "bfs"], rows: bfs },
    Group { name: "sharing", columns: &["one branch", "twenty branches"], rows: sharing },
    Group { name: "partial", columns: &["whole", "--partial"], rows: partial },
    Group { name: "strategies", columns: &STRATEGIES, rows: strategies },
    Group {
        name: "translations",
        columns: &["CuMin", "literal", "simplified", "tightened"],
        rows: translations,
    },
];

const STRATEGIES: [&str; 4] = ["dfs", "bfs", "iddfs", "fair"];

/// The experiments that figures 3.4 and 4.3 of the thesis have in common.
const EXPERIMENTS: [&str; 4] =
    ["peanoSubtraction 4000 2000", "peanoDivision 60000 200", "lastFlag 300000", "permutationSort 13"];

fn run(program: &str, size: u32, strategy: &str) -> Invocation {
    Invocation::cumin(program, &format!("run {size}")).with(&["--strategy", strategy])
}

fn beside(peer: Invocation, ours: Invocation, program: &str, size: u32) -> Row {
    let interpreted = ours.clone().with(&["--engine", "interpreter"]);
    Row { label: format!("{program} {size}"), commands: vec![peer, ours, interpreted] }
}

fn beside_ghc(scratch: &Scratch, strategy: &str, programs: &[(&str, u32)]) -> Rows {
    let row = |&(program, size)| {
        Ok(beside(scratch.ghc(program, size)?, run(program, size, strategy), program, size))
    };
    programs.iter().map(row).collect()
}

fn beside_prolog(strategy: &str, flags: &[&str], programs: &[(&str, u32)]) -> Rows {
    let row = |&(program, size)| {
        Ok(beside(Invocation::swipl(program, size), run(program, size, strategy).with(flags), program, size))
    };
    programs.iter().map(row).collect()
}

fn deterministic(scratch: &Scratch) -> Rows {
    let programs = [
        ("nrev", 6000),
        ("tak", 29),
        ("sieve", 1500),
        ("pipeline", 3000),
        ("lqueens", 12),
        ("state", 4000),
        ("nbe", 300),
        ("foldl", 8_000_000),
    ];
    beside_ghc(scratch, "dfs", &programs)
}

/// We subtract and compare by guessing, and the peers with the processor's instructions.
fn numbers(scratch: &Scratch) -> Rows {
    beside_ghc(scratch, "bfs", &[("fib", 36), ("gcd", 1500)])
}

/// Both sides walk the same tree.
fn search(_: &Scratch) -> Rows {
    let programs = [("queens", 11), ("picksort", 17), ("colour", 20), ("subset", 21), ("regex", 27)];
    beside_prolog("dfs", &["--no-solve", "--count"], &programs)
}

/// Both sides unify.
fn equations(_: &Scratch) -> Rows {
    beside_prolog("bfs", &["--count"], &[("half", 5000), ("last", 1_000_000), ("palin", 500_000)])
}

fn bfs(_: &Scratch) -> Rows {
    let row = |(program, size)| Row {
        label: format!("{program} {size}"),
        commands: ["dfs", "bfs"].map(|strategy| run(program, size, strategy).with(&["--count"])).into(),
    };
    let programs = [
        ("queens", 11),
        ("permsort", 15),
        ("colour", 19),
        ("regex", 26),
        ("half", 3000),
        ("last", 500_000),
        ("nrev", 4000),
    ];
    Ok(programs.map(row).into())
}

fn sharing(_: &Scratch) -> Rows {
    let row = |strategy: &str| Row {
        label: strategy.into(),
        commands: [1, 20].map(|branches| run("shared", branches, strategy)).into(),
    };
    Ok(["dfs", "bfs"].map(row).into())
}

/// 100,000 results: whole ones, ones with a failed part, and those again among as many that they cover.
fn partial(_: &Scratch) -> Rows {
    let row = |(whole, partial): (&str, &str)| Row {
        label: partial.into(),
        commands: vec![
            Invocation::cumin("partial", &format!("{whole} 100000")),
            Invocation::cumin("partial", &format!("{partial} 100000")).with(&["--partial"]),
        ],
    };
    Ok([("whole", "whole"), ("whole", "holed"), ("twice", "covered")].map(row).into())
}

/// Figure 3.4. The literal searches for a number never end, so they stop at their first result.
fn strategies(_: &Scratch) -> Rows {
    let exhaustive = EXPERIMENTS.map(|expr| (expr, &[][..]));
    let endless = ["natSubtraction 2000000 1000000", "natMultiplication 7 7"]
        .map(|expr| (expr, &["--no-solve", "--limit", "1"][..]));
    let row = |(expr, flags): (&str, &[&str])| Row {
        label: expr.into(),
        commands: STRATEGIES
            .map(|it| Invocation::cumin("thesis", expr).with(&["--strategy", it]).with(flags))
            .into(),
    };
    Ok(exhaustive.into_iter().chain(endless).map(row).collect())
}

/// Figure 4.3.
fn translations(scratch: &Scratch) -> Rows {
    let row = |expr: &str| {
        let mut commands = vec![Invocation::cumin("thesis", expr)];
        for flags in [&[][..], &["--simplify"], &["--tighten"]] {
            commands.push(scratch.salt("thesis", expr, flags)?);
        }
        Ok(Row { label: expr.into(), commands })
    };
    ["peanoAddition 3000"].into_iter().chain(EXPERIMENTS).map(row).collect()
}

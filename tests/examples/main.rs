//! Runs the programs in `examples/`, and holds them to what their comments say.
//!
//! | Comment | Meaning |
//! | --- | --- |
//! | `-- > expression` | a query |
//! | `-- = value` | its next result |
//! | `-- (no result)` | it has none |
//! | `-- ...` | the search goes on after those results |
//! | `-- left ≅ right`, `-- left ≇ right` | in `laws.cumin`, what `equiv` proves and refutes |

#[path = "../cli/harness.rs"]
#[allow(dead_code, reason = "the tests of the commands use the rest")]
mod harness;

use std::fs;

use harness::{Folder, project, quoted};

struct Example {
    file: String,
    /// `cumin` or `salt`.
    tool: String,
    queries: Vec<Query>,
}

struct Query {
    expression: String,
    results: Vec<String>,
    is_complete: bool,
}

fn examples() -> (Folder, Vec<Example>) {
    let paths = fs::read_dir(project().join("examples")).unwrap().map(|entry| entry.unwrap().path());
    let examples = paths.filter_map(|path| {
        let tool = path.extension()?.to_str().filter(|it| ["cumin", "salt"].contains(it))?.to_owned();
        let file = path.file_name()?.to_str()?.to_owned();
        let queries = queries(&fs::read_to_string(&path).unwrap());
        assert!(!queries.is_empty(), "{file} shows no query");
        Some(Example { file, tool, queries })
    });
    let folder = Folder::empty();
    folder.copy_in("examples", "");
    (folder, examples.collect())
}

fn queries(text: &str) -> Vec<Query> {
    let query = |rest: &str| {
        let (expression, below) = rest.split_once('\n').unwrap();
        let results: Vec<_> =
            below.lines().map_while(|it| it.strip_prefix("-- = ")).map(String::from).collect();
        let ending = below.lines().nth(results.len());
        assert_eq!(results.is_empty(), ending == Some("-- (no result)"), "{expression}");
        Query { expression: expression.into(), results, is_complete: ending != Some("-- ...") }
    };
    text.split("\n-- > ").skip(1).map(query).collect()
}

impl Query {
    fn command(&self, tool: &str, file: &str) -> String {
        let limit = self.results.len() + usize::from(self.is_complete);
        format!("{tool} eval {file} -e {} --limit {limit} --timeout 60", quoted(&self.expression))
    }
}

fn sorted(mut lines: Vec<String>) -> Vec<String> {
    lines.sort();
    lines
}

#[test]
fn each_query_has_the_results_that_stand_below_it() {
    let (folder, examples) = examples();
    for Example { file, tool, queries } in &examples {
        for query in queries {
            folder.run(&query.command(tool, file)).exits(0).prints(&query.results);
        }
    }
}

#[test]
fn a_search_that_ends_has_the_same_results_under_each_strategy() {
    let (folder, examples) = examples();
    for Example { file, tool, queries } in &examples {
        for query in queries.iter().filter(|it| it.is_complete) {
            for strategy in ["dfs", "iddfs", "fair"] {
                let command = format!("{} --strategy {strategy}", query.command(tool, file));
                assert_eq!(sorted(folder.run(&command).lines()), sorted(query.results.clone()), "{command}");
            }
        }
    }
}

#[test]
fn each_is_formatted_and_has_no_warning() {
    let (folder, examples) = examples();
    for Example { file, tool, .. } in &examples {
        folder.run(&format!("{tool} fmt --check {file}")).exits(0);
        let said = folder.run(&format!("{tool} check {file}")).exits(0).err;
        assert!(!said.contains("warning"), "{said}");
    }
}

#[test]
fn each_law_gets_its_verdict() {
    let folder = examples().0;
    let (text, mut count) = (folder.read("laws.cumin"), 0);
    for line in
        text.lines().filter_map(|line| line.strip_prefix("-- ")).filter(|line| !line.contains("line with"))
    {
        for (sign, verdict) in [(" ≅ ", "equivalent"), (" ≇ ", "different")] {
            let Some((left, right)) = line.split_once(sign) else { continue };
            let command =
                format!("cumin equiv laws.cumin -e {} -e {} --format json", quoted(left), quoted(right));
            assert_eq!(folder.run(&command).json()["verdict"], verdict, "{line}");
            count += 1;
        }
    }
    assert_eq!(count, 9);
}

#[test]
fn the_index_lists_each() {
    let index = fs::read_to_string(project().join("examples/README.md")).unwrap();
    for Example { file, .. } in examples().1 {
        assert!(index.contains(&format!("({file})")), "examples/README.md lacks {file}");
    }
}

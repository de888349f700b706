//! Marks a folder of students' solutions against a model solution.
//!
//! ```sh
//! cargo run --example marking -- examples/marking/model.cumin examples/marking/solutions
//! ```
//!
//! Each line `-- > EXPRESSION` of the model is a question, and a solution must give the model's set of results for it.
//! A function that is deterministic in the model must not be refuted in the solution.

use std::collections::HashSet;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::time::Duration;

use cumin_toolchain::{End, Program, Search, Source, Value, Verdict};

type Fallible<T> = Result<T, Box<dyn Error>>;

struct Exercise {
    questions: Vec<(String, HashSet<Value>)>,
    deterministic: Vec<String>,
}

fn main() -> Fallible<()> {
    let [_, model, folder] = &std::env::args_os().collect::<Vec<_>>()[..] else {
        return Err("usage: marking MODEL FOLDER".into());
    };
    print!("{}", report(model.as_ref(), folder.as_ref())?);
    Ok(())
}

fn report(model: &Path, folder: &Path) -> Fallible<String> {
    let exercise = Exercise::of(&fs::read_to_string(model)?)?;
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Fallible<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("cumin")));
    paths.sort();
    let mut report = String::new();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let (marks, remarks) = match Program::load(&Source::new(&name, fs::read(&path)?)) {
            Ok(solution) => {
                let faults = exercise.faults(&solution);
                (exercise.marks() - faults.len(), faults)
            }
            Err(error) => (0, vec![in_one_line(&error)]),
        };
        report += &format!("{name}: {marks} of {}\n", exercise.marks());
        report.extend(remarks.iter().map(|remark| format!("  {remark}\n")));
    }
    Ok(report)
}

impl Exercise {
    fn of(text: &str) -> Fallible<Exercise> {
        let model = Program::new(text)?;
        let expressions = text.lines().filter_map(|line| line.strip_prefix("-- > "));
        let questions =
            expressions.map(|it| Ok((it.into(), answer(&model, it)?))).collect::<Fallible<_>>()?;
        let mut findings = model.determinism()?.functions;
        findings.retain(|it| matches!(it.verdict, Verdict::Deterministic { .. }));
        Ok(Exercise { questions, deterministic: findings.into_iter().map(|it| it.name).collect() })
    }

    fn marks(&self) -> usize {
        self.questions.len() + self.deterministic.len()
    }

    /// One for each mark that is lost.
    fn faults(&self, solution: &Program) -> Vec<String> {
        let mut faults = Vec::new();
        for (expression, expected) in &self.questions {
            let fault = answer(solution, expression).map_or_else(Some, |found| difference(expected, &found));
            faults.extend(fault.map(|fault| format!("`{expression}`: {fault}")));
        }
        let findings = solution.determinism().map(|report| report.functions).unwrap_or_default();
        for name in &self.deterministic {
            match findings.iter().find(|finding| finding.name == *name).map(|finding| &finding.verdict) {
                None => faults.push(format!("`{name}` is missing")),
                Some(Verdict::Nondeterministic { call, .. }) => {
                    faults.push(format!("`{call}` has several values"))
                }
                Some(_) => {}
            }
        }
        faults
    }
}

/// A solution may loop or fill the memory, and must not take the marking down with it.
fn answer(program: &Program, expression: &str) -> Result<HashSet<Value>, String> {
    let search = Search::new().unique(true).limit(1000).timeout(Duration::from_secs(5)).memory(50 << 20);
    let mut results = program.results(expression, &search).map_err(|error| in_one_line(&error))?;
    let values = results.by_ref().collect();
    if results.end() == Some(End::Complete) { Ok(values) } else { Err("the search does not end".into()) }
}

fn difference(expected: &HashSet<Value>, found: &HashSet<Value>) -> Option<String> {
    let first = |from: &HashSet<Value>, without| from.difference(without).map(Value::to_string).min();
    let missing = first(expected, found).map(|value| format!("{value} is missing"));
    missing.or_else(|| first(found, expected).map(|value| format!("{value} is wrong")))
}

fn in_one_line(error: &cumin_toolchain::Error) -> String {
    let first = error.diagnostics().iter().find(|it| it.severity == cumin_toolchain::Severity::Error);
    match first.map(|diagnostic| (diagnostic.span(), &diagnostic.message)) {
        Some((Some(span), message)) => format!("line {}: {message}", span.start.line),
        _ => error.to_string(),
    }
}

#[test]
fn each_sample_solution_gets_its_marks() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/marking");
    let report = report(&here.join("model.cumin"), &here.join("solutions")).unwrap();
    let expected = "\
        endless.cumin: 2 of 3\n  `insert 0 [1, 2]`: the search does not end\n\
        ill-typed.cumin: 0 of 3\n  line 2: expected `Nat`, but found `List Nat`\n\
        right.cumin: 3 of 3\n\
        wrong.cumin: 0 of 3\n  `insert 0 [1, 2]`: [1, 2, 0] is missing\n  `total [1, 2, 3]`: 0 is wrong\n  `total [";
    assert!(report.starts_with(expected) && report.ends_with("has several values\n"), "{report}");
}

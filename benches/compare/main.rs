//! Times the machine beside GHC, SWI-Prolog and itself, and prints the tables of `docs/performance.md`.
//!
//! `cargo bench --bench compare` runs every group; names after `--` select some.

mod groups;
mod measure;

use std::process::ExitCode;

use groups::{GROUPS, Group};
use measure::{Fault, Scratch, Usage};

fn main() -> ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let names = GROUPS.map(|group| group.name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no group `{unknown}`; choose from {}", names.join(", "));
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for group in GROUPS.iter().filter(|group| wanted.is_empty() || wanted.iter().any(|it| it == group.name)) {
        if let Err(fault) = report(group) {
            eprintln!("{}: {fault}", group.name);
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// Prints a table whose ratios are to its first column.
fn report(group: &Group) -> Result<(), Fault> {
    let scratch = Scratch::new()?;
    let rows = (group.rows)(&scratch)?;
    println!("\n| {} | {} |", group.name, group.columns.join(" | "));
    println!("| --- |{}", " --- |".repeat(group.columns.len()));
    let mut products = vec![1.0; group.columns.len()];
    for row in &rows {
        let usages = measure::best_of_several(&row.commands)?;
        let ratios: Vec<f64> =
            usages.iter().map(|usage| usage.time.div_duration_f64(usages[0].time)).collect();
        products.iter_mut().zip(&ratios).for_each(|(product, ratio)| *product *= ratio);
        let others = usages
            .iter()
            .zip(ratios)
            .skip(1)
            .map(|(usage, ratio)| format!("{} (**{ratio:.2}**)", cell(usage)));
        println!("| {} | {} | {} |", row.label, cell(&usages[0]), others.collect::<Vec<_>>().join(" | "));
    }
    let means =
        products[1..].iter().map(|product| format!("**{:.2}**", product.powf(1.0 / rows.len() as f64)));
    println!("| geometric mean | | {} |", means.collect::<Vec<_>>().join(" | "));
    Ok(())
}

fn cell(usage: &Usage) -> String {
    format!("{:.0} ms, {} MB", usage.time.as_secs_f64() * 1e3, usage.peak_bytes.div_ceil(1 << 20))
}

//! The translation with workers and wrappers (section 5.5).

use cumin::Cumin;
use frontend::typed::{Expr, FunctionId, Origin, Program};
use frontend::types::{Type, TypeKind};
use rustc_hash::FxHashSet;
use translate::term::Term;
use translate::{IllTyped, Packaging, Rendering, simplify};

use crate::analysis::{Analysis, Purpose, goal_id};
use crate::marks::{Workers, convert};

/// The text of a SaLT file in which each function has a worker with only the sets that it needs.
pub fn tighten(program: &Program<Cumin>, packaging: Packaging) -> Result<String, IllTyped> {
    let analysis = Analysis::of(program, &[], Purpose::Tightening);
    let mut workers = Workers::new(&analysis, &analysis.inference);
    let included = program.functions().filter(|(_, function)| packaging.includes(function.origin));
    let wrappers = included.map(|(source, function)| {
        workers.tightest(source);
        let worker = workers.general(source);
        let variables =
            function.scheme.variables.iter().map(|name| Type::new(TypeKind::Variable(name.clone())));
        let mention = workers.mention(worker, source, variables.collect());
        (source, source, wrap(&workers, mention, worker, source))
    });
    let wrappers: Vec<_> = wrappers.collect();
    let defined = workers.define().into_iter().map(|worker| (worker.source, worker.id, worker.body));
    let mut functions: Vec<_> = defined.chain(wrappers).collect();
    // The sort is stable, so each wrapper follows its workers.
    functions.sort_by_key(|&(source, ..)| source);
    let functions = functions.into_iter().map(|(_, id, body)| (id, body));
    Ok(workers.interface.module(packaging.prelude(program), functions)?.text())
}

/// The text of a SaLT expression that runs against [`tighten`]'s file. It calls workers if that file is sure
/// to have all that it would need, and wrappers otherwise.
pub fn tighten_expression(program: &Program<Cumin>, expression: &Expr<Cumin>) -> Result<String, IllTyped> {
    let analysis = Analysis::of(program, &[expression], Purpose::Tightening);
    let mut workers = Workers::new(&analysis, &analysis.inference);
    let goal = goal_id(program);
    let worker = workers.general(goal);
    let body = workers.define().swap_remove(0).body;
    let own = program.functions().filter(|(_, function)| function.origin == Origin::User);
    let available: FxHashSet<_> = own.map(|(source, _)| workers.tightest(source)).collect();
    if !body.callees().iter().all(|callee| available.contains(callee)) {
        return translate::expression(program, expression, Rendering::Simplified);
    }
    let ty = workers.interface[goal].scheme.body.clone();
    workers.interface.checked_expression(&wrap(&workers, body, worker, goal), ty)
}

/// Gives a term of a worker's type the type of its source.
fn wrap(workers: &Workers, term: Term, worker: FunctionId, source: FunctionId) -> Term {
    let [from, to] = [worker, source].map(|id| &workers.interface[id].scheme.body);
    simplify(&convert(term, from, to))
}

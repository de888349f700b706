//! From source text to a checked program, in one call.

use crate::check::{self, Faults, Notes};
use crate::lex::Stream;
use crate::parse::{self, Damage, Parsed, parse_expression, parse_module};
use crate::syntax::Module;
use crate::typed::{self, Origin, Program};
use crate::types::Scheme;
use crate::{Diagnostic, Dialect, FileId, Language, Outcome, Prelude, Sources};

/// Without a `prelude`, the file's pragma selects one, or else the language's own is taken.
pub fn load<L: Language>(
    sources: &mut Sources,
    file: FileId,
    prelude: Option<Prelude>,
) -> Outcome<Program<L>> {
    let parsed = read(sources, file);
    check_parsed(sources, parsed, prelude)
}

pub fn check_module<L: Language>(
    sources: &mut Sources,
    module: &Module<L>,
    prelude: Option<Prelude>,
) -> Outcome<Program<L>> {
    let parsed = Parsed { module: module.clone(), damage: Damage::default(), errors: Vec::new() };
    check_parsed(sources, parsed, prelude)
}

/// Adds the declarations in `file` to `base`, in place of those with the same names.
pub fn extend<L: Language>(
    sources: &mut Sources,
    base: &Module<L>,
    file: FileId,
    prelude: Option<Prelude>,
) -> Outcome<(Module<L>, Program<L>)> {
    let additions = read(sources, file);
    let mut module = Module { is_generated: false, ..base.clone() };
    module.redefine(additions.module);
    let mut outcome = check_parsed(sources, Parsed { module: module.clone(), ..additions }, prelude);
    outcome.diagnostics.retain(|it| it.is_error() || it.span().is_some_and(|span| span.file == file));
    outcome.map(|program| (module, program))
}

pub fn load_expression<L: Language>(
    sources: &Sources,
    file: FileId,
    program: &Program<L>,
) -> Outcome<typed::Expr<L>> {
    parse_expression(sources, file).and_then(|expr| check::check_expression(program, &expr))
}

/// The most general type of the expression in `file`.
pub fn type_of<L: Language>(sources: &Sources, file: FileId, program: &Program<L>) -> Outcome<Scheme> {
    parse_expression(sources, file).and_then(|expr| check::principal_type(program, &expr))
}

pub fn prelude_module<L: Language>(sources: &mut Sources, prelude: Prelude) -> Module<L> {
    let (name, text) = match (L::DIALECT, prelude) {
        (_, Prelude::None) => return Module { prelude: None, is_generated: false, declarations: Vec::new() },
        (Dialect::Cumin, _) => ("<prelude>", prelude::CUMIN),
        (Dialect::Salt, Prelude::Salt) => ("<SaLT prelude>", prelude::SALT),
        (Dialect::Salt, Prelude::Cumin) => ("<translated prelude>", prelude::TRANSLATED),
    };
    let file = sources.add_once(name, text);
    parse_module(sources, file).value.expect("the preludes parse")
}

pub(crate) fn read<L: Language>(sources: &Sources, file: FileId) -> Parsed<L> {
    parse::module(&Stream::new(file, sources.text(file)))
}

fn check_parsed<L: Language>(
    sources: &mut Sources,
    parsed: Parsed<L>,
    prelude: Option<Prelude>,
) -> Outcome<Program<L>> {
    let (program, diagnostics) = check_leniently(sources, parsed, prelude, None);
    Outcome::new(program, diagnostics)
}

pub(crate) fn check_leniently<L: Language>(
    sources: &mut Sources,
    Parsed { module, damage, mut errors }: Parsed<L>,
    prelude: Option<Prelude>,
    notes: Option<&mut Notes>,
) -> (Program<L>, Vec<Diagnostic>) {
    let is_default = prelude.is_none() && module.prelude.is_none();
    let prelude = select_prelude(&module, prelude).unwrap_or_else(|error| {
        errors.push(error);
        L::DIALECT.preludes()[0]
    });
    let mut faults = Faults::doubting(damage.doubtful.clone());
    let program = check_against(sources, &module, prelude, &mut faults, notes);
    for definition in &damage.unsigned {
        let inferred = check::suggest_signature(&program, definition, &mut faults);
        errors.push(definition.missing_signature(inferred));
    }
    let mut found = faults.into_diagnostics();
    found.retain(|it| it.is_error() || !module.is_generated);
    if is_default && L::DIALECT == Dialect::Salt && found.iter().any(Diagnostic::is_error) {
        let mut faults = Faults::doubting(damage.doubtful);
        check_against(sources, &module, Prelude::Cumin, &mut faults, None);
        suggest_translated_prelude(&mut found, &faults.into_diagnostics());
    }
    errors.extend(found);
    (program, errors)
}

fn check_against<L: Language>(
    sources: &mut Sources,
    module: &Module<L>,
    prelude: Prelude,
    faults: &mut Faults,
    notes: Option<&mut Notes>,
) -> Program<L> {
    let mut program = Program::empty(prelude);
    let declarations = prelude_module(sources, prelude);
    check::declarations(&mut program, &declarations, Origin::Prelude, &mut Faults::default(), None);
    check::declarations(&mut program, module, Origin::User, faults, notes);
    program
}

/// The thesis's translator writes no `PRELUDE` comment. Its files show by having fewer errors with the other prelude.
fn suggest_translated_prelude(found: &mut Vec<Diagnostic>, with_translated: &[Diagnostic]) {
    let errors = |diagnostics: &[Diagnostic]| diagnostics.iter().filter(|it| it.is_error()).count();
    if errors(with_translated) >= errors(found) {
        return;
    }
    let first = (0..found.len())
        .filter(|&at| found[at].is_error())
        .min_by_key(|&at| found[at].span().map(|it| it.start));
    let first = found.remove(first.expect("there are errors"));
    let advice =
        "if it was translated from CuMin, pass `--prelude cumin`, or start it with `{-# PRELUDE cumin #-}`";
    if errors(with_translated) == 0 {
        // The other errors would only push the advice off the screen.
        *found = vec![first.help(format!("this file has no errors with the translated prelude; {advice}"))];
    } else {
        found.push(first.help(format!("this file has fewer errors with the translated prelude; {advice}")));
    }
}

fn select_prelude<L: Language>(module: &Module<L>, asked: Option<Prelude>) -> Result<Prelude, Diagnostic> {
    let available = L::DIALECT.preludes();
    let name = match (asked, &module.prelude) {
        (Some(prelude), _) => prelude.name(),
        (None, Some(pragma)) => &pragma.name,
        (None, None) => return Ok(available[0]),
    };
    name.parse().ok().filter(|prelude| available.contains(prelude)).ok_or_else(|| {
        let names: Vec<_> = available.iter().map(|prelude| format!("`{prelude}`")).collect();
        let error = Diagnostic::error(format!("{} has no prelude called `{name}`", L::DIALECT.name()))
            .help(format!("choose one of {}", names.join(", ")));
        match &module.prelude {
            Some(pragma) if asked.is_none() => error.at(pragma.span, ""),
            _ => error,
        }
    })
}

//! A theorem for given functions: whether they meet its conditions, and whether its two sides then agree.
//!
//! Each question is put to `equiv`, with helpers that are added to the program for it. For `g = G`:
//!
//! | Condition | One side | The other |
//! | --- | --- | --- |
//! | strict | `G failed` | `failed` |
//! | multideterministic | `Pair (g x) (g x)` | `let y = g x in Pair y y` |
//! | onto | `g x` for a free `x` | a free `y` |
//! | keeps-equality | `g x == g y` | `x == y` |
//!
//! A difference refutes the condition. Agreement does not prove the second, which takes a verdict of the determinism
//! analysis. The last two must hold for each choice of `g`, and not just for all together: `choose (const False)
//! (const True)` reaches both values and is not onto. So unless `G` is deterministic, both sides are paired with `g`.

use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Equivalence, Progress, Subject, Verdict};
use frontend::typed::{Expr, Program};
use frontend::types::{Type, TypeKind};
use frontend::{Diagnostic, Name, Sources, check, parse, print};

use super::maps::atom;
use super::names::Names;
use super::{Condition, Relating, Theorem};
use crate::loaded::Loaded;

pub struct Instance {
    /// For each relating function of the theorem, if it was given.
    pub given: Vec<Option<Given>>,
    /// The two sides of the theorem, with `id` at `Bool` for the functions that were not given.
    pub comparison: Comparison,
}

pub struct Given {
    pub text: String,
    pub ty: Type,
    pub checks: Vec<Check>,
}

pub struct Check {
    pub condition: Condition,
    pub answer: Answer,
    pub evidence: Evidence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Holds,
    Fails,
    Unknown,
}

pub enum Evidence {
    /// A witness in SaLT or a proof, from the determinism analysis.
    Verdict {
        reason: String,
        text: Option<String>,
    },
    Comparison(Box<Comparison>),
    /// The question cannot be written down in this program, which lacks `Pair` or `Bool`.
    None,
}

pub struct Comparison {
    pub sides: [String; 2],
    /// What the sides need, as text to append to the program.
    pub definitions: String,
    pub equivalence: Equivalence,
}

/// What is wrong with the given functions.
pub struct Rejection {
    pub sources: Sources,
    pub errors: Vec<Diagnostic>,
}

type Reporter<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

impl Answer {
    pub fn name(self) -> &'static str {
        match self {
            Answer::Holds => "holds",
            Answer::Fails => "fails",
            Answer::Unknown => "unknown",
        }
    }

    fn of(equivalence: &Equivalence) -> Answer {
        match equivalence {
            Equivalence::Equivalent { .. } => Answer::Holds,
            Equivalence::Different(_) => Answer::Fails,
            Equivalence::Unknown { .. } => Answer::Unknown,
        }
    }
}

impl Instance {
    /// `with` pairs type variables with expressions. If `progress` breaks, what is left undecided is unknown.
    pub fn of(
        loaded: &Loaded<Cumin>,
        theorem: &Theorem,
        with: &[(&str, &str)],
        progress: Reporter,
    ) -> Result<Instance, Rejection> {
        let mut examiner = Examiner { loaded, names: theorem.names.clone(), progress };
        let functions = examiner.read(theorem, with)?;
        let given = (theorem.relating.iter().zip(&functions))
            .map(|(relating, function)| {
                function.as_ref().map(|function| examiner.examine(relating, function))
            })
            .collect();
        let comparison = examiner.compare_sides(theorem, &functions)?;
        Ok(Instance { given, comparison })
    }

    pub fn answers(&self) -> impl Iterator<Item = Answer> {
        self.given.iter().flatten().flat_map(|given| &given.checks).map(|check| check.answer)
    }

    /// Whether the sides differ although every condition holds. That would be a fault in the theory or in an engine.
    pub fn is_contradiction(&self) -> bool {
        matches!(self.comparison.equivalence, Equivalence::Different(_))
            && self.answers().all(|it| it == Answer::Holds)
    }
}

/// An expression of the type `from -> to`.
struct Function {
    /// Without comments, so that it can stand inside other code.
    text: String,
    expr: Expr<Cumin>,
    from: Type,
    to: Type,
}

/// Two helpers that differ only in their bodies.
struct Helpers<'a> {
    wishes: [&'a str; 2],
    parameters: &'a [(&'a str, Type)],
    result: String,
    bodies: [String; 2],
}

struct Examiner<'a> {
    loaded: &'a Loaded<Cumin>,
    names: Names,
    progress: Reporter<'a>,
}

impl Examiner<'_> {
    fn read(&self, theorem: &Theorem, with: &[(&str, &str)]) -> Result<Vec<Option<Function>>, Rejection> {
        let mut functions: Vec<_> = theorem.relating.iter().map(|_| None).collect();
        for &(variable, text) in with {
            let mut sources = self.loaded.sources.clone();
            let position =
                theorem.relating.iter().position(|it| *it.variable == *frontend::lex::normalise(variable));
            let read = match position {
                Some(at) if functions[at].is_none() => self
                    .function(&theorem.relating[at], text, &mut sources)
                    .map(|it| functions[at] = Some(it)),
                Some(_) => Err(vec![Diagnostic::error(format!("`{variable}` is given twice"))]),
                None => {
                    let variables: Vec<_> =
                        theorem.relating.iter().map(|it| format!("`{}`", it.variable)).collect();
                    let error =
                        Diagnostic::error(format!("`{}` has no type variable `{variable}`", theorem.name));
                    Err(vec![error.help(format!("it has {}", variables.join(", ")))])
                }
            };
            read.map_err(|errors| Rejection { sources, errors })?;
        }
        Ok(functions)
    }

    fn function(
        &self,
        relating: &Relating,
        text: &str,
        sources: &mut Sources,
    ) -> Result<Function, Vec<Diagnostic>> {
        let (program, Relating { variable, conditions, .. }) = (&*self.loaded.program, relating);
        let file = sources.add(format!("<{variable}>"), text);
        let written = parse::parse_expression::<Cumin>(sources, file).into_result()?;
        let expr = check::check_expression(program, &written).into_result()?;
        let fault = |message| {
            vec![Diagnostic::error(message).at(expr.span, format!("this has the type `{}`", expr.ty))]
        };
        let TypeKind::Function(from, to) = expr.ty.kind().clone() else {
            return Err(fault(format!("`{variable}` needs a function, from one type to another")));
        };
        if conditions.contains(&Condition::Onto) && !(is_data(program, &from) && is_data(program, &to)) {
            return Err(fault(format!(
                "`{variable}` has a `Data` constraint, so it needs a function between Data types"
            )));
        }
        Ok(Function { text: print::expression(&written), expr, from, to })
    }

    fn examine(&mut self, relating: &Relating, function: &Function) -> Given {
        let subject = Subject::Expression { expression: &function.expr, text: &function.text };
        let report = determinism::analyse(&self.loaded.program, subject, self.progress).ok();
        let verdict = report.as_ref().map(|report| &report.entries()[0].verdict);
        let is_deterministic = matches!(verdict, Some(Verdict::Deterministic { .. }));
        let chooses_once = is_deterministic || matches!(verdict, Some(Verdict::Multideterministic { .. }));
        let checks = relating.conditions.iter().map(|&condition| {
            let (answer, evidence) = match (condition, &report) {
                (Condition::Multideterministic, Some(report)) if chooses_once => {
                    let entry = &report.entries()[0];
                    let text = report.witness(entry).or(entry.verdict.proof().map(String::from));
                    (Answer::Holds, Evidence::Verdict { reason: entry.reason.clone(), text })
                }
                _ => match self.decide(condition, function, is_deterministic) {
                    Some((answer, comparison)) => (answer, Evidence::Comparison(Box::new(comparison))),
                    None => (Answer::Unknown, Evidence::None),
                },
            };
            Check { condition, answer, evidence }
        });
        Given { checks: checks.collect(), text: function.text.clone(), ty: function.expr.ty.clone() }
    }

    fn decide(
        &mut self,
        condition: Condition,
        function: &Function,
        is_deterministic: bool,
    ) -> Option<(Answer, Comparison)> {
        let Function { text, expr, from, to } = function;
        let mut locals = Names::outside(&self.loaded.program);
        let [g, x, y] = ["g", "x", "y"].map(|wish| locals.fresh(&[wish]));
        let parameters = [(&*g, expr.ty.clone()), (&*x, from.clone()), (&*y, from.clone())];
        let helpers = match condition {
            Condition::Strict => {
                let sides = [format!("{} failed<:{from}:>", atom(text)), format!("failed<:{to}:>")];
                return self.compare(String::new(), sides).ok().map(|it| (Answer::of(&it.equivalence), it));
            }
            Condition::Multideterministic => Helpers {
                wishes: ["twoCalls", "oneCall"],
                parameters: &parameters[..2],
                result: format!("({to}, {to})"),
                bodies: [format!("Pair ({g} {x}) ({g} {x})"), format!("let {y} = {g} {x} in Pair {y} {y}")],
            },
            Condition::Onto => Helpers {
                wishes: ["image", "everything"],
                parameters: &parameters[..1],
                result: to.to_string(),
                bodies: [
                    format!("let {x} :: {from} free in {g} {x}"),
                    format!("let {y} :: {to} free in {y}"),
                ],
            },
            Condition::KeepsEquality => Helpers {
                wishes: ["equalAfter", "equalBefore"],
                parameters: &parameters,
                result: "Bool".into(),
                bodies: [format!("{g} {x} == {g} {y}"), format!("{x} == {y}")],
            },
        };
        let (definitions, names) = self.define(&helpers);
        let together = self
            .compare(definitions.clone(), names.each_ref().map(|it| format!("{it} {}", atom(text))))
            .ok()?;
        let answer = Answer::of(&together.equivalence);
        if answer == Answer::Fails || is_deterministic {
            return Some((answer, together));
        }
        if condition == Condition::Multideterministic {
            return Some((Answer::Unknown, together));
        }
        let paired = names.map(|name| format!("let {g} = {} in Pair {g} ({name} {g})", atom(text)));
        self.compare(definitions, paired).ok().map(|it| (Answer::of(&it.equivalence), it))
    }

    fn compare_sides(
        &mut self,
        theorem: &Theorem,
        functions: &[Option<Function>],
    ) -> Result<Comparison, Rejection> {
        let program = &self.loaded.program;
        // `Bool` is small enough to be searched completely.
        let plain = if program.data.has_standard_bool() {
            Type::new(TypeKind::Data("Bool".into(), Vec::new()))
        } else {
            Type::nat()
        };
        let ends = functions.iter().map(|it| it.as_ref().map_or((&plain, &plain), |it| (&it.from, &it.to)));
        let (from, to): (Vec<Type>, Vec<Type>) = ends.map(|(from, to)| (from.clone(), to.clone())).unzip();
        let variables = theorem.relating.iter().map(|it| it.variable.clone());
        let variables: Vec<Name> =
            variables.chain(theorem.relating.iter().map(|it| it.target.clone())).collect();
        let types = [&from[..], &to].concat();
        let parameters: Vec<_> =
            theorem.variables().map(|(name, ty)| (name, ty.substitute(&variables, &types))).collect();
        let at = |types: &[Type]| {
            format!(
                "{}<:{}:>",
                theorem.name,
                types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ")
            )
        };
        let (sides, names) = self.define(&Helpers {
            wishes: ["leftSide", "rightSide"],
            parameters: &parameters,
            result: theorem.result.substitute(&variables, &types).to_string(),
            bodies: [theorem.left.calling(&at(&from)), theorem.right.calling(&at(&to))],
        });
        let mut definitions = vec![theorem.definitions.clone(), sides];
        let identity = self.names.fresh(&["unchanged"]);
        if functions.iter().any(Option::is_none) {
            let x = self.names.fresh(&["x"]);
            definitions.push(format!("{identity} :: {plain} -> {plain}\n{identity} {x} = {x}\n"));
        }
        definitions.retain(|text| !text.is_empty());
        let arguments: Vec<_> =
            functions.iter().map(|it| it.as_ref().map_or(identity.clone(), |it| atom(&it.text))).collect();
        self.compare(definitions.join("\n"), names.map(|name| format!("{name} {}", arguments.join(" "))))
    }

    /// Their text and their names.
    fn define(&mut self, Helpers { wishes, parameters, result, bodies }: &Helpers) -> (String, [String; 2]) {
        let names = wishes.map(|wish| self.names.fresh(&[wish]));
        let arrows: String = (parameters.iter())
            .map(|(_, ty)| format!("{} -> ", print::parenthesised_if_function(&ty.into())))
            .collect();
        let definitions = names.iter().zip(bodies).map(|(name, body)| {
            let words: Vec<_> = body.split([' ', '(', ')']).collect();
            let bound = parameters.iter().map(|(it, _)| if words.contains(it) { it } else { "_" });
            format!("{name} :: {arrows}{result}\n{name} {} = {body}\n", bound.collect::<Vec<_>>().join(" "))
        });
        (definitions.collect::<Vec<_>>().join("\n"), names)
    }

    fn compare(&mut self, definitions: String, sides: [String; 2]) -> Result<Comparison, Rejection> {
        let mut sources = self.loaded.sources.clone();
        let helpers = sources.add("<helpers>", &*definitions);
        let files = sides.each_ref().map(|side| sources.add("<side>", &**side));
        let checked = parse::parse_module(&sources, helpers)
            .and_then(|module| check::check_additions(&self.loaded.program, &module))
            .into_result()
            .and_then(|program| Ok((determinism::check_sides(&sources, files, &program)?, program)));
        let (expressions, program) = checked.map_err(|errors| Rejection { sources, errors })?;
        let both = [0, 1].map(|at| determinism::Side { expression: &expressions[at], text: &sides[at] });
        let equivalence = determinism::equiv(&program, both, self.progress);
        Ok(Comparison { sides, definitions, equivalence })
    }
}

fn is_data(program: &Program<Cumin>, ty: &Type) -> bool {
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        match ty.kind() {
            TypeKind::Nat => {}
            TypeKind::Data(name, arguments) => {
                let data = program.data.find(name).expect("the type was checked");
                let Some(needed) = &program.data[data].data_condition else { return false };
                pending.extend(needed.iter().map(|&at| &arguments[at]));
            }
            _ => return false,
        }
    }
    true
}

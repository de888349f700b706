//! `theorem` and `:theorem`: a free theorem for people, and as JSON.

use std::fmt::Write;
use std::ops::ControlFlow;

use cumin::Cumin;
use determinism::{Equivalence, Progress};
use frontend::typed::Program;
use serde_json::{Value, json};
use translate::Interface;

use super::equiv;
use crate::failure::{Failure, Fallible};
use crate::host::{Activity, Host, Stream};
use crate::loaded::Loaded;
use crate::options::Format;
use crate::style::{Palette, Tone, indent, one_line, width};
use crate::theorem::{Answer, Check, Comparison, Condition, Evidence, Given, Instance, Relating, Theorem};

/// An equation that is wider takes two lines.
const WIDEST_EQUATION: usize = 96;

#[derive(Default)]
pub struct Request {
    pub name: String,
    /// Type variables, each with an expression.
    pub with: Vec<(String, String)>,
    pub explain: bool,
    pub format: Format,
}

/// Reads `a=EXPR`.
pub fn parse_binding(text: &str) -> Result<(String, String), String> {
    match text.split_once('=') {
        Some((variable, expression)) if !variable.trim().is_empty() && !variable.trim().contains(' ') => {
            Ok((variable.trim().into(), expression.trim().into()))
        }
        _ => Err("expected a type variable and a function, such as a=not".into()),
    }
}

pub fn derive(loaded: &Loaded<Cumin>, name: &str) -> Fallible<Theorem> {
    Theorem::of(&loaded.program, loaded.function(name)?)
        .map_err(|refusal| Failure::Input(format!("`{name}` has no free theorem: {refusal}")))
}

pub fn print(host: &dyn Host, loaded: &Loaded<Cumin>, request: &Request) -> Fallible {
    let (program, theorem) = (&*loaded.program, derive(loaded, &request.name)?);
    let instance =
        (!request.with.is_empty()).then(|| instantiate(host, loaded, &theorem, &request.with)).transpose()?;
    let palette = host.palette(Stream::Results);
    if request.format == Format::Json {
        let mut document = document(&theorem);
        if request.explain {
            document["explanation"] = explanation(program, &theorem, Palette::PLAIN).into();
        }
        instance.iter().for_each(|instance| add_instance(&mut document, instance));
        host.print_json(&document)?;
    } else {
        let mut parts = vec![statement(program, &theorem, palette)];
        parts.extend(request.explain.then(|| explanation(program, &theorem, palette)));
        parts.extend(instance.as_ref().map(|it| findings(&theorem, it, request.explain, palette)));
        host.print(&parts.join("\n"))?;
    }
    if instance.is_some_and(|instance| instance.is_contradiction()) {
        host.warning("the sides differ although every condition holds; that is a fault of this toolchain or its theory");
    }
    Ok(())
}

/// Takes `NAME [--with VARIABLE=EXPR]... [--explain]`.
pub fn at_prompt(host: &dyn Host, loaded: &Loaded<Cumin>, text: &str) -> Fallible {
    let usage = || Failure::Usage("write `:theorem NAME [--with VARIABLE=EXPR]... [--explain]`".into());
    let mut pieces = text.split(" --").map(str::trim);
    let mut request = Request { name: pieces.next().unwrap_or_default().into(), ..Request::default() };
    if request.name.contains(char::is_whitespace) {
        return Err(usage());
    }
    for piece in pieces {
        match piece.strip_prefix("with ") {
            Some(binding) => request.with.push(parse_binding(binding).map_err(|_| usage())?),
            None if piece == "explain" => request.explain = true,
            None => return Err(usage()),
        }
    }
    print(host, loaded, &request)
}

fn instantiate(
    host: &dyn Host,
    loaded: &Loaded<Cumin>,
    theorem: &Theorem,
    with: &[(String, String)],
) -> Fallible<Instance> {
    let with: Vec<_> = with.iter().map(|(variable, text)| (&**variable, &**text)).collect();
    let instance = Instance::of(loaded, theorem, &with, &mut |Progress { done, total }| {
        host.progress(Some(Activity::Working { what: "checking the instance", done, total }));
        if host.interrupt().is_raised() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    host.progress(None);
    host.check_interrupt()?;
    instance.map_err(|mut rejection| {
        rejection.errors.retain(frontend::Diagnostic::is_error);
        host.show(&rejection.sources, &rejection.errors);
        Failure::Reported
    })
}

fn add_instance(document: &mut Value, instance: &Instance) {
    let comparison = |Comparison { sides: [left, right], definitions, equivalence }: &Comparison| {
        let mut document = equiv::document(equivalence);
        for (key, text) in [("left", left), ("right", right), ("definitions", definitions)] {
            document[key] = text.as_str().into();
        }
        document
    };
    for (at, given) in instance.given.iter().enumerate() {
        let Some(Given { text, checks, .. }) = given else { continue };
        let entry = &mut document["relating"][at];
        entry["with"] = text.as_str().into();
        for Check { condition, answer, evidence } in checks {
            entry["checked"][condition.name()] = answer.name().into();
            entry["evidence"][condition.name()] = match evidence {
                Evidence::Verdict { reason, text } => json!({ "reason": reason, "witness": text }),
                Evidence::Comparison(it) => comparison(it),
                Evidence::None => Value::Null,
            };
        }
    }
    document["instance"] = comparison(&instance.comparison);
}

/// Each condition in a line, and then the instance. Evidence is shown in full if it refutes, or on request.
fn findings(theorem: &Theorem, instance: &Instance, in_full: bool, palette: Palette) -> String {
    let mut text = String::new();
    for (Relating { name, .. }, given) in theorem.relating.iter().zip(&instance.given) {
        let Some(Given { text: function, ty, checks }) = given else { continue };
        text +=
            &format!("With {}:\n", palette.highlight(&format!("{name} = {} :: {ty}", one_line(function))));
        for Check { condition, answer, evidence } in checks {
            let tone = match answer {
                Answer::Holds => Tone::Good,
                Answer::Fails => Tone::Bad,
                Answer::Unknown => Tone::Doubtful,
            };
            let (summary, details) = match evidence {
                Evidence::Verdict { reason, text } => {
                    (one_line(reason), text.as_deref().map(|it| palette.highlight(it)))
                }
                Evidence::Comparison(it) => {
                    (summary(*answer, it), Some(compared(it, &it.definitions, palette)))
                }
                Evidence::None => ("the test needs `Pair` and `Bool`".into(), None),
            };
            text +=
                &format!("  {:<18}  {}: {summary}\n", condition.name(), palette.paint(tone, answer.name()));
            if let Some(details) = details.filter(|_| in_full || *answer == Answer::Fails) {
                text += &format!("\n{}\n", indent(&indent(&details)));
            }
        }
    }
    // The helpers of the theorem itself stand above.
    let own = instance.comparison.definitions[theorem.definitions.len()..].trim_start();
    format!("{}\n\nThe instance:\n{}", text.trim_end(), indent(&compared(&instance.comparison, own, palette)))
}

fn summary(answer: Answer, Comparison { sides, equivalence, .. }: &Comparison) -> String {
    let [left, right] = sides.each_ref().map(|side| one_line(side));
    match (answer, equivalence) {
        (Answer::Holds, Equivalence::Equivalent { reason, .. }) => reason.clone(),
        (Answer::Fails, _) => format!("`{left}` differs from `{right}`"),
        _ => "neither proved nor refuted".into(),
    }
}

/// The `definitions`, the two sides, and what `equiv` says of them.
fn compared(
    Comparison { sides, equivalence, .. }: &Comparison,
    definitions: &str,
    palette: Palette,
) -> String {
    let gap = if definitions.is_empty() { "" } else { "\n" };
    let verdict = equiv::text(equivalence, sides.each_ref().map(String::as_str), palette);
    format!("{}{gap}{verdict}", palette.highlight(definitions))
}

fn document(theorem: &Theorem) -> Value {
    let [left, right] = theorem.equation();
    let relating = theorem.relating.iter().map(|it| {
        let conditions: Vec<_> = it.conditions.iter().map(|condition| condition.name()).collect();
        json!({ "variable": &*it.variable, "name": it.name, "conditions": conditions })
    });
    let types = theorem.variables().map(|(name, ty)| (name.to_owned(), ty.to_string().into()));
    json!({
        "name": &*theorem.name,
        "left": left,
        "right": right,
        "arguments": theorem.arguments.iter().map(|it| &it.name).collect::<Vec<_>>(),
        "types": types.collect::<serde_json::Map<_, _>>(),
        "definitions": theorem.definitions,
        "relating": relating.collect::<Vec<_>>(),
    })
}

fn equation([left, right]: [String; 2], sign: &str, palette: Palette) -> String {
    let separator = if width(&left) + width(&right) > WIDEST_EQUATION { "\n" } else { "  " };
    let sign = palette.paint(Tone::Strong, sign);
    indent(&format!("{}{separator}{sign}  {}", palette.highlight(&left), palette.highlight(&right)))
}

fn statement(program: &Program<Cumin>, theorem: &Theorem, palette: Palette) -> String {
    let signature = format!("{} :: {}", theorem.name, program[theorem.function].scheme);
    let variables: String = theorem.variables().map(|(name, ty)| format!("  {name} :: {ty}\n")).collect();
    let mut text = format!(
        "{}\n\n{}\nfor all values, each bound once by `let`,\n{}",
        palette.highlight(&signature),
        equation(theorem.equation(), "≅", palette),
        palette.highlight(&variables),
    );
    for Relating { name, conditions, .. } in &theorem.relating {
        writeln!(text, "on these conditions for {name}:").expect("a string takes any text");
        for condition in *conditions {
            let heading = palette.paint(Tone::Choice, &format!("{:<18}", condition.name()));
            writeln!(text, "  {heading}  {}", condition.meaning(name)).expect("a string takes any text");
        }
    }
    if !theorem.definitions.is_empty() {
        text += &format!("with the helpers\n{}", palette.highlight(&indent(&theorem.definitions)));
    }
    text
}

/// The way to the theorem: into SaLT, parametricity there, and back.
pub fn explanation(program: &Program<Cumin>, theorem: &Theorem, palette: Palette) -> String {
    let (name, heading) = (&theorem.name, |text| palette.paint(Tone::Strong, text));
    let translated = Interface::of(program).scheme(&program[theorem.function].scheme);
    let functions: Vec<_> = theorem.relating.iter().map(|it| &*it.name).collect();
    let (g, all) = (functions[0], functions.join(", "));
    let mut text = format!(
        "{} Every choice shows in the type of the translation:\n\n{}\n",
        heading("1. Into SaLT."),
        palette.highlight(&indent(&format!("{name} :: {translated}"))),
    );
    text += &format!(
        "{} SaLT is parametric, like Haskell. So these sets are equal, where {all} and the\n\
         maps are SaLT functions without sets, and a map of a function type applies to each result in its set:\n\n{}\n",
        heading("2. A statement about sets."),
        equation(theorem.sets(), "=", palette),
    );
    for Relating { name: g, variable, conditions, .. } in &theorem.relating {
        for condition in conditions.iter().filter(|it| it.is_needed_in_salt()) {
            let reason = condition.reason(name, variable);
            writeln!(text, "It needs `{}` of {g}, because {reason}.", condition.name())
                .expect("a string takes any text");
        }
    }
    let variable = &theorem.relating[0].variable;
    text + &format!(
        "\n{} A CuMin function has a set of results at each call, and is of no use in step 2 unless\n\
         it is `multideterministic`. Then it translates to a set of functions `\\x -> {{{g} x}}`, \
         each with a {g} that has no sets.\n\
         `let` draws one of them for all uses, step 2 holds for it, \
         and the two sets are the translations of the two sides.\n\
         Without that condition they can differ, because {}.\n",
        heading("3. Back to CuMin."),
        Condition::Multideterministic.reason(name, variable),
    )
}

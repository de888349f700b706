//! `theorem` and `:theorem`: a free theorem for people, and as JSON.

use std::fmt::Write;

use cumin::Cumin;
use frontend::typed::Program;
use serde_json::{Value, json};
use translate::Interface;

use crate::failure::{Failure, Fallible};
use crate::host::{Host, Stream};
use crate::loaded::Loaded;
use crate::options::Format;
use crate::style::{Palette, Tone, indent, width};
use crate::theorem::{Relating, Theorem};

/// An equation that is wider takes two lines.
const WIDEST_EQUATION: usize = 96;

#[derive(Default)]
pub struct Request {
    pub name: String,
    pub explain: bool,
    pub format: Format,
}

pub fn print(host: &dyn Host, loaded: &Loaded<Cumin>, request: &Request) -> Fallible {
    let (program, name) = (&*loaded.program, &request.name);
    let theorem = Theorem::of(program, loaded.function(name)?)
        .map_err(|refusal| Failure::Input(format!("`{name}` has no free theorem: {refusal}")))?;
    let palette = host.palette(Stream::Results);
    if request.format == Format::Json {
        let mut document = document(&theorem);
        if request.explain {
            document["explanation"] = explanation(program, &theorem, Palette::PLAIN).into();
        }
        return host.print_json(&document);
    }
    host.print(&statement(program, &theorem, palette))?;
    if request.explain {
        host.print(&format!("\n{}", explanation(program, &theorem, palette)))?;
    }
    Ok(())
}

/// Takes `NAME [--explain]`.
pub fn at_prompt(host: &dyn Host, loaded: &Loaded<Cumin>, text: &str) -> Fallible {
    let mut pieces = text.split(" --").map(str::trim);
    let mut request = Request { name: pieces.next().unwrap_or_default().into(), ..Request::default() };
    for piece in pieces {
        match piece {
            "explain" => request.explain = true,
            _ => return Err(Failure::Usage("write `:theorem NAME [--explain]`".into())),
        }
    }
    print(host, loaded, &request)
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
fn explanation(program: &Program<Cumin>, theorem: &Theorem, palette: Palette) -> String {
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
         it is `multideterministic`. Then it translates to a set of functions `\\x -> {{{g} x}}`, each with a {g} that has no sets.\n\
         `let` draws one of them for all uses, step 2 holds for it, and the two sets are the translations of the two sides.\n\
         Without that condition they can differ, because {}.\n",
        heading("3. Back to CuMin."),
        crate::theorem::Condition::Multideterministic.reason(name, variable),
    )
}

//! `:type`, `:info` and `:browse`.

use frontend::data::{ConstructorId, DataType};
use frontend::syntax::{DataDeclaration, Declaration};
use frontend::typed::{FunctionId, Origin};
use frontend::types::{Scheme, Type, TypeKind};
use frontend::{Diagnostic, Language, Location, Span, lex, print, printable};

use super::entry;
use crate::failure::{Failure, Fallible};
use crate::host::Host;
use crate::loaded::{Loaded, did_you_mean};
use crate::reports::det;
use crate::style::one_line;

pub(super) fn type_of<L: Language>(host: &dyn Host, loaded: &Loaded<L>, text: &str) -> Fallible {
    let (_, scheme) = loaded.check(host, text, frontend::type_of)?;
    host.print_code(&format!(" :: {scheme}\n"))
}

/// Other REPLs define names with `let`, so this shows how it is done here.
pub(super) fn explain_bare_let<L: Language>(host: &dyn Host, loaded: &Loaded<L>, entry: &str) -> Fallible {
    let mut sources = loaded.sources.clone();
    let (entry, file) = (entry.trim(), sources.add("<expression>", entry.trim()));
    let tokens = entry::tokens(entry);
    let mut error = Diagnostic::error("this `let` has no `in`")
        .at(Span::new(file, 0.."let".len()), "")
        .help(format!("to use it in one expression, write `{} in {}`", one_line(entry), tokens[1]));
    if let (["let", name, "=", ..], Some((_, value))) = (&tokens[..], entry.split_once('=')) {
        let value_file = sources.add("<expression>", value);
        let scheme = frontend::type_of(&sources, value_file, &loaded.program).value;
        let ty = scheme.map_or("TYPE".into(), |scheme| scheme.to_string());
        error = error
            .help(format!("to define it, give its type first:\n    {name} :: {ty}\n    {name} ={value}"));
    }
    host.show(&sources, &[error]);
    Err(Failure::Reported)
}

pub(super) fn browse<L: Language>(host: &dyn Host, loaded: &Loaded<L>, what: &str) -> Fallible {
    let program = &loaded.program;
    let list = |origin| {
        let data = program.data.iter().filter(|(_, data)| data.origin == origin);
        let functions = program.functions().filter(|(id, function)| {
            function.origin == origin && program.visible.get(&function.name) == Some(id)
        });
        let signatures = functions.map(|(_, function)| format!("{} :: {}\n", function.name, function.scheme));
        data.map(|(_, data)| declaration::<L>(data)).chain(signatures).collect::<String>()
    };
    let own = list(Origin::User);
    match &*what.to_lowercase() {
        "" if !own.is_empty() => host.print_code(&own),
        "" | "prelude" => host.print_code(&list(Origin::Prelude)),
        _ => Err(Failure::Usage("write `:browse` or `:browse prelude`".into())),
    }
}

/// A name may be both a data type and a constructor, and then both are described.
pub(super) fn info<L: Language>(host: &dyn Host, loaded: &Loaded<L>, name: &str) -> Fallible {
    let (program, name) = (&loaded.program, lex::normalise(name));
    let constructor = program.data.find_constructor(&name);
    let mut data_types: Vec<_> =
        program.data.find(&name).into_iter().chain(constructor.map(|id| id.data)).collect();
    data_types.dedup();
    let mut text = constructor.map(|id| constructor_signature(loaded, id)).unwrap_or_default();
    text.extend(data_types.into_iter().map(|id| describe_data(loaded, &program.data[id])));
    match program.visible.get(&name) {
        Some(id) => host.print_code(&describe_function(host, loaded, *id)?),
        None if &*name == "Nat" => {
            host.print_code("-- Nat is built in: the natural numbers, of any size. It is a Data type.\n")
        }
        None if text.is_empty() => {
            let names = loaded.names();
            let hint = did_you_mean(&name, names.iter().map(|name| &**name));
            Err(Failure::Input(format!("nothing is called `{name}`{hint}")))
        }
        None => host.print_code(&text),
    }
}

fn describe_function<L: Language>(host: &dyn Host, loaded: &Loaded<L>, id: FunctionId) -> Fallible<String> {
    let function = &loaded.program[id];
    let source = loaded.sources.snippet(function.span).replace("\r\n", "\n").replace('\r', "\n");
    let indent = loaded.sources.location(function.span).map_or(0, |at| at.column - 1);
    let mut text =
        format!("{:indent$}{}\n{}", "", printable(&source), place(loaded, function.origin, function.span));
    if let Ok(loaded) = loaded.as_cumin("a verdict") {
        text += &format!("-- {}\n", det::one_line(host, loaded, id)?);
    }
    Ok(text)
}

fn describe_data<L: Language>(loaded: &Loaded<L>, data: &DataType) -> String {
    let applied = applied(data);
    let condition = match data.data_condition.as_deref() {
        None => "is never a Data type, so it can be neither guessed nor compared".into(),
        Some([]) => "is a Data type".into(),
        Some(needed) => {
            let names: Vec<_> = needed.iter().map(|index| &*data.parameters[*index]).collect();
            format!(
                "is a Data type if {} {}",
                names.join(" and "),
                if names.len() == 1 { "is" } else { "are" }
            )
        }
    };
    format!("{}{}-- {applied} {condition}\n", declaration::<L>(data), place(loaded, data.origin, data.span))
}

fn constructor_signature<L: Language>(loaded: &Loaded<L>, id: ConstructorId) -> String {
    let (data, constructor) = (&loaded.program.data[id.data], &loaded.program.data[id]);
    let body =
        constructor.fields.iter().rfold(applied(data), |result, field| Type::function(field.clone(), result));
    format!(
        "{} :: {}\n",
        constructor.name,
        Scheme { variables: data.parameters.clone(), data: Vec::new(), body }
    )
}

/// The data type applied to its own parameters.
fn applied(data: &DataType) -> Type {
    let parameters = data.parameters.iter().map(|name| Type::new(TypeKind::Variable(name.clone())));
    Type::new(TypeKind::Data(data.name.clone(), parameters.collect()))
}

fn declaration<L: Language>(data: &DataType) -> String {
    format!("{}\n", print::declaration::<L>(&Declaration::Data(DataDeclaration::from(data))).trim_end())
}

fn place<L: Language>(loaded: &Loaded<L>, origin: Origin, span: Span) -> String {
    match (origin, loaded.sources.location(span)) {
        (Origin::User, Some(Location { line, .. })) => {
            format!("-- defined at {}:{line}\n", loaded.sources.name(span.file))
        }
        _ => "-- defined in the prelude\n".into(),
    }
}

//! Parsing a whole file: recovering from each fault at the next declaration, and joining signatures with definitions.

use nom::Finish;
use rustc_hash::{FxHashMap, FxHashSet};

use super::explain::Fault;
use super::input::{Fence, Tokens};
use super::item::{Definition, Item, item};
use crate::lex::{Kind, Stream, continues_name, normalise};
use crate::syntax::{Declaration, Expr, ExprKind, Function, Identifier, Module, Signature};
use crate::text::is_line_end;
use crate::{Diagnostic, Dialect, Language, Name, Span};

/// All that could be read of a file.
pub(crate) struct Parsed<L: Language> {
    /// A function whose definition is faulty is here with the body `failed`.
    pub module: Module<L>,
    pub damage: Damage<L>,
    pub errors: Vec<Diagnostic>,
}

/// What the checker must know of the parts that are missing from a module.
pub(crate) struct Damage<L: Language> {
    /// Names that a faulty declaration may have meant to declare. Using them is no further mistake.
    pub doubtful: FxHashSet<Name>,
    /// Definitions without a signature. Whoever takes the module reports them.
    pub unsigned: Vec<Definition<L>>,
}

impl<L: Language> Default for Damage<L> {
    fn default() -> Self {
        Damage { doubtful: FxHashSet::default(), unsigned: Vec::new() }
    }
}

struct Reader<'a, L: Language> {
    stream: &'a Stream<'a>,
    parsed: Parsed<L>,
    /// The signature just read.
    open: Option<(Identifier, Signature)>,
    /// Signatures that no definition followed.
    lonely: Vec<Identifier>,
    /// The function of the last item, and whether a fault in it has been reported.
    previous: Option<(Identifier, bool)>,
}

pub(crate) fn module<L: Language>(stream: &Stream) -> Parsed<L> {
    let is_generated = pragma(stream, "GENERATED").is_some();
    let module = Module { prelude: pragma(stream, "PRELUDE"), is_generated, declarations: Vec::new() };
    let parsed = Parsed { module, damage: Damage::default(), errors: Vec::new() };
    let mut reader = Reader { stream, parsed, open: None, lonely: Vec::new(), previous: None };
    match super::excessive_nesting(stream) {
        Some(error) => reader.parsed.errors.push(error),
        None => reader.read_items(),
    }
    reader.finish()
}

/// The name in a `{-# KEYWORD name #-}` before the first declaration.
fn pragma(stream: &Stream, keyword: &str) -> Option<Identifier> {
    let first_token = stream.token(0).start as usize;
    stream.comments.iter().take_while(|comment| comment.start < first_token).find_map(|comment| {
        let inside = stream.text[comment.clone()].strip_prefix("{-#")?.strip_suffix("#-}")?;
        let name =
            inside.trim_start().strip_prefix(keyword).filter(|rest| !rest.starts_with(continues_name))?;
        let start = comment.end - "#-}".len() - name.trim_start().len();
        Some(Identifier {
            name: name.trim().into(),
            span: Span::new(stream.file, start..start + name.trim().len()),
        })
    })
}

impl<L: Language> Reader<'_, L> {
    fn read_items(&mut self) {
        let stream = self.stream;
        // Stray text at the top says nothing about the column of the declarations.
        let may_be_first = |&at: &usize| stream.token(at).starts_line && stream.kind(at) == Kind::Lower;
        let first = (0..stream.tokens.len()).find(may_be_first).unwrap_or(0);
        let (mut start, mut margin) = (0, stream.token(first).column);
        while stream.kind(start) != Kind::End {
            let column = stream.token(start).column;
            if column < margin && stream.kind(start) == Kind::Lower {
                self.parsed.errors.push(left_of_margin(stream, start, first, margin));
                margin = column;
            }
            let input = Tokens::new(stream, start, Fence { column: margin, first: start as u32 });
            start = match item(input).finish() {
                Ok((rest, item)) => {
                    self.accept(item);
                    rest.position()
                }
                Err(failure) => self.recover(Fault { stream, dialect: L::DIALECT, start, margin, failure }),
            };
        }
    }

    fn accept(&mut self, item: Item<L>) {
        match item {
            Item::Data(data) => {
                self.close_signature();
                self.previous = None;
                self.parsed.module.declarations.push(Declaration::Data(data));
            }
            Item::Signature(name, signature) => {
                self.close_signature();
                self.previous = None;
                self.open = Some((name, signature));
            }
            Item::Definition(definition) => self.define(definition),
        }
    }

    fn define(&mut self, definition: Definition<L>) {
        let name = definition.name.clone();
        if let Some((signed, signature)) = self.open.take_if(|(signed, _)| signed.name == name.name) {
            let Definition { parameters, body, end, .. } = definition;
            let function =
                Function { span: Span { end, ..signed.span }, name: signed, signature, parameters, body };
            self.parsed.module.declarations.push(Declaration::Function(function));
            self.previous = Some((name, false));
            return;
        }
        self.close_signature();
        match &mut self.previous {
            Some((first, reported)) if first.name == name.name => {
                if !std::mem::replace(reported, true) {
                    self.parsed.errors.push(second_equation(&name, first, L::DIALECT));
                }
            }
            _ => {
                self.parsed.damage.unsigned.push(definition);
                self.previous = Some((name, false));
            }
        }
    }

    fn close_signature(&mut self) {
        if let Some((name, _)) = &self.open {
            self.lonely.push(name.clone());
            self.declare_without_body();
        }
    }

    /// Keeps the open signature, so that calls of its function are still checked.
    fn declare_without_body(&mut self) {
        if let Some((name, signature)) = self.open.take() {
            let (span, body) = (name.span.to(signature.body.span), Expr::generated(ExprKind::Failed(None)));
            let function = Function { span, name, signature, parameters: Vec::new(), body };
            self.parsed.module.declarations.push(Declaration::Function(function));
        }
    }

    /// Reports a faulty item, and finds where the next one starts.
    fn recover(&mut self, fault: Fault) -> usize {
        let (stream, start, next) = (self.stream, fault.start, fault.next_item());
        let name = Identifier { name: stream.name(start), span: stream.span(start) };
        let is_named = stream.kind(start) == Kind::Lower;
        let is_definition = is_named && stream.kind(start + 1) != Kind::HasType;
        let repeats = matches!(&self.previous, Some((last, true)) if last.name == name.name && is_definition);
        if !repeats || fault.lacks_declaration().is_some() {
            self.parsed.errors.push(fault.explain());
        }
        let is_signed = self.open.as_ref().is_some_and(|(signed, _)| signed.name == name.name);
        let was_defined = self.previous.as_ref().is_some_and(|(last, _)| last.name == name.name);
        if is_named && !is_signed && !was_defined {
            self.parsed.damage.doubtful.insert(name.name.clone());
        }
        self.declare_without_body();
        self.doubt(start, next);
        // A definition that was swallowed, or that follows a stray line, must not be missed later.
        self.previous = if is_named { Some((name, true)) } else { None };
        next
    }

    /// Notes what the tokens from `start` to `end` may have meant to declare.
    fn doubt(&mut self, start: usize, end: usize) {
        let (stream, doubtful) = (self.stream, &mut self.parsed.damage.doubtful);
        let mut declares_types = false;
        for at in start..end {
            let next = stream.kind(at + 1);
            match stream.kind(at) {
                _ if matches!(stream.spelling(at), "data" | "type" | "newtype") => declares_types = true,
                Kind::Upper if at == start && stream.spelling(at) == "Data" => declares_types = true,
                Kind::Lower if next == Kind::HasType && stream.token(at).starts_line && at > start => {
                    doubtful.insert(stream.name(at));
                }
                Kind::Lower if stream.kind(start + 1) == Kind::Comma => doubtful.extend([stream.name(at)]),
                Kind::Upper if declares_types => doubtful.extend([stream.name(at)]),
                Kind::UnclosedComment => {
                    for line in stream.spelling(at).split(is_line_end) {
                        let words = line.trim_start().split(|c| !continues_name(c)).enumerate();
                        let declared =
                            words.filter(|(index, word)| *index == 0 || word.starts_with(char::is_uppercase));
                        doubtful.extend(declared.map(|(_, word)| normalise(word)));
                    }
                }
                _ => {}
            }
        }
    }

    fn finish(mut self) -> Parsed<L> {
        self.close_signature();
        let Parsed { damage, errors, module } = &mut self.parsed;
        let mut unsigned = std::mem::take(&mut damage.unsigned);
        unsigned.retain(|definition| !damage.doubtful.contains(&definition.name.name));
        let mut unclaimed: FxHashMap<_, _> =
            unsigned.iter().map(|it| (it.name.name.clone(), it.name.span)).collect();
        let starts: Vec<_> = module.declarations.iter().map(|declaration| declaration.span().start).collect();
        let mut without_definition = Vec::new();
        for signature in &self.lonely {
            match unclaimed.remove(&signature.name) {
                Some(definition) => errors.push(separated(signature, definition)),
                None => without_definition.push(signature),
            }
        }
        for signature in without_definition {
            let next_declaration = starts.get(starts.partition_point(|&start| start <= signature.span.start));
            let follower =
                unsigned.get(unsigned.partition_point(|it| it.name.span.start < signature.span.start));
            let follower =
                follower.filter(|it| next_declaration.is_none_or(|&next| it.name.span.start < next));
            match follower.filter(|it| unclaimed.remove(&it.name.name).is_some()) {
                Some(definition) => {
                    errors.push(misnamed(signature, &definition.name));
                    damage.doubtful.insert(definition.name.name.clone());
                }
                None => errors.push(undefined(signature)),
            }
        }
        unsigned.retain(|definition| unclaimed.contains_key(&definition.name.name));
        damage.doubtful.extend(unclaimed.into_keys());
        damage.unsigned = unsigned;
        self.parsed
    }
}

fn left_of_margin(stream: &Stream, at: usize, first: usize, margin: u32) -> Diagnostic {
    Diagnostic::error(format!("this declaration must start in column {margin}, like the first one"))
        .at(stream.span(at), format!("this is in column {}", stream.token(at).column))
        .also(stream.span(first), format!("the first declaration starts in column {margin}"))
        .help("start all declarations in the same column")
}

fn second_equation(second: &Identifier, first: &Identifier, dialect: Dialect) -> Diagnostic {
    let error =
        Diagnostic::error(format!("`{}` has a second equation, but a function has only one", second.name))
            .at(second.span, "the second equation")
            .also(first.span, "the first");
    let (one, other) = if dialect == Dialect::Cumin { ("0", "1") } else { ("{0}", "{1}") };
    error.example(
        "tell inputs apart with `case`, and offer several results with `choose`",
        &format!("coin = choose {one} {other}"),
    )
}

fn separated(signature: &Identifier, definition: Span) -> Diagnostic {
    Diagnostic::error(format!(
        "the signature of `{}` must stand directly before its definition",
        signature.name
    ))
    .at(signature.span, "the signature")
    .also(definition, "the definition")
    .help("move the signature to the line above the definition")
}

fn misnamed(signature: &Identifier, definition: &Identifier) -> Diagnostic {
    let (signed, defined) = (&signature.name, &definition.name);
    Diagnostic::error(format!(
        "the signature is for `{signed}`, but the definition below it is of `{defined}`"
    ))
    .at(definition.span, format!("expected `{signed}`"))
    .also(signature.span, "the signature")
    .help("give both the same name")
}

fn undefined(signature: &Identifier) -> Diagnostic {
    Diagnostic::error(format!("`{}` has a signature but no definition", signature.name))
        .at(signature.span, "")
        .example("define it on the next line", &format!("{} = ...", signature.name))
}

impl<L: Language> Definition<L> {
    /// `inferred` is the type that its signature could have.
    pub(crate) fn missing_signature(&self, inferred: Option<String>) -> Diagnostic {
        let Identifier { name, span } = &self.name;
        Diagnostic::error(format!("`{name}` has no type signature")).at(*span, "").example(
            "every function needs one, on the line before",
            &format!("{name} :: {}", inferred.as_deref().unwrap_or("...")),
        )
    }
}

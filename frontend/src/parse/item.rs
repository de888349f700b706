//! The grammar of what starts in the column of the declarations: a data declaration, a signature or a definition.

use nom::Parser;
use nom::multi::{many0, separated_list1};
use nom::sequence::preceded;

use super::expression::expression;
use super::input::{Expected, Parse, Tokens, expect, name, require, token};
use super::types::{atomic_type, signature};
use crate::lex::Kind;
use crate::syntax::{DataDeclaration, Expr, Identifier, Signature, Type};
use crate::{Dialect, Language};

pub(super) enum Item<L: Language> {
    Data(DataDeclaration),
    Signature(Identifier, Signature),
    Definition(Definition<L>),
}

/// `name parameters = body`
pub(crate) struct Definition<L: Language> {
    pub name: Identifier,
    pub parameters: Vec<Identifier>,
    pub body: Expr<L>,
    /// Where it ends, past any parenthesis around the body.
    pub end: u32,
}

pub(super) fn item<L: Language>(input: Tokens<'_>) -> Parse<'_, Item<L>> {
    let (rest, item) = match (input.peek(), input.skip().peek()) {
        (Kind::Lower, _) if input.spelling() == "data" => data.map(Item::Data).parse(input),
        (Kind::Lower, Kind::HasType) => (name(Kind::Lower), preceded(token(Kind::HasType), signature))
            .map(|(name, signature)| Item::Signature(name, signature))
            .parse(input),
        (Kind::Lower, _) => definition.map(Item::Definition).parse(input),
        _ => input.fail(Expected::Declaration),
    }?;
    match (&item, rest.peek()) {
        (_, Kind::End) => Ok((rest, item)),
        (Item::Signature(..), Kind::Semicolon) => Ok((rest.skip(), item)),
        _ => rest.fail(Expected::End),
    }
}

fn data(input: Tokens<'_>) -> Parse<'_, DataDeclaration> {
    let head = (expect(Expected::TypeName, name(Kind::Upper)), many0(name(Kind::Lower)));
    let (rest, ((name, parameters), ())) = (head, require(Kind::Equals)).parse(input.skip())?;
    let constructor = |input| constructor(input, &parameters);
    let (rest, constructors) = separated_list1(token(Kind::Bar), constructor).parse(rest)?;
    Ok((rest, DataDeclaration { span: input.span_to(rest), name, parameters, constructors }))
}

fn constructor<'a>(input: Tokens<'a>, parameters: &[Identifier]) -> Parse<'a, (Identifier, Vec<Type>)> {
    // `deriving` is no keyword, but unless it names a parameter it is surely Haskell's.
    let field = |input: Tokens<'a>| match input.spelling() {
        word @ "deriving" if parameters.iter().all(|it| &*it.name != word) => input.decline(Expected::Type),
        _ => atomic_type(input),
    };
    (expect(Expected::Constructor, name(Kind::Upper)), many0(field)).parse(input)
}

fn definition<L: Language>(input: Tokens<'_>) -> Parse<'_, Definition<L>> {
    let (rest, (name, parameters)) = (name(Kind::Lower), many0(name(Kind::Lower))).parse(input)?;
    if L::DIALECT == Dialect::Salt && !parameters.is_empty() {
        return input.skip().fail(Expected::Parameter);
    }
    let (rest, body) = preceded(expect(Expected::Parameter, token(Kind::Equals)), expression).parse(rest)?;
    Ok((rest, Definition { name, parameters, body, end: input.span_to(rest).end }))
}

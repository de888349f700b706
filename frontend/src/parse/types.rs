//! The grammar of types and signatures.

use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};

use super::input::{Expected, Parse, Tokens, bracketed, closing, expect, name, require, token};
use crate::lex::Kind;
use crate::syntax::{Identifier, Instantiation, Signature, Type, TypeKind};

/// `forall a b. (Data a) => type`
pub(super) fn signature(input: Tokens<'_>) -> Parse<'_, Signature> {
    let quantifier = delimited(token(Kind::Forall), many0(name(Kind::Lower)), require(Kind::Dot));
    (opt(quantifier), context, ty)
        .map(|(variables, data, body)| Signature { variables, data, body })
        .parse(input)
}

fn context(input: Tokens<'_>) -> Parse<'_, Vec<Identifier>> {
    // Only the `=>` tells `Data a` and `(Data a, Data b)` from a type.
    let mut ahead = input;
    while matches!(ahead.peek(), Kind::Upper | Kind::Lower | Kind::OpenParen | Kind::CloseParen | Kind::Comma)
    {
        ahead = ahead.skip();
    }
    if ahead.peek() != Kind::FatArrow {
        return Ok((input, Vec::new()));
    }
    let constraints = |input| match Tokens::peek(input) {
        Kind::OpenParen => bracketed(input, constraint, Kind::CloseParen),
        _ => constraint.map(|variable| vec![variable]).parse(input),
    };
    terminated(constraints, require(Kind::FatArrow)).parse(input)
}

fn constraint(input: Tokens<'_>) -> Parse<'_, Identifier> {
    if input.spelling() != "Data" {
        return input.fail(Expected::Constraint);
    }
    expect(Expected::Constraint, name(Kind::Lower))(input.skip())
}

pub fn ty(input: Tokens<'_>) -> Parse<'_, Type> {
    input.nested(|input| {
        let (rest, (argument, result)) =
            (applied_type, opt(preceded(token(Kind::Arrow), ty))).parse(input)?;
        Ok(match result {
            Some(result) => (rest, Type::new(input.span_to(rest), TypeKind::Function(argument, result))),
            None => (rest, argument),
        })
    })
}

/// A type without an arrow outside brackets.
pub fn applied_type(input: Tokens<'_>) -> Parse<'_, Type> {
    if input.peek() == Kind::Upper {
        let (rest, (name, arguments)) = (name(Kind::Upper), many0(atomic_type)).parse(input)?;
        return Ok((rest, Type::new(input.span_to(rest), TypeKind::Named(name, arguments))));
    }
    if input.peek() == Kind::Lower
        && matches!(input.skip().peek(), Kind::Lower | Kind::Upper | Kind::OpenParen)
    {
        return input.skip().fail(Expected::NoTypeArgument);
    }
    expect(Expected::Type, atomic_type)(input)
}

pub(super) fn atomic_type(input: Tokens<'_>) -> Parse<'_, Type> {
    let inside = |close| terminated(ty, closing(close, input)).parse(input.skip());
    let (rest, kind) = match input.peek() {
        Kind::Lower => name(Kind::Lower).map(|variable| TypeKind::Variable(variable.name)).parse(input)?,
        Kind::Upper => name(Kind::Upper).map(|name| TypeKind::Named(name, Vec::new())).parse(input)?,
        Kind::OpenBracket => {
            inside(Kind::CloseBracket).map(|(rest, element)| (rest, TypeKind::List(element)))?
        }
        Kind::OpenBrace => {
            let (rest, element) = inside(Kind::CloseBrace)?;
            let set = Identifier { name: "Set".into(), span: input.span_to(rest) };
            (rest, TypeKind::Named(set, vec![element]))
        }
        Kind::OpenParen => {
            let parts = (ty, opt(preceded(token(Kind::Comma), ty)));
            match terminated(parts, closing(Kind::CloseParen, input)).parse(input.skip())? {
                (rest, (first, Some(second))) => (rest, TypeKind::Pair(first, second)),
                (rest, (only, None)) => return Ok((rest, only)),
            }
        }
        _ => return input.decline(Expected::Type),
    };
    Ok((rest, Type::new(input.span_to(rest), kind)))
}

/// `<:s, t:>`, if it is there.
pub fn instantiation(input: Tokens<'_>) -> Parse<'_, Instantiation> {
    if input.peek() != Kind::OpenTypes {
        return Ok((input, None));
    }
    bracketed(input, ty, Kind::CloseTypes).map(|(rest, types)| (rest, Some(types)))
}

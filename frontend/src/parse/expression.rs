//! The grammar of the expressions that both languages have.

use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::{preceded, terminated};
use num_bigint::BigUint;

use super::input::{Expected, Fence, Parse, Tokens, bracketed, closing, expect, name, token};
use super::types::instantiation;
use crate::Language;
use crate::lex::{Kind, radix};
use crate::limits::MAX_NESTING;
use crate::syntax::{Alternative, Expr, ExprKind, Pattern};

pub fn expression<L: Language>(input: Tokens<'_>) -> Parse<'_, Expr<L>> {
    input.nested(L::parse_operators)
}

/// Operands joined by an operator that associates to the left.
pub fn chain<'a, L: Language>(
    input: Tokens<'a>,
    operand: impl Fn(Tokens<'a>) -> Parse<'a, Expr<L>> + Copy,
    operator: Kind,
    join: impl Fn(Expr<L>, Expr<L>) -> ExprKind<L>,
) -> Parse<'a, Expr<L>> {
    fold_left(input, operand, preceded(token(operator), operand), join)
}

fn fold_left<'a, L: Language>(
    input: Tokens<'a>,
    mut first: impl FnMut(Tokens<'a>) -> Parse<'a, Expr<L>>,
    next: impl Parser<Tokens<'a>, Output = Expr<L>, Error = super::Failure>,
    join: impl Fn(Expr<L>, Expr<L>) -> ExprKind<L>,
) -> Parse<'a, Expr<L>> {
    let (mut rest, mut left) = first(input)?;
    let (mut next, mut length) = (opt(next), 0);
    while let (after, Some(right)) = next.parse(rest)? {
        // Each operand puts those before it one level deeper.
        length += 1;
        if length > MAX_NESTING {
            return rest.fail(Expected::LessNesting);
        }
        (rest, left) = (after, Expr::new(input.span_to(after), join(left, right)));
    }
    Ok((rest, left))
}

/// An expression whose operators bind at least as tightly as `==`.
pub fn equality<L: Language>(input: Tokens<'_>) -> Parse<'_, Expr<L>> {
    match (sum, opt(preceded(token(Kind::EqualEqual), sum))).parse(input)? {
        (rest, (only, None)) => Ok((rest, only)),
        (rest, _) if rest.peek() == Kind::EqualEqual => rest.fail(Expected::NoComparison),
        (rest, (left, Some(right))) => {
            Ok((rest, Expr::new(input.span_to(rest), ExprKind::Equal(left, right))))
        }
    }
}

fn sum<L: Language>(input: Tokens<'_>) -> Parse<'_, Expr<L>> {
    chain(input, application, Kind::Plus, ExprKind::Plus)
}

fn application<L: Language>(input: Tokens<'_>) -> Parse<'_, Expr<L>> {
    fold_left(input, expect(Expected::Expression, atom), atom, ExprKind::Apply)
}

/// `case`, `let` and lambda count as atoms, so they may be operands and last arguments without parentheses.
fn atom<L: Language>(input: Tokens<'_>) -> Parse<'_, Expr<L>> {
    let (rest, kind) = match input.peek() {
        Kind::OpenParen => {
            return terminated(expression, closing(Kind::CloseParen, input)).parse(input.skip());
        }
        Kind::Lower | Kind::Upper | Kind::Number | Kind::Failed => leaf(input),
        Kind::OpenBracket => list(input),
        Kind::Case => case(input),
        _ => L::parse_form.map(ExprKind::Own).parse(input),
    }?;
    Ok((rest, Expr::new(input.span_to(rest), kind)))
}

// The forms below stay out of line to keep the frame of `atom`, which deep nesting repeats, small.

#[inline(never)]
fn leaf<L: Language>(input: Tokens<'_>) -> Parse<'_, ExprKind<L>> {
    let named = |kind| (name(kind), instantiation);
    match input.peek() {
        Kind::Lower => named(Kind::Lower).map(|(name, types)| ExprKind::Variable(name, types)).parse(input),
        Kind::Upper => {
            named(Kind::Upper).map(|(name, types)| ExprKind::Constructor(name, types)).parse(input)
        }
        Kind::Failed => instantiation.map(ExprKind::Failed).parse(input.skip()),
        _ => {
            let (radix, prefix) = radix(input.spelling());
            Ok((input.skip(), ExprKind::Nat(number(&input.spelling().as_bytes()[prefix..], radix))))
        }
    }
}

/// Halves a long number, because reading digit by digit takes quadratic time.
fn number(digits: &[u8], radix: u32) -> BigUint {
    if digits.len() <= 2000 || radix.is_power_of_two() {
        return BigUint::parse_bytes(digits, radix).expect("the lexer took only digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    number(high, radix) * BigUint::from(radix).pow(low.len() as u32) + number(low, radix)
}

#[inline(never)]
fn list<L: Language>(input: Tokens<'_>) -> Parse<'_, ExprKind<L>> {
    let (rest, items) = bracketed(input, expression, Kind::CloseBracket)?;
    let (rest, types) = instantiation(rest)?;
    Ok((rest, ExprKind::List(items, types)))
}

#[inline(never)]
fn case<L: Language>(input: Tokens<'_>) -> Parse<'_, ExprKind<L>> {
    let (rest, scrutinee) = terminated(expression, closing(Kind::Of, input)).parse(input.skip())?;
    let (rest, alternatives) =
        if rest.raw().kind == Kind::OpenBrace { rest.fenced(Fence::NONE, braced) } else { laid_out(rest) }?;
    Ok((rest, ExprKind::Case(scrutinee, alternatives)))
}

/// `{ A -> a; B -> b }`, where columns do not matter.
fn braced<L: Language>(input: Tokens<'_>) -> Parse<'_, Vec<Alternative<L>>> {
    let (mut rest, mut alternatives) = (input.skip(), Vec::new());
    loop {
        let (after, (next, separator)) = (alternative, opt(token(Kind::Semicolon))).parse(rest)?;
        alternatives.push(next);
        if separator.is_none() || after.peek() == Kind::CloseBrace {
            return closing(Kind::CloseBrace, input).map(|()| std::mem::take(&mut alternatives)).parse(after);
        }
        rest = after;
    }
}

/// Alternatives that each start in the column of the first.
fn laid_out<L: Language>(mut input: Tokens<'_>) -> Parse<'_, Vec<Alternative<L>>> {
    let column = input.raw().column;
    if input.peek() == Kind::End && column <= input.stream.token(0).column {
        return input.fail(Expected::Pattern);
    }
    let mut alternatives = Vec::new();
    loop {
        let (rest, next) = input.fenced(Fence { column, first: input.position() as u32 }, alternative)?;
        alternatives.push(next);
        let next = rest.raw();
        let closes = next.kind.is_closing()
            || matches!(next.kind, Kind::Comma | Kind::Semicolon | Kind::In | Kind::Of);
        if next.column != column || closes {
            return Ok((rest, alternatives));
        }
        input = rest;
    }
}

fn alternative<L: Language>(input: Tokens<'_>) -> Parse<'_, Alternative<L>> {
    let arrow = expect(Expected::PatternEnd, token(Kind::Arrow));
    (terminated(pattern, arrow), expression).map(|(pattern, body)| Alternative { pattern, body }).parse(input)
}

fn pattern(input: Tokens<'_>) -> Parse<'_, Pattern> {
    let fields = many0(name(Kind::Lower));
    match input.peek() {
        Kind::Upper => {
            (name(Kind::Upper), fields).map(|(name, fields)| Pattern::Constructor(name, fields)).parse(input)
        }
        Kind::Lower => name(Kind::Lower).map(Pattern::Variable).parse(input),
        Kind::OpenParen => input.skip().nested(|input| {
            terminated(pattern, expect(Expected::PatternEnd, token(Kind::CloseParen))).parse(input)
        }),
        _ => input.fail(Expected::Pattern),
    }
}

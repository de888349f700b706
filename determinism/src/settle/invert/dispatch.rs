//! Finds out from the target which branch of a split has built it, with a decision tree as in the compilation of
//! pattern matching.
//!
//! Each branch is a row of patterns, with a column for each part of the target that is yet to be looked at. For
//! `Cons end Nil` and `Cons x (append rest [end])`, the target leaves both rows, its head tells nothing, and its tail
//! leaves the first row under `Nil` and the second under `Cons`.

use std::collections::{BTreeSet, VecDeque};

use frontend::data::ConstructorId;
use frontend::grow;
use num_bigint::BigUint;
use translate::term::{Kind, Term};

use super::super::symbolic::Head;
use super::super::terms::constructors_of;
use super::variables::Variable;
use super::{Branch, Inverter, Split};

/// How many variables are split to see which constructor a term starts with.
const LOOK_AHEAD: usize = 3;

/// One way in which a branch may go on.
#[derive(Clone)]
struct Row<'b> {
    branch: &'b Branch,
    /// One for each column. `None` may be anything.
    patterns: VecDeque<Option<Term>>,
}

/// The parts of the target that are yet to be looked at, outermost first.
type Columns = VecDeque<Variable>;

/// A row without its first pattern, and what that pattern starts with.
type Way<'b> = (Head, Row<'b>);

impl Inverter<'_> {
    /// `None` if two branches may build the same value.
    pub(super) fn dispatch(&mut self, split: &Split) -> Option<Term> {
        let rows =
            split.branches.iter().map(|branch| Row { branch, patterns: [Some(branch.term.clone())].into() });
        self.decide(split, rows.collect(), [split.problem.target].into())
    }

    fn decide(&mut self, split: &Split, rows: Vec<Row>, mut columns: Columns) -> Option<Term> {
        match &rows[..] {
            [] => return Some(self.variables.failed(split.problem.wanted)),
            [first, ..] if rows.iter().all(|row| std::ptr::eq(row.branch, first.branch)) => {
                return self.in_branch(split, first.branch);
            }
            _ if rows.iter().any(|row| row.patterns.iter().all(Option::is_none)) => return None,
            _ => self.symbolic.spend(rows.len() * columns.len())?,
        }
        let column = columns.pop_front()?;
        let mut ways = Vec::new();
        for mut row in rows {
            let heads = row
                .patterns
                .pop_front()?
                .map_or_else(|| vec![Head::Opaque], |it| self.heads(&it, LOOK_AHEAD));
            ways.extend(heads.into_iter().map(|head| (head, row.clone())));
        }
        grow(|| match ways.iter().any(|(head, _)| matches!(head, Head::Construction(..))) {
            true => self.by_constructor(split, &ways, column, &columns),
            false => self.by_number(split, &ways, column, &columns),
        })
    }

    fn by_constructor(
        &mut self,
        split: &Split,
        ways: &[Way],
        column: Variable,
        later: &Columns,
    ) -> Option<Term> {
        let mut alternatives = Vec::new();
        for constructor in constructors_of(&self.interface.data, self.variables.ty(column))?.0 {
            let rows = rows_under(ways, constructor, self.interface.data[constructor].fields.len());
            if !rows.is_empty() {
                let fields = self.variables.enter(column, constructor);
                let body = self.decide(split, rows, later.iter().copied().chain(fields).collect());
                alternatives.push(self.variables.leave(body)?);
            }
        }
        Some(column.case(alternatives))
    }

    /// A chain of comparisons, which is empty if no row has a number in this column.
    fn by_number(&mut self, split: &Split, ways: &[Way], column: Variable, later: &Columns) -> Option<Term> {
        let numbers =
            ways.iter().filter_map(|(head, _)| if let Head::Number(it) = head { Some(it) } else { None });
        let mut chain = self.decide(split, rows_at(ways, None), later.clone())?;
        for number in BTreeSet::from_iter(numbers).into_iter().rev() {
            let test = Kind::Equal(column.term(), Kind::Nat(number.clone()).into()).into();
            let taken = self.decide(split, rows_at(ways, Some(number)), later.clone())?;
            chain = self.booleans.branch(test, chain, taken);
        }
        Some(chain)
    }

    /// All that a term may start with: constructions, numbers, and [`Head::Opaque`].
    fn heads(&mut self, term: &Term, look_ahead: usize) -> Vec<Head> {
        match self.symbolic.head(term) {
            Head::Fails => Vec::new(),
            Head::Blocked { variable, term }
                if look_ahead > 0
                    && let Some(branches) = self.split(&term, Variable::at(variable)) =>
            {
                branches.iter().flat_map(|branch| self.heads(&branch.term, look_ahead - 1)).collect()
            }
            head @ (Head::Construction(..) | Head::Number(_)) => vec![head],
            _ => vec![Head::Opaque],
        }
    }
}

/// The rows that can start with `constructor`, with its fields as their last patterns.
fn rows_under<'b>(ways: &[Way<'b>], constructor: ConstructorId, fields: usize) -> Vec<Row<'b>> {
    let rows = ways.iter().filter_map(|(head, row)| {
        let mut row = row.clone();
        match head {
            Head::Construction(found, _) if *found != constructor => return None,
            Head::Construction(_, parts) => row.patterns.extend(parts.iter().cloned().map(Some)),
            _ => row.patterns.extend(std::iter::repeat_n(None, fields)),
        }
        Some(row)
    });
    rows.collect()
}

/// The rows that can start with `number`, or with a number that no row names.
fn rows_at<'b>(ways: &[Way<'b>], number: Option<&BigUint>) -> Vec<Row<'b>> {
    let fitting = ways.iter().filter(|(head, _)| !matches!(head, Head::Number(it) if Some(it) != number));
    fitting.map(|(_, row)| row.clone()).collect()
}

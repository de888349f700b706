//! Moves constraints between the heap and the solver.
//!
//! A branch has no store of its own. A variable holds the rows that it is connected to, and a solved variable is
//! simply bound. So every strategy keeps and undoes constraints as it does bindings, and a step of the solver
//! costs only as much as the variables that it concerns.
//!
//! | Record | Fields |
//! | --- | --- |
//! | a form | the constant, then each variable and its coefficient |
//! | a row | a form, the lower and the upper bound or [`UNBOUNDED`], then the holes |
//! | a component | rows that share variables, directly or not |

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Executor;
use super::number::{read_integer, words_for_integer, write_integer};
use super::touch::words_to_touch;
use crate::code::Unknown;
use crate::core::grow;
use crate::memory::{Heap, Need, Word};
use crate::solver::{Allowed, Form, Int, Store, Terms, Variable};

const UNBOUNDED: Word = Word::FALSE;

/// The rows of an unbound cell, if it is a variable that has some.
pub(super) fn component(unknown: Word) -> Option<Word> {
    Some(unknown.field(0)).filter(|rows| Unknown::of(unknown) == Unknown::Number && !rows.is_immediate())
}

/// Unknown numbers as the solver sees them. It is valid until the next collection.
#[derive(Default)]
pub(super) struct Problem {
    pub store: Store,
    /// The cell of each variable, apart from those that the solver has added.
    pub cells: Vec<Word>,
    forms: FxHashMap<Word, Form>,
    /// What reading and solving it costs, in steps.
    pub cost: i64,
}

impl Problem {
    /// An evaluated number in terms of unbound variables.
    pub fn form(&mut self, number: Word) -> Form {
        let cell = number.followed();
        if !cell.is_cell() {
            return read_integer(cell).into();
        } else if let Some(form) = self.forms.get(&cell) {
            return form.clone();
        }
        let form = if Unknown::of(cell) == Unknown::Sum {
            grow(|| self.read_form(cell.field(0)))
        } else {
            self.cells.push(cell);
            self.store.variable().into()
        };
        self.forms.insert(cell, form.clone());
        form
    }

    fn read_form(&mut self, record: Word) -> Form {
        let (mut terms, mut constant) = (Terms::new(), read_integer(record.field(0)));
        for index in (1..record.header().size()).step_by(2) {
            let (part, factor) = (self.form(record.field(index)), read_integer(record.field(index + 1)));
            constant += &factor * part.constant;
            terms.extend(part.terms.into_iter().map(|(variable, own)| (variable, own * &factor)));
        }
        self.cost += terms.len() as i64;
        Form::new(terms, constant)
    }

    /// Adds the rows of all variables that were read so far.
    pub fn read_rows(&mut self) {
        let components: Vec<Word> = self.cells.iter().copied().filter_map(component).collect();
        let mut seen = FxHashSet::default();
        for row in components.into_iter().filter(|&rows| seen.insert(rows)).flat_map(Word::fields) {
            let bound = |index| Some(row.field(index)).filter(|&bound| bound != UNBOUNDED).map(read_integer);
            let holes: Vec<Int> = row.fields().skip(3).map(read_integer).collect();
            // A row costs the solver about as much as this many steps of a program.
            self.cost += 64 + holes.len() as i64;
            let form = self.read_form(row.field(0));
            let stored = self.store.restrict(form, Allowed { low: bound(1), high: bound(2), holes });
            stored.expect("stored rows allow more than one value");
        }
    }
}

/// The most that an unbound cell can be, if it is a number with a small bound. Finding out adds to `cost`.
pub(super) fn upper_bound(unknown: Word, cost: &mut i64) -> Option<u64> {
    if Unknown::of(unknown) != Unknown::Sum && component(unknown).is_none() {
        return None;
    }
    let mut problem = Problem::default();
    let form = problem.form(unknown);
    problem.read_rows();
    *cost += problem.cost;
    u64::try_from(problem.store.range(form).ok()?.high?).ok()
}

fn words_for_terms(terms: &Terms) -> usize {
    2 + terms.iter().map(|(_, factor)| 2 + words_for_integer(factor)).sum::<usize>()
}

/// The most words that [`Executor::write_number`] allocates.
pub(super) fn words_for_number(form: &Form) -> usize {
    2 + words_for_terms(&form.terms) + words_for_integer(&form.constant)
}

fn words_for_store(store: &Store) -> usize {
    let row = |(terms, allowed): (&Terms, &Allowed)| {
        let numbers = allowed.low.iter().chain(&allowed.high).chain(&allowed.holes);
        6 + words_for_terms(terms) + numbers.map(|number| 1 + words_for_integer(number)).sum::<usize>()
    };
    let solved = store.solved().iter().map(|(_, form)| words_for_number(form));
    words_to_touch(store.variable_count()) + store.rows().iter().map(row).chain(solved).sum::<usize>()
}

fn write_form(heap: &mut Heap, terms: &Terms, constant: &Int, cells: &[Word]) -> Word {
    let mut fields = smallvec::SmallVec::<[Word; 8]>::new();
    fields.push(write_integer(heap, constant));
    for (variable, factor) in terms {
        fields.extend([cells[variable.index()], write_integer(heap, factor)]);
    }
    heap.allocate_record(fields.len(), fields)
}

fn write_row(heap: &mut Heap, terms: &Terms, allowed: &Allowed, cells: &[Word]) -> Word {
    let mut fields = vec![write_form(heap, terms, &Int::ZERO, cells)];
    for bound in [&allowed.low, &allowed.high] {
        fields.push(bound.as_ref().map_or(UNBOUNDED, |bound| write_integer(heap, bound)));
    }
    fields.extend(allowed.holes.iter().map(|hole| write_integer(heap, hole)));
    heap.allocate_record(fields.len(), fields)
}

impl Executor<'_> {
    /// A word for a form that is natural in this branch, in room that was reserved.
    pub(super) fn write_number(&mut self, form: &Form, cells: &[Word]) -> Word {
        if form.terms.is_empty() {
            write_integer(&mut self.state.heap, &form.constant)
        } else if let Some(variable) = form.as_variable() {
            cells[variable.index()]
        } else {
            let record = write_form(&mut self.state.heap, &form.terms, &form.constant, cells);
            self.new_unknown(Unknown::Sum, record)
        }
    }

    /// Makes the store of a problem, whose rows were read, that of the branch. It gives the cells of all
    /// variables, and leaves room for `more` words.
    pub(super) fn commit(&mut self, problem: Problem, more: usize) -> Result<Vec<Word>, Need> {
        let Problem { store, mut cells, .. } = problem;
        self.state.heap.reserve(words_for_store(&store) + more)?;
        self.depend_on_branch();
        let (known, count) = (cells.len(), store.variable_count());
        cells.resize(count, Word::NOTHING);
        let mut is_solved = vec![false; count];
        for (variable, _) in store.solved() {
            is_solved[variable.index()] = true;
        }

        // Each remaining variable gets a cell that only this branch sees, so that it can point to its new rows.
        let mut touched = Vec::new();
        for index in (0..count).filter(|&index| !is_solved[index]) {
            let is_new = index >= known || Unknown::of(cells[index]).is_untouched();
            cells[index] = match index < known {
                true => self.revise(cells[index], Unknown::Number, Word::NOTHING),
                false => self.new_unknown(Unknown::Number, Word::NOTHING),
            };
            touched.extend(is_new.then_some(cells[index]));
        }
        self.list_as_touched(&touched);
        self.write_rows(&store, &cells);
        for (variable, form) in store.solved().iter().filter(|(variable, _)| variable.index() < known) {
            let value = self.write_number(form, &cells);
            self.bind(cells[variable.index()], value);
        }
        Ok(cells)
    }

    fn write_rows(&mut self, store: &Store, cells: &[Word]) {
        let mut connected = UnionFind::<u32>::new(cells.len());
        for pair in store.rows().keys().flat_map(|terms| terms.windows(2)) {
            connected.union(pair[0].0.0, pair[1].0.0);
        }
        let mut components = vec![Vec::new(); cells.len()];
        for (terms, allowed) in store.rows() {
            let leader = Variable(connected.find_mut(terms[0].0.0));
            components[leader.index()].push(write_row(&mut self.state.heap, terms, allowed, cells));
        }
        let heap = &mut self.state.heap;
        let record = |rows: Vec<Word>| (!rows.is_empty()).then(|| heap.allocate_record(rows.len(), rows));
        let components: Vec<Option<Word>> = components.into_iter().map(record).collect();
        for (index, &cell) in (0..).zip(cells) {
            if let Some(rows) = components[connected.find_mut(index) as usize] {
                self.revise(cell, Unknown::Number, rows);
            }
        }
    }
}

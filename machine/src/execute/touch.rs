//! The variables that equations have seen.
//!
//! The literal search would have guessed each of them in full. So a *touched* variable that is still open when
//! its branch has a result is enumerated then, and one whose type has no finite value ends the branch at once.
//! Each branch lists its touched variables, newest first, in a list that it shares with its ancestors.

use super::Executor;
use crate::code::Unknown;
use crate::core::{Inhabitation, Program, grow};
use crate::memory::{Kind, Need, Word};
use crate::state::{Pause, Step, Touched};

/// How many variables one node of the list holds, after its link.
const NODE_WIDTH: usize = 8;

/// The most words that touching so many variables allocates: a new cell and a node for each.
pub(super) fn words_to_touch(variables: usize) -> usize {
    5 * variables
}

/// The variable that an entry of the list has become, if it is still open. A sum or a constructor needs no
/// care, because the variables in it have entries of their own.
fn still_open(entry: Word) -> Option<Word> {
    Some(entry.followed()).filter(|&cell| cell.is_cell() && Unknown::of(cell) != Unknown::Sum)
}

fn is_inhabited(descriptor: Word, inhabitation: &mut Inhabitation, program: &Program) -> bool {
    let count = program.field_count(descriptor.constructor());
    let argument = |index| grow(|| is_inhabited(descriptor.field(index), inhabitation, program));
    let arguments = (0..count).map(argument).collect();
    inhabitation.holds(program, descriptor.constructor(), arguments)
}

impl Executor<'_> {
    /// Whether an unbound cell stands for a number.
    pub(super) fn is_number(&self, unknown: Word) -> bool {
        match Unknown::of(unknown) {
            Unknown::Number | Unknown::Sum => true,
            _ => self.program.describes_nat(unknown.field(0).constructor()),
        }
    }

    /// Notes that what follows rests on the state of this branch's variables, so that no other branch shares it.
    pub(super) fn depend_on_branch(&mut self) {
        self.state.level = self.tree.levels().1;
        self.has_solved = true;
    }

    #[inline(always)]
    pub(super) fn bind(&mut self, variable: Word, value: Word) {
        self.tree.bind(&mut self.state.heap, variable.as_location(), value, self.state.level);
    }

    pub(super) fn new_unknown(&mut self, unknown: Unknown, content: Word) -> Word {
        self.state.heap.allocate(unknown.header().at(self.state.level), 1, [content])
    }

    /// Changes what a variable holds in this branch, and gives its cell. If other branches can see the variable,
    /// it is bound to a new one, so that the trail undoes the change.
    pub(super) fn revise(&mut self, variable: Word, unknown: Unknown, content: Word) -> Word {
        let level = variable.header().level();
        if level >= self.tree.levels().0 {
            self.state.heap.overwrite(variable, unknown.header().at(level), content);
            return variable;
        }
        let revised = self.new_unknown(unknown, content);
        self.bind(variable, revised);
        revised
    }

    /// Touches those of the variables that are untouched, in room that was reserved.
    pub(super) fn touch(&mut self, variables: &mut Vec<Word>) -> Step {
        let mut touched = 0;
        for index in 0..variables.len() {
            let variable = variables[index].followed();
            if Unknown::of(variable).is_untouched() {
                variables[touched] = self.touch_one(variable)?;
                touched += 1;
            }
        }
        self.list_as_touched(&variables[..touched]);
        variables.clear();
        Ok(())
    }

    fn touch_one(&mut self, variable: Word) -> Result<Word, Pause> {
        let (descriptor, program) = (variable.field(0), self.program);
        if self.is_number(variable) {
            Ok(self.revise(variable, Unknown::Number, Word::NOTHING))
        } else if self.inhabitation.is_universal(program)
            || is_inhabited(descriptor, &mut self.inhabitation, program)
        {
            Ok(self.revise(variable, Unknown::Touched, descriptor))
        } else {
            Err(Pause::Failed)
        }
    }

    /// Adds variables to the list, oldest first.
    pub(super) fn list_as_touched(&mut self, variables: &[Word]) {
        let state = &mut self.state;
        for group in variables.chunks(NODE_WIDTH) {
            let fields = [state.touched.list].into_iter().chain(group.iter().rev().copied());
            state.touched.list = state.heap.allocate_record(1 + group.len(), fields);
        }
        state.touched.room = state.touched.room.saturating_sub(variables.len() as u64);
    }

    /// Drops the entries that are settled once the list has doubled, so that it does not grow with the time.
    pub(super) fn tidy_touched(&mut self) -> Result<(), Need> {
        if self.state.touched.room > 0 {
            return Ok(());
        }
        let (mut node, mut open) = (self.state.touched.list, Vec::new());
        while node.has_kind(Kind::Record) {
            for cell in node.fields().skip(1).filter_map(still_open) {
                // Until the list is read it passes for a sum, so that it is taken only once.
                open.push((cell, cell.header()));
                self.state.heap.set_header(cell, Unknown::Sum.header());
            }
            node = node.field(0);
        }
        let restore = |(cell, header)| {
            self.state.heap.set_header(cell, header);
            cell
        };
        let open: Vec<Word> = open.into_iter().rev().map(restore).collect();
        self.state.heap.reserve(open.len() + 2 * open.len().div_ceil(NODE_WIDTH))?;
        self.state.touched = Touched::NONE;
        self.list_as_touched(&open);
        self.state.touched.room = Touched::NONE.room + 2 * open.len() as u64;
        Ok(())
    }

    /// The newest touched variable that is open and passes `test`. Newer nodes of the list are dropped.
    pub(super) fn find_touched(&mut self, mut test: impl FnMut(&mut Self, Word) -> bool) -> Option<Word> {
        while let node = self.state.touched.list
            && node.has_kind(Kind::Record)
        {
            let found = node.fields().skip(1).filter_map(still_open).find(|&cell| test(self, cell));
            if found.is_some() {
                return found;
            }
            self.state.touched.list = node.field(0);
        }
        None
    }
}

//! Tells constructors apart with as few tests as their data type allows.

use cranelift_codegen::ir::{Block, InstBuilder, Value};
use cranelift_frontend::Switch;

use super::emit::{Emitter, HEADER};
use crate::code::{Place, Table};
use crate::core::Constructor;
use crate::memory::{Header, Word};

/// More arms than this get a jump table.
const MOST_COMPARED: usize = 4;

/// The arms for the constructors with fields, or for those without.
struct Group {
    arms: Vec<(Constructor, Block)>,
    otherwise: Block,
}

impl Emitter<'_> {
    /// Ends the block. `block_at` is asked only for places that can be reached.
    pub fn switch(
        &mut self,
        value: Value,
        table: &Table,
        mut block_at: impl FnMut(&mut Self, Place) -> Block,
    ) {
        let mut group = |has_fields: bool, size: usize| {
            let arms = table.arms.iter().filter(|arm| arm.has_fields == has_fields);
            let mut arms: Vec<_> = arms.map(|arm| (arm.constructor, block_at(self, arm.place))).collect();
            let otherwise = if arms.len() == size { arms.pop()?.1 } else { block_at(self, table.otherwise) };
            Some(Group { arms, otherwise })
        };
        let with_fields = table.family.with_fields;
        match (group(false, table.family.size - with_fields), group(true, with_fields)) {
            (Some(immediates), Some(objects)) => {
                let [first, second] = [&immediates, &objects]
                    .map(|group| if group.arms.is_empty() { group.otherwise } else { self.create_block() });
                let is_immediate = self.mask(value, 1);
                self.ins().brif(is_immediate, first, &[], second, &[]);
                if !immediates.arms.is_empty() {
                    self.proceed_in(first);
                    self.among_immediates(value, immediates);
                }
                if !objects.arms.is_empty() {
                    self.proceed_in(second);
                    self.among_objects(value, objects);
                }
            }
            (Some(immediates), None) => self.among_immediates(value, immediates),
            (None, Some(objects)) => self.among_objects(value, objects),
            (None, None) => unreachable!("a case has an arm"),
        }
    }

    fn among_immediates(&mut self, value: Value, group: Group) {
        self.among(value, group, |constructor| Word::nullary(constructor).bits());
    }

    fn among_objects(&mut self, object: Value, group: Group) {
        if group.arms.is_empty() {
            self.ins().jump(group.otherwise, &[]);
            return;
        }
        let header = self.load(object, HEADER);
        let key = self.mask(header, Header::ID_MASK);
        self.among(key, group, |constructor| u64::from(constructor.0) << Header::ID_SHIFT);
    }

    fn among(&mut self, key: Value, group: Group, key_of: impl Fn(Constructor) -> u64) {
        if group.arms.len() > MOST_COMPARED {
            let (id, mut switch) = (self.id_of(key), Switch::new());
            group.arms.iter().for_each(|&(constructor, block)| switch.set_entry(constructor.0.into(), block));
            return switch.emit(self, id, group.otherwise);
        }
        for (constructor, block) in group.arms {
            let matches = self.is(key, key_of(constructor));
            self.divert(matches, block);
        }
        self.ins().jump(group.otherwise, &[]);
    }
}

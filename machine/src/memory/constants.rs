//! Objects that code refers to. They lie outside the heap, so their addresses never change.

use num_bigint::BigUint;

use super::{Header, Kind, Word};

#[derive(Default)]
pub(crate) struct Constants(Vec<Vec<Word>>);

impl Constants {
    pub fn object(&mut self, header: Header, fields: impl IntoIterator<Item = Word>) -> Word {
        let node: Vec<Word> = [Word(header.constant().0)].into_iter().chain(fields).collect();
        let word = Word(node.as_ptr().expose_provenance() as u64 | Word::OBJECT_TAG);
        self.0.push(node);
        word
    }

    pub fn number(&mut self, number: &BigUint) -> Word {
        Word::small(number).unwrap_or_else(|| {
            let digits = number.iter_u64_digits();
            self.object(Header::object(Kind::Big, 0, digits.len()), digits.map(Word))
        })
    }
}

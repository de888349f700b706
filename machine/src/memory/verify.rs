//! Checks the heap after a collection of a stress test.

use rustc_hash::FxHashSet;

use super::block::Region;
use super::{Header, Heap, Kind, Layout, Word};

impl Heap {
    /// Panics unless every word in reach points to a whole node, and every old field that points to a young
    /// node is remembered.
    pub(super) fn verify(&self, mut pending: Vec<Word>, layouts: &[Layout]) {
        let remembered: FxHashSet<_> = self.remembered.iter().copied().collect();
        let mut seen = FxHashSet::default();
        while let Some(word) = pending.pop() {
            if word.is_immediate() || !seen.insert(word) {
                continue;
            }
            let holds = |region: &Region| (region.start..region.next).contains(&word.node());
            let Some(region) = [self.survivors, self.old].into_iter().find(holds) else {
                let is_stale = self.is_young(word)
                    || self.old.spans(word.node())
                    || self.spare.as_ref().is_some_and(|spare| spare.whole().spans(word.node()));
                assert!(!is_stale && word.header().is_constant(), "{word:x?} points to collected memory");
                continue;
            };
            let header = word.header();
            assert!(header.0 & 1 == 1, "{word:x?} points to a forwarding address");
            assert!(
                header.0 & Header::KIND_MASK <= Header::kind_bits(Kind::Frame),
                "{word:x?} has no header"
            );
            assert!(!word.is_cell() || header.is_cell(), "{word:x?} has the wrong tag");
            let count = header.field_count(layouts);
            assert!(word.node().wrapping_add(count) < region.next, "{word:x?} points to half a node");
            if header.is(Kind::Big) || header.is(Kind::Busy) {
                continue;
            }
            for index in 0..count {
                let field = word.field(index);
                let is_known = remembered.contains(&word.node().wrapping_add(1 + index));
                assert!(
                    self.is_young(word) || !self.is_young(field) || is_known,
                    "{field:x?} is not remembered"
                );
                pending.push(field);
            }
        }
    }
}

//! The collector on small heaps that are built by hand. Each collection also runs the check of the whole heap.

use search::{Collector as Mode, Interrupt, Stop};

use super::*;
use crate::core::Constructor;

const PAIR: Constructor = Constructor(7);
/// Entry 0 is any cell, and entry 1 a thunk for the second field of a pair.
const LAYOUTS: [Layout; 2] =
    [Layout::ONE_FIELD, Layout { fields: 1, selector: Some(Selector { constructor: PAIR, field: 1 }) }];

struct NoRoots;

impl Roots for NoRoots {
    fn trace_recent(&mut self, _: &mut impl Tracer) {}

    fn trace_all(&mut self, _: &mut impl Tracer) -> Result<(), Stop> {
        Ok(())
    }

    fn for_each_word(&mut self, _: impl FnMut(&mut Word)) {}
}

struct Fixture {
    heap: Heap,
    stack: Stack,
    roots: [Word; 2],
    limit: Option<u64>,
}

impl Fixture {
    fn new(mode: Mode) -> Fixture {
        let heap = Heap::new(mode).unwrap();
        let stack = Stack::new(16, Header::object(Kind::Frame, 0, 0), &heap).unwrap();
        Fixture { heap, stack, roots: [Word::NOTHING; 2], limit: None }
    }

    fn collect(&mut self, need: Need) -> Result<(), Stop> {
        self.heap.collect(Collection {
            need,
            stack: &mut self.stack,
            arguments: &mut [],
            registers: self.roots.each_mut(),
            roots: &mut NoRoots,
            layouts: &LAYOUTS,
            interrupt: &Interrupt::default(),
            limit: self.limit,
            outside: 0,
        })
    }

    fn collect_twice(&mut self) {
        for _ in 0..2 {
            self.collect(Need::Words(8)).unwrap();
        }
    }

    fn pair(&mut self, first: Word, second: Word) -> Word {
        self.heap.allocate_object(Kind::Constructor, PAIR.0, &[first, second])
    }

    fn cell(&mut self, kind: Kind, entry: u32, content: Word) -> Word {
        self.heap.allocate(Header::cell(kind, entry), 1, [content])
    }

    fn live_words(&self) -> u64 {
        self.heap.bytes_in_use() / size_of::<Word>() as u64
    }
}

#[test]
fn what_is_shared_stays_shared_and_garbage_goes() {
    let mut it = Fixture::new(Mode::Stress);
    let inner = it.pair(Word::nat(1), Word::nat(2));
    it.pair(inner, Word::nat(3));
    it.roots = [it.pair(inner, inner), inner];
    it.collect_twice();
    let [outer, inner] = it.roots;
    assert_eq!([outer.field(0), outer.field(1), inner.field(1)], [inner, inner, Word::nat(2)]);
    assert_eq!(it.live_words(), 6);
}

#[test]
fn an_evaluated_cell_is_skipped_unless_it_is_named_as_a_location() {
    let mut it = Fixture::new(Mode::Stress);
    let cell = it.cell(Kind::Evaluated, 0, Word::nat(5));
    it.roots = [cell, cell.as_location()];
    it.collect_twice();
    assert_eq!((it.roots[0], it.roots[1].header()), (Word::nat(5), Header::EVALUATED));
}

#[test]
fn an_old_cell_keeps_the_young_value_that_it_is_given() {
    let mut it = Fixture::new(Mode::Stress);
    it.roots[0] = it.cell(Kind::Thunk, 0, Word::NOTHING);
    it.collect_twice();
    assert!(!it.heap.is_young(it.roots[0]));
    let value = it.pair(Word::nat(8), Word::nat(9));
    it.heap.overwrite(it.roots[0], Header::cell(Kind::Bound, 0), value);
    it.collect_twice();
    assert_eq!(it.roots[0].followed().field(1), Word::nat(9));
}

#[test]
fn a_selector_lets_go_of_the_other_fields_once_every_branch_sees_its_constructor() {
    for (kind, live_words) in [(Kind::Evaluated, 0), (Kind::Bound, 10)] {
        let mut it = Fixture::new(Mode::Stress);
        let unwanted = it.pair(Word::nat(1), Word::nat(2));
        let pair = it.pair(unwanted, Word::nat(3));
        let subject = it.cell(kind, 0, pair);
        it.roots[0] = it.cell(Kind::Thunk, 1, subject);
        it.collect_twice();
        assert_eq!(it.live_words(), live_words);
        assert_eq!(it.roots[0] == Word::nat(3), kind == Kind::Evaluated);
    }
}

#[test]
fn a_full_stack_moves_to_the_heap_with_what_it_holds() {
    let mut it = Fixture::new(Mode::Stress);
    for number in 0..3 {
        let pair = it.pair(Word::nat(number), Word::NOTHING);
        it.stack.push(Header::object(Kind::Frame, 0, 1), [pair]);
    }
    it.collect(Need::Stack).unwrap();
    it.collect_twice();
    for number in (0..3).rev() {
        assert_eq!(it.stack.depth(), 0);
        it.stack.thaw();
        assert_eq!(it.stack.saved(0).field(0), Word::nat(number));
        it.stack.pop();
    }
}

#[test]
fn live_data_may_fill_most_of_the_limit_and_no_more() {
    const LIMIT: u64 = 16 << 20;
    let mut it = Fixture { limit: Some(LIMIT), ..Fixture::new(Mode::Normal) };
    let stop = loop {
        match it.heap.reserve(3).or_else(|need| it.collect(need)) {
            Ok(()) => it.roots[0] = it.pair(Word::NOTHING, it.roots[0]),
            Err(stop) => break stop,
        }
    };
    assert_eq!(stop, Stop::Memory);
    assert!((LIMIT / 2..=LIMIT).contains(&it.heap.peak), "{}", it.heap.peak);
}

#[test]
fn a_large_heap_is_compacted_around_what_lives() {
    let mut it = Fixture::new(Mode::Normal);
    for number in 0..1_500_000 {
        it.heap.reserve(6).or_else(|need| it.collect(need)).unwrap();
        it.roots = it.roots.map(|list| it.pair(Word::nat(number), list));
        if number % 100_000 == 0 {
            it.roots[1] = Word::NOTHING;
        }
    }
    let list =
        std::iter::successors(Some(it.roots[0]), |pair| Some(pair.field(1)).filter(|it| !it.is_immediate()));
    assert!(list.map(|pair| pair.field(0)).eq((0..1_500_000).rev().map(Word::nat)));
    // Twice what lives was allocated, and a copy would add to that.
    assert!(it.heap.peak < 2 * 1_500_000 * 24, "{}", it.heap.peak);
}

#[test]
fn old_roots_follow_their_nodes_when_garbage_below_them_goes() {
    let mut it = Fixture::new(Mode::Stress);
    for round in 0..40 {
        // The list is promoted first, so it lies below the pair.
        for step in 0..400 {
            it.heap.reserve(6).or_else(|need| it.collect(need)).unwrap();
            it.roots[1] = if step % 100 == 0 { Word::NOTHING } else { it.pair(Word::NOTHING, it.roots[1]) };
            match step {
                50 => it.roots[0] = it.pair(Word::nat(round), Word::TRUE),
                51.. => assert_eq!(Vec::from_iter(it.roots[0].fields()), [Word::nat(round), Word::TRUE]),
                _ => {}
            }
        }
    }
}

//! The trail and the frontier, on a complete binary tree in which each branch binds one cell at each level.

use search::Collector as Mode;

use super::*;

/// More leaves than one chunk of the frontier holds.
const DEPTH: usize = 12;

struct Fixture {
    heap: Heap,
    tree: Tree,
    cells: Vec<Word>,
}

impl Fixture {
    fn new() -> Fixture {
        let mut heap = Heap::new(Mode::Normal).unwrap();
        let cell = |_| heap.allocate(Header::cell(Kind::Variable, 0), 1, [Word::NOTHING]);
        let cells = (0..DEPTH).map(cell).collect();
        let mut fixture = Fixture { heap, tree: Tree::default(), cells };
        fixture.guess();
        fixture
    }

    fn guess(&mut self) {
        let fork = Fork { continuation: Word::NOTHING, variable: Word::NOTHING, descriptor: Word::NOTHING };
        self.tree.offer(Choice { fork, options: Options::two_numbers(), depth: self.tree.depth + 1 });
    }

    /// Walks one pass that parks what lies below `depth`, and gives the bits that each leaf sees in the cells.
    fn pass(&mut self, depth: usize) -> Vec<u64> {
        let mut leaves = Vec::new();
        loop {
            self.tree.backtrack(&mut self.heap);
            let Some(choice) = self.tree.choice() else { break };
            let level = choice.depth as usize;
            if level > depth {
                self.tree.park();
                continue;
            }
            let (_, Outcome::Number(bit)) = self.tree.descend() else { panic!("the children are numbers") };
            assert!(
                self.cells[level - 1..].iter().all(|cell| cell.followed().is_cell()),
                "a binding is left over"
            );
            let (location, innermost) = (self.cells[level - 1].as_location(), self.tree.levels().1);
            self.tree.bind(&mut self.heap, location, Word::nat(bit), innermost);
            if level < DEPTH {
                self.guess();
            } else {
                leaves.push(
                    self.cells.iter().fold(0, |bits, cell| bits << 1 | cell.followed().as_nat().unwrap()),
                );
            }
        }
        self.tree.begin_pass();
        leaves
    }
}

#[test]
fn backtracking_shows_each_leaf_its_own_bindings() {
    assert_eq!(Fixture::new().pass(DEPTH), Vec::from_iter(0..1 << DEPTH));
}

#[test]
fn parked_branches_come_back_in_order_with_their_bindings() {
    for stride in [1, 2, 5] {
        let mut fixture = Fixture::new();
        for depth in (0..DEPTH).step_by(stride) {
            assert_eq!(fixture.pass(depth), []);
            assert_eq!(fixture.tree.parked_count(), 1 << depth);
        }
        assert_eq!(fixture.pass(DEPTH), Vec::from_iter(0..1 << DEPTH));
        assert_eq!(fixture.tree.parked_count(), 0);
    }
}

#[test]
fn a_frontier_frees_its_memory_as_it_is_walked() {
    let mut fixture = Fixture::new();
    fixture.pass(DEPTH - 1);
    let full = fixture.tree.walked.bytes();
    while fixture.tree.parked_count() > 0 {
        fixture.tree.backtrack(&mut fixture.heap);
        fixture.tree.discard();
    }
    assert!(fixture.tree.walked.bytes() < full / 4, "{} of {full}", fixture.tree.walked.bytes());
}

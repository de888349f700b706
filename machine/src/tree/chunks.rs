//! A sequence whose items are each taken once, and that frees its memory as they go.

/// Small enough for the allocator to reuse, so that one frontier fills the memory that the other leaves.
const CHUNK: usize = 1 << 10;

struct Chunk<T> {
    items: Vec<T>,
    taken: usize,
}

pub(super) struct Chunks<T> {
    chunks: Vec<Chunk<T>>,
    len: usize,
    freed: usize,
}

impl<T> Default for Chunks<T> {
    fn default() -> Self {
        Chunks { chunks: Vec::new(), len: 0, freed: 0 }
    }
}

impl<T> Chunks<T> {
    /// How many items were pushed.
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.len == self.chunks.len() * CHUNK {
            // Most frontiers are small, so the first chunk grows as it is needed.
            let capacity = if self.chunks.is_empty() { 0 } else { CHUNK };
            self.chunks.push(Chunk { items: Vec::with_capacity(capacity), taken: 0 });
        }
        self.chunks[self.len / CHUNK].items.push(item);
        self.len += 1;
    }

    pub fn get_mut(&mut self, index: usize) -> &mut T {
        &mut self.chunks[index / CHUNK].items[index % CHUNK]
    }

    /// Takes an item, and leaves `spent` in its place until its chunk is freed.
    #[inline(always)]
    pub fn take(&mut self, index: usize, spent: T) -> T {
        let chunk = &mut self.chunks[index / CHUNK];
        let item = std::mem::replace(&mut chunk.items[index % CHUNK], spent);
        chunk.taken += 1;
        if chunk.taken == CHUNK {
            chunk.items = Vec::new();
            self.freed += 1;
        }
        item
    }

    pub fn clear(&mut self) {
        self.chunks.truncate(1);
        if let Some(first) = self.chunks.first_mut() {
            first.items.clear();
            first.taken = 0;
        }
        self.len = 0;
        self.freed = 0;
    }

    /// The items from `start` on that are not freed.
    pub fn iter_mut_from(&mut self, start: usize) -> impl Iterator<Item = &mut T> {
        let chunks = self.chunks.iter_mut().enumerate().skip(start / CHUNK);
        chunks
            .flat_map(move |(index, chunk)| chunk.items.iter_mut().skip(start.saturating_sub(index * CHUNK)))
    }

    pub fn bytes(&self) -> usize {
        (self.len - self.freed * CHUNK) * size_of::<T>()
    }
}

//! Executable memory. It is never writable and executable at once.

use std::io;
use std::ops::Range;

use memmap2::{Mmap, MmapMut};

const CHUNK_BYTES: usize = 64 << 10;
const ALIGNMENT: usize = 64;

/// Of a function in an [`Arena`].
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Address(pub *const u8);

#[derive(Default)]
pub(super) struct Arena {
    chunks: Vec<Mmap>,
    /// Of the last chunk.
    used: usize,
}

impl Arena {
    /// After an error, earlier functions may be gone too.
    pub fn add(&mut self, function: &[u8]) -> io::Result<Address> {
        let mut chunk = match self.chunks.pop_if(|chunk| self.used + function.len() <= chunk.len()) {
            Some(chunk) => chunk.make_mut()?,
            None => {
                self.used = 0;
                MmapMut::map_anon(function.len().max(CHUNK_BYTES))?
            }
        };
        let place = &mut chunk[self.used..][..function.len()];
        place.copy_from_slice(function);
        let Range { start: address, end } = place.as_ptr_range();
        self.chunks.push(chunk.make_exec()?);
        // SAFETY: the range is mapped, and no code runs in it. Only this thread will run it, so no other
        // processor needs to be told.
        if !unsafe { clear_cache::clear_cache(address, end) } {
            return Err(io::Error::other("the instruction cache could not be cleared"));
        }
        self.used = (self.used + function.len()).next_multiple_of(ALIGNMENT);
        Ok(Address(address))
    }
}

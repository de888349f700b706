//! Executable memory. It is never writable and executable at once.

use std::io;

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
        let (address, length) = (place.as_ptr(), place.len());
        let chunk = self.chunks.push_mut(chunk.make_exec()?);
        if !clear_instruction_cache(&chunk[self.used..][..length]) {
            return Err(io::Error::other("the instruction cache could not be cleared"));
        }
        self.used = (self.used + function.len()).next_multiple_of(ALIGNMENT);
        Ok(Address(address))
    }
}

/// Makes this processor see code that was just written. No other will run it without a switch of context.
#[cfg(all(target_arch = "aarch64", any(target_os = "linux", target_os = "macos", windows)))]
fn clear_instruction_cache(code: &[u8]) -> bool {
    let range = code.as_ptr_range();
    // SAFETY: the range is mapped.
    unsafe { clear_cache::clear_cache(range.start, range.end) }
}

/// An x86 processor sees to that by itself.
#[cfg(not(all(target_arch = "aarch64", any(target_os = "linux", target_os = "macos", windows))))]
fn clear_instruction_cache(_code: &[u8]) -> bool {
    cfg!(target_arch = "x86_64")
}

//! Trees of any depth: recursion that grows the stack instead of overflowing it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// Runs one level of a recursion over a tree, on a new stack segment if this one is nearly used up.
pub fn grow<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}

/// A shared pointer to a subtree. Dropping, comparing and hashing go through [`grow`].
pub struct Deep<T>(Option<Arc<T>>);

impl<T> Deep<T> {
    pub fn new(value: T) -> Self {
        Deep(Some(Arc::new(value)))
    }

    /// Identifies the allocation, to memoise work on shared subtrees.
    pub fn address(&self) -> *const T {
        &**self
    }
}

impl<T> From<T> for Deep<T> {
    fn from(value: T) -> Self {
        Deep::new(value)
    }
}

impl<T> Deref for Deep<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("only `drop` empties the pointer")
    }
}

impl<T> Clone for Deep<T> {
    fn clone(&self) -> Self {
        Deep(self.0.clone())
    }
}

impl<T> Drop for Deep<T> {
    fn drop(&mut self) {
        if let Some(last_owner) = self.0.take().filter(|shared| Arc::strong_count(shared) == 1) {
            grow(|| drop(last_owner));
        }
    }
}

impl<T: Eq> PartialEq for Deep<T> {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address() || grow(|| **self == **other)
    }
}

impl<T: Eq> Eq for Deep<T> {}

impl<T: Hash> Hash for Deep<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        grow(|| (**self).hash(state));
    }
}

impl<T: fmt::Debug> fmt::Debug for Deep<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        grow(|| (**self).fmt(f))
    }
}

//! What a language adds to the forms that CuMin and SaLT share.

use std::fmt::Debug;

pub trait Language: Copy + Debug + 'static {
    /// Its own expression forms, as parsed.
    type Syntax: Clone + Debug;
    /// The same forms, checked.
    type Typed: Clone + Debug;
}

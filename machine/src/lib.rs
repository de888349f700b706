//! An abstract machine for a lazy functional-logic core language.

#![doc(hidden)]

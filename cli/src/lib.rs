//! The commands, the REPL and the language server of the CuMin toolchain.

#![doc(hidden)]

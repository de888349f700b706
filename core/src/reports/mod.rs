//! The commands that answer with one report. Each serves the command line and the prompt.

pub mod derive;
pub mod det;
pub mod equiv;
pub mod theorem;
pub mod translate;
pub mod tree;

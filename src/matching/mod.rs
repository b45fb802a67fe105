//! Finding repeats and choosing among them, for every format that is built on LZ77.
//!
//! | Part | Job |
//! |---|---|
//! | [`Params`] | One level of one format: the strategy and its sizes |
//! | [`find`] | Match finders, which index earlier positions by a hash of the bytes there |
//! | [`Cost`] | Says whether a match pays, and which of two is better |
//! | [`parse`] | Parsers, which choose among a finder's matches and hand them to the format's sink |
//! | [`Engine`] | Builds the finder and runs the parser that the parameters name |

mod compare;
mod cost;
mod engine;
pub(crate) mod find;
mod params;
pub(crate) mod parse;
mod shared_index;

pub(crate) use cost::Cost;
pub(crate) use engine::Engine;
pub(crate) use params::{Params, Strategy};
pub(crate) use shared_index::SharedIndex;

/// The widest window that finders and parsers can serve.
pub(crate) const MAX_WINDOW: usize = 1 << 26;
/// Data slides by multiples of this and of the window, so that each position keeps its place in a ring.
pub(crate) const SLIDE_UNIT: usize = 1 << 16;

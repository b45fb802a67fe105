//! Finding repeats and choosing among them, for every format that is built on LZ77.
//!
//! Three parts are kept apart. A *finder* indexes earlier positions. A *parser* chooses among its
//! matches. A *sink* takes the result, and knows the format.

pub(crate) mod attached;
pub(crate) mod bargain;
mod compare;
pub(crate) mod find;
pub(crate) mod parse;
pub(crate) mod records;
mod shared_index;

pub(crate) use shared_index::SharedIndex;

/// The widest window that finders and parsers can serve.
pub(crate) const MAX_WINDOW: usize = 1 << 26;

//! The LZ77 block coder.
//!
//! A block is a list of *sequences*, each some literals and then a match, with literals at the end.
//! The payload keeps three things apart: the literals, a record of fixed size for each sequence, and
//! the rare lengths that overflow their record. So the place of the next record never depends on
//! this one, and a decoder can run far ahead of its copies. Each block chooses the widths of the
//! record's fields to suit its data.

mod batch;
mod decoder;
mod encoder;
mod layout;
mod narrow;
mod records;
mod short;
#[cfg(test)]
mod tests;
mod vector;
mod widths;

pub use decoder::Lz77BlockDecoder;
pub use encoder::Lz77BlockEncoder;
pub(super) use layout::{Fields, MIN_MATCH};
pub(super) use widths::choose_fields;

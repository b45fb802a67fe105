//! Huffman coding: the [`Huffman`] codec and its building blocks.
//!
//! Count symbols in a [`Histogram`], then build a [`Tree`] or go straight to a canonical
//! [`Codebook`], which decodes by its [`DecodeTables`].
//!
//! ```
//! use huffziv::huffman::{Codebook, Histogram};
//!
//! let text = b"ABRAKADABRA";
//! let book = Codebook::from_histogram(&Histogram::of(text));
//! assert_eq!(book.codeword(b'A').unwrap().to_string(), "0");
//!
//! let bits = book.encode(text)?;
//! assert_eq!(bits.len(), 23);
//! assert_eq!(book.decode_bytes(&bits)?, text);
//! # Ok::<(), huffziv::Error>(())
//! ```

pub(crate) mod block;
pub(crate) mod canonical;
mod codebook;
mod codec;
pub(crate) mod entropy;
pub(crate) mod histogram;
pub(crate) mod lengths;
mod saved;
mod symbols;
mod tree;

pub use canonical::{Codeword, DecodeTables};
pub use codebook::Codebook;
pub use codec::Huffman;
pub use histogram::Histogram;
pub use tree::{Node, NodeId, Tree};

/// Symbols are 16 bits wide.
const MAX_ALPHABET: usize = 1 << 16;

fn check_alphabet(len: usize) -> crate::error::Result<()> {
    crate::error::Error::check_setting(
        "the size of the alphabet",
        len as u64,
        0,
        MAX_ALPHABET as u64,
    )
}

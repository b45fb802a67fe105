//! LZ78: the [`Lz78`] codec and its building blocks.
//!
//! The dictionary is a trie whose root, index 0, is the empty phrase. Each step emits the index of
//! the longest known phrase and the byte after it, and adds that as a new phrase.
//!
//! ```
//! use huffziv::lz78::{codewords, decode};
//!
//! let words: Vec<String> = codewords(b"ABRAKADAKABRA").map(|word| word.to_string()).collect();
//! assert_eq!(words.join(" "), "(0,A) (0,B) (0,R) (1,K) (1,D) (4,A) (2,R) (1,end)");
//! assert_eq!(decode(codewords(b"ABRAKADAKABRA"))?, b"ABRAKADAKABRA");
//! # Ok::<(), huffziv::Error>(())
//! ```

mod codec;
mod codewords;
mod decoder;
mod encoder;
mod leaves;

pub use codec::Lz78;
pub use codewords::{Codeword, Codewords, codewords, decode};

use crate::phrases::Settings;

/// How many phrases a native dictionary holds, the root included. One index more is the clear code.
fn capacity(settings: Settings) -> u32 {
    (1 << settings.max_bits) - 1
}

//! LZW: the native [`Lzw`] codec, and the dialects inside GIF, TIFF, PDF and `.Z` files.
//!
//! The dictionary starts with the single bytes. Each step emits the code of the longest known
//! phrase, and adds that phrase with the next byte. All codecs here run on one parser and one
//! expander, and differ in how codes are written down.
//!
//! ```
//! let codes: Vec<u32> = huffziv::lzw::codes(b"ABABABA").collect();
//! assert_eq!(codes, [65, 66, 256, 258]);
//! ```

mod block;
mod codec;
mod codes;
mod dialect;
mod expander;
mod linked;
mod parser;

pub use codec::Lzw;
pub use codes::{Codes, codes};
pub use dialect::{GifLzw, PdfLzw, TiffLzw, UnixCompress};

/// How the codes of one kind of stream are numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Numbering {
    /// The codes below this are single bytes. A clear code, if there is one, comes next.
    literals: u32,
    /// The code of the first longer phrase.
    first_free: u32,
    /// No phrase gets this code or a greater one.
    capacity: u32,
}

//! Tells file formats apart by their first bytes, so that errors can say what an input is.

use core::fmt;

/// The first bytes of every native frame.
pub(crate) const NATIVE_MAGIC: [u8; 4] = [0x89, b'H', b'Z', 0x1A];
/// The first bytes of a saved codebook.
pub(crate) const CODEBOOK_MAGIC: [u8; 4] = [0x89, b'H', b'Z', b'C'];
pub(crate) const DICTIONARY_MAGIC: [u8; 4] = [0x89, b'H', b'Z', b'D'];
pub(crate) const INDEX_MAGIC: [u8; 4] = [0x89, b'H', b'Z', b'I'];
pub(crate) const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];
pub(crate) const UNIX_MAGIC: [u8; 2] = [0x1F, 0x9D];

/// A kind of stream: one that was expected, or what an input seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A native frame of Huffman blocks.
    Huffman,
    /// A native frame of LZ77 blocks.
    Lz77,
    /// A native frame of LZW blocks.
    Lzw,
    /// A native frame of LZ78 blocks.
    Lz78,
    /// A native frame whose algorithm is cut off or not known to this release.
    Native,
    /// A saved [`Codebook`](crate::Codebook).
    Codebook,
    /// Raw DEFLATE (RFC 1951), which has no signature.
    Deflate,
    /// zlib (RFC 1950).
    Zlib,
    /// gzip (RFC 1952).
    Gzip,
    /// The `.Z` files of Unix `compress`.
    UnixCompress,
    /// Zstandard.
    Zstd,
    /// xz.
    Xz,
    /// bzip2.
    Bzip2,
    /// An LZ4 frame.
    Lz4,
    /// A zip archive.
    Zip,
    /// Any of the formats that [`AnyCodec::detect`](crate::AnyCodec::detect) knows.
    Detectable,
    /// No known signature: most likely data that is not compressed.
    Plain,
    /// The `.z` files of Unix `pack`.
    Pack,
    /// A native frame of [`LzHuff`](crate::LzHuff) blocks.
    LzHuff,
    /// A saved [`Dictionary`](crate::Dictionary).
    Dictionary,
    /// A saved index of the segments of native frames.
    SeekIndex,
}

impl Format {
    /// The most bytes that [`sniff`](Self::sniff) looks at.
    pub const SNIFF_LEN: usize = 6;

    /// The native algorithms, in the order of their identifiers, which start at 1.
    const NATIVE: [Self; 5] = [Self::Huffman, Self::Lz77, Self::Lzw, Self::Lz78, Self::LzHuff];

    /// Says what a stream that starts with `prefix` seems to be.
    ///
    /// ```
    /// use huffziv::Format;
    ///
    /// assert_eq!(Format::sniff(&[0x1F, 0x8B, 8, 0]), Format::Gzip);
    /// assert_eq!(Format::sniff(b"Dear diary"), Format::Plain);
    /// ```
    pub fn sniff(prefix: &[u8]) -> Self {
        if prefix.starts_with(&NATIVE_MAGIC) {
            return prefix.get(5).map_or(Self::Native, |&id| Self::from_native_id(id));
        }
        match *prefix {
            _ if prefix.starts_with(&CODEBOOK_MAGIC) => Self::Codebook,
            _ if prefix.starts_with(&DICTIONARY_MAGIC) => Self::Dictionary,
            _ if prefix.starts_with(&INDEX_MAGIC) => Self::SeekIndex,
            _ if prefix.starts_with(&GZIP_MAGIC) => Self::Gzip,
            _ if prefix.starts_with(&UNIX_MAGIC) => Self::UnixCompress,
            [0x1F, 0x1E, ..] => Self::Pack,
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Self::Zstd,
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Self::Bzip2,
            [0x04, 0x22, 0x4D, 0x18, ..] | [0x02, 0x21, 0x4C, 0x18, ..] => Self::Lz4,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            [method, flags, ..] if is_zlib_header(method, flags) => Self::Zlib,
            _ => Self::Plain,
        }
    }

    pub(crate) fn from_native_id(id: u8) -> Self {
        let index = usize::from(id.wrapping_sub(1));
        Self::NATIVE.get(index).copied().unwrap_or(Self::Native)
    }

    /// The algorithm byte of a native header, or 0 for the other formats.
    pub(crate) fn native_id(self) -> u8 {
        Self::NATIVE.iter().position(|&format| format == self).map_or(0, |index| index as u8 + 1)
    }
}

/// Method 8, a window of at most 32 KiB, and check bits that make the pair a multiple of 31.
fn is_zlib_header(method: u8, flags: u8) -> bool {
    method & 0x8F == 8 && u16::from_be_bytes([method, flags]).is_multiple_of(31)
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Huffman => "a huffziv Huffman frame",
            Self::Lz77 => "a huffziv LZ77 frame",
            Self::Lzw => "a huffziv LZW frame",
            Self::Lz78 => "a huffziv LZ78 frame",
            Self::LzHuff => "a huffziv LzHuff frame",
            Self::Native => "a huffziv frame",
            Self::Codebook => "a saved huffziv codebook",
            Self::Dictionary => "a saved huffziv dictionary",
            Self::SeekIndex => "a saved huffziv seek index",
            Self::Deflate => "raw DEFLATE data",
            Self::Zlib => "zlib data",
            Self::Gzip => "gzip data",
            Self::UnixCompress => "Unix compress (.Z) data",
            Self::Pack => "Unix pack (.z) data",
            Self::Zstd => "zstd data",
            Self::Xz => "xz data",
            Self::Bzip2 => "bzip2 data",
            Self::Lz4 => "lz4 data",
            Self::Zip => "a zip archive",
            Self::Detectable => "a huffziv frame, gzip, zlib or .Z",
            Self::Plain => "plain data, or a format with no signature such as raw DEFLATE",
        })
    }
}

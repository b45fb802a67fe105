//! Type names for the compressor and decompressor of each codec, for use as the fields of a struct.
//! These are the IO-free *state machines*, which zlib calls streams and zstd calls contexts.
//!
//! ```
//! use huffziv::machines::{LzHuffCompressor, LzHuffDecompressor};
//! use huffziv::{Codec, LzHuff};
//!
//! struct Cache {
//!     packer: LzHuffCompressor,
//!     unpacker: LzHuffDecompressor,
//! }
//! let codec = LzHuff::default().bare();
//! let cache = Cache { packer: codec.compressor(), unpacker: codec.decompressor() };
//! ```
//!
//! A [`Bare`](crate::Bare) codec has the machines of the codec that it is made from, and `Parallel` has
//! those of [`AnyCodec`](crate::AnyCodec).

use crate::Codec;

macro_rules! machines {
    ($($codec:ident: $compressor:ident, $decompressor:ident;)+) => {$(
        #[doc = concat!("The [`Compress`](crate::Compress) of [`", stringify!($codec), "`](crate::", stringify!($codec), ").")]
        pub type $compressor = <crate::$codec as Codec>::Compressor;
        #[doc = concat!("The [`Decompress`](crate::Decompress) of [`", stringify!($codec), "`](crate::", stringify!($codec), ").")]
        pub type $decompressor = <crate::$codec as Codec>::Decompressor;
    )+};
}

machines! {
    Huffman: HuffmanCompressor, HuffmanDecompressor;
    Lz77: Lz77Compressor, Lz77Decompressor;
    LzHuff: LzHuffCompressor, LzHuffDecompressor;
    Lzw: LzwCompressor, LzwDecompressor;
    Lz78: Lz78Compressor, Lz78Decompressor;
    Deflate: DeflateCompressor, DeflateDecompressor;
    Zlib: ZlibCompressor, ZlibDecompressor;
    Gzip: GzipCompressor, GzipDecompressor;
    GifLzw: GifLzwCompressor, GifLzwDecompressor;
    TiffLzw: TiffLzwCompressor, TiffLzwDecompressor;
    PdfLzw: PdfLzwCompressor, PdfLzwDecompressor;
    UnixCompress: UnixCompressCompressor, UnixCompressDecompressor;
    AnyCodec: AnyCompressor, AnyDecompressor;
    Auto: AutoCompressor, AutoDecompressor;
}

//! Tests that need control over memory, and so a binary of their own.
#![cfg(feature = "std")]
#![allow(unsafe_code)]

#[path = "../suite/support/data.rs"]
#[allow(dead_code, reason = "the suite uses the other generators")]
mod data;
#[cfg(any(unix, target_arch = "wasm32"))]
mod guard_pages;
#[cfg(any(unix, target_arch = "wasm32"))]
mod guarded;
mod heap;
mod messages;
#[path = "../suite/support/numbers.rs"]
#[allow(dead_code, reason = "only the suite looks at sizes")]
mod numbers;

use huffziv::{AnyCodec, GifLzw, PdfLzw, TiffLzw};

fn codecs() -> impl Iterator<Item = AnyCodec> {
    let names = [
        "huffman",
        "lz77:1",
        "lz77",
        "lzhuff:1",
        "lzhuff",
        "lzw",
        "lz78",
        "compress",
        "deflate:1",
        "zlib:2",
        "gzip",
    ];
    let dialects: [AnyCodec; 3] =
        [GifLzw::new(8).unwrap().into(), TiffLzw::default().into(), PdfLzw::default().into()];
    names.into_iter().map(|name| name.parse().unwrap()).chain(dialects)
}

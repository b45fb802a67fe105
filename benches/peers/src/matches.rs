//! Which codec is measured against which peer.

use crate::contender::{Contender, OneShot, Streaming};
use crate::huff0::Huff0;
use crate::libraries::{Flate2, Libdeflate, Lz4, Weezl};
use crate::program::Compress;
use huffziv::{
    AnyCodec, Codec, GifLzw, Gzip, Huffman, Level, Lz77, Lz78, Lzw, Parallel, TiffLzw, UnixCompress,
};

pub struct Match {
    pub name: String,
    pub ours: Box<dyn Contender>,
    pub peer_name: &'static str,
    pub peer: Box<dyn Contender>,
}

/// A one-shot and a streaming row for `codec`.
fn both<C, P>(name: &str, codec: C, peer_name: &'static str, peer: impl Fn() -> P) -> [Match; 2]
where
    C: Codec + Clone + 'static,
    P: Contender + 'static,
{
    let row = |name: String, ours| Match { name, ours, peer_name, peer: Box::new(peer()) };
    [
        row(format!("{name}, one-shot"), Box::new(OneShot(codec.clone()))),
        row(format!("{name}, streaming"), Box::new(Streaming(codec))),
    ]
}

pub fn all() -> Vec<Match> {
    let mut rows = Vec::new();
    rows.extend(both("huffman", Huffman::default(), "huff0", Huff0::new));
    rows.extend(both("lz77:1", Lz77::new(Level::FAST), "lz4", || Lz4(None)));
    rows.extend(both("lz77:6", Lz77::new(Level::DEFAULT), "lz4hc 3", || Lz4(Some(3))));
    rows.extend(both("lz77:9", Lz77::new(Level::BEST), "lz4hc 9", || Lz4(Some(9))));
    rows.extend(both("gif", GifLzw::new(8).unwrap(), "weezl", || Weezl::Gif));
    rows.extend(both("tiff", TiffLzw::default(), "weezl", || Weezl::Tiff));
    rows.extend(both("lzw", Lzw::default(), "weezl", || Weezl::Gif));
    rows.extend(both("lz78", Lz78::default(), "weezl", || Weezl::Gif));
    if Compress::is_installed() {
        rows.extend(both("compress", UnixCompress::default(), "compress", Compress::default));
    } else {
        eprintln!("`compress` is not installed, so its rows are left out");
    }
    let gzip = |level| Gzip::new(Level::new(level).unwrap());
    for level in [1, 6, 9] {
        rows.extend(both(&format!("gzip:{level}"), gzip(level), "libdeflate", || {
            Libdeflate::new(level)
        }));
    }
    // Levels are paired so that our output is no larger.
    for (ours, theirs, peer_name) in [(1, 2, "zlib-rs 2"), (6, 6, "zlib-rs 6"), (9, 9, "zlib-rs 9")]
    {
        let name = format!("gzip:{ours}, both streaming");
        rows.push(Match {
            name,
            ours: Box::new(Streaming(gzip(ours))),
            peer_name,
            peer: Box::new(Flate2(theirs)),
        });
    }
    for name in ["lz77:6", "lzw", "gzip:6"] {
        let codec: AnyCodec = name.parse().unwrap();
        let ours = Box::new(Streaming(Parallel::new(codec.clone()).with_threads(2).unwrap()));
        rows.push(Match {
            name: format!("{name}, two threads"),
            ours,
            peer_name: "one thread",
            peer: Box::new(Streaming(codec)),
        });
    }
    rows
}

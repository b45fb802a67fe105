//! Which codec is measured against which peer.

use crate::contender::{Contender, OneShot, Streaming};
use crate::huff0::Huff0;
use crate::libraries::{Flate2, Libdeflate, Lz4, Weezl};
use crate::program::Compress;
use huffziv::{
    AnyCodec, Codec, GifLzw, Gzip, Huffman, Level, Lz77, Lz78, Lzw, Parallel, TiffLzw,
    UnixCompress, WhenFull,
};

/// The mode of the main rows.
pub const ONE_SHOT: &str = "one-shot";

type Name = &'static str;

pub struct Match {
    pub codec_name: Name,
    /// How the codec is driven, or what is special about the row.
    pub mode: Name,
    pub ours: Box<dyn Contender>,
    pub peer_name: Name,
    pub peer: Box<dyn Contender>,
}

fn row(
    codec_name: Name,
    mode: Name,
    ours: impl Contender + 'static,
    peer_name: Name,
    peer: impl Contender + 'static,
) -> Match {
    Match { codec_name, mode, ours: Box::new(ours), peer_name, peer: Box::new(peer) }
}

/// A one-shot and a streaming row for `codec`.
fn both<C, P>(name: Name, codec: C, peer_name: Name, peer: impl Fn() -> P) -> [Match; 2]
where
    C: Codec + Clone + 'static,
    P: Contender + 'static,
{
    [
        row(name, ONE_SHOT, OneShot(codec.clone()), peer_name, peer()),
        row(name, "streaming", Streaming(codec), peer_name, peer()),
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
    for (name, level, peer_name) in [
        ("gzip:1", 1, "libdeflate 1"),
        ("gzip:6", 6, "libdeflate 6"),
        ("gzip:9", 9, "libdeflate 9"),
    ] {
        rows.extend(both(name, gzip(level), peer_name, || Libdeflate::new(level)));
    }
    // Levels are paired so that our output is no larger.
    for (name, ours, peer_name, theirs) in [
        ("gzip:1", 1, "zlib-rs 2", 2),
        ("gzip:6", 6, "zlib-rs 6", 6),
        ("gzip:9", 9, "zlib-rs 9", 9),
    ] {
        rows.push(row(name, "both streaming", Streaming(gzip(ours)), peer_name, Flate2(theirs)));
    }
    rows.extend(["lz77:6", "lzw", "gzip:6"].into_iter().flat_map(on_two_threads));
    rows.extend(policies());
    rows
}

fn on_two_threads(name: Name) -> [Match; 2] {
    let one = || name.parse::<AnyCodec>().unwrap();
    let two = || Parallel::new(one()).with_threads(2).unwrap();
    [
        row(name, "two threads, slices", OneShot(two()), "one thread", OneShot(one())),
        row(name, "two threads, streams", Streaming(two()), "one thread", Streaming(one())),
    ]
}

/// The other `WhenFull` policies beside the default.
fn policies() -> [Match; 5] {
    let lzw = |policy| OneShot(Lzw::default().with_policy(policy));
    let lz78 = |policy| OneShot(Lz78::default().with_policy(policy));
    let adaptive = WhenFull::Adaptive;
    [
        row("lzw", "policy Freeze", lzw(WhenFull::Freeze), "Adaptive", lzw(adaptive)),
        row("lzw", "policy Reset", lzw(WhenFull::Reset), "Adaptive", lzw(adaptive)),
        row("lz78", "policy Freeze", lz78(WhenFull::Freeze), "Adaptive", lz78(adaptive)),
        row("lz78", "policy Reset", lz78(WhenFull::Reset), "Adaptive", lz78(adaptive)),
        row("lz78", "policy Evict", lz78(WhenFull::Evict), "Adaptive", lz78(adaptive)),
    ]
}

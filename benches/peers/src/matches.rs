//! Which codec is measured against which peer.

use crate::contender::{Contender, Kept, OneShot, Streaming};
use crate::huff0::Huff0;
use crate::igzip::Igzip;
use crate::libraries::{Flate2, Libdeflate, Lz4, Weezl};
use crate::program::Compress;
use crate::trained::{TrainedLzHuff, TrainedZstd};
use crate::zstd::{Ruzstd, Zstd};
use huffziv::{
    AnyCodec, Codec, GifLzw, Gzip, Huffman, Level, Lz77, Lz78, LzHuff, Lzw, Parallel, TiffLzw,
    UnixCompress, WhenFull,
};

/// The mode of the main rows.
pub const WHOLE: &str = "whole";
/// These rows learn from every other message, and are measured on the rest.
pub const TRAINED: &str = "trained";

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

/// A row for `codec` on whole inputs, and a streaming one.
fn both<C, P>(name: Name, codec: C, peer_name: Name, peer: impl Fn() -> P) -> [Match; 2]
where
    C: Codec + Clone + 'static,
    P: Contender + 'static,
{
    [
        row(name, WHOLE, Kept::new(codec.clone()), peer_name, peer()),
        row(name, "streaming", Streaming(codec), peer_name, peer()),
    ]
}

const ULTRA: u32 = 10;

fn level_of(number: u32) -> Level {
    if number == ULTRA { Level::ULTRA } else { Level::new(number).unwrap() }
}

pub fn all() -> Vec<Match> {
    let mut rows = Vec::new();
    let lzhuff = |level| LzHuff::new(level_of(level));
    for (name, ours, peer_name, theirs) in [
        ("lzhuff:1", 1, "zstd 1", 1),
        ("lzhuff:3", 3, "zstd 3", 3),
        ("lzhuff:6", 6, "zstd 6", 6),
        ("lzhuff:9", 9, "zstd 12", 12),
        ("lzhuff:ultra", ULTRA, "zstd 19", 19),
    ] {
        rows.extend(both(name, lzhuff(ours), peer_name, || Zstd::new(theirs)));
    }
    rows.push(row("lzhuff:1", "pure Rust", OneShot(lzhuff(1)), "ruzstd", Ruzstd::default()));
    rows.extend(both("huffman", Huffman::default(), "huff0", Huff0::new));
    rows.extend(both("lz77:1", Lz77::new(Level::FAST), "lz4", || Lz4(None)));
    rows.extend(both("lz77:6", Lz77::new(Level::DEFAULT), "lz4hc 3", || Lz4(Some(3))));
    rows.extend(both("lz77:9", Lz77::new(Level::BEST), "lz4hc 9", || Lz4(Some(9))));
    rows.push(row(
        "lz77:ultra",
        WHOLE,
        Kept::new(Lz77::new(Level::ULTRA)),
        "lz4hc 12",
        Lz4(Some(12)),
    ));
    rows.extend(both("gif", GifLzw::new(8).unwrap(), "weezl", || Weezl::Gif));
    rows.extend(both("tiff", TiffLzw::default(), "weezl", || Weezl::Tiff));
    rows.extend(both("lzw", Lzw::default(), "weezl", || Weezl::Gif));
    rows.extend(both("lz78", Lz78::default(), "weezl", || Weezl::Gif));
    if Compress::is_installed() {
        rows.extend(both("compress", UnixCompress::default(), "compress", Compress::default));
    } else {
        eprintln!("`compress` is not installed, so its rows are left out");
    }
    let gzip = |level| Gzip::new(level_of(level));
    for (name, level, peer_name, theirs) in [
        ("gzip:1", 1, "libdeflate 1", 1),
        ("gzip:6", 6, "libdeflate 6", 6),
        ("gzip:9", 9, "libdeflate 9", 9),
        ("gzip:ultra", ULTRA, "libdeflate 12", 12),
    ] {
        rows.extend(both(name, gzip(level), peer_name, || Libdeflate::new(theirs)));
    }
    match Igzip::load() {
        Some(igzip) => {
            rows.push(row("gzip:1", "encoding only", Kept::new(gzip(1)), "igzip 1", igzip))
        }
        None => eprintln!("ISA-L is not installed, so igzip's row is left out"),
    }
    // Levels are paired so that our output is no larger.
    for (name, ours, peer_name, theirs) in [
        ("gzip:1", 1, "zlib-rs 2", 2),
        ("gzip:6", 6, "zlib-rs 6", 6),
        ("gzip:9", 9, "zlib-rs 9", 9),
    ] {
        rows.push(row(name, "both streaming", Streaming(gzip(ours)), peer_name, Flate2(theirs)));
    }
    rows.extend(["lzhuff:6", "lz77:6", "lzw", "gzip:6"].into_iter().flat_map(on_two_threads));
    rows.extend(policies());
    rows
}

/// The rows for small messages: with kept state, and then by the one-shot methods.
pub fn for_messages() -> Vec<Match> {
    fn pair<C: Codec + Clone + 'static, P: Contender + 'static>(
        name: Name,
        codec: C,
        peer_name: Name,
        peer: impl Fn() -> P,
    ) -> [Match; 2] {
        [
            row(name, "kept", Kept::new(codec.clone()), peer_name, peer()),
            row(name, "one-shot", OneShot(codec), peer_name, peer()),
        ]
    }
    let mut rows = Vec::new();
    rows.extend(pair("huffman", Huffman::default(), "huff0", Huff0::new));
    rows.extend(pair("gzip:6", Gzip::default(), "libdeflate 6", || Libdeflate::new(6)));
    rows.extend(pair("lz77:1 bare", Lz77::new(Level::FAST).bare(), "lz4", || Lz4(None)));
    rows.extend(pair("lzhuff:3 bare", LzHuff::new(level_of(3)).bare(), "zstd 3", || {
        Zstd::unchecked(3)
    }));
    rows.push(row(
        "lzhuff:3 bare",
        TRAINED,
        TrainedLzHuff::default(),
        "zstd 3",
        TrainedZstd::default(),
    ));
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

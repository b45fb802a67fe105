//! Time and peak heap of each codec's adapters on long streams of its worst inputs.

use clap::Parser;
use huffziv::{
    Codec, Gzip, Huffman, Level, Lz77, Lz78, LzHuff, Lzw, TiffLzw, UnixCompress, WhenFull,
};
use peak_alloc::PeakAlloc;
use std::io::{Read, Write};
use std::time::Instant;

/// Measures time and peak heap on generated worst cases.
#[derive(Parser)]
struct Options {
    /// The stream lengths to compare, in MB.
    #[arg(required = true)]
    megabytes: Vec<usize>,
    /// Run only the codecs whose name contains this text.
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Run only the inputs whose name contains this text.
    #[arg(long, value_name = "TEXT", default_value = "")]
    input: String,
    /// Print a row for each input, and not only the worst figures.
    #[arg(long)]
    each: bool,
}

const STREAM_PIECE: usize = 64 << 10;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Inputs that are hard on one algorithm or another, and whose names contain `only`.
fn hard_inputs(len: usize, only: &str) -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    type Byte = fn(usize, &mut fastrand::Rng) -> u8;
    let kinds: [(&str, Byte); 6] = [
        ("one byte", |_, _| 0),
        ("period 3", |index, _| (index % 3) as u8),
        ("broken runs", |_, rng| u8::from(rng.u8(..64) == 0)),
        ("two letters", |_, rng| rng.u8(..2)),
        ("16 letters", |_, rng| rng.u8(..16)),
        ("noise", |_, rng| rng.u8(..)),
    ];
    kinds.into_iter().filter(move |(name, _)| name.contains(only)).map(move |(name, byte)| {
        let mut rng = fastrand::Rng::with_seed(1);
        (name, (0..len).map(|index| byte(index, &mut rng)).collect())
    })
}

/// The seconds that `work` takes, and the most heap that it adds, in bytes.
fn watch(work: impl FnOnce()) -> (f64, usize) {
    HEAP.reset_peak_usage();
    let (before, start) = (HEAP.current_usage(), Instant::now());
    work();
    (start.elapsed().as_secs_f64(), HEAP.peak_usage() - before)
}

/// Speed in MB/s and peak heap in bytes, for encoding and for decoding.
fn stream(codec: &impl Codec, data: &[u8]) -> [(f64, usize); 2] {
    let mut packed = vec![1; codec.max_compressed_len(data.len())];
    packed.clear();
    let encode = watch(|| {
        let mut encoder = codec.encoder(&mut packed);
        data.chunks(STREAM_PIECE).for_each(|piece| encoder.write_all(piece).unwrap());
        encoder.finish().unwrap();
    });
    let mut buffer = vec![0; STREAM_PIECE];
    let decode = watch(|| {
        let mut decoder = codec.decoder(&packed[..]);
        for piece in data.chunks(STREAM_PIECE) {
            decoder.read_exact(&mut buffer[..piece.len()]).unwrap();
            assert!(buffer.starts_with(piece), "a round trip changed the data");
        }
        decoder.verify_end().unwrap();
    });
    [encode, decode].map(|(seconds, heap)| (data.len() as f64 / seconds / 1e6, heap))
}

/// For each size, prints the slowest input's speed and the largest heap.
fn report(options: &Options, name: &str, codec: impl Codec) {
    for size in options.megabytes.iter().filter(|_| name.contains(&options.only)) {
        let runs: Vec<_> = hard_inputs(size * 1_000_000, &options.input)
            .map(|(input, data)| (input, stream(&codec, &data)))
            .collect();
        for runs in runs.chunks(if options.each { 1 } else { runs.len().max(1) }) {
            let slowest = |way: usize| {
                let (input, run) =
                    runs.iter().min_by(|a, b| a.1[way].0.total_cmp(&b.1[way].0)).unwrap();
                format!("{:.0} ({input})", run[way].0)
            };
            let heap =
                |way: usize| runs.iter().map(|(_, run)| run[way].1).max().unwrap().div_ceil(1024);
            println!(
                "| {name} | {size} | {} | {} | {} | {} |",
                slowest(0),
                slowest(1),
                heap(0),
                heap(1)
            );
        }
    }
}

fn main() {
    let options = &Options::parse();
    println!(
        "| Codec | MB | Slowest encode, MB/s | Slowest decode, MB/s | Encode heap, KiB | Decode heap, KiB |"
    );
    println!("|---|---|---|---|---|---|");
    report(options, "huffman", Huffman::default());
    for level in [Level::FAST, Level::DEFAULT, Level::BEST, Level::ULTRA] {
        report(options, &format!("lzhuff:{level}"), LzHuff::new(level));
        report(options, &format!("lz77:{level}"), Lz77::new(level));
        report(options, &format!("gzip:{level}"), Gzip::new(level));
    }
    report(options, "lzw", Lzw::default());
    report(options, "lzw, frozen", Lzw::default().with_policy(WhenFull::Freeze));
    report(options, "lz78", Lz78::default());
    report(options, "lz78, evicting", Lz78::default().with_policy(WhenFull::Evict));
    report(options, "tiff", TiffLzw::default());
    report(options, "compress", UnixCompress::default());
}

//! Every codec on generated data: `cargo bench` in this folder, or `cargo bench -- huffman` for one.

#[path = "../../tests/suite/support/data.rs"]
#[allow(dead_code, reason = "the tests use the other generators")]
mod data;

use criterion::{Criterion, Throughput};
use huffziv::{
    Codebook, Codec, Gzip, Histogram, Huffman, Level, Lz77, Lz78, LzHuff, Lzw, TiffLzw,
    UnixCompress,
};
use std::hint::black_box;
use std::time::Duration;

fn codec(criterion: &mut Criterion, name: &str, codec: impl Codec) {
    let inputs = [
        ("text", data::text(1 << 20, 1)),
        ("mixed", data::mixed(1 << 20, 2)),
        ("message", data::text(4 << 10, 3)),
    ];
    for (input_name, input) in inputs {
        let packed = codec.compress(&input).unwrap();
        let mut buffer = vec![0; codec.max_compressed_len(input.len()) + (1 << 18)];
        let mut group = criterion.benchmark_group(format!("{name}/{input_name}"));
        group.throughput(Throughput::Bytes(input.len() as u64));
        group.bench_function("encode", |bencher| {
            bencher.iter(|| codec.compress_into(black_box(&input), &mut buffer).unwrap())
        });
        group.bench_function("decode", |bencher| {
            bencher.iter(|| codec.decompress_into(black_box(&packed), &mut buffer).unwrap())
        });
    }
}

fn building_blocks(criterion: &mut Criterion) {
    let text = data::text(64 << 10, 4);
    let histogram = Histogram::of(&text);
    let book = Codebook::from_histogram(&histogram);
    let bits = book.encode(&text).unwrap();
    criterion.bench_function("histogram/64 KiB", |bencher| {
        bencher.iter(|| Histogram::of(black_box(&text)))
    });
    criterion.bench_function("codebook/build", |bencher| {
        bencher.iter(|| Codebook::from_histogram(black_box(&histogram)))
    });
    criterion.bench_function("codebook/decode 64 KiB", |bencher| {
        bencher.iter(|| book.decode(black_box(&bits)).unwrap())
    });
}

fn main() {
    let criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    let criterion = &mut criterion.sample_size(20).configure_from_args();
    codec(criterion, "huffman", Huffman::default());
    for level in [Level::FAST, Level::DEFAULT, Level::BEST] {
        codec(criterion, &format!("lzhuff:{level}"), LzHuff::new(level));
        codec(criterion, &format!("lz77:{level}"), Lz77::new(level));
        codec(criterion, &format!("gzip:{level}"), Gzip::new(level));
    }
    codec(criterion, "lzw", Lzw::default());
    codec(criterion, "lz78", Lz78::default());
    codec(criterion, "tiff", TiffLzw::default());
    codec(criterion, "compress", UnixCompress::default());
    building_blocks(criterion);
    criterion.final_summary();
}

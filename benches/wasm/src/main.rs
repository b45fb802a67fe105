//! Prints the sizes and speeds of huffziv's codecs, and of their peers, on the given files.

use huffziv::{AnyCodec, Codec, Compress, Decompress};
use ruzstd::encoding::CompressionLevel;
use std::error::Error;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

/// Each file is run this many times, and the best time counts.
const ROUNDS: usize = 5;

/// Codes its input into an ample output, and returns the length.
type Coder = Box<dyn FnMut(&[u8], &mut [u8]) -> usize>;

struct Contender {
    name: &'static str,
    encode: Coder,
    decode: Coder,
}

fn ours(name: &'static str) -> Contender {
    let codec: AnyCodec = name.parse().unwrap();
    let (mut compressor, mut decompressor) = (codec.compressor(), codec.decompressor());
    Contender {
        name,
        encode: Box::new(move |input, output| compressor.compress_message(input, output).unwrap()),
        decode: Box::new(move |input, output| {
            decompressor.decompress_message(input, output).unwrap()
        }),
    }
}

fn ruzstd() -> Contender {
    let mut decoder = ruzstd::decoding::FrameDecoder::new();
    Contender {
        name: "ruzstd, fastest",
        encode: Box::new(|input, mut output| {
            let capacity = output.len();
            ruzstd::encoding::compress(input, &mut output, CompressionLevel::Fastest);
            capacity - output.len()
        }),
        decode: Box::new(move |input, output| decoder.decode_all(input, output).unwrap()),
    }
}

fn lz4_flex() -> Contender {
    Contender {
        name: "lz4_flex",
        encode: Box::new(|input, output| lz4_flex::compress_into(input, output).unwrap()),
        decode: Box::new(|input, output| lz4_flex::decompress_into(input, output).unwrap()),
    }
}

fn flate2() -> Contender {
    Contender {
        name: "flate2 6, zlib-rs",
        encode: Box::new(|input, output| {
            let capacity = output.len();
            let mut encoder = flate2::write::GzEncoder::new(output, flate2::Compression::new(6));
            encoder.write_all(input).unwrap();
            capacity - encoder.finish().unwrap().len()
        }),
        decode: Box::new(|input, output| {
            flate2::bufread::GzDecoder::new(input).read_exact(output).unwrap();
            output.len()
        }),
    }
}

/// Runs `coder`, and lowers `best` to its time.
fn time(coder: &mut Coder, input: &[u8], output: &mut [u8], best: &mut Duration) -> usize {
    let start = Instant::now();
    let len = coder(input, output);
    *best = start.elapsed().min(*best);
    len
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut contenders = [
        ours("lzhuff:1"),
        ours("lzhuff:3"),
        ours("lzhuff:6"),
        ruzstd(),
        ours("lz77:1"),
        lz4_flex(),
        ours("gzip:6"),
        flate2(),
        ours("huffman"),
    ];
    let (mut raw_len, mut totals) = (0, contenders.each_ref().map(|_| (0, [Duration::ZERO; 2])));
    for path in std::env::args().skip(1) {
        let data = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
        let (mut packed, mut unpacked) = (vec![1; 2 * data.len() + 1_000], vec![1; data.len()]);
        let mut best = totals.map(|_| (0, [Duration::MAX; 2]));
        for _ in 0..ROUNDS {
            for (contender, (len, [encode, decode])) in contenders.iter_mut().zip(&mut best) {
                *len = time(&mut contender.encode, &data, &mut packed, encode);
                unpacked.fill(1);
                time(&mut contender.decode, &packed[..*len], &mut unpacked, decode);
                assert!(unpacked == data, "{} changed the data", contender.name);
            }
        }
        raw_len += data.len();
        for (total, (len, [encode, decode])) in totals.iter_mut().zip(best) {
            *total = (total.0 + len, [total.1[0] + encode, total.1[1] + decode]);
        }
    }
    println!("| Codec | Ratio | Encode, MB/s | Decode, MB/s |\n|---|---|---|---|");
    for (contender, (len, times)) in contenders.iter().zip(totals) {
        let [encode, decode] = times.map(|time| raw_len as f64 / time.as_secs_f64() / 1e6);
        println!(
            "| {} | {:.3} | {encode:.0} | {decode:.0} |",
            contender.name,
            raw_len as f64 / len as f64
        );
    }
    Ok(())
}

//! Decoding speed on floods of blocks, members and clear codes that hold little or no data.

use huffziv::bits::{BitWriter, Lsb};
use huffziv::{AnyCodec, Codec, Deflate, GifLzw, Gzip, Lz77, Lz78, LzHuff, Lzw, UnixCompress};
use std::error::Error;
use std::time::Instant;

/// A value, and its width in bits.
type Field = (u64, u32);

/// A stream is `start`, `unit` over and over, and `end`.
struct Flood {
    name: &'static str,
    codec: AnyCodec,
    start: Vec<u8>,
    unit: Vec<u8>,
    end: Vec<u8>,
}

/// Eight times `fields`, which makes whole bytes.
fn eight_times(fields: &[Field]) -> Vec<u8> {
    let mut writer = BitWriter::<Lsb, _>::new();
    for &(value, width) in fields.repeat(8).iter() {
        writer.write_bits(value, width).unwrap();
    }
    writer.into_bytes()
}

/// A dynamic block whose only code is the end of the block.
fn empty_dynamic_block() -> Vec<Field> {
    // Of the 18 code-length codes sent, those for a run of zeros and for a length of 1 have one bit.
    let length_codes = (0..18).map(|index| (u64::from(index == 2 || index == 17), 3));
    let zeros = |count: u64| [(1, 1), (count - 11, 7)];
    let header = [(0b100, 3), (0, 5), (0, 5), (18 - 4, 4)].into_iter().chain(length_codes);
    // 256 zeros, a 1 for the end of the block and for one distance, and then the end's code.
    header.chain(zeros(138)).chain(zeros(118)).chain([(0, 1); 3]).collect()
}

fn floods() -> [Flood; 10] {
    let blocks = |name, unit| Flood {
        name,
        codec: Deflate::default().into(),
        start: vec![],
        unit,
        end: vec![3, 0],
    };
    let streams = |name, codec: AnyCodec| Flood {
        name,
        unit: codec.compress(&b"ab".repeat(20)).unwrap(),
        codec,
        start: vec![],
        end: vec![],
    };
    let (clear, literal) = ((256, 9), (65, 9));
    [
        blocks("DEFLATE, empty stored blocks", vec![0, 0, 0, 0xFF, 0xFF]),
        blocks("DEFLATE, empty fixed blocks", eight_times(&[(0b010, 10)])),
        blocks("DEFLATE, empty dynamic blocks", eight_times(&empty_dynamic_block())),
        streams("gzip, members of 40 bytes", Gzip::default().into()),
        streams("LZ77, frames of 40 bytes", Lz77::default().into()),
        streams("LzHuff, frames of 40 bytes", LzHuff::default().into()),
        streams("LZW, frames of 40 bytes", Lzw::default().into()),
        streams("LZ78, frames of 40 bytes", Lz78::default().into()),
        Flood {
            name: "GIF, clear codes",
            codec: GifLzw::new(8).unwrap().into(),
            start: vec![],
            unit: eight_times(&[clear]),
            end: vec![1, 1],
        },
        Flood {
            name: "`.Z`, a byte and a clear code",
            codec: UnixCompress::default().into(),
            start: vec![0x1F, 0x9D, 0x90],
            unit: eight_times(&[literal, clear, (0, 54)]),
            end: vec![],
        },
    ]
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Flood | MB/s of input at 4 MB | At 40 MB |\n|---|---|---|");
    for Flood { name, codec, start, unit, end } in floods() {
        print!("| {name} |");
        for len in [4_000_000, 40_000_000] {
            let input = [&start[..], &unit.repeat(len / unit.len()), &end].concat();
            let begun = Instant::now();
            std::io::copy(&mut codec.decoder(&input[..]), &mut std::io::sink())?;
            print!(" {:.0} |", input.len() as f64 / begun.elapsed().as_secs_f64() / 1e6);
        }
        println!();
    }
    Ok(())
}

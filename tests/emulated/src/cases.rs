//! Seeded inputs for the 64-stream kernels, and a line about what becomes of each.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::iter::repeat_n;
use fastrand::Rng;
use huffziv::{Codebook, Codec, Huffman, Level, LzHuff};

/// The least and the greatest length of a block with 64 streams.
const MIN_LEN: usize = 12 << 10;
const MAX_LEN: usize = 64 << 10;
/// The kernels take five rows of 64 bytes at a time.
const BATCH_LEN: usize = 5 * 64;
const LONGEST: u8 = Codebook::FAST_LENGTH;

/// Runs every case. Panics on a result that is wrong whatever the other tier gives.
pub fn run(print: impl Fn(&str)) {
    let rng = &mut Rng::with_seed(1);
    let check = |name: &str, codec: &Huffman, data: &[u8], rng: &mut Rng| {
        print(&format!("case {name}, {} bytes: {}", data.len(), outcome(codec, data, rng)));
    };
    let own = Huffman::default();

    // Only a flat code of bytes has nothing shorter than eight bits, and it saves nothing.
    for shortest in 1..8 {
        for longest in shortest..=LONGEST {
            for symbols in [rng.usize(2..200), 256] {
                let book = random_book(shortest, longest, symbols, rng);
                let name = format!("{} codes of {shortest} to {longest} bits", book.iter().count());
                let data = sample(&book, rng.usize(MIN_LEN..=MAX_LEN), rng);
                check(&format!("own, {name}"), &own, &data, rng);
                let trained = Huffman::with_codebook(book).unwrap();
                check(&format!("trained, {name}"), &trained, &data, rng);
            }
        }
    }

    // Every length of the last row, and every number of rows after the last batch.
    let data = sample(&random_book(2, LONGEST, 256, rng), 3 * MAX_LEN, rng);
    let tails = (0..64).map(|index| MIN_LEN.next_multiple_of(BATCH_LEN) + index % 5 * 64 + index);
    for len in tails.chain([MIN_LEN, MAX_LEN - 1, MAX_LEN, MAX_LEN + MIN_LEN, 3 * MAX_LEN]) {
        check("tail", &own, &data[..len], rng);
    }

    // One stream is as long as a stream can be, and all others as short.
    let book = random_book(1, LONGEST, 256, rng);
    let (common, rare) = (book.iter().next().unwrap().0, book.iter().last().unwrap().0);
    let trained = Huffman::with_codebook(book).unwrap();
    for stream in [0, 7, 8, 31, 32, 63] {
        let mut data = vec![common as u8; MAX_LEN];
        data[stream..].iter_mut().step_by(64).for_each(|byte| *byte = rare as u8);
        check(&format!("own, skewed stream {stream}"), &own, &data, rng);
        check(&format!("trained, skewed stream {stream}"), &trained, &data, rng);
    }
    // The arrays of `LzHuff` have 64 streams too.
    let mut data = data[..20_000].to_vec();
    while data.len() < 120_000 {
        let start = rng.usize(..data.len() - 12);
        data.extend_from_within(start..start + rng.usize(..12));
    }
    for level in [Level::FAST, Level::DEFAULT] {
        print(&format!("case LzHuff {level}: {}", outcome(&LzHuff::new(level), &data, rng)));
    }
    // The loops of byte planes are compiled for each tier, and for each width of number.
    for width in [2, 3, 4, 8] {
        let (mut number, mut data) = (0u64, Vec::new());
        while data.len() < 30_000 {
            number += rng.u64(..2_000);
            data.extend(&number.to_le_bytes()[..width]);
        }
        let outcome = outcome(&LzHuff::new(Level::FAST), &data, rng);
        print(&format!("case LzHuff, numbers of {width} bytes: {outcome}"));
    }
    print("done");
}

/// Compresses `data` and reads it back, both whole and with single bits flipped.
fn outcome(codec: &impl Codec, data: &[u8], rng: &mut Rng) -> String {
    let mut packed = codec.compress(data).unwrap();
    assert!(packed.len() < data.len(), "a stored block tests no kernel");
    assert!(codec.decompress(&packed).unwrap() == data, "the round trip changed the data");
    let len = packed.len();
    // Aim at the code and the stream sizes, at any stream, and at the end of the last.
    let damaged = [0..200, 0..len, len - 32..len].map(|range| {
        let (index, bit) = (rng.usize(range), 1 << rng.u8(..8));
        packed[index] ^= bit;
        let result = codec.decompress(&packed);
        packed[index] ^= bit;
        assert!(result.iter().all(|read| read == data), "damage went unnoticed");
        if result.is_ok() { "harmless" } else { "error" }
    });
    format!("{len} packed, CRC {:08x}, damage {damaged:?}", crc32fast::hash(&packed))
}

/// A complete code with just that range of lengths, for as near to so many `symbols` as it allows.
fn random_book(shortest: u8, longest: u8, symbols: usize, rng: &mut Rng) -> Codebook {
    // Split the last leaf of a flat tree down to the longest length, then any leaf but the first.
    let mut lengths = vec![shortest; (1 << shortest) - 1];
    lengths.extend((shortest + 1..=longest).chain([longest]));
    while lengths.len() < symbols {
        let leaves: Vec<_> = (1..lengths.len()).filter(|&leaf| lengths[leaf] < longest).collect();
        let Some(leaf) = rng.choice(leaves) else { break };
        lengths[leaf] += 1;
        lengths.push(lengths[leaf]);
    }
    lengths.resize(256, 0);
    rng.shuffle(&mut lengths);
    Codebook::from_lengths(&lengths).unwrap()
}

/// Bytes that suit `book`. They hold each of its symbols, and a whole batch of its longest codes.
fn sample(book: &Codebook, len: usize, rng: &mut Rng) -> Vec<u8> {
    let mut urn = Vec::new();
    for (symbol, code) in book.iter() {
        urn.extend(repeat_n(symbol as u8, 1 << (LONGEST - code.length())));
    }
    // The square favours short codes, so that even a nearly flat code saves something.
    let mut data: Vec<_> =
        (0..len).map(|_| urn[(usize::from(rng.u16(..)).pow(2) * urn.len()) >> 32]).collect();
    let rare = book.iter().map(|(symbol, _)| symbol as u8);
    let rare = rare.chain(repeat_n(urn[urn.len() - 1], 2 * BATCH_LEN));
    let start = rng.usize(..MIN_LEN / 2);
    data[start..].iter_mut().zip(rare).for_each(|(byte, symbol)| *byte = symbol);
    data
}

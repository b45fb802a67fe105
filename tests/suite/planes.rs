//! `LzHuff` on arrays of numbers. Only byte planes come this near to their entropy.

use crate::support::data::text;
use crate::support::numbers::{Array, arrays};
use huffziv::{Codec, Compress, Level, LzHuff, SeekDecoder};
use std::io::{Cursor, Read, Seek, SeekFrom, Write};

/// Collects the sizes that are above their bounds, so that one run shows them all.
#[derive(Default)]
struct Misses(Vec<String>);

impl Misses {
    fn check(&mut self, size: usize, bound: usize, case: std::fmt::Arguments<'_>) {
        if size > bound {
            self.0.push(format!("{case}: {size} bytes, above {bound}"));
        }
    }

    fn assert_none(self) {
        assert!(self.0.is_empty(), "{}", self.0.join("\n"));
    }
}

/// The entropy, 5% for Huffman's whole bits, and the layout and the codes of each of the `blocks`.
fn bound(array: &Array, blocks: usize) -> usize {
    array.entropy + array.entropy / 20 + 150 * blocks
}

/// The compressed size, after a round trip.
fn size(codec: &impl Codec, data: &[u8]) -> usize {
    let packed = codec.compress(data).unwrap();
    assert!(codec.decompress(&packed).unwrap() == data);
    packed.len()
}

#[test]
fn the_example_of_the_format_decodes() {
    let payload = b"\x82\x01\x01\x21\x21\xFE\x01\x0A\x00\x82\x83\x7F\x84\x01\x60\x00";
    let numbers = [510u16, 512, 515, 514, 518].map(u16::to_le_bytes).concat();
    // The payload is longer than its block, which therefore cannot be the message's last.
    let message = [b"\xC8\x01\x10", &payload[..], b"\x01"].concat();
    assert_eq!(
        LzHuff::default().bare().decompress(&message).unwrap(),
        [b"!", &numbers[..], b"\n"].concat()
    );
    // An empty block has no sections, so this payload would all be left over.
    assert!(LzHuff::default().bare().decompress(&[b"\x09", &payload[..]].concat()).is_err());
}

#[test]
fn every_level_comes_near_the_entropy() {
    let mut misses = Misses::default();
    for array in arrays(60_000, 1) {
        for level in (1..=9).map(|number| Level::new(number).unwrap()).chain([Level::ULTRA]) {
            let size = size(&LzHuff::new(level), &array.bytes);
            misses.check(size, bound(&array, 1), format_args!("{}, level {level}", array.name));
        }
    }
    misses.assert_none();
}

#[test]
fn a_header_may_have_any_length() {
    let mut misses = Misses::default();
    for array in arrays(60_000, 2) {
        for len in (1..=11).chain([44, 127, 1_001, 2_880]) {
            let size = size(&LzHuff::default(), &[&text(len, 1)[..], &array.bytes].concat());
            misses.check(size, bound(&array, 2) + len, format_args!("{} after {len}", array.name));
        }
    }
    misses.assert_none();
}

#[test]
fn numbers_and_text_may_alternate() {
    let (codec, mut misses) = (LzHuff::default(), Misses::default());
    for len in [50_001, 150_001] {
        let (mut data, mut most) = (Vec::new(), 0);
        for (seed, array) in (0..).zip(arrays(len, 3)) {
            let words = text(30_000, seed);
            most += size(&codec, &words) + bound(&array, 3);
            data.extend([words, array.bytes].concat());
        }
        misses.check(size(&codec, &data), most, format_args!("arrays of {len}"));
    }
    misses.assert_none();
}

#[test]
fn short_bare_messages_gain_and_do_not_depend_on_earlier_ones() {
    let (codec, mut misses) = (LzHuff::default().bare(), Misses::default());
    let (mut kept, mut packed) = (codec.compressor(), vec![0; 9_000]);
    for len in [8_000, 2_048, 4_096, 3_001] {
        for array in arrays(len, 4) {
            let packed_len = kept.compress_message(&array.bytes, &mut packed).unwrap();
            assert!(packed[..packed_len] == codec.compress(&array.bytes).unwrap());
            let size = size(&codec, &array.bytes);
            misses.check(size, bound(&array, 1), format_args!("{len} of {}", array.name));
        }
    }
    misses.assert_none();
}

#[test]
fn write_sizes_change_nothing_and_flushes_little() {
    let (codec, mut misses) = (LzHuff::default(), Misses::default());
    for array in arrays(300_000, 5) {
        let stream = |write_len: usize, flushes: bool| {
            let mut encoder = codec.encoder(Vec::new());
            for piece in array.bytes.chunks(write_len) {
                encoder.write_all(piece).unwrap();
                if flushes {
                    encoder.flush().unwrap();
                }
            }
            encoder.finish().unwrap()
        };
        let whole = codec.compress(&array.bytes).unwrap();
        assert!(stream(997, false) == whole && stream(270_001, false) == whole, "{}", array.name);
        misses.check(whole.len(), bound(&array, 2), format_args!("{}", array.name));
        for len in [5_003, 70_001] {
            let (packed, blocks) = (stream(len, true), array.bytes.len().div_ceil(len));
            assert!(codec.decompress(&packed).unwrap() == array.bytes);
            let most = bound(&array, blocks);
            misses.check(packed.len(), most, format_args!("{}, flushed every {len}", array.name));
        }
    }
    misses.assert_none();
}

#[test]
fn segments_stand_alone_for_seeking_and_for_threads() {
    let codec = LzHuff::default().with_segment_len(1 << 16).unwrap();
    let mut misses = Misses::default();
    for array in arrays(200_000, 6) {
        let packed = codec.compress(&array.bytes).unwrap();
        misses.check(packed.len(), bound(&array, 4), format_args!("{}", array.name));
        let (mut reader, mut seen) = (SeekDecoder::open(Cursor::new(&packed)).unwrap(), [0; 999]);
        for start in [199_001, 65_000, 1, 131_072] {
            reader.seek(SeekFrom::Start(start as u64)).unwrap();
            reader.read_exact(&mut seen).unwrap();
            assert!(array.bytes[start..].starts_with(&seen), "{} at {start}", array.name);
        }
        #[cfg(feature = "parallel")]
        {
            let parallel = huffziv::Parallel::new(codec.clone()).with_threads(2).unwrap();
            assert!(parallel.compress(&array.bytes).unwrap() == packed);
            assert!(parallel.decompress(&packed).unwrap() == array.bytes);
        }
    }
    misses.assert_none();
}

#[test]
fn an_array_and_its_copy_cost_about_one() {
    let (codec, mut misses) = (LzHuff::default(), Misses::default());
    // At an odd length the copy's records are out of step with the first ones.
    for len in [3_000, 3_001, 12_000, 12_001, 24_000, 50_001, 140_000, 300_001] {
        for Array { name, bytes, .. } in arrays(len, 7) {
            let one = size(&codec, &bytes);
            let two = size(&codec, &bytes.repeat(2));
            misses.check(two, one + one / 10 + 100, format_args!("{len} of {name} ({one} alone)"));
        }
    }
    misses.assert_none();
}

#[test]
fn a_copy_after_a_flush_costs_next_to_nothing() {
    let (codec, mut misses) = (LzHuff::default(), Misses::default());
    for len in [4_000, 40_000] {
        for Array { name, bytes, .. } in arrays(len, 8) {
            let mut encoder = codec.encoder(Vec::new());
            (0..2).for_each(|_| encoder.write_all(&bytes).and_then(|()| encoder.flush()).unwrap());
            let (one, packed) = (size(&codec, &bytes), encoder.finish().unwrap());
            assert!(codec.decompress(&packed).unwrap() == bytes.repeat(2));
            let most = one + one / 10 + 100;
            misses.check(packed.len(), most, format_args!("{len} of {name} ({one} alone)"));
        }
    }
    misses.assert_none();
}

//! Repeats of incompressible data, which `LzHuff` finds anywhere in its window at every level.

use crate::support::data::noise;
use huffziv::{Codec, Level, LzHuff};

fn levels() -> impl Iterator<Item = Level> {
    (1..=9).map(|number| Level::new(number).unwrap())
}

fn packed_len(codec: &LzHuff, data: &[u8]) -> usize {
    let packed = codec.compress(data).unwrap();
    assert!(codec.decompress(&packed).unwrap() == data);
    packed.len()
}

#[test]
fn copies_of_noise_cost_next_to_nothing() {
    for (len, gap, copies) in [(200_000, 517, 2), (123_093, 811, 8), (400_003, 0, 3)] {
        let data = [noise(len, 1), vec![0; gap]].concat().repeat(copies);
        for level in levels() {
            for codec in [LzHuff::new(level), LzHuff::new(level).with_window(1 << 23).unwrap()] {
                let packed_len = packed_len(&codec, &data);
                assert!(packed_len < len + len / 100, "{copies} of {len}, {codec:?}: {packed_len}");
            }
        }
    }
}

#[test]
fn a_sequence_that_is_made_of_its_own_copies_takes_few_matches() {
    let thue_morse: Vec<u8> = (0..1u32 << 21).map(|n| b'a' + n.count_ones() as u8 % 2).collect();
    for level in levels().take(4) {
        let packed_len = packed_len(&LzHuff::new(level), &thue_morse);
        assert!(packed_len < 2_000, "level {level}: {packed_len}");
    }
}

#[test]
fn an_edited_copy_of_a_long_dictionary_costs_its_edits() {
    let old = noise(3_000_000, 2);
    let new = old.chunks(100_000).map(|piece| &piece[3..]).collect::<Vec<_>>().join(&b"edit"[..]);
    for level in [Level::FAST, Level::DEFAULT] {
        let codec = LzHuff::new(level).with_window(1 << 23).unwrap().with_dictionary(&old);
        let packed_len = packed_len(&codec, &new);
        assert!(packed_len < 800, "level {level}: {packed_len}");
    }
}

//! Repeats of incompressible data, which `LzHuff` finds anywhere in a wide window at every level.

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
            let packed_len = packed_len(&LzHuff::new(level).with_window(1 << 23).unwrap(), &data);
            assert!(packed_len < len + 500, "{copies} of {len} at level {level}: {packed_len}");
        }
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

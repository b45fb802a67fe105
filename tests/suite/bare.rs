//! Bare messages, which keep the contract as far as a format with no checksum and no end mark can.

use crate::contract::{Subject, messages, one_shot, reading, shapes, writing};
use crate::support::data::{letters, mixed, noise, text};
use crate::support::decode_every_way;
use huffziv::{Codec, Error, Huffman, Level, Lz77, LzHuff};

fn keeps_the_contract(codec: impl Codec + Sync) {
    let subject = &Subject { codec, delimited: None, syncs: true, checksummed: false };
    writing::calls_can_be_retried(subject);
    writing::flush_reaches_the_reader(subject);
    writing::output_does_not_depend_on_splits(subject);
    writing::encoder_reset_forgets_everything(subject);
    reading::empty_input_is_a_stream_and_zero_bytes_are_not(subject);
    reading::damage_is_caught_or_harmless(subject);
    reading::input_does_not_depend_on_splits(subject);
    reading::decoder_reset_forgets_everything(subject);
    reading::limits_are_exact(subject);
    one_shot::exact_buffers_are_enough(subject);
    one_shot::round_trips_stay_within_the_bound(subject);
    one_shot::machines_resume_at_any_byte(subject);
    messages::kept_machines_give_the_one_shot_bytes(subject);
    shapes::every_shape_gives_the_same_bytes_through_failures(subject);
    for len in (0..300).chain([1_023, 1_024, 4_096]) {
        assert!(subject.codec.compress(&noise(len, 1)).unwrap().len() <= len + 3);
    }
    survives_damage(&subject.codec);
}

fn survives_damage(codec: &impl Codec) {
    let mut rng = fastrand::Rng::with_seed(1);
    for data in [text(256, 1), text(4_096, 2), mixed(4_096, 3), letters(999, 3, 4)] {
        let (good, mut refused) = (codec.compress(&data).unwrap(), 0);
        for _ in 0..400 {
            let mut bad = good.clone();
            let reach = rng.choice([4, good.len()]).unwrap().min(good.len());
            bad[rng.usize(..reach)] = rng.u8(..);
            bad.truncate(rng.usize(1..3 * good.len()));
            match codec.decompress_with_limit(&bad, 5_000) {
                Ok(data) => assert!(data.len() <= 5_000),
                Err(error) => refused += usize::from(error != Error::Stalled),
            }
        }
        assert!(refused > 100, "{refused}");
    }
}

#[test]
fn huffman() {
    keeps_the_contract(Huffman::default().bare());
}

#[test]
fn lz77() {
    keeps_the_contract(Lz77::new(Level::FAST).with_dictionary(&text(900, 1)).bare());
}

#[test]
fn lzhuff() {
    keeps_the_contract(LzHuff::new(Level::new(3).unwrap()).bare());
}

#[test]
fn a_reader_needs_neither_the_level_nor_the_window() {
    let data = noise(70_000, 1).repeat(2);
    let packed = LzHuff::new(Level::BEST).bare().compress(&data).unwrap();
    let reader = LzHuff::new(Level::FAST).with_window(256).unwrap().bare();
    assert!(packed.len() < 71_000 && reader.decompress(&packed).unwrap() == data);
}

#[test]
fn a_stored_message_shows_a_wrong_length() {
    let codec = Lz77::default().bare();
    let packed = codec.compress(b"short").unwrap();
    assert_eq!(packed, b"\x51short");
    assert!(matches!(
        decode_every_way(&codec, &packed[..5]).1,
        Some(Error::Truncated { offset: 5, .. })
    ));
    let (data, error) = decode_every_way(&codec, b"\x51short!");
    assert!(data == b"short" && matches!(error, Some(Error::TrailingData { offset: 6, .. })));
}

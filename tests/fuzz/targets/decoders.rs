//! Every decoder on any bytes: no crash, and one outcome however the input is split.
#![no_main]

use huffziv::{AnyCodec, Auto, Codec, Error, GifLzw, Gzip, TiffLzw};
use huffziv_fuzz::{Choices, LIMIT, decode};

fn check(codec: &impl Codec, packed: &[u8], step: usize) {
    let (data, error) = decode(codec, packed, usize::MAX);
    assert_ne!(error, Some(Error::Stalled));
    assert!(decode(codec, packed, step) == (data.clone(), error.clone()));
    assert!(codec.decompress_with_limit(packed, LIMIT) == error.map_or(Ok(data), Err));
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let (mode, setting, step) = (choices.byte(), choices.byte(), 1 + usize::from(choices.byte()));
    let codec: AnyCodec = match mode % 8 {
        0 => return check(&Auto::default(), choices.0, step),
        1 => GifLzw::new(1 + setting % 11).unwrap().lenient().into(),
        2 => TiffLzw::default().with_expected_len(setting.into()).into(),
        3 => Gzip::default().lenient().into(),
        _ => choices.codec(),
    };
    if mode % 8 < 6 {
        return check(&codec, choices.0, step);
    }
    // Damage to a valid stream gets past the headers at once.
    let (place, mask) = (choices.size(), choices.byte());
    let mut packed = codec.compress(&choices.data(500)).unwrap();
    let len = packed.len();
    packed[place % len] ^= mask;
    check(&codec, &packed, step);
});

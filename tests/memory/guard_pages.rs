//! Every kernel on buffers that touch an unreadable page, so that one byte too far is a crash.

use crate::data::{letters, mixed, text};
use crate::guarded::with_guards;
use crate::numbers::arrays;
use huffziv::{Codec, Huffman, Lz77, LzHuff};

#[test]
fn no_codec_strays_from_its_buffers_or_shows_what_they_held() {
    with_guards(|input, output| {
        let mut rng = fastrand::Rng::with_seed(1);
        for codec in crate::codecs() {
            for len in (0..40).chain([333, 5_000, 49_152, 50_001, 65_535, 200_000]) {
                for data in [text(len, 1), mixed(len, len as u64), letters(len, 2, 1)] {
                    let packed = codec.compress(&data).unwrap();
                    for (at_end, filler) in [(true, 0x00), (true, 0xFF), (false, 0x5A)] {
                        let target = output.place(&vec![filler; packed.len()], at_end);
                        assert_eq!(
                            codec.compress_into(input.place(&data, at_end), target),
                            Ok(packed.len())
                        );
                        assert!(*target == packed);

                        let (source, target) = (
                            input.place(&packed, at_end),
                            output.place(&vec![filler; len], at_end),
                        );
                        assert!(
                            codec.decompress_into(source, target) == Ok(len) && *target == data
                        );

                        source[rng.usize(..packed.len())] ^= 1 << rng.u8(..8);
                        let outcome =
                            codec.decompress_into(source, target).map(|len| target[..len].to_vec());
                        let mut plain = vec![!filler; len];
                        assert!(
                            outcome
                                == codec
                                    .decompress_into(source, &mut plain)
                                    .map(|len| plain[..len].to_vec())
                        );
                    }
                }
            }
        }
    });
}

/// With no checksum in the way, damage reaches every part of a block decoder.
#[test]
fn damaged_bare_messages_stay_within_their_buffers() {
    fn check(codec: impl Codec) {
        with_guards(|input, output| {
            let mut rng = fastrand::Rng::with_seed(2);
            for len in [30, 256, 4_096, 100_000] {
                for data in [text(len, 1), mixed(len, 2), letters(len, 3, 3)] {
                    let packed = codec.compress(&data).unwrap();
                    for round in 0..200 {
                        let source = input.place(&packed, round % 2 == 0);
                        source[rng.usize(..packed.len()) >> rng.u32(..6)] = rng.u8(..);
                        let [first, second] = [0x00, 0xD7].map(|filler| {
                            let target = output.place(&vec![filler; len], round % 2 == 0);
                            codec.decompress_into(source, target).map(|len| target[..len].to_vec())
                        });
                        assert!(first == second);
                    }
                }
            }
        });
    }
    check(Huffman::default().bare());
    check(Lz77::default().bare());
    check(LzHuff::default().bare());
}

#[test]
fn planes_stay_within_their_buffers_whole_or_damaged() {
    with_guards(|input, output| {
        let (codec, mut rng, mut refused) =
            (LzHuff::default().bare(), fastrand::Rng::with_seed(3), 0);
        for (len, text_len) in [(2_048, 0), (4_099, 0), (49_152, 0), (50_001, 9_000)] {
            for array in arrays(len, 1) {
                let data = [text(text_len, 1), array.bytes].concat();
                let packed = codec.compress(&data).unwrap();
                for at_end in [true, false] {
                    let target = output.place(&vec![0xFF; packed.len()], at_end);
                    let outcome = codec.compress_into(input.place(&data, at_end), target);
                    assert!(outcome == Ok(packed.len()) && *target == packed, "{}", array.name);
                }
                for round in 0..60 {
                    let source = input.place(&packed, round % 2 == 0);
                    if round >= 2 {
                        source[rng.usize(..packed.len()) >> rng.u32(..12)] = rng.u8(..);
                    }
                    let [first, second] = [0x00, 0xD7].map(|filler| {
                        let target = output.place(&vec![filler; data.len()], round % 2 == 0);
                        codec.decompress_into(source, target).map(|len| target[..len].to_vec())
                    });
                    assert!(first == second && (round >= 2 || first.as_ref() == Ok(&data)));
                    refused += usize::from(first.is_err());
                }
            }
        }
        assert!(refused > 200, "{refused}");
    });
}

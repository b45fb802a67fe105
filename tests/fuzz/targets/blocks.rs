//! The native block decoders on any payload, with the checksum out of the way.
//!
//! A checksum error says what the checksum should be, so it is mended and the frame decoded again.
#![no_main]

use huffziv::{AnyCodec, Codec, Error, Huffman, Lz77, Lz78, LzHuff, Lzw, WhenFull};
use huffziv_fuzz::{Choices, DICTIONARY, TRAINED, trained};

/// The length of a frame with no data, less its end marker.
fn header_of(codec: &AnyCodec) -> Vec<u8> {
    let empty = codec.compress(&[]).unwrap();
    empty[..empty.len() - 5].to_vec()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let (kind, setting) = (choices.byte(), choices.byte());
    let bits = 9 + u32::from(setting % 2) * 7;
    let (codec, layouts): (AnyCodec, u8) = match kind % 9 {
        0 => (Huffman::default().into(), 3),
        1 => (trained(setting).into(), 6),
        2 => (Lz77::default().with_window(1 << 26).unwrap().into(), 1),
        3 => (Lz77::default().with_dictionary(DICTIONARY).into(), 1),
        4 => (Lzw::default().with_max_bits(bits).unwrap().into(), 2),
        5 => (Lz78::default().with_max_bits(bits).unwrap().into(), 2),
        6 => (LzHuff::default().with_window(1 << 8).unwrap().into(), 3),
        7 => (LzHuff::default().with_trained(&TRAINED).into(), 3),
        _ => (Lz78::default().with_max_bits(9).unwrap().with_policy(WhenFull::Evict).into(), 2),
    };
    let mut frame = header_of(&codec);
    let (mut total, mut checksums) = (0, Vec::new());
    while !choices.0.is_empty() && checksums.len() < 4 {
        let (tag, raw_len, packed_len) =
            (choices.byte(), choices.size() / 8 + 1, choices.size() + 1);
        let payload = choices.take(packed_len);
        let starts_segment = if checksums.is_empty() { 0x40 } else { tag & 0x40 };
        let start = frame.len();
        if tag % 16 == 15 {
            frame.extend([starts_segment | 0x30].iter().chain(&payload.len().to_le_bytes()[..3]));
            total += payload.len();
        } else {
            frame.push(starts_segment | 0x30 | (2 + tag % layouts));
            frame
                .extend(raw_len.to_le_bytes()[..3].iter().chain(&payload.len().to_le_bytes()[..3]));
            total += raw_len;
        }
        checksums.push((start as u64, frame.len()));
        frame.extend([0; 4].iter().chain(payload));
    }
    // Exactly sized buffers let the sanitizer see one byte too many. A result must not depend on what
    // the buffer held, so the next round's checksum must agree with this one's.
    let mut mended = Vec::new();
    for filler in 0.. {
        let Err(Error::Checksum { offset, computed, .. }) =
            codec.decompress_into(&frame.clone(), &mut vec![filler; total])
        else {
            break;
        };
        assert!(!mended.contains(&offset), "the output depends on what the buffer held before");
        mended.push(offset);
        let &(_, place) = checksums.iter().find(|&&(start, _)| start == offset).unwrap();
        frame[place..place + 4].copy_from_slice(&computed.to_le_bytes());
    }
});

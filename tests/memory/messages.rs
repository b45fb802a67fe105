//! A kept machine allocates nothing once it has met its messages.

use crate::data::{mixed, noise, text};
use crate::heap::with_cap;
use crate::numbers::arrays;
use huffziv::{Codec, Compress, Decompress, Dictionary, Huffman, Level, Lz77, LzHuff, Zlib};

fn check(codec: impl Codec) {
    let messages = |seed| {
        [4_096, 256, 0, 1_000].map(|len| [text(len, seed), mixed(len, seed), noise(len, seed)])
    };
    let (mut compressor, mut decompressor) = (codec.compressor(), codec.decompressor());
    let (mut packed, mut unpacked) = (vec![0; 8_192], Vec::with_capacity(8_192));
    for (seeds, cap) in [(0..8, usize::MAX), (0..8, 0)] {
        for message in seeds.flat_map(messages).flatten() {
            unpacked.clear();
            let outcome = with_cap(cap, || {
                let len = compressor.compress_message(&message, &mut packed)?;
                decompressor.decompress_message_to_vec(&packed[..len], &mut unpacked, 4_096)
            });
            assert!(outcome == Ok(message.len()) && unpacked == message);
        }
    }
}

#[test]
fn kept_machines_do_not_allocate() {
    crate::codecs().for_each(check);
    let dictionary =
        Dictionary::train(&text(99_000, 1).chunks(300).collect::<Vec<_>>(), 9_000).unwrap();
    check(Zlib::default().with_dictionary(dictionary.content()));
    check(Huffman::default().bare());
    for level in [Level::FAST, Level::BEST] {
        check(Lz77::new(level).with_dictionary(dictionary.content()).bare());
        check(LzHuff::new(level).with_trained(&dictionary).bare());
    }
}

#[test]
fn kept_machines_do_not_allocate_for_planes() {
    let arrays = [50_000, 2_000, 20_000].into_iter().flat_map(|len| arrays(len, 1));
    let messages: Vec<Vec<u8>> = arrays
        .flat_map(|array| [[&text(9_000, 1)[..], &array.bytes].concat(), array.bytes])
        .collect();
    let codec = LzHuff::default().bare();
    let (mut compressor, mut decompressor) = (codec.compressor(), codec.decompressor());
    let (mut packed, mut unpacked) = (vec![0; 1 << 16], Vec::with_capacity(1 << 17));
    for cap in [usize::MAX, 0] {
        for message in &messages {
            unpacked.clear();
            let outcome = with_cap(cap, || {
                let len = compressor.compress_message(message, &mut packed)?;
                decompressor.decompress_message_to_vec(&packed[..len], &mut unpacked, 1 << 16)
            });
            assert!(outcome == Ok(message.len()) && unpacked == *message);
        }
    }
}

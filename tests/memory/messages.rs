//! A kept machine allocates nothing once it has met its messages.

use crate::data::{mixed, noise, text};
use crate::heap::with_cap;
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

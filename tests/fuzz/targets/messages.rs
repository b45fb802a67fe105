//! Bare messages through kept machines: any data comes back, and any bytes, with no checksum in the way,
//! give one outcome whatever the buffer held and however they arrive.
#![no_main]

use huffziv::{Codec, Compress, Decompress, Error, Huffman, Lz77, LzHuff};
use huffziv_fuzz::{Choices, DICTIONARY, LIMIT, TRAINED, decode, level};
use std::cell::RefCell;
use std::collections::HashMap;

type Kept<C> = RefCell<HashMap<u8, (<C as Codec>::Compressor, <C as Codec>::Decompressor)>>;

thread_local! {
    static HUFFMAN: Kept<Huffman> = RefCell::default();
    static LZ77: Kept<Lz77> = RefCell::default();
    static LZHUFF: Kept<LzHuff> = RefCell::default();
}

fn check<C: Codec>(codec: C, kept: &Kept<C>, key: u8, mut choices: Choices<'_>) {
    let mut kept = kept.borrow_mut();
    let (compressor, decompressor) =
        kept.entry(key).or_insert_with(|| (codec.compressor(), codec.decompressor()));
    let (mode, place, mask) = (choices.byte(), choices.size(), choices.byte());
    let mut packed = choices.0.to_vec();
    if mode % 4 > 0 {
        let data = choices.data(choices.max_len());
        packed.clear();
        compressor.compress_message_to_vec(&data, &mut packed).unwrap();
        assert!(mode < 224 || packed == codec.compress(&data).unwrap());
        let mut exact = vec![0xA5; data.len()];
        assert!(
            decompressor.decompress_message(&packed.clone(), &mut exact) == Ok(data.len())
                && exact == data
        );
        let len = packed.len();
        packed[place % len] ^= mask;
    }
    let (data, error) = decode(&codec, &packed, 1 + usize::from(mode));
    // Exactly sized buffers let the sanitizer see one byte too many.
    let mut exact = vec![mask; data.len()];
    match (decompressor.decompress_message(&packed.clone(), &mut exact), error) {
        (Ok(len), None) => assert!(len == data.len() && exact == data),
        (Err(Error::OutputTooSmall { .. }), Some(Error::Limit { limit: LIMIT })) => {}
        (outcome, error) => assert!(error.is_some() && outcome.err() == error),
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let key = choices.byte() % 66;
    match key / 11 {
        0 => HUFFMAN.with(|kept| check(Huffman::default().bare(), kept, 0, choices)),
        1 => LZ77.with(|kept| check(Lz77::new(level(key)).bare(), kept, key, choices)),
        2 => LZ77.with(|kept| {
            check(Lz77::new(level(key)).with_dictionary(DICTIONARY).bare(), kept, key, choices)
        }),
        3 => LZHUFF.with(|kept| {
            check(LzHuff::new(level(key)).with_trained(&TRAINED).bare(), kept, key, choices)
        }),
        _ => LZHUFF.with(|kept| check(LzHuff::new(level(key)).bare(), kept, key, choices)),
    }
});

//! Any data, settings, splits and flushes: the data comes back, and splits change no byte.
#![no_main]

use huffziv::Codec;
use huffziv_fuzz::{Choices, Trickle, drain};
use std::io::Write;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let codec = choices.codec();
    let (write_step, read_step) = (1 + choices.size(), 1 + choices.size());
    let flushes: Vec<usize> = (0..choices.byte() % 6).map(|_| choices.size()).collect();
    let data = choices.data(choices.max_len());

    let mut encoder = codec.encoder(Vec::new());
    // The second round also shows that a reset leaves nothing behind.
    let [whole, split] = [usize::MAX, write_step].map(|step| {
        let mut rest = &data[..];
        for &len in &flushes {
            let piece = rest.split_off(..len.min(rest.len())).unwrap();
            piece.chunks(step).for_each(|part| encoder.write_all(part).unwrap());
            encoder.flush().unwrap();
        }
        rest.chunks(step).for_each(|part| encoder.write_all(part).unwrap());
        encoder.reset(Vec::new()).unwrap()
    });
    assert!(whole == split);
    assert!(!flushes.is_empty() || whole.len() <= codec.max_compressed_len(data.len()));
    let mut exact = vec![0xA5; data.len()];
    assert!(codec.decompress_into(&whole, &mut exact) == Ok(data.len()) && exact == data);
    assert!(drain(codec.decoder(Trickle(&whole[..], read_step))) == (data, None));
});

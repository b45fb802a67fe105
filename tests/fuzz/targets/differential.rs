//! Against `flate2` and `weezl`: each reads the other's streams, and both judge any bytes alike.
#![no_main]

use flate2::{Compression, FlushDecompress, Status, read};
use huffziv::{Codec, Deflate, Error, GifLzw, TiffLzw};
use huffziv_fuzz::{Choices, decode, level};
use std::io::Read;
use weezl::BitOrder;

/// What `flate2` makes of raw DEFLATE, if it takes it for a whole stream.
fn their_inflate(packed: &[u8], capacity: usize) -> Option<Vec<u8>> {
    let mut data = Vec::with_capacity(capacity);
    let status =
        flate2::Decompress::new(false).decompress_vec(packed, &mut data, FlushDecompress::Finish);
    status.is_ok_and(|status| status == Status::StreamEnd).then_some(data)
}

fn judge_deflate(packed: &[u8]) {
    let (data, error) = decode(&Deflate::default(), packed, usize::MAX);
    if !matches!(error, Some(Error::Limit { .. })) {
        assert!(their_inflate(packed, data.len() + 1_000) == error.is_none().then_some(data));
    }
}

fn exchange_lzw(
    ours: impl Codec,
    mut encoder: weezl::encode::Encoder,
    mut decoder: weezl::decode::Decoder,
    data: &[u8],
) {
    assert!(decoder.decode(&ours.compress(data).unwrap()).unwrap() == data);
    assert!(ours.decompress(&encoder.encode(data).unwrap()).unwrap() == data);
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    use weezl::{decode::Decoder, encode::Encoder};
    let mut choices = Choices(input);
    let (kind, setting) = (choices.byte(), choices.byte());
    let size = 2 + setting % 7;
    match kind % 6 {
        0 | 1 => judge_deflate(choices.0),
        2 => {
            let (place, data) = (choices.size(), choices.data(choices.max_len()));
            let ours = Deflate::new(level(setting)).compress(&data).unwrap();
            assert!(their_inflate(&ours, data.len() + 1).as_ref() == Some(&data));
            let mut theirs = Vec::new();
            read::DeflateEncoder::new(&data[..], Compression::new((setting % 10).into()))
                .read_to_end(&mut theirs)
                .unwrap();
            assert!(Deflate::default().decompress(&theirs).unwrap() == data);
            let len = theirs.len();
            theirs[place % len] ^= kind;
            judge_deflate(&theirs);
        }
        3 => {
            let pixels: Vec<u8> = choices
                .data(choices.max_len())
                .iter()
                .map(|byte| byte & (0xFF >> (8 - size)))
                .collect();
            exchange_lzw(
                GifLzw::new(size).unwrap(),
                Encoder::new(BitOrder::Lsb, size),
                Decoder::new(BitOrder::Lsb, size),
                &pixels,
            );
        }
        4 => {
            let (encoder, decoder) = (
                Encoder::with_tiff_size_switch(BitOrder::Msb, 8),
                Decoder::with_tiff_size_switch(BitOrder::Msb, 8),
            );
            exchange_lzw(TiffLzw::default(), encoder, decoder, &choices.data(choices.max_len()));
        }
        _ => {
            let (data, error) = decode(&GifLzw::new(size).unwrap(), choices.0, usize::MAX);
            if !matches!(error, Some(Error::Limit { .. })) {
                assert!(
                    Decoder::new(BitOrder::Lsb, size).decode(choices.0).ok()
                        == error.is_none().then_some(data)
                );
            }
        }
    }
});

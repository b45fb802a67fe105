//! The contract of the methods for whole messages and for vectors.

use super::Subject;
use crate::support::data::{mixed, text};
use huffziv::{Codec, Compress, Decompress, Error, Flush, Input, Status};

pub fn kept_machines_give_the_one_shot_bytes(Subject { codec, .. }: &Subject<impl Codec>) {
    let (mut compressor, mut decompressor) = (codec.compressor(), codec.decompressor());
    for (seed, len) in (0..).zip([300, 0, 70_000, 1, 4_096, 256, 300_000, 256, 40, 4_096]) {
        let data = if seed % 3 == 2 { mixed(len, seed) } else { text(len, seed) };
        let expected = codec.compress(&data).unwrap();
        // A message that fails leaves nothing behind.
        assert!(compressor.compress_message(&data, &mut vec![0; expected.len() / 2]).is_err());
        let _ = decompressor.decompress_message(&expected[..expected.len() / 2], &mut [0; 99]);

        let mut packed = vec![0; expected.len()];
        assert_eq!(compressor.compress_message(&data, &mut packed), Ok(expected.len()));
        assert_eq!(compressor.compress_message_to_vec(&data, &mut packed), Ok(expected.len()));
        assert!(packed == expected.repeat(2));
        let mut unpacked = vec![0; len];
        assert_eq!(decompressor.decompress_message(&expected, &mut unpacked), Ok(len));
        let mut append =
            |limit| decompressor.decompress_message_to_vec(&expected, &mut unpacked, limit);
        if let Some(limit) = (len as u64).checked_sub(1) {
            assert_eq!(append(limit), Err(Error::Limit { limit }));
        }
        assert_eq!(append(len as u64), Ok(len));
        assert!(unpacked == data.repeat(2));
    }
}

pub fn appending_puts_off_no_error(Subject { codec, delimited, .. }: &Subject<impl Codec>) {
    let (data, mut compressor, mut packed) = (text(400_000, 20), codec.compressor(), Vec::new());
    for piece in data.chunks(150_000) {
        let progress = compressor.compress_to_vec(piece, &mut packed, Flush::None).unwrap();
        assert_eq!((progress.consumed, progress.status), (piece.len(), Status::NeedsInput));
    }
    compressor.compress_to_vec(&[], &mut packed, Flush::Finish).unwrap();
    assert!(packed == codec.compress(&data).unwrap());

    let (mut decompressor, mut unpacked) = (codec.decompressor(), Vec::with_capacity(1 << 20));
    let (front, back) = packed.split_at(packed.len() / 3);
    decompressor.decompress_to_vec(front, &mut unpacked, Input::Partial, u64::MAX).unwrap();
    let progress = decompressor.decompress_to_vec(back, &mut unpacked, Input::Last, u64::MAX);
    assert!(progress.unwrap().status == Status::Done && unpacked == data);

    decompressor.reset();
    unpacked.clear();
    let cut = &packed[..packed.len() - 1];
    let outcome = decompressor.decompress_to_vec(cut, &mut unpacked, Input::Last, u64::MAX);
    assert!(delimited.is_none() || matches!(outcome, Err(Error::Truncated { .. })));
    assert!(unpacked.len() >= 256 << 10 && data.starts_with(&unpacked));
}

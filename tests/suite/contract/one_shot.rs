//! The contract of the one-shot methods and the state machines.

use super::Subject;
use crate::support::data::{any_input, mixed, noise};
use crate::support::{drain, seeded};
use huffziv::{Codec, Compress, Decompress, Error, Flush, Input, Progress, Status};
use proptest::prelude::*;
use std::io::Write;

pub fn exact_buffers_are_enough(Subject { codec, .. }: &Subject<impl Codec>) {
    for len in [1, 100, 65_536, 262_144, 300_001] {
        let data = mixed(len, 17);
        let packed = codec.compress(&data).unwrap();
        for extra in [0, 1, 500_000] {
            let mut buffer = vec![0xEE; packed.len() + extra];
            assert_eq!(codec.compress_into(&data, &mut buffer), Ok(packed.len()));
            assert!(buffer.starts_with(&packed));
            let mut buffer = vec![0xEE; len + extra];
            assert_eq!(codec.decompress_into(&packed, &mut buffer), Ok(len));
            assert!(buffer.starts_with(&data));
        }
        let too_small = |capacity| Err(Error::OutputTooSmall { capacity });
        assert_eq!(
            codec.compress_into(&data, &mut vec![0; packed.len() - 1]),
            too_small(packed.len() - 1)
        );
        assert_eq!(codec.decompress_into(&packed, &mut vec![0; len - 1]), too_small(len - 1));
    }
}

pub fn round_trips_stay_within_the_bound(Subject { codec, .. }: &Subject<impl Codec>) {
    let check = |data: &[u8]| {
        let packed = codec.compress(data).unwrap();
        assert!(packed.len() <= codec.max_compressed_len(data.len()));
        assert!(codec.decompress(&packed).unwrap() == data);
    };
    proptest!(seeded(80), |(data in any_input().no_shrink())| check(&data));
    (0..300).chain([1 << 20]).for_each(|len| check(&noise(len, 18)));
    assert_eq!(codec.max_compressed_len(usize::MAX), usize::MAX);
}

/// Runs a machine on slices of random sizes, empty ones too. `step` is told when input is all there is.
fn run_in_pieces(
    input: &[u8],
    seed: u64,
    mut step: impl FnMut(&[u8], &mut [u8], bool) -> Progress,
) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut size = || (1usize << rng.u8(..20)) / 2;
    let (mut start, mut end, mut output) = (0, 0, Vec::new());
    let mut room = vec![0x5A; 1 << 18];
    loop {
        end = input.len().min(end.max(start + size()));
        let progress = step(&input[start..end], &mut room[..size()], end == input.len());
        start += progress.consumed;
        output.extend(&room[..progress.produced]);
        // A machine may not count on what it delivered staying where it was.
        room[..progress.produced].fill(0x5A);
        match progress.status {
            Status::Done => return output,
            Status::NeedsInput => assert!(start == end && end < input.len()),
            Status::NeedsOutput => {}
        }
    }
}

pub fn machines_resume_at_any_byte(Subject { codec, .. }: &Subject<impl Codec>) {
    let (mut compressor, mut decompressor) = (codec.compressor(), codec.decompressor());
    for seed in 0..12 {
        let data = mixed(1 << (9 + seed), seed);
        let packed = run_in_pieces(&data, seed, |input, output, last| {
            compressor
                .compress(input, output, if last { Flush::Finish } else { Flush::None })
                .unwrap()
        });
        assert!(packed == codec.compress(&data).unwrap());
        assert_eq!(compressor.compress(b"more", &mut [0; 99], Flush::None), Err(Error::Finished));
        let unpacked = run_in_pieces(&packed, seed, |input, output, last| {
            decompressor
                .decompress(input, output, if last { Input::Last } else { Input::Partial })
                .unwrap()
        });
        assert!(unpacked == data);
        compressor.reset();
        decompressor.reset();
    }
}

pub fn a_small_stack_is_enough(Subject { codec, .. }: &Subject<impl Codec + Sync>) {
    let data = mixed(400_000, 19);
    let round_trip = || {
        let mut encoder = codec.encoder(Vec::new());
        encoder.write_all(&data[..2_000]).and_then(|()| encoder.flush()).unwrap();
        encoder.write_all(&data[2_000..]).unwrap();
        drain(codec.decoder(&encoder.finish().unwrap()[..]))
    };
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(128 << 10).spawn_scoped(scope, round_trip);
        assert!(thread.unwrap().join().unwrap() == (data.clone(), None));
    });
}

//! Coding on threads.

use crate::contract::{Subject, contract};
use crate::support::data::{mixed, text};
use crate::support::drain;
use crate::support::io::{Probe, Trickle, Untouchable};
use huffziv::{
    AnyCodec, Codebook, Codec, Error, Gzip, Histogram, Huffman, Level, Lz77, Lz78, Lzw, Parallel,
    TiffLzw, Zlib,
};
use std::io::{Read, Write};

const MIB: usize = 1 << 20;

fn on(threads: usize, codec: impl Into<AnyCodec>) -> Parallel {
    Parallel::new(codec).with_threads(threads).unwrap()
}

contract! {
    huffman: Subject::checked(on(2, Huffman::default()), |_| on(2, Huffman::default().single_frame()));
    lzw: Subject::checked(on(3, Lzw::default()), |_| on(3, Lzw::default().single_frame()));
    gzip: Subject::checked(on(2, Gzip::new(Level::FAST)), |_| on(2, Gzip::default().single_member()));
}

fn compress_flushing_at(codec: &impl Codec, data: &[u8], points: &[usize]) -> Vec<u8> {
    let (mut encoder, mut start) = (codec.encoder(Vec::new()), 0);
    for &point in points {
        encoder.write_all(&data[start..point]).and_then(|()| encoder.flush()).unwrap();
        start = point;
    }
    encoder.write_all(&data[start..]).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn native_frames_are_those_of_one_thread() {
    let data = mixed(12 * MIB, 1);
    let with_dictionary = Lz77::new(Level::FAST).with_dictionary(&data[..9_000]);
    let codecs: [AnyCodec; 5] = [
        Huffman::default().into(),
        Lz77::new(Level::new(4).unwrap()).into(),
        with_dictionary.into(),
        Lzw::default().into(),
        Lz78::default().into(),
    ];
    for codec in codecs {
        for (threads, points) in [(1, &[][..]), (3, &[0, 10, 4 * MIB, 9 * MIB + 5, 9 * MIB + 6])] {
            let packed = compress_flushing_at(&on(threads, codec.clone()), &data, points);
            assert!(packed == compress_flushing_at(&codec, &data, points), "{codec}");
            assert!(on(threads, codec.clone()).decompress(&packed).unwrap() == data);
            let mut output = vec![0; data.len() + threads - 1];
            assert_eq!(
                on(threads, codec.clone()).decompress_into(&packed, &mut output),
                Ok(data.len())
            );
            assert!(output.starts_with(&data));
        }
    }
}

#[test]
fn gzip_is_one_standard_member_of_nearly_the_same_size() {
    let data = text(4 * MIB + 77, 2);
    let packed = on(2, Gzip::default()).compress(&data).unwrap();
    assert!(drain(flate2::read::GzDecoder::new(&packed[..])) == (data.clone(), None));
    assert!(packed.len() <= Gzip::default().compress(&data).unwrap().len() * 101 / 100);
    assert!(packed == on(5, Gzip::default()).compress(&data).unwrap());

    let zlib = Zlib::new(Level::FAST).with_dictionary(&data[..999]);
    let packed =
        compress_flushing_at(&on(2, zlib.clone()), &data[..3 * MIB], &[5, MIB, 2 * MIB + 1]);
    assert!(zlib.decompress(&packed).unwrap() == data[..3 * MIB]);
    assert_eq!(on(2, TiffLzw::default()).compress(b"alone"), TiffLzw::default().compress(b"alone"));
}

#[test]
fn damage_gives_what_one_thread_gives() {
    let packed = Huffman::default().compress(&text(5 * MIB, 3)).unwrap().repeat(2);
    let (mut rng, mut output) = (fastrand::Rng::with_seed(3), vec![0; 10 * MIB]);
    for round in 0..24 {
        let mut bad = packed.clone();
        let place =
            if round < 6 { packed.len() / 2 - 3 + 3 * round } else { rng.usize(..bad.len()) };
        if round % 3 == 2 {
            bad.truncate(place)
        } else {
            bad[place] ^= 1 << rng.u8(..8)
        }
        let threaded = drain(on(2, Huffman::default()).decoder(Trickle::new(&bad[..], 99_991)));
        assert!(
            threaded == drain(Huffman::default().decoder(&bad[..])),
            "at {place}: {:?}",
            threaded.1
        );
        assert_eq!(
            on(2, Huffman::default()).decompress_into(&bad, &mut output),
            Huffman::default().decompress_into(&bad, &mut output),
        );
    }
}

#[test]
fn decompressing_into_a_slice_keeps_to_the_frames_and_the_room() {
    let data = text(3 * MIB, 7);
    let packed = Huffman::default().compress(&data).unwrap().repeat(2);
    let mut output = vec![0; 6 * MIB];
    let (all, one) = (on(2, Huffman::default()), on(2, Huffman::default().single_frame()));
    assert_eq!(all.decompress_into(&packed, &mut output), Ok(6 * MIB));
    assert!(output == data.repeat(2));
    assert_eq!(one.decompress_into(&packed, &mut output), Ok(3 * MIB));
    for capacity in [0, 2 * MIB, 6 * MIB - 1] {
        let outcome = all.decompress_into(&packed, &mut output[..capacity]);
        assert!(
            matches!(outcome, Err(Error::OutputTooSmall { capacity: told, .. }) if told == capacity)
        );
    }
    let outcome = all.decompress_into(&[&packed[..], b"more"].concat(), &mut output);
    assert!(matches!(outcome, Err(Error::TrailingData { .. })));
}

#[test]
fn a_long_flushed_message_arrives_without_more_input() {
    let (data, codec) = (text(3 * MIB, 4), on(2, Huffman::default()));
    let probe = Probe::default();
    let mut encoder = codec.encoder(probe.clone());
    encoder.write_all(&data).and_then(|()| encoder.flush()).unwrap();
    let mut seen = vec![0; data.len()];
    codec.decoder(probe.bytes().chain(Untouchable)).read_exact(&mut seen).unwrap();
    assert!(seen == data);
}

#[test]
fn neither_side_runs_far_ahead() {
    let (data, codec) = (text(16 * MIB, 5), on(2, Huffman::default()));
    let mut encoder = codec.encoder(Vec::new());
    encoder.write_all(&data).unwrap();
    assert!(drain(Huffman::default().decoder(&encoder.get_ref()[..])).0.len() >= 10 * MIB);
    let packed = encoder.finish().unwrap();
    let mut decoder = codec.decoder(&packed[..]);
    decoder.read_exact(&mut [0]).unwrap();
    assert!(decoder.total_in() < packed.len() as u64 * 6 / 16);
}

#[test]
fn a_byte_without_a_code_is_refused_at_once() {
    let codec =
        on(2, Huffman::with_codebook(Codebook::from_histogram(&Histogram::of(b"ab"))).unwrap());
    let mut encoder = codec.encoder(Vec::new());
    let error = encoder.write_all(&[b"ab".repeat(MIB), b"ax".to_vec()].concat()).unwrap_err();
    assert!(
        matches!(Error::from_io(&error), Some(&Error::NoCode { offset, .. }) if offset == 2 * MIB as u64 + 1)
    );
    assert_eq!(codec.decompress(&encoder.finish().unwrap()).unwrap().len(), 2 * MIB + 1);
}

#[test]
fn segments_too_long_for_a_job_still_decode() {
    let data = text(MIB, 6).repeat(34);
    let packed = Lz77::new(Level::FAST).with_window(16 * MIB).unwrap().compress(&data).unwrap();
    assert!(on(2, Lz77::default()).decompress(&packed).unwrap() == data);
}

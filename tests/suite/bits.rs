//! The laws of bit IO, with `bitvec` as the oracle.

use crate::support::check_law;
use crate::support::io::{Flaky, Probe, Untouchable, retry};
use huffziv::Error;
use huffziv::bits::{BitOrder, BitReader, BitWriter, Lsb, Msb};
use huffziv::bitvec::prelude::{BitVec, Lsb0, Msb0, bits};
use std::io::Read;

/// Turns arbitrary pairs into values that fit widths from 0 to 64.
fn fields(raw: &[(u64, u8)]) -> Vec<(u64, u32)> {
    raw.iter()
        .map(|&(value, width)| (value, u32::from(width % 65)))
        .map(|(value, width)| (value.unbounded_shr(64 - width), width))
        .collect()
}

fn written<O: BitOrder>(fields: &[(u64, u32)]) -> Vec<u8> {
    let mut writer = BitWriter::<O, _>::new();
    fields.iter().for_each(|&(value, width)| writer.write_bits(value, width).unwrap());
    assert_eq!(writer.position(), fields.iter().map(|&(_, width)| u64::from(width)).sum());
    writer.into_bytes()
}

#[test]
fn writers_agree_with_bitvec() {
    check_law(
        (|raw| {
            let fields = fields(&raw);
            let bit = |value: u64, index: u32| value >> index & 1 == 1;
            let mut msb: BitVec<u8, Msb0> = fields
                .iter()
                .flat_map(|&(value, width)| (0..width).rev().map(move |index| bit(value, index)))
                .collect();
            let mut lsb: BitVec<u8, Lsb0> = fields
                .iter()
                .flat_map(|&(value, width)| (0..width).map(move |index| bit(value, index)))
                .collect();
            msb.set_uninitialized(false);
            lsb.set_uninitialized(false);
            written::<Msb>(&fields) == msb.into_vec() && written::<Lsb>(&fields) == lsb.into_vec()
        }) as fn(Vec<(u64, u8)>) -> bool,
    );
}

fn reading_inverts_writing<O: BitOrder>(raw: Vec<(u64, u8)>, seed: u64) {
    let fields = fields(&raw).repeat(seed as usize % 50);
    let bytes = written::<O>(&fields);

    let mut slice = vec![0xFF; bytes.len()];
    let mut slice_writer = BitWriter::<O, _>::from_slice(&mut slice);
    let probe = Probe::default();
    let mut io_writer = BitWriter::<O, _>::from_writer(Flaky::new(probe.clone(), seed));
    let mut slice_reader = BitReader::<O, _>::new(&bytes);
    let mut io_reader = BitReader::<O, _>::from_reader(Flaky::new(&bytes[..], seed));
    for (value, width) in fields {
        slice_writer.write_bits(value, width).unwrap();
        retry(|| io_writer.write_bits(value, width));
        assert_eq!(slice_reader.peek_bits(width), Ok(value));
        assert_eq!(slice_reader.read_bits(width), Ok(value));
        assert_eq!(retry(|| io_reader.read_bits(width)), value);
        assert_eq!(io_reader.position(), slice_writer.position());
    }
    assert!(slice_reader.remaining() < 8);
    assert_eq!(slice_writer.finish(), bytes.len());
    assert_eq!(slice, bytes);
    io_writer.align();
    retry(|| io_writer.flush());
    drop(io_writer);
    assert_eq!(probe.bytes(), bytes);
}

#[test]
fn reading_inverts_writing_in_both_orders() {
    check_law(reading_inverts_writing::<Msb> as fn(_, _));
    check_law(reading_inverts_writing::<Lsb> as fn(_, _));
}

#[test]
fn an_io_writer_gives_the_same_bytes() {
    let fields = [(5, 3), (u64::MAX - 1, 64), (0, 0), (77, 9)].repeat(2_000);
    let mut writer = BitWriter::<Msb, _>::from_writer(Vec::new());
    fields.iter().for_each(|&(value, width)| writer.write_bits(value, width).unwrap());
    assert_eq!(writer.finish().unwrap(), written::<Msb>(&fields));
}

#[test]
fn bit_strings_go_in_and_out_in_stream_order() {
    let mut writer = BitWriter::<Lsb, _>::new();
    writer.write_bit(false).unwrap();
    writer.write_bitslice(bits![1, 1, 0, 1, 0, 0, 0, 1]).unwrap();
    let bytes = writer.into_bytes();
    assert_eq!(bytes, [0b0001_0110, 1]);
    let mut reader = BitReader::<Lsb, _>::new(&bytes);
    reader.skip_bits(1).unwrap();
    assert_eq!(reader.read_bitvec(8).unwrap(), bits![1, 1, 0, 1, 0, 0, 0, 1]);
    assert!(reader.read_bitvec(usize::MAX).is_err());
}

#[test]
fn failed_calls_change_nothing() {
    let mut reader = BitReader::<Msb, _>::new(&[0xAB]);
    assert_eq!(reader.peek_bits(12), Ok(0xAB0));
    assert!(matches!(reader.read_bits(9), Err(Error::Truncated { offset: 1, .. })));
    assert!(matches!(reader.read_bits(65), Err(Error::BadSetting { value: 65, .. })));
    assert_eq!(reader.read_bits(8), Ok(0xAB));

    let mut byte = [0];
    let mut writer = BitWriter::<Msb, _>::from_slice(&mut byte);
    assert!(matches!(writer.write_bits(4, 2), Err(Error::BadSetting { value: 4, max: 3, .. })));
    assert_eq!(writer.write_bits(0, 9), Err(Error::OutputTooSmall { capacity: 1 }));
    writer.write_bits(0xCD, 8).unwrap();
    assert_eq!((writer.finish(), byte), (1, [0xCD]));
}

#[test]
fn an_io_reader_waits_only_for_what_is_asked_and_gives_back_the_rest() {
    let mut reader = BitReader::<Msb, _>::from_reader([0xF0, 2, 3].chain(Untouchable));
    assert_eq!(reader.read_bits(4).unwrap(), 15);
    assert_eq!(reader.peek_bits(20).unwrap(), 0x0203);
    assert_eq!(reader.into_parts().1, [2, 3]);
}

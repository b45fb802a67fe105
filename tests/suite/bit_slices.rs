//! Whole byte slices through the bit reader and writer, and symbols in `Lsb` order.

use crate::support::data::noise;
use crate::support::io::Trickle;
use huffziv::bits::{BitOrder, BitReader, BitWriter, Lsb, Msb};
use huffziv::{Codebook, Codec, Deflate, Error};

fn slices_are_fields_of_eight_bits<O: BitOrder>() {
    for (lead, len) in (0..9).flat_map(|lead| [0, 1, 6, 7, 8, 15, 20_000].map(|len| (lead, len))) {
        let bytes = noise(len, 1);
        let [mut whole, mut singly] = [(); 2].map(|()| BitWriter::<O, _>::new());
        [&mut whole, &mut singly]
            .into_iter()
            .for_each(|writer| writer.write_bits((1 << lead) - 1, lead).unwrap());
        whole.write_bytes(&bytes).unwrap();
        bytes.iter().for_each(|&byte| singly.write_bits(byte.into(), 8).unwrap());
        let packed = whole.into_bytes();
        assert!(packed == singly.into_bytes());

        let mut reader = BitReader::<O, _>::from_reader(Trickle::new(&packed[..], 3));
        reader.read_bits(lead).unwrap();
        assert!(reader.read_bytes(&mut vec![0; len + 1]).is_err());
        let mut read = vec![0; len];
        reader.read_bytes(&mut read).unwrap();
        assert!(read == bytes && reader.position() == u64::from(lead) + 8 * len as u64);
    }
    let mut room = [0; 3];
    let mut writer = BitWriter::<O, _>::from_slice(&mut room);
    writer.write_bit(true).unwrap();
    assert_eq!(writer.write_bytes(b"abc"), Err(Error::OutputTooSmall { capacity: 3 }));
    writer.write_bytes(b"ab").unwrap();
    assert_eq!(writer.finish(), 3);
}

#[test]
fn in_both_orders() {
    slices_are_fields_of_eight_bits::<Msb>();
    slices_are_fields_of_eight_bits::<Lsb>();
}

#[test]
fn a_codebook_writes_and_reads_a_fixed_block_of_deflate() {
    let lengths = [&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat();
    let (book, data) = (Codebook::from_lengths(&lengths).unwrap(), noise(999, 2));
    let symbols = || data.iter().map(|&byte| u16::from(byte)).chain([256]);
    let mut writer = BitWriter::<Lsb, _>::new();
    writer.write_bits(0b011, 3).unwrap();
    symbols().for_each(|symbol| book.write_symbol_lsb(symbol, &mut writer).unwrap());
    let packed = writer.into_bytes();
    assert_eq!(Deflate::default().decompress(&packed).unwrap(), data);

    let mut reader = BitReader::<Lsb, _>::from_reader(Trickle::new(&packed[..], 1));
    reader.read_bits(3).unwrap();
    assert!(symbols().all(|symbol| book.read_symbol_lsb(&mut reader).unwrap() == symbol));
}

#[test]
fn codes_of_every_length_come_back_in_lsb_order() {
    let book = Codebook::from_lengths(&(1..=32).chain([32]).collect::<Vec<u8>>()).unwrap();
    let mut writer = BitWriter::<Lsb, _>::new();
    (0..33u8).for_each(|symbol| book.write_symbol_lsb(symbol, &mut writer).unwrap());
    let bytes = writer.into_bytes();
    let mut reader = BitReader::<Lsb, _>::new(&bytes);
    assert!((0..33).all(|symbol| book.read_symbol_lsb(&mut reader) == Ok(symbol)));
    assert!(matches!(book.read_symbol_lsb(&mut reader), Err(Error::Truncated { .. })));
}

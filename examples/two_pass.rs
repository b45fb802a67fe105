//! The textbook two-pass Huffman coder, made of the building blocks alone.
//!
//! `cargo run --release --example two_pass -- FILE`
//!
//! The first pass counts the bytes, and the second codes them with one tree. The output is a
//! little-endian `u64` bit length and the tree in pre-order, then another such length and the
//! payload. Tree and payload are each padded with zeros to a whole byte.

use huffziv::bits::{BitReader, BitWriter, IoSource, Msb};
use huffziv::huffman::{Codebook, Histogram, Node, Tree};
use std::fs::File;
use std::io::{self, BufReader, BufWriter, ErrorKind, Read, Seek, Write};
use std::path::Path;
use std::process::ExitCode;

/// 256 leaves of nine bits, and 255 inner nodes.
const MAX_TREE_BITS: u64 = 256 * 9 + 255;

fn encode<W: Write>(mut input: impl Read + Seek, output: W) -> io::Result<W> {
    let start = input.stream_position()?;
    let histogram = Histogram::from_reader(&mut input)?;
    let book = Codebook::from_counts(histogram.counts(), Codebook::MAX_LENGTH)?;
    let tree = book.to_tree().to_bits(8)?;
    let payload_bits: u64 = histogram
        .counts()
        .iter()
        .zip(book.lengths())
        .map(|(count, &length)| count * u64::from(length))
        .sum();

    let mut writer = BitWriter::<Msb, _>::from_writer(output);
    // Bytes swapped, a field that is written most significant bit first comes out little-endian.
    writer.write_bits((tree.len() as u64).swap_bytes(), 64)?;
    writer.write_bitslice(&tree)?;
    writer.align();
    writer.write_bits(payload_bits.swap_bytes(), 64)?;

    input.seek(io::SeekFrom::Start(start))?;
    let end = writer.position() + payload_bits;
    for byte in BufReader::new(input).bytes() {
        book.write_symbol(byte?, &mut writer)?;
    }
    if writer.position() != end {
        return Err(io::Error::other("the input changed between the passes"));
    }
    writer.finish()
}

fn read_tree(reader: &mut BitReader<Msb, IoSource<impl Read>>) -> io::Result<Tree> {
    let bits = reader.read_bits(64)?.swap_bytes();
    if bits > MAX_TREE_BITS {
        return Err(io::Error::new(
            ErrorKind::InvalidData,
            format!("no tree of bytes has {bits} bits"),
        ));
    }
    let tree = Tree::from_bits(&reader.read_bitvec(bits as usize)?, 8)?;
    reader.align();
    Ok(tree)
}

/// Walks from the root to a leaf. A `Codebook` is faster, but knows only canonical trees.
fn read_symbol(tree: &Tree, reader: &mut BitReader<Msb, IoSource<impl Read>>) -> io::Result<u16> {
    let mut node = tree.nodes().first().copied();
    // A leaf that is the root has the code 0.
    if matches!(node, Some(Node::Leaf(_))) && reader.read_bit()? {
        node = None;
    }
    loop {
        match node {
            Some(Node::Leaf(symbol)) => return Ok(symbol),
            Some(Node::Inner { zero, one }) => {
                node = Some(tree.nodes()[if reader.read_bit()? { one } else { zero }.index()]);
            }
            None => return Err(io::Error::new(ErrorKind::InvalidData, "the bits match no code")),
        }
    }
}

fn decode(input: impl Read, output: impl Write) -> io::Result<()> {
    let mut reader = BitReader::<Msb, _>::from_reader(input);
    let tree = read_tree(&mut reader)?;
    let end = reader.read_bits(64)?.swap_bytes().saturating_add(reader.position());
    let mut output = BufWriter::new(output);
    while reader.position() < end {
        let symbol = read_symbol(&tree, &mut reader)?;
        if reader.position() > end {
            return Err(io::Error::new(ErrorKind::InvalidData, "the payload ends inside a code"));
        }
        output.write_all(&[symbol as u8])?;
    }
    output.flush()
}

fn round_trip(path: &Path) -> io::Result<()> {
    let mut packed = encode(File::open(path)?, tempfile::tempfile()?)?;
    let packed_len = packed.stream_position()?;
    packed.rewind()?;
    let mut unpacked = Vec::new();
    decode(packed, &mut unpacked)?;
    if unpacked != std::fs::read(path)? {
        return Err(io::Error::other("the data came back changed"));
    }
    println!("{} bytes -> {packed_len} bytes, and back unchanged", unpacked.len());
    Ok(())
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: two_pass FILE");
        return ExitCode::FAILURE;
    };
    if let Err(error) = round_trip(path.as_ref()) {
        eprintln!("{}: {error}", path.display());
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

#[test]
fn the_layout_is_as_described() {
    let packed = encode(io::Cursor::new(b"AAB"), Vec::new()).unwrap();
    let tree = [0b0101_0000, 0b0110_1000, 0b0100_0000];
    assert_eq!(
        packed,
        [&19u64.to_le_bytes()[..], &tree, &3u64.to_le_bytes(), &[0b0010_0000]].concat()
    );
}

#[test]
fn a_tree_need_not_be_canonical() {
    let b_then_a = [0b0101_0000, 0b1010_1000, 0b0010_0000];
    let packed =
        [&19u64.to_le_bytes()[..], &b_then_a, &3u64.to_le_bytes(), &[0b0010_0000]].concat();
    let mut unpacked = Vec::new();
    decode(&packed[..], &mut unpacked).unwrap();
    assert_eq!(unpacked, b"BBA");
}

#[test]
fn data_comes_back_and_truncation_is_an_error() {
    for data in [&b""[..], b"zzz", b"ABRAKADAKABRA\0\xFF"] {
        let packed = encode(io::Cursor::new(data), Vec::new()).unwrap();
        let mut unpacked = Vec::new();
        decode(&packed[..], &mut unpacked).unwrap();
        assert_eq!(unpacked, data);
        assert!((0..packed.len()).all(|len| decode(&packed[..len], io::sink()).is_err()));
    }
}

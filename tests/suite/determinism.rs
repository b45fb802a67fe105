//! Every CPU tier, word size and byte order writes the same bytes.
//!
//! Each build is held to one record. Tuning an encoder may change its row, and nothing else may.

use crate::support::data::{letters, mixed, text};
use huffziv::{AnyCodec, Codec};

/// The CRC-32 of each codec's output.
const RECORD: [(&str, u32); 12] = [
    ("huffman", 0x9AD8_2A60),
    ("lz77:1", 0x6185_0E5B),
    ("lz77:3", 0xAB5B_2678),
    ("lz77:6", 0x4276_EF02),
    ("lz77:9", 0x608D_F6B4),
    ("lzw", 0x6AA4_6156),
    ("lz78", 0x08DF_F9B3),
    ("compress", 0x5178_CD60),
    ("deflate:1", 0x2085_7DA8),
    ("deflate:3", 0x176A_CE20),
    ("zlib:6", 0x18AF_6A68),
    ("gzip:9", 0xB9D1_5EC5),
];

#[test]
fn compressed_bytes_do_not_depend_on_the_machine() {
    let data = [mixed(700_000, 1), text(300_000, 2), letters(200_000, 20, 3)].concat();
    let written = RECORD.map(|(name, _)| {
        (name, crc32fast::hash(&name.parse::<AnyCodec>().unwrap().compress(&data).unwrap()))
    });
    assert_eq!(written, RECORD);
}

//! Every CPU tier, word size and byte order writes the same bytes.
//!
//! Each build is held to one record. Tuning an encoder may change its row, and nothing else may.

use crate::support::data::{letters, mixed, text};
use huffziv::{AnyCodec, Codec};

/// The CRC-32 of each codec's output.
const RECORD: [(&str, u32); 19] = [
    ("huffman", 0xC155_5A9B),
    ("lz77:1", 0x74AD_7E39),
    ("lz77:3", 0xA580_B974),
    ("lz77:6", 0x6D05_630B),
    ("lz77:9", 0xB2F6_64BA),
    ("lz77:ultra", 0x0AA9_8167),
    ("lzhuff:1", 0x3FE9_A046),
    ("lzhuff:3", 0xD4D1_4337),
    ("lzhuff:6", 0x23F8_A374),
    ("lzhuff:9", 0xCF36_2510),
    ("lzhuff:ultra", 0x2DC3_9040),
    ("lzw", 0x6AA4_6156),
    ("lz78", 0x08DF_F9B3),
    ("compress", 0x5178_CD60),
    ("deflate:1", 0xACB6_0523),
    ("deflate:3", 0xE02B_6D5C),
    ("zlib:6", 0x8CA5_3BD4),
    ("gzip:9", 0xA06A_8A05),
    ("gzip:ultra", 0x5CDF_B7E3),
];

#[test]
fn compressed_bytes_do_not_depend_on_the_machine() {
    let data = [mixed(700_000, 1), text(300_000, 2), letters(200_000, 20, 3)].concat();
    let written = RECORD.map(|(name, _)| {
        (name, crc32fast::hash(&name.parse::<AnyCodec>().unwrap().compress(&data).unwrap()))
    });
    assert_eq!(written, RECORD);
}

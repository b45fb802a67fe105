//! Every CPU tier, word size and byte order writes the same bytes.
//!
//! Each build is held to one record. Tuning an encoder may change its row, and nothing else may.

use crate::support::data::{letters, mixed, text};
use huffziv::{AnyCodec, Codec};

/// The CRC-32 of each codec's output.
const RECORD: [(&str, u32); 19] = [
    ("huffman", 0xC155_5A9B),
    ("lz77:1", 0x6BCF_D284),
    ("lz77:3", 0x5238_35E9),
    ("lz77:6", 0x3814_0531),
    ("lz77:9", 0xAE3D_EB59),
    ("lz77:ultra", 0xEE7C_E8AB),
    ("lzhuff:1", 0x0C18_33E3),
    ("lzhuff:3", 0x6A29_4ECE),
    ("lzhuff:6", 0x09FE_70DE),
    ("lzhuff:9", 0x4C33_697B),
    ("lzhuff:ultra", 0x1A50_4512),
    ("lzw", 0x6AA4_6156),
    ("lz78", 0x08DF_F9B3),
    ("compress", 0x5178_CD60),
    ("deflate:1", 0x94C8_73E5),
    ("deflate:3", 0xE9F2_5827),
    ("zlib:6", 0xA17F_3464),
    ("gzip:9", 0x36A3_0E29),
    ("gzip:ultra", 0x50DE_5905),
];

#[test]
fn compressed_bytes_do_not_depend_on_the_machine() {
    let data = [mixed(700_000, 1), text(300_000, 2), letters(200_000, 20, 3)].concat();
    let written = RECORD.map(|(name, _)| {
        (name, crc32fast::hash(&name.parse::<AnyCodec>().unwrap().compress(&data).unwrap()))
    });
    assert_eq!(written, RECORD);
}

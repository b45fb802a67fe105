//! huff0, the Huffman coder inside zstd, with its assembly loops, in blocks of 128 KiB.
//!
//! Each block gets a three-byte length and no checksum.

use crate::contender::Contender;
use std::ffi::{c_int, c_uint, c_void};
use zstd_sys as _;

const BLOCK_LEN: usize = 128 << 10;
const TABLE_LOG: c_uint = 11;
/// The capacity of a decoding table, as zstd records it in the table's first word.
const DECODE_TABLE_HEAD: u32 = 12 * 0x0100_0001;

unsafe extern "C" {
    fn HUF_compress4X_repeat(
        dst: *mut c_void,
        dst_size: usize,
        src: *const c_void,
        src_size: usize,
        max_symbol: c_uint,
        table_log: c_uint,
        workspace: *mut c_void,
        workspace_size: usize,
        table: *mut usize,
        repeat: *mut c_int,
        flags: c_int,
    ) -> usize;
    fn HUF_decompress4X_hufOnly_wksp(
        table: *mut u32,
        dst: *mut c_void,
        dst_size: usize,
        src: *const c_void,
        src_size: usize,
        workspace: *mut c_void,
        workspace_size: usize,
        flags: c_int,
    ) -> usize;
}

pub struct Huff0 {
    workspace: Vec<u64>,
    encode_table: Vec<usize>,
    decode_table: Vec<u32>,
    /// Bit 0 lets huff0 use BMI2.
    flags: c_int,
}

impl Huff0 {
    pub fn new() -> Self {
        #[cfg(target_arch = "x86_64")]
        let flags = c_int::from(is_x86_feature_detected!("bmi2"));
        #[cfg(not(target_arch = "x86_64"))]
        let flags = 0;
        Self {
            workspace: vec![0; 2048],
            encode_table: vec![0; 258],
            decode_table: vec![0; 4097],
            flags,
        }
    }
}

impl Contender for Huff0 {
    fn encode(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let mut total = 0;
        for block in input.chunks(BLOCK_LEN) {
            let (head, body) = output[total..].split_at_mut(3);
            // SAFETY: each pointer comes with its buffer's size, and the table has the 258 entries
            // that 256 symbols need.
            let mut len = unsafe {
                HUF_compress4X_repeat(
                    body.as_mut_ptr().cast(),
                    body.len(),
                    block.as_ptr().cast(),
                    block.len(),
                    255,
                    TABLE_LOG,
                    self.workspace.as_mut_ptr().cast(),
                    size_of_val(&self.workspace[..]),
                    self.encode_table.as_mut_ptr(),
                    &mut 0,
                    self.flags,
                )
            };
            if !(1..block.len()).contains(&len) {
                len = block.len();
                body[..len].copy_from_slice(block);
            }
            head.copy_from_slice(&len.to_le_bytes()[..3]);
            total += 3 + len;
        }
        total
    }

    fn decode(&mut self, mut input: &[u8], output: &mut [u8]) {
        for block in output.chunks_mut(BLOCK_LEN) {
            let len = u32::from_le_bytes([input[0], input[1], input[2], 0]) as usize;
            let body;
            (body, input) = input[3..].split_at(len);
            if len == block.len() {
                block.copy_from_slice(body);
            } else if let [byte] = body {
                block.fill(*byte);
            } else {
                self.decode_table[0] = DECODE_TABLE_HEAD;
                // SAFETY: each pointer comes with its buffer's size, and the table has the 2^12
                // entries that its first word claims.
                let decoded = unsafe {
                    HUF_decompress4X_hufOnly_wksp(
                        self.decode_table.as_mut_ptr(),
                        block.as_mut_ptr().cast(),
                        block.len(),
                        body.as_ptr().cast(),
                        body.len(),
                        self.workspace.as_mut_ptr().cast(),
                        size_of_val(&self.workspace[..]),
                        self.flags,
                    )
                };
                assert_eq!(decoded, block.len());
            }
        }
    }
}

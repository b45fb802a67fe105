//! From a block to its payload.

use super::census::estimate_counts;
use super::code::{PackTable, Trained};
use super::layout::{self, Book, End, Layout, Streams};
use super::pack::pack_plain;
use super::streams::StreamWriter;
use super::{FAST_LEN, length_table};
use crate::bits::BitOutput;
use crate::cpu::Tier;
use crate::error::Result;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::huffman::lengths::LengthFinder;
use alloc::sync::Arc;

/// Blocks stand alone, so a segment is only a unit of work for a thread.
const SEGMENT_LOG: u8 = 20;

/// The writing half of [`Huffman`](crate::Huffman).
#[derive(Debug)]
pub struct HuffmanBlockEncoder {
    trained: Option<Arc<Trained>>,
    finder: LengthFinder<u32>,
    streams: StreamWriter,
}

impl HuffmanBlockEncoder {
    pub(crate) fn new(trained: Option<Arc<Trained>>, tier: Tier) -> Self {
        Self { trained, finder: LengthFinder::default(), streams: StreamWriter::new(tier) }
    }

    /// Codes `block`, which has at least two distinct bytes, with a codebook of its own.
    fn encode_own(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        let counts = estimate_counts(block.bytes(), self.streams.tier);
        let mut lengths = [0; 256];
        self.finder.find_quickly(&counts, FAST_LEN as u8, &mut lengths);
        let mut out = BitOutput::new(out);
        length_table::write(&lengths, &mut out);
        let bits: u32 =
            counts.iter().zip(lengths).map(|(count, length)| count * u32::from(length)).sum();
        if out.len() + bits as usize / 8 > block.budget {
            return None;
        }
        let table = PackTable::new(&lengths);
        write_streams(&mut self.streams, Book::Own, &table, block, out)
    }
}

impl BlockEncoder for HuffmanBlockEncoder {
    const BLOCK_LEN: usize = super::BLOCK_LEN;
    const KEEPS_HISTORY: bool = false;
    /// The header is written before the total is known.
    const SLACK: usize = length_table::MAX_BYTES + layout::MAX_SIZES_BYTES + 16;

    fn header(&self) -> Header {
        let fingerprint = self.trained.as_ref().map(|trained| trained.fingerprint);
        Header { format: Format::Huffman, segment_log: SEGMENT_LOG, settings: [0; 2], fingerprint }
    }

    #[inline]
    fn admit(&self, input: &[u8], offset: u64) -> Result<usize> {
        let Some(trained) =
            self.trained.as_ref().filter(|trained| trained.code.shape.symbol_count() < 256)
        else {
            return Ok(input.len());
        };
        if let Some(&first) = input.first() {
            trained.book.require(first.into(), offset)?;
        }
        Ok(input.iter().take_while(|&&byte| trained.book.codeword(byte).is_some()).count())
    }

    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        let Some(trained) = &self.trained else {
            return self.encode_own(block, out);
        };
        if let Some((table, _)) = &trained.tables {
            return write_streams(
                &mut self.streams,
                Book::Trained,
                table,
                block,
                BitOutput::new(out),
            );
        }
        let len = pack_plain(&trained.book, block.bytes(), out, block.budget)?;
        Some(Coded { layout: Layout { book: Book::Trained, streams: Streams::One }.id(), len })
    }
}

/// Completes a payload.
fn write_streams(
    writer: &mut StreamWriter,
    book: Book,
    table: &PackTable,
    block: RawBlock<'_>,
    mut out: BitOutput<'_>,
) -> Option<Coded> {
    let streams = Streams::for_block(block.bytes().len());
    writer.write(table, block.bytes(), (streams, End::OfPayload), &mut out, block.budget)?;
    Some(Coded { layout: Layout { book, streams }.id(), len: out.len() })
}

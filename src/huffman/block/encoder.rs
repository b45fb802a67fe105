//! From a block to its payload.

use super::census::estimate_counts;
use super::code::{ByteCode, PackTable, Trained};
use super::layout::{self, Book, Layout, Streams};
use super::pack::{pack, pack_plain, scratch_layout};
use super::{FAST_LEN, MAX_STREAMS, Positions, length_table};
use crate::bits::{Msb, Packer};
use crate::cpu::{Preload, Tier};
use crate::error::Result;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};
use crate::huffman::lengths::LengthFinder;
use alloc::sync::Arc;
use alloc::vec::Vec;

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
        Self {
            trained,
            finder: LengthFinder::default(),
            streams: StreamWriter { scratch: Vec::new(), tier },
        }
    }

    /// Codes `block`, which has at least two distinct bytes, with a codebook of its own.
    fn encode_own(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        let counts = estimate_counts(block.bytes(), self.streams.tier);
        let mut lengths = [0; 256];
        self.finder.find(&counts, FAST_LEN as u8, &mut lengths);
        let mut packer = Packer::default();
        let mut len = 0;
        length_table::write(&lengths, &mut packer, out, &mut len);
        let bits: u32 =
            counts.iter().zip(lengths).map(|(count, length)| count * u32::from(length)).sum();
        if len + bits as usize / 8 > block.budget {
            return None;
        }
        let table = PackTable::new(&ByteCode::new(&lengths).ok()?);
        self.streams.write(Book::Own, &table, block, packer, out, len)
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
            return self.streams.write(Book::Trained, table, block, Packer::default(), out, 0);
        }
        let len = pack_plain(&trained.book, block.bytes(), out, block.budget)?;
        Some(Coded { layout: Layout { book: Book::Trained, streams: Streams::One }.id(), len })
    }
}

/// Packs each stream in a scratch area of its own, as its size is not known beforehand.
#[derive(Debug)]
struct StreamWriter {
    scratch: Vec<u8>,
    tier: Tier,
}

impl StreamWriter {
    /// Completes a payload whose header has `len` bytes in `out` and some bits in `packer`.
    fn write(
        &mut self,
        book: Book,
        table: &PackTable,
        block: RawBlock<'_>,
        mut packer: Packer<Msb>,
        out: &mut [u8],
        mut len: usize,
    ) -> Option<Coded> {
        let streams = Streams::for_block(block.bytes().len());
        let (capacity, scratch_len) = scratch_layout(block.bytes().len(), streams);
        if self.scratch.len() < scratch_len {
            self.scratch = alloc::vec![0; scratch_len];
        }
        let mut positions: Positions = core::array::from_fn(|stream| stream * capacity * 8);
        self.pack(table, block.bytes(), streams, &mut positions, Preload::of(out));

        let sizes: [usize; MAX_STREAMS] =
            core::array::from_fn(|stream| positions[stream].div_ceil(8) - stream * capacity);
        let sizes = &sizes[..streams.count()];
        layout::write_sizes(sizes, &mut packer, out, &mut len);
        let total = len + sizes.iter().sum::<usize>() + streams.padding();
        if total > block.budget {
            return None;
        }
        for (area, &size) in self.scratch.chunks(capacity).zip(sizes) {
            out[len..len + size].copy_from_slice(&area[..size]);
            len += size;
        }
        out[len..total].fill(0);
        Some(Coded { layout: Layout { book, streams }.id(), len: total })
    }

    fn pack(
        &mut self,
        table: &PackTable,
        block: &[u8],
        streams: Streams,
        positions: &mut Positions,
        destination: Preload,
    ) {
        let scratch = &mut self.scratch[..];
        let block = match streams {
            Streams::SixtyFour => {
                super::vector::pack(self.tier, table, block, scratch, positions, destination)
            }
            _ => block,
        };
        self.tier.run(
            #[inline(always)]
            move || match streams {
                Streams::One => pack::<1>(table, block, scratch, positions),
                Streams::Eight => pack::<8>(table, block, scratch, positions),
                Streams::SixtyFour => pack::<64>(table, block, scratch, positions),
            },
        );
    }
}

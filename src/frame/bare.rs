//! Bare messages: the blocks of a frame, with no header before them and no checksum.

use super::block::{BlockHeader, Framing, Kind, MAX_BLOCK_LEN, Tag};
use super::{BlockDecoder, BlockEncoder, FrameCompressor, FrameDecompressor};
use crate::bits::{Lsb, Words};
use crate::codec::Codec;
use crate::error::{Corruption, Result};

/// There is no header to say it, so every segment of a bare message has two to this power bytes.
pub(super) const SEGMENT_LOG: u8 = 22;
/// A block starts with its *lead*, a LEB128 number. Bit 0 marks the last block, bits 1 to 3 are the kind,
/// and the raw length starts at this bit.
const LENGTH_SHIFT: u32 = 4;
const MAX_LEAD_LEN: usize = lead_len(MAX_BLOCK_LEN);

/// A codec for messages whose container already has their length and a checksum, as a database page or
/// an RPC frame does. `Huffman`, `Lz77` and `LzHuff` become one with `.bare()`.
///
/// It adds at most 3 bytes to a message of up to 4 KiB, where a frame adds 17 or more.
///
/// **It cannot detect all damage**, nor a message that is cut short or goes on, nor a wrong codec or
/// dictionary: those may decode to wrong bytes with no error. They never cause a panic, a hang or more
/// output than the limit. Give the reader exactly the bytes that the writer gave. Its level and window
/// need not be the writer's.
///
/// **Store which dictionary or codebook each message used**, or that it used none. A message does not
/// say, so one that was written before a dictionary came in can decode to wrong bytes with it.
///
/// ```
/// use huffziv::{Codec, LzHuff};
///
/// let codec = LzHuff::default().bare();
/// let packed = codec.compress(b"to be, or not to be")?;
/// assert!(packed.len() <= 19 + 2);
/// assert_eq!(codec.decompress_with_limit(&packed, 4096)?, b"to be, or not to be");
/// # Ok::<(), huffziv::Error>(())
/// ```
#[doc(alias("raw", "block", "magicless"))]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bare<C>(pub(crate) C);

impl<C, E, D> Codec for Bare<C>
where
    C: Codec<Compressor = FrameCompressor<E>, Decompressor = FrameDecompressor<D>>,
    E: BlockEncoder,
    D: BlockDecoder,
{
    type Compressor = C::Compressor;
    type Decompressor = C::Decompressor;

    fn compressor(&self) -> Self::Compressor {
        self.0.compressor().bare()
    }

    fn decompressor(&self) -> Self::Decompressor {
        self.0.decompressor().bare()
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        len.saturating_add(len / E::BLOCK_LEN * MAX_LEAD_LEN + lead_len(len % E::BLOCK_LEN))
    }
}

#[inline]
pub(super) const fn lead_len(raw_len: usize) -> usize {
    ((raw_len << LENGTH_SHIFT | 1).ilog2() / 7 + 1) as usize
}

/// Writes the lead. Only a coded block that is not the last has its packed length after that.
#[inline]
pub(super) fn write(block: &BlockHeader, out: &mut [u8]) {
    let lead = block.raw_len << LENGTH_SHIFT
        | usize::from(block.tag.kind.number()) << 1
        | usize::from(block.tag.last);
    let (bytes, length) = out[..block.tag.header_len()].split_at_mut(lead_len(block.raw_len));
    for (index, byte) in bytes.iter_mut().enumerate() {
        *byte = (lead >> (7 * index)) as u8 | 0x80;
    }
    bytes[bytes.len() - 1] &= 0x7F;
    length.iter_mut().zip(block.payload_len.to_le_bytes()).for_each(|(place, byte)| *place = byte);
}

/// Parses the header that `bytes` start with, or returns `None` if they are too few. The block is at
/// `offset` in the input and at `position` in the data.
///
/// The payload of a last coded block runs to the end of the input. Its length here is the most it
/// can be.
#[inline(always)]
pub(super) fn parse(
    bytes: &[u8],
    layouts: u8,
    position: u64,
    offset: u64,
) -> Result<Option<BlockHeader>> {
    let (mut lead, mut lead_len) = (0, 0);
    loop {
        let Some(&byte) = bytes.get(lead_len) else { return Ok(None) };
        lead |= usize::from(byte & 0x7F) << (7 * lead_len);
        lead_len += 1;
        if byte < 0x80 {
            break;
        }
        if lead_len == MAX_LEAD_LEN {
            return Err(
                Corruption::Other("the length of a block has more than four bytes").at(offset)
            );
        }
    }
    let raw_len = lead >> LENGTH_SHIFT;
    let tag = Tag {
        kind: Kind::parse(lead as u8 >> 1 & 7, layouts, offset)?,
        width: Tag::width_for(raw_len),
        starts_segment: position.is_multiple_of(1 << SEGMENT_LOG),
        last: lead & 1 == 1,
        framing: Framing::Bare { lead_len },
    };
    let Some(length) = bytes.get(lead_len..tag.header_len()) else { return Ok(None) };
    let packed_len = Words::<Lsb>::new(length).at_byte(0) as usize;
    BlockHeader::checked(tag, raw_len, if tag.last { raw_len } else { packed_len }, 0)
        .map(Some)
        .map_err(|cause| cause.at(offset))
}

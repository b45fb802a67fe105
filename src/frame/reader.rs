//! From the blocks of a frame to its data.

use super::block::{BlockHeader, Kind};
use super::coder::{BlockDecoder, Fault};
use super::header::{Header, Sealed};
use crate::error::{Corruption, Error, Result};

/// Turns payloads into verified raw bytes.
pub(super) struct BlockReader<D> {
    pub coder: D,
    /// The last frame header, which is most often the next one too.
    pub header: Option<(Header, Sealed)>,
    pub is_bare: bool,
    pub segment_len: usize,
    segment_fill: usize,
    /// How many raw bytes of this frame have been decoded.
    pub position: u64,
}

impl<D: BlockDecoder> BlockReader<D> {
    pub fn new(coder: D) -> Self {
        Self { coder, header: None, is_bare: false, segment_len: 0, segment_fill: 0, position: 0 }
    }

    #[inline]
    pub fn start_frame(&mut self, header: &Header, offset: u64) -> Result<()> {
        if header.format != D::FORMAT {
            return Err(Error::WrongFormat { offset, expected: D::FORMAT, found: header.format });
        }
        if !self.is_bare && self.header.is_none_or(|(last, _)| last != *header) {
            self.header = Some((*header, header.seal()));
        }
        self.segment_len = header.segment_len();
        self.position = 0;
        self.coder.start_frame(header, offset)
    }

    #[inline]
    pub fn start_bare(&mut self) -> Result<()> {
        let (settings, fingerprint) = self.coder.bare_settings();
        self.start_frame(
            &Header {
                format: D::FORMAT,
                segment_log: super::bare::SEGMENT_LOG,
                settings,
                fingerprint,
            },
            0,
        )
    }

    #[inline]
    pub fn start_block(&mut self, block: &BlockHeader) -> Result<(), Corruption> {
        if block.tag.starts_segment {
            self.coder.start_segment();
            self.segment_fill = 0;
        } else if self.position == 0 {
            return Err(Corruption::Other("the first block of the frame does not start a segment"));
        }
        self.segment_fill += block.raw_len;
        Corruption::check_range("the length of a segment", self.segment_fill, 0, self.segment_len)?;
        Ok(())
    }

    /// Decodes the block at `offset` into the end of `data`. If that fails, it leaves zeros there.
    #[inline]
    pub fn decode(
        &mut self,
        block: &BlockHeader,
        payload: &[u8],
        data: &mut [u8],
        offset: u64,
    ) -> Result<()> {
        let start = data.len() - block.raw_len;
        let outcome = self.expand(block, payload, data, offset).and_then(|()| {
            let Some((_, header)) = &self.header else { return Ok(()) };
            block.verify(header.crc, self.position, &data[start..], offset)
        });
        self.position += block.raw_len as u64;
        outcome.inspect_err(|_| data[start..].fill(0))
    }

    #[inline]
    fn expand(
        &mut self,
        block: &BlockHeader,
        payload: &[u8],
        data: &mut [u8],
        offset: u64,
    ) -> Result<()> {
        let start = data.len() - block.raw_len;
        match block.tag.kind {
            Kind::Stored => data[start..].copy_from_slice(payload),
            Kind::Run => data[start..].fill(payload[0]),
            Kind::Coded(layout) => {
                self.coder.decode(layout, payload, data, start).map_err(|fault| match fault {
                    Fault::Damage(cause, place) => cause
                        .at(offset + (block.tag.header_len() + place.min(payload.len())) as u64),
                    Fault::Other(error) => error,
                })?
            }
        }
        Ok(())
    }
}

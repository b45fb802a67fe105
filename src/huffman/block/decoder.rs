//! From a payload to its block.

use super::code::{ByteCode, Trained, UnpackTable};
use super::layout::{Book, Bounds, End, Layout, Streams};
use super::length_table;
use super::streams::StreamReader;
use crate::bits::{BitCursor, Msb};
use crate::cpu::Tier;
use crate::error::{Corruption, Error, Result};
use crate::format::Format;
use crate::frame::{BlockDecoder, Fault, Header};
use alloc::sync::Arc;

/// The reading half of [`Huffman`](crate::Huffman).
#[derive(Debug)]
pub struct HuffmanBlockDecoder {
    trained: Option<Arc<Trained>>,
    /// The current frame names the trained codebook.
    frame_is_trained: bool,
    tier: Tier,
}

impl HuffmanBlockDecoder {
    pub(crate) fn new(trained: Option<Arc<Trained>>, tier: Tier) -> Self {
        Self { trained, frame_is_trained: false, tier }
    }

    /// Decodes the streams, whose sizes stand at `cursor`. `table` is the code's, if already built.
    fn read_streams(
        &self,
        (code, table): (&ByteCode, Option<&UnpackTable>),
        streams: Streams,
        mut cursor: BitCursor<'_, Msb>,
        payload: &[u8],
        out: &mut [u8],
    ) -> Result<(), Fault> {
        let bounds = Bounds::read(&mut cursor, streams, End::OfPayload, payload.len())?;
        StreamReader { code, table, tier: self.tier }.read(&bounds, payload, out)
    }
}

impl BlockDecoder for HuffmanBlockDecoder {
    const FORMAT: Format = Format::Huffman;
    const KEEPS_HISTORY: bool = false;
    const LAYOUTS: u8 = Layout::COUNT;

    fn start_frame(&mut self, header: &Header, offset: u64) -> Result<()> {
        if header.settings != [0; 2] {
            let value = u16::from_le_bytes(header.settings).into();
            return Err(Error::Unsupported { offset, feature: "Huffman settings", value });
        }
        let given = self.trained.as_ref().map(|trained| trained.fingerprint);
        self.frame_is_trained = header.needs_dictionary("codebook", given, offset)?;
        Ok(())
    }

    fn bare_settings(&self) -> ([u8; 2], Option<u32>) {
        ([0; 2], self.trained.as_ref().map(|trained| trained.fingerprint))
    }

    fn decode(
        &mut self,
        layout: u8,
        payload: &[u8],
        data: &mut [u8],
        start: usize,
    ) -> Result<(), Fault> {
        let Layout { book, streams } = Layout::from_id(layout);
        let mut cursor = BitCursor::new(payload, 0);
        let out = &mut data[start..];
        if book == Book::Own {
            let mut lengths = [0; 256];
            let count = length_table::read(&mut cursor, &mut lengths)?;
            let code = ByteCode::new(&lengths[..count]).map_err(|cause| cause.in_payload(0))?;
            return self.read_streams((&code, None), streams, cursor, payload, out);
        }
        let Some(trained) = self.trained.as_ref().filter(|_| self.frame_is_trained) else {
            return Err(Corruption::Other(
                "the block uses a trained codebook, but the frame names none",
            )
            .in_payload(0));
        };
        let table = trained.tables.as_ref().map(|(_, table)| table);
        self.read_streams((&trained.code, table), streams, cursor, payload, out)
    }
}

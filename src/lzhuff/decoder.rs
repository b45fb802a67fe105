//! Decodes an `LzHuff` block: passes its sections to the decoders for sequences and for byte planes.

use super::codes::Codes;
use super::fields::LiteralForm;
use super::planar::PlanarDecoder;
use super::reader::{CurrentCodes, History, SequenceReader};
use super::section::{self, Kind, Section};
use crate::cpu::Tier;
use crate::error::Result;
use crate::format::Format;
use crate::frame::{BlockDecoder, Fault, Header};
use crate::huffman::block::ReadCode;
use crate::window::Preset;
use crate::window::Reach;
use alloc::sync::Arc;
use core::fmt;

/// The reading half of [`LzHuff`](crate::LzHuff).
pub struct LzHuffBlockDecoder {
    reach: Reach,
    /// Those of the preset, if it is trained.
    codes: Option<Arc<Codes>>,
    current: CurrentCodes,
    sequences: SequenceReader,
    planar: PlanarDecoder,
}

impl LzHuffBlockDecoder {
    pub(super) fn new(preset: Option<Arc<Preset>>, codes: Option<Arc<Codes>>, tier: Tier) -> Self {
        Self {
            reach: Reach::new(preset),
            codes,
            current: CurrentCodes::default(),
            sequences: SequenceReader::new(tier),
            planar: PlanarDecoder::default(),
        }
    }

    fn decode_sequences(
        &mut self,
        form: LiteralForm,
        payload: &[u8],
        data: &mut [u8],
        start: usize,
        name: &'static str,
    ) -> Result<(), Fault> {
        let first = Codes::or_built_in(self.codes.as_ref().filter(|_| self.reach.uses_preset));
        let history = History { data, start, window: self.reach.window(), name };
        self.sequences.decode(form, payload, (first, &mut self.current), history)
    }

    fn decode_sections(
        &mut self,
        payload: &[u8],
        data: &mut [u8],
        mut start: usize,
    ) -> Result<(), Fault> {
        let mut offset = 0;
        while start < data.len() {
            let Section { kind, is_last, raw_len, packed_len } =
                Section::read_header(&payload[offset..], data.len() - start)
                    .map_err(|cause| cause.in_payload(offset))?;
            offset += section::header_len(is_last);
            let (packed, data) = (&payload[offset..][..packed_len], &mut data[..start + raw_len]);
            let outcome = match kind {
                Kind::Sequences(form) => {
                    self.decode_sequences(form, packed, data, start, "a section")
                }
                Kind::Planes => self.planar.decode(packed, &mut self.sequences, &mut data[start..]),
            };
            outcome.map_err(|fault| fault.after(offset))?;
            (offset, start) = (offset + packed_len, start + raw_len);
        }
        Ok(())
    }
}

impl BlockDecoder for LzHuffBlockDecoder {
    const FORMAT: Format = Format::LzHuff;
    const KEEPS_HISTORY: bool = true;
    const LAYOUTS: u8 = section::LAYOUT + 1;

    #[inline]
    fn start_frame(&mut self, header: &Header, offset: u64) -> Result<()> {
        self.reach.start_frame(header, offset)
    }

    #[inline]
    fn bare_settings(&self) -> ([u8; 2], Option<u32>) {
        self.reach.bare_settings()
    }

    #[inline]
    fn preset(&self) -> &[u8] {
        self.reach.preset_bytes()
    }

    #[inline]
    fn window(&self) -> usize {
        self.reach.window()
    }

    fn start_segment(&mut self) {
        self.current.iter_mut().for_each(ReadCode::forget);
    }

    fn decode(
        &mut self,
        layout: u8,
        payload: &[u8],
        data: &mut [u8],
        start: usize,
    ) -> Result<(), Fault> {
        match layout {
            0 => self.decode_sequences(LiteralForm::Plain, payload, data, start, "a block"),
            1 => self.decode_sequences(LiteralForm::Differences, payload, data, start, "a block"),
            _ => self.decode_sections(payload, data, start),
        }
    }
}

impl fmt::Debug for LzHuffBlockDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LzHuffBlockDecoder").field("reach", &self.reach).finish_non_exhaustive()
    }
}

//! The LZW block coder: phased-in codes, with 256 as the clear code.

use super::Numbering;
use super::expander::{CodeSource, Expander};
use super::parser::{CodeSink, Parser};
use crate::bits::{Lsb, Words};
use crate::cpu::Tier;
use crate::error::{Corruption, Result};
use crate::format::Format;
use crate::frame::{BlockDecoder, Fault, Header, RawBlock};
use crate::phrases::phased::{self, PhasedWriter};
use crate::phrases::{Entry, PIECE_LEN, PhraseBlockEncoder, PhraseParser, RESTARTS, Settings};

fn numbering(settings: Settings) -> Numbering {
    Numbering { literals: 256, first_free: 257, capacity: 1 << settings.max_bits }
}

/// The writing half of [`Lzw`](crate::Lzw).
pub type LzwBlockEncoder = PhraseBlockEncoder<Parser<u32>, Parser<u64>>;

impl CodeSink for PhasedWriter<'_> {
    #[inline(always)]
    fn put(&mut self, code: u32, choices: u32) {
        self.write(code, choices, 0, 0);
    }
}

impl<E: Entry> PhraseParser for Parser<E> {
    const FORMAT: Format = Format::Lzw;

    fn with_settings(settings: Settings) -> Self {
        Self::new(numbering(settings), settings.policy)
    }

    fn restart(&mut self) {
        self.reset();
    }

    fn expect_block(&mut self, len: usize) {
        self.expect(len);
    }

    #[inline(always)]
    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<usize> {
        let mut writer = PhasedWriter::new(out);
        for piece in block.bytes().chunks(PIECE_LEN) {
            self.parse(piece, &mut writer);
            writer.within(block.budget)?;
        }
        self.cut(&mut writer);
        writer.finish(block.budget)
    }
}

/// The reading half of [`Lzw`](crate::Lzw).
#[derive(Debug)]
pub struct LzwBlockDecoder {
    expander: Expander,
    tier: Tier,
}

impl LzwBlockDecoder {
    pub(super) fn new(tier: Tier) -> Self {
        Self { expander: Expander::new(numbering(Settings::default()), 0), tier }
    }
}

struct PhasedReader<'a> {
    words: Words<'a, Lsb>,
    position: usize,
}

impl CodeSource for PhasedReader<'_> {
    #[inline(always)]
    fn take(&mut self, choices: u32) -> u32 {
        let (code, width) = phased::read(self.words.at(self.position), choices);
        self.position += width as usize;
        code
    }

    #[inline(always)]
    fn take_when_full(&mut self, choices: u32) -> u32 {
        let (code, width) = phased::read_full(self.words.at(self.position), choices);
        self.position += width as usize;
        code
    }
}

impl BlockDecoder for LzwBlockDecoder {
    const FORMAT: Format = Format::Lzw;
    const KEEPS_HISTORY: bool = false;
    const LAYOUTS: u8 = 2;

    fn start_frame(&mut self, header: &Header, offset: u64) -> Result<()> {
        self.expander.renumber(
            numbering(Settings::from_header(header, offset)?),
            header.segment_len() + 4096,
        );
        Ok(())
    }

    fn start_segment(&mut self) {
        self.expander.clear();
    }

    fn decode(
        &mut self,
        layout: u8,
        payload: &[u8],
        data: &mut [u8],
        start: usize,
    ) -> Result<(), Fault> {
        if layout == RESTARTS {
            self.expander.clear();
        }
        self.tier.run_on(
            &mut self.expander,
            &mut data[start..],
            #[inline(always)]
            move |expander, out| expand(expander, payload, out),
        )
    }
}

#[inline(always)]
fn expand(expander: &mut Expander, payload: &[u8], out: &mut [u8]) -> Result<(), Fault> {
    let mut reader = PhasedReader { words: Words::new(payload), position: 0 };
    let mut len = 0;
    while len < out.len() && reader.position < payload.len() * 8 {
        // A code has at least eight bits. Short rounds keep their output in the nearest cache.
        let count = payload.len() - reader.position / 8;
        let expanded = expander
            .expand(&mut reader, count, (out.len() - len).min(16 << 10))
            .map_err(Fault::Other)?;
        let bytes = &expander.text()[expanded.output];
        Corruption::check_range("the length of a run of phrases", bytes.len(), 0, out.len() - len)
            .map_err(|cause| cause.in_payload(reader.position / 8))?;
        out[len..len + bytes.len()].copy_from_slice(bytes);
        len += bytes.len();
        // Phased-in codes are never out of range, so this is the clear code.
        if expanded.other.is_some() {
            expander.clear();
        }
    }
    phased::check_ends(payload, reader.position, out.len(), len)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::phrases::WhenFull;
    use crate::testing::damage_second_block;
    use alloc::vec::Vec;

    #[test]
    fn damaged_payloads_are_refused_or_harmless() {
        let mut rng = fastrand::Rng::with_seed(1);
        let data: Vec<u8> = (0..6_000).map(|_| rng.u8(..3) / 2).collect();
        for (max_bits, policy) in
            [(16, WhenFull::Adaptive), (9, WhenFull::Freeze), (9, WhenFull::Reset)]
        {
            for tier in Tier::available() {
                let encoder = LzwBlockEncoder::new(Settings { max_bits, policy }, tier);
                assert!(damage_second_block(encoder, LzwBlockDecoder::new(tier), &data) > 0.5);
            }
        }
    }
}

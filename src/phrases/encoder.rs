//! The writing half of the native LZW and LZ78 codecs, but for their parsers.

use super::phased::PhasedWriter;
use super::{AnyWidth, CONTINUES, RESTARTS, Settings, with_any_width};
use crate::cpu::Tier;
use crate::format::Format;
use crate::frame::{BlockEncoder, Coded, Header, RawBlock};

/// Cuts blocks into phrases, and writes their codes.
pub trait PhraseParser {
    const FORMAT: Format;

    fn with_settings(settings: Settings) -> Self;

    /// Forgets all phrases.
    fn restart(&mut self);

    /// Makes room for a block of `len` bytes.
    fn expect_block(&mut self, _len: usize) {}

    /// Writes the payload and returns its length, unless that is above the budget.
    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<usize>;
}

/// Codes blocks with the parser `N` for codes of up to 16 bits, and with `W` for wider ones.
#[derive(Debug)]
pub struct PhraseBlockEncoder<N, W> {
    settings: Settings,
    parser: AnyWidth<N, W>,
    /// The decoder has seen all that the dictionary has learnt.
    in_step: bool,
    tier: Tier,
}

impl<N: PhraseParser, W: PhraseParser> PhraseBlockEncoder<N, W> {
    pub(crate) fn new(settings: Settings, tier: Tier) -> Self {
        let parser = if settings.max_bits <= 16 {
            AnyWidth::Narrow(N::with_settings(settings))
        } else {
            AnyWidth::Wide(W::with_settings(settings))
        };
        Self { settings, parser, in_step: false, tier }
    }
}

impl<N: PhraseParser, W: PhraseParser> BlockEncoder for PhraseBlockEncoder<N, W> {
    const BLOCK_LEN: usize = 128 << 10;
    /// Only a decoder needs the earlier bytes.
    const KEEPS_HISTORY: bool = false;
    const LEARNS_BY_CODING: bool = true;
    const SLACK: usize = PhasedWriter::SLACK;

    fn header(&self) -> Header {
        self.settings.header(N::FORMAT)
    }

    fn start_segment(&mut self) {
        self.in_step = false;
    }

    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<Coded> {
        let layout = if self.in_step { CONTINUES } else { RESTARTS };
        let len = with_any_width!(&mut self.parser, parser => {
            if layout == RESTARTS {
                parser.restart();
            }
            parser.expect_block(block.bytes().len());
            self.tier.run_on(parser, out, #[inline(always)] move |parser, out| parser.encode(block, out))
        });
        self.in_step = len.is_some();
        Some(Coded { layout, len: len? })
    }
}

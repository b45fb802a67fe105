//! Decodes an LZ78 payload. The decoder stores a phrase as a position in the segment's output, so each
//! codeword takes one copy.

use super::capacity;
use super::leaves::Leaves;
use crate::bits::{Lsb, Words};
use crate::copy::{Match, copy_match};
use crate::cpu::Tier;
use crate::error::{Corruption, Result};
use crate::format::Format;
use crate::frame::{BlockDecoder, Fault, Header};
use crate::phrases::{RESTARTS, Settings, WhenFull, phased};
use alloc::vec::Vec;

/// Phrases up to this long take the fast path.
const SHORT: usize = 16;

/// The reading half of [`Lz78`](crate::Lz78).
#[derive(Debug)]
pub struct Lz78BlockDecoder {
    /// By index, starting with the root.
    places: Vec<Place>,
    capacity: usize,
    /// Only in a frame that evicts.
    leaves: Option<Leaves>,
    tier: Tier,
}

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    start: u32,
    len: u32,
}

/// How far decoding has come: in bits of the payload, and in bytes of the data.
#[derive(Clone, Copy)]
struct Cursor {
    bit: usize,
    position: usize,
}

impl Lz78BlockDecoder {
    pub(super) fn new(tier: Tier) -> Self {
        Self { places: Vec::new(), capacity: 0, leaves: None, tier }
    }

    #[inline(always)]
    fn expand(&mut self, payload: &[u8], data: &mut [u8], start: usize) -> Result<(), Fault> {
        let words = Words::<Lsb>::new(payload);
        let mut at = Cursor { bit: 0, position: start };
        loop {
            if self.leaves.is_none() {
                at = if self.places.len() < self.capacity {
                    self.copy_short::<true>(words, data, at)
                } else {
                    self.copy_short::<false>(words, data, at)
                };
            }
            // An index takes no bits while the root is the only phrase, but its byte does.
            if at.position == data.len() || at.bit >= payload.len() * 8 {
                return phased::check_ends(
                    payload,
                    at.bit,
                    data.len() - start,
                    at.position - start,
                );
            }
            at = self.copy_one(words, data, at)?;
        }
    }

    /// The plain version, for any one codeword.
    #[inline(always)]
    fn copy_one(
        &mut self,
        words: Words<'_, Lsb>,
        data: &mut [u8],
        at: Cursor,
    ) -> Result<Cursor, Fault> {
        let is_full = self.places.len() == self.capacity;
        let word = words.at(at.bit);
        let (index, width) = phased::read(word, self.places.len() as u32 + u32::from(is_full));
        let bit = at.bit + width as usize;
        let Some(&Place { start, len }) = self.places.get(index as usize) else {
            self.start_segment();
            return Ok(Cursor { bit, ..at });
        };
        let length = Corruption::check_range(
            "the length of a phrase",
            len as usize,
            0,
            data.len() - at.position,
        )
        .map_err(|cause| cause.in_payload(at.bit / 8))?;
        if length > 0 {
            copy_match(data, at.position, Match { distance: at.position - start as usize, length });
        }
        // A block may end inside a known phrase, whose codeword then has no byte.
        let Some(byte) = data.get_mut(at.position + length) else {
            return Ok(Cursor { bit, position: data.len() });
        };
        *byte = (word >> width) as u8;
        let place = Place { start: at.position as u32, len: len + 1 };
        if !is_full {
            self.places.push(place);
            self.leaves.iter_mut().for_each(|leaves| leaves.push(index));
        } else if let Some(evicted) = self.leaves.as_mut().and_then(|leaves| leaves.replace(index))
        {
            self.places[evicted as usize] = place;
        }
        Ok(Cursor { bit: bit + 8, position: at.position + length + 1 })
    }

    /// Decodes codewords while their phrases are short and the end of the block is not near.
    #[inline(always)]
    fn copy_short<const GROW: bool>(
        &mut self,
        words: Words<'_, Lsb>,
        data: &mut [u8],
        mut at: Cursor,
    ) -> Cursor {
        let full_choices = self.capacity as u32 + 1;
        while at.position + SHORT < data.len() && (!GROW || self.places.len() < self.capacity) {
            let word = words.at(at.bit);
            let (index, width) = if GROW {
                phased::read(word, self.places.len() as u32)
            } else {
                phased::read_full(word, full_choices)
            };
            let Some(&Place { start, len }) =
                self.places.get(index as usize).filter(|place| place.len as usize <= SHORT)
            else {
                break;
            };
            let phrase: [u8; SHORT] = data[start as usize..start as usize + SHORT].as_chunks().0[0];
            let target = &mut data[at.position..at.position + SHORT + 1];
            target[..SHORT].copy_from_slice(&phrase);
            target[len as usize] = (word >> width) as u8;
            if GROW {
                self.places.push(Place { start: at.position as u32, len: len + 1 });
            }
            at = Cursor {
                bit: at.bit + width as usize + 8,
                position: at.position + len as usize + 1,
            };
        }
        at
    }
}

impl BlockDecoder for Lz78BlockDecoder {
    const FORMAT: Format = Format::Lz78;
    const KEEPS_HISTORY: bool = true;
    const LAYOUTS: u8 = 2;

    fn start_frame(&mut self, header: &Header, offset: u64) -> Result<()> {
        let settings = Settings::from_header(header, offset)?;
        self.capacity = capacity(settings) as usize;
        self.leaves = (settings.policy == WhenFull::Evict).then(Leaves::default);
        Ok(())
    }

    fn start_segment(&mut self) {
        self.places.clear();
        self.places.push(Place::default());
        self.leaves.iter_mut().for_each(Leaves::clear);
    }

    fn decode(
        &mut self,
        layout: u8,
        payload: &[u8],
        data: &mut [u8],
        start: usize,
    ) -> Result<(), Fault> {
        if layout == RESTARTS {
            self.start_segment();
        }
        self.tier.run_on(
            self,
            data,
            #[inline(always)]
            move |decoder, data| decoder.expand(payload, data, start),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lz78::encoder::Lz78BlockEncoder;
    use crate::testing::damage_second_block;

    #[test]
    fn damaged_payloads_are_refused_or_harmless() {
        let mut rng = fastrand::Rng::with_seed(1);
        let data: Vec<u8> = (0..6_000).map(|_| rng.u8(..3) / 2).collect();
        for (max_bits, policy) in [
            (16, WhenFull::Adaptive),
            (9, WhenFull::Freeze),
            (9, WhenFull::Reset),
            (9, WhenFull::Evict),
        ] {
            for tier in Tier::available() {
                let encoder = Lz78BlockEncoder::new(Settings { max_bits, policy }, tier);
                assert!(damage_second_block(encoder, Lz78BlockDecoder::new(tier), &data) > 0.5);
            }
        }
    }
}

//! Expands LZW codes to bytes.
//!
//! A new phrase is the previous phrase plus the first byte of the next, and those bytes are adjacent in
//! the output. So the decoder stores a phrase as a position in the *text*, which is the output since the
//! last clear code, and most codes take one 16-byte copy. Once the dictionary is full, the decoder keeps
//! only the text up to that point.
#![allow(unsafe_code)]

use super::Numbering;
use crate::codec::grow_zeroed;
use crate::copy::{CHUNK, Match, copy_match};
use crate::error::Result;
use alloc::vec::Vec;
use core::ops::Range;

/// Phrases up to this long take the fast path.
const SHORT: usize = 16;

/// Reads codes. `choices` is how many codes are possible at that point.
pub(super) trait CodeSource {
    fn take(&mut self, choices: u32) -> u32;

    /// As `take`, when the dictionary is full and the choices are a power of two.
    #[inline(always)]
    fn take_when_full(&mut self, choices: u32) -> u32 {
        self.take(choices)
    }
}

#[derive(Debug)]
pub(super) struct Expander {
    numbering: Numbering,
    /// The 256 bytes, a gap for the control codes, and then the output.
    text: Vec<u8>,
    /// Where in the text each code's phrase starts. It runs up to and including the first byte of the
    /// next code's, except for single bytes. Control codes are spaced so as not to pass for short.
    ///
    /// While there is a previous phrase, the entries up to `defined + 1` never fall, and none of them
    /// is beyond `end`. Callers keep the text far below 4 GiB: a segment, or `MAX_TEXT_LEN`.
    starts: Vec<u32>,
    /// The codes below this are whole phrases, or control codes.
    defined: u32,
    /// The last phrase still awaits the byte that makes it phrase number `defined`.
    has_previous: bool,
    end: usize,
    /// The text is not to grow beyond this by doubling.
    ceiling: usize,
}

impl Expander {
    pub fn new(numbering: Numbering, ceiling: usize) -> Self {
        let bytes = numbering.literals.min(256);
        let starts: Vec<u32> = (0..=numbering.first_free)
            .map(|code| code.min(bytes) + code.saturating_sub(bytes) * (SHORT as u32 + 1))
            .collect();
        let mut expander = Self {
            numbering,
            text: (0..=255).collect(),
            starts,
            defined: 0,
            has_previous: false,
            end: 0,
            ceiling,
        };
        expander.clear();
        expander
    }

    /// Starts again for another stream, keeping the memory if it can.
    pub fn renumber(&mut self, numbering: Numbering, ceiling: usize) {
        if (numbering.literals, numbering.first_free)
            != (self.numbering.literals, self.numbering.first_free)
        {
            *self = Self::new(numbering, ceiling);
        }
        (self.numbering, self.ceiling) = (numbering, ceiling);
        self.clear();
    }

    pub fn numbering(&self) -> Numbering {
        self.numbering
    }

    /// Empties the dictionary. The output must have been taken.
    #[inline]
    pub fn clear(&mut self) {
        self.defined = self.numbering.first_free;
        self.has_previous = false;
        self.end = self.starts[self.defined as usize] as usize;
    }

    /// How many codes are possible next.
    #[inline]
    pub fn choices(&self) -> u32 {
        (self.defined + u32::from(self.has_previous)).min(self.numbering.capacity)
    }

    pub fn is_full(&self) -> bool {
        self.defined == self.numbering.capacity
    }

    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// How long the text has grown.
    pub fn text_len(&self) -> usize {
        self.end
    }

    /// The whole phrases in the order of their codes, and then the last one written, if it counts.
    pub fn phrases(&self) -> impl Iterator<Item = &[u8]> {
        let whole =
            (self.numbering.first_free..self.defined).map(|code| &self.text[self.place(code)]);
        whole.chain(
            self.has_previous
                .then(|| &self.text[self.starts[self.defined as usize] as usize..self.end]),
        )
    }

    #[inline(always)]
    fn place(&self, code: u32) -> Range<usize> {
        let overlap = usize::from(code >= self.numbering.first_free);
        self.starts[code as usize] as usize..self.starts[code as usize + 1] as usize + overlap
    }

    /// Expands up to `count` codes, and stops early once it has `wanted` bytes or the dictionary
    /// fills. The last output must have been taken.
    #[inline(always)]
    pub fn expand(
        &mut self,
        source: &mut impl CodeSource,
        mut count: usize,
        wanted: usize,
    ) -> Result<Expanded> {
        if self.is_full() {
            self.end = self.starts[self.defined as usize + 1] as usize;
        } else {
            count = count.min(wanted).min((self.numbering.capacity - self.defined) as usize);
            grow_zeroed(
                &mut self.starts,
                self.defined as usize + count + 2,
                self.numbering.capacity as usize + 2,
            )?;
        }
        let start = self.end;
        let limit = start + wanted.min(count.saturating_mul(4 * SHORT));
        grow_zeroed(&mut self.text, limit + CHUNK, self.ceiling)?;
        let mut left = count;
        let mut other = None;
        while left > 0 && self.end < limit && other.is_none() {
            let code = match (self.has_previous, self.is_full()) {
                (true, false) => self.copy_short_phrases::<true>(source, &mut left, limit),
                (true, true) => self.copy_short_phrases::<false>(source, &mut left, limit),
                (false, _) => {
                    left -= 1;
                    Some(source.take(self.defined))
                }
            };
            if let Some(code) = code
                && !self.copy_phrase(code)?
            {
                other = Some(code);
            }
        }
        Ok(Expanded { output: start..self.end, codes: count - left, other })
    }

    /// The plain version, for any one code. Says whether it was a phrase.
    #[inline(always)]
    fn copy_phrase(&mut self, code: u32) -> Result<bool> {
        if code >= self.choices()
            || (self.numbering.literals.min(256)..self.numbering.first_free).contains(&code)
        {
            return Ok(false);
        }
        // A code may be the very one that it defines. Its last byte is then its first, which an
        // overlapping copy gets right.
        let place = self.place(code);
        let length = place.end - place.start;
        if self.text.len() < self.end + length + CHUNK {
            grow_zeroed(&mut self.text, self.end + length + CHUNK, self.ceiling)?;
        }
        copy_match(&mut self.text, self.end, Match { distance: self.end - place.start, length });
        self.end += length;
        if !self.is_full() {
            self.defined += u32::from(self.has_previous);
            self.starts[self.defined as usize + 1] = self.end as u32;
        }
        self.has_previous = true;
        Ok(true)
    }

    /// Expands codes while they are whole, short phrases. Returns the first that is not.
    #[inline(always)]
    fn copy_short_phrases<const GROW: bool>(
        &mut self,
        source: &mut impl CodeSource,
        left: &mut usize,
        limit: usize,
    ) -> Option<u32> {
        let (first, first_free) = (self.defined as usize, self.numbering.first_free as usize);
        let stop = first + *left;
        assert!(
            self.has_previous
                && limit + SHORT <= self.text.len().min(u32::MAX as usize)
                && (if GROW { stop } else { first }) + 2 <= self.starts.len()
        );
        let (text, starts) = (self.text.as_mut_ptr(), self.starts.as_mut_ptr());
        let (mut step, mut end) = (first, self.end);
        let mut other = None;
        while step < stop && end < limit {
            let defined = if GROW { step } else { first };
            let code = if GROW {
                source.take(step as u32 + 1)
            } else {
                source.take_when_full(first as u32)
            } as usize;
            if code >= defined {
                other = Some(code as u32);
                break;
            }
            // SAFETY: `code + 1` is at most `defined`, which the assertion keeps within `starts`.
            let (from, to) =
                unsafe { (*starts.add(code) as usize, *starts.add(code + 1) as usize) };
            let length = to - from + usize::from(code >= first_free);
            if length > SHORT {
                other = Some(code as u32);
                break;
            }
            // SAFETY: there is a previous phrase, so `from` is not beyond `end`, which is below `limit`.
            // The assertion leaves `SHORT` bytes after that, and two entries of `starts` after `stop`.
            unsafe {
                text.add(end)
                    .cast::<[u8; SHORT]>()
                    .write(text.add(from).cast::<[u8; SHORT]>().read());
                end += length;
                step += 1;
                if GROW {
                    *starts.add(step + 1) = end as u32;
                }
            }
        }
        *left -= step - first + usize::from(other.is_some());
        self.end = end;
        if GROW {
            self.defined = step as u32;
        }
        other
    }
}

/// What one call to [`Expander::expand`] did.
#[derive(Debug)]
pub(super) struct Expanded {
    /// The new bytes, within the text.
    pub output: Range<usize>,
    /// How many codes were read, `other` included.
    pub codes: usize,
    /// The last code read, if it was no phrase: a control code, or an invalid one.
    pub other: Option<u32>,
}

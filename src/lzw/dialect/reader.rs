//! Reads codes of whole widths, and acts on the control codes among them.

use super::rules::{Dialect, Order, UNIX_GROUP};
use crate::bits::{BitCursor, BitOrder, Lsb, Msb};
use crate::cpu::Tier;
use crate::error::{Corruption, Result};
use crate::lzw::expander::{CodeSource, Expanded, Expander};
use crate::lzw::linked::LinkedPhrases;
use core::ops::Range;

/// The longest text that the expander keeps. 12-bit codes for 8-bit symbols never span more.
const MAX_TEXT_LEN: usize = 15 << 19;
const TEXT_CEILING: usize = MAX_TEXT_LEN + (128 << 10);

/// How a stretch of codes ended.
#[derive(Debug)]
pub(super) enum Outcome {
    More,
    End,
    /// The code at this bit position means nothing.
    Invalid {
        cause: Corruption,
        position: usize,
    },
}

#[derive(Debug)]
pub(super) struct CodeReader {
    dialect: Dialect,
    expander: Expander,
    /// Stands in for the expander, up to the next clear code, once the text is too long.
    fallback: Option<LinkedPhrases>,
    /// Codes since the last clear code, and since the last change of width.
    since_clear: u64,
    at_this_width: u64,
    tier: Tier,
}

struct FixedWidth<'a, O> {
    cursor: BitCursor<'a, O>,
    width: u32,
}

impl<O: BitOrder> CodeSource for FixedWidth<'_, O> {
    #[inline(always)]
    fn take(&mut self, _choices: u32) -> u32 {
        self.cursor.take(self.width) as u32
    }
}

impl CodeReader {
    pub fn new(dialect: Dialect) -> Self {
        let expander = Expander::new(dialect.numbering(), TEXT_CEILING);
        Self {
            dialect,
            expander,
            fallback: None,
            since_clear: 0,
            at_this_width: 0,
            tier: Tier::detect(),
        }
    }

    pub fn start(&mut self, dialect: Dialect) {
        self.dialect = dialect;
        self.expander.renumber(dialect.numbering(), TEXT_CEILING);
        (self.fallback, self.since_clear, self.at_this_width) = (None, 0, 0);
    }

    /// What the ranges that `read` returns refer to.
    pub fn text(&self) -> &[u8] {
        self.fallback.as_ref().map_or(self.expander.text(), LinkedPhrases::text)
    }

    /// Widths go by the count of codes, which runs on when the dictionary is full.
    fn choices(&self) -> u32 {
        self.dialect.numbering().first_free + self.since_clear.min(1 << 16) as u32
    }

    /// The width of the next code.
    pub fn width(&self) -> u32 {
        self.dialect.widths().of(self.choices())
    }

    /// Reads at least one code of `bytes` from bit `position` on, and stops once it has `wanted`
    /// bytes. The new position may lie past the end of `bytes`, if padding follows.
    pub fn read(
        &mut self,
        bytes: &[u8],
        position: &mut usize,
        wanted: usize,
    ) -> Result<(Range<usize>, Outcome)> {
        if self.since_clear == 0 {
            self.expander.clear();
            self.fallback = None;
        } else if self.fallback.is_none()
            && self.expander.text_len() > MAX_TEXT_LEN
            && !self.expander.is_full()
        {
            self.fallback = Some(LinkedPhrases::from_expander(&self.expander));
        }
        let width = self.width();
        // Cut so that no position overflows, however long the caller's slice is.
        let bytes = &bytes[..bytes.len().min(1 << 20)];
        let count = ((bytes.len() * 8 - *position) / width as usize)
            .min(self.dialect.widths().run(self.choices()));
        let Expanded { output, codes, other } = match self.dialect.order() {
            Order::Msb => self.expand::<Msb>(bytes, *position, count, wanted),
            Order::Lsb => self.expand::<Lsb>(bytes, *position, count, wanted),
        }?;
        *position += codes * width as usize;
        self.since_clear += codes as u64;
        self.at_this_width += codes as u64;

        let is_clear = other.is_some() && other == self.dialect.clear_code();
        match other {
            Some(_) if is_clear => self.since_clear = 0,
            Some(_) if other == self.dialect.end_code() => return Ok((output, Outcome::End)),
            Some(code) => {
                return Ok((
                    output,
                    Outcome::Invalid {
                        cause: self.fault(code),
                        position: *position - width as usize,
                    },
                ));
            }
            None => {}
        }
        if is_clear || self.width() != width {
            if matches!(self.dialect, Dialect::Unix { .. }) {
                *position +=
                    (self.at_this_width.wrapping_neg() % UNIX_GROUP) as usize * width as usize;
            }
            self.at_this_width = 0;
        }
        Ok((output, Outcome::More))
    }

    fn expand<O: BitOrder>(
        &mut self,
        bytes: &[u8],
        position: usize,
        count: usize,
        wanted: usize,
    ) -> Result<Expanded> {
        let width = self.width();
        let source = move || FixedWidth::<O> { cursor: BitCursor::new(bytes, position), width };
        if let Some(fallback) = &mut self.fallback {
            return Ok(fallback.expand(&mut source(), count, wanted));
        }
        self.tier.run_on(
            &mut self.expander,
            &mut (),
            #[inline(always)]
            move |expander, ()| expander.expand(&mut source(), count, wanted),
        )
    }

    fn fault(&self, code: u32) -> Corruption {
        if code < self.dialect.numbering().literals {
            return Corruption::OutOfRange {
                field: "a literal code",
                value: code.into(),
                min: 0,
                max: 255,
            };
        }
        let choices =
            self.fallback.as_ref().map_or(self.expander.choices(), LinkedPhrases::choices);
        Corruption::UndefinedCode { code, defined: choices }
    }
}

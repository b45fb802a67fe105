//! Data as literals and matches, and back.

use super::Matcher;
use super::levels::default_window;
use super::strategy::Strategy;
use crate::codec::grow_zeroed;
use crate::copy::{Match, copy_match};
use crate::cpu::Tier;
use crate::error::{Corruption, Error, Result};
use crate::level::Level;
use crate::matching::parse::Sink;
use crate::window::Settings;
use crate::window::{MAX_WINDOW, checked_window};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

/// One step of an LZ77 parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    /// A byte as it is.
    Literal(u8),
    /// A copy of earlier bytes.
    Match(Match),
}

/// The settings for turning data into [`Token`]s. Low levels parse greedily, and high ones lazily.
///
/// ```
/// use huffziv::Level;
/// use huffziv::lz77::{Token, Tokenizer};
///
/// // The limits of DEFLATE.
/// let tokenizer = Tokenizer::new(Level::BEST).with_window(32 << 10)?.with_max_length(258)?;
/// assert_eq!(tokenizer.tokens(&[0; 517]).count(), 3);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tokenizer {
    level: Level,
    window: usize,
    max_length: usize,
}

impl Tokenizer {
    /// Searches as [`Lz77`](super::Lz77) does at this level.
    pub fn new(level: Level) -> Self {
        Self { level, window: default_window(level), max_length: usize::MAX }
    }

    /// Keeps distances below `bytes`, rounded down to a power of two.
    ///
    /// # Errors
    ///
    /// Unless it is from 256 bytes to 64 MiB.
    pub fn with_window(self, bytes: usize) -> Result<Self> {
        Ok(Self { window: checked_window(bytes)?, ..self })
    }

    /// Keeps lengths to at most `max_length`.
    ///
    /// # Errors
    ///
    /// If it is below [`Matcher::MIN_LENGTH`].
    pub fn with_max_length(self, max_length: usize) -> Result<Self> {
        Error::check_setting(
            "the longest match",
            max_length as u64,
            Matcher::MIN_LENGTH as u64,
            u64::MAX,
        )?;
        Ok(Self { max_length, ..self })
    }

    /// The tokens of `data`. They are worked out a stretch at a time, as they are asked for.
    pub fn tokens<'a>(&self, data: &'a [u8]) -> Tokens<'a> {
        let strategy =
            Strategy::new(&Settings::new(self.level, self.window), self.max_length, Tier::detect());
        Tokens { data, parsed: 0, strategy, ready: VecDeque::new() }
    }
}

impl Default for Tokenizer {
    fn default() -> Self {
        Self::new(Level::DEFAULT)
    }
}

/// The iterator of [`Tokenizer::tokens`].
#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    data: &'a [u8],
    parsed: usize,
    strategy: Strategy,
    ready: VecDeque<Token>,
}

impl Iterator for Tokens<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        const STRETCH: usize = 256 << 10;
        if self.ready.is_empty() && self.parsed < self.data.len() {
            // Finders count positions in 32 bits, so data that lies behind every window is let go.
            if self.parsed > 1 << 30 {
                self.data = &self.data[self.parsed - MAX_WINDOW..];
                self.parsed = MAX_WINDOW;
                self.strategy.reset();
            }
            let data = &self.data[..self.data.len().min(self.parsed + STRETCH)];
            let literals = self.strategy.parse(data, self.parsed, &mut self.ready);
            self.ready.extend(data[literals].iter().copied().map(Token::Literal));
            self.parsed = data.len();
        }
        self.ready.pop_front()
    }
}

impl Sink for VecDeque<Token> {
    fn sequence(&mut self, data: &[u8], literals: Range<usize>, found: Match) {
        self.extend(data[literals].iter().copied().map(Token::Literal));
        self.push_back(Token::Match(found));
    }
}

/// The data that `tokens` stand for.
///
/// # Errors
///
/// If a distance is zero or reaches before the start, where the offset is the token's index; or if
/// memory runs out.
pub fn detokenize(tokens: impl IntoIterator<Item = Token>) -> Result<Vec<u8>> {
    let mut data = Vec::new();
    for (index, token) in tokens.into_iter().enumerate() {
        match token {
            Token::Literal(byte) => data.push(byte),
            Token::Match(found) => {
                let position = data.len();
                Corruption::check_distance(found.distance, position)
                    .map_err(|cause| cause.at(index as u64))?;
                grow_zeroed(&mut data, position.saturating_add(found.length), usize::MAX)?;
                copy_match(&mut data, position, found);
            }
        }
    }
    Ok(data)
}

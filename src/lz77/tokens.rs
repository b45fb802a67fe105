//! Data as literals and matches, and back.

use super::Matcher;
use super::adapt::Parser;
use super::levels::params;
use crate::codec::grow_zeroed;
use crate::copy::{Match, copy_match};
use crate::cpu::Tier;
use crate::error::{Corruption, Error, Result};
use crate::level::Level;
use crate::window::Settings;
use crate::window::{MAX_WINDOW, checked_window};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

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
        Self { level, window: 1 << params(level).window_log, max_length: usize::MAX }
    }

    /// Keeps distances below `bytes`, rounded down to a power of two.
    ///
    /// # Errors
    ///
    /// Fails unless `bytes` is from 256 bytes to 64 MiB.
    pub fn with_window(self, bytes: usize) -> Result<Self> {
        Ok(Self { window: checked_window(bytes)?, ..self })
    }

    /// Keeps lengths to at most `max_length`.
    ///
    /// # Errors
    ///
    /// Fails if `max_length` is below [`Matcher::MIN_LENGTH`].
    pub fn with_max_length(self, max_length: usize) -> Result<Self> {
        Error::check_setting(
            "the longest match",
            max_length as u64,
            Matcher::MIN_LENGTH as u64,
            u64::MAX,
        )?;
        Ok(Self { max_length, ..self })
    }

    /// The tokens of `data`. The iterator computes them lazily, in batches.
    pub fn tokens<'a>(&self, data: &'a [u8]) -> Tokens<'a> {
        let parser =
            Parser::new(&Settings::new(self.level, self.window), self.max_length, Tier::detect());
        Tokens { data, parsed: 0, parser, ready: VecDeque::new() }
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
    parser: Parser,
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
                self.parser.reset();
            }
            let data = &self.data[..self.data.len().min(self.parsed + STRETCH)];
            let mut sequences = Vec::new();
            self.parser.parse(data, self.parsed, 0, &mut sequences);
            let mut rest = data[self.parsed..].iter().copied().map(Token::Literal);
            for sequence in sequences {
                self.ready.extend(rest.by_ref().take(sequence.literals as usize));
                self.ready.push_back(Token::Match(sequence.found()));
                rest.nth(sequence.length as usize - 1);
            }
            self.ready.extend(rest);
            self.parsed = data.len();
        }
        self.ready.pop_front()
    }
}

/// Decodes `tokens` to the data.
///
/// # Errors
///
/// Fails if a distance is zero or reaches before the start, where the offset is the token's index;
/// or if memory runs out.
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

//! LZ77: the [`Lz77`] codec and its building blocks.
//!
//! A [`Matcher`] finds where the bytes at a position occurred before. A [`Tokenizer`] chooses among
//! such matches and yields [`Token`]s, and [`detokenize`] turns those back into the data.
//!
//! ```
//! use huffziv::lz77::{Match, Token, Tokenizer, detokenize};
//!
//! let tokens: Vec<Token> = Tokenizer::default().tokens(b"ababababc").collect();
//! assert_eq!(tokens, [
//!     Token::Literal(b'a'),
//!     Token::Literal(b'b'),
//!     Token::Match(Match { distance: 2, length: 6 }),
//!     Token::Literal(b'c'),
//! ]);
//! assert_eq!(detokenize(tokens)?, b"ababababc");
//! # Ok::<(), huffziv::Error>(())
//! ```

mod block;
mod codec;
pub(crate) mod find;
mod levels;
mod matcher;
pub(crate) mod parse;
mod tokens;

pub use crate::copy::Match;
pub use codec::Lz77;
pub use matcher::Matcher;
pub use tokens::{Token, Tokenizer, Tokens, detokenize};

/// The sizes that a window can have.
const MIN_WINDOW: usize = 1 << 8;
const MAX_WINDOW: usize = 1 << 26;

/// The greatest power of two that is at most `bytes`.
fn checked_window(bytes: usize) -> crate::error::Result<usize> {
    crate::error::Error::check_setting(
        "the window",
        bytes as u64,
        MIN_WINDOW as u64,
        MAX_WINDOW as u64,
    )?;
    Ok(1 << bytes.ilog2())
}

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

mod adapt;
mod block;
mod codec;
mod levels;
mod matcher;

mod tokens;
mod ultra;

pub use crate::copy::Match;
pub use codec::Lz77;
pub use matcher::Matcher;
pub use tokens::{Token, Tokenizer, Tokens, detokenize};

//! What LZW and LZ78 share: the trie of phrases, the policy for a full one, and phased-in codes.

mod encoder;
pub(crate) mod phased;
mod policy;
mod settings;
#[cfg(test)]
mod tests;
mod trie;

pub(crate) use encoder::{PhraseBlockEncoder, PhraseParser};
pub(crate) use policy::Watch;
pub use policy::WhenFull;
pub(crate) use settings::Settings;
pub(crate) use trie::{AnyWidth, Edges, Entry, Phrase, Trie, with_any_width};

/// The payload layouts of both codecs. A block restarts the dictionary after a stored one, from
/// which only the encoder has learnt.
pub(crate) const CONTINUES: u8 = 0;
pub(crate) const RESTARTS: u8 = 1;

/// A block is parsed this much at a time, between looks at whether its payload is too long.
pub(crate) const PIECE_LEN: usize = 1 << 10;

//! The adapters that connect any codec's state machines to readers and writers.

pub(crate) mod aliases;
mod decoder;
mod encoder;
mod queue;
#[cfg(feature = "tokio")]
mod tokio;

#[cfg(feature = "tokio")]
pub use self::tokio::{AsyncDecoder, AsyncEncoder};
pub use decoder::Decoder;
pub use encoder::Encoder;

//! The adapters that connect any codec's state machines to readers and writers.
//!
//! | Shape | Blocking | `tokio` | Its work is in `flow` |
//! |---|---|---|---|
//! | Write raw bytes | `Encoder` | `AsyncEncoder` | `CompressWrites` |
//! | Read raw bytes | `Decoder`, `BufDecoder` | `AsyncDecoder`, `AsyncBufDecoder` | `DecompressReads` |
//! | Read packed bytes | `ReadEncoder` | `AsyncReadEncoder` | `CompressReads` |
//! | Write packed bytes | `WriteDecoder` | `AsyncWriteDecoder` | `DecompressWrites` |

mod buf_decoder;
mod decoder;
mod encoder;
mod flow;
mod queue;
mod read_encoder;
#[cfg(feature = "tokio")]
mod tokio;
mod write_decoder;

#[cfg(feature = "tokio")]
pub use self::tokio::{
    AsyncBufDecoder, AsyncDecoder, AsyncEncoder, AsyncReadEncoder, AsyncWriteDecoder,
};
pub use buf_decoder::BufDecoder;
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use read_encoder::ReadEncoder;
pub use write_decoder::WriteDecoder;

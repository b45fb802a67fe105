//! The adapters for `tokio`.
//!
//! A flow can repeat any call after an IO error, which is all that `Poll::Pending` asks for. So these
//! have the flows of the blocking adapters, and a bridge that turns the one into the other.

mod bridge;
mod buf_decoder;
mod decoder;
mod encoder;
mod read_encoder;
mod write_decoder;

pub use buf_decoder::AsyncBufDecoder;
pub use decoder::AsyncDecoder;
pub use encoder::AsyncEncoder;
pub use read_encoder::AsyncReadEncoder;
pub use write_decoder::AsyncWriteDecoder;

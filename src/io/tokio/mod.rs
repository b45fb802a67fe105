//! The adapters for `tokio`.
//!
//! These reuse the logic of the blocking adapters, in `flow`, where any call can be repeated after an
//! IO error. `bridge` presents `Poll::Pending` to that logic as such an error.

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

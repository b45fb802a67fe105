//! The adapters that connect any codec's state machines to readers and writers.

pub(crate) mod aliases;
mod decoder;
mod encoder;
mod queue;

pub use decoder::Decoder;
pub use encoder::Encoder;

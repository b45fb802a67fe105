//! Reading native frames at any position.
//!
//! A *segment* refers to nothing before it, and each block header gives the block's raw and packed
//! length. So a walk over the headers (`walk`) gives an index, and a seek decodes one segment.

mod check;
mod decoder;
mod fetch;
mod index;
mod saved;
mod segment;
mod walk;
mod writer;

pub use decoder::SeekDecoder;
pub use index::SeekIndex;
pub use segment::Segment;
pub use writer::IndexWriter;

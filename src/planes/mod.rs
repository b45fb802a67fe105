//! Byte planes: rearranging an array of numbers so that its bytes compress well.
//!
//! In an array of numbers, the bytes of one significance are alike and neighbouring bytes are not. A
//! *plane* holds one byte of every record, so each plane can get a Huffman code of its own. Blosc and
//! Parquet call this a shuffle or a byte stream split, and need the type. Here it is inferred.
//!
//! ```text
//! records of two u16   10 01 07 00 | 12 01 07 00 | 15 01 07 00 | 16 01 07 00
//! differences, first     (kept)       +2            +3            +1
//! planes               82 83 81    80 80 80    07 07 07    00 00 00
//! ```
//!
//! | File | Job |
//! |---|---|
//! | `layout` | The fields of a record, their transforms, and how both are written |
//! | `stride` | Finds the spans of a block that hold records, and the length of those |
//! | `fit` | Chooses the fields and transforms that suit a sample |
//! | `shuffle` | Splits records into planes and joins them again |
//! | `sparse` | Takes the commonest value out of a plane |
//!
//! Nothing here knows how a plane is coded. `lzhuff::planar` does that.

mod fit;
mod lane;
mod layout;
mod shuffle;
pub(crate) mod sparse;
mod stride;

pub(crate) use fit::{Fit, Fitter, rough_cost};
pub(crate) use layout::{Layout, MAX_RECORD_LEN};
pub(crate) use shuffle::{join, split};
pub(crate) use stride::{Span, find_spans, has_records};

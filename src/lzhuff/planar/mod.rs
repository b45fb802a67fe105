//! Codes the [byte planes](crate::planes) of an array: stored, Huffman-coded, sparse or as LZ77 sequences.
//!
//! A plane may match into earlier planes, but inherits no Huffman code from them. So the encoder can
//! discard any trial encoding without undoing state.

mod decoder;
mod encoder;

pub(super) use decoder::PlanarDecoder;
pub(super) use encoder::PlanarEncoder;

/// The byte that starts a plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Coding {
    Stored,
    /// As an array of literals is: Huffman-coded, or a run.
    Array,
    /// The commonest value, a mask that is coded as a plane, and an array of the exceptions.
    Sparse,
    /// A length, and then sequences whose matches may reach into the planes before.
    Sequences,
}

impl Coding {
    const ALL: [Self; 4] = [Self::Stored, Self::Array, Self::Sparse, Self::Sequences];
}

/// No shorter plane, in bytes, is sparse. That bounds how deep masks nest.
const MIN_SPARSE_LEN: usize = 64;

/// The scratch space that a sparse plane of `len` bytes takes: its exceptions, and each nested mask with
/// the exceptions of that.
fn sparse_scratch_len(len: usize) -> usize {
    len + len / 3 + 64
}

//! The index of a preset dictionary, which is built once and shared by all writers of a codec.

use super::find::{HashChains, Search, Shape, Tree};
use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use once_cell::race::OnceBox;

/// The first writer that needs an index builds it, so all writers must search alike.
pub(crate) struct SharedIndex {
    /// How many bytes of dictionary the data starts with.
    pub len: usize,
    chains: OnceBox<HashChains>,
    tree: OnceBox<Tree>,
}

impl SharedIndex {
    pub fn new(len: usize) -> Arc<Self> {
        Arc::new(Self { len, chains: OnceBox::new(), tree: OnceBox::new() })
    }

    pub(super) fn tree(&self, data: &[u8], search: Search) -> &Tree {
        self.tree.get_or_init(|| {
            let mut tree = Box::new(Tree::new(search));
            tree.clear(0..self.len);
            tree.insert_range(&data[..self.len], self.len.saturating_sub(search.window)..self.len);
            tree
        })
    }

    pub(super) fn chains(&self, data: &[u8], search: Search) -> &HashChains {
        self.chains.get_or_init(|| {
            let (mut chains, shape) =
                (HashChains::new(search.window), Shape::new(&search, self.len, 5));
            let shape = Shape { hash_len: shape.hash_len.min(5), ..shape };
            chains.prepare(shape, &data[..self.len], Some(0..self.len));
            Box::new(chains)
        })
    }
}

/// It is a cache, so it makes no difference between two codecs.
impl PartialEq for SharedIndex {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for SharedIndex {}

impl fmt::Debug for SharedIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SharedIndex").field("len", &self.len).finish_non_exhaustive()
    }
}

//! The Huffman tree, as the textbooks build it.

use super::canonical::Codeword;
use super::check_alphabet;
use crate::bits::BitString;
use crate::error::{Corruption, Error, Result};
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use bitvec::order::BitOrder;
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use core::cmp::Reverse;

/// Names a node of one [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The node's position in pre-order; the root's is 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A node of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// The end of the code of this symbol.
    Leaf(u16),
    /// A choice between two subtrees.
    Inner {
        /// Where a 0 bit leads.
        zero: NodeId,
        /// Where a 1 bit leads.
        one: NodeId,
    },
}

/// A prefix code as a binary tree, in which a symbol's code is the path to its leaf.
///
/// A tree of no symbols has no nodes. A tree of one symbol is a single leaf, whose code is `0`.
///
/// ```
/// use huffziv::huffman::Tree;
///
/// let tree = Tree::from_counts(&[1, 1, 5])?;
/// let bits = tree.to_bits(2)?;
/// let text: String = bits.iter().map(|bit| if *bit { '1' } else { '0' }).collect();
/// assert_eq!(text, ["0", "0", "1", "00", "1", "01", "1", "10"].concat());
/// assert_eq!(Tree::from_bits(&bits, 2)?, tree);
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tree {
    /// In pre-order, so equal trees have equal vectors and no walk needs recursion.
    nodes: Vec<Node>,
}

impl Tree {
    /// Runs Huffman's algorithm on `counts`, which are indexed by symbol, in O(k log k).
    ///
    /// Symbols with a count of 0 get no leaf.
    ///
    /// # Errors
    ///
    /// Fails if there are more than 65,536 counts.
    pub fn from_counts(counts: &[u64]) -> Result<Self> {
        check_alphabet(counts.len())?;
        let mut forest = Vec::new();
        // Ties go to the older node, which keeps the tree as shallow as an optimal one can be.
        let mut lightest = BinaryHeap::new();
        for (symbol, &count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            lightest.push(Reverse((u128::from(count), forest.len() as u32)));
            forest.push(Node::Leaf(symbol as u16));
        }
        while let (Some(Reverse(zero)), Some(Reverse(one))) = (lightest.pop(), lightest.pop()) {
            lightest.push(Reverse((zero.0 + one.0, forest.len() as u32)));
            forest.push(Node::Inner { zero: NodeId(zero.1), one: NodeId(one.1) });
        }

        let mut builder = Builder::default();
        let mut unvisited: Vec<Node> = forest.last().copied().into_iter().collect();
        while let Some(node) = unvisited.pop() {
            match node {
                Node::Leaf(symbol) => builder.leaf(symbol),
                Node::Inner { zero, one } => {
                    builder.inner();
                    unvisited.extend([forest[one.index()], forest[zero.index()]]);
                }
            }
        }
        Ok(builder.tree)
    }

    /// The tree of a complete canonical code, or a lone one, given in canonical order.
    pub(super) fn from_canonical(codes: &[(u16, Codeword)]) -> Self {
        let mut builder = Builder::default();
        for &(symbol, code) in codes {
            // The inner nodes that are new on the way to a leaf are those of its trailing zeros.
            let new_inner = if codes.len() == 1 {
                0
            } else {
                code.value.trailing_zeros().min(code.length.into())
            };
            (0..new_inner).for_each(|_| builder.inner());
            builder.leaf(symbol);
        }
        builder.tree
    }

    /// Serialises the tree in pre-order: 0 for an inner node, and for a leaf 1 and then its symbol
    /// in `symbol_bits` bits, most significant first. Bytes take 8.
    ///
    /// # Errors
    ///
    /// Fails if `symbol_bits` is not from 1 to 16, or a symbol does not fit it.
    pub fn to_bits(&self, symbol_bits: u32) -> Result<BitString> {
        let widest = self.leaves().map(|(symbol, _)| symbol).max().unwrap_or(0);
        check_symbol_bits(symbol_bits, (u16::BITS - widest.leading_zeros()).max(1))?;
        let mut bits = BitString::new();
        for node in &self.nodes {
            bits.push(matches!(node, Node::Leaf(_)));
            if let Node::Leaf(symbol) = node {
                bits.extend((0..symbol_bits).rev().map(|bit| symbol >> bit & 1 == 1));
            }
        }
        Ok(bits)
    }

    /// The inverse of [`to_bits`](Self::to_bits).
    ///
    /// # Errors
    ///
    /// Fails if `bits` are not exactly one tree, or a symbol occurs twice.
    pub fn from_bits<T: BitStore, O: BitOrder>(
        bits: &BitSlice<T, O>,
        symbol_bits: u32,
    ) -> Result<Self> {
        check_symbol_bits(symbol_bits, 1)?;
        let truncated = Error::Truncated {
            offset: bits.len().div_ceil(8) as u64,
            place: "inside a Huffman tree",
        };
        let mut builder = Builder::default();
        let mut seen = BTreeSet::new();
        let mut position = 0;
        while position < bits.len() {
            let offset = position as u64 / 8;
            if builder.is_whole() {
                return Err(Corruption::Other("bits follow the end of the tree").at(offset));
            }
            if builder.tree.nodes.len() == (2 << symbol_bits) - 1 {
                return Err(Corruption::Other("the tree has more nodes than its alphabet allows")
                    .at(offset));
            }
            position += 1;
            if !bits[position - 1] {
                builder.inner();
                continue;
            }
            let field =
                bits.get(position..position + symbol_bits as usize).ok_or(truncated.clone())?;
            position += field.len();
            let symbol = field.iter().by_vals().fold(0, |symbol, bit| symbol << 1 | u16::from(bit));
            if !seen.insert(symbol) {
                return Err(Corruption::DuplicateSymbol { symbol }.at(offset));
            }
            builder.leaf(symbol);
        }
        if bits.is_empty() || builder.is_whole() { Ok(builder.tree) } else { Err(truncated) }
    }

    /// The root, unless the tree has no symbols.
    pub fn root(&self) -> Option<NodeId> {
        (!self.nodes.is_empty()).then_some(NodeId(0))
    }

    /// The nodes in pre-order, indexed by [`NodeId::index`].
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Each symbol with the length of its code, from left to right.
    pub fn leaves(&self) -> impl Iterator<Item = (u16, usize)> {
        let mut depths = vec![0; self.nodes.len()];
        self.nodes.iter().enumerate().filter_map(move |(index, node)| match *node {
            Node::Leaf(symbol) => Some((symbol, depths[index].max(1))),
            Node::Inner { zero, one } => {
                depths[zero.index()] = depths[index] + 1;
                depths[one.index()] = depths[index] + 1;
                None
            }
        })
    }

    /// The path to the leaf of `symbol`, if it has one. Takes O(k).
    pub fn path(&self, symbol: u16) -> Option<BitString> {
        let leaf = self.nodes.iter().position(|&node| node == Node::Leaf(symbol))?;
        let mut path = BitString::new();
        let mut node = self.nodes[0];
        while let Node::Inner { zero, one } = node {
            path.push(leaf >= one.index());
            node = self.nodes[if leaf >= one.index() { one } else { zero }.index()];
        }
        if path.is_empty() {
            path.push(false);
        }
        Some(path)
    }
}

fn check_symbol_bits(symbol_bits: u32, min: u32) -> Result<()> {
    Error::check_setting("the width of a symbol", symbol_bits.into(), min.into(), 16)
}

/// Links up nodes that arrive in pre-order.
#[derive(Default)]
struct Builder {
    tree: Tree,
    /// The inner nodes whose `one` child has not begun.
    open: Vec<usize>,
    /// The last node was a leaf, so the next is a `one` child.
    after_leaf: bool,
}

impl Builder {
    fn inner(&mut self) {
        let zero = NodeId(self.tree.nodes.len() as u32 + 1);
        self.push(Node::Inner { zero, one: zero });
        self.open.push(self.tree.nodes.len() - 1);
    }

    fn leaf(&mut self, symbol: u16) {
        self.push(Node::Leaf(symbol));
    }

    fn push(&mut self, node: Node) {
        let id = NodeId(self.tree.nodes.len() as u32);
        if self.after_leaf
            && let Some(parent) = self.open.pop()
            && let Node::Inner { one, .. } = &mut self.tree.nodes[parent]
        {
            *one = id;
        }
        self.after_leaf = matches!(node, Node::Leaf(_));
        self.tree.nodes.push(node);
    }

    fn is_whole(&self) -> bool {
        self.after_leaf && self.open.is_empty()
    }
}

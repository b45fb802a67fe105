//! Which phrase to evict. The encoder and the decoder each keep this, and stay in step.
//!
//! Using a phrase gives it a child, so the leaves are the phrases that are unused since they became
//! leaves. They wait in a queue in that order, and the first is evicted.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    parent: u32,
    children: u32,
    is_queued: bool,
}

#[derive(Debug, Default)]
pub(super) struct Leaves {
    /// By index.
    nodes: Vec<Node>,
    /// A phrase that gets a child stays here until it reaches the front.
    queue: VecDeque<u32>,
}

impl Leaves {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.queue.clear();
    }

    /// Records the phrase with the next index, while the dictionary is not full.
    pub fn push(&mut self, parent: u32) {
        if self.nodes.is_empty() {
            self.nodes.push(Node::default());
        }
        self.nodes.push(Node::default());
        self.attach(self.nodes.len() as u32 - 1, parent);
    }

    /// Evicts a leaf for a new child of `parent`, and returns its index. `None` if the only leaf
    /// is `parent` itself.
    #[inline]
    pub fn replace(&mut self, parent: u32) -> Option<u32> {
        while let Some(index) = self.queue.pop_front() {
            let node = &mut self.nodes[index as usize];
            node.is_queued = false;
            if node.children == 0 && index != parent {
                let old_parent = node.parent;
                self.attach(index, parent);
                self.nodes[old_parent as usize].children -= 1;
                self.enqueue_if_leaf(old_parent);
                return Some(index);
            }
        }
        self.enqueue_if_leaf(parent);
        None
    }

    #[inline]
    fn attach(&mut self, index: u32, parent: u32) {
        self.nodes[index as usize].parent = parent;
        self.nodes[parent as usize].children += 1;
        self.enqueue_if_leaf(index);
    }

    #[inline]
    fn enqueue_if_leaf(&mut self, index: u32) {
        let node = &mut self.nodes[index as usize];
        if node.children == 0 && !node.is_queued {
            node.is_queued = true;
            self.queue.push_back(index);
        }
    }
}

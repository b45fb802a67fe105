//! The textbook decoder, in which a phrase is a shorter one and a byte.
//!
//! It is slower than the [`Expander`], but its memory does not depend on how long phrases are. A
//! dictionary of 16-bit codes can span gigabytes of text, so a decoder changes over to it when the
//! expander's text grows too long.

use super::Numbering;
use super::expander::{CodeSource, Expanded, Expander};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    parent: u16,
    byte: u8,
    len: u32,
}

#[derive(Debug)]
pub(super) struct LinkedPhrases {
    numbering: Numbering,
    /// By code.
    links: Vec<Link>,
    previous: u16,
    text: Vec<u8>,
}

impl LinkedPhrases {
    /// Takes over the dictionary of `expander`, which has had at least one phrase.
    pub fn from_expander(expander: &Expander) -> Self {
        let numbering = expander.numbering();
        let links = (0..numbering.first_free)
            .map(|code| Link { parent: 0, byte: code as u8, len: 1 })
            .collect();
        let mut this = Self { numbering, links, previous: 0, text: Vec::new() };
        // Each phrase's parent is found by spelling it out. Twins count as the first of them.
        let mut children = BTreeMap::new();
        let mut phrases = expander.phrases().peekable();
        while let Some(phrase) = phrases.next() {
            let spell = |bytes: &[u8]| {
                bytes[1..].iter().fold(u16::from(bytes[0]), |code, &byte| children[&(code, byte)])
            };
            if phrases.peek().is_none() {
                this.previous = spell(phrase);
            } else if let Some((&byte, start)) = phrase.split_last() {
                let parent = spell(start);
                children.entry((parent, byte)).or_insert(this.links.len() as u16);
                this.links.push(Link { parent, byte, len: phrase.len() as u32 });
            }
        }
        this
    }

    pub fn choices(&self) -> u32 {
        (self.links.len() as u32 + 1).min(self.numbering.capacity)
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// As [`Expander::expand`].
    pub fn expand(
        &mut self,
        source: &mut impl CodeSource,
        count: usize,
        wanted: usize,
    ) -> Expanded {
        self.text.clear();
        let (mut codes, mut other) = (0, None);
        while codes < count && self.text.len() < wanted && other.is_none() {
            let code = source.take(self.choices());
            codes += 1;
            if code >= self.choices()
                || (self.numbering.literals.min(256)..self.numbering.first_free).contains(&code)
            {
                other = Some(code);
            } else {
                self.append(code as u16);
            }
        }
        Expanded { output: 0..self.text.len(), codes, other }
    }

    fn append(&mut self, code: u16) {
        let start = self.text.len();
        // A code may be the very one that it defines: the previous phrase and its own first byte.
        let defines_itself = usize::from(code) == self.links.len();
        let mut link = self.links[usize::from(if defines_itself { self.previous } else { code })];
        self.text.resize(start + link.len as usize, 0);
        for byte in self.text[start..].iter_mut().rev() {
            *byte = link.byte;
            link = self.links[usize::from(link.parent)];
        }
        let byte = self.text[start];
        if defines_itself {
            self.text.push(byte);
        }
        if self.links.len() < self.numbering.capacity as usize {
            self.links.push(Link {
                parent: self.previous,
                byte,
                len: self.links[usize::from(self.previous)].len + 1,
            });
        }
        self.previous = code;
    }
}

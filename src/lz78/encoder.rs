//! From a block to its payload: for each codeword, a phased-in index and a byte.

use super::capacity;
use super::leaves::Leaves;
use crate::format::Format;
use crate::frame::RawBlock;
use crate::phrases::phased::PhasedWriter;
use crate::phrases::{
    Entry, PIECE_LEN, Phrase, PhraseBlockEncoder, PhraseParser, Settings, Trie, Watch, WhenFull,
};

/// The writing half of [`Lz78`](crate::Lz78).
pub type Lz78BlockEncoder = PhraseBlockEncoder<Parser<u32>, Parser<u64>>;

#[derive(Debug)]
pub struct Parser<E> {
    trie: Trie<E>,
    watch: Watch,
    /// Only for [`WhenFull::Evict`].
    leaves: Option<Leaves>,
    /// How many phrases there are, the root included.
    phrases: u32,
    capacity: u32,
}

impl<E: Entry> PhraseParser for Parser<E> {
    const FORMAT: Format = Format::Lz78;

    fn with_settings(settings: Settings) -> Self {
        let evicts = settings.policy == WhenFull::Evict;
        let watch = Watch::new(
            if evicts { WhenFull::Freeze } else { settings.policy },
            capacity(settings) as usize - 1,
        );
        Self {
            trie: Trie::default(),
            watch,
            leaves: evicts.then(Leaves::default),
            phrases: 1,
            capacity: capacity(settings),
        }
    }

    fn restart(&mut self) {
        self.trie.reset();
        self.clear();
    }

    #[inline(always)]
    fn encode(&mut self, block: RawBlock<'_>, out: &mut [u8]) -> Option<usize> {
        let mut writer = PhasedWriter::new(out);
        let mut rest = block.bytes();
        self.trie.reserve((self.phrases as usize + rest.len() / 2).min(self.capacity as usize));
        let mut phrase = Phrase::EMPTY;
        while !rest.is_empty() {
            let piece = &rest[..rest.len().min(PIECE_LEN)];
            self.trie.reserve((self.phrases as usize + piece.len()).min(self.capacity as usize));
            let (bytes, codes) = match (self.phrases < self.capacity, self.leaves.is_some()) {
                (true, false) => self.walk::<true, false>(&mut phrase, piece, &mut writer),
                (false, false) => self.walk::<false, false>(&mut phrase, piece, &mut writer),
                (true, true) => self.walk::<true, true>(&mut phrase, piece, &mut writer),
                (false, true) => self.walk::<false, true>(&mut phrase, piece, &mut writer),
            };
            rest = &rest[bytes..];
            // A clear code cannot end a block, as the decoder stops at the last byte.
            if self.watch.record(bytes, codes) {
                if rest.is_empty() {
                    break;
                }
                writer.write(self.capacity, self.choices(), 0, 0);
                self.clear();
            }
            writer.within(block.budget)?;
        }
        if phrase.code > 0 {
            writer.write(phrase.code, self.choices(), 0, 0);
        }
        writer.finish(block.budget)
    }
}

impl<E: Entry> Parser<E> {
    fn clear(&mut self) {
        self.trie.clear();
        self.watch.restart();
        self.leaves.iter_mut().for_each(Leaves::clear);
        self.phrases = 1;
    }

    /// The clear code is a choice only while the dictionary is full.
    #[inline(always)]
    fn choices(&self) -> u32 {
        self.phrases + u32::from(self.phrases == self.capacity)
    }

    /// Reads on from `current` until the watch is due. Returns the bytes and the codewords.
    #[inline(always)]
    fn walk<const GROW: bool, const EVICT: bool>(
        &mut self,
        current: &mut Phrase,
        input: &[u8],
        writer: &mut PhasedWriter<'_>,
    ) -> (usize, usize) {
        let (first, full_choices) = (self.phrases, self.choices());
        let end = first + self.watch.due() as u32;
        let mut edges = self.trie.edges();
        let (mut phrase, mut index) = (*current, first);
        let mut bytes = input.iter();
        for &byte in &mut bytes {
            match edges.child(phrase, byte) {
                Ok(longer) => phrase = longer,
                Err(vacancy) => {
                    writer.write(phrase.code, if GROW { index } else { full_choices }, byte, 8);
                    if GROW {
                        edges.insert(vacancy, index);
                    }
                    if EVICT && let Some(leaves) = &mut self.leaves {
                        if GROW {
                            leaves.push(phrase.code);
                        } else if let Some(evicted) = leaves.replace(phrase.code) {
                            edges.replace(vacancy, evicted);
                        }
                    }
                    phrase = Phrase::EMPTY;
                    index += 1;
                    if index == end {
                        break;
                    }
                }
            }
        }
        if GROW {
            self.phrases = index;
        }
        *current = phrase;
        (input.len() - bytes.len(), (index - first) as usize)
    }
}

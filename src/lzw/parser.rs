//! The LZW encoder's loop: finds the longest known phrase, emits its code, and adds a phrase.

use super::Numbering;
use crate::phrases::{Edges, Entry, Phrase, Trie, Watch, WhenFull};

const BATCH_LEN: usize = 256;

/// Writes codes down. `choices` is how many codes a decoder can expect at that point.
pub(super) trait CodeSink {
    fn put(&mut self, code: u32, choices: u32);

    /// Writes the clear code, after `written` others since the last.
    #[inline(always)]
    fn put_clear(&mut self, code: u32, choices: u32, _written: u64) {
        self.put(code, choices);
    }
}

#[derive(Clone, Debug)]
pub struct Parser<E> {
    numbering: Numbering,
    trie: Trie<E>,
    watch: Watch,
    /// The code that the next new phrase gets, or the capacity.
    next_code: u32,
    written: u64,
    state: State,
    /// Codes between being found and being written.
    codes: [u32; BATCH_LEN],
}

#[derive(Clone, Copy, Debug)]
enum State {
    /// No byte has come since the dictionary was emptied.
    Fresh,
    /// These bytes are read, and their code is not yet written.
    Reading(Phrase),
    /// This phrase was written early. It still forms a new one with the next byte.
    Cut(Phrase),
}

impl<E: Entry> Parser<E> {
    pub(super) fn new(numbering: Numbering, policy: WhenFull) -> Self {
        let watch = Watch::new(policy, (numbering.capacity - numbering.first_free) as usize);
        Self {
            numbering,
            trie: Trie::default(),
            watch,
            next_code: numbering.first_free,
            written: 0,
            state: State::Fresh,
            codes: [0; BATCH_LEN],
        }
    }

    /// Becomes as new.
    pub(super) fn reset(&mut self) {
        self.trie.reset();
        self.state = State::Fresh;
        self.clear();
    }

    fn clear(&mut self) {
        self.trie.clear();
        self.watch.restart();
        self.next_code = self.numbering.first_free;
        self.written = 0;
    }

    /// Sizes the trie for `len` more bytes at once, which spares growing it in steps.
    pub(super) fn expect(&mut self, len: usize) {
        self.trie
            .reserve((self.next_code as usize + len / 2 + 1).min(self.numbering.capacity as usize));
    }

    /// How many codes a decoder can expect next.
    pub(super) fn choices(&self) -> u32 {
        (self.next_code + u32::from(matches!(self.state, State::Cut(_))))
            .min(self.numbering.capacity)
    }

    /// Takes all of `input`, and writes the code of each phrase that it completes.
    #[inline(always)]
    pub(super) fn parse(&mut self, mut input: &[u8], sink: &mut impl CodeSink) {
        while let Some((&first, rest)) = input.split_first() {
            let room = self.make_room();
            let (bytes, codes) = match self.state {
                State::Reading(phrase) if room > 0 => {
                    self.walk::<true>(phrase, input, room.min(self.watch.due()), sink)
                }
                State::Reading(phrase) => self.walk::<false>(phrase, input, self.watch.due(), sink),
                State::Cut(phrase) => {
                    if room > 0 {
                        // The phrase may be known already. It uses up a code all the same.
                        let mut edges = self.trie.edges();
                        if let Err(vacancy) = edges.child(phrase, first) {
                            edges.insert(vacancy, self.next_code);
                        }
                        self.next_code += 1;
                    }
                    self.state = State::Reading(Phrase::literal(first));
                    (1, 1)
                }
                State::Fresh => {
                    self.state = State::Reading(Phrase::literal(first));
                    input = rest;
                    continue;
                }
            };
            input = &input[bytes..];
            self.written += codes as u64;
            if self.watch.record(bytes, codes) {
                // A code was just written, so the phrase is one byte, and survives the clear.
                sink.put_clear(self.numbering.literals, self.next_code, self.written);
                self.clear();
            }
        }
    }

    /// Writes the code of the phrase that is being read, if any.
    pub(super) fn cut(&mut self, sink: &mut impl CodeSink) {
        if let State::Reading(phrase) = self.state {
            sink.put(phrase.code, self.next_code);
            self.state = State::Cut(phrase);
        }
    }

    /// Returns how many phrases can be added before the trie must grow, or 0 if it is full.
    #[inline(always)]
    fn make_room(&mut self) -> usize {
        let (next_code, capacity) = (self.next_code as usize, self.numbering.capacity as usize);
        if next_code < capacity && next_code >= self.trie.room() {
            self.trie.reserve((4 * next_code).min(capacity));
        }
        self.trie.room().min(capacity) - next_code
    }

    /// Reads on from `phrase` for at most `budget` codes. Returns the bytes and the codes.
    #[inline(always)]
    fn walk<const GROW: bool>(
        &mut self,
        phrase: Phrase,
        input: &[u8],
        budget: usize,
        sink: &mut impl CodeSink,
    ) -> (usize, usize) {
        let first = self.next_code;
        let codes = &mut self.codes[..budget.min(BATCH_LEN)];
        let (phrase, bytes, count) =
            find_phrases::<E, GROW>(self.trie.edges(), phrase, input, first, codes);
        for (&code, choices) in codes[..count].iter().zip(first..) {
            sink.put(code, if GROW { choices } else { first });
        }
        if GROW {
            self.next_code += count as u32;
        }
        self.state = State::Reading(phrase);
        (bytes, count)
    }
}

/// Fills `codes`, unless `input` ends first. Returns the phrase that is being read then, and how
/// many bytes and codes there were. It is a function of its own so as to have all the registers.
#[inline(never)]
fn find_phrases<E: Entry, const GROW: bool>(
    mut edges: Edges<'_, E>,
    mut phrase: Phrase,
    input: &[u8],
    first_code: u32,
    codes: &mut [u32],
) -> (Phrase, usize, usize) {
    let mut bytes = input.iter();
    for (count, code) in codes.iter_mut().enumerate() {
        loop {
            let Some(&byte) = bytes.next() else { return (phrase, input.len(), count) };
            match edges.child(phrase, byte) {
                Ok(longer) => phrase = longer,
                Err(vacancy) => {
                    *code = phrase.code;
                    if GROW {
                        edges.insert(vacancy, first_code + count as u32);
                    }
                    phrase = Phrase::literal(byte);
                    break;
                }
            }
        }
    }
    (phrase, input.len() - bytes.len(), codes.len())
}

//! The trie of the LZW and LZ78 encoders, which maps a phrase and a byte to the longer phrase.
//!
//! One hash table holds all edges. The usual key is (parent's code, byte), so each lookup must wait for
//! the previous one. Here the slot comes from a rolling hash of the parent's *bytes*, so the CPU can
//! overlap the lookups along a phrase. The byte is added to that hash, and probing steps by 256, so the
//! slot implies the byte. An entry therefore holds only the parent's code, as a check, and its own.

use alloc::vec::Vec;

const STRIDE: usize = 256;
/// A lookup gives up after this many slots, which bounds the time on any input. The phrase is then
/// taken as unknown and displaces another, which costs a little size and never correctness.
const MAX_PROBES: usize = 64;
/// Probing stays within every 256th slot, and fewer than 32 of those could all fill up by chance.
const MIN_SLOTS: usize = 32 * STRIDE;

/// A parent's code above a child's. Zero is an empty slot, as no child has code 0.
pub trait Entry: Copy + Default + PartialEq {
    fn new(parent: u32, code: u32) -> Self;
    fn parent(self) -> u32;
    fn code(self) -> u32;
}

macro_rules! entry {
    ($($type:ty: $half:ty),+) => {$(
        impl Entry for $type {
            #[inline(always)]
            fn new(parent: u32, code: u32) -> Self {
                Self::from(parent) << <$half>::BITS | Self::from(code)
            }
            #[inline(always)]
            fn parent(self) -> u32 {
                (self >> <$half>::BITS) as u32
            }
            #[inline(always)]
            fn code(self) -> u32 {
                u32::from(self as $half)
            }
        }
    )+};
}
entry!(u32: u16, u64: u32);

/// Something built on entries for codes of up to 16 bits, or on wider ones.
#[derive(Clone, Debug)]
pub(crate) enum AnyWidth<N, W> {
    Narrow(N),
    Wide(W),
}

/// Evaluates `$body` with `$name` bound to whichever an [`AnyWidth`] holds.
macro_rules! with_any_width {
    ($value:expr, $name:ident => $body:expr) => {
        match $value {
            $crate::phrases::AnyWidth::Narrow($name) => $body,
            $crate::phrases::AnyWidth::Wide($name) => $body,
        }
    };
}
pub(crate) use with_any_width;

/// A phrase of the dictionary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Phrase {
    pub code: u32,
    hash: u64,
}

impl Phrase {
    /// LZ78's root.
    pub const EMPTY: Self = Self { code: 0, hash: 0x2545_F491_4F6C_DD1D };

    /// One of LZW's roots.
    #[inline(always)]
    pub fn literal(byte: u8) -> Self {
        Self::EMPTY.extended(byte, byte.into())
    }

    #[inline(always)]
    fn extended(self, byte: u8, code: u32) -> Self {
        Self { code, hash: (self.hash ^ u64::from(byte)).wrapping_mul(0x9E37_79B9_7F4A_7C15) }
    }

    /// Where the search for a child starts, before it is cut to the table's size.
    #[inline(always)]
    fn home(self, byte: u8) -> u32 {
        (self.hash >> 38) as u32 + u32::from(byte)
    }
}

/// Where a phrase that was not found can be added.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vacancy {
    slot: usize,
    home: u32,
    parent: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trie<E> {
    slots: Vec<E>,
    /// By code, so that entries can be moved.
    homes: Vec<u32>,
    /// Holds the entries while the table grows. A small one is kept, so that messages allocate nothing.
    moved: Vec<E>,
}

/// A [`Trie`] with room reserved, in a form that a loop can keep in registers.
pub(crate) struct Edges<'a, E> {
    slots: &'a mut [E],
    homes: &'a mut [u32],
}

impl<E: Entry> Trie<E> {
    /// Makes room for the codes below `codes`.
    #[inline]
    pub fn reserve(&mut self, codes: usize) {
        if self.homes.len() < codes || self.slots.is_empty() {
            self.grow(codes.next_power_of_two().max(MIN_SLOTS / 4));
        }
    }

    fn grow(&mut self, codes: usize) {
        // A collision costs a misprediction, so tables are sparse until memory costs more.
        let len = codes * if codes <= 1 << 18 { 4 } else { 2 };
        let mut moved = core::mem::take(&mut self.moved);
        moved.extend(self.slots.drain(..).filter(|&entry| entry != E::default()));
        self.slots.reserve_exact(len);
        self.slots.resize(len, E::default());
        self.homes.resize(codes, 0);
        let mut edges = self.edges();
        for entry in moved.drain(..) {
            if let Err(vacancy) = edges.probe(edges.homes[entry.code() as usize], entry.parent()) {
                edges.insert(vacancy, entry.code());
            }
        }
        if codes <= 1 << 16 {
            self.moved = moved;
        }
    }

    /// The codes below this have room.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.homes.len()
    }

    /// Becomes as new, but for its allocations. The size of the table decides where lookups give up,
    /// so output is the same as a new trie's only after this.
    pub fn reset(&mut self) {
        self.slots.clear();
        self.homes.clear();
    }

    /// Forgets all phrases, and keeps the room.
    pub fn clear(&mut self) {
        self.slots.fill(E::default());
    }

    #[inline(always)]
    pub fn edges(&mut self) -> Edges<'_, E> {
        Edges { slots: &mut self.slots, homes: &mut self.homes }
    }
}

impl<E: Entry> Edges<'_, E> {
    /// The phrase that is `phrase` and then `byte`, if it is known.
    #[inline(always)]
    pub fn child(&self, phrase: Phrase, byte: u8) -> Result<Phrase, Vacancy> {
        self.probe(phrase.home(byte), phrase.code).map(|code| phrase.extended(byte, code))
    }

    #[inline(always)]
    fn probe(&self, home: u32, parent: u32) -> Result<u32, Vacancy> {
        let mask = self.slots.len().checked_sub(1).expect("room is reserved");
        let mut slot = home as usize & mask;
        let mut entry = self.slots[slot];
        if entry.parent() != parent && entry != E::default() {
            crate::cpu::rarely();
            for _ in 1..MAX_PROBES {
                slot = (slot + STRIDE) & mask;
                entry = self.slots[slot];
                if entry.parent() == parent || entry == E::default() {
                    break;
                }
            }
            if entry.parent() != parent {
                entry = E::default();
            }
        }
        if entry == E::default() { Err(Vacancy { slot, home, parent }) } else { Ok(entry.code()) }
    }

    /// Adds the phrase that was not found. The table must not have changed since.
    #[inline(always)]
    pub fn insert(&mut self, vacancy: Vacancy, code: u32) {
        self.slots[vacancy.slot] = E::new(vacancy.parent, code);
        self.homes[code as usize] = vacancy.home;
    }

    /// Adds the phrase that was not found, in place of the leaf that has `code` now.
    pub fn replace(&mut self, vacancy: Vacancy, code: u32) {
        self.remove(code);
        if let Err(vacancy) = self.probe(vacancy.home, vacancy.parent) {
            self.insert(vacancy, code);
        }
    }

    fn remove(&mut self, code: u32) {
        let mask = self.slots.len() - 1;
        let probes = |from: usize| (0..MAX_PROBES).map(move |step| (from + step * STRIDE) & mask);
        let Some(mut hole) = probes(self.homes[code as usize] as usize)
            .find(|&slot| self.slots[slot].code() == code)
        else {
            return;
        };
        // Entries that probed past the hole move back into it, or lookups would stop short of them.
        for slot in probes(hole).skip(1).take(mask / STRIDE) {
            let entry = self.slots[slot];
            if entry == E::default() {
                break;
            }
            let displacement = slot.wrapping_sub(self.homes[entry.code() as usize] as usize) & mask;
            if displacement >= slot.wrapping_sub(hole) & mask {
                self.slots[hole] = entry;
                hole = slot;
            }
        }
        self.slots[hole] = E::default();
    }
}

//! Codes a plain byte array inside another codec's payload.
//!
//! An array is cut into *pieces* of at most 64 KiB. Each is stored, a run, or Huffman-coded with a
//! code of its own or with the *current* code: the last own one for that kind of array, or at first
//! one that both sides know. The reader knows the array's length.

use super::census::estimate_counts;
use super::code::{ByteCode, PackTable, Trained, UnpackTable};
use super::layout::{self, Bounds, End, Streams};
use super::pack::pack;
use super::streams::{StreamReader, StreamWriter};
use super::{BLOCK_LEN, FAST_LEN, length_table};
use crate::bits::{BitCursor, BitOutput, Msb};
use crate::cpu::Tier;
use crate::error::Corruption;
use crate::frame::{Fault, is_run};
use crate::huffman::entropy::{TABLE_BITS_PER_SYMBOL, entropy, used_symbols};
use crate::huffman::lengths::LengthFinder;
use alloc::boxed::Box;

/// The two bits that start a piece.
const STORED: u64 = 0;
const RUN: u64 = 1;
const OWN_CODE: u64 = 2;
const CURRENT_CODE: u64 = 3;

/// From this length on, two more bits say how many streams a coded piece has. Shorter ones have one.
const MIN_DEALT_LEN: usize = 256;
/// No shorter piece repays a code of its own.
const MIN_OWN_LEN: usize = 24;
/// Decoding is charged one bit for so many bytes, so that next to nothing is not saved slowly.
const BYTES_PER_CHARGED_BIT: usize = 12;

/// How many bytes past the budget the writer may use.
pub(crate) const ARRAY_SLACK: usize = length_table::MAX_BYTES + layout::MAX_SIZES_BYTES + 16;

/// The pieces are equally long, so that none is too short for vector code.
fn piece_len(len: usize) -> usize {
    if len <= BLOCK_LEN { len.max(1) } else { len.div_ceil(len.div_ceil(BLOCK_LEN)) }
}

/// As many streams as `len` bytes can afford.
fn streams_for(len: usize) -> Streams {
    match len {
        ..320 => Streams::One,
        320..8192 => Streams::Eight,
        _ => Streams::SixtyFour,
    }
}

/// The last own code of one kind of array, as a writer or a reader holds it.
pub(crate) struct LastCode<T> {
    /// Keeps its allocation when the code is forgotten.
    code: Option<Box<T>>,
    is_current: bool,
}

impl<T> Default for LastCode<T> {
    fn default() -> Self {
        Self { code: None, is_current: false }
    }
}

impl<T> LastCode<T> {
    pub fn forget(&mut self) {
        self.is_current = false;
    }

    fn get(&self) -> Option<&T> {
        self.code.as_deref().filter(|_| self.is_current)
    }

    #[inline(always)]
    fn set(&mut self, code: T) {
        match &mut self.code {
            Some(old) => **old = code,
            None => self.code = Some(Box::new(code)),
        }
        self.is_current = true;
    }
}

/// What an [`ArrayWriter`] keeps of one kind of array.
#[derive(Default)]
pub(crate) struct WrittenCode {
    last: LastCode<PackTable>,
    /// The reader may have another current code, having missed a payload.
    is_in_doubt: bool,
}

impl WrittenCode {
    /// Makes the first code current again.
    pub fn restart(&mut self) {
        self.last.forget();
        self.is_in_doubt = false;
    }

    /// What was last written will not be read.
    pub fn discard(&mut self) {
        self.is_in_doubt |= self.last.is_current;
    }
}

#[derive(Debug)]
pub(crate) struct ArrayWriter {
    finder: LengthFinder<u32>,
    streams: StreamWriter,
    /// What building a code's tables is charged, in bits.
    table_charge: usize,
}

impl ArrayWriter {
    pub fn new(tier: Tier, table_charge: usize) -> Self {
        Self { finder: LengthFinder::default(), streams: StreamWriter::new(tier), table_charge }
    }

    /// Writes `array`, unless it would end beyond `budget` bytes. `first` is the current code
    /// until a piece brings its own.
    pub fn write(
        &mut self,
        array: &[u8],
        (first, written): (&Trained, &mut WrittenCode),
        out: &mut BitOutput<'_>,
        budget: usize,
    ) -> Option<()> {
        array
            .chunks(piece_len(array.len()))
            .try_for_each(|piece| self.write_piece(piece, first, written, out, budget))
    }

    fn write_piece(
        &mut self,
        piece: &[u8],
        first: &Trained,
        written: &mut WrittenCode,
        out: &mut BitOutput<'_>,
        budget: usize,
    ) -> Option<()> {
        let room = (8 * budget).checked_sub(out.position())?;
        let first = first.tables.as_ref().map(|(table, _)| table);
        let current = written.last.get().or(first).filter(|_| !written.is_in_doubt);
        let stored_bits = (8 * piece.len() + 4).saturating_sub(piece.len() / BYTES_PER_CHARGED_BIT);
        let counts =
            (piece.len() >= MIN_OWN_LEN).then(|| estimate_counts(piece, self.streams.tier));
        let current_bits = match (current, &counts) {
            (Some(table), Some(counts)) => table.bits_for_counts(counts),
            (Some(table), None) => table.bits_for(piece),
            (None, _) => usize::MAX,
        };
        if current_bits > 8 && is_run(piece) {
            out.write(RUN << 8 | u64::from(piece[0]), 10);
            return Some(());
        }
        let best = stored_bits.min(current_bits);
        let table = if let Some(lengths) = counts.and_then(|counts| self.own_code(&counts, best)) {
            out.write(OWN_CODE, 2);
            length_table::write(&lengths, out);
            written.last.set(PackTable::new(&lengths));
            written.is_in_doubt = false;
            written.last.get()?
        } else if current_bits < stored_bits {
            out.write(CURRENT_CODE, 2);
            current?
        } else {
            (8 * piece.len() <= room).then_some(())?;
            out.write(STORED, 2);
            out.write_bytes(piece);
            return Some(());
        };

        let streams = streams_for(piece.len());
        if piece.len() >= MIN_DEALT_LEN {
            out.write(streams as u64, 2);
        }
        if streams != Streams::One {
            return self.streams.write(table, piece, (streams, End::Told), out, budget);
        }
        // So short a piece was counted exactly, and an own code takes less than `best`.
        (best <= room).then_some(())?;
        self.streams.tier.run(
            #[inline(always)]
            || {
                out.lend(
                    #[inline(always)]
                    |bytes, position| {
                        pack::<1>(table, piece, bytes, core::slice::from_mut(position))
                    },
                )
            },
        );
        Some(())
    }

    /// The lengths of the best code for `counts`, if it takes fewer bits than `to_beat`.
    fn own_code(&mut self, counts: &[u32; 256], to_beat: usize) -> Option<[u8; 256]> {
        let (used, ideal) = self.streams.tier.run(
            #[inline(always)]
            || (used_symbols(counts), entropy(counts) as usize),
        );
        // Finding a code takes far longer than this estimate, which is seldom too high.
        if used < 2 || ideal + TABLE_BITS_PER_SYMBOL * used + self.table_charge >= to_beat {
            return None;
        }
        let mut lengths = [0; 256];
        self.finder.find_quickly(counts, FAST_LEN as u8, &mut lengths);
        let bits: u32 =
            counts.iter().zip(lengths).map(|(count, length)| count * u32::from(length)).sum();
        (bits as usize + length_table::bits(&lengths) + self.table_charge < to_beat)
            .then_some(lengths)
    }
}

/// What an [`ArrayReader`] keeps of one kind of array.
pub(crate) type ReadCode = LastCode<ByteCode>;

/// Reads arrays one after another.
pub(crate) struct ArrayReader<'a> {
    pub payload: &'a [u8],
    /// It may have run past the end, which the caller finds out after the last array.
    pub cursor: BitCursor<'a, Msb>,
    pub tier: Tier,
}

impl ArrayReader<'_> {
    /// Fills `array`. `first` is the current code until a piece brings its own.
    pub fn read(
        &mut self,
        array: &mut [u8],
        (first, last): (&Trained, &mut ReadCode),
    ) -> Result<(), Fault> {
        let mut rest = array;
        let piece_len = piece_len(rest.len());
        while let Some(piece) =
            rest.split_off_mut(..piece_len.min(rest.len())).filter(|piece| !piece.is_empty())
        {
            self.read_piece(piece, first, last)?;
        }
        Ok(())
    }

    fn read_piece(
        &mut self,
        piece: &mut [u8],
        first: &Trained,
        last: &mut ReadCode,
    ) -> Result<(), Fault> {
        let offset = self.cursor.position / 8;
        match self.cursor.take(2) {
            STORED => {
                let start = self.cursor.position.div_ceil(8);
                let misfit = Corruption::Other("a stored array does not fit its block");
                piece.copy_from_slice(
                    self.payload
                        .get(start..start + piece.len())
                        .ok_or(misfit.in_payload(offset))?,
                );
                self.cursor.position = 8 * (start + piece.len());
                return Ok(());
            }
            RUN => {
                piece.fill(self.cursor.take(8) as u8);
                return Ok(());
            }
            OWN_CODE => {
                let mut lengths = [0; 256];
                let count = length_table::read(&mut self.cursor, &mut lengths)?;
                last.set(
                    ByteCode::new(&lengths[..count]).map_err(|cause| cause.in_payload(offset))?,
                );
            }
            _ => {}
        }
        let (code, table): (&ByteCode, Option<&UnpackTable>) = match last.get() {
            Some(code) => (code, None),
            None => (&first.code, first.tables.as_ref().map(|(_, table)| table)),
        };
        let reader = StreamReader { code, table, tier: self.tier };
        let choice = if piece.len() < MIN_DEALT_LEN { 0 } else { self.cursor.take(2) as usize };
        Corruption::check_range("the layout of an array", choice, 0, Streams::ALL.len() - 1)
            .map_err(|cause| cause.in_payload(offset))?;
        if choice == 0 {
            return reader.read_from(
                core::slice::from_mut(&mut self.cursor.position),
                self.payload,
                piece,
            );
        }
        let bounds =
            Bounds::read(&mut self.cursor, Streams::ALL[choice], End::Told, self.payload.len())?;
        self.cursor.position = 8 * bounds.end();
        reader.read(&bounds, self.payload, piece)
    }
}

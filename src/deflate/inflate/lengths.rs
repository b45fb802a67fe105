//! Reads the code lengths that start a dynamic block.

use super::super::symbols::{
    DISTANCE_SYMBOLS, END_OF_BLOCK, FIRST_LENGTH, LENGTH_ORDER, LENGTH_SYMBOLS, LITERAL_SYMBOLS,
    REPEAT_PREVIOUS, RUNS,
};
use super::Tables;
use super::source::{Source, Stop};
use super::table::{PLAIN_MEANINGS, Table};
use crate::error::Corruption;

pub(super) struct LengthReader {
    literal_count: usize,
    distance_count: usize,
    /// How many lengths of the length code the block has, and how many are read.
    told: usize,
    told_so_far: usize,
    length_lengths: [u8; LENGTH_SYMBOLS],
    table: Table<128>,
    /// Those of both alphabets are one sequence, and a run may cross from one to the other.
    lengths: [u8; LITERAL_SYMBOLS + DISTANCE_SYMBOLS],
    filled: usize,
}

impl LengthReader {
    pub const NEW: Self = Self {
        literal_count: 0,
        distance_count: 0,
        told: 0,
        told_so_far: 0,
        length_lengths: [0; LENGTH_SYMBOLS],
        table: Table::new(&PLAIN_MEANINGS),
        lengths: [0; LITERAL_SYMBOLS + DISTANCE_SYMBOLS],
        filled: 0,
    };

    /// Reads the three counts.
    pub fn start(&mut self, source: &mut Source<'_>) -> Result<(), Stop> {
        let counts = source.take(14)?;
        let check = |field, value, min, max| {
            Corruption::check_range(field, value, min, max)
                .map_err(|cause| source.fault_before(14, cause))
        };
        self.literal_count = check(
            "the number of literal/length codes",
            FIRST_LENGTH + counts % 32,
            FIRST_LENGTH,
            LITERAL_SYMBOLS,
        )?;
        self.distance_count =
            check("the number of distance codes", 1 + counts / 32 % 32, 1, DISTANCE_SYMBOLS)?;
        self.told = 4 + counts / 1024;
        (self.told_so_far, self.filled, self.length_lengths) = (0, 0, [0; LENGTH_SYMBOLS]);
        Ok(())
    }

    /// Reads on to the end of the lengths, and then builds `tables`.
    pub fn finish(&mut self, source: &mut Source<'_>, tables: &mut Tables) -> Result<(), Stop> {
        while self.told_so_far < self.told {
            self.length_lengths[LENGTH_ORDER[self.told_so_far]] = source.take(3)? as u8;
            self.told_so_far += 1;
            if self.told_so_far == self.told
                && !self.table.build(&self.length_lengths).is_ok_and(|shape| shape.is_complete())
            {
                return Err(source.fault_before(
                    3,
                    Corruption::Other(
                        "the code for the code lengths is over-subscribed or incomplete",
                    ),
                ));
            }
        }
        self.table.widen();
        let total = self.literal_count + self.distance_count;
        while self.filled < total {
            self.read_singles(source, total);
            if self.filled < total {
                self.read_run(source, total)?;
            }
        }
        let (literals, distances) = self.lengths[..total].split_at(self.literal_count);
        if literals[END_OF_BLOCK] == 0 {
            return Err(
                source.fault_before(1, Corruption::Other("the block has no end-of-block code"))
            );
        }
        tables.build(literals, distances).map_err(|cause| source.fault_before(1, cause))
    }

    /// Reads lengths up to the next run, or as far as one refill goes.
    #[inline(always)]
    fn read_singles(&mut self, source: &mut Source<'_>, total: usize) {
        source.fill();
        let (mut buffer, mut filled) = (source.buffer, self.filled);
        while filled < total && buffer.count() >= Table::<128>::BITS {
            let entry = self.table.look_up(buffer.word());
            if entry.base() >= REPEAT_PREVIOUS {
                break;
            }
            buffer.consume(entry.bits());
            self.lengths[filled] = entry.base() as u8;
            filled += 1;
        }
        (source.buffer, self.filled) = (buffer, filled);
    }

    #[inline(always)]
    fn read_run(&mut self, source: &mut Source<'_>, total: usize) -> Result<(), Stop> {
        source.fill();
        let entry = source.peek_code(&self.table, 0)?;
        let Some(run) = entry.base().checked_sub(REPEAT_PREVIOUS).map(|kind| RUNS[kind]) else {
            source.buffer.consume(entry.bits());
            self.lengths[self.filled] = entry.base() as u8;
            self.filled += 1;
            return Ok(());
        };
        let bits = entry.bits() + u32::from(run.extra_bits);
        let len = usize::from(run.base) + (source.take(bits)? >> entry.bits());
        let length = match (entry.base(), self.filled) {
            (REPEAT_PREVIOUS, 0) => {
                return Err(source.fault_before(
                    bits,
                    Corruption::Other("the first code length repeats the one before it"),
                ));
            }
            (REPEAT_PREVIOUS, filled) => self.lengths[filled - 1],
            _ => 0,
        };
        Corruption::check_range("a run of code lengths", len, 1, total - self.filled)
            .map_err(|cause| source.fault_before(bits, cause))?;
        self.lengths[self.filled..self.filled + len].fill(length);
        self.filled += len;
        Ok(())
    }
}

//! The near-optimal parse of a block, and the prices that it goes by.

use super::arrays::{Arrays, Counts};
use super::differences;
use super::fields::{
    self, Array, COUNT_BITS, COUNT_ESCAPE, Distance, FIRST_WIDE, LENGTH_ESCAPE, LiteralForm,
    MIN_MATCH, REPEATS,
};
use super::sequences::{Parse, Sequences};
use crate::frame::RawBlock;
use crate::huffman::entropy::{entropy, log2};
use crate::matching::find::{Index, Search};
use crate::matching::parse::{BIT, LengthPrices, Optimal, Prices};
use alloc::boxed::Box;

/// Each sequence is charged so much for the time that it takes to decode.
const SEQUENCE_CHARGE: u32 = BIT / 4;
/// A block that costs within this share of what the last did, by the byte, is more of the same data.
const SAME_DATA: f32 = 0.06;

/// A parse that costs this share of what plain literals would is not worth its sequences.
const NO_GAIN: f32 = 0.998;

/// What a parse came to, or a guess at that.
#[derive(Clone, Debug)]
struct Lesson {
    counts: Counts,
    form: LiteralForm,
    /// What is added to the price of a sequence.
    charge: u32,
    bits_per_byte: f32,
}

impl Lesson {
    fn guess(bytes: &[u8]) -> Self {
        let mut counts = [[0; 256]; Array::COUNT];
        bytes.iter().for_each(|&byte| counts[Array::Literals as usize][usize::from(byte)] += 1);
        counts[Array::Tokens as usize] = core::array::from_fn(|token| {
            let (count, length) = (token as u32 % 8, token as u32 >> COUNT_BITS);
            40_000 / (count + 1) / (length + 3)
        });
        counts[Array::Distances as usize] = core::array::from_fn(|code| {
            if code < REPEATS { 2_000 / (code as u32 + 1) } else { 40 * u32::from(code < 170) }
        });
        Self { counts, form: LiteralForm::Plain, charge: 0, bits_per_byte: f32::INFINITY }
    }
}

#[derive(Debug)]
pub(super) struct Ultra {
    parser: Optimal,
    /// That of the best pass over the last block.
    lesson: Option<Lesson>,
    trial: Sequences,
    best: Sequences,
    fields: Arrays,
}

impl Ultra {
    pub fn new(search: Search) -> Self {
        Self {
            parser: Optimal::new(search),
            lesson: None,
            trial: Sequences::default(),
            best: Sequences::default(),
            fields: Arrays::default(),
        }
    }

    pub fn parse(&mut self, block: RawBlock<'_>, out: &mut Sequences) {
        let best = &mut core::mem::take(&mut self.best);
        self.parser.forget_before(block.start);
        self.parser.gather(block.data, block.start..block.data.len());
        let guess = Lesson::guess(block.bytes());
        let literal_bits = entropy(&guess.counts[Array::Literals as usize])
            .max(block.bytes().len() as f32)
            / block.bytes().len() as f32;
        let last = self.lesson.take();
        let mut learned = Lesson::guess(&[]);
        if let Some(last) = &last {
            self.pass(block, last, &mut learned, best);
        }
        let is_same = |last: Lesson| {
            (last.bits_per_byte - learned.bits_per_byte).abs() < SAME_DATA * last.bits_per_byte
        };
        if !last.is_some_and(is_same) {
            // A parse does not learn the worth of what it never tries, nor of doing without. So it
            // starts once from a liking for matches, and once from a dislike.
            let eager = self.pass(block, &guess, &mut learned, best);
            if eager.bits_per_byte > 0.8 * literal_bits {
                self.pass(block, &Lesson { charge: 12 * BIT, ..guess }, &mut learned, best);
            }
            self.pass(block, &learned.clone(), &mut learned, best);
        }
        self.lesson = Some(learned.clone());
        if learned.bits_per_byte <= NO_GAIN * literal_bits {
            out.0.extend(&best.0);
        }
        self.best = core::mem::take(best);
    }

    /// Parses at the prices of `lesson`. If that beats what is `learned` so far, it becomes the `best`.
    fn pass(
        &mut self,
        block: RawBlock<'_>,
        lesson: &Lesson,
        learned: &mut Lesson,
        best: &mut Sequences,
    ) -> Lesson {
        let (range, trial) = (block.start..block.data.len(), &mut self.trial);
        trial.0.clear();
        self.parser.choose(block.data, range, &*Tariff::new(lesson), trial);
        let parse = Parse { data: block.data, start: block.start, sequences: &trial.0 };
        let form = differences::choose_form(parse);
        self.fields.fill(parse, form, crate::cpu::Tier::detect());
        let (bits, counts) = self.fields.estimate_bits();
        let outcome = Lesson {
            counts,
            form,
            charge: SEQUENCE_CHARGE,
            bits_per_byte: bits / block.bytes().len() as f32,
        };
        if outcome.bits_per_byte < learned.bits_per_byte {
            core::mem::swap(trial, best);
            learned.clone_from(&outcome);
        }
        outcome
    }
}

impl Index for Ultra {
    fn prepare(&mut self, data: &[u8], start: usize) {
        self.parser.prepare(data, start);
    }

    fn reset(&mut self) {
        self.lesson = None;
        self.parser.reset();
    }
}

/// The price of each byte of an array with these `counts`, within the lengths that its code can have.
fn byte_prices(counts: &[u32; 256]) -> [u32; 256] {
    let total = log2(counts.iter().sum::<u32>() as f32 + 32.0);
    counts.map(|count| {
        ((total - log2(count as f32 + 0.25)).clamp(1.0, 11.5) * BIT as f32 + 0.5) as u32
    })
}

/// The price of the length code for `value`, with its further bytes.
fn long_price(prices: &[u32; 256], value: usize) -> u32 {
    let mut further = 0;
    prices[usize::from(fields::length_code(value, |_| further += 8 * BIT))] + further
}

struct Tariff {
    literals: [u32; 256],
    form: LiteralForm,
    /// A token's price is split: the least for its literal count is charged as the literals go by.
    runs: [u32; FIRST_WIDE as usize + 1],
    lengths: [LengthPrices; COUNT_ESCAPE as usize + 1],
    distances: [u32; 256],
}

impl Tariff {
    fn new(lesson: &Lesson) -> Box<Self> {
        let [literals, tokens, long_counts, long_lengths, distances] =
            lesson.counts.each_ref().map(byte_prices);
        let token = |count: usize, length: usize| {
            tokens[usize::from(fields::token(count as u32, length as u32))]
        };
        let longest = MIN_MATCH + usize::from(LENGTH_ESCAPE);
        let least: [u32; 8] = core::array::from_fn(|count| {
            (MIN_MATCH..=longest).map(|length| token(count, length)).fold(u32::MAX, u32::min)
        });
        let escape = usize::from(COUNT_ESCAPE);
        Box::new(Self {
            literals,
            form: lesson.form,
            runs: core::array::from_fn(|count| {
                least[count.min(escape)]
                    + if count < escape { 0 } else { long_price(&long_counts, count) }
            }),
            lengths: core::array::from_fn(|count| {
                LengthPrices::new(MIN_MATCH, |length| {
                    let long = if length < longest { 0 } else { long_price(&long_lengths, length) };
                    token(count, length) - least[count] + long + lesson.charge
                })
            }),
            distances,
        })
    }
}

impl Prices for Tariff {
    const MIN_LENGTH: usize = MIN_MATCH;
    const REPEATS: u32 = REPEATS as u32;
    const JOINS: bool = true;

    #[inline(always)]
    fn literal(&self, data: &[u8], position: usize, last_distance: usize) -> u32 {
        let is_difference = self.form == LiteralForm::Differences && last_distance > 0;
        let base = if is_difference { data[position - last_distance] } else { 0 };
        self.literals[usize::from(data[position].wrapping_sub(base))]
    }

    #[inline(always)]
    fn run(&self, count: usize) -> u32 {
        self.runs[count.min(FIRST_WIDE.into())]
    }

    #[inline(always)]
    fn lengths(&self, count: usize) -> &LengthPrices {
        &self.lengths[count.min(COUNT_ESCAPE.into())]
    }

    #[inline(always)]
    fn distance(&self, distance: usize) -> u32 {
        let Distance { code, width, .. } = Distance::of(distance as u32);
        self.distances[usize::from(code)] + BIT * width
    }

    #[inline(always)]
    fn repeat(&self, age: u32) -> u32 {
        self.distances[age as usize % REPEATS]
    }
}

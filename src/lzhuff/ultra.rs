//! The near-optimal parse for `LzHuff`, and its *prices*: the estimated bits of each symbol.
//!
//! The encoder parses a block at prices from the previous block's statistics. If those no longer fit
//! the data, it also parses from guessed prices, and then once more from the statistics of the best pass.
//! It first parses a short message at the prices of the default codes, which is usually enough.

use super::arrays::{Arrays, Counts};
use super::codes::Codes;
use super::differences;
use super::fields::{
    self, Array, COUNT_BITS, COUNT_ESCAPE, Distance, FIRST_WIDE, LENGTH_ESCAPE, LiteralForm,
    MIN_MATCH, REPEATS,
};
use super::sequences::{Parse, Sequences};
use crate::frame::RawBlock;
use crate::huffman::entropy::{entropy, huffman_bits, log2};
use crate::huffman::histogram::Tally;
use crate::matching::SharedIndex;
use crate::matching::find::Search;
use crate::matching::parse::{BIT, LengthPrices, Optimal, Prices};
use alloc::boxed::Box;
use alloc::sync::Arc;

/// The price that is added to each sequence for the time that it takes to decode.
const SEQUENCE_PENALTY: u32 = BIT / 4;
/// The same in a pass that is to find out whether the data is better off with few matches.
const HEAVY_PENALTY: u32 = 12 * BIT;
/// That pass is made if a parse costs more than this share of what plain literals would.
const LITTLE_GAIN: f32 = 0.8;
/// A parse that costs more than this share is not worth its sequences.
const NO_GAIN: f32 = 0.998;
/// A block whose bits a byte are within this share of the last block's is more of the same data.
const SAME_DATA: f32 = 0.06;
/// The most bits that a symbol is taken to cost: a little more than the longest code.
const MAX_SYMBOL_BITS: f32 = 11.5;

/// A first block of at most this many bytes is a message, which may do without codes of its own. Pricing
/// it so makes messages of 300 bytes 0.5 to 2% smaller, mostly in one pass.
const MAX_MESSAGE_LEN: usize = 4 << 10;
/// About the bits that it takes to describe a code: a fixed part, and a part for each symbol in it.
const CODE_BITS: f32 = 64.0;
const CODE_BITS_PER_SYMBOL: f32 = 5.0;

type SymbolPrices = [[u32; 256]; Array::COUNT];

/// The symbol statistics of a parse, and what it costs.
#[derive(Clone, Debug)]
struct Statistics {
    counts: Counts,
    form: LiteralForm,
    bits_per_byte: f32,
    /// It is a message, and no array of it gains from a code of its own.
    suits_defaults: bool,
}

impl Statistics {
    const NONE: Self = Self {
        counts: [[0; 256]; Array::COUNT],
        form: LiteralForm::Plain,
        bits_per_byte: f32::INFINITY,
        suits_defaults: false,
    };

    /// Takes all `bytes` for literals, and favours short sequences and recent repeat offsets.
    fn guess(bytes: &[u8]) -> Self {
        let (mut counts, mut tally) = (Self::NONE.counts, Tally::new());
        tally.add(bytes);
        counts[Array::Literals as usize] = tally.counts();
        counts[Array::Tokens as usize] = core::array::from_fn(|token| {
            let (count, length) = (token as u32 % 8, token as u32 >> COUNT_BITS);
            40_000 / (count + 1) / (length + 3)
        });
        counts[Array::Distances as usize] = core::array::from_fn(|code| {
            if code < REPEATS { 2_000 / (code as u32 + 1) } else { 40 * u32::from(code < 170) }
        });
        let bits = entropy(&counts[Array::Literals as usize]);
        Self { counts, bits_per_byte: (bits / bytes.len() as f32).max(1.0), ..Self::NONE }
    }

    fn prices(&self, penalty: u32) -> Box<PriceTable> {
        let symbol_prices = |counts: &[u32; 256]| {
            let total = log2(counts.iter().sum::<u32>() as f32 + 32.0);
            counts.map(|count| price_of(total - log2(count as f32 + 0.25)))
        };
        PriceTable::new(self.counts.each_ref().map(symbol_prices), self.form, penalty)
    }
}

#[derive(Debug)]
pub(super) struct Ultra {
    parser: Optimal,
    /// The price of each symbol in the built-in or trained codes, and the table for those.
    default_symbols: Box<SymbolPrices>,
    default_prices: Arc<PriceTable>,
    /// The statistics of the best pass over the last block that did not suit the default codes.
    last: Option<Box<Statistics>>,
    trial: Sequences,
    arrays: Arrays,
}

impl Ultra {
    pub fn new(
        search: Search,
        dictionary: Option<Arc<SharedIndex>>,
        trained: Option<&Arc<Codes>>,
    ) -> Self {
        let symbol_prices = core::array::from_fn(|array| {
            let lengths = Codes::or_built_in(trained)[array].lengths();
            core::array::from_fn(|symbol| match lengths.get(symbol) {
                Some(&length @ 1..) => price_of(length.into()),
                _ => price_of(MAX_SYMBOL_BITS),
            })
        });
        Self {
            parser: Optimal::new(search, dictionary),
            default_symbols: Box::new(symbol_prices),
            default_prices: PriceTable::new(symbol_prices, LiteralForm::Plain, SEQUENCE_PENALTY)
                .into(),
            last: None,
            trial: Sequences::default(),
            arrays: Arrays::default(),
        }
    }

    pub fn reset(&mut self) {
        self.last = None;
        self.parser.cache.reset();
    }

    pub fn slide(&mut self, shift: usize) {
        self.parser.cache.slide(shift);
    }

    /// Adds the parse of `block` to `out`.
    pub fn parse(&mut self, block: RawBlock<'_>, out: &mut Sequences) {
        self.parser.cache.forget_before(block.start);
        self.parser.cache.gather(block.data, block.start..block.data.len());
        let (last, mut least) = (self.last.take(), Box::new(Statistics::NONE));
        let is_message = last.is_none() && block.bytes().len() <= MAX_MESSAGE_LEN;
        let (before, defaults) = (out.0.len(), self.default_prices.clone());
        let mut pass = |prices: &PriceTable, least: &mut Statistics| {
            let outcome = self.pass(block, prices, is_message);
            let bits_per_byte = outcome.bits_per_byte;
            if bits_per_byte < least.bits_per_byte {
                out.0.truncate(before);
                out.0.extend(&self.trial.0);
                *least = outcome;
            }
            bits_per_byte
        };
        if is_message {
            pass(&defaults, &mut least);
            if least.suits_defaults {
                return;
            }
        }
        let guess = Statistics::guess(block.bytes());
        let is_same = last.is_some_and(|last| {
            let bits = pass(&last.prices(SEQUENCE_PENALTY), &mut least);
            (last.bits_per_byte - bits).abs() < SAME_DATA * last.bits_per_byte
        });
        if !is_same {
            // A parse does not learn the worth of what it never tries, nor of doing without. So it
            // starts once from prices that favour matches, and once from prices that penalise them.
            if pass(&guess.prices(0), &mut least) > LITTLE_GAIN * guess.bits_per_byte {
                pass(&guess.prices(HEAVY_PENALTY), &mut least);
            }
            pass(&least.prices(SEQUENCE_PENALTY), &mut least);
        }
        // Matches that are due to chance may barely pay in theory, and lose in whole bits.
        if !is_message && least.bits_per_byte > NO_GAIN * guess.bits_per_byte {
            out.0.truncate(before);
        }
        self.last = Some(least);
    }

    /// Parses into `trial` at these `prices`.
    fn pass(&mut self, block: RawBlock<'_>, prices: &PriceTable, is_message: bool) -> Statistics {
        let RawBlock { data, start, .. } = block;
        self.trial.0.clear();
        self.parser.choose(data, start..data.len(), prices, &mut self.trial);
        let parse = Parse { data, start, sequences: &self.trial.0 };
        let form = differences::choose_form(parse);
        self.arrays.fill(parse, form, self.parser.cache.search.tier);
        let (bits, counts) = self.arrays.estimate_bits();
        let overhead = if is_message { self.message_overhead(&counts) } else { (0.0, false) };
        let bits_per_byte = (bits + overhead.0) / parse.raw_len() as f32;
        Statistics { counts, form, bits_per_byte, suits_defaults: overhead.1 }
    }

    /// The bits that a message takes beyond its entropy, as each array either describes a code of its
    /// own or uses the default one, and whether all do the latter.
    fn message_overhead(&self, counts: &Counts) -> (f32, bool) {
        let (mut bits, mut suits_defaults) = (0.0, true);
        for (counts, prices) in counts.iter().zip(&*self.default_symbols) {
            let symbols = counts.iter().filter(|&&count| count > 0).count();
            let own = CODE_BITS + CODE_BITS_PER_SYMBOL * symbols as f32;
            let price: u32 = counts.iter().zip(prices).map(|(count, price)| count * price).sum();
            let default = (price / BIT) as f32 - huffman_bits(counts);
            bits += own.min(default);
            suits_defaults &= default <= own;
        }
        (bits, suits_defaults)
    }
}

/// The price of a symbol of about this many `bits`, within the lengths that a code can have.
fn price_of(bits: f32) -> u32 {
    (bits.clamp(1.0, MAX_SYMBOL_BITS) * BIT as f32 + 0.5) as u32
}

/// The price of the length code for `value`, with its further bytes.
fn long_price(prices: &[u32; 256], value: usize) -> u32 {
    let mut further = 0;
    prices[usize::from(fields::length_code(value, |_| further += 8 * BIT))] + further
}

#[derive(Debug)]
struct PriceTable {
    literals: [u32; 256],
    form: LiteralForm,
    /// A token's price is split: the least for its literal count is charged as the literals go by.
    runs: [u32; FIRST_WIDE as usize + 1],
    lengths: [LengthPrices; COUNT_ESCAPE as usize + 1],
    distances: [u32; 256],
}

impl PriceTable {
    /// From the price of each symbol of each array, and the `penalty` for a sequence.
    fn new(symbols: SymbolPrices, form: LiteralForm, penalty: u32) -> Box<Self> {
        let [literals, tokens, long_counts, long_lengths, distances] = symbols;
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
            form,
            runs: core::array::from_fn(|count| {
                least[count.min(escape)]
                    + if count < escape { 0 } else { long_price(&long_counts, count) }
            }),
            lengths: core::array::from_fn(|count| {
                LengthPrices::new(MIN_MATCH, |length| {
                    let long = if length < longest { 0 } else { long_price(&long_lengths, length) };
                    token(count, length) - least[count] + long + penalty
                })
            }),
            distances,
        })
    }
}

impl Prices for PriceTable {
    const MIN_LENGTH: usize = MIN_MATCH;
    const REPEATS: u32 = REPEATS as u32;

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

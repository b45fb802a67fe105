//! The near-optimal parse: the shortest path through the data, where each literal and each match is a
//! step that costs its bits.
//!
//! 1. [`Optimal::gather`] has a binary tree list the nearest match of every length at every position.
//! 2. [`Optimal::choose`] visits the positions in order. The cheapest way to each is then known, and
//!    each step from there may lower the price of a later one.
//! 3. It walks back from the end, along the steps that won.
//!
//! Prices depend on the parse and the parse on the prices, so a format repeats steps 2 and 3 with what
//! the last pass taught it. Only the cheapest way to a position is kept, though a dearer one might have
//! left better recent distances: hence "near".

use super::super::compare::{common_length, equal_bits};
use super::super::find::{Index, Search, Tree};
use super::Sink;
use crate::copy::Match;
use crate::cpu::Tier;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

/// Prices count in this fraction of a bit.
pub(crate) const BIT: u32 = 16;
/// The longest step. Where a format has longer matches, steps at one distance are joined.
pub(crate) const MAX_STEP: usize = 258;
/// The most matches that are kept for a position, which bounds the memory.
const MAX_MATCHES: usize = 10;
/// Inside a match this long, a step is either the whole rest of it or no longer than this. That keeps
/// runs from costing a price for every length at every position.
const LONG_MATCH: usize = 48;

/// What a format charges, in [`BIT`]s.
pub(crate) trait Prices {
    const MIN_LENGTH: usize;
    /// A repeat may name the distance of so many sequences before it.
    const REPEATS: u32 = 0;
    /// Whether any price depends on the way to a position: on its last literals or distances.
    const HAS_STATE: bool = true;
    /// Whether a match may be longer than a step.
    const JOINS: bool;

    /// The literal at `position`, after a match at `last_distance`, or after none if that is 0.
    fn literal(&self, data: &[u8], position: usize, last_distance: usize) -> u32;

    /// Telling that `count` literals come before a match.
    #[inline(always)]
    fn run(&self, _count: usize) -> u32 {
        0
    }

    /// The lengths of a match after `count` literals.
    fn lengths(&self, count: usize) -> &LengthPrices;

    fn distance(&self, distance: usize) -> u32;

    /// The distance of the sequence that is `age` before the last.
    #[inline(always)]
    fn repeat(&self, _age: u32) -> u32 {
        0
    }
}

/// The last step to a position, under the price of the whole way there, so that the least is the
/// cheapest. A literal has a length of 1 and a distance of 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival(u64);

impl Arrival {
    const DISTANCE_BITS: u32 = super::super::MAX_WINDOW.ilog2();
    const PRICE_SHIFT: u32 = Self::DISTANCE_BITS + MAX_STEP.ilog2() + 1;
    const NEVER: Self = Self(u64::MAX);

    #[inline(always)]
    fn new(price: u32, length: usize, distance: usize) -> Self {
        Self(
            u64::from(price) << Self::PRICE_SHIFT
                | (length as u64) << Self::DISTANCE_BITS
                | distance as u64,
        )
    }

    #[inline(always)]
    fn price(self) -> u32 {
        (self.0 >> Self::PRICE_SHIFT) as u32
    }

    #[inline(always)]
    fn step(self) -> Match {
        let length = (self.0 % (1 << Self::PRICE_SHIFT)) >> Self::DISTANCE_BITS;
        Match { distance: (self.0 % (1 << Self::DISTANCE_BITS)) as usize, length: length as usize }
    }
}

/// The price of each length up to a step's, in the form that the parser adds.
pub(crate) struct LengthPrices([Arrival; MAX_STEP + 1]);

impl LengthPrices {
    /// `price` is asked for the lengths from `shortest` on.
    pub fn new(shortest: usize, price: impl Fn(usize) -> u32) -> Self {
        Self(core::array::from_fn(|length| Arrival::new(price(length.max(shortest)), length, 0)))
    }
}

/// What the cheapest way to a position leaves behind.
#[derive(Clone, Copy, Debug, Default)]
struct State {
    /// The literals since the last match.
    run: u32,
    /// The last distances that differ, or zeros. Above each stands how many sequences came after it.
    recent: [u32; 3],
}

impl State {
    const SEQUENCE: u32 = 1 << Arrival::DISTANCE_BITS;

    #[inline(always)]
    fn last_distance(self) -> usize {
        (self.recent[0] % Self::SEQUENCE) as usize
    }

    #[inline(always)]
    fn after<P: Prices>(self, step: Match) -> Self {
        if step.distance == 0 {
            return Self { run: self.run + 1, ..self };
        }
        if P::REPEATS == 0 || (self.run == 0 && step.distance == self.last_distance()) {
            return Self { run: 0, recent: [step.distance as u32, self.recent[1], self.recent[2]] };
        }
        let aged = self.recent.map(|entry| {
            if entry / Self::SEQUENCE + 1 < P::REPEATS { entry + Self::SEQUENCE } else { 0 }
        });
        let is_at = |index: usize| self.recent[index] % Self::SEQUENCE == step.distance as u32;
        let second = if is_at(0) { aged[1] } else { aged[0] };
        let third = if is_at(0) || is_at(1) { aged[2] } else { aged[1] };
        Self { run: 0, recent: [step.distance as u32, second, third] }
    }
}

/// A match as it is kept.
#[derive(Clone, Copy, Debug)]
struct Kept {
    distance: u32,
    length: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Optimal {
    tree: Tree,
    /// The first position whose matches are kept.
    first: usize,
    /// For each position from there, how many matches it has.
    counts: Vec<u8>,
    matches: Vec<Kept>,
    arrivals: Vec<Arrival>,
    states: Vec<State>,
    max_length: usize,
    tier: Tier,
}

impl Optimal {
    pub fn new(search: Search) -> Self {
        let max_length = search.max_length;
        Self {
            tree: Tree::new(Search { hash_len: 4, max_length: max_length.min(MAX_STEP), ..search }),
            first: 0,
            counts: Vec::new(),
            matches: Vec::new(),
            arrivals: Vec::new(),
            states: Vec::new(),
            max_length,
            tier: search.tier,
        }
    }

    /// Drops the matches of the positions before `position`.
    pub fn forget_before(&mut self, position: usize) {
        let positions = position.saturating_sub(self.first).min(self.counts.len());
        self.matches.drain(..self.counts.drain(..positions).map(usize::from).sum::<usize>());
        self.first = position;
    }

    /// Finds the matches at the positions of `range`, which follow any that are kept.
    pub fn gather(&mut self, data: &[u8], range: Range<usize>) {
        if self.first + self.counts.len() != range.start {
            self.forget_before(usize::MAX);
            self.first = range.start;
        }
        self.tree.prepare(data, range.start);
        let counts = &mut self.counts;
        self.tier.run_on(
            &mut self.tree,
            &mut self.matches,
            #[inline(always)]
            move |tree, matches| {
                for position in range {
                    let start = matches.len();
                    tree.insert(
                        data,
                        position,
                        #[inline(always)]
                        |Match { distance, length }| {
                            matches.truncate(start + MAX_MATCHES - 1);
                            matches.push(Kept { distance: distance as u32, length: length as u32 });
                        },
                    );
                    counts.push((matches.len() - start) as u8);
                }
            },
        );
    }

    /// Parses `data[range]`, of at most 512 KiB, whose matches are kept. Returns the literals after
    /// the last match, which the sink has not had.
    pub fn choose<P: Prices>(
        &mut self,
        data: &[u8],
        range: Range<usize>,
        prices: &P,
        sink: &mut impl Sink,
    ) -> Range<usize> {
        let (passed, counts) =
            self.counts[..range.end - self.first].split_at(range.start - self.first);
        let matches = &self.matches[passed.iter().copied().map(usize::from).sum()..];
        self.arrivals.clear();
        self.arrivals.resize(range.len() + 1, Arrival::NEVER);
        self.states.resize(if P::HAS_STATE { range.len() } else { 0 }, State::default());
        let (data, longest) = (&data[..range.end], self.max_length.min(MAX_STEP));
        self.tier.run_on(
            &mut self.arrivals[..],
            &mut self.states[..],
            #[inline(always)]
            move |arrivals, states| {
                find_paths(data, counts, matches, longest, prices, arrivals, states)
            },
        );
        self.follow_path::<P>(data, range.start, sink)
    }

    fn follow_path<P: Prices>(
        &mut self,
        data: &[u8],
        start: usize,
        sink: &mut impl Sink,
    ) -> Range<usize> {
        // Each step of the path moves from its end to its start, so that it can be read forwards.
        let mut index = data.len() - start;
        let mut arrival = self.arrivals[index];
        while index > 0 {
            index -= arrival.step().length;
            arrival = core::mem::replace(&mut self.arrivals[index], arrival);
        }
        let (mut anchor, mut position) = (start, start);
        let step_at = |position: usize| {
            (position < data.len()).then(|| self.arrivals[position - start].step())
        };
        while let Some(mut found) = step_at(position) {
            if found.distance > 0 {
                while let Some(next) = step_at(position + found.length).filter(|next| {
                    P::JOINS
                        && next.distance == found.distance
                        && found.length + next.length <= self.max_length
                }) {
                    found.length += next.length;
                }
                sink.sequence(data, anchor..position, found);
                anchor = position + found.length;
            }
            position += found.length;
        }
        anchor..data.len()
    }
}

/// Fills in the cheapest arrival at each of the last positions of `data`, and at its end.
#[inline(always)]
fn find_paths<P: Prices>(
    data: &[u8],
    counts: &[u8],
    mut matches: &[Kept],
    longest: usize,
    prices: &P,
    arrivals: &mut [Arrival],
    states: &mut [State],
) {
    let start = data.len() - counts.len();
    let mut by_literal = Arrival::new(prices.run(0), 0, 0);
    let mut was_long = false;
    for (index, &count) in counts.iter().enumerate() {
        let (position, ahead) = (start + index, &mut arrivals[index..]);
        let arrival = ahead[0].min(by_literal);
        ahead[0] = arrival;
        let (price, step) = (arrival.price(), arrival.step());
        let mut state = State::default();
        if P::HAS_STATE {
            if index > 0 {
                state = states[index - step.length].after::<P>(step);
            }
            states[index] = state;
        }
        let run = state.run as usize;
        let literal =
            price + prices.literal(data, position, state.last_distance()) + prices.run(run + 1)
                - prices.run(run);
        by_literal = Arrival::new(literal, 1, 0);

        let (lengths, limit) = (&prices.lengths(run).0, longest.min(ahead.len() - 1));
        let here;
        (here, matches) = matches.split_at(count.into());
        let is_long = here.last().is_some_and(|found| found.length as usize >= LONG_MATCH);
        let dense_limit = if is_long && was_long { LONG_MATCH } else { limit };
        was_long = is_long;

        if P::JOINS && run == 0 && step.length == MAX_STEP {
            let length = common_length::<32>(data, position, step.distance, limit);
            if length >= P::MIN_LENGTH {
                ahead[length] = ahead[length].min(Arrival::new(price + BIT, length, step.distance));
            }
        }
        let mut offer = |shortest: usize, length: usize, distance: usize, distance_price: u32| {
            let base = Arrival::new(price + distance_price + prices.run(0), 0, distance).0;
            let (ahead, lengths) = (&mut ahead[..=length], &lengths[..=length]);
            let mut step = shortest;
            loop {
                ahead[step].0 = select_unpredictable(
                    base + lengths[step].0 < ahead[step].0,
                    base + lengths[step].0,
                    ahead[step].0,
                );
                if step >= length {
                    break;
                }
                step = if step < dense_limit { step + 1 } else { length };
            }
        };
        if P::REPEATS > 0 {
            for entry in state.recent {
                let distance = (entry % State::SEQUENCE) as usize;
                if equal_bits::<16>(data, position, distance).trailing_ones() as usize
                    >= P::MIN_LENGTH
                    && distance > 0
                {
                    let length = common_length::<32>(data, position, distance, limit);
                    offer(P::MIN_LENGTH, length, distance, prices.repeat(entry / State::SEQUENCE));
                }
            }
        }
        let mut shortest = P::MIN_LENGTH;
        for found in here {
            let (length, distance) = (limit.min(found.length as usize), found.distance as usize);
            if length >= shortest {
                offer(shortest, length, distance, prices.distance(distance));
                shortest = length + 1;
            }
        }
    }
    arrivals[counts.len()] = arrivals[counts.len()].min(by_literal);
}

impl Index for Optimal {
    fn prepare(&mut self, data: &[u8], start: usize) {
        self.tree.prepare(data, start);
    }

    fn slide(&mut self, shift: usize) {
        self.first -= shift;
        self.tree.slide(shift);
    }

    fn reset(&mut self) {
        self.forget_before(usize::MAX);
        self.first = 0;
        self.tree.reset();
    }
}

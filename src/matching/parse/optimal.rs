//! The near-optimal parser. It finds the shortest path through the data, where each literal and each
//! match is a step whose *price* is its estimated bits.
//!
//! 1. [`MatchCache::gather`] lists the nearest match of every length at every position.
//! 2. [`Optimal::choose`] visits the positions in order. On arrival it knows the cheapest path to a
//!    position, and each step from there may lower the price of a later one.
//! 3. It walks back from the end, along the steps that won.
//!
//! Prices depend on the parse and the parse on the prices, so a format repeats steps 2 and 3 with the
//! statistics of the last pass. The parser keeps only the cheapest path to a position, though a costlier one
//! might have left better repeat offsets: hence "near".

use super::super::SharedIndex;
use super::super::compare::{common_length, equal_bytes};
use super::super::find::{NICE_LENGTH, Search};
use super::Sink;
use super::match_cache::{CachedMatch, MatchCache};
use crate::copy::Match;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

/// The price of one bit.
pub(crate) const BIT: u32 = 16;
/// The longest step, in bytes. Steps at one distance are joined afterwards.
const MAX_STEP: usize = NICE_LENGTH;
/// Inside a match of this many bytes, a step is either the whole rest of it or no longer than this. That
/// keeps short runs from costing a price for every length at every position.
const MAX_DENSE_STEP: usize = 48;

/// What a format charges, in [`BIT`]s.
pub(crate) trait Prices {
    const MIN_LENGTH: usize;
    /// How many of the last sequences a repeat offset can refer to.
    const REPEATS: u32 = 0;
    /// Whether any price depends on the way to a position: on its last literals or distances.
    const HAS_STATE: bool = true;
    /// Whether a match may be longer than a step.
    const JOINS: bool = true;

    /// The literal at `position`, after a match at `last_distance`, or after none if that is 0.
    fn literal(&self, data: &[u8], position: usize, last_distance: usize) -> u32;

    /// Encoding that `count` literals come before a match.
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
#[derive(Debug)]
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
    /// The last distances that differ, or zeros. The bits above each count the sequences since.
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

#[derive(Clone, Debug)]
pub(crate) struct Optimal {
    pub cache: MatchCache,
    arrivals: Vec<Arrival>,
    states: Vec<State>,
    /// The matches of the cheapest path, each after its position.
    path: Vec<(usize, Match)>,
}

impl Optimal {
    /// The data starts with the `dictionary`, if there is one.
    pub fn new(search: Search, dictionary: Option<Arc<SharedIndex>>) -> Self {
        let cache = MatchCache::new(search, dictionary);
        Self { cache, arrivals: Vec::new(), states: Vec::new(), path: Vec::new() }
    }

    /// Parses `data[range]`, of at most 512 KiB, which is one gathered range or several. Returns the
    /// literals after the last match, which the sink has not had.
    pub fn choose<P: Prices>(
        &mut self,
        data: &[u8],
        range: Range<usize>,
        prices: &P,
        sink: &mut impl Sink,
    ) -> Range<usize> {
        let Self { cache, arrivals, states, path } = self;
        let (Search { max_length, tier, .. }, mut state) = (cache.search, State::default());
        let (counts, mut matches, nice) = cache.get(range.clone());
        let mut start = range.start;
        path.clear();
        // Every path takes the nice matches, so each stretch between two of them is a search of its own.
        for (end, nice) in
            nice.iter().copied().chain([(range.end, Match { distance: 0, length: 0 })])
        {
            let counts = &counts[start - range.start..end - range.start];
            arrivals.clear();
            arrivals.resize(counts.len() + 1, Arrival::NEVER);
            if P::HAS_STATE && states.len() < arrivals.len() {
                states.resize(arrivals.len(), State::default());
            }
            (matches, state) = tier.run_on(
                &mut arrivals[..],
                &mut states[..],
                #[inline(always)]
                move |arrivals, states| {
                    let found = (counts, matches, max_length.min(MAX_STEP));
                    find_paths(&data[..end], found, prices, state, arrivals, states)
                },
            );
            let (path_len, mut index) = (path.len(), counts.len());
            while index > 0 {
                let step = arrivals[index].step();
                index -= step.length;
                if step.distance > 0 {
                    path.push((start + index, step));
                }
            }
            path[path_len..].reverse();
            if nice.length > 0 {
                path.push((end, nice));
            }
            (start, state) = (end + nice.length, state.after::<P>(nice));
        }
        self.emit_path::<P>(data, range.start, sink)..range.end
    }

    /// Joins adjacent steps at one distance, splits what is then too long for the format, and hands
    /// `sink` the result. Returns the end of the last match.
    fn emit_path<P: Prices>(&self, data: &[u8], mut anchor: usize, sink: &mut impl Sink) -> usize {
        let max_length = self.cache.search.max_length;
        let joined = self.path.chunk_by(|(position, step), (next_position, next)| {
            step.distance == next.distance && position + step.length == *next_position
        });
        for steps in joined {
            let (mut position, distance) = (steps[0].0, steps[0].1.distance);
            let end = position + steps.iter().map(|(_, step)| step.length).sum::<usize>();
            while end - position >= P::MIN_LENGTH {
                let length = match end - position {
                    rest if rest <= max_length => rest,
                    rest => (rest - P::MIN_LENGTH).clamp(P::MIN_LENGTH, max_length),
                };
                sink.reserve(0);
                sink.sequence(data, anchor..position, Match { distance, length });
                position += length;
                anchor = position;
            }
        }
        anchor
    }
}

/// Fills in the cheapest arrival at each of the last positions of `data`, which have these `counts` of
/// `matches`, and at its end. Returns the matches that are left, and the state at the end.
#[inline(always)]
fn find_paths<'a, P: Prices>(
    data: &[u8],
    (counts, mut matches, longest): (&[u8], &'a [CachedMatch], usize),
    prices: &P,
    first_state: State,
    arrivals: &mut [Arrival],
    states: &mut [State],
) -> (&'a [CachedMatch], State) {
    let state_at = |index: usize, step: Match, states: &[State]| match index {
        1.. if P::HAS_STATE => states[index - step.length].after::<P>(step),
        _ => first_state,
    };
    let start = data.len() - counts.len();
    let mut by_literal = Arrival::new(prices.run(0), 0, 0);
    let mut was_long = false;
    for (index, &count) in counts.iter().enumerate() {
        let (position, ahead) = (start + index, &mut arrivals[index..]);
        let arrival = ahead[0].min(by_literal);
        ahead[0] = arrival;
        let (price, step) = (arrival.price(), arrival.step());
        let state = state_at(index, step, states);
        if P::HAS_STATE {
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
        let is_long = here.last().is_some_and(|&(_, length)| length as usize >= MAX_DENSE_STEP);
        let dense_limit = if is_long && was_long { MAX_DENSE_STEP } else { limit };
        was_long = is_long;

        // A full step may go on at next to no price, as the two are joined.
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
                if equal_bytes::<16>(data, position, distance).first_missing() >= P::MIN_LENGTH
                    && distance > 0
                {
                    let length = common_length::<32>(data, position, distance, limit);
                    offer(P::MIN_LENGTH, length, distance, prices.repeat(entry / State::SEQUENCE));
                }
            }
        }
        let mut shortest = P::MIN_LENGTH;
        for &(distance, length) in here {
            let (length, distance) = (limit.min(length as usize), distance as usize);
            if length >= shortest {
                offer(shortest, length, distance, prices.distance(distance));
                shortest = length + 1;
            }
        }
    }
    let last = arrivals[counts.len()].min(by_literal);
    arrivals[counts.len()] = last;
    (matches, state_at(counts.len(), last.step(), states))
}

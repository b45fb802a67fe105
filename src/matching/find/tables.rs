//! One candidate for each position, from the best of up to three tables that hash different lengths.
//!
//! A table has only the latest position for a hash. So one over more bytes keeps a long match from being
//! pushed out by a short one, and one over fewer finds what the others cannot. One of them may chain its
//! positions, for a parser that wants more candidates.

use super::sweep::Sweep;
use super::{BATCH_LEN, Candidates, Index, Pace};
use crate::bits::{Lsb, Words};
use crate::cpu::{Tier, positive_places, prefetch};

/// The candidates of a wider window are fetched into the cache beforehand.
const CACHED_WINDOW: usize = 512 << 10;

/// A match of three bytes seldom pays from further back.
const TRIPLE_REACH: usize = 2 << 10;

/// What the tables hash: how many bytes, to at most how many bits. A length of 0 leaves a table out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    pub main: (u32, u32),
    /// The shorter first. They may be shorter than the main table's, or longer.
    pub others: [(u32, u32); 2],
}

impl Plan {
    pub const NONE: (u32, u32) = (0, 0);
}

#[derive(Clone, Debug)]
pub(crate) struct Tables {
    /// It may change between parses.
    pub plan: Plan,
    window: usize,
    main: Sweep,
    /// Those that are in use keep in step with the main table.
    others: [Sweep; 2],
    batch: Batch,
    tier: Tier,
}

#[derive(Clone, Debug)]
struct Batch {
    /// For each position, the distance of its candidate, or 0.
    candidates: [u32; BATCH_LEN + 8],
    /// A bit for each position that has a candidate, and for the one after the last.
    marks: [u8; BATCH_LEN / 8 + 8],
}

impl Tables {
    pub fn new(plan: Plan, window: usize, tier: Tier) -> Self {
        let batch = Batch { candidates: [0; BATCH_LEN + 8], marks: [u8::MAX; BATCH_LEN / 8 + 8] };
        Self {
            plan,
            window,
            main: Sweep::new(tier),
            others: [Sweep::new(tier), Sweep::new(tier)],
            batch,
            tier,
        }
    }

    /// The main table takes in only every other position.
    pub fn thin(mut self) -> Self {
        self.main.thin();
        self
    }

    /// The main table chains its positions. In a narrow window it does so through collisions too.
    pub fn chained(mut self) -> Self {
        self.main.chain(if self.window <= CACHED_WINDOW { 1 << 22 } else { 1 });
        self
    }

    /// The first position that is not yet indexed.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.main.end
    }

    /// How many positions from this one of the batch have no candidate, up to its end or to `most`.
    #[inline(always)]
    pub fn gap(&self, position: usize, most: usize) -> usize {
        let marks = Words::<Lsb>::new(&self.batch.marks)
            .at(position.wrapping_sub(self.main.start) % BATCH_LEN);
        (marks | 1 << most).trailing_zeros() as usize
    }

    /// The distance of the candidate for a position of the batch, or 0. It is within the window.
    #[inline(always)]
    pub fn candidate(&self, position: usize) -> usize {
        self.batch.candidates[position.wrapping_sub(self.main.start) % BATCH_LEN] as usize
    }

    /// As [`candidate`](Self::candidate), for a position of the batch or after it.
    #[inline(always)]
    pub fn later_candidate(&self, data: &[u8], position: usize) -> usize {
        if position < self.end() {
            return self.candidate(position);
        }
        Some(self.main.look_up(data, position))
            .filter(|&distance| distance < self.window)
            .unwrap_or(0)
    }

    #[inline(always)]
    fn others_in_use(&mut self) -> impl Iterator<Item = &mut Sweep> {
        self.others
            .iter_mut()
            .zip(self.plan.others)
            .filter_map(|(table, (len, _))| (len > 0).then_some(table))
    }

    /// Starts the batch that holds `position`, which is past the last and within the data.
    #[inline(never)]
    pub fn advance(&mut self, data: &[u8], position: usize) {
        self.main.advance(data, position, Pace::Steady);
        self.others_in_use().for_each(|table| table.advance(data, position, Pace::Steady));
        self.choose(data);
    }

    /// Indexes single positions from `position` on, each `step` after the last, until the main table
    /// has a candidate for one. That is then the batch. Returns the position, or one not before `end`.
    #[inline(always)]
    pub fn leap(
        &mut self,
        data: &[u8],
        mut position: usize,
        end: usize,
        step: impl Fn(usize) -> usize,
    ) -> usize {
        while position < end {
            self.main.advance(data, position, Pace::Leaping);
            if self.main.distance(position) < self.window {
                (self.batch.candidates[0], self.batch.marks[0]) = (self.main.distances[0], u8::MAX);
                break;
            }
            position += step(position);
        }
        let (start, end) = (self.main.start, self.main.end);
        self.others_in_use().for_each(|table| table.skip_to(start, end));
        position
    }

    fn choose(&mut self, data: &[u8]) {
        let (start, len, window) =
            (self.main.start, self.main.end - self.main.start, self.window as u32);
        let fetches = data.len().min(self.window) > CACHED_WINDOW;
        let main = &self.main;
        let [(first, _), (second, _)] = self.plan.others;
        let mut tables =
            [(first, &self.others[0]), (second, &self.others[1]), (self.plan.main.0, &self.main)];
        if second > self.plan.main.0 {
            tables.swap(1, 2);
        }
        self.tier.run_on(
            &mut self.batch,
            &mut (),
            #[inline(always)]
            move |Batch { candidates, marks }, ()| {
                let near = |distance: u32| if distance < window { distance } else { 0 };
                let groups = len.div_ceil(32).min(BATCH_LEN / 32);
                for (candidate, &distance) in
                    candidates.iter_mut().zip(&tables[2].1.distances[..32 * groups])
                {
                    *candidate = near(distance);
                }
                candidates[32 * groups] = 0;
                // A shorter match counts only if there is no longer one here or at the next position.
                for (_, shorter) in [tables[1], tables[0]].into_iter().filter(|&(len, _)| len > 0) {
                    for index in 0..32 * groups {
                        let is_free = u32::from(candidates[index] | candidates[index + 1] == 0)
                            .wrapping_neg();
                        candidates[index] |= near(shorter.distances[index]) & is_free;
                    }
                }
                for (marks, group) in marks
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .zip(candidates.as_chunks().0)
                    .take(2 * groups)
                {
                    *marks = positive_places(group).to_le_bytes();
                }
                marks[len / 8] |= 1 << (len % 8);
                main.fetch_links();
                if fetches {
                    for (index, &distance) in candidates[..BATCH_LEN].iter().enumerate() {
                        prefetch(data, (start + index).wrapping_sub(distance as usize));
                    }
                }
            },
        );
    }
}

impl Index for Tables {
    fn prepare(&mut self, data: &[u8], start: usize) {
        let history = start.saturating_sub(self.window)..start;
        // Short data gets small tables, which are quick to clear. Longer data is likely to go on, and
        // growing a table means filling it again.
        let most_bits = match (data.len().max(512) - 1).ilog2() + 1 {
            scale @ ..=14 => scale,
            15..18 => 17,
            _ => 31,
        };
        self.main.reserve_links(data.len().min(self.window));
        self.main.prepare(data, history.clone(), self.plan.main.0, self.plan.main.1.min(most_bits));
        for (table, (len, bits)) in
            self.others.iter_mut().zip(self.plan.others).filter(|(_, (len, _))| *len > 0)
        {
            table.prepare(data, history.start..history.start, len, bits.min(most_bits));
            table.follow(data, &self.main, if len < 4 { TRIPLE_REACH } else { self.window });
        }
        if self.main.end > start {
            self.choose(data);
        }
    }

    fn slide(&mut self, shift: usize) {
        self.others.iter_mut().chain([&mut self.main]).for_each(|table| table.slide(shift));
    }

    fn aim(&mut self, length: u32) {
        self.plan.main.0 = length;
    }

    fn reset(&mut self) {
        self.others.iter_mut().chain([&mut self.main]).for_each(Sweep::reset);
    }
}

impl Candidates for Tables {
    #[inline(always)]
    fn candidates(
        &self,
        data: &[u8],
        position: usize,
        reach: usize,
        visit: impl FnMut(usize) -> bool,
    ) -> bool {
        self.main.candidates(data, position, reach.min(self.window - 1), visit)
    }

    #[inline(always)]
    fn hash_len(&self) -> usize {
        self.plan.main.0 as usize
    }
}

//! Finds the *spans* of a block that hold fixed-size records, and the record length, or *stride*.
//!
//! In an array, a byte resembles the byte one record earlier more than it resembles that byte's
//! neighbours. So the autocorrelation of the data, called *likeness* here, peaks at lags that are
//! multiples of the stride. Text has no such peaks. The search reads only small samples, called *probes*,
//! so it costs text almost no time.

use crate::cpu::Tier;
use alloc::vec::Vec;
use core::ops::Range;

/// The longest record that is looked for, in bytes. The time of the search is in proportion.
const MAX_STRIDE: usize = 64;
/// How many bytes are compared at each lag, at one place.
const PROBE_LEN: usize = 128;
/// A block is probed in two places of every chunk of this many bytes.
const CHUNK_LEN: usize = 16 << 10;
/// Shorter data, in bytes, cannot repay a Huffman code for each plane.
const MIN_SPAN_LEN: usize = 1 << 10;
/// A peak must be this many square roots above the likeness beside it, which is about twice the
/// deviation by chance. That lets in 16-bit noise that is 12 dB below full scale, and gains 5% on it.
const PEAK_ROOTS: u32 = 8;
/// The smoothness that one probe of sound or of an image has at least. Text has 0.
const MIN_SMOOTHNESS: i32 = 200;
/// A peak this high shows records even if they shift, as the rows of a spreadsheet do. Those give about
/// 2,000 and shrink by a quarter; the tables of object files give under 1,000, and gain nothing.
const SURE_PEAK: i32 = 1_200;
/// By this factor the columns of two halves must agree more than they differ. Chance gives about 1.
const MIN_AGREEMENT: i64 = 6;
/// A span's record length is settled by this many probes.
const SPAN_PROBES: usize = 32;

/// Some bytes of a block that seem to be records.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub range: Range<usize>,
    /// The record lengths that are worth trying, the shortest first. Some may be equal.
    pub(super) strides: [usize; 3],
}

/// How far apart two bytes are, modulo 256.
#[inline(always)]
fn gap(a: u8, b: u8) -> u8 {
    a.wrapping_sub(b).min(b.wrapping_sub(a))
}

/// 32 for equal bytes, and else 16 less their gap, if that is positive.
#[inline(always)]
fn nearness(a: u8, b: u8) -> u8 {
    let nearness = 16u8.saturating_sub(gap(a, b));
    nearness + (nearness & 16)
}

/// The nearness of the bytes of a probe to those `lag` before them, summed.
#[inline(always)]
fn likeness(data: &[u8], position: usize, lag: usize) -> u32 {
    let rows = |start: usize| data[start..][..PROBE_LEN].as_chunks::<32>().0;
    let mut sums = [0u8; 32];
    for (here, before) in rows(position).iter().zip(rows(position - lag)) {
        for lane in 0..32 {
            sums[lane] += nearness(here[lane], before[lane]);
        }
    }
    sums.iter().map(|&sum| u16::from(sum)).sum::<u16>().into()
}

/// Sound and images are *smooth*: a byte is often near the one a record before without being equal to
/// it, which separates them from runs. For records of one byte, which cannot peak, this is the only sign.
#[inline(always)]
fn smoothness(data: &[u8], position: usize, stride: usize) -> i32 {
    let near = |lag: usize| {
        let pairs = data[position..][..PROBE_LEN].iter().zip(&data[position - lag..][..PROBE_LEN]);
        i32::from(pairs.map(|(&a, &b)| u8::from(gap(a, b).wrapping_sub(1) < 6)).sum::<u8>())
    };
    8 * (near(stride) - near(MAX_STRIDE + 1))
}

/// How far a peak must be above a likeness of `base`. Both are sums over `probes`.
#[inline(always)]
fn least_peak(base: u32, probes: u32) -> u32 {
    PEAK_ROOTS * (base.max(128 * probes) * probes).isqrt()
}

/// The bytes of a block, to be probed.
struct Prober<'a> {
    bytes: &'a [u8],
    /// Shorter data has too few records for the longer strides.
    max_stride: usize,
}

impl Prober<'_> {
    /// Where `count` probes lie that are spread over `range`.
    #[inline(always)]
    fn places(&self, range: Range<usize>, count: usize) -> impl Iterator<Item = usize> {
        let (step, last) = (range.len() / count, self.bytes.len() - PROBE_LEN);
        (0..count)
            .map(move |index| (range.start + index * step + step / 2).clamp(MAX_STRIDE + 1, last))
    }

    /// The peak that `probes` of `range` have at `stride`, and the least that shows records.
    #[inline(always)]
    fn peak(&self, range: Range<usize>, probes: usize, stride: usize) -> (u32, u32) {
        let mut sums = [0; 3];
        for place in self.places(range, probes) {
            for (lag, sum) in (stride - 1..).zip(&mut sums) {
                *sum += likeness(self.bytes, place, lag);
            }
        }
        let base = sums[0].midpoint(sums[2]);
        (sums[1].saturating_sub(base), least_peak(base, probes as u32))
    }

    /// Whether `range` goes on with records of `stride` bytes. Half the usual sign is enough for that.
    #[inline(always)]
    fn has(&self, range: Range<usize>, stride: usize) -> bool {
        let middle = range.start.midpoint(range.end);
        if stride == 1 {
            let smooth = self.places(range, 2).map(|place| smoothness(self.bytes, place, 1));
            smooth.sum::<i32>() >= MIN_SMOOTHNESS
        } else {
            // Text and noise reach half the sign at one place in ten, so a low peak is probed again.
            let (mut peak, mut least) = self.peak(range.clone(), 2, stride);
            if (least / 2..2 * least).contains(&peak) {
                let reach = (range.len() / 2).max(4 * PROBE_LEN);
                (peak, least) = self.peak(middle.saturating_sub(reach)..middle + reach, 8, stride);
            }
            peak >= least / 2
        }
    }

    /// Whether the middle of `range` is printable ASCII.
    #[inline(always)]
    fn is_text(&self, range: Range<usize>) -> bool {
        let mut bytes = self.places(range, 1).flat_map(|place| &self.bytes[place..][..PROBE_LEN]);
        bytes.all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace())
    }

    /// The record lengths that `probes` of `range` suggest. Multiples of the true one peak too, and a
    /// divisor may: one channel of stereo sound resembles the other.
    #[inline(always)]
    fn strides(&self, range: Range<usize>, probes: usize) -> Option<[usize; 3]> {
        let (mut sums, mut smooth) = ([0; MAX_STRIDE + 2], 0);
        for place in self.places(range, probes) {
            for (lag, sum) in sums.iter_mut().enumerate().take(self.max_stride + 2).skip(1) {
                *sum += likeness(self.bytes, place, lag);
            }
            smooth += smoothness(self.bytes, place, 1);
        }
        let least = least_peak(0, probes as u32);
        let base = |lag: usize| (sums[lag - 1] + sums[lag + 1]) / 2;
        // The first test spares most lags the square root.
        let is_peak = |lag: usize| {
            sums[lag] >= base(lag) + least
                && sums[lag] >= base(lag) + least_peak(base(lag), probes as u32)
        };
        let peaks = (2..=self.max_stride).filter(|&lag| is_peak(lag));
        let Some(best) = peaks.rev().max_by_key(|&lag| sums[lag]) else {
            return (smooth >= MIN_SMOOTHNESS * probes as i32).then_some([1; 3]);
        };
        let divisor = |tenths: u32| {
            let enough = base(best) + (sums[best] - base(best)) * tenths / 10;
            (2..best)
                .find(|&lag| best % lag == 0 && sums[lag] >= enough.max(base(lag)))
                .unwrap_or(best)
        };
        let likely = divisor(9);
        Some([divisor(5), likely, if likely <= 4 { 2 * likely } else { likely }])
    }

    /// Whether the records keep their places all through `range`. JSON and machine code peak too, but
    /// there the *columns* that are most alike in one half of the probes are not so in the other.
    #[inline(always)]
    fn has_columns(&self, range: Range<usize>, probes: usize, stride: usize) -> bool {
        let (mut halves, mut smooth, mut peak) = ([[0i32; MAX_STRIDE]; 2], 0, 0);
        for (index, place) in self.places(range, probes).enumerate() {
            let [here, before] =
                [place, place - stride].map(|start| &self.bytes[start..][..PROBE_LEN]);
            let (mut alike, columns) = ([0; PROBE_LEN], &mut halves[index % 2]);
            for i in 0..PROBE_LEN {
                alike[i] = nearness(here[i], before[i]);
            }
            let mut column = place % stride;
            for &nearness in &alike[..PROBE_LEN / stride * stride] {
                columns[column] += i32::from(nearness);
                column = if column + 1 == stride { 0 } else { column + 1 };
            }
            smooth += smoothness(self.bytes, place, stride);
            peak += likeness(self.bytes, place, stride) as i32
                - likeness(self.bytes, place, stride + 1) as i32;
        }
        let means = halves.map(|half| half.iter().sum::<i32>() / stride as i32);
        let (mut together, mut apart) = (0, 0);
        for (first, second) in halves[0].iter().zip(&halves[1]).take(stride) {
            let [first, second] = [first - means[0], second - means[1]].map(i64::from);
            (together, apart) =
                (together + (first + second).pow(2), apart + (first - second).pow(2));
        }
        together > MIN_AGREEMENT * apart
            || smooth >= MIN_SMOOTHNESS * probes as i32
            || peak >= SURE_PEAK * probes as i32
    }

    /// Where the records end, between a place `inside` of them and one `outside`.
    #[inline(always)]
    fn edge(&self, mut inside: usize, mut outside: usize, stride: usize) -> usize {
        while inside.abs_diff(outside) > PROBE_LEN {
            let middle = inside.midpoint(outside);
            let around = middle.saturating_sub(PROBE_LEN)..middle + PROBE_LEN / 2;
            *if self.has(around, stride) { &mut inside } else { &mut outside } = middle;
        }
        outside
    }
}

/// Adds the spans of `block[range]` that hold records to `spans`, in order. Returns whether it came upon
/// any sign of records, be it too weak for a span.
pub(crate) fn find_spans(
    block: &[u8],
    range: Range<usize>,
    spans: &mut Vec<Span>,
    tier: Tier,
) -> bool {
    range.len() >= MIN_SPAN_LEN
        && tier.run(
            #[inline(always)]
            || probe_chunks(&block[range.clone()], range.start, spans),
        )
}

/// Whether `bytes` seem to be records from end to end. It takes about a microsecond.
pub(crate) fn has_records(bytes: &[u8], tier: Tier) -> bool {
    let (prober, all) = (Prober { bytes, max_stride: MAX_STRIDE / 2 }, 0..bytes.len());
    bytes.len() >= 4 * MIN_SPAN_LEN
        && tier.run(
            #[inline(always)]
            move || {
                prober
                    .strides(all.clone(), 2)
                    .is_some_and(|[_, stride, _]| stride > 1 && prober.has_columns(all, 8, stride))
            },
        )
}

/// `bytes` start at `offset` in their block.
#[inline(always)]
fn probe_chunks(bytes: &[u8], offset: usize, spans: &mut Vec<Span>) -> bool {
    let len = bytes.len();
    let prober = Prober { bytes, max_stride: MAX_STRIDE.min(len / 128) };
    let chunks = (len / CHUNK_LEN).max(1);
    let chunk = |index: usize| index * len / chunks..(index + 1) * len / chunks;
    // Fixed-width text seldom repays planes in a message, and probing JSON takes a fifth of its time.
    if chunks == 1 && prober.is_text(0..len) {
        return false;
    }
    let (mut seed, mut next, mut floor, mut has_sign) = (0, 0, 0, false);
    while seed < chunks {
        // A span has two chunks or more, so every other one is enough to come upon it.
        let (mut first, free) = (seed, next);
        seed += 2;
        let Some([_, stride, _]) = prober.strides(chunk(first), 2) else { continue };
        let has =
            |index: usize| (free..chunks).contains(&index) && prober.has(chunk(index), stride);
        let mut last = first;
        // It goes on through one chunk that has silence or noise where it is probed. Text would spoil
        // the planes, and other numbers may follow it.
        while has(last + 1) || (last > first && has(last + 2) && !prober.is_text(chunk(last + 1))) {
            last += 1;
        }
        while has(first.wrapping_sub(1)) {
            first -= 1;
        }
        // One chunk among many is most likely a table in a program, or chance.
        if (first == last && chunks > 2) || !has(first) {
            continue;
        }
        (next, seed) = (last + 1, last + 1);
        has_sign = true;
        let (head, tail) = (chunk(first), chunk(next - 1));
        let outside =
            [head.start.saturating_sub(CHUNK_LEN).max(floor), len.min(tail.end + CHUNK_LEN)];
        let inside = [head.end - head.len() / 4, tail.start + tail.len() / 4];
        let [start, end] = [0, 1].map(|side| match (chunks, side) {
            (1, _) => side * len,
            _ => prober.edge(inside[side].max(floor), outside[side], stride),
        });
        // A short rest is not worth a section of its own.
        let start = if start < floor + MIN_SPAN_LEN / 2 { floor } else { start };
        let end = if end + MIN_SPAN_LEN / 2 > len { len } else { end };
        let probes = SPAN_PROBES.min(end.saturating_sub(start) / PROBE_LEN);
        if end >= start + MIN_SPAN_LEN
            && let Some(strides) = prober.strides(start..end, probes.min(8))
            && prober.has_columns(start..end, probes, strides[1])
        {
            spans.push(Span { range: offset + start..offset + end, strides });
            floor = end;
        }
    }
    has_sign
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans(bytes: &[u8]) -> Vec<Span> {
        let mut spans = Vec::new();
        find_spans(bytes, 0..bytes.len(), &mut spans, Tier::detect());
        spans
    }

    #[test]
    fn records_of_every_length_are_found_between_noise() {
        let (mut rng, mut excess) = (fastrand::Rng::with_seed(1), 0);
        for stride in 2..=MAX_STRIDE {
            let constants: Vec<u8> = (0..stride).map(|_| rng.u8(..)).collect();
            let byte = |index: usize| match index % stride {
                place if (50_000..120_000).contains(&index) && place >= stride / 2 => {
                    constants[place]
                }
                _ => rng.u8(..),
            };
            let found = spans(&(0..200_000).map(byte).collect::<Vec<u8>>());
            let [Span { range, strides }] = &found[..] else { panic!("{stride}: {found:?}") };
            assert!(range.start <= 50_000 && range.end >= 120_000, "{stride}: {range:?}");
            assert_eq!(strides[1], stride);
            excess += range.len() - 70_000;
        }
        // Noise passes a probe now and then, so only the mean of the edges is close.
        assert!(excess / (2 * (MAX_STRIDE - 1)) < 400, "{excess}");
    }

    #[test]
    fn runs_and_noise_are_no_records() {
        let mut rng = fastrand::Rng::with_seed(1);
        assert_eq!(spans(&(0..99_000).map(|index| (index / 90) as u8).collect::<Vec<u8>>()), []);
        assert_eq!(spans(&(0..99_000).map(|_| rng.u8(..)).collect::<Vec<u8>>()), []);
    }
}

//! Chooses how to divide a record into fields, and how to transform each, from a sample of the records.
//!
//! Trying every layout would take too long. But a plane depends only on its own byte of the record and,
//! through the carry, on the byte below. So the fitter measures each byte's sampled entropy once for each
//! [`Role`] that the byte can have in a field. A shortest-path search then finds the cheapest set of fields
//! that covers the record.

use super::layout::{ByteOrder, Field, Layout, MAX_WIDTH, Mapping, Transform};
use super::stride::Span;
use crate::cpu::Tier;
use crate::huffman::entropy::sampled_entropy;
use alloc::vec::Vec;
use core::num::NonZeroU32;

/// About how many bytes are sampled. Half as many choose the worse order of differences on speech.
const SAMPLE_LEN: usize = 4 << 10;
/// The sample is cut from this many places.
const PIECES: usize = 32;
/// The last layout is kept while its cost moves by less than this share, which spares the search.
const SAME_DATA: f32 = 0.06;
/// Records whose cost moves by less than this share are similar, as the slices of a scan are.
const SIMILAR_DATA: f32 = 0.2;
/// A longer record or another mapping is slower, and must lower the cost to this share.
const LEAST_GAIN: f32 = 0.97;
/// A penalty for each field's coding time, in bits per record. Without it, noise splits numbers at random.
const FIELD_CHARGE: f32 = 0.15;
/// A penalty for the time of each order of differences, in bits per byte.
const ORDER_CHARGE: f32 = 0.005;
/// A byte that changes more than the one below it most likely starts another number, and a mapping needs
/// the true one. So each bit of such a rise gets this penalty.
const RISE_CHARGE: f32 = 0.04;

/// What a byte of the record can be to its field.
#[derive(Clone, Copy)]
enum Role {
    Plain,
    /// The lowest byte of differences of this order.
    Lowest(usize),
    /// A higher byte of differences of this order.
    Higher(usize, ByteOrder),
    /// The top byte of a rotated field, and the byte below it.
    RotatedTop(ByteOrder),
    BelowRotatedTop(ByteOrder),
}

impl Role {
    const COUNT: usize = 11;

    #[inline(always)]
    fn index(self) -> usize {
        match self {
            Self::Plain => 0,
            Self::Lowest(order) => order,
            Self::Higher(order, byte_order) => 2 + 4 * byte_order as usize + order,
            Self::RotatedTop(byte_order) => 5 + 4 * byte_order as usize,
            Self::BelowRotatedTop(byte_order) => 6 + 4 * byte_order as usize,
        }
    }
}

/// For a byte of the record, the bits that it takes in each role. The byte below a rotated top is costed
/// with that top.
type Costs = [f32; Role::COUNT];

/// The strides of `span`, cut so that it has the 96 records that a [`Sample`] needs.
fn sampled_strides(span: &Span) -> [usize; 3] {
    span.strides.map(|stride| stride.min(span.range.len() / 96))
}

/// Some records of a span.
#[derive(Clone, Copy)]
struct Sample<'a> {
    bytes: &'a [u8],
    stride: usize,
    /// How many records a piece has.
    piece_len: usize,
}

impl<'a> Sample<'a> {
    /// `stride` must be at most the longest of [`sampled_strides`].
    fn new(bytes: &'a [u8], stride: usize, sized_for: usize) -> Self {
        let records =
            (SAMPLE_LEN.min(bytes.len() / 4) / sized_for).max(128).min(bytes.len() / stride - 6);
        Self { bytes, stride, piece_len: records / PIECES }
    }

    fn len(self) -> f32 {
        (PIECES * self.piece_len) as f32
    }

    /// Calls `visit` with where each record starts. That has over two records before it, and two after.
    #[inline(always)]
    fn for_each(self, mut visit: impl FnMut(usize)) {
        let room = self.bytes.len() / self.stride - 6 - self.piece_len;
        for piece in 0..PIECES {
            let first = 3 + room * (2 * piece + 1) / (2 * PIECES);
            for record in first..first + self.piece_len {
                visit(record * self.stride);
            }
        }
    }

    /// The costs of the byte at `offset`.
    #[inline(always)]
    fn costs(self, offset: usize) -> Costs {
        let mut counts = [[0; 256]; Role::COUNT];
        let mut count = |role: Role, byte: u16| counts[role.index()][usize::from(byte as u8)] += 1;
        self.for_each(
            #[inline(always)]
            |start| {
                // The byte with its neighbours, in this record and in the two before.
                let around = [0, 1, 2]
                    .map(|back| &self.bytes[start + offset - back * self.stride - 1..][..3]);
                let deltas = |[now, last, second_last]: [u16; 3]| {
                    let delta = now.wrapping_sub(last);
                    [delta, delta.wrapping_sub(last.wrapping_sub(second_last))]
                };
                count(Role::Plain, around[0][1].into());
                for (order, delta) in (1..).zip(deltas(around.map(|bytes| bytes[1].into()))) {
                    count(Role::Lowest(order), delta);
                }
                for (byte_order, lower) in [(ByteOrder::Little, 0), (ByteOrder::Big, 2)] {
                    let pairs = around.map(|bytes| u16::from_be_bytes([bytes[1], bytes[lower]]));
                    for (order, delta) in (1..).zip(deltas(pairs)) {
                        count(Role::Higher(order, byte_order), delta.wrapping_add(0x80) >> 8);
                    }
                    count(Role::RotatedTop(byte_order), pairs[0].rotate_left(1) >> 8);
                    count(Role::BelowRotatedTop(byte_order), pairs[0].rotate_left(1));
                }
            },
        );
        let mut costs = [0.0; Role::COUNT];
        for (cost, counts) in costs.iter_mut().zip(&counts) {
            *cost = sampled_entropy(counts) / self.len();
        }
        costs
    }

    /// The bits that the byte at `offset` takes as it is or as a difference, whichever is less.
    #[inline(always)]
    fn rough_cost(self, offset: usize) -> f32 {
        let (mut plain, mut deltas) = ([0; 256], [0; 256]);
        self.for_each(
            #[inline(always)]
            |start| {
                let byte = self.bytes[start + offset];
                let last = self.bytes[start + offset - self.stride];
                plain[usize::from(byte)] += 1;
                deltas[usize::from(byte.wrapping_sub(last))] += 1;
            },
        );
        sampled_entropy(&plain).min(sampled_entropy(&deltas)) / self.len()
    }

    /// The number of `field` at `position`, and those of the two records before.
    #[inline(always)]
    fn numbers(self, position: usize, field: Field) -> (u64, [u64; 2]) {
        let earlier = [position - self.stride, position - 2 * self.stride];
        (
            field.read(self.bytes, position),
            [field.read(self.bytes, earlier[0]), field.read(self.bytes, earlier[1])],
        )
    }

    /// The bits that `field` takes in a record.
    #[inline(always)]
    fn field_cost(self, offset: usize, field: Field) -> f32 {
        let mut counts = [[0; 256]; MAX_WIDTH];
        self.for_each(
            #[inline(always)]
            |start| {
                let (number, earlier) = self.numbers(start + offset, field);
                let bytes = field.transformed(number, earlier).to_le_bytes();
                let planes = counts[..field.width].iter_mut();
                planes.zip(bytes).for_each(|(counts, byte)| counts[usize::from(byte)] += 1);
            },
        );
        let mut bits = 0.0;
        for counts in &counts[..field.width] {
            bits += sampled_entropy(counts);
        }
        bits / self.len()
    }

    /// The greatest common divisor of the field's differences, if it is above 1 and fits.
    fn divisor(self, offset: usize, field: Field) -> Option<NonZeroU32> {
        let (unused, mut divisor) = (64 - field.bits(), 0);
        self.for_each(|start| {
            let (number, [last, _]) = self.numbers(start + offset, field);
            let mut rest = ((number.wrapping_sub(last) << unused) as i64 >> unused).unsigned_abs();
            while rest != 0 && divisor != 1 {
                (divisor, rest) = (rest, divisor % rest);
            }
        });
        NonZeroU32::new(divisor.try_into().ok()?).filter(|divisor| divisor.get() > 1)
    }
}

/// The bits that `field` takes in a record. `costs` are those of its bytes, in the order of memory.
#[inline(always)]
fn field_cost(field: Field, costs: &[Costs]) -> f32 {
    let Field { width, byte_order, transform, .. } = field;
    let cost = |significance: usize, role: Role| match byte_order {
        ByteOrder::Little => costs[significance][role.index()],
        ByteOrder::Big => costs[width - 1 - significance][role.index()],
    };
    let order = transform.order();
    let charge = FIELD_CHARGE * if width.is_power_of_two() { 1.0 } else { 1.2 };
    let mut bits = charge + ORDER_CHARGE * (width * order) as f32;
    let plain = |bytes: usize| (0..bytes).fold(bits, |bits, byte| bits + cost(byte, Role::Plain));
    match transform {
        Transform::None => plain(width),
        Transform::Rotate => {
            plain(width - 2)
                + cost(width - 1, Role::BelowRotatedTop(byte_order))
                + cost(width - 1, Role::RotatedTop(byte_order))
        }
        Transform::Delta | Transform::DoubleDelta => {
            let (mut role, mut below) = (Role::Lowest(order), 8.0);
            for byte in 0..width {
                let cost = cost(byte, role);
                bits = bits + cost + RISE_CHARGE * (cost - below).max(0.0);
                (role, below) = (Role::Higher(order, byte_order), cost);
            }
            bits
        }
    }
}

/// The cheapest field of `width` bytes that starts with the first of `costs`, and its bits.
fn cheapest_field(width: usize, costs: &[Costs]) -> (f32, Field) {
    let (transform, mapping) = (Transform::None, Mapping::UNDIVIDED);
    let plain = Field { width, byte_order: ByteOrder::Little, transform, mapping };
    let mut cheapest = (f32::INFINITY, plain);
    for transform in Transform::ALL {
        for byte_order in [ByteOrder::Little, ByteOrder::Big] {
            if width > 1 || transform != Transform::Rotate {
                let field = Field { byte_order, transform, ..plain };
                let bits = field_cost(field, costs);
                cheapest = if bits < cheapest.0 { (bits, field) } else { cheapest };
            }
        }
    }
    cheapest
}

/// About the bits that a byte of `span` takes in planes, if each byte of a record is a field of its own.
/// A [`Fitter`] mostly finds a cheaper layout, but costs 11 roles of each byte where this costs two.
pub(crate) fn rough_cost(block: &[u8], span: &Span, tier: Tier) -> f32 {
    let bytes = &block[span.range.clone()];
    let stride = sampled_strides(span)[2];
    let sample = Sample::new(bytes, stride, stride);
    tier.run(
        #[inline(always)]
        || {
            let mut bits = 0.0;
            for offset in 0..stride {
                bits += sample.rough_cost(offset);
            }
            bits / stride as f32
        },
    )
}

pub(crate) struct Fit<'a> {
    pub layout: &'a Layout,
    /// The last span had records of this length, at about the same cost.
    pub is_similar: bool,
}

/// Finds layouts, and remembers the last.
#[derive(Debug, Default)]
pub(crate) struct Fitter {
    layout: Layout,
    /// Where in the stream one of its records started, and the bits that a byte took when it was chosen.
    last: Option<(u64, f32)>,
    /// Those of two records in a row, since a field may reach over the end of one.
    costs: Vec<Costs>,
    /// For each offset in turn, the cheapest field of each width that fits a record, with its cost.
    cheapest: Vec<(f32, Field)>,
    /// For each length, the cheapest cover of that many bytes: its cost and its last field.
    covers: Vec<(f32, Field)>,
}

impl Fitter {
    pub fn reset(&mut self) {
        self.last = None;
    }

    /// The layout for `span` of `block`, if it beats the bytes as they are. The block starts at
    /// `position` in the stream.
    pub fn fit(&mut self, block: &[u8], span: &Span, position: u64, tier: Tier) -> Option<Fit<'_>> {
        let (bytes, position) = (&block[span.range.clone()], position + span.range.start as u64);
        let strides = sampled_strides(span);
        let (last, last_stride) = (self.last, self.layout.record_len);
        tier.run_on(
            self,
            &mut (),
            #[inline(always)]
            |fitter, ()| {
                fitter.keeps_last(bytes, strides, position)
                    || fitter.choose(bytes, strides, position)
            },
        )
        .then_some(())?;
        let is_similar = last
            .zip(self.last)
            .is_some_and(|((_, old), (_, new))| (new - old).abs() <= SIMILAR_DATA * old);
        Some(Fit {
            layout: &self.layout,
            is_similar: is_similar && self.layout.record_len == last_stride,
        })
    }

    #[inline(always)]
    fn keeps_last(&mut self, bytes: &[u8], strides: [usize; 3], position: u64) -> bool {
        let stride = self.layout.record_len;
        let Some((start, cost)) = self.last.filter(|_| strides.contains(&stride)) else {
            return false;
        };
        self.layout.lead = ((start + (stride as u64 - 1) * position) % stride as u64) as usize;
        (self.cost(bytes) - cost).abs() <= SAME_DATA * cost
    }

    /// Searches for a layout, and says whether it pays.
    #[inline(always)]
    fn choose(&mut self, bytes: &[u8], strides: [usize; 3], position: u64) -> bool {
        let mut least = f32::INFINITY;
        for (index, &stride) in strides.iter().enumerate() {
            if !strides[..index].contains(&stride) {
                least = self.search(Sample::new(bytes, stride, strides[2]), least);
            }
        }
        let (cost, mut counts) = (self.choose_mappings(bytes), [0; 256]);
        let sample = Sample::new(bytes, self.layout.record_len, self.layout.record_len);
        sample.for_each(|start| {
            bytes[start..][..sample.stride].iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        });
        let pays =
            cost * sample.len() * (sample.stride as f32) < LEAST_GAIN * sampled_entropy(&counts);
        self.last = pays.then_some((position + self.layout.lead as u64, cost));
        pays
    }

    /// The bits that a byte takes in the layout.
    #[inline(always)]
    fn cost(&self, bytes: &[u8]) -> f32 {
        let Layout { record_len, lead, .. } = self.layout;
        let (sample, mut bits) = (Sample::new(bytes, record_len, record_len), 0.0);
        for (offset, field) in self.layout.placed_fields() {
            bits += sample.field_cost(lead + offset, field);
        }
        bits / record_len as f32
    }

    /// Takes the best layout for the sample's stride, if a byte costs clearly less in it than `to_beat`.
    /// Returns the cost of the layout that it then has.
    #[inline(always)]
    fn search(&mut self, sample: Sample<'_>, to_beat: f32) -> f32 {
        let stride = sample.stride;
        self.costs.clear();
        for offset in 0..stride {
            self.costs.push(sample.costs(offset));
        }
        self.costs.extend_from_within(..);
        self.list_cheapest_fields(stride);
        let (mut least, mut bound) = (to_beat, LEAST_GAIN * to_beat);
        for lead in 0..stride.min(MAX_WIDTH) {
            let cost = self.cover(lead, stride) / stride as f32;
            if cost < bound {
                (least, bound, self.layout.record_len, self.layout.lead) =
                    (cost, cost, stride, lead);
                let (fields, mut end) = (&mut self.layout.fields, stride);
                fields.clear();
                while end > 0 {
                    fields.insert(0, self.covers[end].1);
                    end -= fields[0].width;
                }
            }
        }
        least
    }

    fn list_cheapest_fields(&mut self, stride: usize) {
        self.cheapest.clear();
        for offset in 0..stride {
            let widths = 1..=stride.min(MAX_WIDTH);
            self.cheapest.extend(widths.map(|width| cheapest_field(width, &self.costs[offset..])));
        }
    }

    /// The bits of the cheapest cover of a record that starts after `lead` bytes.
    fn cover(&mut self, lead: usize, stride: usize) -> f32 {
        self.covers.clear();
        self.covers.resize(stride + 1, (f32::INFINITY, self.cheapest[0].1));
        self.covers[0].0 = 0.0;
        let offsets = self.cheapest.chunks(stride.min(MAX_WIDTH)).cycle().skip(lead);
        for (start, fields) in (0..stride).zip(offsets) {
            for &(cost, field) in fields.iter().take(stride - start) {
                let (cost, cover) =
                    (self.covers[start].0 + cost, &mut self.covers[start + field.width]);
                if cost < cover.0 {
                    *cover = (cost, field);
                }
            }
        }
        self.covers[stride].0
    }

    /// Gives each field of differences its best mapping, and returns the bits that a byte then takes.
    #[inline(always)]
    fn choose_mappings(&mut self, bytes: &[u8]) -> f32 {
        let Layout { record_len, lead: mut offset, .. } = self.layout;
        let (sample, mut bits) = (Sample::new(bytes, record_len, record_len), 0.0);
        for field in &mut self.layout.fields {
            let mut least = sample.field_cost(offset, *field);
            if field.transform.order() > 0 {
                let mut to_beat = LEAST_GAIN * least;
                let divided = sample.divisor(offset, *field).map(Mapping::Biased);
                for mapping in divided.into_iter().chain([Mapping::Zigzag]) {
                    let cost = sample.field_cost(offset, Field { mapping, ..*field });
                    if cost < to_beat {
                        (least, to_beat, field.mapping) = (cost, cost, mapping);
                    }
                }
            }
            (offset, bits) = (offset + field.width, bits + least);
        }
        bits / record_len as f32
    }
}

//! Splits an array of records into byte planes, and picks a coding for each plane.

use super::super::codes::Codes;
use super::super::fields::LiteralForm;
use super::super::section::{LENGTH_LEN, write_length};
use super::super::sequences::{Parse, Sequences};
use super::super::writer::{CurrentCodes, SequenceWriter};
use super::{Coding, MIN_SPARSE_LEN, sparse_scratch_len};
use crate::bits::BitOutput;
use crate::codec::make_room;
use crate::cpu::Tier;
use crate::huffman::block::{ARRAY_SLACK, ArrayWriter, WrittenCode};
use crate::huffman::entropy::{huffman_bits, sampled_entropy};
use crate::huffman::histogram::Tally;
use crate::matching::Cost;
use crate::matching::find::{HashTable, Search};
use crate::matching::parse::{Cursor, Job, greedy};
use crate::planes::{self, Layout, MAX_RECORD_LEN, sparse};
use alloc::vec::Vec;

/// A plane is judged by this many pieces of [`PIECE_LEN`] bytes.
const PIECES: usize = 64;
const PIECE_LEN: usize = 32;
/// A plane whose sample takes more bits a byte is noise, and is stored without being counted.
const NOISE_BITS: f32 = 7.9;
/// A mask or matches slow the decoder, so they must shrink a plane to this share.
const LEAST_GAIN: f32 = 0.96;
/// About the bits of a sequence without its distance bits, where matches are rare and where they are the
/// rule. With the second alone, matches by chance halve the speed on model weights.
const RARE_MATCH_BITS: f32 = 15.0;
const COMMON_MATCH_BITS: f32 = 8.0;
/// A plane is parsed in this many stages, each of at least [`MIN_STAGE_LEN`] bytes.
const STAGES: usize = 8;
const MIN_STAGE_LEN: usize = 1 << 10;
/// Most planes have no matches, and are crossed quickly. The search is thorough in the first stage, and
/// after a stage with a sequence in this many bytes. That gains 12% on a sine wave of `f32`.
const DENSE_BYTES: usize = 256;
const THOROUGH_SKIP_LOG: u32 = 6;
const QUICK_SKIP_LOG: u32 = 3;
/// The hash table has up to 2 to this power entries.
const HASH_BITS: u32 = 14;

/// The counts of some evenly spread pieces of `plane`, and their sum.
#[inline(always)]
fn sample(plane: &[u8]) -> ([u32; 256], f32) {
    let mut tally = Tally::new();
    for chunk in plane.chunks((plane.len() / PIECES).max(PIECE_LEN)) {
        tally.add(&chunk[..chunk.len().min(PIECE_LEN)]);
    }
    let counts = tally.counts();
    (counts, counts.iter().sum::<u32>().max(1) as f32)
}

pub(in super::super) struct PlanarEncoder {
    planes: Vec<u8>,
    /// For the parts of a sparse plane, and then for its sequences.
    scratch: Vec<u8>,
    table: HashTable,
    sequences: Sequences,
    array_code: WrittenCode,
    sequence_codes: CurrentCodes,
    tier: Tier,
}

impl PlanarEncoder {
    /// By how many bytes a section and the space that it is written in may exceed the records.
    pub const SLACK: usize = Layout::MAX_LEN + MAX_RECORD_LEN + ARRAY_SLACK;

    pub fn new(tier: Tier) -> Self {
        Self {
            planes: Vec::new(),
            scratch: Vec::new(),
            table: HashTable::new(),
            sequences: Sequences::default(),
            array_code: WrittenCode::default(),
            sequence_codes: CurrentCodes::default(),
            tier,
        }
    }

    pub fn reset(&mut self) {
        self.table.reset();
    }

    /// Writes the section for `bytes`, and returns its length.
    pub fn encode(
        &mut self,
        layout: &Layout,
        bytes: &[u8],
        writer: &mut SequenceWriter,
        out: &mut [u8],
    ) -> usize {
        let plane_len = layout.plane_len(bytes.len());
        let total = plane_len * layout.record_len();
        let mut header = BitOutput::new(out);
        layout.write(&mut header);
        header.write_bytes(&bytes[..layout.head_len()]);
        header.write_bytes(&bytes[layout.head_len() + total..]);
        let mut len = header.len();

        let mut planes = core::mem::take(&mut self.planes);
        make_room(&mut planes, total);
        make_room(&mut self.scratch, sparse_scratch_len(plane_len) + ARRAY_SLACK);
        planes::split(layout, bytes, &mut planes[..total], self.tier);
        for start in (0..total).step_by(plane_len) {
            let (data, out) = (&planes[..start + plane_len], &mut out[len..]);
            let mut coder = PlaneCoder {
                arrays: &mut writer.arrays,
                code: &mut self.array_code,
                tier: self.tier,
            };
            let to_beat = coder.write(&data[start..], &mut self.scratch, out);
            let with_matches = self.write_sequences(data, start, to_beat, writer, out);
            len += with_matches.unwrap_or(to_beat);
        }
        self.planes = planes;
        len
    }

    /// Parses the plane `data[start..]`. It gives up once that is unlikely to take under `to_beat` bytes.
    fn parse(
        &mut self,
        data: &[u8],
        start: usize,
        to_beat: usize,
        writer: &mut SequenceWriter,
    ) -> Option<()> {
        let len = data.len() - start;
        let bits_per_byte = 8.0 * to_beat as f32 / len as f32;
        let literal_bits = bits_per_byte.max(1.0);
        let [rare, common] =
            [RARE_MATCH_BITS, COMMON_MATCH_BITS].map(|bits| Cost::new(literal_bits, bits));
        let (hash_len, hash_bits) =
            (rare.min_length_at(64).clamp(4, 8), HASH_BITS.min(len.ilog2()));
        let (window, max_length) = (data.len().next_power_of_two(), usize::MAX);
        let search = Search { window, max_length, hash_len, hash_bits, depth: 1, tier: self.tier };
        self.table.prepare(hash_len, hash_bits);
        let sequences = &mut self.sequences;
        sequences.0.clear();
        let (stage_len, mut at) = (len.div_ceil(STAGES).max(MIN_STAGE_LEN), Cursor::new(start));
        let mut is_dense = false;
        for (stage, until) in
            (start..data.len()).step_by(stage_len).map(|from| from + stage_len).enumerate()
        {
            let skip_log = if is_dense || stage == 0 { THOROUGH_SKIP_LOG } else { QUICK_SKIP_LOG };
            let (cost, before) = (if is_dense { &common } else { &rare }, sequences.0.len());
            let job = Job { data, search, lazy_depth: 0, skip_log, until, cost };
            at = greedy(&mut self.table, None, at, job, sequences);
            is_dense = (sequences.0.len() - before) * DENSE_BYTES >= stage_len;
            // Many matches take time, so they must show a gain early.
            if is_dense && stage == 0 {
                let parse = Parse { data: &data[..at.anchor], start, sequences: &sequences.0 };
                (writer.estimate_bits(parse, LiteralForm::Plain)
                    < LEAST_GAIN * bits_per_byte * parse.raw_len() as f32)
                    .then_some(())?;
            }
        }
        let (parse, mut counts) = (Parse { data, start, sequences: &sequences.0 }, [0; 256]);
        let literals = parse.literal_count();
        (literals < len - len / 32).then_some(())?;
        parse.sample_literals(PIECES * PIECE_LEN, |run, _| {
            data[run].iter().for_each(|&byte| counts[usize::from(byte)] += 1)
        });
        let literal_bits =
            huffman_bits(&counts) / counts.iter().sum::<u32>().max(1) as f32 * literals as f32;
        (literal_bits < LEAST_GAIN * 8.0 * to_beat as f32).then_some(())
    }

    /// Replaces the `to_beat` bytes of the plane `data[start..]` with its sequences, if those are shorter.
    fn write_sequences(
        &mut self,
        data: &[u8],
        start: usize,
        to_beat: usize,
        writer: &mut SequenceWriter,
        out: &mut [u8],
    ) -> Option<usize> {
        let budget = ((LEAST_GAIN * to_beat as f32) as usize).checked_sub(16)?;
        self.parse(data, start, to_beat, writer)?;

        self.sequence_codes.iter_mut().for_each(WrittenCode::restart);
        let codes = (Codes::or_built_in(None), &mut self.sequence_codes);
        let parse = Parse { data, start, sequences: &self.sequences.0 };
        let packed_len =
            writer.write((parse, LiteralForm::Plain), codes, &mut self.scratch, budget)?;
        out[0] = Coding::Sequences as u8;
        write_length(packed_len, &mut out[1..]);
        out[1 + LENGTH_LEN..][..packed_len].copy_from_slice(&self.scratch[..packed_len]);
        Some(1 + LENGTH_LEN + packed_len)
    }
}

/// Codes a plane with no matches.
struct PlaneCoder<'a> {
    arrays: &'a mut ArrayWriter,
    code: &'a mut WrittenCode,
    tier: Tier,
}

impl PlaneCoder<'_> {
    /// Writes `plane`, in at most one byte more than it has. Returns the length.
    fn write(&mut self, plane: &[u8], scratch: &mut [u8], out: &mut [u8]) -> usize {
        let (counts, sampled, is_noise) = self.tier.run(
            #[inline(always)]
            || {
                let (counts, sampled) = sample(plane);
                (counts, sampled, sampled_entropy(&counts) > NOISE_BITS * sampled)
            },
        );
        let coded = (!is_noise).then(|| {
            self.write_sparse(plane, (&counts, sampled), scratch, out).or_else(|| {
                out[0] = Coding::Array as u8;
                Some(1 + self.write_array(plane, &mut out[1..], plane.len())?)
            })
        });
        coded.flatten().unwrap_or_else(|| {
            out[0] = Coding::Stored as u8;
            out[1..=plane.len()].copy_from_slice(plane);
            1 + plane.len()
        })
    }

    fn write_array(&mut self, bytes: &[u8], out: &mut [u8], budget: usize) -> Option<usize> {
        let mut out = BitOutput::new(out);
        self.code.restart();
        self.arrays.write(bytes, (&Codes::or_built_in(None)[0], self.code), &mut out, budget)?;
        Some(out.position().div_ceil(8)).filter(|&len| len <= budget)
    }

    /// Writes `plane` as a mask and exceptions, if its sampled `counts` and the mask suggest a gain.
    fn write_sparse(
        &mut self,
        plane: &[u8],
        (counts, sampled): (&[u32; 256], f32),
        scratch: &mut [u8],
        out: &mut [u8],
    ) -> Option<usize> {
        let most = counts.iter().fold(0, |most, &count| count.max(most));
        // A rarer value gains only where it comes in runs, which matches find too.
        (plane.len() >= MIN_SPARSE_LEN && 4.0 * most as f32 >= sampled).then_some(())?;
        let common = counts.iter().position(|&count| count == most)? as u8;
        let (mask, scratch) = scratch.split_at_mut(sparse::mask_len(plane.len()));
        let count = self.tier.run_on(
            &mut *mask,
            &mut *scratch,
            #[inline(always)]
            move |mask, exceptions| {
                let count = sparse::mark(plane, common, mask);
                let (mut others, (mask_counts, mask_sampled)) = (*counts, sample(mask));
                others[usize::from(common)] = 0;
                let bits = sampled_entropy(&mask_counts) / mask_sampled * mask.len() as f32
                    + huffman_bits(&others) / (sampled - most as f32).max(1.0) * count as f32;
                let array_bits = (huffman_bits(counts) / sampled).max(1.0) * plane.len() as f32;
                (count > 0 && bits < LEAST_GAIN * array_bits).then_some(())?;
                sparse::gather(plane, mask, exceptions);
                Some(count)
            },
        )?;
        let (exceptions, scratch) = scratch.split_at_mut(count);
        out[..2].copy_from_slice(&[Coding::Sparse as u8, common]);
        let len = 2 + self.write(mask, scratch, &mut out[2..]);
        Some(len + self.write_array(exceptions, &mut out[len..], plane.len() - len)?)
    }
}

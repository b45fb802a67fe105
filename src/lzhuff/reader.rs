//! From the bytes of sequences to the data.

use super::batch::{Arrays, BATCH_LEN, Batch, OVERREAD};
use super::expand::Expander;
use super::fields::{Array, LiteralForm, MAX_DISTANCE_CODE, MIN_MATCH, REPEATS, count_widths};
use super::short::Cursor;
use super::unpack::{count_escapes, highest_code};
use crate::bits::BitCursor;
use crate::codec::grow_zeroed;
use crate::cpu::Tier;
use crate::error::Corruption;
use crate::frame::Fault;
use crate::huffman::block::{ArrayReader, ReadCode, Trained};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// The current code of each kind of array, once a piece of that kind has brought one.
pub(super) type CurrentCodes = [ReadCode; Array::COUNT];

/// Where each array lies in the scratch space. [`OVERREAD`] zeros follow it.
type Places = [Range<usize>; Array::COUNT];

/// The bytes to fill, `data[start..]`, after those that matches may reach.
pub(super) struct History<'a> {
    pub data: &'a mut [u8],
    pub start: usize,
    pub window: usize,
    /// What an error calls the bytes to fill.
    pub name: &'static str,
}

pub(super) struct SequenceReader {
    /// The arrays, one after another. It keeps its greatest length.
    scratch: Vec<u8>,
    batch: Box<Batch>,
    pub tier: Tier,
}

impl SequenceReader {
    pub fn new(tier: Tier) -> Self {
        Self { scratch: Vec::new(), batch: Box::new(Batch::EMPTY), tier }
    }

    /// Decodes all of `payload`. `codes` are those that a segment starts with, and the current ones.
    pub fn decode(
        &mut self,
        form: LiteralForm,
        payload: &[u8],
        codes: (&[Trained], &mut CurrentCodes),
        History { data, start, window, name }: History<'_>,
    ) -> Result<(), Fault> {
        let (places, arrays_end) = self.read_arrays(payload, data.len() - start, codes)?;
        let array = |kind: Array| &self.scratch[places[kind as usize].start..];
        let len_of = |kind: Array| places[kind as usize].len();
        let mut arrays = Arrays {
            tokens: array(Array::Tokens),
            long: [Array::LongCounts, Array::LongLengths].map(array),
            distance_codes: array(Array::Distances),
            payload,
            bit: 8 * arrays_end,
        };
        let mut expander = Expander {
            literals: array(Array::Literals),
            literal_count: len_of(Array::Literals),
            form,
            tail: &payload[arrays_end..],
            window,
            at: Cursor { index: 0, literal: 0, position: start },
        };
        let (sequences, tier) = (len_of(Array::Tokens), self.tier);
        let batch = &mut *self.batch;
        batch.clear();
        for first in (0..sequences).step_by(BATCH_LEN) {
            tier.run_on(
                batch,
                &mut arrays,
                #[inline(always)]
                |batch, arrays| {
                    batch.unpack(arrays, BATCH_LEN.min(sequences - first), tier);
                },
            );
            let batch = &*batch;
            tier.run_on(
                &mut expander,
                data,
                #[inline(always)]
                move |expander, data| expander.expand(batch, data),
            )
            .map_err(|cause| cause.in_payload(arrays.bit / 8))?;
        }
        let bits_len = arrays.bit.div_ceil(8) - arrays_end;
        Corruption::check_length("the distance bits", expander.tail.len(), bits_len)
            .and_then(|()| {
                expander.finish(batch.distances[REPEATS - 1 + batch.len], data, start, name)
            })
            .map_err(|cause| cause.in_payload(arrays_end))
    }

    /// Decodes the arrays of a block of `len` bytes. Returns where in the payload they end, too.
    fn read_arrays(
        &mut self,
        payload: &[u8],
        len: usize,
        (first, current): (&[Trained], &mut CurrentCodes),
    ) -> Result<(Places, usize), Fault> {
        let mut reader =
            ArrayReader { payload, cursor: BitCursor::new(payload, 0), tier: self.tier };
        let [literals, sequences] =
            count_widths(len).map(|width| reader.cursor.take(width) as usize);
        Corruption::check_range("the number of literals", literals, 0, len)
            .and_then(|_| {
                Corruption::check_range(
                    "the number of sequences",
                    sequences,
                    0,
                    (len - literals) / MIN_MATCH,
                )
            })
            .map_err(|cause| cause.in_payload(0))?;
        let room = len.max(literals + 4 * sequences) + Array::COUNT * OVERREAD;
        grow_zeroed(&mut self.scratch, room, room).map_err(Fault::Other)?;

        let mut lens = [literals, sequences, 0, 0, sequences];
        let (mut places, mut start) = (Places::default(), 0);
        for (kind, codes) in first.iter().zip(current).enumerate() {
            let (offset, len) = (reader.cursor.position / 8, lens[kind]);
            let (array, padding) = self.scratch[start..].split_at_mut(len);
            reader.read(array, codes)?;
            // Zeros escape nothing and take no bits, so that no loop needs a tail of its own.
            padding[..OVERREAD].fill(0);
            let array = self.scratch[start..][..len.next_multiple_of(OVERREAD)].as_chunks().0;
            (places[kind], start) = (start..start + len, start + len + OVERREAD);
            if kind == Array::Tokens as usize {
                [lens[Array::LongCounts as usize], lens[Array::LongLengths as usize]] =
                    self.tier.run(
                        #[inline(always)]
                        || count_escapes(array),
                    );
            } else if kind == Array::Distances as usize {
                let most = highest_code(array);
                Corruption::check_range(
                    "a distance code",
                    most.into(),
                    0,
                    MAX_DISTANCE_CODE.into(),
                )
                .map_err(|cause| cause.in_payload(offset))?;
            }
        }
        let end = reader.cursor.position.div_ceil(8);
        if end > payload.len() {
            return Err(
                Corruption::Other("the arrays do not fit their block").in_payload(payload.len())
            );
        }
        Ok((places, end))
    }
}

//! Decodes a section of byte planes, and joins the planes into records again.

use super::super::codes::Codes;
use super::super::fields::LiteralForm;
use super::super::reader::{CurrentCodes, History, SequenceReader};
use super::super::section::{LENGTH_LEN, read_length};
use super::{Coding, MIN_SPARSE_LEN, sparse_scratch_len};
use crate::bits::BitCursor;
use crate::codec::grow_zeroed;
use crate::cpu::Tier;
use crate::error::Corruption;
use crate::frame::Fault;
use crate::huffman::block::{ArrayReader, ReadCode};
use crate::planes::{self, Layout, sparse};
use alloc::vec::Vec;

const MISFIT: Corruption = Corruption::Other("a plane does not fit its section");

#[derive(Default)]
pub(in super::super) struct PlanarDecoder {
    layout: Layout,
    /// All planes, and then room for the parts of a sparse one. It keeps its greatest length.
    scratch: Vec<u8>,
    /// For each plane, where the payload has its bytes, if it is stored and has not been copied.
    in_payload: Vec<Option<usize>>,
    array_code: ReadCode,
    sequence_codes: CurrentCodes,
}

impl PlanarDecoder {
    /// Fills `out` from the section `payload`.
    pub fn decode(
        &mut self,
        payload: &[u8],
        sequences: &mut SequenceReader,
        out: &mut [u8],
    ) -> Result<(), Fault> {
        let (mut cursor, layout, tier) =
            (BitCursor::new(payload, 0), &mut self.layout, sequences.tier);
        layout.read(&mut cursor, out.len()).map_err(|cause| cause.in_payload(0))?;
        let mut reader =
            PlaneReader { payload, offset: cursor.position / 8, code: &mut self.array_code, tier };
        let plane_len = layout.plane_len(out.len());
        let total = plane_len * layout.record_len();
        let (head, rest) = out.split_at_mut(layout.head_len());
        for part in [head, &mut rest[total..]] {
            part.copy_from_slice(reader.take(part.len())?);
        }

        let room = total + sparse_scratch_len(plane_len);
        grow_zeroed(&mut self.scratch, room, room).map_err(Fault::Other)?;
        let (planes, scratch) = self.scratch.split_at_mut(total);
        self.in_payload.clear();
        for start in (0..total).step_by(plane_len) {
            let (coding, data) =
                (reader.coding(Coding::Sequences)?, &mut planes[..start + plane_len]);
            self.in_payload.push((coding == Coding::Stored).then_some(reader.offset));
            match coding {
                Coding::Stored => _ = reader.take(plane_len)?,
                Coding::Array | Coding::Sparse => {
                    reader.read(coding, &mut data[start..], scratch)?
                }
                Coding::Sequences => {
                    for (plane, place) in data.chunks_mut(plane_len).zip(&mut self.in_payload) {
                        if let Some(offset) = place.take() {
                            plane.copy_from_slice(&payload[offset..][..plane_len]);
                        }
                    }
                    let packed_len = read_length(reader.take(LENGTH_LEN)?, 0);
                    let (offset, packed) = (reader.offset, reader.take(packed_len)?);
                    self.sequence_codes.iter_mut().for_each(ReadCode::forget);
                    let codes = (Codes::or_built_in(None), &mut self.sequence_codes);
                    let history = History { data, start, window: total, name: "a plane" };
                    let outcome = sequences.decode(LiteralForm::Plain, packed, codes, history);
                    outcome.map_err(|fault| fault.after(offset))?;
                }
            }
        }
        Corruption::check_length("a section of planes", payload.len(), reader.offset)
            .map_err(|cause| cause.in_payload(reader.offset))?;
        let plane = |index: usize| match self.in_payload[index] {
            Some(offset) => &payload[offset..][..plane_len],
            None => &planes[index * plane_len..][..plane_len],
        };
        planes::join(layout, plane, out, tier);
        Ok(())
    }
}

/// Reads the parts of a section one after another.
struct PlaneReader<'a, 'b> {
    payload: &'a [u8],
    /// At most the payload's length, but for a layout that ran past it.
    offset: usize,
    code: &'b mut ReadCode,
    tier: Tier,
}

impl<'a> PlaneReader<'a, '_> {
    fn take(&mut self, len: usize) -> Result<&'a [u8], Fault> {
        let bytes = self.payload.get(self.offset..self.offset + len);
        let bytes = bytes.ok_or(MISFIT.in_payload(self.offset.min(self.payload.len())))?;
        self.offset += len;
        Ok(bytes)
    }

    /// The next plane's coding, which must come no later than `last`.
    fn coding(&mut self, last: Coding) -> Result<Coding, Fault> {
        let number = self.take(1)?[0].into();
        Corruption::check_range("the coding of a plane", number, 0, last as usize)
            .map(|number| Coding::ALL[number])
            .map_err(|cause| cause.in_payload(self.offset - 1))
    }

    /// Fills `plane`, which has no sequences.
    fn read(&mut self, coding: Coding, plane: &mut [u8], scratch: &mut [u8]) -> Result<(), Fault> {
        match coding {
            Coding::Stored => self.take(plane.len()).map(|bytes| plane.copy_from_slice(bytes)),
            Coding::Sparse => self.read_sparse(plane, scratch),
            _ => self.read_array(plane),
        }
    }

    fn read_array(&mut self, array: &mut [u8]) -> Result<(), Fault> {
        let (payload, tier) = (self.payload, self.tier);
        let mut reader =
            ArrayReader { payload, cursor: BitCursor::new(payload, 8 * self.offset), tier };
        self.code.forget();
        reader.read(array, (&Codes::or_built_in(None)[0], self.code))?;
        self.take(reader.cursor.position.div_ceil(8) - self.offset).map(drop)
    }

    fn read_sparse(&mut self, plane: &mut [u8], scratch: &mut [u8]) -> Result<(), Fault> {
        let (offset, len) = (self.offset, plane.len());
        if len < MIN_SPARSE_LEN {
            return Err(Corruption::Other("a plane is too short to be sparse").in_payload(offset));
        }
        let (common, coding) = (self.take(1)?[0], self.coding(Coding::Sparse)?);
        let (mask, scratch) = scratch.split_at_mut(sparse::mask_len(len));
        self.read(coding, mask, scratch)?;
        let count = self.tier.run(
            #[inline(always)]
            || sparse::count_exceptions(mask, len),
        );
        let too_long = Corruption::Other("a mask marks a byte past the end of its plane");
        let exceptions = &mut scratch[..count.ok_or(too_long.in_payload(offset))?];
        self.read_array(exceptions)?;
        self.tier.run_on(
            plane,
            &mut (),
            #[inline(always)]
            |plane, ()| sparse::join(common, mask, exceptions, plane),
        );
        Ok(())
    }
}

//! The places of 64 streams in a payload, for the decoders that refill eight bytes at a time.
//!
//! The loops are plain Rust, which the compiler turns into the vectors of the calling kernel.

use super::super::layout::Streams;
use super::super::{MAX_STREAMS, Positions};

/// A damaged stream stops eight bytes before the payload's end. No intact one gets that far in vector
/// code, so the check of the final positions refuses it.
const _: () = assert!(Streams::OVERREAD > 8);

#[repr(C, align(64))]
pub(super) struct Cursors<'a> {
    /// The byte that holds each stream's next bit. At most the payload's length less eight.
    offsets: [u32; MAX_STREAMS],
    /// How many bits of that byte are used.
    pub used_bits: [u8; MAX_STREAMS],
    payload: &'a [u8],
}

impl<'a> Cursors<'a> {
    #[inline(always)]
    pub fn new(payload: &'a [u8], positions: &Positions) -> Self {
        assert!((8..1 << 28).contains(&payload.len()));
        Self {
            offsets: positions.map(|position| (position / 8).min(payload.len() - 8) as u32),
            used_bits: positions.map(|position| position as u8 % 8),
            payload,
        }
    }

    /// Moves each stream on by its byte in `used`, in bits.
    #[inline(always)]
    pub fn advance(&mut self, used: &[u8; MAX_STREAMS]) {
        let last_load = self.payload.len() as u32 - 8;
        for ((offset, used_bits), used) in
            self.offsets.iter_mut().zip(&mut self.used_bits).zip(used)
        {
            let bits = *used_bits + used;
            *used_bits = bits % 8;
            *offset = (*offset + u32::from(bits / 8)).min(last_load);
        }
    }

    /// The eight bytes at which `stream` stands, the first lowest.
    #[inline(always)]
    pub fn word(&self, stream: usize) -> u64 {
        let offset = self.offsets[stream] as usize;
        // SAFETY: `new` and `advance` cap each offset at the payload's length less eight, which `new`
        // asserted to be neither negative nor huge. An array of bytes needs no alignment.
        u64::from_le_bytes(unsafe { self.payload.as_ptr().add(offset).cast::<[u8; 8]>().read() })
    }

    #[inline(always)]
    pub fn positions(&self) -> Positions {
        core::array::from_fn(|stream| {
            self.offsets[stream] as usize * 8 + usize::from(self.used_bits[stream])
        })
    }
}

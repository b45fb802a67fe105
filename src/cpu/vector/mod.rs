//! The vector operations over which a short kernel is written once for every CPU family.
//!
//! A [`Vector`] has 32 bytes, in two *halves* of 16. That is one register with AVX2, and two with NEON or
//! `simd128`. A digit in an operation's name is the width of its lanes in bits. A *mask* has all ones or
//! all zeros in each lane. Lanes are little-endian, and arithmetic wraps unless it is said to saturate.
#![allow(dead_code, unused_macros, unused_imports, reason = "some targets have no vectors")]

/// Work that [`Tier::run_kernel`](super::Tier::run_kernel) compiles for the CPU's vectors.
pub(crate) trait Kernel<A: ?Sized, B: ?Sized> {
    /// Handles leading items, and returns how many. A plain loop does the rest.
    ///
    /// Mark it and all that it calls `#[inline(always)]`, or each operation becomes a call on x86.
    fn run<S: Simd>(self, simd: S, a: &mut A, b: &mut B) -> usize;
}

/// Proof that the CPU has vectors. A [`Vector`] comes only from here, so it is such a proof too.
pub(crate) trait Simd: Copy {
    type Vector: Vector;

    fn load8(self, bytes: &[u8; 32]) -> Self::Vector;
    fn load32(self, numbers: &[u32; 8]) -> Self::Vector;
    /// The first 16 of `bytes`, and the 16 from `second` on, which counts as 16 at most.
    fn load_halves(self, bytes: &[u8; 32], second: usize) -> Self::Vector;
    /// Each byte of `bytes` in a 32-bit lane, the lowest first.
    fn widen(self, bytes: u64) -> Self::Vector;
    fn splat32(self, number: u32) -> Self::Vector;
    /// The 32-bit lanes of `table` at the signed `indices`, from −16 to 7. Lane 0 is the first of `table[2]`.
    fn look_back32(self, table: [Self::Vector; 3], indices: [u8; 8]) -> Self::Vector;

    #[inline(always)]
    fn splat8(self, byte: u8) -> Self::Vector {
        self.splat32(u32::from_le_bytes([byte; 4]))
    }

    /// For each 32-bit lane of `starts`, the bits from that bit on in the same half of `bytes`. The low
    /// [`FIELD_BITS`] are right as far as the half goes, and the others are arbitrary.
    #[inline(always)]
    fn fields_at(self, bytes: Self::Vector, starts: Self::Vector) -> Self::Vector {
        let lowest_bytes = self.load8(&const { pattern([0, 0, 0, 0, 4, 4, 4, 4], 8) });
        let indices = starts.shr32(3).shuffle8(lowest_bytes).add8(self.splat32(0x0302_0100));
        bytes.shuffle8(indices).align32(starts.and(self.splat32(7)))
    }
}

/// The widest field that lies within four bytes wherever it starts.
pub(crate) const FIELD_BITS: u32 = 25;

/// A constant whose halves both have `bytes`, and then `bytes` with `step` added.
pub(crate) const fn pattern(bytes: [u8; 8], step: u8) -> [u8; 32] {
    let (mut lanes, mut lane) = ([0; 32], 0);
    while lane < 32 {
        lanes[lane] = bytes[lane % 8] + if lane % 16 < 8 { 0 } else { step };
        lane += 1;
    }
    lanes
}

pub(crate) trait Vector: Copy {
    fn to_bytes(self) -> [u8; 32];
    fn store32(self, numbers: &mut [u32; 8]);

    fn and(self, other: Self) -> Self;
    fn and_not(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// `then` where this mask is set, and `otherwise` elsewhere.
    fn select(self, then: Self, otherwise: Self) -> Self;

    fn add8(self, other: Self) -> Self;
    fn add32(self, other: Self) -> Self;
    /// Of unsigned lanes.
    fn saturating_sub8(self, other: Self) -> Self;
    fn mul16(self, other: Self) -> Self;
    fn signed_min8(self, other: Self) -> Self;

    fn eq8(self, other: Self) -> Self;
    fn eq32(self, other: Self) -> Self;
    fn signed_gt32(self, other: Self) -> Self;
    /// How many bytes of this mask are set in the first half, and how many in both.
    fn count_set8(self) -> [usize; 2];

    /// For a `count` below 32, as in the next two.
    fn shl32(self, count: u32) -> Self;
    fn shr32(self, count: u32) -> Self;
    fn shl32_each(self, counts: Self) -> Self;
    /// Shifts each lane right by its count, below 8. Only the low [`FIELD_BITS`] are sure to be right.
    fn align32(self, counts: Self) -> Self;

    /// Within each half, the bytes at `indices`. An index from 128 up gives zero, and one from 16 to 127
    /// an arbitrary byte.
    fn shuffle8(self, indices: Self) -> Self;
    /// Within each half, the sum of each byte and all before it.
    fn prefix_sums8(self) -> Self;
}

/// Implements operations of [`Vector`] that treat each register alike, for a wrapper of an array of
/// registers. A row names the vectors, then any other argument, and gives the result for one register.
macro_rules! for_each_register {
    ($($name:ident($a:ident $(, $b:ident)* $(; $count:ident)?) => $result:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "some families' intrinsics are safe")]
        fn $name(mut self $(, $b: Self)* $(, $count: u32)?) -> Self {
            for index in 0..self.0.len() {
                let ($a, $($b),*) = (self.0[index], $($b.0[index]),*);
                // SAFETY: the vector proves that the CPU has the instructions, and none accesses memory.
                self.0[index] = unsafe { $result };
            }
            self
        }
    )*};
}
pub(super) use for_each_register;

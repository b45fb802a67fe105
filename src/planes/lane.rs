//! The integer types that hold a field while it is transformed.

use core::num::Wrapping;
use core::ops::{Add, BitAnd, BitOr, BitXor, Mul, Shl, Shr, Sub};

/// An unsigned integer with wrapping arithmetic. Narrower lanes fit more to a vector.
pub(super) trait Lane:
    Copy
    + Default
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
    const LEN: usize = size_of::<Self>();

    /// The low bits of `number`.
    fn of(number: u64) -> Self;
    fn low_byte(self) -> u8;
    fn swap_bytes(self) -> Self;
    /// From the first `LEN` bytes, the lowest first.
    fn load(bytes: &[u8]) -> Self;
    /// To `bytes`, which are at most `LEN`, the lowest first.
    fn store(self, bytes: &mut [u8]);
}

macro_rules! lanes {
    ($($integer:ty),+) => {$(
        impl Lane for Wrapping<$integer> {
            #[inline(always)]
            fn of(number: u64) -> Self {
                Self(number as $integer)
            }

            #[inline(always)]
            fn low_byte(self) -> u8 {
                self.0.to_le_bytes()[0]
            }

            #[inline(always)]
            fn swap_bytes(self) -> Self {
                Self(self.0.swap_bytes())
            }

            #[inline(always)]
            fn load(bytes: &[u8]) -> Self {
                Self(<$integer>::from_le_bytes(bytes[..Self::LEN].as_chunks().0[0]))
            }

            #[inline(always)]
            fn store(self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.0.to_le_bytes()[..bytes.len()]);
            }
        }
    )+};
}

lanes!(u8, u16, u32, u64);

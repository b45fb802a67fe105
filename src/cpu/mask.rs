//! The result of comparing up to 32 bytes at once.

use super::target::{LANE_BITS, Lanes, equal_lanes};

/// A set of the lanes from 0 to 31. How many bits a lane has depends on the CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mask(Lanes);

impl Mask {
    pub const EMPTY: Self = Self(0);
    const LANE: Lanes = (1 << LANE_BITS) - 1;

    /// The lanes in which `a` and `b` have the same byte. `N` is 16 or 32.
    #[inline(always)]
    pub fn equal<const N: usize>(a: &[u8; N], b: &[u8; N]) -> Self {
        Self(equal_lanes(a, b))
    }

    /// Moves every lane up by one, and has lane 0 if `is_set`.
    #[inline(always)]
    pub fn push_front(self, is_set: bool) -> Self {
        Self(self.0 << LANE_BITS | (Lanes::from(is_set) * Self::LANE))
    }

    /// Moves every lane down by `count`, which is less than 32.
    #[inline(always)]
    pub fn skip(self, count: usize) -> Self {
        Self(self.0.wrapping_shr(count as u32 * LANE_BITS))
    }

    /// Makes lane `first` lane 0. Those before it come after the last.
    #[inline(always)]
    pub fn rotate(self, first: usize) -> Self {
        Self(self.0.rotate_right(first as u32 * LANE_BITS))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The lowest lane that it has, or 32.
    #[inline(always)]
    pub fn first(self) -> usize {
        (self.0.trailing_zeros() / LANE_BITS) as usize
    }

    /// The lowest lane that it lacks, or 32.
    #[inline(always)]
    pub fn first_missing(self) -> usize {
        Self(!self.0).first()
    }

    /// The lowest lane that starts four in a row, or 32.
    #[inline(always)]
    pub fn first_run_of_4(self) -> usize {
        let pairs = self.0 & self.skip(1).0;
        Self(pairs & Self(pairs).skip(2).0).first()
    }

    #[inline(always)]
    pub fn without_first(self) -> Self {
        let firsts = self.0 & (Lanes::MAX / Self::LANE);
        Self(firsts & firsts.wrapping_sub(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn masks_agree_with_a_bytewise_comparison() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in (0..500).step_by(crate::testing::THINNING) {
            let bytes: [u8; 64] =
                core::array::from_fn(|_| 0x80 * u8::from(rng.u8(..) < (round / 2) as u8));
            let has = |lane: usize| bytes[lane] == 0;
            let bitmap = super::super::bitmap(&bytes, 0);
            assert!((0..64).all(|lane| (bitmap >> lane & 1 == 1) == has(lane)));

            let mask = Mask::equal::<32>(bytes.first_chunk().unwrap(), &[0; 32]);
            let half = Mask::equal::<16>(bytes.first_chunk().unwrap(), &[0; 16]);
            assert_eq!(mask.first_missing(), (0..32).find(|&lane| !has(lane)).unwrap_or(32));
            assert_eq!(half.first_missing(), mask.first_missing().min(16));
            let run = (0..29).find(|&lane| (lane..lane + 4).all(has));
            assert_eq!(mask.first_run_of_4(), run.unwrap_or(32));

            let mut rest = mask.rotate(round % 32);
            for lane in (0..32).filter(|lane| has((lane + round) % 32)) {
                assert_eq!(rest.first(), lane);
                rest = rest.without_first();
            }
            assert!(rest.is_empty());
        }
    }
}

//! Recognising *records*: data in pieces of one length, each of which mostly repeats the one before.
//!
//! Arrays of numbers and of structs are such, and so are numbered lines. A short match there may cost
//! more than its literals while such matches are rare, and next to nothing once they are the rule.
//! No parse would find that out by small steps.

/// So many bytes are compared at each distance.
const COMPARED_LEN: usize = 128;
/// Shorter records have no room for a match and a literal.
const SHORTEST: usize = 4;
const LONGEST: usize = 32;

/// What the middle of some data looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Records {
    pub len: usize,
    /// The percentage of bytes that equal those of the record before.
    pub likeness: usize,
}

impl Records {
    /// The shortest records in the middle of `bytes` that have at least this `likeness`.
    #[inline(always)]
    pub fn find(bytes: &[u8], likeness: usize) -> Option<Self> {
        let piece = bytes[bytes.len() / 2..].first_chunk::<{ COMPARED_LEN + LONGEST }>()?;
        let at = |len: usize| {
            let pairs = piece[LONGEST..].iter().zip(&piece[LONGEST - len..][..COMPARED_LEN]);
            let equal: u8 = pairs.map(|(here, before)| u8::from(here == before)).sum();
            Self { len, likeness: 100 * usize::from(equal) / COMPARED_LEN }
        };
        let mut shorter = [at(SHORTEST - 2).likeness, at(SHORTEST - 1).likeness];
        for len in SHORTEST..=LONGEST {
            let records = at(len);
            // Runs and small alphabets are alike at any distance, and UTF-16 at any even one.
            if records.likeness >= likeness.max(shorter[0].max(shorter[1]) + 12) {
                return Some(records);
            }
            shorter = [shorter[1], records.likeness];
        }
        None
    }
}

/// The length of the *samples* in the middle of `bytes`, if it is sound or an image: records of up to
/// four bytes, whose high bytes are near to those before, if not equal.
#[inline(always)]
pub(crate) fn sample_len(bytes: &[u8]) -> Option<usize> {
    let piece = bytes[bytes.len() / 2..].first_chunk::<{ COMPARED_LEN + SHORTEST }>()?;
    let near = |len: usize| {
        let pairs = piece[SHORTEST..].iter().zip(&piece[SHORTEST - len..][..COMPARED_LEN]);
        let is_near = |(here, before): (&u8, &u8)| here.wrapping_sub(*before).wrapping_add(2) < 5;
        usize::from(pairs.map(|pair| u8::from(is_near(pair))).sum::<u8>())
    };
    let least = near(1) + COMPARED_LEN / 3;
    (2..=SHORTEST).find(|&len| near(len) >= least)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn records_of_every_length_are_found() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in SHORTEST..=LONGEST {
            let byte = |index: usize| {
                if index.is_multiple_of(len) { rng.u8(..) } else { (index % len) as u8 }
            };
            let data: Vec<u8> = (0..1_000).map(byte).collect();
            assert_eq!(Records::find(&data, 70).map(|records| records.len), Some(len));
            assert_eq!(Records::find(&data, 100), None);
        }
    }

    #[test]
    fn noisy_sound_has_samples() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mono: Vec<u8> =
            (0..500).flat_map(|time| (60 * time + rng.u16(..40)).to_le_bytes()).collect();
        let stereo: Vec<u8> =
            mono.chunks(2).flat_map(|left| [left[0], left[1], !left[0], !left[1] ^ 64]).collect();
        let noise: Vec<u8> = (0..1_000).map(|_| rng.u8(..)).collect();
        assert_eq!([mono, stereo, noise].map(|data| sample_len(&data)), [Some(2), Some(4), None]);
    }

    #[test]
    fn runs_are_no_records() {
        let data: Vec<u8> = (0..1_000).map(|index| (index / 90) as u8).collect();
        assert_eq!(Records::find(&data, 50), None);
    }
}

//! Looks bytes up in a table of up to 256, by shuffles of 16 entries each.
//!
//! A shuffle gives zero for a negative index. So an index below 128 that is lowered by 16 for each
//! table in turn gets an answer from its own table and all before it. Each table holds its
//! difference from the one before, and the answers are combined by exclusive or.

use super::{load, store, table};
use core::arch::x86_64::*;

pub(super) struct Translator {
    /// For the indices below 128, and for the others.
    tables: [[__m256i; 8]; 2],
    /// Every index is below this.
    span: usize,
}

impl Translator {
    #[target_feature(enable = "avx2")]
    pub fn new(symbols: &[u8; 256], span: usize) -> Self {
        let mut tables = [[_mm256_setzero_si256(); 8]; 2];
        for (tables, symbols) in tables.iter_mut().zip(symbols.chunks_exact(128)) {
            let mut previous = _mm256_setzero_si256();
            for (difference, &entries) in tables.iter_mut().zip(symbols.as_chunks().0) {
                *difference = _mm256_xor_si256(previous, table(entries));
                previous = table(entries);
            }
        }
        Self { tables, span }
    }

    /// Replaces each index with its entry. A smaller span takes fewer shuffles.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn translate(&self, vectors: &mut [[u8; 32]]) {
        match self.span {
            ..=32 => self.translate_by::<2, 0>(vectors),
            33..=64 => self.translate_by::<4, 0>(vectors),
            65..=96 => self.translate_by::<6, 0>(vectors),
            97..=128 => self.translate_by::<8, 0>(vectors),
            129..=192 => self.translate_by::<8, 4>(vectors),
            _ => self.translate_by::<8, 8>(vectors),
        }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn translate_by<const LOWER: usize, const UPPER: usize>(&self, vectors: &mut [[u8; 32]]) {
        for bytes in vectors {
            let indices = load(bytes);
            let mut lowered =
                if UPPER == 0 { indices } else { _mm256_and_si256(indices, _mm256_set1_epi8(127)) };
            let (mut lower, mut upper) = (_mm256_setzero_si256(), _mm256_setzero_si256());
            for step in 0..LOWER {
                lower = _mm256_xor_si256(lower, _mm256_shuffle_epi8(self.tables[0][step], lowered));
                if step < UPPER {
                    upper =
                        _mm256_xor_si256(upper, _mm256_shuffle_epi8(self.tables[1][step], lowered));
                }
                // Saturating only so that the compiler keeps one constant, and not seven.
                lowered = _mm256_subs_epi8(lowered, _mm256_set1_epi8(16));
            }
            store(
                bytes,
                if UPPER == 0 { lower } else { _mm256_blendv_epi8(lower, upper, indices) },
            );
        }
    }
}

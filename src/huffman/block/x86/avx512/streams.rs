//! Brings the next bits of 32 streams into planes: of the even streams, or of the odd ones.
//!
//! Each stream gets a plain 16-byte load, and shuffles transpose them. Gathers would do the same, but
//! are slow on many CPUs.

use super::{load, store};
use crate::huffman::block::{FAST_LEN, Positions};
use core::arch::x86_64::*;

/// How many codes of each stream one refill is good for.
pub(super) const ROWS: usize = 11;
const _: () = assert!(ROWS * FAST_LEN + 7 <= 128);

/// Quarter `q` of register `r` has 16 bytes of the stream of lane `8q + r`.
pub(super) type Loaded = [__m512i; 8];

/// Up to 128 bits of each of 32 streams, the most significant plane first.
pub(super) struct Side([__m512i; 8]);

impl Side {
    /// The next 16 bits of each stream.
    #[inline(always)]
    pub fn front(&self) -> __m512i {
        self.0[0]
    }

    /// Shifts each stream left by the low four bits of its lane in `counts`. Only the planes that so
    /// many more `rows` can reach are kept up.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2")]
    pub fn consume(&mut self, counts: __m512i, rows: usize) {
        for plane in 0..(rows * FAST_LEN).div_ceil(16) {
            let next = self.0.get(plane + 1).copied().unwrap_or(_mm512_setzero_si512());
            self.0[plane] = _mm512_shldv_epi16(self.0[plane], next, counts);
        }
    }
}

/// The payload, and the place in it of every other stream.
pub(super) struct Streams<'a> {
    payload: &'a [u8],
    /// 0 for the even streams, and 1 for the odd ones.
    parity: usize,
    /// In bits. The stream of 16-bit lane `l` has 32-bit lane `l / 2` of register `l % 2`.
    positions: [__m512i; 2],
}

impl<'a> Streams<'a> {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn new(payload: &'a [u8], positions: &Positions, parity: usize) -> Self {
        assert!((16..1 << 28).contains(&payload.len()));
        let mut bytes = [[0; 64]; 2];
        for lane in 0..32 {
            bytes[lane % 2].as_chunks_mut().0[lane / 2] =
                (positions[2 * lane + parity] as u32).to_le_bytes();
        }
        Self { payload, parity, positions: [load(&bytes[0]), load(&bytes[1])] }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn save(&self, positions: &mut Positions) {
        let mut bytes = [[0; 64]; 2];
        bytes.iter_mut().zip(self.positions).for_each(|(bytes, vector)| store(bytes, vector));
        for lane in 0..32 {
            positions[2 * lane + self.parity] =
                u32::from_le_bytes(bytes[lane % 2].as_chunks().0[lane / 2]) as usize;
        }
    }

    /// Moves each stream on by as many bits as the low byte of its lane in `used` says.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn advance(&mut self, used: __m512i) {
        for (positions, used) in
            self.positions.iter_mut().zip([used, _mm512_srli_epi32::<16>(used)])
        {
            *positions =
                _mm512_add_epi32(*positions, _mm512_and_si512(used, _mm512_set1_epi32(255)));
        }
    }

    /// At least 121 bits of each stream, from the bytes that were loaded at its position.
    #[inline]
    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
    pub fn side(&self, loaded: Loaded) -> Side {
        let mut side = transpose(loaded);
        let [even, odd] = self.positions;
        let positions = _mm512_mask_blend_epi16(0xAAAA_AAAA, even, _mm512_slli_epi32::<16>(odd));
        side.consume(_mm512_and_si512(positions, _mm512_set1_epi16(7)), ROWS);
        side
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn locate(&self) -> Offsets<'a> {
        let last_load = _mm512_set1_epi32(self.payload.len() as i32 - 16);
        let mut offsets = [[0; 64]; 2];
        for (offsets, positions) in offsets.iter_mut().zip(self.positions) {
            store(offsets, _mm512_min_epu32(_mm512_srli_epi32::<3>(positions), last_load));
        }
        Offsets { payload: self.payload, offsets }
    }
}

/// Where each stream of a side can load 16 bytes.
pub(super) struct Offsets<'a> {
    payload: &'a [u8],
    offsets: [[u8; 64]; 2],
}

impl Offsets<'_> {
    /// Register `index` of a [`Loaded`].
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn load_four(&self, index: usize) -> __m512i {
        let bytes_of = |quarter: usize| {
            let offset =
                u32::from_le_bytes(self.offsets[index % 2].as_chunks().0[4 * quarter + index / 2]);
            // SAFETY: `locate` caps each offset at the payload's length less 16, which `Streams::new`
            // asserted to be neither negative nor huge.
            unsafe { _mm_loadu_si128(self.payload.as_ptr().add(offset as usize).cast()) }
        };
        let pair = |first: usize| _mm256_set_m128i(bytes_of(first + 1), bytes_of(first));
        _mm512_inserti64x4::<1>(_mm512_castsi256_si512(pair(0)), pair(2))
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn load_all(&self) -> Loaded {
        core::array::from_fn(|index| self.load_four(index))
    }
}

/// Within each quarter, turns eight big-endian words of each of eight streams into eight planes.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn transpose(loaded: Loaded) -> Side {
    /// Picks four words of each quarter of two registers, in turn, and swaps their bytes.
    const fn interleaver(first_byte: usize) -> [u8; 64] {
        let (mut picks, mut i) = ([0; 64], 0);
        while i < 64 {
            picks[i] =
                (i / 2 % 2 * 64 + i / 16 * 16 + first_byte + i % 16 / 4 * 2 + (1 - i % 2)) as u8;
            i += 1;
        }
        picks
    }
    let interleavers = [load(&const { interleaver(0) }), load(&const { interleaver(8) })];
    let mut side = loaded;
    for (planes, picks) in side.as_chunks_mut().0.iter_mut().zip(interleavers) {
        let pair = |first: usize| _mm512_permutex2var_epi8(loaded[first], picks, loaded[first + 1]);
        let [a, b, c, d] = [pair(0), pair(2), pair(4), pair(6)];
        let top = [_mm512_unpacklo_epi32(a, b), _mm512_unpacklo_epi32(c, d)];
        let bottom = [_mm512_unpackhi_epi32(a, b), _mm512_unpackhi_epi32(c, d)];
        *planes = [
            _mm512_unpacklo_epi64(top[0], top[1]),
            _mm512_unpackhi_epi64(top[0], top[1]),
            _mm512_unpacklo_epi64(bottom[0], bottom[1]),
            _mm512_unpackhi_epi64(bottom[0], bottom[1]),
        ];
    }
    Side(side)
}

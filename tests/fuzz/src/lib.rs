//! What the fuzz targets share.

use huffziv::*;
use std::io::{self, Read};
use std::sync::LazyLock;

/// Output beyond this is not looked at, so that bombs do not slow the search.
pub const LIMIT: u64 = 1 << 15;
pub const DICTIONARY: &[u8] = b"a dictionary, with words that a dictionary has";

/// The fuzzer's bytes, read as choices. They are zeros once they run out.
pub struct Choices<'a>(pub &'a [u8]);

impl<'a> Choices<'a> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    /// A number from 0 to 2¹⁸, more often a small one.
    pub fn size(&mut self) -> usize {
        let [low, high] = [self.byte(), self.byte()].map(usize::from);
        ((high & 15) << 8 | low) << 6 >> (high >> 4)
    }

    pub fn take(&mut self, len: usize) -> &'a [u8] {
        self.0.split_off(..len.min(self.0.len())).unwrap()
    }

    /// Up to `max_len` bytes, which may be far more than the choices: literals, copies, arrays of
    /// numbers, noise and few letters.
    pub fn data(&mut self, max_len: usize) -> Vec<u8> {
        let mut data = Vec::new();
        while !self.0.is_empty() && data.len() < max_len {
            let kind = self.byte();
            if kind < 128 || data.is_empty() {
                data.extend(self.take(usize::from(kind)));
                continue;
            }
            let (len, number) = (self.size().min(max_len - data.len()), self.size());
            if kind < 200 {
                let distance = 1 + number % data.len();
                (0..len).for_each(|_| data.push(data[data.len() - distance]));
            } else if kind < 224 {
                data.extend(self.records(number as u32).take(len));
            } else {
                let mut state = number as u32;
                data.extend((0..len).map(|_| {
                    state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                    (state >> 24) as u8 >> (kind % 8) >> (state >> 20 & u32::from(kind / 8 % 4))
                }));
            }
        }
        data.truncate(max_len);
        data
    }

    /// Endless records of up to four numbers, each of which moves by random steps. They reach byte planes.
    fn records(&mut self, mut state: u32) -> impl Iterator<Item = u8> + use<> {
        let count = 1 + usize::from(self.byte() % 4);
        let fields: Vec<[u8; 2]> = (0..count).map(|_| [self.byte(), self.byte()]).collect();
        let mut sums = [[0u64; 2]; 4];
        (0..count).cycle().flat_map(move |index| {
            let ([shape, scale], [speed, value]) = (fields[index], &mut sums[index]);
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let step = i64::from(state as i32 >> 16 >> (scale % 16)) * i64::from(1 + scale / 16);
            *speed = (step as u64).wrapping_add(if shape & 16 == 0 { 0 } else { *speed });
            *value = speed.wrapping_add(if shape & 32 == 0 { *value } else { 0 });
            let (width, mut bytes) = (1 + usize::from(shape % 8), value.to_le_bytes());
            if shape & 8 != 0 {
                bytes[..width].reverse();
            }
            bytes.into_iter().take(width)
        })
    }

    /// How long the data may be. Most inputs are short, so that many are tried; a few reach the vector
    /// kernels and span blocks. A checksum chooses, as the fuzzer would come to favour the long ones.
    pub fn max_len(&self) -> usize {
        match crc32fast::hash(self.0) % 1_024 {
            0 => 300_000,
            1..16 => 20_000,
            // Byte planes need 1 KiB.
            16..128 => 3_000,
            _ => 1_000,
        }
    }

    /// Any codec that takes all bytes, with any settings.
    pub fn codec(&mut self) -> AnyCodec {
        let (kind, setting) = (self.byte(), self.byte());
        let (level, other) = (level(setting), u32::from(setting / 11));
        let policy = [WhenFull::Freeze, WhenFull::Reset, WhenFull::Adaptive, WhenFull::Evict]
            [usize::from(setting >> 6)];
        match kind % 18 {
            0 => Huffman::default().into(),
            1 => trained(setting).into(),
            2 => Lz77::new(level).with_window(256 << (other % 13)).unwrap().into(),
            3 => Lz77::new(level).with_dictionary(DICTIONARY).into(),
            4 => Lzw::default()
                .with_max_bits(9 + u32::from(setting % 16))
                .unwrap()
                .with_policy(policy)
                .into(),
            5 => Lz78::default()
                .with_max_bits(9 + u32::from(setting % 16))
                .unwrap()
                .with_policy(policy)
                .into(),
            6 => GifLzw::new(8).unwrap().into(),
            7 => TiffLzw::default().into(),
            8 => PdfLzw::default().with_early_change(setting % 2 == 0).into(),
            9 => UnixCompress::default().with_max_bits(10 + u32::from(setting % 7)).unwrap().into(),
            10 => Deflate::new(level).with_window(256 << (other % 8)).unwrap().into(),
            11 => Zlib::new(level).into(),
            12 => Zlib::new(level).with_dictionary(DICTIONARY).into(),
            13 => Gzip::new(level).into(),
            14 => Deflate::new(level).with_dictionary(DICTIONARY).into(),
            15 => LzHuff::new(level).with_window(256 << (other % 13)).unwrap().into(),
            16 => LzHuff::new(level).with_trained(&TRAINED).into(),
            _ => LzHuff::new(level).with_segment_len(1 << 16).unwrap().into(),
        }
    }
}

pub fn level(choice: u8) -> Level {
    Level::from_zlib(u32::from(choice % 11)).unwrap_or(Level::ULTRA)
}

pub static TRAINED: LazyLock<Dictionary> = LazyLock::new(|| {
    let samples: Vec<Vec<u8>> = (0..99u8)
        .map(|seed| Choices(&[3, seed / 9, 1, 2, 230, 0, 0x4F, seed / 3, 0x60]).data(300))
        .collect();
    Dictionary::train(&samples.iter().map(Vec::as_slice).collect::<Vec<_>>(), 2_048).unwrap()
});

/// A codec with a trained codebook of short codes, or of long ones.
pub fn trained(choice: u8) -> Huffman {
    static CODECS: LazyLock<[Huffman; 2]> = LazyLock::new(|| {
        let counts: Vec<u64> = (0..256).map(|byte| 1 + (1 << 30 >> (byte / 8))).collect();
        [11, 32].map(|limit| {
            Huffman::with_codebook(Codebook::from_counts(&counts, limit).unwrap()).unwrap()
        })
    });
    CODECS[usize::from(choice % 2)].clone()
}

pub struct Trickle<R>(pub R, pub usize);

impl<R: Read> Read for Trickle<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        let len = buf.len().min(self.1);
        self.0.read(&mut buf[..len])
    }
}

/// What `codec` delivers, and its error, when it gets `step` bytes at a time.
pub fn decode(codec: &impl Codec, packed: &[u8], step: usize) -> (Vec<u8>, Option<Error>) {
    drain(codec.decoder(Trickle(packed, step)).with_limit(LIMIT))
}

/// What `reader` delivers, and its error.
pub fn drain(mut reader: impl Read) -> (Vec<u8>, Option<Error>) {
    let mut data = Vec::new();
    let error = reader.read_to_end(&mut data).err();
    (data, error.map(|error| Error::from_io(&error).unwrap().clone()))
}

//! The state machines, which put a header before raw DEFLATE and a checksum after it.

mod compressor;
mod decompressor;
mod gzip;
#[cfg(feature = "parallel")]
mod pieces;
mod zlib;

pub use compressor::DeflateCompressor;
pub use decompressor::DeflateDecompressor;
pub use gzip::GzipHeader;
#[cfg(feature = "parallel")]
pub(crate) use pieces::Pieces;
pub(super) use zlib::Dictionary;

use super::encode::Tuning;
use crate::codec::Frames;
use crate::error::{Error, Result};
use alloc::sync::Arc;
use alloc::vec::Vec;

/// What surrounds the DEFLATE data, with the settings for writing and reading it.
#[derive(Clone, Debug)]
pub(super) enum Wrapper {
    Raw(Option<Dictionary>),
    Zlib(Option<Dictionary>),
    Gzip { header: Option<Arc<GzipHeader>>, members: Frames, lenient: bool },
}

impl Wrapper {
    pub fn header(&self, tuning: Tuning) -> Vec<u8> {
        match self {
            Self::Raw(_) => Vec::new(),
            Self::Zlib(dictionary) => zlib::header(tuning, dictionary.as_ref()),
            Self::Gzip { header, .. } => {
                header.as_deref().unwrap_or(&GzipHeader::new()).to_bytes(tuning.level)
            }
        }
    }

    /// What the first matches may reach into.
    pub fn dictionary(&self) -> &[u8] {
        match self {
            Self::Raw(Some(dictionary)) | Self::Zlib(Some(dictionary)) => &dictionary.bytes,
            _ => &[],
        }
    }

    /// The length of the header and the trailer.
    pub fn overhead(&self) -> usize {
        self.header(Tuning::default()).len() + self.trailer_len()
    }

    pub fn trailer_len(&self) -> usize {
        match self {
            Self::Raw(_) => 0,
            Self::Zlib(_) => 4,
            Self::Gzip { .. } => 8,
        }
    }

    pub fn checksum(&self) -> Checksum {
        match self {
            Self::Raw(_) => Checksum::None,
            Self::Zlib(_) => Checksum::Adler(simd_adler32::Adler32::new()),
            Self::Gzip { .. } => Checksum::Crc(crc32fast::Hasher::new(), 0),
        }
    }
}

/// Whether a reader compares the trailer with the data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Verification {
    #[default]
    Full,
    Skipped,
}

/// What a trailer holds, for the data so far.
#[derive(Clone)]
pub(super) enum Checksum {
    None,
    Adler(simd_adler32::Adler32),
    /// With the length, modulo 2³².
    Crc(crc32fast::Hasher, u32),
}

impl Checksum {
    #[inline]
    pub fn update(&mut self, data: &[u8]) {
        match self {
            Self::None => {}
            Self::Adler(adler) => adler.write(data),
            Self::Crc(crc, len) => {
                crate::crc::update(crc, data);
                *len = len.wrapping_add(data.len() as u32);
            }
        }
    }

    /// The trailer, of which the first [`trailer_len`](Wrapper::trailer_len) bytes count.
    pub fn trailer(&self) -> [u8; 8] {
        match self {
            Self::None => [0; 8],
            Self::Adler(adler) => (u64::from(adler.finish()) << 32).to_be_bytes(),
            Self::Crc(crc, len) => {
                (u64::from(*len) << 32 | u64::from(crc.clone().finalize())).to_le_bytes()
            }
        }
    }

    /// Compares with the whole `trailer` that is at `offset`.
    pub fn check(&self, trailer: &[u8], offset: u64) -> Result<()> {
        let fields = trailer.as_chunks::<4>().0;
        let compare = |part, stored, computed, offset| {
            if stored == computed {
                Ok(())
            } else {
                Err(Error::Checksum { offset, part, stored, computed })
            }
        };
        match self {
            Self::None => Ok(()),
            Self::Adler(adler) => compare(
                "data or its Adler-32",
                u32::from_be_bytes(fields[0]),
                adler.finish(),
                offset,
            ),
            Self::Crc(crc, len) => {
                compare(
                    "data or its CRC-32",
                    u32::from_le_bytes(fields[0]),
                    crc.clone().finalize(),
                    offset,
                )?;
                compare("data or its length field", u32::from_le_bytes(fields[1]), *len, offset + 4)
            }
        }
    }
}

//! The gzip header.

use crate::codec::Buffers;
use crate::error::{Corruption, Error, Result};
use crate::format::GZIP_MAGIC;
use crate::level::Level;
use alloc::vec::Vec;

const METHOD: u8 = 8;
const FIXED_LEN: usize = 10;

const IS_TEXT: u8 = 1;
const HAS_CRC: u8 = 2;
const HAS_EXTRA: u8 = 4;
const HAS_NAME: u8 = 8;
const HAS_COMMENT: u8 = 16;

/// The optional fields of a gzip member. By default there are none, and the time is 0, so that the
/// same data always gives the same file.
///
/// A name that was read comes from whoever made the file. Do not use it as a path unchecked.
///
/// ```
/// use huffziv::{Codec, Gzip, GzipHeader, GzipReader};
///
/// let mut header = GzipHeader::new();
/// header.name = Some(b"notes.txt".to_vec());
/// header.modified = 1_700_000_000;
/// let packed = Gzip::default().with_header(header.clone())?.compress(b"text")?;
///
/// assert_eq!(GzipReader::new(&packed[..]).header()?, &header);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("GzHeader", "GzBuilder"))]
pub struct GzipHeader {
    /// The original file's name, with no zero byte. The RFC asks for Latin-1; most tools write
    /// the file system's bytes.
    pub name: Option<Vec<u8>>,
    /// A comment, with no zero byte.
    pub comment: Option<Vec<u8>>,
    /// The extra field, as it is in the file. The RFC asks for subfields, each a two-byte name, a
    /// little-endian 16-bit length and the data; that is not checked.
    pub extra: Option<Vec<u8>>,
    /// When the file was last changed, in seconds since 1970, or 0 for no time.
    pub modified: u32,
    /// The kind of system that wrote it: 3 is Unix, and the default, 255, unknown.
    pub os: u8,
    /// The writer took the data for text.
    pub is_text: bool,
    /// The header has a checksum of its own.
    pub has_crc: bool,
}

impl GzipHeader {
    /// The longest name, comment or extra field that is written or read.
    pub const MAX_FIELD_LEN: usize = 0xFFFF;

    /// A header with no optional fields.
    pub const fn new() -> Self {
        Self {
            name: None,
            comment: None,
            extra: None,
            modified: 0,
            os: 255,
            is_text: false,
            has_crc: false,
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        for field in [&self.name, &self.comment, &self.extra].into_iter().flatten() {
            Error::check_setting(
                "the length of a gzip header field",
                field.len() as u64,
                0,
                Self::MAX_FIELD_LEN as u64,
            )?;
        }
        let mut text = [&self.name, &self.comment].into_iter().flatten().flatten();
        text.try_for_each(|&byte| {
            Error::check_setting("a byte of a gzip name or comment", byte.into(), 1, 255)
        })
    }

    pub(super) fn to_bytes(&self, level: Level) -> Vec<u8> {
        let present = [
            (self.is_text, IS_TEXT),
            (self.has_crc, HAS_CRC),
            (self.extra.is_some(), HAS_EXTRA),
            (self.name.is_some(), HAS_NAME),
            (self.comment.is_some(), HAS_COMMENT),
        ];
        let flags = present.into_iter().map(|(is_set, flag)| u8::from(is_set) * flag).sum();
        let effort = match level {
            Level::BEST | Level::ULTRA => 2,
            Level::FAST => 4,
            _ => 0,
        };
        let mut bytes =
            [&GZIP_MAGIC[..], &[METHOD, flags], &self.modified.to_le_bytes(), &[effort, self.os]]
                .concat();
        if let Some(extra) = &self.extra {
            bytes.extend((extra.len() as u16).to_le_bytes().iter().chain(extra));
        }
        for text in [&self.name, &self.comment].into_iter().flatten() {
            bytes.extend(text.iter().chain(&[0]));
        }
        if self.has_crc {
            bytes.extend((crc32fast::hash(&bytes) as u16).to_le_bytes());
        }
        bytes
    }
}

impl Default for GzipHeader {
    fn default() -> Self {
        Self::new()
    }
}

/// Parses a header as its bytes arrive.
#[derive(Debug, Default)]
pub(super) struct HeaderReader {
    header: GzipHeader,
    /// The flags of the fields that are still to come.
    missing: u8,
    /// How many of the held bytes are parsed.
    parsed: usize,
}

impl HeaderReader {
    /// Moves input to `held`, which starts with the magic at `offset`, until the header is whole.
    pub fn read(
        &mut self,
        io: &mut Buffers<'_>,
        held: &mut Vec<u8>,
        offset: u64,
    ) -> Result<Option<GzipHeader>> {
        while self.parsed == 0 || self.missing != 0 {
            let Some(end) = self.read_field(io, held, offset)? else { return Ok(None) };
            self.parsed = end;
        }
        Ok(Some(core::mem::take(self).header))
    }

    /// Returns where the next field ends, once it is all there.
    fn read_field(
        &mut self,
        io: &mut Buffers<'_>,
        held: &mut Vec<u8>,
        offset: u64,
    ) -> Result<Option<usize>> {
        let start = self.parsed;
        if start == 0 {
            return if io.gather(held, FIXED_LEN) {
                self.read_fixed(held, offset).map(|()| Some(FIXED_LEN))
            } else {
                Ok(None)
            };
        }
        let flag = [HAS_EXTRA, HAS_NAME, HAS_COMMENT]
            .into_iter()
            .find(|flag| self.missing & flag != 0)
            .unwrap_or(HAS_CRC);
        if flag == HAS_NAME || flag == HAS_COMMENT {
            let rest = &io.rest()
                [..io.rest().len().min(start + GzipHeader::MAX_FIELD_LEN + 1 - held.len())];
            let zero = rest.iter().position(|&byte| byte == 0);
            held.extend_from_slice(io.take(zero.map_or(rest.len(), |zero| zero + 1)));
            if zero.is_none() {
                let too_long =
                    Corruption::Other("a gzip name or comment is longer than 65,535 bytes");
                return if held.len() - start > GzipHeader::MAX_FIELD_LEN {
                    Err(too_long.at(offset + start as u64))
                } else {
                    Ok(None)
                };
            }
            let field =
                if flag == HAS_NAME { &mut self.header.name } else { &mut self.header.comment };
            *field = Some(held[start..held.len() - 1].to_vec());
        } else {
            if !io.gather(held, start + 2) {
                return Ok(None);
            }
            let number = u16::from_le_bytes([held[start], held[start + 1]]);
            if flag == HAS_CRC {
                let (stored, computed) = (number.into(), crc32fast::hash(&held[..start]) & 0xFFFF);
                if stored != computed {
                    return Err(Error::Checksum {
                        offset: offset + start as u64,
                        part: "gzip header",
                        stored,
                        computed,
                    });
                }
            } else if io.gather(held, start + 2 + usize::from(number)) {
                self.header.extra = Some(held[start + 2..].to_vec());
            } else {
                return Ok(None);
            }
        }
        self.missing &= !flag;
        Ok(Some(held.len()))
    }

    fn read_fixed(&mut self, bytes: &[u8], offset: u64) -> Result<()> {
        let (method, flags) = (bytes[2], bytes[3]);
        if method != METHOD {
            return Err(Error::Unsupported {
                offset: offset + 2,
                feature: "gzip compression method",
                value: method.into(),
            });
        }
        if flags >= 2 * HAS_COMMENT {
            return Err(Error::Unsupported {
                offset: offset + 3,
                feature: "gzip header flags",
                value: flags.into(),
            });
        }
        self.missing = flags & !IS_TEXT;
        self.header.modified = u32::from_le_bytes([bytes[4], bytes[5], bytes[6], bytes[7]]);
        (self.header.os, self.header.is_text, self.header.has_crc) =
            (bytes[9], flags & IS_TEXT != 0, flags & HAS_CRC != 0);
        Ok(())
    }
}

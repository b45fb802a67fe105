//! The one error type of the crate.

use crate::format::Format;
use alloc::string::String;
use core::fmt;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// Why an operation failed.
///
/// An `offset` counts bytes from the start of the input: compressed bytes when decoding, and raw
/// bytes or symbols when encoding.
///
/// The `io` adapters wrap this in an `io::Error`, whose kind is `UnexpectedEof` for truncation and
/// `InvalidData` for damage. `Error::from_io` finds it again.
///
/// ```
/// use huffziv::{Codec, Error, Huffman};
///
/// let packed = Huffman::default().compress(b"some text")?;
/// let error = Huffman::default().decompress(&packed[..15]).unwrap_err();
/// assert!(matches!(error, Error::Truncated { offset: 15, .. }));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input ends before the stream does.
    #[error("truncated input: it ends at byte {offset}, {place}")]
    Truncated {
        /// The length of the input.
        offset: u64,
        /// Where in the stream that is, such as "inside a block".
        place: &'static str,
    },
    /// The input breaks a rule of its format.
    #[error("corrupt input at byte {offset}: {cause}")]
    Corrupt {
        /// Where the fault shows. The damage may lie earlier.
        offset: u64,
        /// The rule that is broken.
        cause: Corruption,
    },
    /// The input is well formed, but a checksum shows that it has changed.
    #[error(
        "checksum mismatch at byte {offset}: the {part} is damaged \
         (stored {stored:#x}, computed {computed:#x})"
    )]
    Checksum {
        /// Where the checksum, or the header or block that holds it, starts.
        offset: u64,
        /// What the checksum covers, such as "block".
        part: &'static str,
        /// The value in the input.
        stored: u32,
        /// The value that the data gives.
        computed: u32,
    },
    /// The input is in another format.
    #[error("wrong format at byte {offset}: expected {expected}, but this seems to be {found}")]
    WrongFormat {
        /// Where the stream starts.
        offset: u64,
        /// What the codec reads.
        expected: Format,
        /// What the input seems to be.
        found: Format,
    },
    /// The input is in a version of the format that this release does not know.
    #[error("unsupported format version {version} at byte {offset}: a newer release may read it")]
    UnsupportedVersion {
        /// The offset of the version byte.
        offset: u64,
        /// The version in the input.
        version: u8,
    },
    /// The input uses a feature that this release does not know, or a size beyond its limits.
    #[error("unsupported {feature} {value} at byte {offset}")]
    Unsupported {
        /// Where the field, or the header that holds it, starts.
        offset: u64,
        /// The name of the field.
        feature: &'static str,
        /// The value in the input.
        value: u64,
    },
    /// The stream is whole and was delivered, but other bytes follow it.
    #[error("unexpected data at byte {offset}, after the end of the stream; {remedy}")]
    TrailingData {
        /// The first byte after the stream.
        offset: u64,
        /// The option that accepts such input.
        remedy: &'static str,
    },
    /// The stream was written with a codebook or preset dictionary, and the codec has none.
    #[error(
        "the stream at byte {offset} needs the {kind} with fingerprint {needed:#010x}, and none was given"
    )]
    MissingDictionary {
        /// Where the stream starts.
        offset: u64,
        /// "codebook" or "preset dictionary".
        kind: &'static str,
        /// The fingerprint in the stream.
        needed: u32,
    },
    /// The stream was written with another codebook or preset dictionary than the codec has.
    #[error(
        "the stream at byte {offset} needs the {kind} with fingerprint {needed:#010x}, not the given {given:#010x}"
    )]
    WrongDictionary {
        /// Where the stream starts.
        offset: u64,
        /// "codebook" or "preset dictionary".
        kind: &'static str,
        /// The fingerprint in the stream.
        needed: u32,
        /// The fingerprint of the one that was given.
        given: u32,
    },
    /// A seek index was made for another file, or its file has changed since.
    #[error(
        "the seek index does not match the file at byte {offset}: it is another file's, or the file has changed"
    )]
    WrongIndex {
        /// Where the first difference that was found lies, or the start of its segment.
        offset: u64,
    },

    /// The data to encode holds a symbol that these settings have no code for.
    #[error("symbol {symbol} at offset {offset} has no code: {reason}")]
    NoCode {
        /// The position of the symbol.
        offset: u64,
        /// The symbol.
        symbol: u16,
        /// Why it has none.
        reason: &'static str,
    },
    /// The output is longer than the caller allows.
    #[error(
        "the output exceeds the limit of {limit} bytes; a streaming decoder with a higher limit, or none, reads more"
    )]
    Limit {
        /// The limit in bytes.
        limit: u64,
    },
    /// The caller expected the stream to end, but it has more data.
    #[error("the stream does not end after the {delivered} bytes that were read")]
    UnreadData {
        /// How many bytes the caller has had.
        delivered: u64,
    },
    /// The output does not fit the caller's slice.
    #[error("the output does not fit the {capacity} bytes given for it")]
    OutputTooSmall {
        /// The length of the slice.
        capacity: usize,
    },
    /// Memory could not be allocated.
    #[error("out of memory: could not allocate {bytes} bytes")]
    OutOfMemory {
        /// The size that was asked for.
        bytes: usize,
    },
    /// A setting or argument is out of range.
    #[error("bad setting: {name} is {value}, but must be {}", Allowed { min: *min, max: *max })]
    BadSetting {
        /// The name of the setting.
        name: &'static str,
        /// The value that was given.
        value: u64,
        /// The least value allowed.
        min: u64,
        /// The greatest value allowed, or `u64::MAX` if there is no upper limit.
        max: u64,
    },
    /// A text names no codec.
    #[error(
        "unknown codec {name:?}: expected huffman, lzw, lz78 or compress; or lzhuff, lz77, deflate, zlib or gzip, with an optional :1 to :9, :ultra or :stored"
    )]
    UnknownCodec {
        /// The text that was given.
        name: String,
    },
    /// A text names no level.
    #[error("unknown level {name:?}: expected 1 to 9, stored or ultra")]
    UnknownLevel {
        /// The text that was given.
        name: String,
    },
    /// Data was written to a stream after it was finished.
    #[error("the stream is finished: reset it before writing more")]
    Finished,
    /// A state machine had input and room, yet made no progress: a fault in that codec.
    #[error("the codec made no progress although it had input and room for output")]
    Stalled,
}

/// The range of a setting, in words.
struct Allowed {
    min: u64,
    max: u64,
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { min, max: u64::MAX } => write!(f, "at least {min}"),
            Self { min, max } => write!(f, "from {min} to {max}"),
        }
    }
}

/// The rule that corrupt input breaks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Corruption {
    /// A field holds a value that it may not.
    #[error("{field} is {value}, but must be from {min} to {max}")]
    OutOfRange {
        /// The name of the field.
        field: &'static str,
        /// The value in the input.
        value: u64,
        /// The least value allowed.
        min: u64,
        /// The greatest value allowed.
        max: u64,
    },
    /// A declared length differs from the actual one.
    #[error("the length of {what} is {actual}, but is declared as {declared}")]
    LengthMismatch {
        /// What was measured.
        what: &'static str,
        /// The length that the input declares.
        declared: u64,
        /// The length that was found.
        actual: u64,
    },
    /// A Huffman code is oversubscribed: it has more codes than their lengths leave room for.
    #[error("the code lengths are over-subscribed")]
    OversubscribedCode,
    /// A Huffman code is incomplete: its lengths leave some bit strings without a meaning.
    #[error("the code lengths are incomplete")]
    IncompleteCode,
    /// The next bits are not the code of any symbol.
    #[error("the bits match no code")]
    UnassignedCode,
    /// A tree has two leaves for one symbol.
    #[error("symbol {symbol} occurs twice in the tree")]
    DuplicateSymbol {
        /// The symbol.
        symbol: u16,
    },
    /// A match has a distance of zero, or one that reaches before the start of the data.
    #[error("a match has distance {distance}, but {available} bytes precede it")]
    BadDistance {
        /// The distance in the input.
        distance: u64,
        /// How far back a match could reach there.
        available: u64,
    },
    /// An LZW code or LZ78 index names a phrase that the dictionary does not have yet.
    #[error("code {code} is not defined: only those below {defined} are")]
    UndefinedCode {
        /// The code in the input.
        code: u32,
        /// How many codes were possible there.
        defined: u32,
    },
    /// Any other rule, in words. Codecs outside this crate can use it too.
    #[error("{0}")]
    Other(&'static str),
}

impl Corruption {
    pub(crate) fn at(self, offset: u64) -> Error {
        Error::Corrupt { offset, cause: self }
    }

    /// Passes a field's `value` through if it lies in `min..=max`.
    #[inline]
    pub(crate) fn check_range(
        field: &'static str,
        value: usize,
        min: usize,
        max: usize,
    ) -> Result<usize, Self> {
        if (min..=max).contains(&value) {
            return Ok(value);
        }
        Err(Self::OutOfRange { field, value: value as u64, min: min as u64, max: max as u64 })
    }

    #[inline]
    pub(crate) fn check_distance(distance: usize, available: usize) -> Result<(), Self> {
        if distance.wrapping_sub(1) < available {
            return Ok(());
        }
        Err(Self::BadDistance { distance: distance as u64, available: available as u64 })
    }

    pub(crate) fn check_length(
        what: &'static str,
        declared: usize,
        actual: usize,
    ) -> Result<(), Self> {
        if declared == actual {
            return Ok(());
        }
        Err(Self::LengthMismatch { what, declared: declared as u64, actual: actual as u64 })
    }
}

impl Error {
    /// The position in the input at which the error shows, if it has one.
    pub fn offset(&self) -> Option<u64> {
        self.clone().offset_mut().copied()
    }

    /// The same error, for an input in which `len` more bytes come first.
    pub(crate) fn shifted(mut self, len: u64) -> Self {
        if let Some(offset) = self.offset_mut() {
            *offset += len;
        }
        self
    }

    fn offset_mut(&mut self) -> Option<&mut u64> {
        match self {
            Self::Truncated { offset, .. }
            | Self::Corrupt { offset, .. }
            | Self::Checksum { offset, .. }
            | Self::WrongFormat { offset, .. }
            | Self::UnsupportedVersion { offset, .. }
            | Self::Unsupported { offset, .. }
            | Self::TrailingData { offset, .. }
            | Self::MissingDictionary { offset, .. }
            | Self::WrongDictionary { offset, .. }
            | Self::WrongIndex { offset }
            | Self::NoCode { offset, .. } => Some(offset),
            Self::Limit { .. }
            | Self::UnreadData { .. }
            | Self::OutputTooSmall { .. }
            | Self::OutOfMemory { .. }
            | Self::BadSetting { .. }
            | Self::UnknownCodec { .. }
            | Self::UnknownLevel { .. }
            | Self::Finished
            | Self::Stalled => None,
        }
    }

    /// The codec's error inside `error`, or `None` if the reader or writer itself failed.
    ///
    /// ```
    /// use huffziv::{Error, HuffmanReader};
    /// use std::io::Read;
    ///
    /// let error = HuffmanReader::new(&b"just text"[..]).read(&mut [0; 8]).unwrap_err();
    /// assert!(matches!(Error::from_io(&error), Some(Error::WrongFormat { .. })));
    /// ```
    #[cfg(feature = "std")]
    pub fn from_io(error: &std::io::Error) -> Option<&Self> {
        error.get_ref()?.downcast_ref()
    }

    /// Says whether a stream needs a dictionary, and fails if the `given` one is not the `needed`.
    pub(crate) fn check_dictionary(
        kind: &'static str,
        needed: Option<u32>,
        given: Option<u32>,
        offset: u64,
    ) -> Result<bool> {
        match (needed, given) {
            (None, _) => Ok(false),
            (Some(needed), None) => Err(Self::MissingDictionary { offset, kind, needed }),
            (Some(needed), Some(given)) if needed != given => {
                Err(Self::WrongDictionary { offset, kind, needed, given })
            }
            (Some(_), Some(_)) => Ok(true),
        }
    }

    /// Succeeds if a setting's `value` lies in `min..=max`.
    pub(crate) fn check_setting(name: &'static str, value: u64, min: u64, max: u64) -> Result<()> {
        if (min..=max).contains(&value) {
            return Ok(());
        }
        Err(Self::BadSetting { name, value, min, max })
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        use std::io::ErrorKind;
        let kind = match error {
            Error::Truncated { .. } => ErrorKind::UnexpectedEof,
            Error::OutOfMemory { .. } => ErrorKind::OutOfMemory,
            Error::NoCode { .. }
            | Error::OutputTooSmall { .. }
            | Error::BadSetting { .. }
            | Error::UnknownCodec { .. }
            | Error::UnknownLevel { .. }
            | Error::Finished => ErrorKind::InvalidInput,
            Error::Stalled => ErrorKind::Other,
            _ => ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}

//! Detects a stream's codec from its first bytes.

use super::machines::Machines;
use super::trial::Trial;
use super::{AnyCodec, AnyDecompressor};
use crate::codec::{Buffers, Codec, Decompress, Input, Progress, Status};
use crate::deflate::{Gzip, Zlib};
use crate::error::{Error, Result};
use crate::format::{Format, NATIVE_MAGIC};
use crate::huffman::Huffman;
use crate::lz77::Lz77;
use crate::lz78::Lz78;
use crate::lzhuff::LzHuff;
use crate::lzw::{Lzw, UnixCompress};
use alloc::boxed::Box;
use alloc::vec::Vec;

impl AnyCodec {
    /// The codec, with default settings, for a stream that starts with `prefix`.
    ///
    /// It knows native frames, gzip, zlib and `.Z`. [`Format::SNIFF_LEN`] bytes are enough, but
    /// for text that starts like zlib, as `x^2` does. The longer the prefix, the more of that is
    /// refused; [`Auto`] reads on until it is sure.
    ///
    /// # Errors
    ///
    /// [`Error::WrongFormat`], which says what the input seems to be; or, for what starts as one of
    /// those formats, that it is cut short or from a later release.
    pub fn detect(prefix: &[u8]) -> Result<Self> {
        let found = match Format::sniff(prefix) {
            Format::Huffman => return Ok(Huffman::default().into()),
            Format::Lz77 => return Ok(Lz77::default().into()),
            Format::LzHuff => return Ok(LzHuff::default().into()),
            Format::Lzw => return Ok(Lzw::default().into()),
            Format::Lz78 => return Ok(Lz78::default().into()),
            Format::Gzip => return Ok(Gzip::default().into()),
            Format::UnixCompress => return Ok(UnixCompress::default().into()),
            Format::Zlib if Trial::judge_prefix(prefix) == Format::Plain => Format::Plain,
            Format::Zlib => return Ok(Zlib::default().into()),
            Format::Native if prefix.len() > 5 => {
                return Err(Error::Unsupported {
                    offset: 0,
                    feature: "algorithm",
                    value: prefix[5].into(),
                });
            }
            found => found,
        };
        if found == Format::Native || NATIVE_MAGIC.starts_with(prefix) || prefix == [0x1F] {
            return Err(Error::Truncated {
                offset: prefix.len() as u64,
                place: "before its format shows",
            });
        }
        Err(not_detected(found))
    }
}

fn not_detected(found: Format) -> Error {
    Error::WrongFormat { offset: 0, expected: Format::Detectable, found }
}

/// The codec behind `AutoReader`: it reads whatever [`AnyCodec::detect`] knows, and writes gzip.
///
/// Any other input is an [`Error::WrongFormat`] with no output before it, even text that starts with
/// a valid zlib header. To fall back to plain data, take the input back with `Decoder::into_parts`.
///
/// Native frames that follow one another are one stream, whichever codecs wrote them.
///
/// ```
/// use huffziv::{Auto, Codec, Lzw};
///
/// let packed = Lzw::default().compress(b"in some format")?;
/// assert_eq!(Auto::default().decompress(&packed)?, b"in some format");
/// let error = Auto::default().decompress(b"BZh91AY&SY").unwrap_err();
/// assert!(error.to_string().contains("bzip2"));
/// # Ok::<(), huffziv::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Auto {}

impl Auto {
    /// A decompressor that asks `machine_for` for the decompressor of each codec that it detects, once a
    /// stream. That is the place to add a dictionary, or threads.
    ///
    /// ```
    /// use huffziv::{AnyCodec, Auto, Codec, Decompress, Lz77, Lzw};
    ///
    /// let preset = AnyCodec::from(Lz77::default().with_dictionary(b"one, two"));
    /// let joined = [Lzw::default().compress(b"one, ")?, preset.compress(b"two")?].concat();
    /// let mut machine = Auto::default().decompressor_with(move |codec| match codec.name() {
    ///     "lz77" => preset.decompressor(),
    ///     _ => codec.decompressor(),
    /// });
    /// let mut text = [0; 8];
    /// machine.decompress_message(&joined, &mut text)?;
    /// assert_eq!(&text, b"one, two");
    /// # Ok::<(), huffziv::Error>(())
    /// ```
    pub fn decompressor_with(
        &self,
        machine_for: impl Fn(&AnyCodec) -> AnyDecompressor + Send + Sync + 'static,
    ) -> AutoDecompressor {
        AutoDecompressor { machines: Machines::new(machine_for), ..AutoDecompressor::default() }
    }
}

impl Codec for Auto {
    type Compressor = <Gzip as Codec>::Compressor;
    type Decompressor = AutoDecompressor;

    fn compressor(&self) -> Self::Compressor {
        Gzip::default().compressor()
    }

    fn decompressor(&self) -> AutoDecompressor {
        AutoDecompressor::default()
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        Gzip::default().max_compressed_len(len)
    }
}

/// Holds the first bytes back until they name a codec, and then hands over to it.
#[derive(Debug, Default)]
pub struct AutoDecompressor {
    prefix: Vec<u8>,
    /// How many bytes of the prefix the codec has taken.
    replayed: usize,
    stage: Stage,
    machines: Machines,
    /// Where the current machine took over, from which it counts the offsets of its errors.
    origin: u64,
}

#[derive(Debug, Default)]
enum Stage {
    #[default]
    Sniffing,
    /// The input starts with a zlib header.
    OnTrial(Box<Trial>),
    /// By the current one of the machines.
    Decoding,
    Failed(Error),
}

impl AutoDecompressor {
    fn run(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<Status> {
        loop {
            let next = match &mut self.stage {
                Stage::Sniffing => self.sniff(io, end),
                Stage::OnTrial(trial) => {
                    trial.judge(&mut self.prefix, io, end).map(|format| match format {
                        Format::Zlib => {
                            self.machines.switch_to(&Zlib::default().into());
                            Stage::Decoding
                        }
                        found => Stage::Failed(not_detected(found)),
                    })
                }
                Stage::Decoding => match self.decode(io, end) {
                    // A native machine stops at a later frame of another algorithm, and gives its
                    // header back.
                    Err(Error::WrongFormat { offset: offset @ 1.., expected, .. })
                        if expected.native_id() != 0 =>
                    {
                        (self.prefix, self.replayed) = (self.machines.unused().to_vec(), 0);
                        self.origin += offset;
                        Some(Stage::Sniffing)
                    }
                    outcome => return outcome.map_err(|error| error.shifted(self.origin)),
                },
                Stage::Failed(error) => return Err(error.clone()),
            };
            let Some(next) = next else { return Ok(Status::NeedsInput) };
            self.stage = next;
        }
    }

    fn decode(&mut self, io: &mut Buffers<'_>, end: Input) -> Result<Status> {
        let machine = self.machines.current();
        while self.replayed < self.prefix.len() {
            let held = &self.prefix[self.replayed..];
            let step = machine.decompress(held, io.room(), Input::Partial)?;
            self.replayed += step.consumed;
            io.produced += step.produced;
            if step.consumed + step.produced == 0 {
                return Ok(step.status);
            }
        }
        io.pass(|input, output| machine.decompress(input, output, end))
    }

    /// Takes a byte at a time, so as never to wait for more than is needed.
    fn sniff(&mut self, io: &mut Buffers<'_>, end: Input) -> Option<Stage> {
        while Format::sniff(&self.prefix) != Format::Zlib {
            match AnyCodec::detect(&self.prefix) {
                Ok(codec) => {
                    self.machines.switch_to(&codec);
                    return Some(Stage::Decoding);
                }
                Err(error) if self.prefix.len() == Format::SNIFF_LEN => {
                    return Some(Stage::Failed(error));
                }
                Err(error) if io.rest().is_empty() => {
                    return (end == Input::Last).then_some(Stage::Failed(error));
                }
                Err(_) => self.prefix.extend(io.take(1)),
            }
        }
        Some(Stage::OnTrial(Box::new(Trial::new())))
    }
}

impl Decompress for AutoDecompressor {
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress> {
        let mut io = Buffers::new(input, output);
        let outcome = self.run(&mut io, end);
        io.report(outcome)
    }

    fn reset(&mut self) {
        self.machines.clear();
        *self = Self { machines: core::mem::take(&mut self.machines), ..Self::default() };
    }

    fn unused(&self) -> &[u8] {
        match &self.stage {
            Stage::Decoding => self.machines.unused(),
            _ => &self.prefix,
        }
    }
}

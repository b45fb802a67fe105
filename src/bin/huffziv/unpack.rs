//! Finds out the format of an input, and decompresses it.

use crate::args::{Common, Source};
use crate::failure::{Failure, complain};
use crate::input::{Input, pump};
use crate::mixed::MixedFrames;
use crate::names;
use crate::preset::Preset;
use huffziv::{
    AnyCodec, Auto, Codec, Decompress, Deflate, Error, Format, Gzip, GzipHeader, GzipReader,
    Status, Zlib,
};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

/// A stream that is valid this far, though with no output yet, is no text.
const MAX_PREFIX_LEN: usize = 1 << 20;

/// How the compressed files of one run are read.
pub struct Reading<'a> {
    pub source: &'a Source,
    pub preset: Option<Arc<Preset>>,
    pub all: &'a [PathBuf],
    pub common: &'a Common,
}

impl Reading<'_> {
    /// `codec` with the dictionary and the leniency that were asked for.
    fn configure(&self, codec: AnyCodec) -> AnyCodec {
        // To the strict reader, a last byte that could start a member is a stream that was cut.
        if codec.name() == "gzip" && self.source.lenient {
            return Gzip::default().lenient().into();
        }
        self.preset.as_ref().and_then(|preset| preset.apply(&codec)).unwrap_or(codec)
    }
}

/// The first bytes of an input, which have been read.
pub struct Start {
    pub prefix: Vec<u8>,
    /// What decodes it, or why nothing does.
    codec: Result<AnyCodec, Error>,
}

impl Start {
    pub fn codec(&self, input: &Input) -> Result<AnyCodec, Failure> {
        self.codec.clone().map_err(|error| Failure::new(&input.name, error))
    }

    /// Whether it is in no format that this program reads, as against damaged or from a later release.
    pub fn is_foreign(&self) -> bool {
        self.codec.is_err() && Format::sniff(&self.prefix) != Format::Native
    }
}

/// What a stream came to.
pub struct Unpacked {
    pub len: u64,
    /// There were other bytes after it, which are not in the output.
    pub leaves_bytes: bool,
    /// The codecs of its later frames that are not that of the first.
    pub other_codecs: Vec<&'static str>,
}

impl Unpacked {
    /// The name of the whole stream's format, given that of its `first` part.
    pub fn format(&self, first: &'static str) -> &'static str {
        if self.other_codecs.is_empty() { first } else { "mixed" }
    }
}

impl Input {
    /// Reads the first bytes, to say which codec decodes them.
    pub fn detect(&mut self, path: &Path, reading: &Reading<'_>) -> Result<Start, Failure> {
        let mut prefix = Vec::new();
        self.read_more(&mut prefix, Format::SNIFF_LEN)?;
        let codec = match &reading.source.inputs.codec {
            Some(codec) => Ok(codec.clone()),
            None if names::has_suffix(path, "deflate") => Ok(Deflate::default().into()),
            None if Format::sniff(&prefix) == Format::Zlib => self.confirm_zlib(&mut prefix)?,
            None => AnyCodec::detect(&prefix),
        };
        Ok(Start { prefix, codec })
    }

    pub fn read_more(&mut self, prefix: &mut Vec<u8>, len: usize) -> Result<(), Failure> {
        self.take(len as u64)
            .read_to_end(prefix)
            .map(drop)
            .map_err(|error| Failure::new(&self.name, error))
    }

    /// The header, if this is gzip. If that is damaged, decoding says so.
    pub fn gzip_header(&mut self, start: &mut Start) -> Result<Option<GzipHeader>, Failure> {
        if Format::sniff(&start.prefix) != Format::Gzip {
            return Ok(None);
        }
        self.read_more(&mut start.prefix, 4 * GzipHeader::MAX_FIELD_LEN)?;
        Ok(GzipReader::new(&start.prefix[..]).header().ok().cloned())
    }

    /// Text can start with a zlib header. This adds to `prefix` until [`Auto`] can tell.
    fn confirm_zlib(&mut self, prefix: &mut Vec<u8>) -> Result<Result<AnyCodec, Error>, Failure> {
        let (mut machine, mut taken, mut end) =
            (Auto::default().decompressor(), 0, huffziv::Input::Partial);
        while prefix.len() < MAX_PREFIX_LEN {
            match machine.decompress(&prefix[taken..], &mut [0], end) {
                Err(error @ Error::WrongFormat { .. }) => return Ok(Err(error)),
                Ok(step) if step.produced == 0 && step.status != Status::Done => {
                    taken += step.consumed;
                    if step.status == Status::NeedsInput {
                        let mut more = [0; 4096];
                        let len = self
                            .read(&mut more)
                            .map_err(|error| Failure::new(&self.name, error))?;
                        prefix.extend(&more[..len]);
                        end = if len == 0 { huffziv::Input::Last } else { huffziv::Input::Partial };
                    }
                }
                _ => break,
            }
        }
        Ok(Ok(Zlib::default().into()))
    }

    /// Decompresses the `start` and then the rest, and hands the data to `sink`.
    pub fn decompress(
        &mut self,
        start: &Start,
        reading: &Reading<'_>,
        sink: impl FnMut(&[u8]) -> Result<(), Failure>,
    ) -> Result<Unpacked, Failure> {
        let (name, codec, limit) = (self.name.clone(), start.codec(self)?, reading.source.limit);
        let packed = start.prefix.chain(self);
        let (met, codecs) = mpsc::channel();
        let (len, excess) = if reading.source.inputs.codec.is_none() && names::is_native(&codec) {
            let codec =
                MixedFrames { preset: reading.preset.clone(), common: *reading.common, met };
            decode(&codec, packed, limit, &name, sink)
        } else {
            let codec = reading.configure(codec);
            match reading.common.threaded(&codec) {
                Some(codec) => decode(&codec, packed, limit, &name, sink),
                None => decode(&codec, packed, limit, &name, sink),
            }
        }?;
        if let Some(offset) = excess {
            let cause = format!("unexpected data at byte {offset}, after the end of the stream");
            if !reading.source.lenient {
                return Err(Failure::new(
                    &name,
                    format_args!("{cause}; --lenient gives the data before it"),
                ));
            }
            complain(format_args!("warning: {name}: {cause}, is ignored"));
        }
        let other_codecs = codecs.try_iter().skip(1).collect();
        Ok(Unpacked { len, leaves_bytes: excess.is_some(), other_codecs })
    }
}

/// Returns the length of the data, and where the stream ends if other bytes than padding follow it.
fn decode(
    codec: &impl Codec,
    packed: impl Read,
    limit: Option<u64>,
    name: &str,
    sink: impl FnMut(&[u8]) -> Result<(), Failure>,
) -> Result<(u64, Option<u64>), Failure> {
    let mut stream = UpToExcess {
        decoder: codec.decoder(packed).with_limit(limit.unwrap_or(u64::MAX)),
        excess: None,
    };
    let len = pump(&mut stream, name, sink)?;
    if stream.excess.is_some() {
        return Ok((len, stream.excess));
    }
    // A zlib or raw reader leaves these alone, but to drop them in silence would lose data.
    let end = stream.decoder.total_in();
    let (rest, read_ahead) = stream.decoder.into_parts();
    let other =
        io::BufReader::new(read_ahead.chain(rest)).bytes().find(|byte| !matches!(byte, Ok(0)));
    other
        .transpose()
        .map(|byte| (len, byte.map(|_| end)))
        .map_err(|error| Failure::new(name, error))
}

/// Takes bytes after a stream for the end of the input, and notes where they start.
struct UpToExcess<R> {
    decoder: R,
    excess: Option<u64>,
}

impl<R: Read> Read for UpToExcess<R> {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buf).or_else(|error| {
            let Some(&Error::TrailingData { offset, .. }) = Error::from_io(&error) else {
                return Err(error);
            };
            self.excess = Some(offset);
            Ok(0)
        })
    }
}

//! Finds out the format of an input, and decompresses it.

use crate::args::{Common, Source};
use crate::failure::Failure;
use crate::input::{Input, pump};
use crate::names;
use huffziv::{AnyCodec, Auto, Codec, Decompress, Deflate, Error, Format, Status, Zlib};
use std::io::Read;
use std::path::Path;

/// A stream that is valid this far, though with no output yet, is no text.
const MAX_PREFIX_LEN: usize = 1 << 20;

impl Input {
    /// Reads the first bytes, to say which codec decodes them. Returns that, and those bytes.
    pub fn detect(&mut self, path: &Path, source: &Source) -> Result<(AnyCodec, Vec<u8>), Failure> {
        let mut prefix = Vec::new();
        self.take(Format::SNIFF_LEN as u64)
            .read_to_end(&mut prefix)
            .map_err(|error| Failure::new(&self.name, error))?;
        let codec = match &source.codec {
            Some(codec) => codec.clone(),
            None if names::has_suffix(path, "deflate") => Deflate::default().into(),
            None if Format::sniff(&prefix) == Format::Zlib => self.confirm_zlib(&mut prefix)?,
            None => AnyCodec::detect(&prefix).map_err(|error| Failure::new(&self.name, error))?,
        };
        Ok((codec, prefix))
    }

    /// Text can start with a zlib header. This adds to `prefix` until [`Auto`] can tell.
    fn confirm_zlib(&mut self, prefix: &mut Vec<u8>) -> Result<AnyCodec, Failure> {
        let (mut machine, mut taken, mut end) =
            (Auto::default().decompressor(), 0, huffziv::Input::Partial);
        while prefix.len() < MAX_PREFIX_LEN {
            match machine.decompress(&prefix[taken..], &mut [0], end) {
                Err(error @ Error::WrongFormat { .. }) => {
                    return Err(Failure::new(&self.name, error));
                }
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
        Ok(Zlib::default().into())
    }

    /// Decompresses `prefix` and then the rest, and hands the data to `sink`. Returns its length.
    pub fn decompress(
        &mut self,
        codec: &AnyCodec,
        prefix: &[u8],
        limit: Option<u64>,
        common: &Common,
        sink: impl FnMut(&[u8]) -> Result<(), Failure>,
    ) -> Result<u64, Failure> {
        let name = self.name.clone();
        let packed = prefix.chain(self);
        match common.threaded(codec) {
            Some(codec) => decode(&codec, packed, limit, &name, sink),
            None => decode(codec, packed, limit, &name, sink),
        }
    }
}

fn decode(
    codec: &impl Codec,
    packed: impl Read,
    limit: Option<u64>,
    name: &str,
    sink: impl FnMut(&[u8]) -> Result<(), Failure>,
) -> Result<u64, Failure> {
    let mut decoder = codec.decoder(packed).with_limit(limit.unwrap_or(u64::MAX));
    let len = pump(&mut decoder, name, sink)?;
    // A zlib or raw reader leaves these alone, but to drop them in silence would lose data.
    let end = decoder.total_in();
    let (rest, read_ahead) = decoder.into_parts();
    let extra = pump(&mut read_ahead.chain(rest), name, |bytes| {
        if bytes.iter().all(|&byte| byte == 0) {
            Ok(())
        } else {
            Err(Failure::trailing_data(name, end))
        }
    });
    extra.map(|_| len)
}

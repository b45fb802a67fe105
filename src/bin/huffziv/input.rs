//! A file or standard input, read with a progress bar, and decompressed if need be.

use crate::args::{Common, Source};
use crate::failure::Failure;
use crate::names;
use huffziv::{AnyCodec, Codec, Deflate, Format};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use same_file::Handle;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;
use std::time::Duration;

/// Work that is done sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Input {
    /// As it is printed.
    pub name: String,
    /// Only for a regular file that was named.
    pub metadata: Option<Metadata>,
    pub identity: Option<Handle>,
    is_terminal: bool,
    reader: Box<dyn Read>,
    bar: ProgressBar,
    wants_bar: bool,
}

impl Input {
    pub fn open(path: &Path, common: &Common) -> Result<Self, Failure> {
        let (name, metadata, identity, is_terminal, reader): (_, _, _, _, Box<dyn Read>) =
            if names::is_standard_stream(path) {
                (
                    "standard input".to_owned(),
                    None,
                    Handle::stdin().ok(),
                    io::stdin().is_terminal(),
                    Box::new(io::stdin()),
                )
            } else {
                let name = names::printable(path);
                let (metadata, file) = File::open(path)
                    .and_then(|file| Ok((file.metadata()?, file)))
                    .map_err(|error| Failure::new(&name, error))?;
                if metadata.is_dir() {
                    return Err(Failure::new(&name, "is a directory"));
                }
                (
                    name,
                    Some(metadata).filter(Metadata::is_file),
                    file.try_clone().and_then(Handle::from_file).ok(),
                    false,
                    Box::new(file),
                )
            };
        let template = if metadata.is_some() {
            "{msg} {wide_bar} {bytes}/{total_bytes} {bytes_per_sec} {eta}"
        } else {
            "{msg} {bytes} {bytes_per_sec}"
        };
        let bar = ProgressBar::with_draw_target(
            metadata.as_ref().map(Metadata::len),
            ProgressDrawTarget::hidden(),
        )
        .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        .with_message(name.clone());
        Ok(Self {
            name,
            metadata,
            identity,
            is_terminal,
            reader,
            bar,
            wants_bar: !common.quiet && !is_terminal && io::stderr().is_terminal(),
        })
    }

    /// Nobody types compressed data, so waiting for it would look like a hang.
    pub fn refuse_terminal(&self) -> Result<(), Failure> {
        if self.is_terminal {
            return Err(Failure::new(
                &self.name,
                "is a terminal, and has no compressed data; name a file",
            ));
        }
        Ok(())
    }

    pub fn hide_progress(&mut self) {
        self.wants_bar = false;
    }

    /// How many bytes have been read.
    pub fn position(&self) -> u64 {
        self.bar.position()
    }

    /// Reads the first bytes, to say which codec decodes them. Returns that, and those bytes.
    pub fn detect(&mut self, path: &Path, source: &Source) -> Result<(AnyCodec, Vec<u8>), Failure> {
        let mut prefix = Vec::new();
        self.take(Format::SNIFF_LEN as u64)
            .read_to_end(&mut prefix)
            .map_err(|error| Failure::new(&self.name, error))?;
        let codec = match &source.codec {
            Some(codec) => codec.clone(),
            None if names::has_suffix(path, "deflate") => Deflate::default().into(),
            None => AnyCodec::detect(&prefix).map_err(|error| Failure::new(&self.name, error))?,
        };
        Ok((codec, prefix))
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

/// Hands all of `reader`, whose errors are those of the file `name`, to `sink`. Returns its length.
pub fn pump(
    reader: &mut impl Read,
    name: &str,
    mut sink: impl FnMut(&[u8]) -> Result<(), Failure>,
) -> Result<u64, Failure> {
    let (mut buffer, mut total) = (vec![0; 256 << 10], 0);
    loop {
        match reader.read(&mut buffer) {
            Ok(0) => return Ok(total),
            Ok(len) => {
                sink(&buffer[..len])?;
                total += len as u64;
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(Failure::reading(name, &error)),
        }
    }
}

impl Read for Input {
    fn read(&mut self, buf: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buf)?;
        if self.wants_bar && self.bar.elapsed() > PATIENCE {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            self.wants_bar = false;
        }
        self.bar.inc(len as u64);
        Ok(len)
    }
}

impl Drop for Input {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

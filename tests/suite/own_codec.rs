//! A codec from outside the crate gets the adapters, and with them the contract.

use crate::contract::{Subject, contract};
use huffziv::{
    Codec, Compress, Corruption, Decompress, Error, Flush, Input, Progress, Result, Status,
};
use std::io::{Read, Write};

/// Writes each byte after a 1, and a 0 at the end.
#[derive(Clone, Copy, Default)]
struct Marked {
    after_mark: bool,
    ended: bool,
    offset: u64,
}

fn progress(consumed: usize, produced: usize, status: Status) -> Result<Progress> {
    Ok(Progress { consumed, produced, status })
}

impl Compress for Marked {
    fn compress(&mut self, input: &[u8], output: &mut [u8], flush: Flush) -> Result<Progress> {
        match (input.first(), output.first_mut()) {
            (Some(_), _) if self.ended => Err(Error::Finished),
            (None, _) if self.ended => progress(0, 0, Status::Done),
            (None, _) if flush != Flush::Finish => progress(0, 0, Status::NeedsInput),
            (_, None) => progress(0, 0, Status::NeedsOutput),
            (None, Some(slot)) => {
                (*slot, self.ended) = (0, true);
                progress(0, 1, Status::Done)
            }
            (Some(&byte), Some(slot)) => {
                *slot = if self.after_mark { byte } else { 1 };
                self.after_mark = !self.after_mark;
                progress(usize::from(!self.after_mark), 1, Status::NeedsOutput)
            }
        }
    }

    fn reset(&mut self) {
        *self = Self::default();
    }
}

impl Decompress for Marked {
    fn decompress(&mut self, input: &[u8], output: &mut [u8], end: Input) -> Result<Progress> {
        let produced = match (input.first(), output.first_mut()) {
            _ if self.ended => return progress(0, 0, Status::Done),
            (None, _) if end == Input::Partial => return progress(0, 0, Status::NeedsInput),
            (None, _) => {
                return Err(Error::Truncated { offset: self.offset, place: "before the end mark" });
            }
            (_, None) => return progress(0, 0, Status::NeedsOutput),
            (Some(&byte), Some(slot)) if self.after_mark => {
                *slot = byte;
                1
            }
            (Some(&mark @ (0 | 1)), _) => {
                self.ended = mark == 0;
                0
            }
            _ => {
                return Err(Error::Corrupt {
                    offset: self.offset,
                    cause: Corruption::Other("bad mark"),
                });
            }
        };
        self.after_mark = !self.after_mark;
        self.offset += 1;
        progress(1, produced, Status::NeedsOutput)
    }

    fn reset(&mut self) {
        *self = Self::default();
    }
}

impl Codec for Marked {
    type Compressor = Self;
    type Decompressor = Self;

    fn compressor(&self) -> Self {
        Self::default()
    }

    fn decompressor(&self) -> Self {
        Self::default()
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        len.saturating_mul(2).saturating_add(1)
    }
}

contract! {
    marked: Subject { checksummed: false, ..Subject::checked(Marked::default(), |codec| codec) };
}

/// Never does anything.
struct Stuck;

impl Compress for Stuck {
    fn compress(&mut self, _: &[u8], _: &mut [u8], _: Flush) -> Result<Progress> {
        progress(0, 0, Status::NeedsOutput)
    }

    fn reset(&mut self) {}
}

impl Decompress for Stuck {
    fn decompress(&mut self, _: &[u8], _: &mut [u8], _: Input) -> Result<Progress> {
        progress(0, 0, Status::NeedsInput)
    }

    fn reset(&mut self) {}
}

impl Codec for Stuck {
    type Compressor = Self;
    type Decompressor = Self;

    fn compressor(&self) -> Self {
        Self
    }

    fn decompressor(&self) -> Self {
        Self
    }

    fn max_compressed_len(&self, len: usize) -> usize {
        len
    }
}

#[test]
fn a_stuck_codec_is_an_error_and_not_a_hang() {
    assert_eq!(Stuck.compress(b"x"), Err(Error::Stalled));
    assert_eq!(Stuck.decompress(b"x"), Err(Error::Stalled));
    let mut encoder = Stuck.encoder(Vec::new());
    for error in [
        encoder.write(b"x").map(drop),
        encoder.flush(),
        Stuck.decoder(&b"x"[..]).read(&mut [0]).map(drop),
    ] {
        assert_eq!(Error::from_io(&error.unwrap_err()), Some(&Error::Stalled));
    }
}

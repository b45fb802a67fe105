//! Distinguishes zlib from text whose first two bytes form a zlib header, such as `x^2` or `HKEY`.
//!
//! The trial decodes the input, and drops the output, until one of these happens:
//!
//! - The input has a control byte. Compressed data has one in about every ten bytes, and at each flush,
//!   so a real stream is not held back for long.
//! - The stream ends with the right checksum, or is still valid after [`MAX_TRIAL_LEN`] bytes.
//! - The stream fails or is truncated. Its first bytes then decide whether it is text or damaged zlib.

use crate::codec::{Buffers, Codec, Decompress, Input, Status};
use crate::deflate::Zlib;
use crate::format::Format;
use alloc::vec::Vec;

/// The most input that is held back. Text all but never decodes for so long.
const MAX_TRIAL_LEN: usize = 64 << 10;
/// How many bytes judge an input that failed. This many compressed bytes lack a control byte about once
/// in a thousand times.
const SAMPLE_LEN: usize = 64;

#[derive(Debug)]
pub(super) struct Trial {
    /// `None` once it has failed.
    machine: Option<<Zlib as Codec>::Decompressor>,
    /// How many of the held bytes it has had.
    tried: usize,
}

impl Trial {
    pub fn new() -> Self {
        Self { machine: Some(Zlib::default().decompressor()), tried: 0 }
    }

    /// Moves input to `held`, which starts with a zlib header, until that is known to be
    /// [`Format::Zlib`] or [`Format::Plain`].
    pub fn judge(
        &mut self,
        held: &mut Vec<u8>,
        io: &mut Buffers<'_>,
        end: Input,
    ) -> Option<Format> {
        // What zlib writes at levels 6 to 9 starts no word in any language.
        if matches!(held[..], [0x78, 0x9C | 0xDA, ..]) {
            return Some(Format::Zlib);
        }
        while self.machine.is_some() || held.len() < SAMPLE_LEN {
            if !io.gather(held, self.tried + 1) {
                return (end == Input::Last).then(|| by_sample(held));
            }
            let byte = held[self.tried];
            if is_control(byte) || self.tried == MAX_TRIAL_LEN || self.ends_with(byte) {
                return Some(Format::Zlib);
            }
        }
        Some(by_sample(held))
    }

    /// The verdict on `prefix` if no more can be had: zlib, unless it has failed as that.
    pub fn judge_prefix(prefix: &[u8]) -> Format {
        let (mut trial, mut held) = (Self::new(), prefix[..2].to_vec());
        let verdict =
            trial.judge(&mut held, &mut Buffers::new(&prefix[2..], &mut []), Input::Partial);
        verdict.unwrap_or_else(|| trial.machine.map_or_else(|| by_sample(&held), |_| Format::Zlib))
    }

    /// Decodes one more byte, and says whether it ends a valid stream.
    fn ends_with(&mut self, byte: u8) -> bool {
        self.tried += 1;
        let mut input: &[u8] = &[byte];
        while let Some(machine) = &mut self.machine {
            match machine.decompress(input, &mut [0; 512], Input::Partial) {
                Ok(step) if step.status == Status::NeedsOutput => input = &input[step.consumed..],
                Ok(step) => return step.status == Status::Done,
                Err(_) => self.machine = None,
            }
        }
        false
    }
}

/// Whether text lacks this byte. It has the bell, escape, and those from tab to carriage return.
fn is_control(byte: u8) -> bool {
    byte.is_ascii_control() && !matches!(byte, 0x07 | 0x09..=0x0D | 0x1B)
}

/// Judges an input that has no control byte and is no whole stream.
fn by_sample(held: &[u8]) -> Format {
    let is_utf8 = str::from_utf8(held).err().is_none_or(|error| error.error_len().is_none());
    let is_mostly_ascii = 4 * held.iter().filter(|byte| !byte.is_ascii()).count() <= held.len();
    let is_text = held.len() >= SAMPLE_LEN || is_utf8 || is_mostly_ascii;
    // Alone, the header that zlib writes at levels 2 to 5 is a stream that was cut.
    if is_text && held != b"x^" { Format::Plain } else { Format::Zlib }
}

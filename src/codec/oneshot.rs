//! Runs a state machine over a whole input.

use super::buffers::grow_zeroed;
use super::machine::{Progress, Status};
use crate::error::{Error, Result};
use alloc::vec::Vec;

/// A vector is zeroed at most this far ahead of the data, so a wrong guess costs little.
const MAX_GROWTH: usize = 8 << 20;
const MIN_GROWTH: usize = 256;

/// A state machine, and the input that it has not yet taken.
struct Run<'a, F> {
    input: &'a [u8],
    step: F,
    done: bool,
}

impl<F: FnMut(&[u8], &mut [u8]) -> Result<Progress>> Run<'_, F> {
    /// Runs until the stream ends or `output` is full, and returns the length written.
    fn fill(&mut self, output: &mut [u8]) -> Result<usize> {
        let mut len = 0;
        while !self.done && len < output.len() {
            let progress = (self.step)(self.input, &mut output[len..])?;
            self.input = &self.input[progress.consumed..];
            len += progress.produced;
            self.done = progress.status == Status::Done;
            if !self.done && progress.consumed == 0 && progress.produced == 0 {
                return Err(Error::Stalled);
            }
        }
        Ok(len)
    }

    /// Says whether the stream ends with no further byte of output.
    fn ends_here(&mut self) -> Result<bool> {
        Ok(self.fill(&mut [0])? == 0)
    }
}

pub(crate) fn into_slice(
    input: &[u8],
    output: &mut [u8],
    step: impl FnMut(&[u8], &mut [u8]) -> Result<Progress>,
) -> Result<usize> {
    let mut run = Run { input, step, done: false };
    let len = run.fill(output)?;
    if !run.ends_here()? {
        return Err(Error::OutputTooSmall { capacity: output.len() });
    }
    Ok(len)
}

pub(super) fn into_vec(
    input: &[u8],
    guess: usize,
    limit: u64,
    step: impl FnMut(&[u8], &mut [u8]) -> Result<Progress>,
) -> Result<Vec<u8>> {
    let ceiling = usize::try_from(limit).unwrap_or(usize::MAX);
    let mut run = Run { input, step, done: false };
    let mut output = Vec::new();
    while !run.done && output.len() < ceiling {
        let len = output.len();
        let growth = len.max(guess).clamp(MIN_GROWTH, MAX_GROWTH).min(ceiling - len);
        grow_zeroed(&mut output, len + growth, ceiling)?;
        let written = run.fill(&mut output[len..])?;
        output.truncate(len + written);
    }
    if !run.ends_here()? {
        return Err(Error::Limit { limit });
    }
    output.shrink_to_fit();
    Ok(output)
}

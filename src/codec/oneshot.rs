//! Runs a state machine over all the input that there is.

use super::buffers::grow_zeroed;
use super::progress::{Progress, Status};
use crate::error::{Error, Result};
use alloc::vec::Vec;

/// A vector is zeroed at most this far ahead of the data, so a wrong guess costs little.
const MAX_GROWTH: usize = 8 << 20;
const MIN_GROWTH: usize = 256;

/// A state machine, and how far it has come.
pub(super) struct Run<'a, F> {
    input: &'a [u8],
    step: F,
    progress: Progress,
    /// The stream must end with this input. Otherwise the machine may stop to ask for more.
    is_whole: bool,
}

impl<'a, F: FnMut(&[u8], &mut [u8]) -> Result<Progress>> Run<'a, F> {
    #[inline]
    pub fn new(input: &'a [u8], is_whole: bool, step: F) -> Self {
        Self {
            input,
            step,
            progress: Progress { consumed: 0, produced: 0, status: Status::NeedsOutput },
            is_whole,
        }
    }

    #[inline]
    fn is_over(&self) -> bool {
        match self.progress.status {
            Status::NeedsInput => !self.is_whole && self.progress.consumed == self.input.len(),
            status => status == Status::Done,
        }
    }

    /// Runs until it is over or `output[*len..]` is full, and adds to `len` what it writes.
    #[inline(always)]
    fn fill(&mut self, output: &mut [u8], len: &mut usize) -> Result<()> {
        while !self.is_over() && *len < output.len() {
            let step = (self.step)(&self.input[self.progress.consumed..], &mut output[*len..])?;
            self.progress.consumed += step.consumed;
            self.progress.produced += step.produced;
            self.progress.status = step.status;
            *len += step.produced;
            if !self.is_over() && step.consumed == 0 && step.produced == 0 {
                return Err(Error::Stalled);
            }
        }
        Ok(())
    }

    /// Says whether it is over with no further byte of output.
    #[inline]
    fn ends_here(&mut self) -> Result<bool> {
        if self.is_over() {
            return Ok(true);
        }
        let mut len = 0;
        self.fill(&mut [0], &mut len).map(|()| len == 0)
    }

    /// Appends up to `limit` bytes to `output`, which `guess` may be enough for. What comes before an
    /// error stays there.
    pub fn append(mut self, output: &mut Vec<u8>, guess: usize, limit: u64) -> Result<Progress> {
        let start = output.len();
        let ceiling =
            usize::try_from(limit).map_or(usize::MAX, |limit| limit.saturating_add(start));
        while !self.is_over() && output.len() < ceiling {
            let mut len = output.len();
            let wanted = (len - start).max(guess).clamp(MIN_GROWTH, MAX_GROWTH);
            // Room that is there already comes first, so that a vector that is large enough never grows.
            let growth = Some(output.capacity() - len)
                .filter(|&spare| spare > 0)
                .map_or(wanted, |spare| spare.min(wanted));
            grow_zeroed(output, len + growth.min(ceiling - len), ceiling)?;
            let outcome = self.fill(output, &mut len);
            output.truncate(len);
            outcome?;
        }
        if self.ends_here()? { Ok(self.progress) } else { Err(Error::Limit { limit }) }
    }

    /// As `append`, but after an error `output` is as it was. Returns the length of what it added.
    pub fn append_whole(self, output: &mut Vec<u8>, guess: usize, limit: u64) -> Result<usize> {
        let start = output.len();
        self.append(output, guess, limit)
            .map(|progress| progress.produced)
            .inspect_err(|_| output.truncate(start))
    }
}

#[inline]
pub(crate) fn into_slice(
    input: &[u8],
    output: &mut [u8],
    step: impl FnMut(&[u8], &mut [u8]) -> Result<Progress>,
) -> Result<usize> {
    let (mut run, mut len) = (Run::new(input, true, step), 0);
    run.fill(output, &mut len)?;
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
    let mut output = Vec::new();
    Run::new(input, true, step).append(&mut output, guess, limit)?;
    output.shrink_to_fit();
    Ok(output)
}

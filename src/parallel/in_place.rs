//! Decompresses a whole input on threads, each straight into its own part of the caller's output.

use super::decompressor::{MIN_JOB_LEN, decompress_stretch};
use super::split::Segmented;
use super::workers::Pool;
use crate::codec::{Decompress, Input, into_slice};
use crate::frame::{Found, SegmentStart};
use rayon::iter::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};
use std::vec::Vec;

/// Some whole segments, and the place of their data.
struct Part<'a> {
    start: Option<SegmentStart>,
    input: &'a [u8],
    output: &'a mut [u8],
}

/// Returns the data's length. `None` leaves the work to one thread: there is too little of it to
/// share, or there is an error, which is then reported as one thread finds it.
pub(super) fn decompress(
    source: &Segmented,
    pool: &Pool,
    input: &[u8],
    output: &mut [u8],
) -> Option<usize> {
    let parts = cut(source, input, output);
    let last = parts.len() - 1;
    let decompress_part = |(index, Part { start, mut input, output }): (usize, Part<'_>)| {
        let mut machine = source.decompressor_at(start);
        if index == last {
            return into_slice(input, output, |input, output| {
                machine.decompress(input, output, Input::Last)
            })
            .ok();
        }
        let (len, outcome) = decompress_stretch(&mut machine, &mut input, output, Input::Last);
        (outcome.is_ok() && len == output.len()).then_some(len)
    };
    let work = || parts.into_par_iter().with_max_len(1).enumerate().map(decompress_part).sum();
    (last > 0).then(|| pool.run(work))??
}

/// The last part takes all that is left of both slices, and with it anything that is amiss there.
fn cut<'a>(source: &Segmented, input: &'a [u8], output: &'a mut [u8]) -> Vec<Part<'a>> {
    let (mut scanner, mut parts) = (source.scanner(), Vec::new());
    let mut open = Part { start: None, input, output };
    let (mut scanned, mut needed, mut raw) = (0, 0, 0);
    while let Some(bytes) = open.input[scanned..].get(..needed) {
        match scanner.scan(bytes) {
            Found::Needs(len) => needed = len,
            Found::FrameHeader => (scanned, needed) = (scanned + needed, 0),
            Found::Block { raw_len, starts } if raw_len <= open.output.len() - raw => {
                if starts.is_some() && raw >= MIN_JOB_LEN {
                    let (input, later_input) = open.input.split_at(scanned);
                    let (output, later_output) = open.output.split_at_mut(raw);
                    parts.push(Part { start: open.start, input, output });
                    open = Part { start: starts, input: later_input, output: later_output };
                    (scanned, raw) = (0, 0);
                }
                (scanned, needed, raw) = (scanned + needed, 0, raw + raw_len);
            }
            Found::Block { .. } | Found::Nothing => break,
        }
    }
    parts.push(open);
    parts
}

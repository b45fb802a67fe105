//! A module that only decodes `LzHuff`, to measure its size.

use huffziv::{Codec, LzHuff};

/// Decompresses `input` into `output`. Returns the length, or −1 for an error.
///
/// # Safety
///
/// Neither pointer may be null. `input` must be readable and `output` writable for their lengths, and
/// the two ranges must not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn decompress(
    input: *const u8,
    input_len: usize,
    output: *mut u8,
    output_len: usize,
) -> isize {
    // SAFETY: the caller vouches for both ranges.
    let (input, output) = unsafe {
        (
            std::slice::from_raw_parts(input, input_len),
            std::slice::from_raw_parts_mut(output, output_len),
        )
    };
    LzHuff::default().decompress_into(input, output).map_or(-1, |len| len as isize)
}

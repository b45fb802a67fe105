//! Sizes on the command line.

use crate::window::{MAX_WINDOW, MIN_WINDOW};

pub fn parse_size(text: &str) -> Result<u64, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let prefix = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    let size = digits
        .parse::<u64>()
        .ok()
        .zip(power)
        .and_then(|(number, power)| number.checked_mul(1 << (10 * power)));
    size.ok_or("expected a whole number of bytes, such as 4096, 64K or 2G")
}

/// The value of `--long`, as a power of two. Only one of zstd's exponents gives more than the
/// largest window.
pub fn parse_window(text: &str) -> Result<u64, &'static str> {
    match parse_size(text)? {
        exponent @ 10..=31 if text.parse::<u8>().is_ok() => Ok(1 << exponent),
        len @ MIN_WINDOW..=MAX_WINDOW => Ok(len.next_power_of_two()),
        _ => Err("expected a window from 256 bytes to 64M, or an exponent from 10 to 31"),
    }
}

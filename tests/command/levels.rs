//! Levels of more than one digit.

use crate::folder::{Folder, sample};
use huffziv::{Codec, Level, LzHuff};

/// A folder whose file `a` is short enough for the slowest level, with what each level makes of it.
fn short_sample() -> (Folder, impl Fn(Level) -> Vec<u8>) {
    let (folder, data) = (Folder::new(), sample()[..5_000].to_vec());
    folder.put("a", &data);
    (folder, move |level| LzHuff::new(level).compress(&data).unwrap())
}

#[test]
fn digits_in_a_row_are_one_number() {
    let (folder, packed_at) = short_sample();
    let two = Level::new(2).unwrap();
    for (options, level) in [
        ("-10", Level::BEST),
        ("-12", Level::BEST),
        ("-15", Level::BEST),
        ("-16", Level::ULTRA),
        ("--ultra -22", Level::ULTRA),
        ("-k19f", Level::ULTRA),
        ("-12T2", Level::BEST),
        ("-1 -2", two),
        ("-1k2", two),
        ("-22 --fast", Level::FAST),
        ("--ultra --best", Level::BEST),
        ("compress --codec lzhuff -20", Level::ULTRA),
    ] {
        assert!(
            folder.succeeds(&format!("$HZ {options} -c a")).stdout == packed_at(level),
            "{options}"
        );
    }
}

#[test]
fn the_digits_of_a_value_or_a_name_are_no_level() {
    let (folder, packed_at) = short_sample();
    for script in ["$HZ -cT12 a", "$HZ -o99 a && cat 99", "cp a ./-99 && $HZ -c -- -99"] {
        assert!(folder.succeeds(script).stdout == packed_at(Level::DEFAULT), "{script}");
    }
}

#[test]
fn any_other_number_is_a_usage_error() {
    let folder = Folder::new();
    for options in ["-0", "-23", "-99", "-111", "-k23 -1", "-99999999999999999999", "compress -31"]
    {
        let output = folder.shell(&format!("$HZ {options} a")).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{options}");
        assert!(output.stderr.starts_with(b"error: there is no level -"), "{options}");
    }
    assert_eq!(folder.listing(), "a");
}

//! The options `-1` to `-22` and `--ultra`.
//!
//! To clap, `-12` is `-1 -2`. So it only accepts these options, and [`last_level`] reads them.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use huffziv::Level;

const NAMES: [&str; 11] = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "ultra"];

/// Lets a command take the options that name a level.
pub struct LevelOptions;

impl Args for LevelOptions {
    fn augment_args(command: Command) -> Command {
        command.args(NAMES.map(|name| {
            let flag = Arg::new(name).action(ArgAction::SetTrue);
            let digit = name.chars().next().filter(char::is_ascii_digit);
            match name {
                "1" => flag
                    .short(digit)
                    .long("fast")
                    .help("Compress fastest; -2 to -8 lie between, and -6 is the default"),
                "9" => flag.short(digit).long("best").help("Compress well; so do -10 to -15"),
                "ultra" => {
                    flag.long(name).help("Compress best, many times more slowly; so do -16 to -22")
                }
                _ => flag.short(digit).hide(true),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LevelOptions {
    fn from_arg_matches(_: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self)
    }

    fn update_from_arg_matches(&mut self, _: &ArgMatches) -> Result<(), clap::Error> {
        Ok(())
    }
}

/// The last level among `words`, which `command` has accepted. Digits in a row are one number.
pub fn last_level(command: &Command, words: &[String]) -> Result<Option<Level>, String> {
    let with_value = || {
        let takes_value = |arg: &&Arg| arg.get_action().takes_values();
        command.get_arguments().filter(takes_value).filter(|arg| !arg.is_require_equals_set())
    };
    let (mut words, mut level) = (words.iter(), None);
    while let Some(word) = words.next() {
        let value_follows = if let Some(name) = word.strip_prefix("--") {
            match name {
                "" => break,
                "fast" => level = Some(Level::FAST),
                "best" => level = Some(Level::BEST),
                "ultra" => level = Some(Level::ULTRA),
                _ => {}
            }
            with_value().any(|arg| arg.get_long() == Some(name))
        } else if let Some(letters) = word.strip_prefix('-') {
            // The digits of a value, as in `-T12`, are no level.
            let takes_value = |letter| with_value().any(|arg| arg.get_short() == Some(letter));
            let (flags, value) = letters.split_once(takes_value).unzip();
            let numbers = flags.unwrap_or(letters).split(|letter: char| !letter.is_ascii_digit());
            for digits in numbers.filter(|digits| !digits.is_empty()) {
                level = Some(numbered(digits)?);
            }
            value == Some("")
        } else {
            false
        };
        if value_follows {
            words.next();
        }
    }
    Ok(level)
}

/// Numbers above 9 are zstd's, and stand for the level that searches most like it.
fn numbered(digits: &str) -> Result<Level, String> {
    let level = digits.parse().ok().and_then(|number| match number {
        10..=15 => Some(Level::BEST),
        16..=22 => Some(Level::ULTRA),
        _ => Level::new(number).ok(),
    });
    level.ok_or_else(|| format!("there is no level -{digits}: levels are from -1 to -22"))
}

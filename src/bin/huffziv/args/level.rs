//! The options `-1` to `-9` and `--ultra`.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use huffziv::Level;

/// The names of the levels, which are those of the options too.
const NAMES: [&str; 10] = ["1", "2", "3", "4", "5", "6", "7", "8", "9", "ultra"];

/// The last of those options that was given.
#[derive(Clone, Copy)]
pub struct LevelFlag(pub Option<Level>);

impl Args for LevelFlag {
    fn augment_args(command: Command) -> Command {
        command.args(NAMES.map(|name| {
            let flag = Arg::new(name).action(ArgAction::SetTrue).overrides_with_all(NAMES);
            let digit = name.chars().next().filter(char::is_ascii_digit);
            match name {
                "1" => flag
                    .short(digit)
                    .long("fast")
                    .help("Compress fastest; -2 to -8 lie between, and -6 is the default"),
                "9" => flag.short(digit).long("best").help("Compress well"),
                "ultra" => flag.long(name).help("Compress best, many times more slowly"),
                _ => flag.short(digit).hide(true),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LevelFlag {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(
            NAMES
                .into_iter()
                .find(|name| matches.get_flag(name))
                .and_then(|name| name.parse().ok()),
        ))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flag| *self = flag)
    }
}

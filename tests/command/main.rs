//! Runs the `huffziv` command in odd surroundings, and with the options that `cli.rs` leaves out.
#![cfg(target_os = "linux")]

mod far_repeats;
mod folder;
mod gzip_options;
mod habits;
mod levels;
mod mixed;
mod names;
mod saved;
mod surroundings;
mod syncing;

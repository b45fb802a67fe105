//! Prints the lines that the guest has to match.

extern crate alloc;

mod cases;

fn main() {
    cases::run(|line| println!("{line}"));
}

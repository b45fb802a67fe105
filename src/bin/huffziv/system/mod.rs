//! What the standard library does not offer of the operating system, or hides.

#[cfg_attr(unix, path = "unix.rs")]
mod other;

pub use other::*;

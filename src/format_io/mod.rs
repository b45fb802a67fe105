//! The parts of the adapters that name a format. The adapters themselves, in `io`, know none.

pub(crate) mod aliases;
mod deflate;

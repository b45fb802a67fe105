//! The decompressors of one stream whose frames may be of several codecs.

use super::{AnyCodec, AnyDecompressor};
use crate::codec::{Codec, Decompress};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

type MachineFor = dyn Fn(&AnyCodec) -> AnyDecompressor + Send + Sync;

/// Each is kept, so that frames that take turns do not cost a copy of a dictionary each.
pub(super) struct Machines {
    machine_for: Box<MachineFor>,
    /// Each with the name of its codec. The last is the current one.
    made: Vec<(&'static str, AnyDecompressor)>,
}

impl Machines {
    pub fn new(machine_for: impl Fn(&AnyCodec) -> AnyDecompressor + Send + Sync + 'static) -> Self {
        Self { machine_for: Box::new(machine_for), made: Vec::new() }
    }

    /// Makes the machine of `codec` the current one, at the start of a stream.
    pub fn switch_to(&mut self, codec: &AnyCodec) {
        match self.made.iter().position(|(name, _)| *name == codec.name()) {
            Some(index) => {
                self.made[index..].rotate_left(1);
                self.current().reset();
            }
            None => self.made.push((codec.name(), (self.machine_for)(codec))),
        }
    }

    pub fn current(&mut self) -> &mut AnyDecompressor {
        &mut self.made.last_mut().expect("a codec was switched to").1
    }

    /// As [`Decompress::unused`], of the current machine.
    pub fn unused(&self) -> &[u8] {
        self.made.last().map_or(&[], |(_, machine)| machine.unused())
    }

    pub fn clear(&mut self) {
        self.made.clear();
    }
}

impl Default for Machines {
    fn default() -> Self {
        Self::new(AnyCodec::decompressor)
    }
}

impl fmt::Debug for Machines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.made.iter().map(|(name, _)| name)).finish()
    }
}

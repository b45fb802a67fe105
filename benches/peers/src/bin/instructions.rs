//! Runs each codec and its peer once between marks, for a tool that counts instructions.
//!
//! `benches/peers/count-arm` runs it for AArch64 under QEMU. The marks are calls of `getppid`.

#[path = "../contender.rs"]
#[expect(dead_code, reason = "this program needs a few of the contenders")]
mod contender;
#[path = "../huff0.rs"]
mod huff0;
#[path = "../libraries.rs"]
#[expect(dead_code, reason = "this program needs a few of the contenders")]
mod libraries;
#[path = "../zstd.rs"]
#[expect(dead_code, reason = "this program needs a few of the contenders")]
mod zstd;

use contender::{Contender, Kept};
use huffziv::AnyCodec;
use std::error::Error;
use std::hint::black_box;

/// How many bytes of each file are coded.
const LEN: usize = 256 << 10;

fn mark() {
    #[cfg(unix)]
    black_box(std::os::unix::process::parent_id());
}

fn contender(name: &str) -> Result<Box<dyn Contender>, Box<dyn Error>> {
    Ok(match name.split_once(':').unwrap_or((name, "")) {
        ("zstd", level) => Box::new(zstd::Zstd::new(level.parse()?)),
        ("libdeflate", level) => Box::new(libraries::Libdeflate::new(level.parse()?)),
        ("lz4", _) => Box::new(libraries::Lz4(None)),
        ("huff0", _) => Box::new(huff0::Huff0::new()),
        _ => Box::new(Kept::new(name.parse::<AnyCodec>()?)),
    })
}

/// Marks three stretches for each file: encoding, decoding, and what is not to count.
fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let mut contender = contender(&arguments.next().ok_or("usage: instructions CODEC FILE...")?)?;
    let (mut packed, mut unpacked) = (vec![0; 2 * LEN], vec![0; LEN]);
    for (index, path) in arguments.enumerate() {
        let data = std::fs::read(path)?;
        let data = &data[..data.len().min(LEN)];
        let unpacked = &mut unpacked[..data.len()];
        // The first run allocates the tables.
        if index == 0 {
            let len = contender.encode(data, &mut packed);
            contender.decode(&packed[..len], unpacked);
        }
        mark();
        let len = contender.encode(data, &mut packed);
        mark();
        contender.decode(&packed[..len], unpacked);
        mark();
        assert!(unpacked == data, "a round trip changed the data");
    }
    Ok(())
}

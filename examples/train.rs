//! Trains a dictionary on generated log lines, and prints what other lines come to with it and without.
//!
//! `cargo run --release --example train`

use huffziv::{Codec, Compress, Dictionary, Lz77, LzHuff, Result, Zlib};

/// Messages of so many lines each.
fn messages(count: usize, lines: usize, seed: u64) -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut line = || {
        let (minute, second, milli) = (rng.u8(..60), rng.u8(..60), rng.u16(..1_000));
        let path =
            ["orders/list", "orders/get", "carts/put", "items/get", "search"][rng.usize(..5)];
        let (level, status) = if rng.u8(..10) == 0 { ("warn", 404) } else { ("info", 200) };
        let (time, trace) = (rng.u16(..900) >> rng.u8(..5), rng.u32(..));
        format!(
            "{{\"time\":\"2026-03-01T12:{minute:02}:{second:02}.{milli:03}Z\",\"level\":\"{level}\",\
             \"path\":\"/api/{path}\",\"status\":{status},\"ms\":{time},\"trace\":\"{trace:08x}\"}}\n"
        )
    };
    (0..count).map(|_| (0..lines).flat_map(|_| line().into_bytes()).collect()).collect()
}

/// The mean size of the `messages`, each compressed by itself with one kept compressor.
fn mean_len(codec: impl Codec, messages: &[Vec<u8>]) -> Result<usize> {
    let (mut compressor, mut packed) = (codec.compressor(), Vec::new());
    for message in messages {
        compressor.compress_message_to_vec(message, &mut packed)?;
    }
    Ok(packed.len() / messages.len())
}

/// The raw size, and each codec's size without the dictionary and with it.
fn sizes(lines: usize) -> Result<(usize, [[usize; 2]; 4])> {
    let (samples, unseen) = (messages(8_000 / lines, lines, 1), &messages(200, lines, 2));
    let dictionary =
        Dictionary::train(&samples.iter().map(Vec::as_slice).collect::<Vec<_>>(), 16 << 10)?;
    let (content, plain) = (dictionary.content(), LzHuff::default());
    let trained = plain.clone().with_trained(&dictionary);
    let sizes = [
        [mean_len(plain.clone().bare(), unseen)?, mean_len(trained.clone().bare(), unseen)?],
        [mean_len(plain, unseen)?, mean_len(trained, unseen)?],
        [
            mean_len(Zlib::default(), unseen)?,
            mean_len(Zlib::default().with_dictionary(content), unseen)?,
        ],
        [
            mean_len(Lz77::default().bare(), unseen)?,
            mean_len(Lz77::default().with_dictionary(content).bare(), unseen)?,
        ],
    ];
    Ok((unseen.concat().len() / unseen.len(), sizes))
}

fn main() -> Result<()> {
    println!("Bytes a message, without / with a trained dictionary\n");
    println!("| Raw | LzHuff, bare | LzHuff | Zlib | Lz77, bare |\n|---|---|---|---|---|");
    for lines in [1, 4, 32] {
        let (raw, sizes) = sizes(lines)?;
        println!(
            "| {raw} | {} |",
            sizes.map(|[without, with]| format!("{without} / {with}")).join(" | ")
        );
    }
    Ok(())
}

#[test]
fn bare_lzhuff_with_the_dictionary_is_the_smallest() {
    let (_, [[_, best], others @ ..]) = sizes(1).unwrap();
    assert!(others.into_iter().all(|[without, with]| best < with && with < without));
}

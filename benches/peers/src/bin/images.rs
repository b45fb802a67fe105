//! Writes image-like inputs for the peer benchmark: rows of palette indices, with long runs.

use std::error::Error;
use std::path::PathBuf;

const WIDTH: usize = 2048;
const HEIGHT: usize = 4096;

/// Filled rectangles in 16 colours, as in a chart or a screenshot.
fn rectangles(rng: &mut fastrand::Rng) -> Vec<u8> {
    let mut pixels = vec![0; WIDTH * HEIGHT];
    for _ in 0..2_000 {
        let (left, top, colour) = (rng.usize(..WIDTH), rng.usize(..HEIGHT), rng.u8(..16));
        let right = WIDTH.min(left + rng.usize(1..300));
        for row in pixels.chunks_mut(WIDTH).skip(top).take(rng.usize(1..200)) {
            row[left..right].fill(colour);
        }
    }
    pixels
}

/// Short strokes of black on white, as in a scanned page.
fn strokes(rng: &mut fastrand::Rng) -> Vec<u8> {
    let mut pixels = vec![255; WIDTH * HEIGHT];
    for _ in 0..WIDTH * HEIGHT / 60 {
        let start = rng.usize(..WIDTH * HEIGHT - 8);
        pixels[start..start + rng.usize(1..8)].fill(0);
    }
    pixels
}

/// A gradient in 8 colours, with random dither.
fn dither(rng: &mut fastrand::Rng) -> Vec<u8> {
    (0..WIDTH * HEIGHT)
        .map(|index| ((index % WIDTH * 7 + rng.usize(..WIDTH)) / WIDTH) as u8)
        .collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: images FOLDER")?);
    std::fs::create_dir_all(&folder)?;
    let rng = &mut fastrand::Rng::with_seed(1);
    for (name, pixels) in [
        ("dither", dither(rng)),
        ("flat", vec![0; WIDTH * HEIGHT]),
        ("rectangles", rectangles(rng)),
        ("strokes", strokes(rng)),
    ] {
        std::fs::write(folder.join(name), pixels)?;
    }
    Ok(())
}

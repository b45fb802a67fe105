//! Prints scores as a Markdown table.

use crate::measure::Score;

pub fn print_heading(worst: bool) {
    println!("Speeds are MB/s of raw data; each pair is ours / the peer's.\n");
    if worst {
        return println!("| Codec | Peer | Size | Encode × | Decode × |\n|---|---|---|---|---|");
    }
    println!("| Codec | Peer | Ratio | Size | Encode | × | Decode | × |");
    println!("|---|---|---|---|---|---|---|---|");
}

pub fn print_row(name: &str, peer_name: &str, [ours, peer]: [Score; 2]) {
    let speeds = |speed: fn(Score) -> f64| {
        format!("{:.0} / {:.0} | {:.2}", speed(ours), speed(peer), speed(ours) / speed(peer))
    };
    println!(
        "| {name} | {peer_name} | {:.3} / {:.3} | {:.3} | {} | {} |",
        ours.ratio(),
        peer.ratio(),
        ours.packed as f64 / peer.packed as f64,
        speeds(Score::encode_speed),
        speeds(Score::decode_speed),
    );
}

/// Prints the worst file by each figure. A size within 0.05% of the input of the peer's counts as equal
/// to it, as the ratio of two tiny outputs says little.
pub fn print_worst(name: &str, peer_name: &str, files: &[(&str, [Score; 2])]) {
    let worst = |figure: fn([Score; 2]) -> f64, sign: f64, decimals: usize| {
        let figures = files.iter().map(|&(file, scores)| (figure(scores), file));
        let worst = figures.max_by(|a, b| (sign * a.0).total_cmp(&(sign * b.0)));
        worst.map_or_else(String::new, |(figure, file)| format!("{figure:.decimals$} `{file}`"))
    };
    let size = |[ours, peer]: [Score; 2]| {
        let forgiven = ours.packed.saturating_sub(peer.packed).min(ours.raw / 2_000);
        (ours.packed - forgiven) as f64 / peer.packed as f64
    };
    println!(
        "| {name} | {peer_name} | {} | {} | {} |",
        worst(size, 1.0, 3),
        worst(|[ours, peer]| ours.encode_speed() / peer.encode_speed(), -1.0, 2),
        worst(|[ours, peer]| ours.decode_speed() / peer.decode_speed(), -1.0, 2),
    );
}

pub fn tier() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    if !cfg!(huffziv_cpu = "portable") && is_x86_feature_detected!("avx2") {
        let has_avx512 = !cfg!(huffziv_cpu = "avx2") && is_x86_feature_detected!("avx512vbmi2");
        return if has_avx512 { "AVX-512" } else { "AVX2" };
    }
    if cfg!(all(target_arch = "aarch64", not(huffziv_cpu = "portable"))) {
        "NEON"
    } else {
        "portable"
    }
}

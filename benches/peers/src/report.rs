//! Prints scores as a Markdown table.

use crate::measure::Score;

pub fn print_heading() {
    println!(
        "CPU tier: {}. Speeds are MB/s of raw data; each pair is ours / the peer's.\n",
        tier()
    );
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

fn tier() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    if !cfg!(huffziv_cpu = "portable") && is_x86_feature_detected!("avx2") {
        let has_avx512 = !cfg!(huffziv_cpu = "avx2") && is_x86_feature_detected!("avx512vbmi2");
        return if has_avx512 { "AVX-512" } else { "AVX2" };
    }
    "portable"
}

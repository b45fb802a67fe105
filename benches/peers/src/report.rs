//! Prints scores as a Markdown table.

use crate::measure::Score;
use std::time::Duration;

pub fn print_heading() {
    println!(
        "CPU tier: {}. Speeds are MB/s of raw data; each pair is ours / the peer's.\n",
        tier()
    );
    println!("| Codec | Peer | Ratio | Size | Encode | × | Decode | × |");
    println!("|---|---|---|---|---|---|---|---|");
}

pub fn print_row(name: &str, peer_name: &str, [ours, peer]: [Score; 2]) {
    let ratio = |score: Score| score.raw as f64 / score.packed as f64;
    let speeds = |ours_took: Duration, peer_took: Duration| {
        let speed = |took: Duration| ours.raw as f64 / took.as_secs_f64() / 1e6;
        format!(
            "{:.0} / {:.0} | {:.2}",
            speed(ours_took),
            speed(peer_took),
            peer_took.div_duration_f64(ours_took)
        )
    };
    println!(
        "| {name} | {peer_name} | {:.3} / {:.3} | {:.3} | {} | {} |",
        ratio(ours),
        ratio(peer),
        ours.packed as f64 / peer.packed as f64,
        speeds(ours.encode, peer.encode),
        speeds(ours.decode, peer.decode),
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

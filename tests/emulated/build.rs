//! Links the guest as a flat program with no C library.

fn main() {
    let script = concat!("-T", env!("CARGO_MANIFEST_DIR"), "/src/guest/link.ld");
    for argument in ["-nostdlib", "-static", "-no-pie", script] {
        println!("cargo::rustc-link-arg-bin=guest={argument}");
    }
    println!("cargo::rerun-if-changed=src/guest/link.ld");
}

//! Caps the tier, for tests and benchmarks. Every tier gives the same bytes.
//!
//! `--cfg huffziv_cpu="portable"` or `"avx2"` sets the cap. With `"env"`, the variable `HUFFZIV_CPU` does so
//! at run time, so that one build can test every tier.

/// The best tier that may be used, whatever the CPU has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cap {
    Portable,
    Avx2,
    None,
}

impl Cap {
    #[cfg(not(all(huffziv_cpu = "env", feature = "std")))]
    pub fn get() -> Self {
        match (cfg!(huffziv_cpu = "portable"), cfg!(huffziv_cpu = "avx2")) {
            (true, _) => Self::Portable,
            (_, true) => Self::Avx2,
            _ => Self::None,
        }
    }

    #[cfg(all(huffziv_cpu = "env", feature = "std"))]
    pub fn get() -> Self {
        static CAP: std::sync::LazyLock<Cap> =
            std::sync::LazyLock::new(|| match std::env::var("HUFFZIV_CPU").as_deref() {
                Ok("portable") => Cap::Portable,
                Ok("avx2") => Cap::Avx2,
                _ => Cap::None,
            });
        *CAP
    }
}

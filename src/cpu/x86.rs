//! x86-64, where the instructions that the hot loops may use are chosen at run time.
//!
//! Without `std`, the tier is the one that the build's target features guarantee.
#![allow(unsafe_code)]

#[path = "cap.rs"]
mod cap;
#[path = "movemask.rs"]
mod movemask;
#[path = "vector/avx2.rs"]
mod vector;

use cap::Cap;
pub(crate) use movemask::*;

/// An instruction set that this CPU is known to have: the proofs inside come only from detection.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Tier {
    Portable,
    Avx2(Avx2),
    Avx512(Avx2, Avx512),
}

/// Proof that the CPU has AVX2, BMI1, BMI2, LZCNT, MOVBE and POPCNT.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

/// Proof that the CPU has AVX-512 F, BW, VBMI and VBMI2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

/// Bytes that stay in a register between a load and a store, as an array of them does not.
pub(crate) type Register = core::arch::x86_64::__m256i;

#[cfg(feature = "std")]
macro_rules! has {
    ($($feature:tt),+) => { $(std::arch::is_x86_feature_detected!($feature))&&+ };
}

#[cfg(not(feature = "std"))]
macro_rules! has {
    ($($feature:tt),+) => { cfg!(all($(target_feature = $feature),+)) };
}

impl Avx2 {
    /// Whether the CPU runs each 256-bit operation as two of 128 bits. Kernels that do nothing but such
    /// operations then lose to scalar loops.
    pub(crate) fn is_split(self) -> bool {
        // Asking takes microseconds in a virtual machine, and an enclave or a kernel may not at all.
        #[cfg(all(feature = "std", not(test), not(target_env = "sgx")))]
        {
            static IS_SPLIT: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| {
                #[allow(unused_unsafe, reason = "older compilers need it")]
                // SAFETY: every x86-64 CPU has the instruction, and these two leaves.
                let [vendor, version] =
                    [0, 1].map(|leaf| unsafe { core::arch::x86_64::__cpuid(leaf) });
                has_split_units(vendor.ebx.to_le_bytes(), version.eax)
            });
            *IS_SPLIT
        }
        #[cfg(not(all(feature = "std", not(test), not(target_env = "sgx"))))]
        false
    }
}

/// Judges a CPU with AVX2 by the start of its vendor's name and its signature. Those with split
/// units are AMD's before Zen 2, and Hygon's, which are made from Zen 1.
#[cfg(any(test, all(feature = "std", not(target_env = "sgx"))))]
fn has_split_units(vendor: [u8; 4], signature: u32) -> bool {
    let family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
    let model = signature >> 4 & 0xF | signature >> 12 & 0xF0;
    matches!(
        (&vendor, family, model),
        (b"Auth", 0x15, _) | (b"Auth", 0x17, ..0x30) | (b"Hygo", 0x18, _)
    )
}

impl Tier {
    /// The best tier that the CPU has and the build allows.
    pub(crate) fn detect() -> Self {
        let cap = Cap::get();
        if cap != Cap::Portable && has!("avx2", "bmi1", "bmi2", "lzcnt", "movbe", "popcnt") {
            if cap != Cap::Avx2 && has!("avx512f", "avx512bw", "avx512vbmi", "avx512vbmi2") {
                return Self::Avx512(Avx2(()), Avx512(()));
            }
            return Self::Avx2(Avx2(()));
        }
        Self::Portable
    }

    /// Every tier up to the detected one, the portable one first.
    #[cfg(test)]
    pub(crate) fn available() -> alloc::vec::Vec<Self> {
        match Self::detect() {
            Self::Portable => alloc::vec![Self::Portable],
            best @ Self::Avx2(_) => alloc::vec![Self::Portable, best],
            best @ Self::Avx512(avx2, _) => alloc::vec![Self::Portable, Self::Avx2(avx2), best],
        }
    }

    /// As [`run`](Self::run), with two arguments. The compiler then knows that nothing else changes
    /// them, as it does not for what a closure captures, and can keep their fields in registers.
    #[inline(always)]
    pub(crate) fn run_on<A: ?Sized, B: ?Sized, R>(
        self,
        a: &mut A,
        b: &mut B,
        body: impl FnOnce(&mut A, &mut B) -> R,
    ) -> R {
        match self {
            Self::Portable => Self::run_portable(a, b, body),
            // SAFETY: an `Avx2` exists only if detection found every feature that `run_avx2` enables.
            Self::Avx2(_) | Self::Avx512(..) => unsafe { run_avx2(a, b, body) },
        }
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,movbe,popcnt")]
fn run_avx2<A: ?Sized, B: ?Sized, R>(
    a: &mut A,
    b: &mut B,
    body: impl FnOnce(&mut A, &mut B) -> R,
) -> R {
    body(a, b)
}

#[inline(always)]
pub(super) fn prefetch_to<const LOCALITY: i32>(address: *const i8) {
    // SAFETY: the build has SSE. A prefetch is a hint that accesses nothing, whatever the address.
    unsafe { core::arch::x86_64::_mm_prefetch::<LOCALITY>(address) }
}

/// A bit for each place at which `a` and `b` have the same byte, the first lowest.
#[inline(always)]
fn equal_places(a: &[u8; 16], b: &[u8; 16]) -> u16 {
    use core::arch::x86_64::*;
    // SAFETY: the build has SSE2, the references cover the bytes, and the loads need no alignment.
    unsafe {
        let (a, b) = (_mm_loadu_si128(a.as_ptr().cast()), _mm_loadu_si128(b.as_ptr().cast()));
        _mm_movemask_epi8(_mm_cmpeq_epi8(a, b)) as u16
    }
}

#[cfg(test)]
mod tests {
    #[test]
    #[cfg(all(huffziv_cpu = "env", feature = "std"))]
    fn the_environment_caps_the_tier() {
        let most_tiers = match std::env::var("HUFFZIV_CPU").as_deref() {
            Ok("portable") => 1,
            Ok("avx2") => 2,
            Ok(name) => panic!("HUFFZIV_CPU is {name:?}, but must be portable or avx2"),
            Err(_) => 3,
        };
        assert!(super::Tier::available().len() <= most_tiers);
    }

    #[test]
    fn zen_1_has_split_units_and_its_successors_do_not() {
        let (naples, rome, genoa, skylake) = (0x0080_0F12, 0x0083_0F10, 0x00A1_0F11, 0x0005_0654);
        let amd =
            [naples, rome, genoa].map(|signature| super::has_split_units(*b"Auth", signature));
        assert!(amd == [true, false, false] && !super::has_split_units(*b"Genu", skylake));
    }
}

//! Moves vectors to and from arrays of bytes.

/// Defines `load` and `store` for a vector type of `$len` bytes.
macro_rules! load_and_store {
    ($vector:ty, $len:literal, $feature:literal) => {
        #[inline]
        #[target_feature(enable = $feature)]
        fn load(bytes: &[u8; $len]) -> $vector {
            // SAFETY: `transmute` checks the sizes, and any bytes make a valid vector.
            unsafe { core::mem::transmute::<[u8; $len], $vector>(*bytes) }
        }

        #[inline]
        #[target_feature(enable = $feature)]
        fn store(bytes: &mut [u8; $len], vector: $vector) {
            // SAFETY: `transmute` checks the sizes, and a vector has no padding.
            *bytes = unsafe { core::mem::transmute::<$vector, [u8; $len]>(vector) };
        }
    };
}

pub(super) use load_and_store;

//! Buffers beside memory that cannot be touched.

const CAPACITY: usize = 1 << 19;

pub struct Guarded(&'static mut [u8]);

impl Guarded {
    /// Memory between two guard pages. It is never freed.
    #[cfg(unix)]
    fn new() -> Self {
        use region::{Protection, page};
        let mut pages = region::alloc(CAPACITY + 2 * page::size(), Protection::NONE).unwrap();
        let start = pages.as_mut_ptr::<u8>().wrapping_add(page::size());
        std::mem::forget(pages);
        // SAFETY: the range lies within an allocation that stays, and to which nothing else refers.
        unsafe {
            region::protect(start, CAPACITY, Protection::READ_WRITE).unwrap();
            Self(std::slice::from_raw_parts_mut(start, CAPACITY))
        }
    }

    /// New pages at the end of the linear memory, after which any access traps.
    #[cfg(target_arch = "wasm32")]
    fn new() -> Self {
        const PAGE_LEN: usize = 1 << 16;
        let first = std::arch::wasm32::memory_grow::<0>(CAPACITY / PAGE_LEN);
        assert_ne!(first, usize::MAX);
        let start = std::ptr::with_exposed_provenance_mut(first * PAGE_LEN);
        // SAFETY: the pages are new, so they are zeros, and the allocator does not know of them.
        Self(unsafe { std::slice::from_raw_parts_mut(start, CAPACITY) })
    }

    /// A copy of `bytes` that ends at the upper guard, or else starts at the lower.
    pub fn place(&mut self, bytes: &[u8], at_end: bool) -> &mut [u8] {
        let part = &mut self.0[if at_end { CAPACITY - bytes.len() } else { 0 }..][..bytes.len()];
        part.copy_from_slice(bytes);
        part
    }
}

/// Runs `test` with a buffer for input and one for output.
#[cfg(unix)]
pub fn with_guards(test: impl Fn(&mut Guarded, &mut Guarded)) {
    test(&mut Guarded::new(), &mut Guarded::new());
}

/// Only one buffer can end the linear memory, so each gets its turn.
#[cfg(target_arch = "wasm32")]
pub fn with_guards(test: impl Fn(&mut Guarded, &mut Guarded)) {
    // The allocator keeps this, and so need not grow the memory past the guard.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(128 << 20)));
    let (mut inner, mut last) = (Guarded::new(), Guarded::new());
    let pages = std::arch::wasm32::memory_size::<0>();
    test(&mut inner, &mut last);
    test(&mut last, &mut inner);
    assert_eq!(std::arch::wasm32::memory_size::<0>(), pages, "the guard has moved");
}

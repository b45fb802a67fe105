//! Runs the cases with no operating system, and prints to the emulator's console.
#![no_std]
#![no_main]

extern crate alloc;

#[path = "../cases.rs"]
mod cases;

use core::alloc::{GlobalAlloc, Layout};
use core::arch::{asm, global_asm};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

global_asm!(include_str!("boot.s"), include_str!("memory.s"), options(att_syntax));

#[unsafe(no_mangle)]
extern "C" fn guest_main() -> ! {
    cases::run(print);
    stop()
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    print(&alloc::format!("{info}"));
    stop()
}

/// Prints `text` with a mark on each line, which sets it apart from the emulator's own output.
fn print(text: &str) {
    for byte in text.lines().flat_map(|line| ["guest: ", line, "\n"]).flat_map(str::bytes) {
        // SAFETY: Bochs copies this port to its standard output, and does nothing else with it.
        unsafe { asm!("out 0xE9, al", in("al") byte) };
    }
}

fn stop() -> ! {
    // SAFETY: with no interrupt table any fault is a triple fault, at which the emulator exits.
    unsafe { asm!("ud2", options(noreturn)) }
}

/// Hands out the memory above the stack once, and takes none back.
struct Heap(AtomicUsize);

#[global_allocator]
static HEAP: Heap = Heap(AtomicUsize::new(16 << 20));
/// As `megs` in `bochsrc`.
const MEMORY_LEN: usize = 1024 << 20;

// SAFETY: there is one thread, so the ranges are disjoint. They are aligned, mapped and unused.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let start = self.0.load(Relaxed).next_multiple_of(layout.align());
        if start + layout.size() > MEMORY_LEN {
            return core::ptr::null_mut();
        }
        self.0.store(start + layout.size(), Relaxed);
        start as *mut u8
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

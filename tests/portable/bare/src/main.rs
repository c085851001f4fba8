//! The checks of `portable` with no standard library. It prints the vectors that it used.

#![no_std]
#![no_main]
#![cfg_attr(
    target_arch = "powerpc",
    allow(stable_features),
    feature(asm_experimental_arch)
)]

extern crate alloc;

#[path = "../../src/kernels.rs"]
mod kernels;
#[path = "../../src/machines.rs"]
mod machines;
mod system;
#[path = "../../src/texts.rs"]
mod texts;

use core::alloc::{GlobalAlloc, Layout};
use core::cell::UnsafeCell;
use core::fmt::Write;

use system::{Console, exit};

// A function expects a return address on the stack, and a process starts without one.
#[cfg(target_arch = "x86_64")]
core::arch::global_asm!(".globl _start", "_start: call {}", sym start);

/// The host's prebuilt `core` refers to this, though nothing unwinds.
#[cfg(target_arch = "x86_64")]
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[cfg_attr(not(target_arch = "x86_64"), unsafe(export_name = "_start"))]
extern "C" fn start() -> ! {
    kernels::sets();
    kernels::maps();
    machines::bulk_loops();
    machines::whole_inputs();
    let [words, baseline, widest] = kernels::vector_names();
    let _ = writeln!(Console, "{words} {baseline} {widest}");
    exit(0)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    let _ = writeln!(Console, "{info}");
    exit(1)
}

const HEAP_BYTES: usize = 1 << 20;

/// Hands out its bytes in order, and starts again whenever all have come back.
struct Heap(UnsafeCell<([u8; HEAP_BYTES], usize, usize)>);

#[global_allocator]
static HEAP: Heap = Heap(UnsafeCell::new(([0; HEAP_BYTES], 0, 0)));

// SAFETY: the program has one thread.
unsafe impl Sync for Heap {}

// SAFETY: blocks that are alive never overlap.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let heap = self.0.get();
        unsafe {
            let (bytes, used, alive) = (&raw mut (*heap).0, &mut (*heap).1, &mut (*heap).2);
            let start = *used + bytes.cast::<u8>().add(*used).align_offset(layout.align());
            (*used, *alive) = (start + layout.size(), *alive + 1);
            assert!(*used <= HEAP_BYTES, "the heap is full");
            bytes.cast::<u8>().add(start)
        }
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {
        let heap = self.0.get();
        unsafe {
            (*heap).2 -= 1;
            if (*heap).2 == 0 {
                (*heap).1 = 0;
            }
        }
    }
}

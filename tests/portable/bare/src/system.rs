//! Writing and exiting: Linux's system calls, or under WebAssembly two imports.

use core::fmt;

pub struct Console;

impl fmt::Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: it only reads the text.
        unsafe { call(WRITE, 1, text.as_ptr().expose_provenance(), text.len()) };
        Ok(())
    }
}

pub fn exit(status: usize) -> ! {
    loop {
        // SAFETY: it ends the program.
        unsafe { call(EXIT, status, 0, 0) };
    }
}

const NUMBERS: (usize, usize) = if cfg!(target_arch = "aarch64") {
    (64, 93)
} else if cfg!(target_arch = "x86_64") {
    (1, 60)
} else {
    (4, 1)
};
const WRITE: usize = NUMBERS.0;
const EXIT: usize = NUMBERS.1;

#[cfg(target_arch = "wasm32")]
#[link(wasm_import_module = "system")]
unsafe extern "C" {
    fn call(number: usize, a: usize, b: usize, c: usize);
}

#[cfg(not(target_arch = "wasm32"))]
unsafe fn call(number: usize, a: usize, b: usize, c: usize) {
    use core::arch::asm;

    unsafe {
        #[cfg(target_arch = "aarch64")]
        asm!("svc 0", in("x8") number, inout("x0") a => _, in("x1") b, in("x2") c);
        // The number goes in r7, which is the frame pointer and so cannot be an operand.
        #[cfg(target_arch = "arm")]
        asm!("push {{r7}}", "mov r7, r3", "svc 0", "pop {{r7}}",
             in("r3") number, inout("r0") a => _, in("r1") b, in("r2") c);
        #[cfg(target_arch = "powerpc")]
        asm!("sc", in("r0") number, in("r3") a, in("r4") b, in("r5") c, clobber_abi("C"));
        #[cfg(target_arch = "x86_64")]
        asm!("syscall", in("rax") number, in("rdi") a, in("rsi") b, in("rdx") c, clobber_abi("C"));
    }
}

//! A program with no standard library and no allocator, which would not link if the reader needed either.

#![no_std]
#![no_main]

use fst_runtime::paged::Dictionary;

#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let flash: &[u8] = include_bytes!("../../fixtures/version-1.paged");
    let words = Dictionary::new(flash, [0; 256]).unwrap();
    assert_eq!(words.contains("walking"), Ok(true));
    assert_eq!(words.contains("walks"), Ok(false));
    assert_eq!(words.longest_prefix("thence"), Ok(Some("then")));
    assert_eq!(words.get_into("日本", &mut [0; 16]), Ok(Some("Japan")));
    0
}

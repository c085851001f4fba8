//! Access to the cache through a shared reference: a mutex with `std`, a `RefCell` without.

use core::ops::DerefMut;

#[cfg(not(feature = "std"))]
pub(super) use core::cell::RefCell as Lock;
#[cfg(feature = "std")]
pub(super) use std::sync::Mutex as Lock;

#[cfg(not(feature = "std"))]
pub(super) fn lock<T>(lock: &Lock<T>) -> impl DerefMut<Target = T> {
    lock.borrow_mut()
}

#[cfg(feature = "std")]
pub(super) fn lock<T>(lock: &Lock<T>) -> impl DerefMut<Target = T> {
    // A source that panics leaves the cache consistent.
    lock.lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}

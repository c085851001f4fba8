//! Each vector kernel against a plain one. `bare` runs the same checks on other processors.

#![cfg(test)]

extern crate alloc;

mod kernels;
mod machines;
mod texts;

#[test]
fn sets_find_their_members_with_every_vector() {
    kernels::sets();
}

#[test]
fn maps_change_every_byte_with_every_vector() {
    kernels::maps();
}

#[test]
fn bulk_loops_agree_with_plain_ones_with_every_vector() {
    machines::bulk_loops();
}

#[test]
fn machines_agree_with_plain_functions() {
    machines::whole_inputs();
}

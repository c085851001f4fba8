//! A word or a line, straight into a vector that has room for it.
//!
//! The general way can grow the vector and leave the bulk loop, and saves registers for that on
//! every call. It takes a third of the time for a word. So this way is tried first, and where it
//! does not reach the end of the input the general one starts again.

use alloc::vec::Vec;
use core::mem::MaybeUninit;

use super::layout::CELL;
use super::line::{LONGEST_LINE, Line};
use super::{SLACK, short};
use crate::transducer::machine::Automaton;
use crate::transducer::{Rejected, engine, tree::OnePass};
use crate::vector::{self, BASELINE, Kernel, NARROWEST, Vector, WIDEST};

/// The automaton is the whole machine, and has a bulk loop.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn append<A: Automaton>(
    automaton: &A,
    text: &[u8],
    output: &mut Vec<u8>,
) -> Result<(), Rejected> {
    if text.len() <= NARROWEST {
        let call = Call::<A, NARROWEST> {
            automaton,
            text,
            output,
        };
        call.run(BASELINE)
    } else if text.len() <= WIDEST {
        two_vectors(automaton, text, output)
    } else if text.len() <= LONGEST_LINE {
        vector::dispatch(Call::<A, LONGEST_LINE> {
            automaton,
            text,
            output,
        })
    } else {
        in_general(automaton, text, output)
    }
}

#[inline(never)]
fn two_vectors<A: Automaton>(
    automaton: &A,
    text: &[u8],
    output: &mut Vec<u8>,
) -> Result<(), Rejected> {
    Call::<A, WIDEST> {
        automaton,
        text,
        output,
    }
    .run(BASELINE)
}

#[inline(never)]
fn in_general<A: Automaton>(
    automaton: &A,
    text: &[u8],
    output: &mut Vec<u8>,
) -> Result<(), Rejected> {
    engine::append(OnePass(*automaton), None, text, output)
}

/// Runs the kernel for texts of up to `LONGEST` bytes, between the initial and the final output.
struct Call<'a, A, const LONGEST: usize> {
    automaton: &'a A,
    text: &'a [u8],
    output: &'a mut Vec<u8>,
}

impl<A: Automaton, const LONGEST: usize> Kernel for Call<'_, A, LONGEST> {
    type Output = Result<(), Rejected>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<V: Vector>(self, vector: V) -> Self::Output {
        let Self {
            automaton,
            text,
            output,
        } = self;
        let (before, spare) = (output.len(), output.spare_capacity_mut());
        if let Some(bulk) = &automaton.pass().bulk
            && bulk.initial.is_in_line()
            && bulk.ending.is_in_line()
            && spare.len() >= text.len() + SLACK + 2 * CELL
        {
            let (opening, closing) = (bulk.initial.kind(), bulk.ending.kind());
            if opening > 0 {
                spare[..CELL].copy_from_slice(&bulk.initial.0.to_le_bytes().map(MaybeUninit::new));
            }
            let limit = spare.len() - CELL;
            let room = &mut spare[opening..limit];
            let (read, written) = if const { LONGEST == NARROWEST } {
                short::word(BASELINE, bulk, text, room)
            } else if const { LONGEST == WIDEST } {
                short::two_vectors(BASELINE, bulk, text, room)
            } else {
                Line {
                    automaton,
                    text,
                    room,
                }
                .run(vector)
            };
            if read == text.len() {
                let end = opening + written;
                // SAFETY: the kernel has initialised so many bytes of its room, behind which a cell
                // fits. A cell in line holds all of its output.
                unsafe {
                    if closing > 0 {
                        let place = spare.as_mut_ptr().add(end).cast::<[u8; CELL]>();
                        place.write(bulk.ending.0.to_le_bytes());
                    }
                    output.set_len(before + end + closing);
                }
                return Ok(());
            }
        }
        crate::hint::cold_path();
        in_general(automaton, text, output)
    }
}

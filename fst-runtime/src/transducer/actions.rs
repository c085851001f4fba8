//! Hands a grammar's actions to the caller's closure.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::ControlFlow;

use super::cursor::Listener;
use super::machine::Actions;
use super::{Rejected, Transducer};

/// The place where an action stands, counted in bytes from the start of the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Offsets {
    /// The bytes of input before the action.
    pub input: usize,
    /// The bytes of output before the action.
    pub output: usize,
}

impl<M: Actions> Transducer<M> {
    /// Appends the output for `input` to `output`, and calls `on_action` for each action in order.
    ///
    /// If `on_action` breaks, the run ends with that value, and `output` has what came before the
    /// action. The rest of the input may not have been checked.
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`. Then `output` is left as it was, but actions before
    /// the rejected byte may have been reported.
    pub fn apply_with<B>(
        &self,
        input: impl AsRef<[u8]>,
        output: &mut Vec<u8>,
        on_action: impl FnMut(&'static M::Action, Offsets) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Rejected> {
        let (input, before) = (input.as_ref(), output.len());
        let shift = before.wrapping_neg();
        let run = |listener: Listener<'_>| self.run(input, output, listener);
        match listening(&self.machine, shift, on_action, run) {
            (Some((value, _)), _) => Ok(ControlFlow::Break(value)),
            (None, Ok(())) => Ok(ControlFlow::Continue(())),
            (None, Err(halt)) => {
                output.truncate(before);
                Err(self.rejection(input, halt))
            }
        }
    }
}

/// Calls `run` with a listener that forwards to `on_action`, and returns what that broke with and
/// where. Adding `output_shift` turns a length of the buffer into an output offset.
pub(super) fn listening<M: Actions, B, T>(
    machine: &M,
    output_shift: usize,
    on_action: impl FnMut(&'static M::Action, Offsets) -> ControlFlow<B>,
    run: impl FnOnce(Listener<'_>) -> T,
) -> (Option<(B, Offsets)>, T) {
    let caller = RefCell::new((on_action, None));
    let result = run(Some(&|action, symbols, written| {
        let lookahead = machine.passes()[0].lookahead.as_ref();
        let offsets = Offsets {
            input: symbols / lookahead.map_or(1, |lookahead| usize::from(lookahead.label_width)),
            output: written.wrapping_add(output_shift),
        };
        let (on_action, stop) = &mut *caller.borrow_mut();
        let flow = on_action(&machine.actions()[action as usize], offsets);
        *stop = flow.break_value().map(|value| (value, offsets));
        stop.is_none()
    }));
    (caller.into_inner().1, result)
}

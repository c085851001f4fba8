//! Hands a grammar's actions to the caller's closure.

use alloc::vec::Vec;
use core::mem::{self, MaybeUninit};
use core::ops::ControlFlow;

use super::buffer::Buffer;
use super::machine::Actions;
use super::sink::Sink;
use super::stream::Run;
use super::tree::Node;
use super::{Rejected, Transducer, engine};

/// The place where an action stands, counted in bytes from the start of the run.
///
/// ```
/// # use {fst_runtime::transducer::Offsets, std::ops::ControlFlow};
/// fst_macros::transducer! {
///     static MARK: Transducer<()> = replace { "&" => "and", @(()) "!" };
/// }
/// let first = MARK.apply_with("R&D!", &mut Vec::new(), |(), at| ControlFlow::Break(at));
/// assert_eq!(first, Ok(ControlFlow::Break(Offsets { input: 3, output: 5 })));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Offsets {
    /// The bytes of input before the action.
    pub input: usize,
    /// The bytes of output before the action.
    pub output: usize,
}

impl<M: Reporting> Transducer<M> {
    /// Appends the output for `input` to `output`, and calls `on_action` for each action in order.
    ///
    /// If `on_action` breaks, the run ends with that value, and `output` has what came before the
    /// action. The rest of the input may not have been checked. If it panics, `output` keeps what
    /// it held before the call.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// fst_macros::transducer! {
    ///     static MASK: Transducer<()> = replace { @(()) ('0'..='9'+ => "#") };
    /// }
    /// let (mut output, mut starts) = (Vec::new(), Vec::new());
    /// let run = MASK.apply_with("10 or 200", &mut output, |(), at| {
    ///     starts.push(at.input);
    ///     ControlFlow::<()>::Continue(())
    /// });
    /// assert!(run.is_ok() && output == b"# or #" && starts == [0, 6]);
    /// ```
    ///
    /// # Errors
    ///
    /// If the grammar does not accept `input`. Then `output` is left as it was, but actions before
    /// the rejected byte may have been reported.
    pub fn apply_with<B>(
        &self,
        input: impl AsRef<[u8]>,
        output: &mut Vec<u8>,
        on_action: impl FnMut(&'static M::Reported, Offsets) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Rejected> {
        let (input, before, run) = (input.as_ref(), output.len(), None);
        match Call::make(Call { input, output, run }, &self.machine, on_action) {
            (Some((value, _)), _) => Ok(ControlFlow::Break(value)),
            (None, Ok(())) => Ok(ControlFlow::Continue(())),
            (None, Err(rejected)) => {
                output.truncate(before);
                Err(rejected)
            }
        }
    }
}

/// The arguments of a call that reports actions.
pub struct Call<'a> {
    pub(super) input: &'a [u8],
    pub(super) output: &'a mut Vec<u8>,
    /// Present if the input is a chunk of a stream.
    pub(super) run: Option<&'a mut Run>,
}

impl Call<'_> {
    /// Also returns what `on_action` broke with, and where.
    #[inline]
    pub(super) fn make<M: Reporting, B>(
        self,
        machine: &M,
        mut on_action: impl FnMut(&'static M::Reported, Offsets) -> ControlFlow<B>,
    ) -> (Option<(B, Offsets)>, Result<(), Rejected>) {
        let mut stop = None;
        let stop_place = &mut stop;
        let result = machine.report(self, move |action, offsets| {
            match on_action(action, offsets) {
                ControlFlow::Continue(()) => false,
                ControlFlow::Break(value) => {
                    *stop_place = Some((value, offsets));
                    true
                }
            }
        });
        (stop, result)
    }
}

/// A machine that can report its actions.
#[doc(hidden)]
pub trait Reporting {
    type Reported: 'static;

    /// `on_action` says whether to stop, which counts as a rejection.
    fn report(
        &self,
        call: Call<'_>,
        on_action: impl FnMut(&'static Self::Reported, Offsets) -> bool,
    ) -> Result<(), Rejected>;
}

impl<M: Actions> Reporting for M {
    type Reported = M::Action;

    #[inline]
    fn report(
        &self,
        Call { input, output, run }: Call<'_>,
        mut on_action: impl FnMut(&'static M::Action, Offsets) -> bool,
    ) -> Result<(), Rejected> {
        // Adding this turns a length of the vector into an offset in the run's output.
        let shift = run
            .as_ref()
            .map_or(0, |run| run.written)
            .wrapping_sub(output.len());
        let (mut stopped, halt_offset) = (false, input.len());
        let has_stopped = &mut stopped;
        let on_action = move |action: u32, input: usize, written: usize| {
            let offsets = Offsets {
                input,
                output: written.wrapping_add(shift),
            };
            let stops = on_action(&self.actions()[action as usize], offsets);
            if stops {
                *has_stopped = true;
            }
            stops
        };
        let mut listener = Listener {
            on_action,
            origin: 0,
            symbols_per_byte: 1,
        };
        let mut result = Ok(());
        let whole = Buffer::appending(output, |buffer| {
            let mut sink = Listening {
                buffer: mem::take(buffer),
                listener: Some(&mut listener),
            };
            let mut whole = Ok(());
            match run {
                Some(run) => result = run.feed(self, input, &mut sink),
                None => whole = self.root().run(input, &mut sink),
            }
            *buffer = sink.buffer;
            whole
        });
        match whole {
            Ok(()) => result,
            // Finding the place of a rejection would read the rest of the input.
            Err(_) if stopped => Err(Rejected::stopped(halt_offset)),
            Err(halt) => Err(engine::rejection(self.domain(), input, halt)),
        }
    }
}

/// The closure that takes each action's number, input offset and output length.
struct Listener<F> {
    on_action: F,
    /// Where the input of the running node starts in that of the machine.
    origin: usize,
    symbols_per_byte: usize,
}

/// A buffer with a listener. The machine's code is compiled for each type of closure, so that it
/// can be inlined there.
struct Listening<'a, 'b, F> {
    buffer: Buffer<'a>,
    listener: Option<&'b mut Listener<F>>,
}

impl<F> Default for Listening<'_, '_, F> {
    #[inline]
    fn default() -> Self {
        Self {
            buffer: Buffer::default(),
            listener: None,
        }
    }
}

impl<F: FnMut(u32, usize, usize) -> bool> Sink for Listening<'_, '_, F> {
    const GROWS: bool = true;

    #[inline]
    fn written(&self) -> usize {
        self.buffer.written()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&mut self, bytes: &[u8]) {
        self.buffer.write(bytes);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_block<const N: usize>(
        &mut self,
        block: &[u8; N],
        len: usize,
        patch: Option<(usize, u8)>,
    ) {
        self.buffer.write_block(block, len, patch);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn room(&mut self, wanted: usize) -> &mut [MaybeUninit<u8>] {
        // SAFETY: the caller's promise.
        unsafe { self.buffer.room(wanted) }
    }

    #[inline]
    unsafe fn commit(&mut self, len: usize) {
        // SAFETY: the caller's promise.
        unsafe { self.buffer.commit(len) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stops_at(&mut self, action: u32, offset: usize) -> bool {
        let Some(listener) = &mut self.listener else {
            return false;
        };
        let mut offset = offset;
        if listener.symbols_per_byte > 1 {
            crate::hint::cold_path();
            offset /= listener.symbols_per_byte;
        }
        let offset = listener.origin.wrapping_add(offset);
        (listener.on_action)(action, offset, self.buffer.written())
    }

    #[inline]
    fn shift_input(&mut self, bytes: usize) {
        if let Some(listener) = &mut self.listener {
            listener.origin = listener.origin.wrapping_add(bytes);
        }
    }

    #[inline]
    fn set_symbols_per_byte(&mut self, symbols: usize) {
        if let Some(listener) = &mut self.listener {
            listener.symbols_per_byte = symbols;
        }
    }
}

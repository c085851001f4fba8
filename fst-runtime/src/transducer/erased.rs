//! One type for every transducer.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::convert::Infallible;

use super::engine::Engine;
use super::machine::Compiled;
use super::relay::Consumer;
use super::{Rejected, SliceError, Transducer};
#[cfg(feature = "alloc")]
use super::{
    actions::{Call, Offsets, Reporting},
    machine::Actions,
    stream::Run,
};

/// A `Copy` handle of any transducer, with all of its methods. Each call goes through a pointer.
///
/// [`as_dyn`](Transducer::as_dyn) gives one that ignores actions. `A` is the type of the actions
/// of one from `as_dyn_with_actions`.
///
/// ```
/// use fst_runtime::DynTransducer;
///
/// fst_macros::transducer! {
///     static SHOUT: Transducer = replace { translate('a'..='z', 'A'..='Z') };
///     static DASHES: Transducer = replace { " "+ => "-" };
/// }
/// static STYLES: [DynTransducer; 2] = [SHOUT.as_dyn(), DASHES.as_dyn()];
/// assert_eq!(STYLES.map(|style| style.apply("a  b").unwrap()), ["A  B", "a-b"]);
/// ```
pub type DynTransducer<A = Infallible> = Transducer<Erased<A>>;

#[cfg(feature = "alloc")]
type OnAction<'a, A> = &'a mut dyn FnMut(&'static A, Offsets) -> bool;

/// The machine of a [`DynTransducer`].
pub struct Erased<A: 'static> {
    engine: &'static (dyn Engine + Sync),
    #[cfg(feature = "alloc")]
    report: fn(Call<'_>, OnAction<'_, A>) -> Result<(), Rejected>,
    action: core::marker::PhantomData<fn() -> A>,
}

impl<A> Clone for Erased<A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Erased<A> {}

impl<M: Compiled + Sync> Transducer<M> {
    /// A handle whose type is the same for every static. See [`DynTransducer`].
    #[must_use]
    pub const fn as_dyn(&'static self) -> DynTransducer {
        let machine = Erased {
            engine: &self.machine,
            #[cfg(feature = "alloc")]
            report: |call, _| match call.run {
                Some(run) => M::NEW.feed(run, call.input, call.output),
                None => M::NEW.append(call.input, call.output),
            },
            action: core::marker::PhantomData,
        };
        Transducer { machine }
    }
}

#[cfg(feature = "alloc")]
impl<M: Compiled + Actions + Sync> Transducer<M> {
    /// A handle whose type is the same for every static with this type of actions.
    ///
    /// ```
    /// use {fst_runtime::DynTransducer, std::ops::ControlFlow};
    ///
    /// fst_macros::transducer! {
    ///     static FIND: Transducer<u8> = replace { @(7) "needle" };
    /// }
    /// let find: DynTransducer<u8> = FIND.as_dyn_with_actions();
    /// let first = find.apply_with("a needle", &mut Vec::new(), |&n, at| ControlFlow::Break((n, at.input)));
    /// assert_eq!(first, Ok(ControlFlow::Break((7, 2))));
    /// ```
    #[must_use]
    pub const fn as_dyn_with_actions(&'static self) -> DynTransducer<M::Action> {
        let machine = Erased {
            engine: &self.machine,
            report: |call, on_action| M::NEW.report(call, on_action),
            action: core::marker::PhantomData,
        };
        Transducer { machine }
    }
}

#[cfg(feature = "alloc")]
impl<A> Reporting for Erased<A> {
    type Reported = A;

    fn report(
        &self,
        call: Call<'_>,
        mut on_action: impl FnMut(&'static A, Offsets) -> bool,
    ) -> Result<(), Rejected> {
        (self.report)(call, &mut on_action)
    }
}

impl<A> Engine for Erased<A> {
    #[cfg(feature = "alloc")]
    fn append(&self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected> {
        self.engine.append(input, output)
    }

    #[cfg(feature = "alloc")]
    fn lines(&self, input: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected> {
        self.engine.lines(input, output)
    }

    #[cfg(feature = "alloc")]
    fn feed(&self, run: &mut Run, chunk: &[u8], output: &mut Vec<u8>) -> Result<(), Rejected> {
        self.engine.feed(run, chunk, output)
    }

    fn to_slice(&self, input: &[u8], output: &mut [u8]) -> Result<usize, SliceError> {
        self.engine.to_slice(input, output)
    }

    fn relay(&self, input: &[u8], consumer: Consumer<'_>) -> Result<(), Rejected> {
        self.engine.relay(input, consumer)
    }

    fn accepts(&self, input: &[u8]) -> bool {
        self.engine.accepts(input)
    }

    fn plainly_keeps(&self, input: &[u8]) -> bool {
        self.engine.plainly_keeps(input)
    }

    fn likely_room(&self, input_len: usize) -> usize {
        self.engine.likely_room(input_len)
    }
}

//! Output that goes straight to a formatter.

use core::{fmt, str};

use super::Transducer;
use super::engine::Engine;

impl<M: Engine> Transducer<M> {
    /// Returns a value that writes the output for `input` when it is formatted.
    ///
    /// A one-pass machine allocates nothing, unless the format has a width or a precision.
    ///
    /// ```
    /// fst_macros::transducer! {
    ///     static ESCAPE: Transducer = replace { "<" => "&lt;", "&" => "&amp;" };
    /// }
    /// assert_eq!(format!("<b>{}</b>", ESCAPE.display("R&D")), "<b>R&amp;D</b>");
    /// ```
    ///
    /// Formatting fails with [`fmt::Error`] where [`apply`](Self::apply) would fail, and some output
    /// may have been written by then. `format!` and `to_string` panic on that error, so ask
    /// [`accepts`](Self::accepts) first if the grammar rejects any input.
    pub fn display<T: AsRef<[u8]>>(&self, input: T) -> Display<'_, M, T> {
        Display {
            transducer: self,
            input,
        }
    }
}

/// The output of a transducer for one input. See [`Transducer::display`].
///
/// ```
/// fst_macros::transducer! {
///     static DASHES: Transducer = replace { " " => "-" };
/// }
/// assert_eq!(format!("{:>5}", DASHES.display("a b")), "  a-b");
/// ```
#[must_use = "nothing is written until this is formatted"]
pub struct Display<'a, M, T> {
    transducer: &'a Transducer<M>,
    input: T,
}

impl<M: Engine, T: AsRef<[u8]>> fmt::Display for Display<'_, M, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Padding comes before the text, and depends on its length.
        #[cfg(feature = "alloc")]
        if formatter.width().is_some() || formatter.precision().is_some() {
            let mut text = alloc::string::String::new();
            self.write(&mut text)?;
            return formatter.pad(&text);
        }
        self.write(formatter)
    }
}

impl<M: Engine, T: AsRef<[u8]>> Display<'_, M, T> {
    fn write(&self, to: &mut dyn fmt::Write) -> fmt::Result {
        let mut unfinished = Ok(0);
        let run = self
            .transducer
            .machine
            .relay(self.input.as_ref(), &mut |piece| {
                if unfinished.is_ok() {
                    unfinished = write_characters(piece, to);
                }
                unfinished.unwrap_or(0)
            });
        match (run, unfinished) {
            (Ok(()), Ok(0)) => Ok(()),
            _ => Err(fmt::Error),
        }
    }
}

/// Returns the length of the character that `piece` ends in the middle of.
#[inline]
fn write_characters(piece: &[u8], to: &mut dyn fmt::Write) -> Result<usize, fmt::Error> {
    let text = match str::from_utf8(piece) {
        Err(error) if error.error_len().is_none() => str::from_utf8(&piece[..error.valid_up_to()]),
        whole => whole,
    };
    let text = text.or(Err(fmt::Error))?;
    to.write_str(text)?;
    Ok(piece.len() - text.len())
}

impl<M, T> fmt::Debug for Display<'_, M, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Display").finish_non_exhaustive()
    }
}

//! Tropical weights, as integers so that equal sums compare equal.

/// In billionths.
pub type Weight = i128;

/// The weight of what is not there: no arc, or a state that is not final.
pub const INFINITE: Weight = Weight::MAX;

const LARGEST: f32 = 1e18;

/// The tools hold weights as `f32`, and print 0.1 as `0.100000001` or 100.1 as `100.099998`. The
/// shortest decimal that gives the same `f32` is what was meant.
pub fn parse(field: &[u8]) -> Option<Weight> {
    let text = str::from_utf8(field).ok()?;
    let stored: f32 = text.parse().ok()?;
    if stored == f32::INFINITY {
        return Some(INFINITE);
    }
    let meant: f64 = stored.to_string().parse().ok()?;
    (stored.abs() <= LARGEST).then(|| (meant * 1e9).round() as Weight)
}

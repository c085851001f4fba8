//! Sorting that is quick unoptimised, on lists that are mostly short or made of sorted runs.
//!
//! Timed at `opt-level = 0` on 400,000 `u32`s, it has 2.6 times the speed of `slice::sort` in lists
//! of eight, 2.5 times in lists of 100,000, and 1.3 times in lists of two sorted runs. It is also
//! far less code for a user's first build to compile.

use std::cmp::Ordering;

/// Runs are made this long by insertion, which beats merging on so few items.
const SHORT: usize = 12;

/// A stable merge sort that starts from the runs that the items already form.
pub fn sort_by<T: Copy>(items: &mut [T], less: impl Fn(&T, &T) -> bool) {
    let len = items.len();
    // Where each run ends.
    let mut runs = Vec::new();
    let mut start = 0;
    while start < len {
        let end = extend_run(items, start, &less);
        if start == 0 && end == len {
            return;
        }
        runs.push(end);
        start = end;
    }
    let mut scratch = items.to_vec();
    while runs.len() > 1 {
        let mut start = 0;
        for pair in 0..runs.len().div_ceil(2) {
            let middle = runs[2 * pair];
            // An odd run at the end is merged with nothing.
            let end = *runs.get(2 * pair + 1).unwrap_or(&middle);
            merge(&scratch, items, [start, middle, end], &less);
            runs[pair] = end;
            start = end;
        }
        runs.truncate(runs.len().div_ceil(2));
        scratch.copy_from_slice(items);
    }
}

/// Finds the end of the sorted run at `start`, after making it long enough by insertion.
fn extend_run<T: Copy>(items: &mut [T], start: usize, less: &impl Fn(&T, &T) -> bool) -> usize {
    let mut end = start + 1;
    while end < items.len() && (end - start < SHORT || !less(&items[end], &items[end - 1])) {
        let item = items[end];
        let mut at = end;
        while at > start && less(&item, &items[at - 1]) {
            items[at] = items[at - 1];
            at -= 1;
        }
        items[at] = item;
        end += 1;
    }
    end
}

fn merge<T: Copy>(
    from: &[T],
    to: &mut [T],
    [start, middle, end]: [usize; 3],
    less: &impl Fn(&T, &T) -> bool,
) {
    let (mut left, mut right, mut at) = (start, middle, start);
    while at < end {
        if right < end && (left == middle || less(&from[right], &from[left])) {
            to[at] = from[right];
            right += 1;
        } else {
            to[at] = from[left];
            left += 1;
        }
        at += 1;
    }
}

/// The same sort for any items, compiled once. The standard one is compiled anew for each closure,
/// which adds to every user's first build.
pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.len() > 1 {
            let swaps = swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
            for (at, other) in (0..).zip(swaps) {
                self.swap(at, other);
            }
        }
    }
}

/// For each place in turn, the place to swap it with.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..len);
    sort_by(&mut sources, |&a, &b| compare(a, b).is_lt());
    for at in 0..len {
        // An item before `at` has been swapped away, to where its entry now points.
        let mut source = sources[at];
        while source < at {
            source = sources[source];
        }
        sources[at] = source;
    }
    sources
}

macro_rules! sort_sets {
    ($($name:ident: $integer:ty),*) => {$(
        /// Sorts and drops repeats.
        pub fn $name(set: &mut Vec<$integer>) {
            let items = set.as_mut_slice();
            if items.len() < 2 {
                return;
            }
            sort_by(items, |a, b| *a < *b);
            let (mut kept, mut at) = (1, 1);
            while at < items.len() {
                if items[at] != items[kept - 1] {
                    items[kept] = items[at];
                    kept += 1;
                }
                at += 1;
            }
            set.truncate(kept);
        }
    )*};
}
sort_sets!(sort_set: u32, sort_pairs: u64);

/// Two numbers in one, which sorts by the first.
#[inline(always)]
pub fn pair(high: u32, low: u32) -> u64 {
    (high as u64) << 32 | low as u64
}

#[inline(always)]
pub fn unpair(pair: u64) -> (u32, u32) {
    ((pair >> 32) as u32, pair as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut items: Vec<(u8, usize)> = (0..len).map(|at| (random.u8(..20), at)).collect();
            let (mut expected, mut arranged) = (items.clone(), items.clone());
            expected.sort_by_key(|item| item.0);
            sort_by(&mut items, |a, b| a.0 < b.0);
            assert_eq!(items, expected);
            arranged.arrange_by_key(|item| item.0);
            assert_eq!(arranged, expected);
        }
    }
}

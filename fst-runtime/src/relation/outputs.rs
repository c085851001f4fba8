//! The outputs of one input, and the search that finds them.

use alloc::{boxed::Box, vec::Vec};
use core::{fmt, iter::FusedIterator, mem};

use super::{
    capitals,
    collections::Seen,
    lattice::{ENDLESS, Lattice},
    output::{CutShort, Output},
    paths::Paths,
    ranking::Ranking,
    step::{Place, Settings},
    symbols::{Input, Token, UNREAD},
    tables::Tables,
};

/// The default of [`Outputs::max_steps`]. A million steps take about 50 ms and 50 MB at most.
const STEPS: usize = 1_000_000;
const STEPS_PER_BYTE: usize = 1_000;
/// Tokens, moves, nodes and settings are numbered in 32 bits, and none can outrun these two.
const MOST_STEPS: usize = 100_000_000;
const LONGEST_INPUT: usize = 100_000_000;

/// How much of a text is cut at first when looking for a prefix. Few words are longer.
const FIRST_WINDOW: usize = 16;

/// The work that a search has done, and may do.
#[derive(Default)]
pub struct Steps {
    spent: usize,
    limit: usize,
}

impl Steps {
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.spent = self.spent.saturating_add(steps);
        (self.spent <= self.limit).then_some(())
    }
}

enum Progress {
    NotStarted,
    /// All outputs are in `paths`, and this one is next.
    Listed(usize),
    Ranked(Box<Ranking>),
    Ended,
}

/// The outputs for one input, which [`Relation::outputs`](super::Relation::outputs) gives.
///
/// It can be [restarted](Self::restart) on another input. With [`next_ref`](Self::next_ref), a loop
/// over many words then allocates only while the buffers grow.
///
/// ```
/// fst_macros::transducer! { static ANALYSE: Relation = ("cat" | "dog") (("s" => "<pl>") | insert("<sg>")); }
/// let (mut outputs, mut all) = (ANALYSE.outputs(""), String::new());
/// for word in ["cats", "cow", "dog"] {
///     outputs.restart(word);
///     while let Some(output) = outputs.next_ref() {
///         all += output.text();
///     }
/// }
/// assert_eq!(all, "cat<pl>dog<sg>");
/// ```
#[must_use = "the outputs are found only when they are asked for"]
pub struct Outputs {
    /// The relation, and the one of its choices that is being searched.
    first_choice: &'static Tables,
    tables: &'static Tables,
    input: Input,
    settings: Settings,
    paths: Paths,
    progress: Progress,
    max_steps: Option<usize>,
    steps: Steps,
    /// The texts given so far, where the search by itself could repeat one.
    seen: Seen,
    /// A text from the ranking, and a text with its capitals restored.
    ranked: Vec<u8>,
    restored: Vec<u8>,
    current: Output,
}

impl Outputs {
    #[inline]
    pub(super) fn new(tables: &'static Tables) -> Self {
        Self {
            first_choice: tables,
            tables,
            input: Input::default(),
            settings: Settings::default(),
            paths: Paths::default(),
            progress: Progress::Ended,
            max_steps: None,
            steps: Steps::default(),
            seen: Seen::default(),
            ranked: Vec::new(),
            restored: Vec::new(),
            current: Output::default(),
        }
    }

    /// Changes the limit on the search for one input's outputs.
    ///
    /// A step follows an arc or writes a byte. The default is a million, and a thousand more for
    /// each byte of the input; no limit is above a hundred million. An input with few paths is
    /// answered whatever the limit. Past it, the iterator ends and [`cut_short`](Self::cut_short)
    /// tells of that. What it has given until then is right, and in order.
    ///
    /// ```
    /// fst_macros::transducer! { static LAUGH: Relation = "ha" insert("!")*; }
    /// let mut outputs = LAUGH.outputs("ha").max_steps(1000);
    /// assert!(outputs.by_ref().count() > 10);
    /// assert!(outputs.cut_short().is_some());
    /// ```
    #[inline]
    pub fn max_steps(mut self, steps: usize) -> Self {
        self.max_steps = Some(steps);
        self.set_limit();
        self
    }

    /// Whether the search has stopped at its [limit](Self::max_steps).
    #[inline]
    #[must_use]
    pub fn cut_short(&self) -> Option<CutShort> {
        let Steps { spent, limit } = self.steps;
        (spent > limit).then_some(CutShort { limit })
    }

    /// Starts over on another input, and keeps the buffers.
    #[inline]
    pub fn restart(&mut self, input: impl AsRef<[u8]>) {
        let input = input.as_ref();
        self.tables = self.first_choice;
        self.start(input, input.len());
    }

    /// As [`next`](Iterator::next), but lends the output instead of allocating it.
    #[inline]
    pub fn next_ref(&mut self) -> Option<&Output> {
        if let Progress::NotStarted = self.progress {
            self.progress = self.search().unwrap_or(Progress::Ended);
        }
        let is_found = self.advance().is_some();
        if !is_found {
            self.progress = Progress::Ended;
        }
        is_found.then_some(&self.current)
    }

    #[inline]
    fn start(&mut self, text: &[u8], window: usize) {
        if window > LONGEST_INPUT {
            (self.steps.spent, self.steps.limit) = (usize::MAX, MOST_STEPS);
            self.progress = Progress::Ended;
            return;
        }
        self.input.cut(self.tables, text, window);
        self.seen.clear();
        self.steps.spent = 0;
        self.set_limit();
        self.progress = Progress::NotStarted;
    }

    #[inline]
    fn set_limit(&mut self) {
        let default = STEPS.saturating_add(STEPS_PER_BYTE.saturating_mul(self.input.length));
        self.steps.limit = self.max_steps.unwrap_or(default).min(MOST_STEPS);
    }

    #[inline]
    fn search(&mut self) -> Option<Progress> {
        loop {
            let progress = self.search_choice()?;
            let (Progress::Ended, Some(next)) = (&progress, self.tables.otherwise) else {
                return Some(progress);
            };
            let (text, length) = (&mut self.ranked, self.input.length);
            mem::swap(text, &mut self.input.text);
            self.tables = next;
            self.input.cut(next, &text[..length], length);
        }
    }

    /// It has ended at once if there is no output.
    #[inline]
    fn search_choice(&mut self) -> Option<Progress> {
        self.input.look_ahead();
        let (tables, input, steps) = (self.tables, &self.input, &mut self.steps);
        let mut lattice = if let Some(tree) = tables.tree {
            (tree.lattice)(&tree.root, tables, &input.text[..input.length], steps)?
        } else if self.paths.follow(tables, input, &mut self.settings)
            && self.paths.collect_outputs(tables, input)
        {
            let has_outputs = !self.paths.found.is_empty();
            return Some(if has_outputs {
                Progress::Listed(0)
            } else {
                Progress::Ended
            });
        } else {
            Lattice::build(tables, input, &mut self.settings, steps)?
        };
        lattice.find_costs(tables, input, steps)?;
        Some(match lattice.nodes[0].rest {
            ENDLESS => Progress::Ended,
            _ => Progress::Ranked(Box::new(Ranking::new(lattice))),
        })
    }

    #[inline]
    fn advance(&mut self) -> Option<()> {
        let (tables, input) = (self.tables, &self.input);
        let has_capitals = tables.match_capitals && input.text.len() > input.length;
        loop {
            let (mut text, weight, has_lowered, may_repeat) = match &mut self.progress {
                Progress::Listed(next) => {
                    let all = &self.paths.found;
                    let found = all.get(mem::replace(next, *next + 1))?;
                    // Repeats of one weight were neighbours, and are gone.
                    let weights_differ = all[0].weight != all[all.len() - 1].weight;
                    let may_repeat = weights_differ || (has_capitals && all.len() > 1);
                    (
                        self.paths.text(found),
                        found.weight,
                        found.has_lowered,
                        may_repeat,
                    )
                }
                Progress::Ranked(ranking) => {
                    let (weight, has_lowered) =
                        ranking.next(tables, input, &mut self.steps, &mut self.ranked)?;
                    (&self.ranked[..], weight, has_lowered, has_capitals)
                }
                Progress::NotStarted | Progress::Ended => return None,
            };
            if has_lowered {
                self.restored.clear();
                capitals::restore(
                    tables.tags,
                    &input.text[..input.length],
                    text,
                    &mut self.restored,
                );
                text = &self.restored;
            }
            if !may_repeat || self.seen.add(text) {
                self.current
                    .set(text, weight as f64 * tables.weight_unit as f64 / 1e9);
                return Some(());
            }
        }
    }

    /// Starts on the longest prefix that is accepted and at which `may_end` holds, and returns its
    /// length. If the search for it is cut short, so are the outputs, and the prefix is empty.
    #[inline]
    pub(super) fn restart_on_prefix(
        &mut self,
        text: &[u8],
        may_end: &dyn Fn(usize) -> bool,
    ) -> Option<usize> {
        let first = self.first_choice;
        if first.tree.is_none() && first.otherwise.is_none() {
            return self.longest_in_automaton(text, may_end);
        }
        // An automaton in front of a tree may accept too much, and then a shorter prefix is tried.
        let (mut too_long, mut spent) = (usize::MAX, 0);
        loop {
            let mut longest = None;
            for choice in core::iter::successors(Some(first), |it| it.otherwise) {
                self.tables = choice;
                longest = longest
                    .max(self.longest_in_automaton(text, &|it| it < too_long && may_end(it)));
                if self.cut_short().is_some() {
                    return Some(0);
                }
            }
            too_long = longest?;
            self.restart(&text[..too_long]);
            // All tries share one limit.
            let progress = self.steps.spend(spent).and_then(|()| self.search());
            self.progress = Progress::Ended;
            match progress {
                None => return Some(0),
                Some(Progress::Ended) => spent = self.steps.spent,
                Some(progress) => {
                    self.progress = progress;
                    return longest;
                }
            }
        }
    }

    /// The same in the automaton of the current choice alone.
    #[inline]
    fn longest_in_automaton(
        &mut self,
        text: &[u8],
        may_end: &dyn Fn(usize) -> bool,
    ) -> Option<usize> {
        let mut window = FIRST_WINDOW;
        loop {
            self.start(text, window.min(text.len()));
            let (mut longest, mut needs_more) = (None, false);
            let is_listed = self.reach(may_end, &mut |token, accepts| {
                needs_more |= token.symbol == UNREAD;
                if accepts && may_end(token.start as usize) {
                    longest = longest.max(Some(token.start as usize));
                }
            });
            if self.cut_short().is_some() {
                self.progress = Progress::Ended;
                return Some(0);
            }
            if !needs_more {
                let length = longest?;
                if !(is_listed && self.keep_outputs_of(length)) {
                    self.restart(&text[..length]);
                }
                return longest;
            }
            window = window.saturating_mul(4);
        }
    }

    /// Shows `visit` the token of each place that a path reaches, and whether it accepts there.
    /// Returns whether the paths were few enough to be listed.
    #[inline]
    fn reach(
        &mut self,
        may_end: &dyn Fn(usize) -> bool,
        visit: &mut impl FnMut(&Token, bool),
    ) -> bool {
        if self.cut_short().is_some() {
            return false;
        }
        self.input.add_ends(may_end);
        self.input.look_ahead();
        let (tables, input, paths) = (self.tables, &self.input, &mut self.paths);
        let mut visit = |place: Place, accepts| visit(&input.tokens[place.token as usize], accepts);
        if paths.follow(tables, input, &mut self.settings) {
            let moves = paths.moves.all();
            moves.iter().for_each(|taken| visit(taken.to, false));
            paths
                .found
                .iter()
                .for_each(|found| visit(moves[found.last as usize].to, true));
            return true;
        }
        if let Some(lattice) = Lattice::build(tables, input, &mut self.settings, &mut self.steps) {
            lattice
                .nodes
                .iter()
                .for_each(|node| visit(node.place, node.accepts));
        }
        false
    }

    /// Makes the listed paths that end behind `length` bytes the outputs, if they are few enough.
    #[inline]
    fn keep_outputs_of(&mut self, length: usize) -> bool {
        let (moves, tokens) = (self.paths.moves.all(), &self.input.tokens);
        let end = |last: u32| tokens[moves[last as usize].to.token as usize].start as usize;
        self.paths.found.retain(|found| end(found.last) == length);
        (self.input.length, self.progress) = (length, Progress::Listed(0));
        self.paths.collect_outputs(self.tables, &self.input)
    }
}

impl Iterator for Outputs {
    type Item = Output;

    #[inline]
    fn next(&mut self) -> Option<Output> {
        self.next_ref()?;
        Some(mem::take(&mut self.current))
    }
}

impl FusedIterator for Outputs {}

impl fmt::Debug for Outputs {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Outputs").finish_non_exhaustive()
    }
}

//! `regex`, and the classes of characters that other leaves share with it.

use std::rc::Rc;

use fst_automata::scanner::ranges_of;
use fst_automata::{Arc, FIRST_ASSERTION, LimitExceeded, Nft, StateId, SymbolRange};
use fst_base::diagnostic::Diagnostic;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look, Repetition};

use super::classes::byte_range;
use super::expression::Lowering;
use super::mode::{Mode, Place};
use crate::syntax::grammar::tree::Expr;

/// A class with more ranges is worth building only once, and is named if a limit is passed.
const WIDE_CLASS: usize = 32;

/// The class of a pattern that is known to be one.
pub fn known_class(pattern: &str) -> ClassUnicode {
    match regex_syntax::parse(pattern).map(Hir::into_kind) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    }
}

fn parse(pattern: &Rc<Expr>, ignore_case: bool) -> Result<Hir, Diagnostic> {
    let text = pattern.text("a pattern")?;
    let mut parser = regex_syntax::ParserBuilder::new();
    let parser = parser.utf8(false).case_insensitive(ignore_case);
    parser.nest_limit(100).build().parse(text).map_err(|error| {
        let (problem, place) = match &error {
            regex_syntax::Error::Parse(error) => {
                (error.kind().to_string(), error.span().start.offset)
            }
            regex_syntax::Error::Translate(error) => {
                (error.kind().to_string(), error.span().start.offset)
            }
            _ => (error.to_string(), 0),
        };
        let rest: String = text[place..].chars().take(20).collect();
        let column = text[..place].chars().count() + 1;
        Diagnostic::new(format!("bad pattern: {problem}"))
            .at(&pattern.span)
            .note(format!("at character {column} of the pattern: `{rest}`"))
    })
}

pub fn misplaced_assertion() -> Diagnostic {
    Diagnostic::new("an anchor or a word boundary can only begin or end the input of a rule")
        .help("there it is the rule's context, as `after !word` or `before end` would be; elsewhere a pattern matches as a whole")
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(it) if !it.greedy && it.max != Some(it.min))
        || hir.kind().subs().iter().any(is_lazy)
}

impl Lowering<'_> {
    pub(super) fn parsed(&mut self, pattern: &Rc<Expr>, mode: Mode) -> Result<Rc<Hir>, Diagnostic> {
        let text = pattern.text("a pattern")?.as_bytes();
        let key = [text, &[mode.ignore_case.into()]].concat();
        if let Some(known) = self.pattern_texts.find(&key) {
            return Ok(Rc::clone(&self.patterns[known as usize]));
        }
        let hir = Rc::new(parse(pattern, mode.ignore_case)?);
        self.pattern_texts.intern(&key);
        self.patterns.push(Rc::clone(&hir));
        Ok(hir)
    }

    /// Last character first, if the mode is flipped.
    pub(super) fn regex(&mut self, pattern: &Rc<Expr>, mode: Mode) -> Result<Nft, Diagnostic> {
        let hir = self.parsed(pattern, mode)?;
        let has_assertions = !hir.properties().look_set().is_empty();
        if has_assertions && matches!(mode.place, Place::Elsewhere | Place::Operand) {
            return Err(misplaced_assertion().at(&pattern.span));
        }
        let known_classes = self.classes.len();
        let greedy = self.greedy(&hir, mode);
        if self.classes.len() > known_classes && mode.alphabet == 0 {
            self.wide_class.get_or_insert(pattern.span.clone());
        }
        let greedy = Rc::unwrap_or_clone(greedy?);
        if mode.is_greedy
            || matches!(mode.place, Place::Elsewhere | Place::Matched)
            || !is_lazy(&hir)
        {
            return Ok(greedy);
        }
        self.lazy(&hir, greedy, mode)?.ok_or_else(|| {
            Diagnostic::new("lazy repetition cannot be honoured here")
                .at(&pattern.span)
                .note("it works in a pattern that is a rule's whole input, and that does not end with an assertion")
                .help("write the whole input as one pattern, or say what the repetition must not pass, as in `<[^>]+>`")
        })
    }

    /// The acceptor whose longest match is the match of the `regex` crate, if there is one.
    fn lazy(&mut self, hir: &Hir, greedy: Nft, mode: Mode) -> Result<Option<Nft>, Diagnostic> {
        let parts = match hir.kind() {
            HirKind::Concat(parts) => parts.as_slice(),
            _ => std::slice::from_ref(hir),
        };
        let reads = |part: &Hir| !matches!(part.kind(), HirKind::Look(_));
        let first = parts.iter().position(reads).unwrap_or(0);
        let behind = parts.iter().rposition(reads).map_or(first, |last| last + 1);
        let core = Hir::concat(parts[first..behind].to_vec());
        if mode.flipped || !core.properties().look_set().is_empty() {
            return Ok(None);
        }
        let mut ordered = Nft::nothing();
        let end = self.add_in_order(&core, &mut ordered, StateId::START, mode)?;
        ordered.accept(end);
        let first_matches = ordered.first_matches(&self.budget)?;
        let is_whole = mode.place == Place::WholeInput;
        // Laziness makes no difference either if an assertion leaves one place for the end.
        let is_line = ordered.never_reads(b'\n'.into());
        let fixes_end = |part: &Hir| match part.kind() {
            HirKind::Look(look) => *look == Look::End || (*look == Look::EndLF && is_line),
            _ => false,
        };
        if first_matches.reads_the_same(&ordered, &self.budget)?
            || (is_whole && parts[behind..].iter().any(fixes_end))
        {
            return Ok(Some(greedy));
        }
        if !is_whole || behind < parts.len() {
            return Ok(None);
        }
        let leading = self.greedy(&Hir::concat(parts[..first].to_vec()), mode)?;
        Ok(Some(Nft::concat(
            &[&leading, &first_matches],
            &self.budget,
        )?))
    }

    /// Adds `hir` behind `from`, which has no arcs yet, and returns the state at its end. The arcs of
    /// each state are in the order in which a backtracking search tries them.
    fn add_in_order(
        &mut self,
        hir: &Hir,
        nft: &mut Nft,
        mut from: StateId,
        mode: Mode,
    ) -> Result<StateId, LimitExceeded> {
        self.budget.check_states(nft.state_count())?;
        self.budget.spend(32)?;
        if let HirKind::Concat(_) | HirKind::Capture(_) = hir.kind() {
            for part in hir.kind().subs() {
                from = self.add_in_order(part, nft, from, mode)?;
            }
            return Ok(from);
        }
        let end = nft.add_state();
        match hir.kind() {
            HirKind::Alternation(parts) => {
                for part in parts {
                    let start = nft.add_state();
                    nft.add_arc(from, Arc::silent(start));
                    let last = self.add_in_order(part, nft, start, mode)?;
                    nft.add_arc(last, Arc::silent(end));
                }
            }
            HirKind::Repetition(repeat) => self.add_repetition(repeat, nft, from, end, mode)?,
            _ => nft.add_between(from, &*self.greedy(hir, mode)?, end, &self.budget)?,
        }
        Ok(end)
    }

    /// `x{n,}` is `x{n-1}` and then `x+`, and `x*` is `(x+)?`, as in the `regex` crate. It matters
    /// where `x` can match nothing.
    fn add_repetition(
        &mut self,
        repeat: &Repetition,
        nft: &mut Nft,
        mut from: StateId,
        end: StateId,
        mode: Mode,
    ) -> Result<(), LimitExceeded> {
        let choose = |nft: &mut Nft, from, more| {
            let order = if repeat.greedy {
                [more, end]
            } else {
                [end, more]
            };
            nft.add_arc(from, Arc::silent(order[0]));
            nft.add_arc(from, Arc::silent(order[1]));
        };
        let mut start = from;
        for copy in 0..repeat.max.unwrap_or(repeat.min.max(1)) {
            start = nft.add_state();
            match copy < repeat.min {
                true => nft.add_arc(from, Arc::silent(start)),
                false => choose(nft, from, start),
            }
            from = self.add_in_order(&repeat.sub, nft, start, mode)?;
        }
        match repeat.max {
            None => choose(nft, from, start),
            Some(_) => nft.add_arc(from, Arc::silent(end)),
        }
        Ok(())
    }

    /// Everything that `hir` can match. In the input of a rule, an assertion is a symbol.
    fn greedy(&mut self, hir: &Hir, mode: Mode) -> Result<Rc<Nft>, LimitExceeded> {
        let mut parts = Vec::new();
        for part in hir.kind().subs() {
            parts.push(self.greedy(part, mode)?);
        }
        if let HirKind::Class(Class::Bytes(class)) = hir.kind() {
            let ranges = class.ranges().iter();
            parts.extend(ranges.map(|range| Rc::new(byte_range(range.start(), range.end()))));
        }
        let (mut all, budget) = (Vec::from_iter(parts.iter().map(|it| &**it)), &self.budget);
        Ok(Rc::new(match hir.kind() {
            HirKind::Look(look) if mode.place != Place::Matched => {
                let symbol = FIRST_ASSERTION + look.as_repr().trailing_zeros();
                Nft::range(SymbolRange::single(symbol))
            }
            HirKind::Empty | HirKind::Look(_) => Nft::literal(b""),
            HirKind::Literal(literal) => Nft::literal(&mode.text(&literal.0)),
            HirKind::Class(Class::Unicode(class)) => return self.class(class, mode),
            HirKind::Capture(_) => return Ok(parts.remove(0)),
            HirKind::Repetition(repeat) => all[0].repeat(repeat.min, repeat.max, budget)?,
            HirKind::Concat(_) => {
                if mode.flipped {
                    all.reverse();
                }
                Nft::concat(&all, budget)?
            }
            HirKind::Class(Class::Bytes(_)) | HirKind::Alternation(_) => Nft::union(&all, budget)?,
        }))
    }

    /// One character of `class`, whatever the mode says about case.
    pub(super) fn class(
        &mut self,
        class: &ClassUnicode,
        mode: Mode,
    ) -> Result<Rc<Nft>, LimitExceeded> {
        for (known, alphabet, acceptor) in &self.classes {
            if *alphabet == mode.alphabet && known == class {
                return Ok(Rc::clone(acceptor));
            }
        }
        self.budget.spend(class.ranges().len() as u64 * 16)?;
        let acceptor = Rc::new(match &self.alphabet {
            Some(alphabet) if mode.alphabet != 0 => alphabet.acceptor(class),
            _ => Nft::chars(&ranges_of(class)),
        });
        if class.ranges().len() > WIDE_CLASS {
            (self.classes).push((class.clone(), mode.alphabet, Rc::clone(&acceptor)));
        }
        Ok(acceptor)
    }
}

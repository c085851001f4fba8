//! Timing contenders against each other.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use crate::Table;

const ROUNDS: usize = 101;
/// Slow races stop early, but not before this many rounds.
const FEWEST_ROUNDS: usize = 5;
const PATIENCE: Duration = Duration::from_secs(6);
/// Quick contenders repeat their work until a sample takes this long.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(2);

/// How to show a time, and how much work one call of a contender does.
#[derive(Clone, Copy)]
pub enum Unit {
    /// What an item is called, and the number of items.
    NanosecondsPer(&'static str, usize),
    MicrosecondsPer(&'static str, usize),
    /// The number of input bytes.
    MegabytesPerSecond(usize),
}

impl Unit {
    fn show(self, seconds: f64) -> (String, f64) {
        match self {
            Self::NanosecondsPer(item, count) => {
                (format!("ns per {item}"), seconds * 1e9 / count as f64)
            }
            Self::MicrosecondsPer(item, count) => {
                (format!("µs per {item}"), seconds * 1e6 / count as f64)
            }
            Self::MegabytesPerSecond(bytes) => ("MB/s".into(), bytes as f64 / 1e6 / seconds),
        }
    }
}

/// Does the job once, and leaves its answer in the buffer.
type Job<'a> = Box<dyn FnMut(&mut Vec<u8>) + 'a>;

/// Contenders that do one job. The names of this project's start with `ours`.
pub struct Race<'a> {
    unit: Unit,
    contenders: Vec<(String, Job<'a>)>,
}

impl<'a> Race<'a> {
    pub fn new(unit: Unit) -> Self {
        Self {
            unit,
            contenders: Vec::new(),
        }
    }

    /// Adds a contender whose answer is a count or a checksum.
    pub fn counter(&mut self, name: &str, mut job: impl FnMut() -> usize + 'a) -> &mut Self {
        self.writer(name, move |answer| answer.extend(job().to_le_bytes()))
    }

    /// Adds a contender whose answer is what it appends to an empty buffer, which is reused.
    pub fn writer(&mut self, name: &str, job: impl FnMut(&mut Vec<u8>) + 'a) -> &mut Self {
        self.contenders.push((name.into(), Box::new(job)));
        self
    }

    /// Records each contender's median time. They take turns in a random order, so that noise and
    /// the caches that another leaves behind hit them alike.
    ///
    /// # Panics
    ///
    /// If any answer, in any round, differs from the first contender's.
    pub fn run(&mut self, table: &mut Table) {
        let (mut expected, mut answer) = (Vec::new(), Vec::new());
        self.contenders[0].1(&mut expected);
        let mut sample = |(name, job): &mut (String, Job), calls: u32| {
            let start = Instant::now();
            for _ in 0..calls {
                answer.clear();
                job(black_box(&mut answer));
            }
            let time = start.elapsed() / calls;
            if answer != expected {
                let same = answer.iter().zip(&expected).take_while(|(a, b)| a == b);
                panic!("the answer of {name} differs at byte {}", same.count());
            }
            time
        };
        let calls_for = |once| SHORTEST_SAMPLE.div_duration_f64(once).clamp(1.0, 1e6) as u32;
        let warm_ups = self.contenders.iter_mut().map(|each| sample(each, 1));
        let calls: Vec<_> = warm_ups.map(calls_for).collect();

        let count = self.contenders.len();
        let mut times = vec![Vec::new(); count];
        let (mut turns, mut random) = (Vec::from_iter(0..count), fastrand::Rng::with_seed(1));
        let start = Instant::now();
        for round in 0..ROUNDS {
            if round >= FEWEST_ROUNDS && start.elapsed() > PATIENCE {
                break;
            }
            random.shuffle(&mut turns);
            for &index in &turns {
                times[index].push(sample(&mut self.contenders[index], calls[index]));
            }
        }
        for ((name, _), mut times) in self.contenders.iter().zip(times) {
            times.sort();
            let seconds = times[times.len() / 2].as_secs_f64();
            let (column, value) = self.unit.show(seconds);
            table.set(name, &column, value);
            table.times.push((name.clone(), seconds));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic = "the answer of wrong differs"]
    fn a_wrong_answer_stops_the_race() {
        Race::new(Unit::NanosecondsPer("call", 1))
            .counter("right", || 1)
            .counter("wrong", || 2)
            .run(&mut Table::default());
    }
}

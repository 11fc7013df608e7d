//! A pair of cells is a rectangle in the matrix of targets and sources, and a sound trace tiles the
//! matrix. A sweep down the targets keeps only the steps in the current row's count of cover, so a
//! pair costs four additions, however many points it has.

use std::ops::Range;

use super::Trace;

/// The number of faulty runs after which the sweep stops. Only a hopeless trace has that many.
const MOST_RUNS: usize = 30_000_000;
/// How many blocks of each kind are kept for naming and grouping.
const MOST_BLOCKS: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub targets: Range<u32>,
    pub sources: Range<u32>,
}

/// Pairs of points that share a fault.
#[derive(Default)]
pub struct Faulty {
    pub pairs: u64,
    pub blocks: Vec<Block>,
    /// Whether some blocks were left out.
    pub has_more: bool,
}

#[derive(Default)]
pub struct Coverage {
    pub missed: Faulty,
    pub doubled: Faulty,
    /// If so, the counts are lower bounds.
    pub gave_up: bool,
}

/// Sources that the rows from `since` on cover `cover` times.
#[derive(Clone, Copy)]
struct Run {
    start: u32,
    end: u32,
    cover: i32,
    since: u32,
}

/// How the count of cover changes from each source to the next, less the 1 that is wanted.
struct Row {
    steps: Vec<i32>,
    /// Every place where `steps` is not 0, and some where it is.
    suspects: Vec<u32>,
    is_suspect: Vec<bool>,
}

impl Row {
    fn add(&mut self, sources: Range<u32>, amount: i32) {
        for (place, step) in [(sources.start, amount), (sources.end, -amount)] {
            self.steps[place as usize] += step;
            if !std::mem::replace(&mut self.is_suspect[place as usize], true) {
                self.suspects.push(place);
            }
        }
    }

    fn faulty_runs(&mut self, since: u32) -> Vec<Run> {
        self.suspects.retain(|&place| {
            self.is_suspect[place as usize] = self.steps[place as usize] != 0;
            self.is_suspect[place as usize]
        });
        self.suspects.sort();
        let mut cover = 1;
        let runs = self.suspects.windows(2).filter_map(|ends| {
            cover += self.steps[ends[0] as usize];
            (cover != 1).then_some(Run { start: ends[0], end: ends[1], cover, since })
        });
        runs.collect()
    }
}

impl Coverage {
    pub fn of(trace: &Trace) -> Self {
        let (count, by_target) = (trace.targets().len(), trace.by_target());
        let mut events: Vec<(u32, usize, i32)> = (trace.cells.iter().enumerate())
            .flat_map(|(at, cell)| {
                cell.runs().flat_map(move |run| [(run.start, at, 1), (run.end, at, -1)])
            })
            .collect();
        events.sort();

        let places = trace.points.len() + 1;
        let mut row =
            Row { steps: vec![0; places], suspects: Vec::new(), is_suspect: vec![false; places] };
        row.add(trace.sources(), -1);
        let (mut coverage, mut open, mut met) = (Self::default(), Vec::new(), 0);
        let (mut events, mut at) = (events.into_iter().peekable(), 0);
        while at < count as u32 && !coverage.gave_up {
            while let Some((_, cell, amount)) = events.next_if(|event| event.0 == at) {
                for &(source, _) in by_target.of(cell) {
                    trace.cell(source).runs().for_each(|run| row.add(run, amount));
                }
            }
            let mut runs = row.faulty_runs(at);
            coverage.carry_over(&open, &mut runs, at);
            met += runs.len();
            open = runs;
            at = events.peek().map_or(count as u32, |event| event.0.min(count as u32));
            coverage.gave_up = met > MOST_RUNS && at < count as u32;
        }
        coverage.carry_over(&open, &mut [], at);
        coverage
    }

    /// Runs that go on into `next` keep their first row. The others end before row `at`.
    fn carry_over(&mut self, open: &[Run], next: &mut [Run], at: u32) {
        let mut next = next.iter_mut().peekable();
        for run in open {
            while next.next_if(|later| later.start < run.start).is_some() {}
            let key = |run: &Run| (run.start, run.end, run.cover);
            if let Some(same) = next.next_if(|later| key(later) == key(run)) {
                same.since = run.since;
                continue;
            }
            let faulty = if run.cover == 0 { &mut self.missed } else { &mut self.doubled };
            faulty.pairs += u64::from(at - run.since) * u64::from(run.end - run.start);
            if faulty.blocks.len() < MOST_BLOCKS {
                faulty.blocks.push(Block { targets: run.since..at, sources: run.start..run.end });
            } else {
                faulty.has_more = true;
            }
        }
    }
}

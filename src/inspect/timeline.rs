use serde::{Deserialize, Serialize};

use super::breakpoint::Facts;
use super::pair::Test;
use super::{Breakpoints, Decided};
use crate::fmm::{CellId, Decision, Decisions, Pair, Side, Step, Traversal};
use crate::trace::RuleTest;

/// The solver's traversal, open at any step. It keeps checkpoints and replays from the nearest.
pub struct Timeline<'a> {
    decisions: &'a Decisions,
    /// At every `stride`th step, from the first.
    checkpoints: Vec<Cursor<'a>>,
    stride: u32,
    total: Tally,
}

/// The decisions so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tally {
    pub far: u32,
    pub near: u32,
    pub splits: u32,
    /// The pairs of vertices that the far and near pairs stand for.
    pub settled: u64,
}

/// The traversal just after one step.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Frame {
    /// The step's number, from 0.
    pub index: u32,
    pub step: Decided,
    pub test: Test,
    /// In place of `test`, for a trace with rules of its own.
    pub rules: Vec<RuleTest>,
    /// The pair whose split gave this step. `None` for the roots.
    pub opened: Option<Decided>,
    /// Whether `opened` came off the stack for this step.
    pub popped: bool,
    /// The top is last.
    pub stack: Vec<Decided>,
    /// The pairs of `opened` that are still to come.
    pub waiting: Vec<[u32; 2]>,
    pub tally: Tally,
    /// Whether a breakpoint holds here.
    pub is_break: bool,
}

/// A way along the timeline. None goes past either end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "move", content = "by", rename_all = "kebab-case")]
pub enum Move {
    Stay,
    /// Advances by this number of steps, or to the first breakpoint among them.
    Play(u32),
    /// To the first step after all that lies under the opened pair.
    Over,
    /// To the next breakpoint or the end.
    Next,
    /// To the previous breakpoint or the start.
    Previous,
}

#[derive(Clone)]
struct Cursor<'a> {
    traversal: Traversal<'a>,
    step: Step,
    /// The stack's height once the opened pair was off it, and the step at which that was.
    floor: usize,
    popped_at: u32,
    tally: Tally,
}

impl Facts for Decisions {
    fn level(&self, cell: u32) -> u32 {
        self.tree.cell(CellId(cell)).level
    }

    fn margin(&self, step: Decided) -> Option<f64> {
        let pair = Pair { target: CellId(step.target), source: CellId(step.source) };
        let Test { flip, theta, is_asked, .. } = Test::of_own(self, pair);
        is_asked.then(|| (flip - theta).abs() / theta)
    }

    fn is_broken(&self, _: Decided) -> bool {
        false
    }
}

impl Tally {
    pub fn steps(&self) -> u32 {
        self.far + self.near + self.splits
    }
}

impl<'a> Cursor<'a> {
    fn first(decisions: &'a Decisions) -> Self {
        let mut traversal = decisions.traversal();
        let step = traversal.next().expect("the roots are always a step");
        let mut cursor = Self { traversal, step, floor: 0, popped_at: 0, tally: Tally::default() };
        cursor.count(decisions);
        cursor
    }

    fn index(&self) -> u32 {
        self.tally.steps() - 1
    }

    /// False at the end.
    #[inline]
    fn advance(&mut self, decisions: &Decisions) -> bool {
        let opened = self.traversal.opened();
        let Some(step) = self.traversal.next() else { return false };
        self.step = step;
        self.count(decisions);
        if self.traversal.opened() != opened {
            let pushed = matches!(step.decision, Decision::Split(_));
            self.floor = self.traversal.stack().len() - usize::from(pushed);
            self.popped_at = self.index();
        }
        true
    }

    #[inline]
    fn count(&mut self, Decisions { tree, .. }: &Decisions) {
        let Step { pair, decision } = self.step;
        match decision {
            Decision::M2L => self.tally.far += 1,
            Decision::P2P => self.tally.near += 1,
            Decision::Split(_) => return self.tally.splits += 1,
        }
        let count = |cell| u64::from(tree.cell(cell).count);
        self.tally.settled += count(pair.target) * count(pair.source);
    }
}

impl<'a> Timeline<'a> {
    const MOST_CHECKPOINTS: usize = 1024;

    pub fn new(decisions: &'a Decisions) -> Self {
        let mut cursor = Cursor::first(decisions);
        let (mut checkpoints, mut stride) = (vec![cursor.clone()], 1_u32);
        while cursor.advance(decisions) {
            if cursor.index() & (stride - 1) != 0 {
                continue;
            }
            if checkpoints.len() == Self::MOST_CHECKPOINTS {
                stride *= 2;
                checkpoints.retain(|kept| kept.index().is_multiple_of(stride));
            }
            checkpoints.push(cursor.clone());
        }
        Self { decisions, checkpoints, stride, total: cursor.tally }
    }

    pub fn total(&self) -> Tally {
        self.total
    }

    /// The far, near and split steps in each of at most `most` even stretches.
    pub fn profile(&self, most: usize) -> Vec<[u32; 3]> {
        let every = self.checkpoints.len().div_ceil(most.max(1));
        let inner = self.checkpoints.iter().step_by(every).map(|cursor| cursor.tally);
        let ends: Vec<Tally> =
            [Tally::default()].into_iter().chain(inner).chain([self.total]).collect();
        let between = |[from, to]: &[Tally; 2]| {
            [to.far - from.far, to.near - from.near, to.splits - from.splits]
        };
        ends.array_windows().map(between).filter(|stretch| *stretch != [0; 3]).collect()
    }

    /// The frame that `how` leads to from step `from`.
    pub fn go(&self, from: u32, how: Move, breakpoints: &Breakpoints) -> Frame {
        let stops = |cursor: &Cursor| {
            breakpoints
                .stop_at(self.decisions, Decided::new(cursor.step.pair, cursor.step.decision))
        };
        let mut cursor = self.at(from);
        let (from, floor) = (cursor.index(), cursor.floor);
        match how {
            Move::Stay => {}
            Move::Play(steps) => {
                self.run(&mut cursor, |now| now.index() - from >= steps || stops(now));
            }
            Move::Over => self.run(&mut cursor, |now| now.floor < floor),
            Move::Next => self.run(&mut cursor, stops),
            Move::Previous => cursor = self.at(self.last_before(from, stops).unwrap_or(0)),
        }
        self.frame(&cursor, stops(&cursor))
    }

    fn at(&self, index: u32) -> Cursor<'a> {
        let nearest = ((index / self.stride) as usize).min(self.checkpoints.len() - 1);
        let mut cursor = self.checkpoints[nearest].clone();
        while cursor.index() < index && cursor.advance(self.decisions) {}
        cursor
    }

    fn run(&self, cursor: &mut Cursor, stops: impl Fn(&Cursor) -> bool) {
        while cursor.advance(self.decisions) && !stops(cursor) {}
    }

    fn last_before(&self, end: u32, stops: impl Fn(&Cursor) -> bool) -> Option<u32> {
        self.checkpoints.iter().rev().filter(|start| start.index() < end).find_map(|start| {
            let (mut cursor, end) = (start.clone(), end.min(start.index() + self.stride));
            let mut found = stops(&cursor).then(|| cursor.index());
            while cursor.advance(self.decisions) && cursor.index() < end {
                found = stops(&cursor).then(|| cursor.index()).or(found);
            }
            found
        })
    }

    fn frame(&self, cursor: &Cursor, is_break: bool) -> Frame {
        let Cursor { traversal, step, tally, .. } = cursor;
        let split = |&(pair, side): &(Pair, Side)| Decided::new(pair, Decision::Split(side));
        let (mut ahead, mut waiting) = (traversal.clone(), Vec::new());
        while let Some(next) = ahead.next().filter(|_| ahead.opened() == traversal.opened()) {
            waiting.push([next.pair.target.0, next.pair.source.0]);
        }
        Frame {
            index: cursor.index(),
            step: Decided::new(step.pair, step.decision),
            test: Test::of_own(self.decisions, step.pair),
            rules: Vec::new(),
            opened: traversal.opened().as_ref().map(split),
            popped: cursor.index() > 0 && cursor.popped_at == cursor.index(),
            stack: traversal.stack().iter().map(split).collect(),
            waiting,
            tally: *tally,
            is_break,
        }
    }
}

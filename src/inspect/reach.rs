use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::trace::{Entry, Trace};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// Who acts on the points.
    Sources,
    /// Whom the points act on.
    Targets,
}

/// The pairs that take in all of some points on one side.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ReachLists"))]
pub struct Reach {
    /// The cell on the points' own side, and its partner.
    pub near: Vec<[u32; 2]>,
    pub far: Vec<[u32; 2]>,
    /// The kind of each near pair, and then of each far one.
    pub pair_kinds: Vec<u8>,
    /// How many points there are of each kind.
    pub counts: Vec<u32>,
    /// How each point is reached, in tree order: one of the constants below.
    #[serde(skip)]
    pub kinds: Vec<u8>,
}

impl Reach {
    pub const MISSED: u8 = 0;
    pub const DOUBLED: u8 = 1;
    pub const NEAR: u8 = 2;
    /// Decided further down, for each part of a cell by itself.
    pub const SPLIT: u8 = 3;
    /// Plus the partner's level. Where a trace has lists of its own, any of them, plus its number.
    pub const FAR: u8 = 4;
    /// A point of the other tree, which cannot be a partner.
    pub const APART: u8 = 63;

    pub fn of(trace: &Trace, points: Range<u32>, direction: Direction) -> Self {
        let sides = |entry: Entry| match direction {
            Direction::Sources => [entry.target, entry.source],
            Direction::Targets => [entry.source, entry.target],
        };
        let meets: Vec<bool> = trace.cells.iter().map(|cell| cell.meets(&points)).collect();
        let mut pairs = Vec::new();
        // Summed up along the points, these give how many pairs cover each: wholly, with the sum
        // of their kinds, and in part.
        let mut steps = vec![[0_i64; 3]; trace.points.len() + 1];
        trace.entries().filter(|&entry| meets[sides(entry)[0] as usize]).for_each(|entry| {
            let [own, partner] = sides(entry);
            let cell = trace.cell(partner);
            let step = if trace.cell(own).holds(&points) {
                let kind = Self::kind(trace, entry, cell.level);
                pairs.push((entry.is_far(), [own, partner], kind));
                [1, kind.into(), 0]
            } else {
                [0, 0, 1]
            };
            for run in cell.runs() {
                for (at, amount) in step.into_iter().enumerate() {
                    steps[run.start as usize][at] += amount;
                    steps[run.end as usize][at] -= amount;
                }
            }
        });

        let mut sum = [0; 3];
        let kind = |step: &[i64; 3]| {
            sum = [0, 1, 2].map(|at| sum[at] + step[at]);
            match sum {
                [0, _, 0] => Self::MISSED,
                [0, _, _] => Self::SPLIT,
                [1, kind, 0] => kind as u8,
                _ => Self::DOUBLED,
            }
        };
        let mut kinds: Vec<u8> = steps[..trace.points.len()].iter().map(kind).collect();
        let partners =
            if direction == Direction::Sources { trace.sources() } else { trace.targets() };
        let reached = &kinds[partners.start as usize..partners.end as usize];
        let mut counts = vec![0; reached.iter().fold(Self::FAR, |a, &b| a.max(b)) as usize + 1];
        reached.iter().for_each(|&kind| counts[kind as usize] += 1);
        kinds[..partners.start as usize].fill(Self::APART);
        kinds[partners.end as usize..].fill(Self::APART);
        let of = |is_far: bool| pairs.iter().filter(move |pair| pair.0 == is_far);
        let [near, far] = [false, true].map(|is_far| of(is_far).map(|pair| pair.1).collect());
        Self {
            near,
            far,
            pair_kinds: of(false).chain(of(true)).map(|pair| pair.2).collect(),
            counts,
            kinds,
        }
    }

    /// Levels and lists past 58 share a kind.
    pub(super) fn kind(trace: &Trace, entry: Entry, level: u32) -> u8 {
        match trace.theta {
            Some(_) if !entry.is_far() => Self::NEAR,
            Some(_) => Self::FAR + level.min(58) as u8,
            None => Self::FAR + entry.list.min(58),
        }
    }
}

use serde::Serialize;

use super::{Entry, Kind, Trace};

/// What a trace asks of a solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Work {
    pub points: usize,
    pub cells: usize,
    /// Pairs of cells in all far lists.
    pub m2l_pairs: usize,
    /// Pairs of cells.
    pub p2p_pairs: usize,
    /// Pairs of points.
    pub near_pairs: u64,
}

/// Where the work is, and where some could be saved.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "TraceProfile"))]
pub struct Profile {
    pub lists: Vec<ListWork>,
    /// For the one tree, or for the targets' and the sources'.
    pub leaves: Vec<Leaves>,
    /// Near pairs that a far list's rule would have accepted, by the first such list.
    pub acceptable: Vec<Acceptable>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ListWork {
    pub name: String,
    pub kind: Kind,
    pub accept: Vec<String>,
    /// Pairs of cells. A mutual one counts twice.
    pub pairs: u64,
    pub point_pairs: u64,
    /// The source's level, with the same two counts.
    pub by_level: Vec<(u32, u64, u64)>,
}

/// How many points the leaves hold, apart from the empty ones.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Leaves {
    pub count: usize,
    pub empty: usize,
    pub least: u32,
    pub median: u32,
    pub most: u32,
    /// The cell that holds most.
    pub fullest: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Acceptable {
    pub list: String,
    pub pairs: u64,
    pub point_pairs: u64,
    /// The one with the most pairs of points.
    pub largest: [u32; 2],
}

impl Trace {
    pub fn work(&self) -> Work {
        let mut work =
            Work { points: self.points.len(), cells: self.cells.len(), ..Work::default() };
        for list in &self.lists {
            if list.kind == Kind::P2p {
                let areas = list.pairs.iter().map(|&[target, source]| self.area(target, source));
                work.near_pairs = areas.fold(work.near_pairs, u64::saturating_add);
                work.p2p_pairs += list.pairs.len();
            } else {
                work.m2l_pairs += list.pairs.len();
            }
        }
        work
    }

    /// The relative L2 error of the values, over the targets that have an exact one.
    pub fn error(&self) -> Option<f64> {
        let known = || self.values.iter().filter(|[_, exact]| !exact.is_nan());
        let miss: f64 = known().map(|[value, exact]| (value - exact).powi(2)).sum();
        known().next().map(|_| (miss / known().map(|[_, exact]| exact * exact).sum::<f64>()).sqrt())
    }

    pub fn list_work(&self) -> Vec<ListWork> {
        let of_list = |list: &super::List| {
            let mut levels: Vec<(u64, u64)> = Vec::new();
            for &[target, source] in &list.pairs {
                let level = self.cell(source).level as usize;
                levels.resize(levels.len().max(level + 1), (0, 0));
                let (pairs, point_pairs) = levels[level];
                levels[level] = (pairs + 1, point_pairs.saturating_add(self.area(target, source)));
            }
            ListWork {
                name: list.name.clone(),
                kind: list.kind,
                accept: list.accept.iter().map(|rule| rule.text.clone()).collect(),
                pairs: list.pairs.len() as u64,
                point_pairs: levels.iter().map(|level| level.1).fold(0, u64::saturating_add),
                by_level: (0..)
                    .zip(levels)
                    .filter(|(_, own)| own.0 > 0)
                    .map(|(level, own)| (level, own.0, own.1))
                    .collect(),
            }
        };
        self.lists.iter().map(of_list).collect()
    }

    pub fn profile(&self) -> Profile {
        let mut is_leaf = vec![true; self.cells.len()];
        for parent in self.cells.iter().filter_map(|cell| cell.parent) {
            is_leaf[parent as usize] = false;
        }
        let leaves = |cells: std::ops::Range<u32>| {
            let mut sizes: Vec<_> = cells
                .filter(|&cell| is_leaf[cell as usize])
                .map(|cell| (self.cell(cell).size(), cell))
                .collect();
            sizes.sort_unstable();
            let (empty, filled) = sizes.split_at(sizes.partition_point(|leaf| leaf.0 == 0));
            let (&(most, fullest), median) = (filled.last()?, filled[filled.len() / 2].0);
            Some(Leaves {
                count: sizes.len(),
                empty: empty.len(),
                least: filled[0].0,
                median,
                most,
                fullest,
            })
        };
        let trees = [0..self.first_source_cell, self.first_source_cell..self.cells.len() as u32];

        let ruled: Vec<u8> = self.far_lists_with_rules().collect();
        let named = |&list: &u8| Acceptable {
            list: self.lists[usize::from(list)].name.clone(),
            ..Acceptable::default()
        };
        let mut acceptable: Vec<Acceptable> = ruled.iter().map(named).collect();
        for Entry { target, source, .. } in
            self.entries().filter(|entry| !entry.is_far() && entry.target != entry.source)
        {
            let area = self.area(target, source);
            if let Some(at) =
                ruled.iter().position(|&list| area > 0 && self.accepts(list, target, source))
            {
                let sum = &mut acceptable[at];
                if sum.pairs == 0 || area > self.area(sum.largest[0], sum.largest[1]) {
                    sum.largest = [target, source];
                }
                (sum.pairs, sum.point_pairs) =
                    (sum.pairs + 1, sum.point_pairs.saturating_add(area));
            }
        }
        acceptable.retain(|sum| sum.pairs > 0);
        Profile {
            lists: self.list_work(),
            leaves: trees.into_iter().filter_map(leaves).collect(),
            acceptable,
        }
    }
}

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use super::coverage::Block;
use super::finding::Piece;
use super::{Entry, Finding, Trace};

/// The number of blocks of doubled pairs that are searched for their entries.
pub const SEARCHED_BLOCKS: usize = 1000;

/// Finds cells by their points.
pub struct CellIndex<'a> {
    trace: &'a Trace,
    /// The cells that are not empty. Among cells with the same start, the largest comes first.
    by_start: Vec<u32>,
    /// The smallest cell around each point.
    smallest: Vec<Option<u32>>,
}

impl<'a> CellIndex<'a> {
    pub fn new(trace: &'a Trace) -> Self {
        let mut by_start: Vec<u32> = (0..trace.cells.len() as u32).collect();
        by_start.retain(|&cell| trace.cell(cell).count > 0);
        by_start.sort_by_key(|&at| (Reverse(trace.cell(at).size()), trace.cell(at).level));
        let mut smallest = vec![None; trace.points.len()];
        for &cell in &by_start {
            for run in trace.cell(cell).runs() {
                smallest[run.start as usize..run.end as usize].fill(Some(cell));
            }
        }
        by_start.sort_by_key(|&at| {
            let cell = trace.cell(at);
            (cell.start, Reverse(cell.count), Reverse(cell.level))
        });
        Self { trace, by_start, smallest }
    }

    /// The smallest cell around a point, and its ancestors.
    pub fn around(&self, point: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(self.smallest[point as usize], |&cell| self.trace.cell(cell).parent)
    }

    /// Cuts the blocks into pairs of the largest cells that fit, up to `most` of them.
    pub fn pairs(&self, blocks: &[Block], most: usize) -> impl Iterator<Item = [Piece; 2]> {
        blocks.iter().flat_map(move |block| self.pairs_in(block, most)).take(most)
    }

    fn pairs_in(&self, block: &Block, most: usize) -> Vec<[Piece; 2]> {
        let [targets, sources] =
            [&block.targets, &block.sources].map(|side| self.pieces(side.clone(), most));
        let pairs = targets
            .iter()
            .flat_map(|target| sources.iter().map(|source| [target.clone(), source.clone()]));
        pairs.take(most).collect()
    }

    /// Cuts `points` into the largest cells that fit, and whatever lies between them.
    fn pieces(&self, mut points: Range<u32>, most: usize) -> Vec<Piece> {
        const TWINS: usize = 4;
        let (Self { trace, by_start, smallest }, mut pieces) = (self, Vec::new());
        while !points.is_empty() && pieces.len() < most {
            let first = by_start.partition_point(|&cell| trace.cell(cell).start < points.start);
            let later = by_start[first..].iter().map(|&cell| (cell, trace.cell(cell).span()));
            let mut fitting = (later.take_while(|(_, span)| span.start < points.end))
                .filter(|(_, span)| span.end <= points.end);
            let piece = match fitting.next() {
                Some((cell, span)) if span.start == points.start => {
                    let twins = fitting.take_while(|(_, other)| *other == span).take(TWINS);
                    let twins = twins.map(|(twin, _)| twin).collect();
                    Piece { points: span, cell: Some(cell), twins }
                }
                next => {
                    let cell = smallest[points.start as usize];
                    let end = next.map_or(points.end, |(_, span)| span.start);
                    let end = (points.start..end)
                        .find(|&point| smallest[point as usize] != cell)
                        .unwrap_or(end);
                    Piece { points: points.start..end, cell, twins: Vec::new() }
                }
            };
            points.start = piece.points.end;
            pieces.push(piece);
        }
        pieces
    }
}

/// The entries that overlap in the blocks, up to `most` groups of them.
pub fn doubled(trace: &Trace, blocks: &[Block], most: usize) -> Vec<Finding> {
    let blocks = &blocks[..blocks.len().min(SEARCHED_BLOCKS)];
    let involved = involved(trace, blocks);
    let within = |targets: Range<u32>, sources: Range<u32>| {
        involved.iter().copied().filter(move |entry| {
            trace.cell(entry.target).meets(&targets) && trace.cell(entry.source).meets(&sources)
        })
    };
    let (mut findings, mut named) = (Vec::new(), HashSet::new());
    for block in blocks {
        let mut suspects: Vec<Entry> =
            within(block.targets.clone(), block.sources.clone()).collect();
        // An entry that is doubled all over could simply go, so it is the likelier culprit.
        suspects.sort_by_key(|entry| {
            let inside = |cell: u32, points: &Range<u32>| {
                points.start <= trace.cell(cell).start && trace.cell(cell).end() <= points.end
            };
            let is_spare =
                inside(entry.target, &block.targets) && inside(entry.source, &block.sources);
            Reverse((is_spare, trace.area(entry.target, entry.source)))
        });
        for entry in suspects {
            if findings.len() == most {
                return findings;
            }
            if named.insert(entry) {
                let [targets, sources] = [entry.target, entry.source].map(|c| trace.cell(c).span());
                let mut others: Vec<Entry> =
                    within(targets, sources).filter(|&e| e != entry).collect();
                if others.is_empty() {
                    // They meet at a stray point, outside the cells' longest runs.
                    others.extend(
                        within(block.targets.clone(), block.sources.clone())
                            .filter(|&e| e != entry),
                    );
                }
                findings.push(Finding::doubled(trace, entry, &others));
                named.extend(others);
            }
        }
    }
    findings
}

/// The entries that share both a row and a column with some block: few, as a rule.
fn involved(trace: &Trace, blocks: &[Block]) -> Vec<Entry> {
    if blocks.is_empty() {
        return Vec::new();
    }
    let touched = |side: fn(&Block) -> &Range<u32>| -> Vec<bool> {
        trace.cells.iter().map(|cell| blocks.iter().any(|block| cell.meets(side(block)))).collect()
    };
    let (rows, columns) = (touched(|block| &block.targets), touched(|block| &block.sources));
    trace.entries().filter(|e| rows[e.target as usize] && columns[e.source as usize]).collect()
}

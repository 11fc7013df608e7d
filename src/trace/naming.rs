use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use super::coverage::Block;
use super::finding::Piece;
use super::{Entry, Finding, Trace};

/// The pairs of cells that would fill the blocks, up to `most` of them.
pub fn missed(trace: &Trace, blocks: &[Block], most: usize) -> Vec<Finding> {
    let mut by_start: Vec<u32> = (0..trace.cells.len() as u32).collect();
    by_start.retain(|&cell| trace.cell(cell).count > 0);
    by_start.sort_by_key(|&at| {
        let cell = trace.cell(at);
        (cell.start, Reverse(cell.count), Reverse(cell.level))
    });
    let mut findings = Vec::new();
    for block in blocks {
        let room = most - findings.len();
        let sources = pieces(trace, &by_start, block.sources.clone(), room);
        let targets = pieces(trace, &by_start, block.targets.clone(), room);
        let pairs = targets.iter().flat_map(|target| sources.iter().map(move |s| (target, s)));
        findings.extend(pairs.take(room).map(|(to, from)| Finding::missed(trace, to, from)));
    }
    findings
}

/// Cuts `points` into the largest cells that fit, and whatever lies between them.
fn pieces(trace: &Trace, by_start: &[u32], mut points: Range<u32>, most: usize) -> Vec<Piece> {
    const TWINS: usize = 4;
    let mut pieces = Vec::new();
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
                let holding = |&&cell: &&u32| trace.cell(cell).span().contains(&points.start);
                let cell = by_start.iter().filter(holding).min_by_key(|&&c| trace.cell(c).count);
                let end = next.map_or(points.end, |(_, span)| span.start);
                let end = cell.map_or(end, |&cell| end.min(trace.cell(cell).end()));
                Piece { points: points.start..end, cell: cell.copied(), twins: Vec::new() }
            }
        };
        points.start = piece.points.end;
        pieces.push(piece);
    }
    pieces
}

/// The entries that overlap in the blocks, up to `most` groups of them.
pub fn doubled(trace: &Trace, blocks: &[Block], most: usize) -> Vec<Finding> {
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
                let others: Vec<Entry> = within(targets, sources).filter(|&e| e != entry).collect();
                findings.push(Finding::doubled(entry, &others));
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

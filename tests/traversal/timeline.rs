use tetrapole::fmm::{CellId, Decisions};
use tetrapole::inspect::{Breakpoint, Breakpoints, Frame, Move, Timeline, Verdict};
use tetrapole::{Plan, Settings};

use crate::support::*;

const NONE: &Breakpoints = &Breakpoints { list: Vec::new(), all: false };

fn frames(timeline: &Timeline) -> Vec<Frame> {
    (0..timeline.total().steps()).map(|index| timeline.go(index, Move::Stay, NONE)).collect()
}

fn decisions() -> Decisions {
    inspector(&bar(), Settings { leaf: 12, ..settings(RULES[0]) }).decisions().unwrap().clone()
}

#[test]
fn replaying_the_timeline_gives_exactly_the_lists_that_the_solver_runs() {
    for rule in RULES {
        let (mesh, settings) = (bar(), settings(rule));
        let frames = inspector(&mesh, settings).with_timeline(frames).unwrap();
        assert!(frames.len() > 2048, "too few steps to thin out the checkpoints");
        let plan = Plan::new(&mesh, settings).unwrap();
        let Decisions { tree, interactions, .. } = plan.decisions().unwrap();
        for (verdict, lists) in
            [(Verdict::Far, &interactions.far), (Verdict::Near, &interactions.near)]
        {
            let mut replayed = vec![Vec::new(); tree.cells().len()];
            for step in frames.iter().map(|frame| frame.step).filter(|s| s.verdict == verdict) {
                replayed[step.target as usize].push(CellId(step.source));
            }
            assert!((0..replayed.len()).all(|cell| replayed[cell] == lists.of(cell)), "{rule:?}");
        }
        // At every step, each pair of vertices is settled or still waits, but never both.
        let area =
            |[t, s]: [u32; 2]| u64::from(tree.cell(CellId(t)).count * tree.cell(CellId(s)).count);
        for frame in &frames {
            let stacked = frame.stack.iter().map(|pair| [pair.target, pair.source]);
            let open: u64 = stacked.chain(frame.waiting.iter().copied()).map(area).sum();
            assert_eq!(frame.tally.settled + open, (mesh.points().len() as u64).pow(2));
        }
    }
}

#[test]
fn stepping_over_skips_exactly_what_lies_under_the_opened_pair() {
    let decisions = decisions();
    let timeline = Timeline::new(&decisions);
    let frames = frames(&timeline);
    let is_under = |cell, top| decisions.tree.ancestors(CellId(cell)).any(|id| id.0 == top);
    for frame in frames.iter().skip(1).step_by(37) {
        let opened = frame.opened.unwrap();
        let is_outside = |later: &&Frame| {
            !(is_under(later.step.target, opened.target)
                && is_under(later.step.source, opened.source))
        };
        let next = frames[frame.index as usize..].iter().find(is_outside).or(frames.last());
        assert_eq!(&timeline.go(frame.index, Move::Over, NONE), next.unwrap());
    }
}

#[test]
fn each_kind_of_breakpoint_stops_at_every_match_in_both_directions() {
    let decisions = decisions();
    let timeline = Timeline::new(&decisions);
    let (frames, last) = (frames(&timeline), timeline.total().steps() - 1);
    let check = |list: &[Breakpoint], all, matches: &dyn Fn(&Frame) -> bool| {
        let breakpoints = Breakpoints { list: list.to_vec(), all };
        let mut stops: Vec<u32> = frames.iter().filter(|f| matches(f)).map(|f| f.index).collect();
        assert!(!stops.is_empty() && stops.len() < frames.len(), "{list:?}");
        stops.insert(0, 0);
        stops.push(last);
        stops.dedup();
        for &[from, to] in stops.array_windows() {
            assert_eq!(timeline.go(from, Move::Next, &breakpoints).index, to, "{list:?}");
            assert_eq!(timeline.go(to, Move::Previous, &breakpoints).index, from, "{list:?}");
            assert_eq!(timeline.go(from, Move::Play(5), &breakpoints).index, to.min(from + 5));
        }
    };
    let level = |frame: &Frame| {
        let level = |cell| decisions.tree.cell(CellId(cell)).level;
        level(frame.step.target).max(level(frame.step.source))
    };
    let middle = frames[frames.len() / 2].step;
    let (cell, depth) = (middle.source, level(&frames[frames.len() / 2]));
    let has_cell = |frame: &Frame| frame.step.target == cell || frame.step.source == cell;
    let is_far = |frame: &Frame| frame.step.verdict == Verdict::Far;
    check(&[Breakpoint::Cell(cell)], false, &has_cell);
    check(&[Breakpoint::Pair([middle.target, cell])], false, &|frame| frame.step == middle);
    check(&[Breakpoint::Near], false, &|frame| frame.step.verdict == Verdict::Near);
    check(&[Breakpoint::NearMiss(0.02)], false, &|f| (0.686..=0.714).contains(&f.test.flip));
    check(&[Breakpoint::Far, Breakpoint::Level(depth)], true, &|f| is_far(f) && level(f) == depth);
    check(&[Breakpoint::Far, Breakpoint::Cell(cell)], false, &|f| is_far(f) || has_cell(f));
}

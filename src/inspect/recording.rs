//! The timeline of a trace that holds its steps. It has no stack to show.

use super::breakpoint::Facts;
use super::pair::Test;
use super::{Breakpoints, Decided, Frame, Move, Tally, Verdict};
use crate::trace::{Entry, Trace};

impl Facts for Trace {
    fn level(&self, cell: u32) -> u32 {
        self.cell(cell).level
    }

    fn margin(&self, step: Decided) -> Option<f64> {
        self.rules_for(step.list, step.target, step.source)
            .iter()
            .map(|test| test.margin())
            .reduce(f64::min)
    }

    fn is_broken(&self, Decided { target, source, list, .. }: Decided) -> bool {
        list.is_some_and(|list| {
            self.breaks_rule(Entry {
                list,
                kind: self.lists[usize::from(list)].kind,
                target,
                source,
                ..Entry::default()
            })
        })
    }
}

fn tally(trace: &Trace, steps: &[Decided]) -> Tally {
    let mut tally = Tally::default();
    for &Decided { target, source, verdict, list } in steps {
        match verdict {
            Verdict::Far => tally.far += 1,
            Verdict::Near => tally.near += 1,
            _ => tally.splits += 1,
        }
        if let Some(list) = list {
            let is_mutual = target != source && !trace.lists[usize::from(list)].reversed.is_empty();
            tally.settled =
                tally.settled.saturating_add(trace.area(target, source) << u32::from(is_mutual));
        }
    }
    tally
}

/// The far, near and split steps in each of at most `most` even stretches.
pub fn profile(trace: &Trace, most: usize) -> Vec<[u32; 3]> {
    let stretches = trace.steps.chunks(trace.steps.len().div_ceil(most.max(1)));
    stretches
        .map(|steps| tally(trace, steps))
        .map(|Tally { far, near, splits, .. }| [far, near, splits])
        .collect()
}

/// The frame that `how` leads to from step `from`. The trace must have steps.
pub fn go(trace: &Trace, from: u32, how: Move, breakpoints: &Breakpoints) -> Frame {
    let (steps, last) = (&trace.steps, trace.steps.len() - 1);
    let (from, stops) =
        ((from as usize).min(last), |at: usize| breakpoints.stop_at(trace, steps[at]));
    let first_after =
        |is_end: &dyn Fn(usize) -> bool| (from + 1..=last).find(|&at| is_end(at)).unwrap_or(last);
    let is_under = |at: usize| {
        let holds = |outer, inner| trace.cell(outer).holds(&trace.cell(inner).span());
        holds(steps[from].target, steps[at].target) && holds(steps[from].source, steps[at].source)
    };
    let index = match how {
        Move::Stay => from,
        Move::Play(count) => first_after(&|at| at - from >= count as usize || stops(at)),
        Move::Over => first_after(&|at| !is_under(at)),
        Move::Next => first_after(&stops),
        Move::Previous => (0..from).rfind(|&at| stops(at)).unwrap_or(0),
    };
    let step @ Decided { target, source, list, .. } = steps[index];
    Frame {
        index: index as u32,
        step,
        test: Test::of_foreign(trace, target, source),
        rules: trace.rules_for(list, target, source),
        opened: None,
        popped: false,
        stack: Vec::new(),
        waiting: Vec::new(),
        tally: tally(trace, &steps[..=index]),
        is_break: stops(index),
    }
}

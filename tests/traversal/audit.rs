use fastrand::Rng;
use proptest::prelude::*;
use tetrapole::trace::{Audit, Entry, Fault, Finding, Trace};

use crate::support::*;

fn pick(trace: &Trace, random: &mut Rng, keep: impl Fn(&Entry) -> bool) -> Entry {
    let full = trace.entries().filter(|e| trace.area(e.target, e.source) > 0);
    random.choice(full.filter(keep).collect::<Vec<_>>()).unwrap()
}

fn list(trace: &mut Trace, list: u8) -> &mut Vec<[u32; 2]> {
    &mut trace.lists[usize::from(list)].pairs
}

fn only_finding(trace: &Trace, fault: Fault) -> Finding {
    let mut audit = Audit::of(trace);
    assert!(!audit.sound && audit.listed_all);
    assert_eq!(audit.findings.iter().map(|f| f.fault).collect::<Vec<_>>(), [fault], "{audit:#?}");
    audit.findings.remove(0)
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn a_sound_trace_has_no_findings(seed: u64) {
        let audit = Audit::of(&any_trace(&mut Rng::with_seed(seed)));
        prop_assert!(audit.sound && audit.findings.is_empty(), "{audit:#?}");
    }

    #[test]
    fn a_dropped_pair_is_named(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let mut trace = any_trace(random);
        let entry = pick(&trace, random, |_| true);
        list(&mut trace, entry.list).remove(entry.index as usize);
        let finding = only_finding(&trace, Fault::Missed);
        // An only child holds the same points as its parent, so the message names both.
        for (named, cell) in [(finding.target, entry.target), (finding.source, entry.source)] {
            prop_assert_eq!(trace.cell(named.unwrap()).span(), trace.cell(cell).span());
            let names = |end| finding.message.contains(&format!("cell {cell}{end}"));
            prop_assert!([' ', ',', ')'].into_iter().any(names), "{}", finding.message);
        }
    }

    #[test]
    fn a_doubled_pair_is_named(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let mut trace = any_trace(random);
        let Entry { list: own, target, source, .. } = pick(&trace, random, |_| true);
        list(&mut trace, if random.bool() { own } else { 1 }).push([target, source]);
        let finding = only_finding(&trace, Fault::Doubled);
        prop_assert_eq!((finding.target, finding.source), (Some(target), Some(source)));
    }

    #[test]
    fn a_pair_that_is_listed_as_well_as_its_parts_is_named(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let mut trace = own_trace(random);
        let cell = trace.cells.iter().rposition(|cell| cell.count > 6).unwrap() as u32;
        trace.lists[1].pairs.push([cell, cell]);
        let finding = only_finding(&trace, Fault::Doubled);
        prop_assert_eq!((finding.target, finding.source), (Some(cell), Some(cell)));
    }

    #[test]
    fn a_wrongly_accepted_pair_is_named(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let mut trace = any_trace(random);
        let Entry { index, target, source, .. } = pick(&trace, random, |entry| {
            let (reach, distance) = trace.separation(entry.target, entry.source);
            !entry.is_far() && reach >= trace.theta.unwrap() * distance
        });
        trace.lists[1].pairs.remove(index as usize);
        trace.lists[0].pairs.push([target, source]);
        let finding = only_finding(&trace, Fault::Theta);
        prop_assert_eq!((finding.target, finding.source), (Some(target), Some(source)));
    }

    #[test]
    fn a_point_outside_its_radius_is_named(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let mut trace = any_trace(random);
        let at = trace.cells.iter().rposition(|cell| cell.count > 1).unwrap();
        let cell = &mut trace.cells[at];
        let distance = |point: u32| trace.points[point as usize].distance(cell.center);
        let furthest = cell.span().map(distance).fold(0.0, f64::max);
        *(if random.bool() { &mut cell.source_radius } else { &mut cell.target_radius }) =
            0.999 * furthest;
        let finding = only_finding(&trace, Fault::Radius);
        prop_assert_eq!(finding.target, Some(at as u32));
        let point = trace.points[finding.point.unwrap() as usize];
        prop_assert!(point.distance(trace.cells[at].center) > 0.999 * furthest);
    }

    #[test]
    fn the_totals_equal_a_count_over_all_points(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let mut trace = any_trace(random);
        let (cells, points) = (trace.cells.len() as u32, trace.points.len() as u32);
        let one_in = random.u32(2..200);
        trace.lists[0].pairs.retain(|_| random.u32(..one_in) > 0);
        for _ in 0..random.u32(..6) {
            trace.lists[1].pairs.push([random.u32(..cells), random.u32(..cells)]);
            let cell = &mut trace.cells[random.usize(..cells as usize)];
            cell.start = random.u32(..=points - cell.count);
        }
        let counts = meetings(&trace).concat();
        let total = |keep: fn(&&u32) -> bool| counts.iter().filter(keep).count() as u64;
        let audit = Audit::of(&trace);
        let wanted = [(Fault::Missed, total(|&&n| n == 0)), (Fault::Doubled, total(|&&n| n > 1))];
        prop_assert_eq!([audit.missed_pairs, audit.doubled_pairs], wanted.map(|kind| kind.1));
        for (fault, total) in wanted {
            prop_assert_eq!(audit.findings.iter().any(|f| f.fault == fault), total > 0);
        }
    }
}

#[test]
fn the_solver_passes_on_a_mesh_under_both_rules() {
    for rule in RULES {
        assert_eq!(inspector(&bar(), settings(rule)).audit().findings, []);
    }
}

#[test]
fn points_in_no_cell_and_a_child_outside_its_parent_are_found() {
    let mut trace = own_trace(&mut Rng::with_seed(1));
    let last = trace.points.len();
    trace.points.push(trace.points[0]);
    let audit = Audit::of(&trace);
    assert_eq!(audit.missed_pairs, 2 * last as u64 + 1);
    assert!(audit.findings[0].message.ends_with(&format!("source point {last}, in no cell.")));

    trace.points.pop();
    trace.cells[1].parent = Some(2);
    assert_eq!(only_finding(&trace, Fault::Nesting).target, Some(1));
}

#[test]
fn a_flood_of_faults_is_cut_short_and_says_so() {
    let mut trace = Trace::clone(inspector(&bar(), settings(RULES[0])).trace());
    trace.lists[0].pairs.retain(|[target, source]| target < source);
    let audit = Audit::of(&trace);
    assert_eq!(audit.findings.len(), Audit::MOST_FINDINGS);
    assert!(audit.counted_all && !audit.listed_all);
}

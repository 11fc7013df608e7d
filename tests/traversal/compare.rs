use std::collections::BTreeSet;

use fastrand::Rng;
use tetrapole::Settings;
use tetrapole::inspect::Measure;
use tetrapole::trace::Comparison;

use crate::support::*;

#[test]
fn the_numbering_of_cells_makes_no_difference() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..10 {
        let trace = any_trace(random);
        let comparison = Comparison::of(&trace, &renumbered(&trace, random)).unwrap();
        assert!(comparison.same_tree);
        assert_eq!(comparison.transitions, []);
    }
}

#[test]
fn the_changes_are_the_differences_between_the_sets_of_pairs() {
    let (mesh, first) = (bar(), settings(RULES[0]));
    for second in [Settings { theta: 0.85, ..first }, Settings { leaf: 14, ..first }] {
        let [before, mut after] = [first, second].map(|settings| inspector(&mesh, settings));
        // A cell is known by its vertices, whatever their order.
        let [old, new] = [&before, &after].map(|inspector| {
            let (trace, order) = (inspector.trace(), inspector.order());
            let vertices = |cell| BTreeSet::from_iter(order[trace.cell(cell).range()].to_vec());
            let pairs = |list: usize| {
                trace.lists[list].pairs.iter().map(|pair| pair.map(vertices)).collect()
            };
            [0, 1].map::<_, BTreeSet<_>>(pairs)
        });
        let comparison = after.compare(before.trace()).unwrap();
        let count = |from, to| {
            let found = comparison
                .transitions
                .iter()
                .find(|t| (t.from.as_deref(), t.to.as_deref()) == (from, to));
            found.map_or(0, |transition| transition.count)
        };
        let (far, near) = (Some("far"), Some("near"));
        assert_eq!(comparison.same_tree, second.leaf == first.leaf);
        assert_eq!(count(near, far), (&old[1] & &new[0]).len());
        assert_eq!(count(far, None), (&(&old[0] - &new[0]) - &new[1]).len());
        assert_eq!(count(None, near), (&(&new[1] - &old[0]) - &old[1]).len());
        assert_eq!(comparison.unchanged, (&old[0] & &new[0]).len() + (&old[1] & &new[1]).len());
        assert!(count(far, None) > 0 && comparison.unchanged > 0);
        assert!(after.per_vertex(Measure::Changed).iter().any(|&sources| sources > 0.0));
    }
}

#[test]
fn a_repeated_pair_is_a_difference_and_other_points_are_refused() {
    let random = &mut Rng::with_seed(4);
    let trace = own_trace(random);
    let mut repeated = trace.clone();
    repeated.lists[1].pairs.extend_from_within(..1);
    let transitions = Comparison::of(&trace, &repeated).unwrap().transitions;
    assert_eq!((transitions.len(), &transitions[0].from, transitions[0].count), (1, &None, 1));
    assert_eq!(transitions[0].largest[0].after, Some(trace.lists[1].pairs[0]));
    assert!(Comparison::of(&trace, &own_trace(random)).is_err());
}

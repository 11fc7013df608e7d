use std::sync::Arc;

use fastrand::Rng;
use tetrapole::inspect::{
    Direction, Fate, Inspector, Matrix, Measure, Reach, Subject, Verdict, Window,
};
use tetrapole::solver::Body;
use tetrapole::trace::Trace;
use tetrapole::{Method, Settings};

use crate::support::*;

/// How a target meets a source, by the level of the target's cell or of the source's.
fn kind(trace: &Trace, target: u32, source: u32, by: Direction) -> u8 {
    match trace.covering(target, source).collect::<Vec<_>>()[..] {
        [] => Reach::MISSED,
        [entry] if !entry.is_far() => Reach::NEAR,
        [entry] => {
            let cell = if by == Direction::Sources { entry.source } else { entry.target };
            Reach::FAR + trace.cell(cell).level as u8
        }
        _ => Reach::DOUBLED,
    }
}

#[test]
fn the_matrix_and_both_directions_of_reach_agree_with_a_search_of_a_faulty_trace() {
    let mut trace = odd_trace(&mut Rng::with_seed(8));
    trace.lists[0].pairs.drain(..9);
    trace.lists[1].pairs.extend_from_within(..9);
    let (inspector, count) = (Inspector::of_trace(trace.clone()), trace.points.len());
    let whole = Window { target: 0.0, source: 0.0, span: count as f64, pixels: count };
    let kinds = |window| -> Vec<u8> {
        inspector.matrix(window).pixels.iter().map(|pixel| (pixel & Matrix::KIND) as u8).collect()
    };
    let matrix = kinds(whole);
    assert!(matrix.contains(&Reach::MISSED) && matrix.contains(&Reach::DOUBLED));
    for (point, row) in (0..).zip(matrix.chunks(count)) {
        let reach = |direction| inspector.reach(Subject::Vertex(point), direction).unwrap().kinds;
        let others = 0..count as u32;
        let sources = others.clone().map(|source| kind(&trace, point, source, Direction::Sources));
        let targets = others.map(|target| kind(&trace, target, point, Direction::Targets));
        assert!(sources.eq(row.iter().copied()) && reach(Direction::Sources) == row);
        assert!(targets.eq(reach(Direction::Targets)));
    }
    let zoomed = kinds(Window { target: 7.0, source: 20.0, span: 2.0, pixels: 8 });
    assert_eq!([zoomed[0], zoomed[63]], [matrix[7 * count + 20], matrix[8 * count + 21]]);
}

#[test]
fn the_counts_at_a_vertex_are_those_of_the_solvers_lists() {
    let inspector = inspector(&bar(), Settings { theta: 1.4, ..settings(RULES[1]) });
    let (decisions, trace) = (inspector.decisions().unwrap(), inspector.trace());
    let [near, m2l, diverging] =
        [Measure::Near, Measure::M2l, Measure::Diverging].map(|of| inspector.per_vertex(of));
    for vertex in (0..near.len()).step_by(13) {
        let sources = decisions.sources_of(vertex);
        let points: u32 = sources.near.iter().map(|&cell| decisions.tree.cell(cell).count).sum();
        let separations = sources.far.iter().map(|(t, s)| trace.separation(t.0, s.0));
        let touching = separations.filter(|(reach, distance)| reach >= distance).count();
        assert_eq!([near[vertex], m2l[vertex]], [points.into(), sources.far.len() as f64]);
        assert_eq!(diverging[vertex], touching as f64);
        let reach = inspector.reach(Subject::Vertex(vertex as u32), Direction::Sources).unwrap();
        assert_eq!((reach.kinds[vertex], reach.counts[2]), (Reach::NEAR, points));
    }
    let overview = inspector.overview();
    assert!(overview.diverging > 0 && (1.0..1.4).contains(&overview.worst[0].1));
    assert_eq!(crate::support::inspector(&bar(), settings(RULES[1])).overview().diverging, 0);
    let root = inspector.reach(Subject::Cell(0), Direction::Sources).unwrap();
    assert!(root.kinds.iter().all(|&kind| kind == Reach::SPLIT));
}

#[test]
fn a_pair_has_its_chain_of_splits_and_flips_at_its_theta() {
    for rule in RULES {
        let mesh = bar();
        let body = Arc::new(Body::new(&mesh, &vec![1.0; mesh.tets().len()]).unwrap());
        let first = Inspector::of_body(body.clone(), settings(rule), None).unwrap();
        let far = &first.trace().lists[0].pairs;
        for &[target, source] in far.iter().step_by(far.len() / 5) {
            let report = first.pair(target, source).unwrap();
            let (last, above) = (report.splits.last().unwrap().0, report.splits[0].0);
            assert_eq!((last.target, last.source, last.verdict), (target, source, Verdict::Far));
            assert_eq!((report.fate, above.target, above.source), (Fate::Far, 0, 0));
            for (factor, is_far) in [(1.0001, true), (0.9999, false)] {
                let settings = Settings { theta: report.test.flip * factor, ..settings(rule) };
                let moved = Inspector::of_body(body.clone(), settings, Some(&first)).unwrap();
                assert_eq!(moved.decisions().unwrap(), &body.decide(&settings).unwrap());
                assert_eq!(moved.pair(target, source).unwrap().fate == Fate::Far, is_far);
            }
        }
        assert_eq!(first.pair(0, 0).unwrap().fate, Fate::Split);
        let leaves = first.decisions().unwrap().tree.leaves();
        assert_eq!(first.pair(leaves[0].0, leaves[leaves.len() - 1].0).unwrap().fate, Fate::Inside);
        assert!(first.pair(0, u32::MAX).is_err());
    }
}

#[test]
fn the_tetrahedra_that_stick_out_set_the_source_radius() {
    for (method, has_tets) in [(Method::Tet, true), (Method::Dipole, false)] {
        let inspector = inspector(&bar(), Settings { method, ..settings(RULES[0]) });
        for (cell, index) in inspector.trace().cells.iter().zip(0..).skip(1).step_by(11) {
            let overhang = inspector.overhang(index).unwrap().unwrap();
            assert!((overhang.furthest.distance(cell.center) - cell.source_radius).abs() < 1e-12);
            assert_eq!(overhang.count > 0, has_tets);
            let sticks_out = cell.source_radius > cell.target_radius;
            assert!(
                !sticks_out
                    || (overhang.setting > 0 && overhang.tets[0].contains(&overhang.furthest))
            );
        }
    }
}

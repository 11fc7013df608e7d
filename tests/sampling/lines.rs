use std::cell::Cell;
use std::f64::consts::TAU;

use tetrapole::Vec3;
use tetrapole::mesh::Bounds;
use tetrapole::sampling::{Line, Plane, Tracer, Vector};

use crate::{upright, with_solved};

const CUBE: &str = "shape=box:100,100,100&resolution=4&m=uniform:0,0,1";

fn in_empty_space(field: &dyn Fn(&[Vec3]) -> Vec<Vec3>) -> Tracer<'_> {
    Tracer { field, is_inside: &|_| false, center: Vec3::ZERO, size: 4.0 }
}

fn ends(line: &Line) -> [Vec3; 2] {
    [line.points[0], line.points[line.points.len() - 1]]
}

#[test]
fn lines_around_a_wire_are_closed_circles_traced_together() {
    let calls = Cell::new(0);
    let field = |points: &[Vec3]| {
        calls.set(calls.get() + 1);
        points.iter().map(|&point| Vec3::Z.cross(point)).collect()
    };
    let seeds: Vec<Vec3> = (1..=40).map(|step| Vec3::X * f64::from(step) / 40.0).collect();
    for (seed, line) in seeds.iter().zip(in_empty_space(&field).trace(&seeds)) {
        assert!(line.is_closed() && line.points[1].y > 0.0);
        assert!(line.points.iter().all(|point| (point.length() - seed.x).abs() < 1e-3));
        assert!((line.length() / (TAU * seed.x) - 1.0).abs() < 0.01);
    }
    assert!(calls.get() < 400, "{} calls", calls.get());
}

#[test]
fn a_spiral_is_not_closed() {
    let field = |points: &[Vec3]| points.iter().map(|&p| Vec3::Z.cross(p) + 0.02 * p).collect();
    assert!(!in_empty_space(&field).trace(&[Vec3::X])[0].is_closed());
}

#[test]
fn a_line_into_a_focus_stops_before_it_fills_the_picture() {
    let field = |points: &[Vec3]| points.iter().map(|&x| Vec3::Z.cross(x) - 0.1 * x).collect();
    let lines = in_empty_space(&field).trace(&[0.3 * Vec3::X]);
    let [_, end] = ends(&lines[0]);
    // The radius shrinks by e for every ten radians.
    let turns = 10.0 * (0.3 / end.length()).ln() / std::f64::consts::TAU;
    assert!((1.0..1.5).contains(&turns), "{turns}");
}

#[test]
fn outside_a_uniform_sphere_lines_keep_a_dipoles_invariant() {
    with_solved("shape=sphere:100&resolution=9&m=uniform:0,0,1", |solved| {
        let frame = Bounds { min: Vec3::splat(-130.0), max: Vec3::splat(130.0) };
        let found = solved.space().unwrap().lines(frame, Vector::B, 8, &mut |_| {});
        assert!(found.lines.len() >= 8 && found.lines.iter().any(Line::is_closed));
        for line in &found.lines {
            // sin²(theta) / r, in units of the sphere's radius.
            let outside = line.points.iter().filter(|point| point.length() > 60.0);
            let flux = outside.map(|p| 50.0 * p.truncate().length_squared() / p.length().powi(3));
            let (low, high) = flux.fold((1.0, 0.0), |(l, h), x| (x.min(l), x.max(h)));
            assert!(high - low < 0.015, "from {low} to {high}");
            assert!(line.is_closed() || ends(line).iter().all(|end| end.length() > 129.0));
        }
    });
}

#[test]
fn b_lines_close_and_h_lines_run_from_charge_to_charge() {
    with_solved(CUBE, |solved| {
        let space = solved.space().unwrap();
        let slice = space.slice(upright(240.0, 96), &mut |_| {}).unwrap();
        let leaves = |end: Vec3| end.abs().max_element() > 119.0;
        let b = space.lines_in(&slice, Vector::B, 20);
        assert!(b.lines.iter().filter(|line| line.is_closed()).count() >= 4);
        for line in &b.lines {
            assert!(line.is_closed() || ends(line).into_iter().all(leaves), "{:?}", ends(line));
        }
        let h = space.lines_in(&slice, Vector::H, 20);
        let on_pole = |end: Vec3, z: f64| (end.z - z).abs() < 1.5 && end.x.abs() < 52.0;
        assert!(h.lines.len() >= 20);
        for [from, to] in h.lines.iter().map(ends) {
            assert!(leaves(from) || on_pole(from, 50.0), "from {from}");
            assert!(leaves(to) || on_pole(to, -50.0), "to {to}");
        }
        for (found, vector) in [(b, Vector::B), (h, Vector::H)] {
            let tips: Vec<Vec3> = found.marks.iter().map(|mark| mark.tail + mark.vector).collect();
            assert!(tips.len() >= 10);
            for (mark, sample) in found.marks.iter().zip(space.at(&tips).unwrap()) {
                assert!(mark.vector.angle_between(sample.vector(vector)) < 0.5, "{mark:?}");
            }
        }
    });
}

#[test]
fn a_symmetric_magnet_gets_a_symmetric_picture() {
    with_solved("shape=box:60,60,100&resolution=5&m=uniform:0,0,1", |solved| {
        let space = solved.space().unwrap();
        let slice = space.slice(upright(240.0, 96), &mut |_| {}).unwrap();
        for vector in [Vector::H, Vector::B] {
            let lines = space.lines_in(&slice, vector, 24).lines;
            for point in lines.iter().flat_map(|line| &line.points) {
                let image = point.with_x(-point.x);
                assert!(lines.iter().any(|line| line.distance(image) < 2.0), "{vector:?} {point}");
            }
        }
    });
}

#[test]
fn a_field_across_the_plane_has_no_lines_in_it() {
    with_solved(CUBE, |solved| {
        let (u, v) = (240.0 * Vec3::X, 240.0 * Vec3::Y);
        let space = solved.space().unwrap();
        let equator = Plane { origin: -0.5 * (u + v), u, v, samples: 32 };
        let slice = space.slice(equator, &mut |_| {}).unwrap();
        assert!(!slice.holds(Vector::H));
        assert!(space.lines_in(&slice, Vector::H, 20).lines.is_empty());
    });
}

#[test]
fn lines_stop_short_of_atoms() {
    with_solved("shape=sphere:10&lattice=sc&resolution=7&m=uniform:0,0,1", |solved| {
        let space = solved.space().unwrap();
        let slice = space.slice(upright(30.0, 64), &mut |_| {}).unwrap();
        let found = space.lines_in(&slice, Vector::B, 12);
        assert!(found.lines.len() >= 12);
        assert!(found.lines.iter().flat_map(|line| &line.points).all(|at| at.length() > 4.0));
    });
}

#[test]
fn no_line_in_space_ends_in_the_air_near_the_magnet() {
    for state in ["uniform:0,0,1", "flower", "formula:-y,x,60"] {
        with_solved(&format!("shape=box:100,100,100&resolution=5&m={state}"), |solved| {
            let frame = Bounds { min: Vec3::splat(-110.0), max: Vec3::splat(110.0) };
            let found = solved.space().unwrap().lines(frame, Vector::B, 12, &mut |_| {});
            assert!(found.lines.len() >= 12);
            for end in found.lines.iter().filter(|line| !line.is_closed()).flat_map(ends) {
                assert!(end.abs().max_element() < 50.5 || end.length() > 800.0, "{state}: {end}");
            }
        });
    }
}

use std::f64::consts::PI;

use tetrapole::mesh::shapes::{Shape, ShapeKind};
use tetrapole::sampling::{Interior, MU0, Quantity, Vector, csv};
use tetrapole::solver::Body;
use tetrapole::{Magnetization, Vec3};

use crate::{MS, upright, with_solved};

#[test]
fn outside_a_uniform_sphere_every_method_gives_a_dipole() {
    let sphere = "shape=sphere:100&resolution=11&m=uniform:0,0,1";
    for solver in ["method=tet", "method=dipole", "method=direct", "method=fem-bem", "lattice=fcc"]
    {
        with_solved(&format!("{sphere}&{solver}"), |solved| {
            let moment = MS * solved.summary().magnetic_volume * Vec3::Z;
            let slice = solved.space().unwrap().slice(upright(300.0, 12), &mut |_| {}).unwrap();
            let samples = slice.plane.points().into_iter().zip(&slice.samples);
            for (point, sample) in samples.filter(|(point, _)| point.length() > 90.0) {
                let (toward, r) = (point * 1e-9).normalize_and_length();
                let u = moment.dot(toward) / (4.0 * PI * r * r);
                let h = (3.0 * moment.dot(toward) * toward - moment) / (4.0 * PI * r.powi(3));
                assert!((sample.u - u).abs() < 0.01 * h.length() * r, "{solver}: u at {point}");
                assert!(sample.h.distance(h) < 0.02 * h.length(), "{solver}: H at {point}");
                assert_eq!(sample.vector(Vector::B), MU0 * sample.h);
            }
        });
    }
}

#[test]
fn inside_a_uniform_sphere_b_is_two_thirds_of_mu0_m() {
    with_solved("shape=sphere:100&resolution=11&m=uniform:0,0,1", |solved| {
        let points = [Vec3::ZERO, Vec3::new(11.0, -7.0, 20.0)];
        let samples = solved.space().unwrap().at(&points).unwrap();
        let table = csv(&points, &samples, solved.problem().metres());
        let last: Vec<f64> =
            table.lines().last().unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
        assert!(table.starts_with("x,y,z,u,hx,hy,hz,bx,by,bz\n"));
        assert!((last[2] / 20e-9 - 1.0).abs() < 1e-12);
        for b in [samples[0].vector(Vector::B).z, last[9]] {
            assert!((b / (MU0 * MS) - 2.0 / 3.0).abs() < 5e-3, "B is {b} T");
        }
    });
}

#[test]
fn a_point_on_a_shared_face_edge_or_vertex_counts_once() {
    let mesh = Shape::new(ShapeKind::Box, &[2.0; 3]).mesh(5, 0.6).unwrap();
    let linear = |point: Vec3| Vec3::new(point.y, 1.0 - point.z, 2.0 * point.x);
    let m: Vec<Vec3> = mesh.points().iter().map(|&point| linear(point)).collect();
    let interior = Interior::new(
        &Body::new(&mesh, &vec![3.0; mesh.tets().len()]).unwrap(),
        &Magnetization::continuous(m),
    );
    for tet in mesh.all_tets() {
        for corners in 1..=4 {
            let point = tet.0[..corners].iter().sum::<Vec3>() / corners as f64;
            // A face, an edge and a corner of the box have a half, a quarter and an eighth.
            let sides = point.to_array().iter().filter(|x| x.abs() > 1.0 - 1e-12).count();
            let inside = interior.at(point);
            assert!(
                (inside.ms - 3.0 / f64::from(1 << sides)).abs() < 1e-6,
                "{inside:?} at {point}"
            );
            assert!(inside.m.distance(linear(point)) < 1e-9);
        }
    }
    assert_eq!(interior.at(Vec3::new(0.0, 0.0, 1.0001)).ms, 0.0);
}

#[test]
fn the_normal_part_of_b_is_continuous_across_materials_and_into_the_air() {
    for top in ["2e5", "0"] {
        let words = format!("shape=bilayer:40,40,20,20&resolution=5&m=uniform:0,0,1&ms=top={top}");
        with_solved(&words, |solved| {
            for face in [-20.0, 0.0, 20.0] {
                let points = [-1e-3, 0.0, 1e-3].map(|off| Vec3::new(3.0, 6.0, face + off));
                let samples = solved.space().unwrap().at(&points).unwrap();
                let b = [0, 1, 2].map(|at| samples[at].vector(Vector::B).z / (MU0 * MS));
                assert!((b[0] - b[1]).abs().max((b[2] - b[1]).abs()) < 1e-3, "{b:?} at {face}");
                assert!(b[1] > 0.05);
            }
        });
    }
}

#[test]
fn a_sample_on_a_singular_edge_does_not_stretch_the_colour_range() {
    with_solved("shape=box:100,100,100&resolution=4&m=uniform:0,0,1", |solved| {
        let slice = solved.space().unwrap().slice(upright(200.0, 65), &mut |_| {}).unwrap();
        let length = Quantity::Length(Vector::H);
        let greatest = slice.values(length).into_iter().fold(0.0, f64::max);
        let [low, high] = slice.range(length);
        assert!(greatest.is_finite() && greatest > 2.0 * MS, "the edges have {greatest}");
        assert!(0.0 < low && low < 0.05 * MS && 0.4 * MS < high && high < MS, "{low} to {high}");
        assert!(slice.holds(Vector::B));
    });
}

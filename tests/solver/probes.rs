use tetrapole::{Plan, Probe, Settings, Vec3};

use crate::support::*;

fn potentials(probes: &[Probe]) -> Vec<f64> {
    probes.iter().map(|probe| probe.u).collect()
}

fn fields(probes: &[Probe]) -> Vec<f64> {
    probes.iter().flat_map(|probe| probe.h.to_array()).collect()
}

#[test]
fn the_direct_sum_matches_the_reference_probes() {
    let reference = TwoMaterials::load();
    let got = reference.plan(direct()).probe(&reference.m, &reference.probes).unwrap();
    for ((got, u), h) in got.iter().zip(reference.probe_u).zip(reference.probe_h) {
        assert!((got.u - u).abs() < 1e-7 && got.h.distance(h) < 1e-7, "got {got:?}, not {u}, {h}");
    }
}

#[test]
fn the_fmm_matches_the_direct_sum_inside_and_outside() {
    let block = jittered(12, 1);
    let bar = moved(&block, |point| point * Vec3::new(1.0, 0.3, 0.2));
    for mesh in [block, bar] {
        let [fmm, exact] = [Settings::default(), direct()].map(|s| Plan::new(&mesh, s).unwrap());
        for m in states(&mesh) {
            let (fmm, exact) = (fmm.field(&m).unwrap(), exact.field(&m).unwrap());
            for spread in [0.5, 1.0, 3.0] {
                let points: Vec<Vec3> = random_vectors(80, 2).iter().map(|p| p * spread).collect();
                let (got, wanted) = (fmm.at(&points).unwrap(), exact.at(&points).unwrap());
                let u = relative_l2(&potentials(&got), &potentials(&wanted));
                let h = relative_l2(&fields(&got), &fields(&wanted));
                assert!(u < 1e-3 && h < 1e-2, "within {spread}: {u} in u, {h} in H");
            }
        }
    }
}

/// Where f32 integrals are weakest, and on meshes that must not get them.
#[test]
fn rounding_does_not_show_beside_edges_at_any_scale() {
    let block = jittered(7, 4);
    let maps: [fn(Vec3) -> Vec3; 5] = [
        |p| p,
        |p| 1e-9 * (p + 1e3),
        |p| p * Vec3::new(1.0, 1.0, 0.1),
        |p| p * Vec3::new(1.0, 1.0, 1e-5),
        |p| (10.0 * p).exp(),
    ];
    for (case, map) in maps.into_iter().enumerate() {
        let mesh = moved(&block, map);
        let beside_edge = |(index, tet): (usize, &[u32; 4])| {
            let [a, b, c, d] = tet.map(|corner| mesh.points()[corner as usize]);
            a.midpoint(d).lerp(b.midpoint(c), 0.1_f64.powi(1 + index as i32 % 9))
        };
        let points: Vec<Vec3> =
            mesh.tets().iter().step_by(7).enumerate().map(beside_edge).collect();
        let [fmm, exact] = [Settings::default(), direct()].map(|s| Plan::new(&mesh, s).unwrap());
        for (m, size) in states(&mesh).into_iter().zip([1e-60, 1.0, 1e60]) {
            let m: Vec<Vec3> = m.iter().map(|m| m * size).collect();
            let (got, wanted) =
                (fmm.probe(&m, &points).unwrap(), exact.probe(&m, &points).unwrap());
            let u = relative_l2(&potentials(&got), &potentials(&wanted));
            let misses = got.iter().zip(&wanted).map(|(got, wanted)| got.h.distance(wanted.h));
            let h = misses.fold(0.0, f64::max) / size;
            assert!(u < 1e-3 && h < 1e-3, "case {case}: {u} in u, {h} of M in H");
        }
    }
}

#[test]
fn faces_edges_and_corners_have_finite_values() {
    let mesh = cube(5);
    let m = vec![Vec3::Z; 125];
    let plan = Plan::new(&mesh, direct()).unwrap();
    let at = |point: Vec3| plan.probe(&m, &[point]).unwrap()[0];

    // Inside, the mesh's own faces, edges and vertices leave no mark.
    for point in [Vec3::ZERO, Vec3::new(0.1, 0.0, 0.0), Vec3::new(0.1, 0.07, 0.25)] {
        let beside = at(point + Vec3::new(1e-7, 2e-7, 3e-7));
        assert!(at(point).h.distance(beside.h) < 1e-5 && (at(point).u - beside.u).abs() < 1e-6);
    }
    assert!(at(Vec3::ZERO).h.distance(-Vec3::Z / 3.0) < 1e-12);

    // On the charged top, H is the mean of its two sides, which differ by M.
    for point in [Vec3::new(0.1, 0.07, 0.5), Vec3::new(0.1, 0.0, 0.5), Vec3::new(0.25, 0.0, 0.5)] {
        let (above, below) = (at(point + 1e-5 * Vec3::Z).h, at(point - 1e-5 * Vec3::Z).h);
        assert!((above - below).distance(Vec3::Z) < 1e-3);
        assert!(at(point).h.distance(0.5 * (above + below)) < 1e-3, "{point}");
    }
    for point in [Vec3::splat(0.5), Vec3::new(0.1, 0.5, 0.5)] {
        assert!(at(point).h.is_finite() && (at(point).u - at(point * 1.000001).u).abs() < 1e-5);
    }
}

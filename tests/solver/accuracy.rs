use tetrapole::{Mesh, Plan, Rule, Settings, Vec3};

use crate::support::*;

#[test]
fn the_error_falls_with_the_order() {
    let mesh = jittered(9, 1);
    let m = &states(&mesh)[2];
    let exact = Plan::new(&mesh, direct()).unwrap().potential(m).unwrap();
    let errors = [2, 4, 6, 8, 10].map(|order| {
        let settings = Settings { theta: 0.6, order, leaf: 4, ..Settings::default() };
        relative_l2(&Plan::new(&mesh, settings).unwrap().potential(m).unwrap(), &exact)
    });
    assert!(errors.windows(2).all(|pair| pair[1] < pair[0] / 3.0), "{errors:?}");
}

#[test]
fn the_sampled_error_over_all_vertices_is_the_true_one() {
    let mesh = jittered(8, 1);
    let m = &states(&mesh)[1];
    let plan = Plan::new(&mesh, Settings { leaf: 4, ..Settings::default() }).unwrap();
    let u = plan.potential(m).unwrap();
    let error = relative_l2(&u, &Plan::new(&mesh, direct()).unwrap().potential(m).unwrap());
    assert!((plan.sampled_error(m, &u, usize::MAX) / error - 1.0).abs() < 1e-6);
    assert!((plan.sampled_error(m, &u, 128) / error - 1.0).abs() < 0.4);
}

#[test]
fn the_thread_count_never_changes_a_bit() {
    let mesh = jittered(13, 1);
    let m = &states(&mesh)[2];
    let solve = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let plan = Plan::new(&mesh, Settings::default()).unwrap();
            let solution = plan.solve(m).unwrap();
            let probes = plan.probe(m, &random_vectors(50, 1)).unwrap();
            (
                plan.sampled_error(m, &solution.u, 30),
                probes,
                solution.u,
                solution.h,
                solution.energy,
            )
        })
    };
    assert!(solve(1) == solve(3));
}

#[test]
fn units_scale_the_answer_and_nothing_else() {
    let mesh = cube(13);
    let m = &states(&mesh)[1];
    let plain = Plan::new(&mesh, Settings::default()).unwrap().solve(m).unwrap();

    let metres = moved(&mesh, |point| point * 3e-8);
    let ms = vec![8e5; mesh.tets().len()];
    let plan = Plan::with_materials(&metres, &ms, Settings::default(), &mut |_, _| {}).unwrap();
    let scaled = plan.solve(m).unwrap();
    let u: Vec<f64> = scaled.u.iter().map(|u| u / (8e5 * 3e-8)).collect();
    assert!(relative_l2(&u, &plain.u) < 1e-6, "{}", relative_l2(&u, &plain.u));
    assert!((scaled.energy_reduced / plain.energy_reduced - 1.0).abs() < 1e-6);
}

#[test]
fn a_tiny_body_beside_a_large_one_stays_in_range() {
    let (large, tiny) = (jittered(12, 1), jittered(9, 2));
    let offset = large.points().len() as u32;
    let beside = tiny.points().iter().map(|&point| point * 1e-6 + Vec3::new(0.6, 0.0, 0.0));
    let points = large.points().iter().copied().chain(beside).collect();
    let tets =
        large.tets().iter().copied().chain(tiny.tets().iter().map(|t| t.map(|v| v + offset)));
    let mesh = Mesh::new(points, tets.collect()).unwrap();
    let m = &states(&mesh)[0];
    for rule in Rule::ALL {
        let plan = Plan::new(&mesh, Settings { rule, order: 10, ..Settings::default() }).unwrap();
        let error = plan.sampled_error(m, &plan.potential(m).unwrap(), 100);
        assert!(error < 1e-3, "{rule:?}: {error}");
    }
}

#[test]
fn inverted_and_flat_tetrahedra_and_spare_vertices_change_nothing() {
    let clean = jittered(5, 1);
    let mut m = random_vectors(125, 2);
    let wanted = Plan::new(&clean, direct()).unwrap().solve(&m).unwrap();

    let (mut points, mut tets) = (clean.points().to_vec(), clean.tets().to_vec());
    tets.iter_mut().step_by(3).for_each(|tet| tet.swap(0, 1));
    // Some tetrahedra use a copy of the middle vertex, and 40 more copies are unused.
    points.extend([points[62]; 41]);
    m.extend([m[62]; 41]);
    tets.as_flattened_mut().iter_mut().filter(|v| **v == 62).step_by(2).for_each(|v| *v = 125);
    tets.extend([[0, 0, 1, 2], [62, 125, 3, 4]]);
    let mesh = Mesh::new(points, tets).unwrap();
    for rule in Rule::ALL {
        let settings = Settings { rule, theta: 0.2, order: 10, leaf: 1, ..Settings::default() };
        let plan = Plan::new(&mesh, settings).unwrap();
        let got = plan.solve(&m).unwrap();
        assert_eq!(plan.report().flat_tets, 2);
        assert!(relative_l2(&got.u[..125], &wanted.u) < 1e-8);
        assert!((got.energy / wanted.energy - 1.0).abs() < 1e-8);
        assert!(got.h.iter().all(|h| h.is_finite()));
    }
}

#[test]
fn air_is_a_target_but_no_source() {
    let mesh = cube(7);
    let is_magnet = |tet: usize| mesh.tet(tet).centroid().x < 0.0;
    let ms: Vec<f64> =
        (0..mesh.tets().len()).map(|tet| f64::from(u8::from(is_magnet(tet)))).collect();
    let m = random_vectors(mesh.points().len(), 1);
    let settings = Settings { theta: 0.3, order: 10, leaf: 4, ..Settings::default() };
    let with_air =
        Plan::with_materials(&mesh, &ms, settings, &mut |_, _| {}).unwrap().solve(&m).unwrap();

    let magnet = (0..ms.len()).filter(|&tet| is_magnet(tet)).map(|tet| mesh.tets()[tet]);
    let alone = Mesh::new(mesh.points().to_vec(), magnet.collect()).unwrap();
    let alone = Plan::new(&alone, direct()).unwrap().solve(&m).unwrap();
    assert!(relative_l2(&with_air.u, &alone.u) < 1e-7);
    assert!((with_air.energy_reduced / alone.energy_reduced - 1.0).abs() < 1e-7);
    for (vertex, point) in mesh.points().iter().enumerate() {
        if point.x < 0.01 {
            assert!(with_air.h[vertex].distance(alone.h[vertex]) < 1e-6);
        } else {
            assert!(with_air.h[vertex].length() > 0.0);
        }
    }
}

#[test]
fn the_stored_lumping_gives_the_mean_of_the_elements_gradients() {
    let mesh = jittered(13, 3);
    let m = random_vectors(mesh.points().len(), 4);
    let by_height = |tet: usize| (3.0 * mesh.tet(tet).centroid().z + 1.6).floor().min(2.0);
    for ms in [vec![1.0; mesh.tets().len()], (0..mesh.tets().len()).map(by_height).collect()] {
        let plan = Plan::with_materials(&mesh, &ms, Settings::default(), &mut |_, _| {}).unwrap();
        assert!(plan.report().storage.iter().any(|holding| holding.name == "Stencils of H"));
        let got = plan.solve(&m).unwrap();

        // For each vertex, the sums over the air and over the magnet.
        let (mut sums, mut energy) = (vec![[(Vec3::ZERO, 0.0); 2]; m.len()], 0.0);
        for ((corners, tet), ms) in mesh.tets().iter().zip(mesh.all_tets()).zip(&ms) {
            let corners = corners.map(|corner| corner as usize);
            let gradient: Vec3 = (0..4).map(|j| tet.hat_gradients()[j] * got.u[corners[j]]).sum();
            for corner in corners {
                let sum = &mut sums[corner][usize::from(*ms > 0.0)];
                *sum = (sum.0 - gradient * tet.volume(), sum.1 + tet.volume());
                energy += ms * tet.volume() * m[corner].dot(gradient) / 8.0;
            }
        }
        for (h, [air, magnet]) in got.h.iter().zip(sums) {
            let (sum, volume) = if magnet.1 > 0.0 { magnet } else { air };
            assert!(h.distance(sum / volume) < 1e-6, "{h}, not {}", sum / volume);
        }
        assert!((got.energy / energy - 1.0).abs() < 1e-6);
    }
}

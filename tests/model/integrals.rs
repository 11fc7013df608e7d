//! Integrated energies, forces and torques, against closed forms.

use std::f64::consts::PI;

use fastrand::Rng;
use tetrapole::mesh::shapes::{Shape, ShapeKind, cube};
use tetrapole::{Accuracy, Integrals, Magnetization, Mesh, Method, Plan, Settings, Vec3};

use crate::newell::{self, Block};
use crate::support::assert_close;

fn vector(random: &mut Rng) -> Vec3 {
    Vec3::new(random.f64(), random.f64(), random.f64())
}

/// Each block is a region with a jittered mesh of its own.
fn integrals(blocks: &[Block], random: &mut Rng) -> Integrals {
    let (mut points, mut tets, mut regions) = (Vec::new(), Vec::new(), Vec::new());
    for (region, block) in (0..).zip(blocks) {
        let own = Shape::new(ShapeKind::Box, &block.size.to_array())
            .mesh(random.usize(2..7), 0.5)
            .unwrap();
        tets.extend(own.tets().iter().map(|tet| tet.map(|vertex| vertex + points.len() as u32)));
        points.extend(own.points().iter().map(|point| point + block.min + block.size / 2.0));
        regions.resize(tets.len(), region);
    }
    let plan = Plan::new(&Mesh::new(points, tets).unwrap(), Settings::default()).unwrap();
    let m: Vec<Vec3> = regions.iter().map(|&region| blocks[region as usize].m).collect();
    plan.integrate(&Magnetization::per_tet(&plan, &m).unwrap(), Some(&regions)).unwrap()
}

#[test]
fn random_stacks_of_boxes_agree_with_newell_within_the_stated_error() {
    for seed in 0..12 {
        let (mut random, mut blocks, mut height) = (Rng::with_seed(seed), Vec::new(), 0.0);
        let gap = [0.0, 0.02, 0.3, 0.0][seed as usize % 4];
        for _ in 0..random.usize(2..5) {
            let size = vector(&mut random).map(|x| 0.1 * 20_f64.powf(x));
            let min = (0.3 * vector(&mut random) - size / 2.0).with_z(height);
            blocks.push(Block { min, size, m: 2.0 * vector(&mut random) - 1.0 });
            height += size.z + gap;
        }
        let found = integrals(&blocks, &mut random);
        assert!(found.error < 0.005, "seed {seed}: {found:?}");
        assert_close(found.energy, newell::energy(&blocks), found.error);
        assert_close(found.regions.iter().map(|region| region.energy).sum(), found.energy, 1e-12);

        for (at, region) in found.regions.iter().enumerate() {
            let from_below: Vec3 = blocks[..at].iter().map(|&b| newell::force(blocks[at], b)).sum();
            let on_above: Vec3 =
                blocks[at + 1..].iter().map(|&a| newell::force(a, blocks[at])).sum();
            let (exact, share) = (from_below - on_above, if gap > 0.0 { 0.005 } else { 0.02 });
            assert!(
                region.force.distance(exact) < share * exact.length(),
                "seed {seed}: {region:?}, not {exact}"
            );
            let own: f64 = blocks.iter().map(|&b| 0.5 * newell::interaction(blocks[at], b)).sum();
            assert!((region.energy - own).abs() < found.error * found.energy);
        }
        let forces: Vec3 = found.regions.iter().map(|region| region.force).sum();
        let torques: Vec3 =
            found.regions.iter().map(|r| r.torque + r.centroid.cross(r.force)).sum();
        let errors: f64 = found.regions.iter().map(|region| region.force_error).sum();
        assert!(
            forces.length() < errors && torques.length() < errors * (height + 1.0),
            "seed {seed}: {found:?}"
        );
    }
}

#[test]
fn far_apart_two_cubes_are_dipoles() {
    let (a, b, d) =
        (Vec3::new(0.6, 0.0, 0.8), Vec3::new(0.0, 0.8, -0.6), Vec3::new(9.0, 12.0, 20.0));
    let blocks = [(Vec3::ZERO, a), (d, b)].map(|(min, m)| Block { min, size: Vec3::ONE, m });
    let found = integrals(&blocks, &mut Rng::with_seed(1)).regions[1];
    let (n, r) = d.normalize_and_length();
    let force = a.dot(n) * b + b.dot(n) * a + (a.dot(b) - 5.0 * a.dot(n) * b.dot(n)) * n;
    let (force, h) =
        (3.0 * force / (4.0 * PI * r.powi(4)), (3.0 * a.dot(n) * n - a) / (4.0 * PI * r.powi(3)));
    assert!(found.force.distance(force) < 1e-3 * force.length(), "{found:?}, not {force}");
    assert!(found.torque.distance(b.cross(h)) < 1e-3 * h.length(), "{found:?}");
}

#[test]
fn noise_on_a_grid_of_cells_has_newells_energy() {
    const CELLS: usize = 5;
    let (mesh, mut random, side) = (cube(CELLS + 1), Rng::with_seed(2), 1.0 / CELLS as f64);
    let place =
        |n: usize| Vec3::from([n % CELLS, n / CELLS % CELLS, n / CELLS / CELLS].map(|i| i as f64));
    let block = |n| Block {
        min: place(n) * side - 0.5,
        size: Vec3::splat(side),
        m: 2.0 * vector(&mut random) - 1.0,
    };
    let blocks: Vec<Block> = (0..CELLS.pow(3)).map(block).collect();
    let holds = |block: &&Block, point: Vec3| {
        point.cmpgt(block.min).all() && point.cmplt(block.min + side).all()
    };
    let m: Vec<Vec3> = mesh
        .all_tets()
        .map(|tet| blocks.iter().find(|b| holds(b, tet.centroid())).unwrap().m)
        .collect();
    let exact = newell::energy(&blocks);
    for method in [Method::Tet, Method::Dipole, Method::FemBem] {
        let plan = Plan::new(&mesh, Accuracy::Normal.settings_for(method)).unwrap();
        let found = plan.integrate(&Magnetization::per_tet(&plan, &m).unwrap(), None).unwrap();
        assert!(found.error < 0.005, "{method:?}: {found:?}");
        assert_close(found.energy, exact, found.error);
    }
}

#[test]
fn a_uniform_cube_has_one_sixth_from_six_tetrahedra_on_and_precise_gives_four_digits() {
    for (accuracy, bound) in [(Accuracy::Normal, 0.005), (Accuracy::Precise, 1e-4)] {
        for resolution in [2, 3, 9] {
            let plan = Plan::new(&cube(resolution), accuracy.settings_for(Method::Tet)).unwrap();
            let m = Magnetization::at_vertices(&plan, &vec![Vec3::Z; resolution.pow(3)]).unwrap();
            let found = plan.integrate(&m, None).unwrap();
            assert!(found.error <= bound, "{accuracy:?} at {resolution}: {found:?}");
            assert_close(found.energy_reduced, 1.0 / 6.0, found.error);
        }
    }
}

#[test]
fn the_volume_charge_of_a_linear_m_is_integrated_too() {
    // With m = x, a cube has the charge -3 inside and 1/2 on each face. Its energy does not
    // depend on the mesh, which holds that m exactly.
    let energy = |resolution, accuracy: Accuracy| {
        let mesh = cube(resolution);
        let plan = Plan::new(&mesh, accuracy.settings_for(Method::Tet)).unwrap();
        plan.integrate(&Magnetization::at_vertices(&plan, mesh.points()).unwrap(), None).unwrap()
    };
    let fine = energy(8, Accuracy::Precise);
    for coarse in [2, 4].map(|resolution| energy(resolution, Accuracy::Normal)) {
        assert_close(coarse.energy, fine.energy, coarse.error + fine.error);
    }
}

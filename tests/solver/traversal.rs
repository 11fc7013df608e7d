//! The bookkeeping, apart from the arithmetic.

use proptest::prelude::*;
use tetrapole::fmm::{CellId, Decisions, Mac, Octree};
use tetrapole::{Mesh, Rule, Vec3};

use crate::support::*;

fn meetings(Decisions { tree, interactions, .. }: &Decisions) -> Vec<u32> {
    let count = tree.points().len();
    let mut meetings = vec![0; count * count];
    for (id, target) in tree.cells().iter().enumerate() {
        for &source in interactions.far.of(id).iter().chain(interactions.near.of(id)) {
            for t in target.range() {
                tree.cell(source).range().for_each(|s| meetings[t * count + s] += 1);
            }
        }
    }
    meetings
}

/// Random, graded towards a corner, or with vertices piled on each other.
fn mesh(kind: u8, seed: u64) -> Mesh {
    let mesh = jittered(6, seed);
    match kind {
        0 => mesh,
        1 => moved(&mesh, |point| (point * 9.0).exp()),
        _ => moved(&mesh, |point| (point * 2.0).round()),
    }
}

fn rules() -> impl Strategy<Value = Rule> {
    proptest::sample::select(&Rule::ALL)
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn each_target_meets_each_source_once(
        kind in 0..3_u8, seed: u64, rule in rules(), leaf in 1..300_usize, theta in 0.1..2.0,
    ) {
        let mesh = mesh(kind, seed);
        let leaf = if seed % 2 == 0 { 1 + leaf % 8 } else { leaf };
        let tree = Octree::new(mesh.points(), mesh.tets(), rule, leaf);
        let decisions = Decisions::new(tree, Mac { rule, theta, is_for_probes: false }).unwrap();
        prop_assert!(meetings(&decisions).iter().all(|&times| times == 1));
    }

    #[test]
    fn cells_hold_their_vertices_and_reach_their_neighbours(
        kind in 0..2_u8, seed: u64, rule in rules(), leaf in 1..20_usize,
    ) {
        let mesh = mesh(kind, seed);
        let tree = Octree::new(mesh.points(), mesh.tets(), rule, leaf);
        for cell in tree.cells() {
            let own = &tree.order()[cell.range()];
            let reach = |vertices: &mut dyn Iterator<Item = &u32>| {
                vertices.map(|&v| mesh.points()[v as usize].distance(cell.center)).fold(0.0, f64::max)
            };
            let touching = mesh.tets().iter().filter(|tet| tet.iter().any(|v| own.contains(v)));
            let source_radius = reach(&mut touching.flatten());
            let target_radius = if rule == Rule::Paper { source_radius } else { reach(&mut own.iter()) };
            prop_assert_eq!((cell.source_radius, cell.target_radius), (source_radius, target_radius));
            prop_assert_eq!(cell.is_leaf(), own.len() <= leaf);
            prop_assert!(cell.children.len() <= 8);
        }
        for vertex in 0..mesh.points().len() {
            let leaf = tree.cell(tree.leaf_of(vertex));
            prop_assert!(tree.order()[leaf.range()].contains(&(vertex as u32)));
        }
    }
}

#[test]
fn the_papers_rule_never_expands_between_two_leaves() {
    let mesh = cube(9);
    for (rule, expected) in [(Rule::Paper, false), (Rule::Fast, true)] {
        let tree = Octree::new(mesh.points(), mesh.tets(), rule, 8);
        let Decisions { tree, interactions, .. } =
            Decisions::new(tree, Mac { rule, theta: 0.8, is_for_probes: false }).unwrap();
        let has_far_leaf = |leaf: &CellId| {
            interactions.far.of(leaf.index()).iter().any(|&source| tree.cell(source).is_leaf())
        };
        assert_eq!(tree.leaves().iter().any(has_far_leaf), expected, "{rule:?}");
    }
}

#[test]
fn a_regular_grid_is_decided_alike_in_any_unit_and_place() {
    for (n, rule) in [(9, Rule::Fast), (9, Rule::Paper), (13, Rule::Fast), (11, Rule::Adaptive)] {
        let decide = |scale: f64, shift: f64| {
            let mesh = moved(&cube(n), |point| (point + Vec3::splat(shift)) * scale);
            let tree = Octree::new(mesh.points(), mesh.tets(), rule, 4);
            let decisions =
                Decisions::new(tree, Mac { rule, theta: 1.0, is_for_probes: false }).unwrap();
            (decisions.tree.order().to_vec(), decisions.interactions)
        };
        assert!(decide(1.0, 0.0) == decide(37e-9, 0.0) && decide(1.0, 0.0) == decide(3.3, 70.1));
    }
}

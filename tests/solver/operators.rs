//! The plain operators against quadrature, and the fast solver against the plain operators.

use tetrapole::fmm::near::hat_potentials;
use tetrapole::fmm::taylor::{Basis, l2l, l2p, m2l, m2m, m2p, p2m};
use tetrapole::fmm::{CellId, Decisions};
use tetrapole::mesh::{Tet, tets_at_vertices};
use tetrapole::{Mesh, Plan, Precision, Rule, Settings, Vec3};

use crate::support::*;

#[test]
fn the_series_converges_to_the_integral_through_all_five_operators() {
    let v = random_vectors(8, 5);
    let (tet, m) = (Tet([v[0], v[1], v[2], v[3]]), [v[4], v[5], v[6], v[7]]);
    let (leaf, parent) = (Vec3::new(0.2, -0.1, 0.3), Vec3::ZERO);
    let (far, child, x) =
        (Vec3::new(9.0, 5.0, -6.0), Vec3::new(9.3, 5.2, -6.4), Vec3::new(9.5, 5.0, -6.5));
    let wanted = potential_by_quadrature(&tet, &m, x);
    for order in 1..=10 {
        let basis = Basis::new(order);
        let [mut first, mut moved, mut local, mut inherited] = [(); 4].map(|()| basis.zeros());
        (0..4).for_each(|corner| p2m(&mut first, &basis, leaf, &tet, corner, m[corner]));
        m2m(&mut moved, &basis, &first, leaf - parent);
        m2l(&mut local, &basis, &moved, far - parent);
        l2l(&mut inherited, &basis, &local, child - far);
        // The radii add up to a fifth of the distance.
        let bound = 3.0 * 0.2_f64.powi(order as i32);
        for got in [l2p(&basis, &inherited, x - child), m2p(&basis, &moved, x - parent)] {
            assert!((got / wanted - 1.0).abs() < bound, "order {order}: got {got}, not {wanted}");
        }
    }
}

/// The whole method at one vertex, from the plain operators alone.
struct PlainFmm<'a> {
    mesh: &'a Mesh,
    m: &'a [Vec3],
    decisions: &'a Decisions,
    basis: Basis,
}

impl PlainFmm<'_> {
    fn potentials(&self, vertices: &[usize]) -> Vec<f64> {
        let Decisions { tree, .. } = self.decisions;
        let tets_at = tets_at_vertices(self.mesh.points().len(), self.mesh.tets());
        let hats = |cell: CellId| {
            let vertices = tree.order()[tree.cell(cell).range()].iter();
            vertices
                .flat_map(|&v| tets_at.of(v as usize).iter().map(move |&t| (v, t as usize)))
                .map(|(vertex, tet)| {
                    let corner = self.mesh.tets()[tet].iter().position(|&v| v == vertex).unwrap();
                    (self.mesh.tet(tet), corner, self.m[vertex as usize])
                })
        };
        let mut multipoles = vec![self.basis.zeros(); tree.cells().len()];
        for (id, cell) in tree.cells().iter().enumerate().rev() {
            if cell.is_leaf() {
                for (tet, corner, m) in hats(CellId(id as u32)) {
                    p2m(&mut multipoles[id], &self.basis, cell.center, &tet, corner, m);
                }
            }
            if let Some(parent) = cell.parent {
                let (child, shift) =
                    (multipoles[id].clone(), cell.center - tree.cell(parent).center);
                m2m(&mut multipoles[parent.index()], &self.basis, &child, shift);
            }
        }
        let at_vertex = |&vertex: &usize| {
            let (x, sources) = (self.mesh.points()[vertex], self.decisions.sources_of(vertex));
            let near = sources.near.into_iter().flat_map(hats);
            let near = near.map(|(tet, corner, m)| hat_potentials(&tet, x)[corner].dot(m));
            let far = sources.far.into_iter().map(|(target, source)| {
                let (mut local, center) = (self.basis.zeros(), tree.cell(target).center);
                let separation = center - tree.cell(source).center;
                m2l(&mut local, &self.basis, &multipoles[source.index()], separation);
                l2p(&self.basis, &local, x - center)
            });
            near.sum::<f64>() + far.sum::<f64>()
        };
        vertices.iter().map(at_vertex).collect()
    }
}

fn miss_against_plain(mesh: &Mesh, settings: Settings, precision: Precision) -> f64 {
    let m = random_vectors(mesh.points().len(), 1);
    let plan = Plan::new(mesh, settings).unwrap();
    assert!(plan.report().m2l_pairs > 0);
    assert_eq!(plan.report().precision, precision);
    let u = plan.potential(&m).unwrap();
    let vertices: Vec<usize> = (0..u.len()).step_by(u.len() / 12).collect();
    let (decisions, basis) = (plan.decisions().unwrap(), Basis::new(settings.order));
    let plain = PlainFmm { mesh, m: &m, decisions, basis }.potentials(&vertices);
    relative_l2(&vertices.iter().map(|&vertex| u[vertex]).collect::<Vec<_>>(), &plain)
}

#[test]
fn the_fast_operators_equal_the_plain_ones_at_every_order() {
    let mesh = jittered(6, 2);
    for order in 1..=10 {
        let (rule, leaf) = if order % 2 == 0 { (Rule::Fast, 1) } else { (Rule::Paper, 3) };
        let settings = Settings { rule, order, leaf, theta: 1.2, ..Settings::default() };
        let miss = miss_against_plain(&mesh, settings, Precision::Double);
        assert!(miss < 1e-11, "order {order}: off by {miss}");
    }
}

#[test]
fn slivers_and_tiny_elements_are_not_left_to_single_precision() {
    let mesh = jittered(14, 4);
    let flattened = moved(&mesh, |point| point * Vec3::new(1.0, 1.0, 1e-4));
    let graded = moved(&mesh, |point| (point * 12.0).exp());
    // One layer of cells is squashed into slivers.
    let squashed = moved(&cube(16), |point| {
        point.with_z(point.z - if point.z > 0.0 { 0.066_66 } else { 0.0 })
    });
    let cases =
        [(flattened, Precision::Single), (graded, Precision::Single), (squashed, Precision::Half)];
    for (mesh, precision) in cases {
        let settings =
            Settings { rule: Rule::Fast, theta: 0.8, order: 4, leaf: 24, ..Settings::default() };
        let miss = miss_against_plain(&mesh, settings, precision);
        assert!(miss < 2e-4, "off by {miss}");
    }
}

#[test]
fn fewer_bits_add_only_their_rounding() {
    let mesh = jittered(14, 4);
    for (theta, precision, bound) in [(0.8, Precision::Half, 2e-4), (0.5, Precision::Single, 1e-6)]
    {
        let settings =
            Settings { rule: Rule::Fast, theta, order: 4, leaf: 24, ..Settings::default() };
        let miss = miss_against_plain(&mesh, settings, precision);
        assert!(miss < bound, "{precision:?}: off by {miss}");
    }
}

#[test]
fn the_adaptive_rules_short_integrals_add_less_than_its_series_lose() {
    let mesh = jittered(14, 4);
    let flattened = moved(&mesh, |point| point * Vec3::new(1.0, 1.0, 0.02));
    for mesh in [mesh, flattened] {
        let miss = miss_against_plain(&mesh, Settings::default(), Precision::Half);
        assert!(miss < 1.5e-3, "off by {miss}");
    }
}

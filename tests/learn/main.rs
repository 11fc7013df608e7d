//! What the lessons show, against closed forms and the solver.

use std::f64::consts::PI;

use tetrapole::learn::{
    BarnesHut, Charges, Cluster, ErrorBudget, Hat, LearnError, LocalExpansion, Pieces, Poles,
};
use tetrapole::mesh::shapes::cube;
use tetrapole::solver::Body;
use tetrapole::{Magnetization, Method, Plan, Precision, Rule, Settings, Vec3};

/// A cube of side 1 about the origin.
fn body(resolution: usize) -> Body {
    let mesh = cube(resolution);
    Body::new(&mesh, &vec![1.0; mesh.tets().len()]).unwrap()
}

fn twisted(body: &Body) -> Vec<Vec3> {
    body.points().iter().map(|p| Vec3::new(1.0 + p.y, p.x * p.z - p.y, 0.3 + 2.0 * p.x)).collect()
}

#[track_caller]
fn assert_close(got: f64, wanted: f64, tolerance: f64) {
    assert!((got - wanted).abs() <= tolerance, "got {got}, wanted {wanted}");
}

#[test]
fn a_uniform_cube_has_charge_on_two_faces_only() {
    let charges = Charges::of(&body(3), &Magnetization::continuous(vec![Vec3::Z; 27])).unwrap();
    assert_eq!(charges.faces.len(), 6 * 8);
    for (face, &sigma) in charges.faces.iter().zip(&charges.sigma) {
        let is_level = face.iter().all(|corner| corner.z == face[0].z);
        assert_close(sigma, if is_level { face[0].z.signum() } else { 0.0 }, 1e-12);
    }
    assert_close(charges.on_surface, 2.0, 1e-12);
    assert_close(charges.in_volume, 0.0, 1e-12);
}

#[test]
fn a_spreading_m_leaves_negative_charge_inside_and_none_in_all() {
    let body = body(4);
    let charges = Charges::of(&body, &Magnetization::continuous(body.points().to_vec())).unwrap();
    charges.rho.iter().for_each(|&rho| assert_close(rho, -3.0, 1e-12));
    assert_close(charges.on_surface, 3.0, 1e-12);
    assert_close(charges.net, 0.0, 1e-12);
}

#[test]
fn the_hats_add_up_to_the_direct_sum() {
    let (body, vertex) = (body(3), 4);
    let (m, points) = (twisted(&body), [body.points()[vertex]]);
    let hats: Vec<Hat> = (0..27).map(|v| Hat::at(&body, &m, v, &points).unwrap()).collect();
    let direct = Plan::new(&cube(3), Settings { method: Method::Direct, ..Settings::default() });
    let u = direct.unwrap().potential(&m).unwrap();
    assert_close(hats.iter().map(|hat| hat.exact[0]).sum(), u[vertex], 1e-10);
    assert_eq!(Hat::at(&body, &m, 27, &points), Err(LearnError::NoHat(27)));
}

#[test]
fn a_hat_is_a_dipole_only_from_afar() {
    let hat = Hat::at(&body(3), &[Vec3::X; 27], 13, &[10.0 * Vec3::X, 0.05 * Vec3::X]).unwrap();
    assert_close(hat.dipole[0], 0.125 / (4.0 * PI * 100.0), 1e-15);
    assert!(hat.error[0] < 1e-3 * hat.exact[0] && hat.error[1] > 10.0 * hat.exact[1]);
}

#[test]
fn the_signed_pieces_add_up_wherever_the_target_is() {
    let body = body(3);
    for (way, subtracted) in [(0.0, 0), (0.6, 0), (1.0, 0), (3.0, 1), (-5.0, 3)] {
        let split = Pieces::of(&body, &twisted(&body), way).unwrap();
        assert_close(split.sum, split.whole, 1e-12);
        assert_close(split.pieces.iter().map(|piece| piece.share).sum(), 1.0, 1e-12);
        assert_eq!(split.pieces.iter().filter(|piece| piece.share < 0.0).count(), subtracted);
    }
}

#[test]
fn the_series_converges_outside_the_sphere_and_diverges_inside() {
    let body = body(3);
    let cluster = Cluster::new(&body, &Magnetization::continuous(twisted(&body)), 10).unwrap();
    assert_close(cluster.radius, 0.75_f64.sqrt(), 1e-12);
    let toward = Vec3::new(0.9, 0.3, 0.2).normalize() * cluster.radius;
    let (outside, inside) = (cluster.by_order(3.0 * toward), cluster.by_order(0.4 * toward));
    assert!(outside.error[9] < 1e-5 * outside.exact[0].abs(), "{outside:?}");
    assert!(inside.error[9] > 10.0 * inside.error[1], "{inside:?}");
    assert_eq!(cluster.at(&[3.0 * toward]).series[0], outside.series[9]);
}

fn fmm(resolution: usize, theta: f64, order: usize) -> Plan {
    let mut settings = Settings::default();
    (settings.rule, settings.theta, settings.order, settings.leaf) = (Rule::Fast, theta, order, 8);
    Plan::new(&cube(resolution), settings).unwrap()
}

#[test]
fn moments_are_plain_sums_and_m2m_gives_the_same() {
    let poles = vec![([3.0, 2.0, 0.0], 1.0), ([-1.0, 4.0, 0.0], -1.0), ([2.0, -2.0, 0.0], 2.0)];
    let cluster = Poles { poles, center: [1.0, 0.0, 0.0], order: 9 };
    let xxy = cluster.moment([2, 1, 0]);
    assert_eq!(xxy.terms, [4.0 * 2.0, -4.0 * 4.0, 2.0 * -2.0]);
    assert_close(xxy.shifted, -12.0, 1e-12);
    let far = [Vec3::new(41.0, 30.0, 0.0)];
    assert_close(cluster.series(&far, None)[0], cluster.exact(&far)[0], 1e-11);
    // Q_x is 6, and its term is Q_x x / R^3.
    assert_close(cluster.series(&far, Some([1, 0, 0]))[0], 6.0 * 40.0 / 50f64.powi(3), 1e-15);
}

#[test]
fn a_local_expansion_closes_in_on_the_far_potential() {
    let miss = |order, added| {
        let plan = fmm(9, 0.6, order);
        let tree = &plan.decisions().unwrap().tree;
        let (leaf, m) = (tree.leaf_of(0), twisted(plan.body()));
        let points = &tree.points()[tree.cell(leaf).range()];
        let local = LocalExpansion::of(&plan, &m, (leaf, added), points).unwrap();
        assert_eq!(local.far.len(), plan.decisions().unwrap().sources_of(0).far.len());
        let misses = local.exact.iter().zip(&local.polynomial).map(|(a, b)| (a - b).abs());
        misses.fold(0.0, f64::max) / local.exact.iter().fold(0.0, |most, u| u.abs().max(most))
    };
    for added in [1, usize::MAX] {
        let misses = [2, 5, 8].map(|order| miss(order, added));
        // Three more orders gain at least theta cubed.
        assert!(misses.windows(2).all(|two| two[1] < 0.216 * two[0]), "{misses:?}");
        assert!(misses[2] < 0.6f64.powi(8), "{misses:?}");
    }
}

#[test]
fn barnes_hut_meets_every_source_once() {
    let plan = fmm(9, 0.6, 4);
    let decisions = plan.decisions().unwrap();
    let (tree, walker) = (&decisions.tree, BarnesHut::new(decisions));
    let far: Vec<_> = tree.points().iter().flat_map(|&x| walker.far_cells(x)).collect();
    let far_sources: u64 = far.iter().map(|&cell| u64::from(tree.cell(cell).count)).sum();
    assert_eq!(walker.count(), [729 * 729 - far_sources, far.len() as u64]);
    assert!(far_sources > 729 * 729 / 2);
}

#[test]
fn each_error_of_a_cube_answers_to_its_own_setting() {
    let budget = |resolution: usize, order, precision| {
        let plan = fmm(resolution, 0.7, order);
        let m = Magnetization::continuous(vec![Vec3::Z; resolution.pow(3)]);
        let own = ErrorBudget::of(plan.body(), &m, plan.settings(), precision).unwrap();
        assert_close(own.integrated, 1.0 / 6.0, 3e-5);
        [own.lumped - own.integrated, own.truncated - own.lumped, own.rounded - own.truncated]
            .map(f64::abs)
    };
    let [rough, strict] = [budget(9, 2, Precision::Half), budget(9, 8, Precision::Single)];
    assert_eq!(rough[0], strict[0]);
    assert!(rough[1] > 30.0 * strict[1] && rough[2] > strict[2] && strict[2] > 0.0);
    assert!(budget(5, 2, Precision::Double)[0] > 3.0 * rough[0]);
}

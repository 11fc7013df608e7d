use fastrand::Rng;
use tetrapole::inspect::{ErrorAnalysis, Operator};
use tetrapole::{Magnetization, Method, Plan, Precision, Settings, Vec3};

use crate::support::*;

/// Tet FMM and Mag FMM on a mesh with two materials and some air, and Mag FMM on atoms.
fn plans(settings: Settings) -> [Plan; 3] {
    let mesh = bar();
    let ms: Vec<f64> = (0..mesh.tets().len()).map(|tet| [1.0, 0.4, 0.0][tet / 300 % 3]).collect();
    let plan =
        |method| Plan::with_materials(&mesh, &ms, Settings { method, ..settings }, &mut |_, _| {});
    let atoms = Plan::of_dipoles(mesh.points(), settings);
    [plan(Method::Tet), plan(Method::Dipole), atoms].map(Result::unwrap)
}

fn magnetization(plan: &Plan) -> Vec<Vec3> {
    random_vectors(plan.body().points().len(), &mut Rng::with_seed(5))
}

#[test]
fn the_listed_contributions_add_up_to_the_solvers_potential() {
    for plan in RULES.into_iter().flat_map(|rule| plans(settings(rule))) {
        let m = magnetization(&plan);
        let u: Vec<f64> = plan.potential(&m).unwrap().iter().map(|u| 3.0 * u).collect();
        let size = u.iter().fold(0.0, |most, u| u.abs().max(most));
        let analysis =
            ErrorAnalysis::new(&plan, &Magnetization::continuous(m.clone()), 3.0).unwrap();
        let reference = analysis.reference(&mut |_| {}).unwrap();
        let rounding = if plan.report().precision == Precision::Double { 1e-10 } else { 2e-4 };
        for vertex in (0..u.len()).step_by(97) {
            let contributions = analysis.contributions(vertex as u32, &u).unwrap();
            assert!(!contributions.near.is_empty() && !contributions.far.is_empty());
            let listed: f64 =
                contributions.near.iter().chain(&contributions.far).map(|line| line.value).sum();
            assert!((listed - u[vertex]).abs() < rounding * size, "{listed}, not {}", u[vertex]);
            // The pairs' errors add up to the miss against the direct sum.
            let error: f64 = contributions.far.iter().map(|line| line.error).sum();
            assert!((listed - error - reference.u[vertex]).abs() < 1e-10 * size);
            assert!((contributions.exact - reference.u[vertex]).abs() < 1e-10 * size);
            assert!(contributions.far.is_sorted_by_key(|line| -line.error.abs()));
        }
    }
}

#[test]
fn a_far_pairs_error_falls_with_the_order_and_an_overlapping_pairs_does_not() {
    for plan in plans(settings(RULES[0])) {
        let (m, trace) =
            (magnetization(&plan), tetrapole::trace::Trace::of(plan.decisions().unwrap()));
        let analysis =
            ErrorAnalysis::new(&plan, &Magnetization::continuous(m.clone()), 1.0).unwrap();
        let &[target, source] =
            trace.lists[0].pairs.iter().max_by_key(|&&[t, s]| trace.area(t, s)).unwrap();
        let (reach, distance) = trace.separation(target, source);
        let far = analysis.convergence(target, source).unwrap();
        assert!(far.errors[9] < far.errors[0] * (reach / distance).powi(9), "{far:?}");
        assert!(far.errors[9] > 0.0 && far.worst[9] >= far.errors[9]);

        let overlapping = analysis.convergence(source, 0).unwrap();
        assert!(overlapping.errors[9] > overlapping.errors[0], "{overlapping:?}");
        assert!(analysis.convergence(source, source).unwrap().errors.is_empty());
        assert!(analysis.convergence(0, u32::MAX).is_err());
    }
}

#[test]
fn the_operator_chain_ends_at_what_the_solver_gives_for_that_source_alone() {
    use Operator::*;
    let mut seen = Vec::new();
    for plan in plans(settings(RULES[1])) {
        let m = magnetization(&plan);
        let analysis =
            ErrorAnalysis::new(&plan, &Magnetization::continuous(m.clone()), 1.0).unwrap();
        let source = plan.body().weights().iter().position(|&weight| weight > 0.0).unwrap();
        let mut alone = vec![Vec3::ZERO; m.len()];
        alone[source] = m[source];
        let u = plan.potential(&alone).unwrap();
        let exact = ErrorAnalysis::new(&plan, &Magnetization::continuous(alone), 1.0)
            .unwrap()
            .reference(&mut |_| {})
            .unwrap()
            .u;
        for target in (1..m.len()).step_by(61) {
            let chain = analysis.chain(target as u32, source as u32).unwrap();
            let last = chain.links.last().unwrap();
            assert!((last.value / u[target] - 1.0).abs() < 1e-8, "{chain:?}, not {}", u[target]);
            assert!((chain.exact / exact[target] - 1.0).abs() < 1e-6);
            if last.operator == L2P {
                assert!((last.coefficients.iter().sum::<f64>() / last.value - 1.0).abs() < 1e-9);
            }
            let mut operators: Vec<_> = chain.links.iter().map(|link| link.operator).collect();
            operators.dedup();
            seen.push(operators);
        }
    }
    assert!(seen.contains(&vec![P2M, M2M, M2L, L2L, L2P]) && seen.contains(&vec![P2P]));
}

#[test]
fn the_stand_in_for_the_direct_sum_is_far_more_exact_than_the_plan_that_it_judges() {
    for plan in plans(settings(RULES[0])) {
        let m = magnetization(&plan);
        let analysis =
            ErrorAnalysis::new(&plan, &Magnetization::continuous(m.clone()), 1.0).unwrap();
        let [direct, strict] =
            [m.len(), 0].map(|few| analysis.reference_beyond(few, &mut |_| {}).unwrap());
        assert!(direct.stand_in.is_none() && strict.stand_in.is_some());
        let miss = |u: &[f64]| u.iter().zip(&direct.u).map(|(a, b)| (a - b).abs()).sum::<f64>();
        assert!(miss(&strict.u) < 0.01 * miss(&plan.potential(&m).unwrap()));
    }
}

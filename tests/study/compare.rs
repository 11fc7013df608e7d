use tetrapole::session::Session;
use tetrapole::study::Comparison;
use tetrapole::{Method, Settings};

use crate::experiment;

fn compare(words: &str, methods: [Method; 2]) -> Result<Comparison, String> {
    let settings = methods.map(|method| Settings { method, ..Settings::default() });
    Comparison::new(&mut Session::default(), &experiment(words), settings, &mut |_, _| {})
        .map_err(|error| error.to_string())
}

#[test]
fn against_the_direct_sum_the_difference_is_the_error() {
    // So few vertices that the sample is all of them.
    let words = "shape=box:60,60,60&resolution=6&m=vortex";
    let found = compare(words, [Method::FemBem, Method::Direct]).unwrap();
    assert!((found.relative_u / found.sides[0].error - 1.0).abs() < 1e-9);
    assert!(found.relative_u > 1e-3 && found.sides[1].error < 1e-12);

    let mut session = Session::default();
    let [a, b] = ["fem-bem", "direct"].map(|method| {
        let solved =
            session.solve(&experiment(&format!("{words}&method={method}")), &mut |_, _| {});
        solved.map(|solved| (solved.u[17], solved.h[17], solved.energy)).unwrap()
    });
    assert_eq!((found.u[17], found.h[17]), (a.0 - b.0, a.1.distance(b.1)));
    assert_eq!(found.sides.map(|side| side.energy), [a.2, b.2]);
}

#[test]
fn the_figures_are_the_norms_of_the_difference_between_two_solves() {
    let words = "shape=sphere&resolution=6";
    let found = compare(words, [Method::Dipole, Method::Direct]).unwrap();
    let [a, b] = ["dipole&rule=adaptive&theta=0.73&order=6&leaf=30", "direct"].map(|method| {
        let mut session = Session::default();
        let solved =
            session.solve(&experiment(&format!("{words}&method={method}")), &mut |_, _| {});
        solved.map(|solved| (solved.u.clone(), solved.h.clone())).unwrap()
    });
    let u: Vec<_> = a.0.iter().zip(&b.0).map(|(a, b)| ((a - b).abs(), b.abs())).collect();
    let h: Vec<_> = a.1.iter().zip(&b.1).map(|(a, b)| (a.distance(*b), b.length())).collect();
    for (pairs, relative, max) in
        [(u, found.relative_u, found.max_u), (h, found.relative_h, found.max_h)]
    {
        let (miss, whole) =
            pairs.iter().fold((0.0_f64, 0.0_f64), |s, p| (s.0.hypot(p.0), s.1.hypot(p.1)));
        assert!(relative > 0.01, "point dipoles are a poor model of so coarse a mesh");
        assert!((relative / (miss / whole) - 1.0).abs() < 1e-12, "got {relative}");
        assert_eq!(max, pairs.iter().map(|pair| pair.0).fold(0.0, f64::max));
    }
}

#[test]
fn a_refusal_is_passed_on() {
    let refusal = compare("shape=box&lattice=sc&resolution=3", [Method::Dipole, Method::FemBem]);
    assert!(refusal.unwrap_err().contains("no tetrahedra"));
}

use tetrapole::mesh::shapes::{Shape, ShapeKind};
use tetrapole::study::cube_potential;
use tetrapole::{Mesh, Method, Plan, Settings, SolveError, Stage, Vec3, io};

use crate::support::*;

fn fem_bem() -> Settings {
    Settings { method: Method::FemBem, ..Settings::default() }
}

fn potential(mesh: &Mesh, ms: &[f64], settings: Settings, m: &[Vec3]) -> Vec<f64> {
    Plan::with_materials(mesh, ms, settings, &mut |_, _| {}).unwrap().potential(m).unwrap()
}

/// Against the direct sum, with Ms = 1.
fn error(mesh: &Mesh, m: &[Vec3]) -> f64 {
    let ms = vec![1.0; mesh.tets().len()];
    relative_l2(&potential(mesh, &ms, fem_bem(), m), &potential(mesh, &ms, direct(), m))
}

/// Where m is uniform in each body, u1 is linear and only the Dirichlet solve is inexact. So u is
/// exact on the skin and in the air, which is everywhere in these meshes.
fn assert_exact(mesh: &Mesh, m: &[Vec3]) {
    let error = error(mesh, m);
    assert!(error < 2e-6, "{error}");
}

fn joined(a: &Mesh, b: &Mesh) -> Mesh {
    let shifted = b.tets().iter().map(|tet| tet.map(|vertex| vertex + a.points().len() as u32));
    let tets = a.tets().iter().copied().chain(shifted).collect();
    Mesh::new([a.points(), b.points()].concat(), tets).unwrap()
}

/// Coincident vertices become one, and their copies are left unused.
fn fused(mesh: &Mesh) -> Mesh {
    let points = mesh.points();
    let first = |v: u32| points.iter().position(|p| p.distance(points[v as usize]) < 1e-9).unwrap();
    let tets = mesh.tets().iter().map(|tet| tet.map(|vertex| first(vertex) as u32));
    Mesh::new(points.to_vec(), tets.collect()).unwrap()
}

/// One cell thick, so that no vertex is inside.
fn plate(resolution: usize) -> Mesh {
    Shape::new(ShapeKind::Box, &[1.0, 1.0, 0.1]).mesh(resolution, 0.0).unwrap()
}

const TILTED: Vec3 = Vec3::new(0.6, -0.3, 0.7);

#[test]
fn the_uniform_cube_of_10648_vertices_has_the_closed_form_potential() {
    let mesh = cube(22);
    let u = Plan::new(&mesh, fem_bem()).unwrap().potential(&states(&mesh)[0]).unwrap();
    let exact: Vec<f64> = mesh.points().iter().map(|&point| cube_potential(point)).collect();
    assert!(relative_l2(&u, &exact) < 2e-3, "{}", relative_l2(&u, &exact));
}

#[test]
fn a_vortex_converges_to_the_direct_sum() {
    let errors = [5, 9, 17].map(|n| {
        let mesh = jittered(n, 1);
        let (plan, m) = (Plan::new(&mesh, fem_bem()).unwrap(), &states(&mesh)[1]);
        plan.sampled_error(m, &plan.potential(m).unwrap(), 300)
    });
    assert!(errors.windows(2).all(|pair| pair[1] < pair[0] / 2.5), "{errors:?}");
    assert!(errors[2] < 2e-2, "{errors:?}");
}

#[test]
fn bodies_may_be_apart_or_touch_without_sharing_vertices() {
    let turn = glam::DQuat::from_scaled_axis(Vec3::new(0.3, 1.1, -0.5));
    let offsets = [
        Vec3::new(0.2, 0.0, 0.7),
        Vec3::new(0.0, 0.0, 0.1),
        Vec3::new(0.13, 0.29, 0.1),
        Vec3::new(1.0, 0.0, 0.1),
        Vec3::new(1.0, 1.0, 0.1),
        Vec3::new(0.03, 0.07, 0.04),
    ];
    for offset in offsets {
        for gap in [0.0, 1e-15, -1e-13, 1e-12, -1e-9, 1e-7, -1e-5] {
            for resolution in [5, 4] {
                let lower = plate(5);
                let upper = moved(&plate(resolution), |point| point + offset + gap);
                let mut m = vec![TILTED; lower.points().len()];
                m.extend(upper.points().iter().map(|_| Vec3::NEG_X));
                assert_exact(&moved(&joined(&lower, &upper), |point| turn * point), &m);
            }
        }
    }
}

#[test]
fn bodies_may_share_only_an_edge_or_a_vertex() {
    for offset in [Vec3::new(1.0, 0.0, 0.1), Vec3::new(1.0, 1.0, 0.1)] {
        let mesh = fused(&joined(&plate(5), &moved(&plate(5), |point| point + offset)));
        assert_exact(&mesh, &vec![TILTED; mesh.points().len()]);
    }
}

#[test]
fn a_hollow_body_and_one_with_a_slit_need_nothing_special() {
    let full = jittered(4, 2);
    let outer = (0..full.tets().len()).filter(|tet| tet / 6 != 13).map(|tet| full.tets()[tet]);
    let hollow = Mesh::new(full.points().to_vec(), outer.collect()).unwrap();
    assert_exact(&hollow, &[TILTED; 64]);

    // The tetrahedra below x = 0 get their own copy of the middle vertex.
    let whole = cube(3);
    let mut tets = whole.tets().to_vec();
    tets[..24].as_flattened_mut().iter_mut().filter(|v| **v == 13).for_each(|v| *v = 27);
    assert_exact(
        &Mesh::new([whole.points(), &[Vec3::ZERO]].concat(), tets).unwrap(),
        &[TILTED; 28],
    );
}

#[test]
fn unused_vertices_get_their_potential_wherever_they_lie() {
    let body = jittered(3, 3);
    let on_skin = [0.5 * (body.points()[0] + body.points()[1]), body.points()[2]];
    let points = [body.points(), &random_vectors(60, 5), &on_skin].concat();
    let mut tets = body.tets().to_vec();
    tets.iter_mut().step_by(3).for_each(|tet| tet.swap(0, 1));
    tets.push([0, 0, 1, 2]);
    let mesh = Mesh::new([&points[..], &[body.points()[13]]].concat(), tets).unwrap();
    let (ms, m) = (vec![1.0; mesh.tets().len()], vec![TILTED; mesh.points().len()]);
    let [got, wanted] = [fem_bem(), direct()].map(|settings| potential(&mesh, &ms, settings, &m));
    assert!(relative_l2(&got[27..], &wanted[27..]) < 2e-6);
}

#[test]
fn materials_and_air_converge_too() {
    let errors = [7, 13].map(|n| {
        let mesh = cube(n);
        let material = |center: Vec3| match center {
            _ if center.x > 1.0 / 6.0 => 0.0,
            _ if center.z > 0.0 => 0.3,
            _ => 1.0,
        };
        let ms: Vec<f64> = mesh.all_tets().map(|tet| material(tet.centroid())).collect();
        let plan = Plan::with_materials(&mesh, &ms, fem_bem(), &mut |_, _| {}).unwrap();
        let m = vec![TILTED; mesh.points().len()];
        plan.sampled_error(&m, &plan.potential(&m).unwrap(), 400)
    });
    assert!(errors[1] < errors[0] / 2.0 && errors[1] < 1e-2, "{errors:?}");
}

#[test]
fn neither_threads_nor_units_change_the_answer() {
    let mesh = jittered(9, 1);
    let (m, ones) = (&states(&mesh)[2], vec![1.0; mesh.tets().len()]);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| potential(&mesh, &ones, fem_bem(), m))
    });
    assert!(one == three);

    let metres = potential(&moved(&mesh, |p| p * 3e-8), &vec![8e5; ones.len()], fem_bem(), m);
    let scaled: Vec<f64> = metres.iter().map(|u| u / (8e5 * 3e-8)).collect();
    assert!(relative_l2(&scaled, &one) < 1e-6);
    assert!(potential(&mesh, &ones, fem_bem(), &[Vec3::ZERO; 729]) == [0.0; 729]);
}

#[test]
fn it_reports_progress_and_what_holds_its_memory() {
    let (mesh, mut heard) = (cube(8), Vec::new());
    let ms = vec![1.0; mesh.tets().len()];
    let plan = Plan::with_materials(&mesh, &ms, fem_bem(), &mut |s, done| heard.push((s, done)));
    assert_eq!(heard.last(), Some(&(Stage::DoubleLayer, 1.0)));
    let dense = plan.unwrap().report().storage[0];
    let skin = 8 * 8 * 8 - 6 * 6 * 6;
    assert_eq!(dense.name, "Double layer");
    assert!((4 * skin * skin..5 * skin * skin).contains(&dense.bytes));
}

#[test]
#[cfg(target_os = "linux")]
fn a_dense_matrix_that_cannot_fit_is_refused_before_it_is_built() {
    // 400,000 vertices on the skin: 640 GB.
    let corners = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z];
    let points = (0..100_000).flat_map(|at| corners.map(|p| p + Vec3::X * 2.0 * f64::from(at)));
    let tets = (0..100_000).map(|at| [0, 1, 2, 3].map(|corner| 4 * at + corner));
    let refusal = Plan::new(&Mesh::new(points.collect(), tets.collect()).unwrap(), fem_bem()).err();
    assert!(matches!(refusal, Some(SolveError::TooLarge { .. })));
    assert!(refusal.unwrap().to_string().contains("640.0 GB"));
}

#[test]
fn bare_dipoles_are_refused() {
    assert_eq!(Plan::of_dipoles(&[Vec3::ZERO], fem_bem()).err(), Some(SolveError::NeedsTetrahedra));
}

/// The file is `nmag/source/example_pinning/sphere.vtk` of github.com/nmag-project/nmag-doc.
#[test]
#[ignore = "needs Nmag's sphere.vtk, whose licence keeps it out: name it in NMAG_SPHERE"]
fn the_potential_agrees_with_nmag() {
    let bytes = std::fs::read(std::env::var("NMAG_SPHERE").unwrap()).unwrap();
    let header = b"SCALARS phi<A> float 1\nLOOKUP_TABLE default\n";
    let start = bytes.windows(header.len()).position(|at| at == header).unwrap() + header.len();
    let floats = bytes[start..].as_chunks().0.iter().map(|&b| f64::from(f32::from_be_bytes(b)));
    let phi: Vec<f64> = floats.take(540).collect();

    let mesh = io::read(&[io::InputFile { name: "sphere.vtk".into(), bytes }]).unwrap().mesh;
    let m = &mesh.fields.iter().find(|field| field.name == "M_Py<A/m>").unwrap().values;
    let u = Plan::new(&moved(&mesh, |nm| nm * 1e-9), fem_bem()).unwrap().potential(m).unwrap();
    println!("relative L2 difference from Nmag: {:.1e}", relative_l2(&u, &phi));
    assert!(relative_l2(&u, &phi) < 1e-3);
}

use tetrapole::experiment::{Files, address};
use tetrapole::mesh::shapes::cube;
use tetrapole::session::Session;
use tetrapole::{Material, Mesh, Settings, Simulation, Vec3};

use crate::{assert_close, simulation};

/// A smooth state with no symmetry, on a mesh of about unit size.
fn wavy(mesh: &Mesh, phase: f64) -> Vec<Vec3> {
    let at = |p: &Vec3| {
        Vec3::new((2.0 * p.y + phase).sin(), (1.5 * p.z + p.x).cos(), p.x - phase * p.y + 0.4)
    };
    mesh.points().iter().map(|point| at(point).normalize()).collect()
}

/// The energy's slope along a smooth turn of m, and the work that the field does along it.
fn slope_and_work(
    mesh: &Mesh,
    materials: [Material; 2],
    field: Vec3,
    stray: Option<Settings>,
) -> (f64, f64) {
    const STEP: f64 = 1e-4;
    let regions: Vec<u32> = mesh.all_tets().map(|tet| u32::from(tet.centroid().x > 0.0)).collect();
    let mut magnet = Simulation::new(mesh, 2e-8, &materials, Some(&regions), stray).unwrap();
    magnet.set_field(field).unwrap();
    let m = wavy(mesh, 0.3);
    let turn: Vec<Vec3> = m.iter().zip(wavy(mesh, 2.0)).map(|(m, other)| m.cross(other)).collect();
    let mut energy = |step: f64| {
        magnet
            .set_m(&m.iter().zip(&turn).map(|(m, turn)| m + step * turn).collect::<Vec<_>>())
            .unwrap();
        magnet.reading().unwrap().energies.total
    };
    let slope = (energy(STEP) - energy(-STEP)) / (2.0 * STEP);
    energy(0.0);
    let (fields, mut work) = (magnet.effective_field().unwrap(), 0.0);
    for (tet, corners) in mesh.tets().iter().enumerate() {
        let moment = materials[regions[tet] as usize].ms * mesh.tet(tet).volume() * 8e-24 / 4.0;
        work += corners
            .iter()
            .map(|&at| moment * fields[at as usize].dot(turn[at as usize]))
            .sum::<f64>();
    }
    (slope, work)
}

fn uneven_cube(resolution: usize) -> Mesh {
    let mesh = cube(resolution);
    let moved = mesh.points().iter().map(|p| {
        p + 0.03 * Vec3::new(p.y, p.z, p.x).map(|x| (9.0 * x).sin()) * Vec3::new(0.0, 1.0, 1.0)
    });
    Mesh::new(moved.collect(), mesh.tets().to_vec()).unwrap()
}

#[test]
fn each_local_field_is_the_derivative_of_its_energy() {
    let terms: [fn(&mut Material, f64); 5] = [
        |material, share| material.exchange = share * 1e-11,
        |material, share| {
            (material.anisotropy.k, material.anisotropy.axis) =
                (share * 1e5, Vec3::new(1.0, share, 2.0))
        },
        |material, share| {
            (material.cubic.k, material.cubic.axes[0]) = (-share * 1e5, Vec3::new(1.0, share, 2.0))
        },
        |material, share| material.dmi = share * 1e-3,
        |_, _| {},
    ];
    for (index, set) in terms.into_iter().enumerate() {
        let materials = [1.0, 3.0].map(|share| {
            let mut material = Material::new(share * 4e5, 0.0);
            set(&mut material, share);
            material
        });
        let field = if index == 4 { Vec3::new(0.1, -0.2, 0.3) } else { Vec3::ZERO };
        let (slope, work) = slope_and_work(&uneven_cube(5), materials, field, None);
        assert!(slope != 0.0);
        assert_close(-work, slope, 1e-6);
    }
}

#[test]
fn the_stray_field_nears_the_derivative_of_its_energy() {
    let miss = |resolution| {
        let materials = [4e5, 1.2e6].map(|ms| Material::new(ms, 0.0));
        let (slope, work) = slope_and_work(
            &uneven_cube(resolution),
            materials,
            Vec3::ZERO,
            Some(Settings::default()),
        );
        (1.0 + work / slope).abs()
    };
    let (coarse, fine) = (miss(7), miss(15));
    assert!(fine < 0.01 && fine < 0.5 * coarse, "{coarse}, then {fine}");
}

#[test]
fn a_cycloid_and_a_cubic_state_have_their_closed_forms() {
    let cycloid = "shape=box:40,4,4&resolution=81&m=formula:sin(x/5),0,cos(x/5)&exchange=1e-11&dmi=2e-3&demag=0";
    let energies = simulation(cycloid).reading().unwrap().energies;
    let (volume, k) = (640e-27, 2e8);
    assert_close(energies.exchange, 1e-11 * k * k * volume, 2e-3);
    assert_close(energies.dmi, 2e-3 * k * volume, 2e-3);

    let mut grain =
        simulation("shape=box:10,10,10&resolution=3&m=along:1,0.3,0.1&material=magnetite&demag=0");
    assert!(grain.relax(None).unwrap().converged);
    let reading = grain.reading().unwrap();
    assert!(reading.mean_m.distance(Vec3::ONE.normalize()) < 1e-3);
    assert_close(reading.energies.anisotropy, -1.35e4 / 3.0 * 1e-24, 1e-6);
}

#[test]
fn the_energy_never_rises_under_damping() {
    let film =
        "shape=box:60,30,6&resolution=16&jitter=0.5&m=flower&material=permalloy&field=0.02,0.01,0";
    for (more, alpha) in [("", 0.5), ("", 0.02), ("&dmi=1e-3&cubic=1e5&demag=0", 0.05)] {
        let readings =
            simulation(&format!("{film}{more}")).evolve(alpha, 1.5e-10, 2e-12).unwrap().readings;
        assert_eq!(readings.len(), 76);
        for [before, after] in readings.array_windows() {
            assert!(
                after.energies.total < before.energies.total,
                "alpha {alpha}, at {} s",
                after.time
            );
        }
    }
}

#[test]
fn only_regions_that_share_vertices_are_coupled_and_air_takes_no_part() {
    let (mesh, mut hard) = (cube(7), Material::new(8e5, 1e-11));
    hard.anisotropy.k = 1e6;
    let regions: Vec<u32> =
        mesh.all_tets().map(|tet| (3.0 * (tet.centroid().x + 0.5)) as u32).collect();
    let soft_end = |between: Material| {
        let mut magnet = Simulation::new(
            &mesh,
            6e-9,
            &[hard, between, Material::new(8e5, 1e-11)],
            Some(&regions),
            None,
        )
        .unwrap();
        magnet.set_m(&vec![Vec3::new(1.0, 0.0, 1.0); 343]).unwrap();
        assert!(magnet.relax(None).unwrap().converged);
        let end = mesh.points().iter().position(|point| point.x > 0.49).unwrap();
        magnet.m()[end].z
    };
    assert_close(soft_end(Material::new(8e5, 1e-11)), 1.0, 1e-6);
    assert_close(soft_end(Material::new(0.0, 1e-11)), 0.5_f64.sqrt(), 1e-6);
}

#[test]
fn a_field_exactly_against_m_does_not_trap_it() {
    for more in ["&demag=0", ""] {
        let words =
            format!("shape=sphere:10&resolution=5&exchange=1e-11&anisotropy=2e5:0,0,1{more}");
        let readings =
            simulation(&words).hysteresis(Vec3::Z, -Vec3::Z, 100, true).unwrap().readings;
        let switched = readings.iter().find(|reading| reading.mean_m.z < 0.0).unwrap();
        assert_close(switched.field.z, -0.5, 0.05);
        assert!(readings.len() == 201 && readings[200].mean_m.z > 0.999);
        let mut against = simulation(&format!("{words}&field=0,0,-0.6"));
        against.relax(None).unwrap();
        assert!(against.reading().unwrap().mean_m.z < -0.99);
    }
}

#[test]
fn one_small_element_does_not_call_for_more_stray_fields() {
    let stray_fields = |closeness: f64| {
        let mesh = cube(7);
        let mut points = mesh.points().to_vec();
        points[171] = points[171].lerp(points[172], closeness);
        let mesh = Mesh::new(points, mesh.tets().to_vec()).unwrap();
        let mut magnet = Simulation::new(
            &mesh,
            3e-8,
            &[Material::new(8e5, 1.3e-11)],
            None,
            Some(Settings::default()),
        )
        .unwrap();
        magnet.set_m(&wavy(&mesh, 0.3)).unwrap();
        let evolved = magnet.evolve(0.1, 5e-11, 5e-11).unwrap();
        [evolved.stray_fields, magnet.relax(None).unwrap().stray_fields]
    };
    let (even, uneven) = (stray_fields(0.0), stray_fields(0.995));
    assert!(
        2 * uneven[0] < 3 * even[0] && 2 * uneven[1] < 3 * even[1],
        "{even:?}, then {uneven:?}"
    );
}

#[test]
fn a_film_one_element_thick_has_the_integrated_energy() {
    for state in ["along:1,0,0", "along:0,0,1", "vortex", "formula:cos(x/8),sin(x/8),0"] {
        let words = format!("shape=box:100,50,3&resolution=34&m={state}");
        let experiment = address::read(&words, &mut Files::default()).unwrap();
        let mut session = Session::default();
        let solved = session.solve(&experiment, &mut |_, _| {}).unwrap();
        let integrated = solved.integrated(&mut |_| {}).unwrap().unwrap().energy;
        assert_close(simulation(&words).reading().unwrap().energies.demag, integrated, 0.025);
    }
}

//! Laws that hold for every experiment, and so need no reference value.
//!
//! `TETRAPOLE_SEED` and `TETRAPOLE_SEEDS` choose other experiments than the usual ones.

mod generator;

use std::panic::{AssertUnwindSafe, catch_unwind};

use glam::{DMat3, EulerRot};
use tetrapole::experiment::{Body, Edit, Experiment, Files, Unit, address, saved};
use tetrapole::io::InputFile;
use tetrapole::io::units::MU0;
use tetrapole::problem::Properties;
use tetrapole::session::{Opened, Session};
use tetrapole::sweep::{Kind, Sweep, variables};
use tetrapole::{Energies, Export, Method, Problem, Settings, Solved, Vec3};

use crate::support::*;
use generator::Case;

fn for_each_case(law: impl Fn(Case)) {
    let number =
        |name, usual| std::env::var(name).map_or(usual, |text| text.parse::<u64>().unwrap());
    let first = number("TETRAPOLE_SEED", 0);
    let fails = |&seed: &u64| {
        let mut tried = String::new();
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let case = Case::new(seed);
            tried = serde_json::to_string(&case.experiment).unwrap();
            law(case)
        }));
        outcome.inspect_err(|_| println!("seed {seed}: {tried}")).is_err()
    };
    let failed: Vec<u64> = (first..first + number("TETRAPOLE_SEEDS", 40)).filter(fails).collect();
    assert!(failed.is_empty(), "the law fails for the seeds {failed:?}");
}

/// What an experiment gives, statically and at the start of a simulation.
#[derive(Clone, Debug, PartialEq)]
struct Results {
    ms: Vec<f64>,
    m: Vec<Vec3>,
    u: Vec<f64>,
    energy: f64,
    /// mu0 Ms² V, against which an energy that nearly cancels is judged.
    energy_scale: f64,
    directions: Vec<Vec3>,
    fields: Vec<Vec3>,
    energies: Energies,
}

impl Results {
    /// Solves with a new session, which knows nothing but the files.
    fn of(experiment: &Experiment, files: &Files) -> Self {
        let mut session = Session::default();
        session.files = files.clone();
        Self::in_session(experiment, &mut session)
    }

    fn in_session(experiment: &Experiment, session: &mut Session) -> Self {
        let mut simulation = session.simulation(experiment, &mut |_, _| {}).unwrap();
        let solved = solve(session, experiment);
        let summary = solved.summary();
        Self {
            ms: solved.problem().ms().to_vec(),
            m: solved.m.clone(),
            u: solved.u.clone(),
            energy: solved.energy,
            energy_scale: MU0 * summary.max_ms.powi(2) * summary.magnetic_volume,
            directions: simulation.m().to_vec(),
            fields: simulation.effective_field().unwrap(),
            energies: simulation.reading().unwrap().energies,
        }
    }

    fn turned(mut self, rotation: DMat3) -> Self {
        let vectors = self.m.iter_mut().chain(&mut self.directions).chain(&mut self.fields);
        vectors.for_each(|vector| *vector = rotation * *vector);
        self
    }

    #[track_caller]
    fn assert_statics(&self, wanted: &Self, tolerance: f64) {
        assert_alike("Ms", &scalars(&self.ms), &scalars(&wanted.ms), 1e-9);
        assert_alike("m", &self.m, &wanted.m, 1e-7);
        assert_alike("u", &scalars(&self.u), &scalars(&wanted.u), tolerance);
        assert!(
            (self.energy - wanted.energy).abs() < tolerance * wanted.energy_scale,
            "the energy is {:e}, not {:e}",
            self.energy,
            wanted.energy
        );
    }

    #[track_caller]
    fn assert_all(&self, wanted: &Self, tolerance: f64) {
        self.assert_statics(wanted, tolerance);
        assert_alike("the simulation's m", &self.directions, &wanted.directions, 1e-6);
        assert_alike("the effective field", &self.fields, &wanted.fields, 10.0 * tolerance);
        let terms = |Energies { demag, exchange, anisotropy, dmi, zeeman, .. }| {
            scalars(&[demag, exchange, anisotropy, dmi, zeeman])
        };
        assert_alike(
            "the energies",
            &terms(self.energies),
            &terms(wanted.energies),
            10.0 * tolerance,
        );
    }
}

fn scalars(values: &[f64]) -> Vec<Vec3> {
    values.iter().map(|&value| value * Vec3::X).collect()
}

/// No value may miss by more than `share` of the largest.
#[track_caller]
fn assert_alike(what: &str, got: &[Vec3], wanted: &[Vec3], share: f64) {
    assert_eq!(got.len(), wanted.len(), "{what}");
    let largest = wanted.iter().map(|value| value.length()).fold(0.0, f64::max);
    for (at, (got, wanted)) in got.iter().zip(wanted).enumerate() {
        assert!(got.distance(*wanted) <= share * largest, "{what} at {at} is {got}, not {wanted}");
    }
}

/// The direct sum is exact but for rounding. The FMM's tree depends on where the body lies.
fn tolerance(experiment: &Experiment) -> f64 {
    if experiment.method() == Method::Direct { 1e-6 } else { 3e-3 }
}

fn results(case: &Case) -> Results {
    Results::of(&case.experiment, &case.session.files)
}

#[test]
fn a_body_stays_the_same_as_a_part_under_any_name() {
    for_each_case(|mut case| {
        if case.experiment.body.parts().is_empty() && case.random.bool() {
            case.experiment = edited(&case.experiment, "unit=cm");
        }
        let before = results(&case);
        case.experiment = case.experiment.apply(Edit::MakeParts { unit: None }).unwrap();
        let part = case.part().unwrap();
        case.experiment =
            case.experiment.apply(Edit::RenamePart { part, name: "another".into() }).unwrap();
        results(&case).assert_all(&before, tolerance(&case.experiment));
    });
}

#[test]
fn moving_and_turning_everything_moves_and_turns_the_results() {
    for_each_case(|mut case| {
        case.experiment = case.experiment.apply(Edit::MakeParts { unit: None }).unwrap();
        let (before, problem) = (results(&case), case.problem());
        let rotation = DMat3::from_axis_angle(case.vector(1.0).normalize(), case.between(0.0, 6.0));
        let shift = case.vector(1000.0 * problem.body().bounds().longest_side());
        let mut edits = vec![Edit::Field { field: rotation * problem.field() }];
        for placed in problem.body().parts() {
            let (part, pose, center) =
                (placed.name.unwrap(), placed.pose, placed.body.bounds().center());
            let (z, y, x) = (rotation * pose.rotation).to_euler(EulerRot::ZYX);
            let offset = rotation * pose.place(center) + shift - center * pose.scale;
            edits.extend([
                Edit::Gap { part: part.clone(), gap: None },
                Edit::Turn { part: part.clone(), turn: Vec3::new(x, y, z).map(f64::to_degrees) },
                Edit::Move { part, offset },
            ]);
        }
        case.experiment = case.experiment.apply_all(edits).unwrap();
        results(&case).assert_all(&before.turned(rotation), tolerance(&case.experiment));
    });
}

#[test]
fn a_part_and_its_copy_take_along_all_that_belongs_to_them() {
    for_each_case(|mut case| {
        case.experiment = case.experiment.apply(Edit::MakeParts { unit: None }).unwrap();
        let in_own_frame = |case: &mut Case, at: usize| {
            let (all, problem) = (results(case), case.problem());
            let part = problem.body().parts().remove(at);
            let unturned = part.pose.rotation.transpose();
            let of_element = |element| {
                let material = problem.material(element);
                [
                    material.ms * Vec3::X,
                    material.anisotropy.k * material.anisotropy.axis,
                    material.cubic.k * material.cubic.axes[1],
                ]
            };
            let materials = part
                .elements
                .map(of_element)
                .flat_map(|[ms, easy, edge]| [ms, unturned * easy, unturned * edge]);
            (
                all.m[part.vertices].iter().map(|m| unturned * *m).collect::<Vec<_>>(),
                materials.collect::<Vec<_>>(),
            )
        };
        let (count, size) =
            (case.experiment.body.parts().len(), case.problem().body().bounds().longest_side());
        let at = case.random.usize(..count);
        let (part, before) =
            (case.experiment.body.parts()[at].name.clone(), in_own_frame(&mut case, at));
        let edits = [
            Edit::CopyPart { part: part.clone(), gap: None },
            Edit::Turn { part: part.clone(), turn: case.vector(180.0) },
            Edit::Move { part, offset: case.vector(1000.0 * size) },
        ];
        case.experiment = case.experiment.apply_all(edits).unwrap();
        for at in [at, count] {
            let (m, materials) = in_own_frame(&mut case, at);
            assert_alike("m", &m, &before.0, 1e-7);
            assert_alike("the materials", &materials, &before.1, 1e-9);
        }
    });
}

#[test]
fn the_unit_and_ms_scale_each_result_by_its_power() {
    for_each_case(|mut case| {
        // A part whose file has a unit of its own would keep its size in metres.
        let is_in_metres = case.experiment.unit == Some(Unit::M);
        let states_unit = case.problem().body().parts().iter().any(|part| {
            part.name.is_some()
                && part.body.shape.is_none()
                && (is_in_metres || part.body.format == "OVF")
        });
        let (unit, length) = match case.experiment.unit {
            own if states_unit => (own, 1.0),
            Some(Unit::M) => (Some(Unit::Cm), 1e-2),
            _ => (Some(Unit::Mm), 1e6),
        };
        let set_ms = |region: Option<&str>, ms| Edit::Material {
            region: region.map(Into::into),
            properties: Properties { ms: Some(ms), ..Properties::default() },
        };
        case.experiment = case.experiment.apply(set_ms(None, 7e5)).unwrap();
        let mut wanted = results(&case);
        let tripled = case
            .experiment
            .materials
            .all()
            .filter_map(|(region, own)| Some(set_ms(region, 3.0 * own.ms?)));
        case.experiment = case.experiment.apply_all(tripled.chain([Edit::Unit { unit }])).unwrap();
        wanted.ms.iter_mut().for_each(|ms| *ms *= 3.0);
        wanted.u.iter_mut().for_each(|u| *u *= 3.0 * length);
        [&mut wanted.energy, &mut wanted.energy_scale]
            .into_iter()
            .for_each(|energy| *energy *= 9.0 * f64::powi(length, 3));
        results(&case).assert_statics(&wanted, tolerance(&case.experiment));
    });
}

#[test]
fn a_file_and_a_link_open_as_the_same_experiment() {
    for_each_case(|case| {
        let (wanted, mut files) = (results(&case), Files::default());
        let read =
            saved::read(&saved::write(&case.experiment, &case.session.files).unwrap(), &mut files)
                .unwrap();
        assert_eq!((&read, &Results::of(&read, &files)), (&case.experiment, &wanted));
        assert_eq!(experiment(&address::write(&case.experiment)), case.experiment);
        if let Ok(link) = address::link(&case.experiment, &case.session.files) {
            let mut files = Files::default();
            assert_eq!(Results::of(&address::read(&link, &mut files).unwrap(), &files), wanted);
        }
    });
}

#[test]
fn an_export_opens_as_the_same_problem_and_is_still_relaxed() {
    for_each_case(|mut case| {
        let mut simulation = case.session.simulation(&case.experiment, &mut |_, _| {}).unwrap();
        simulation.relax(None).unwrap();
        let at_rest = simulation.reading().unwrap();
        let kept = case.session.keep_simulated(&case.experiment, simulation.m()).unwrap();
        let relaxed = case.experiment.apply(kept).unwrap();
        let wanted = Results::of(&relaxed, &case.session.files);
        let tolerance = tolerance(&relaxed);
        assert_alike("the kept m", &wanted.directions, simulation.m(), 1e-9);
        assert!(
            (wanted.energies.total - at_rest.energies.total).abs()
                < tolerance * wanted.energy_scale
        );

        for kind in [Export::Csv, Export::Vtu, Export::Ovf] {
            let Ok(bytes) = solve(&mut case.session, &relaxed).export(kind) else { continue };
            let file = InputFile { name: "export".into(), bytes };
            if kind != Export::Ovf {
                // As a state, the file leaves Ms to the experiment. It has m at each vertex, as it was.
                let edits = [Edit::ClearStates, case.session.state_from(file.clone(), None)];
                let again = Results::of(&relaxed.apply_all(edits).unwrap(), &case.session.files);
                let in_magnet = |m: &[Vec3]| {
                    m.iter()
                        .zip(&wanted.m)
                        .map(|(m, own)| m * own.length().round())
                        .collect::<Vec<_>>()
                };
                assert_alike("m from the file", &in_magnet(&again.m), &wanted.m, 1e-7);
            }
            if kind == Export::Csv {
                continue;
            }
            let mut session = Session::default();
            let Ok(Opened::Mesh { experiment }) = session.open(vec![file], None) else {
                panic!("{kind:?} does not open")
            };
            let opened = Results::in_session(
                &Experiment { solver: relaxed.solver, ..experiment },
                &mut session,
            );
            if kind == Export::Vtu {
                opened.assert_statics(&wanted, tolerance);
            } else {
                // OVF holds only the direction of each cell's mean m, but all of Ms.
                let moment = |problem: &Problem| {
                    let volumes = problem
                        .mesh()
                        .unwrap()
                        .all_tets()
                        .map(|tet| tet.volume() * problem.metres().powi(3));
                    volumes.zip(problem.ms()).map(|(volume, ms)| volume * ms).sum::<f64>()
                };
                assert_close(
                    moment(session.solved().unwrap().problem()),
                    moment(solve(&mut case.session, &relaxed).problem()),
                    3e-3,
                );
            }
        }
    });
}

#[test]
fn an_experiment_gives_the_same_numbers_however_it_was_reached() {
    for_each_case(|mut case| {
        let wanted = results(&case);
        assert_eq!(
            Results::in_session(&case.experiment, &mut case.session),
            wanted,
            "after its edits"
        );
        let earlier = case.history[case.random.usize(..case.history.len())].clone();
        assert_eq!(
            Results::in_session(&earlier, &mut case.session),
            Results::of(&earlier, &case.session.files),
            "after undo"
        );
        assert_eq!(Results::in_session(&case.experiment, &mut case.session), wanted, "after redo");

        let mut edits = vec![
            Edit::Alpha { alpha: 0.3 },
            Edit::NamedMaterial { region: None, name: "iron".into() },
            Edit::Field { field: case.vector(0.1) },
            Edit::ClearStrokes,
            Edit::MakeParts { unit: None },
            Edit::Setting { key: "rule".into(), value: "paper".into() },
        ];
        let in_order = case.experiment.apply_all(edits.clone()).unwrap();
        case.random.shuffle(&mut edits);
        assert_eq!(case.experiment.apply_all(edits).unwrap(), in_order);

        let path = scratch(&format!("law-{}.json", case.random.u64(..)));
        std::fs::write(
            path.replace('~', " "),
            saved::write(&case.experiment, &case.session.files).unwrap(),
        )
        .unwrap();
        assert_eq!(
            json_on_magnets(&format!("solve {path} --no-integral --samples 0"))["energy"],
            wanted.energy,
            "on the command line"
        );
        let (problem, state) = Problem::open(path.replace('~', " "), "").unwrap();
        let settings = Settings { method: case.experiment.method(), ..case.experiment.solver };
        assert_eq!(Solved::new(&problem, &state, settings).unwrap().u, wanted.u, "in the library");
        std::fs::remove_file(path.replace('~', " ")).unwrap();
    });
}

#[test]
fn a_sweep_and_a_simulation_start_from_the_body_that_is_solved() {
    for_each_case(|mut case| {
        let wanted = results(&case);
        let mut simulation = case.session.simulation(&case.experiment, &mut |_, _| {}).unwrap();
        let start = case.session.solve_start(&case.experiment, &mut |_, _| {}).unwrap();
        // A simulation's m is continuous and has the length 1, so only such a state can be its start as it is.
        let is_magnetic = start.body().vertices_of(|element| wanted.ms[element] > 0.0);
        let mut in_magnet =
            wanted.m.iter().zip(is_magnetic).filter(|(_, is_magnetic)| *is_magnetic);
        let is_saturated = in_magnet.all(|(m, _)| (m.length() - 1.0).abs() < 1e-9);
        if is_saturated {
            assert_alike("Ms", &scalars(start.problem().ms()), &scalars(&wanted.ms), 1e-12);
            assert_alike("m", simulation.m(), &wanted.m, 1e-9);
            simulation.set_field(Vec3::X).unwrap();
            let (body, cube) = (start.body(), start.problem().metres().powi(3));
            let of_tet = |tet: usize| {
                wanted.ms[tet]
                    * cube
                    * body.element_volume(tet).unwrap()
                    * body.corners(tet).map(|v| 0.25 * wanted.m[v].x).iter().sum::<f64>()
            };
            let miss = simulation.reading().unwrap().energies.zeeman
                + (0..wanted.ms.len()).map(of_tet).sum::<f64>();
            assert!(miss.abs() < 1e-9 * wanted.energy_scale, "the simulation has another moment");
        }

        // The state's own numbers are left out, since setting one goes back from a simulated state.
        let known =
            variables(&case.experiment).into_iter().filter(|variable| !variable.key.contains("m."));
        let known: Vec<_> =
            known.map(|variable| (variable.key, variable.kind, variable.value)).collect();
        if known.is_empty() {
            assert!(matches!(case.experiment.body, Body::File { .. }));
            return;
        }
        let (key, kind, value) = case.pick(&known);
        let lumped = |row: tetrapole::sweep::Row| {
            row.readings.into_iter().find(|reading| reading.curve == "lumped").unwrap().value
        };
        let other = if kind == Kind::Integer {
            value + 1.0
        } else {
            0.98 * value + 1e-3 * value.abs().min(1.0)
        };
        let sweep = Sweep {
            key: key.clone(),
            from: other,
            to: value,
            steps: 2,
            tensor: false,
            probe: None,
        };
        let mut row = |value| sweep.row(&case.experiment, value, &mut case.session, &mut |_, _| {});
        if let Err(refusal) = row(other) {
            assert!(refusal.to_string().contains("no row"), "{refusal}");
        }
        // Parts may have been given different resolutions, which a sweep makes the same.
        let last = lumped(row(value).unwrap());
        let same = if key == "resolution" {
            edited(&case.experiment, &format!("resolution={value}"))
        } else {
            case.experiment.clone()
        };
        assert_eq!(last, Results::of(&same, &case.session.files).energy, "where {key} is {value}");
    });
}

#[test]
fn forces_and_torques_sum_to_zero() {
    for_each_case(|mut case| {
        let regions = &solve(&mut case.session, &case.experiment).integrals().unwrap().regions;
        let origin = regions.values().next().unwrap().centroid;
        let force: Vec3 = regions.values().map(|region| region.force).sum();
        let torque: Vec3 =
            regions.values().map(|own| own.torque + (own.centroid - origin).cross(own.force)).sum();
        let force_error: f64 = regions.values().map(|region| region.force_error).sum();
        let torque_error: f64 = regions
            .values()
            .map(|own| own.torque_error + own.centroid.distance(origin) * own.force_error)
            .sum();
        assert!(force.length() <= force_error, "the forces sum to {force}, beyond {force_error:e}");
        assert!(
            torque.length() <= torque_error,
            "the torques sum to {torque}, beyond {torque_error:e}"
        );
    });
}

#[test]
fn a_probe_does_not_depend_on_the_other_probes() {
    for_each_case(|mut case| {
        // A probe's series has two more orders than the solver's, at 0.9 times its theta. The error of H
        // is about the first term that it leaves out.
        let Settings { method, theta, order, .. } = case.experiment.solver;
        let error =
            if method == Method::Direct { 1e-6 } else { (0.9 * theta).powi(order as i32 + 2) };
        let bounds = case.problem().body().bounds();
        for reach in [1.0, 30.0].map(|sizes| sizes * bounds.longest_side()) {
            let points: Vec<Vec3> =
                (0..600).map(|_| bounds.center() + case.vector(reach)).collect();
            let solved = solve(&mut case.session, &case.experiment);
            let among_others = solved.probe(&points).unwrap().h;
            let alone: Vec<Vec3> =
                points[..40].iter().map(|&point| solved.probe(&[point]).unwrap().h[0]).collect();
            // H falls with the cube of the distance, so a far probe must not be judged by a near one.
            let weighted = |h: &[Vec3]| {
                let distance =
                    |point: &Vec3| point.distance(bounds.center()).max(bounds.longest_side());
                h.iter()
                    .zip(&points[..40])
                    .map(|(h, point)| h * distance(point).powi(3))
                    .collect::<Vec<_>>()
            };
            assert_alike("H", &weighted(&among_others), &weighted(&alone), error);
        }
    });
}

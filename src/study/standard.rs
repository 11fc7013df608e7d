//! Micromagnetic problems with a published or a closed-form answer.

use std::f64::consts::PI;

use serde::Serialize;

use super::{Axis, Chart, Curve, Kind, Line, Measured, Point, Run, Sample, Solver, Study, Task};
use crate::experiment::{Files, address};
use crate::io::units::MU0;
use crate::mesh::Vec3;
use crate::micromagnetics::{GAMMA, Protocol, Run as Simulating};
use crate::session::{Progress, Session, SessionError};

/// A study that may have this many vertices runs at full size.
const FULL_SIZE: usize = 9_261;
const PERMALLOY: &str = "material=permalloy";
/// Permalloy's mu0 Ms^2 / 2, in J/m^3.
const KM: f64 = 0.5 * MU0 * 8e5 * 8e5;
/// Too small to be anything but uniform. Its anisotropy field is 1 T.
const MACROSPIN: &str = "shape=box:4,4,4&resolution=2&ms=1e6&exchange=1e-11&demag=0";
const CHIRAL: &str = "ms=5.8e5&exchange=1.3e-11&anisotropy=4e5:0,0,1&dmi=3e-3&demag=0";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    /// A cube, with its edge in exchange lengths.
    Cube(f64),
    /// A film, with the published time at which mx first crosses 0, in ps.
    Film(f64),
    /// A switching field, with its angle to the easy axis, in degrees.
    Switching(f64),
    Precession,
    Edge,
    Skyrmion,
}

/// A result beside the right value.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Check {
    pub name: String,
    pub value: f64,
    pub right: f64,
}

pub fn runs(study: &Study) -> Vec<Run> {
    let size =
        |small: usize, full: usize| if study.max_vertices < FULL_SIZE { small } else { full };
    let run = |label: &str, colour, case, words: String| {
        let experiment = address::read(&words, &mut Files::default()).expect("the words are valid");
        Run {
            solver: Solver::solid(label, experiment.solver, colour),
            experiment,
            task: Task::Simulate(case),
        }
    };
    let cubes = |lengths: f64| {
        let edge = lengths * 1e9 * (1.3e-11 / KM).sqrt();
        let cube = format!(
            "shape=box:{edge},{edge},{edge}&resolution={}&{PERMALLOY}&anisotropy={}:0,0,1",
            size(16, 21),
            0.1 * KM
        );
        [("Flower", 1, "uniform:0,0,1"), ("Vortex", 3, "formula:7,z,-y&normalize=1")].map(
            |(label, colour, m)| run(label, colour, Case::Cube(lengths), format!("{cube}&m={m}")),
        )
    };
    let film = |(label, colour, field, crossing)| {
        let film = format!(
            "shape=box:500,125,3&resolution={}&{PERMALLOY}&m=along:1,0.25,0.1",
            size(101, 161)
        );
        run(label, colour, Case::Film(crossing), format!("{film}&alpha=0.02&field={field}"))
    };
    let switching = |degrees| {
        run("Simulated", 1, Case::Switching(degrees), format!("{MACROSPIN}&anisotropy=5e5:0,0,1"))
    };
    match study.name {
        Kind::Problem3 => [8.3, 8.45, 8.6].into_iter().flat_map(cubes).collect(),
        Kind::Problem4 => {
            [("Field 1", 1, "-0.0246,0.0043,0", 138.5), ("Field 2", 3, "-0.0355,-0.0063,0", 136.9)]
                .map(film)
                .into()
        }
        Kind::Macrospin => {
            let precession = run(
                "Simulated",
                1,
                Case::Precession,
                format!("{MACROSPIN}&m=along:1,0,0&field=0,0,0.1&alpha=0.1"),
            );
            [0.0, 5.0, 15.0, 30.0, 45.0, 60.0, 75.0, 85.0]
                .map(switching)
                .into_iter()
                .chain([precession])
                .collect()
        }
        _ => vec![
            run(
                "Simulated",
                1,
                Case::Edge,
                format!("shape=box:80,80,1&resolution={}&{CHIRAL}", size(41, 81)),
            ),
            run(
                "Simulated",
                1,
                Case::Skyrmion,
                format!("shape=disk:100,1&resolution={}&m=skyrmion&{CHIRAL}", size(61, 101)),
            ),
        ],
    }
}

pub fn measure(
    case: Case,
    run: &Run,
    session: &mut Session,
    progress: Progress,
) -> Result<Measured, SessionError> {
    let mut simulation = session.simulation(&run.experiment, progress)?;
    let (solved, alpha) =
        (session.solve_start(&run.experiment, progress)?, run.experiment.micromagnetics.alpha);
    let evolve = |time, every, relax_first| Protocol::Evolve {
        alpha,
        time,
        every,
        tolerance: None,
        relax_first,
    };
    let mut running = Simulating::new(match case {
        Case::Film(_) => evolve(2e-10, 2e-12, true),
        Case::Precession => evolve(2e-9, 1e-11, false),
        Case::Switching(degrees) => {
            let to = -1.05 * Vec3::Z.rotate_y(degrees.to_radians());
            Protocol::Hysteresis { from: Vec3::ZERO, to, steps: 1050, back: false, torque: None }
        }
        _ => Protocol::Relax { torque: None, stable: false, max_iterations: None },
    })?;
    while !running.is_done() {
        running.step(&mut simulation)?;
        progress("Simulating", running.progress(&simulation));
    }

    let readings = running.readings.iter();
    // From the centre along x, on the top face.
    let profile = |value: fn(Vec3) -> f64| {
        let on_line = solved
            .body()
            .points()
            .iter()
            .zip(simulation.m())
            .filter(|(at, _)| at.x > -1e-6 && at.y.abs() < 1e-6 && at.z > 0.0);
        let mut curve: Vec<[f64; 2]> = on_line.map(|(at, &m)| [at.x, value(m)]).collect();
        curve.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        curve
    };
    let curve = match case {
        Case::Cube(lengths) => {
            let volume = (1e-9 * solved.body().bounds().size()).element_product();
            vec![[lengths, simulation.reading()?.energies.total / (KM * volume)]]
        }
        Case::Film(_) | Case::Precession => {
            readings.map(|row| [1e12 * row.time, row.mean_m.x]).collect()
        }
        Case::Switching(degrees) => readings
            .filter(|row| row.mean_m.z < 0.0)
            .take(1)
            .map(|row| [degrees, row.field.length()])
            .collect(),
        Case::Edge => profile(|m| m.z.min(1.0).acos().to_degrees()),
        Case::Skyrmion => profile(|m| m.z),
    };
    Ok(Measured {
        vertices: solved.m.len(),
        threads: rayon::current_num_threads(),
        curve,
        ..Measured::default()
    })
}

/// The x at which y first changes its sign.
fn crossing(curve: &[[f64; 2]]) -> Option<f64> {
    let [[x0, y0], [x1, y1]] =
        *curve.array_windows().find(|[a, b]| (a[1] < 0.0) != (b[1] < 0.0))?;
    Some(x0 + (x1 - x0) * y0 / (y0 - y1))
}

/// The closed form of a case's y, if it has one.
fn closed_form(case: Case, x: f64) -> Option<f64> {
    match case {
        Case::Switching(_) => Some(
            [x.to_radians().sin(), x.to_radians().cos()]
                .iter()
                .map(|part| part.powf(2.0 / 3.0))
                .sum::<f64>()
                .powf(-1.5),
        ),
        Case::Precession => {
            let turned = GAMMA * 0.1 * 1e-12 * x / 1.01;
            Some(turned.cos() / (0.1 * turned).cosh())
        }
        // Rohart and Thiaville (2013): the tail of a wall, which meets the edge at a fixed angle.
        Case::Edge => {
            let width = 1e9 * (1.3e-11_f64 / 4e5).sqrt();
            let at_edge = (3e-3 / (2.0 * (1.3e-11_f64 * 4e5).sqrt())).asin();
            Some(360.0 / PI * ((0.5 * at_edge).tan() * ((x - 40.0) / width).exp()).atan())
        }
        _ => None,
    }
}

fn cases<'a>(samples: &[Sample<'a>]) -> impl Iterator<Item = (Case, Sample<'a>)> {
    samples.iter().filter_map(|&sample| {
        if let Task::Simulate(case) = sample.run.task { Some((case, sample)) } else { None }
    })
}

pub fn checks(samples: &[Sample]) -> Vec<Check> {
    let (mut checks, mut energies) = (Vec::new(), Vec::new());
    let mut add = |name: &str, found: Option<(f64, f64)>| {
        checks.extend(found.map(|(value, right)| Check { name: name.into(), value, right }))
    };
    for (case, Sample { run, measured: Measured { curve, .. }, .. }) in cases(samples) {
        let compared = |&[x, y]: &[f64; 2]| Some((y, closed_form(case, x)?));
        let worst = || {
            curve
                .iter()
                .filter_map(compared)
                .max_by(|a, b| (a.0 - a.1).abs().total_cmp(&(b.0 - b.1).abs()))
        };
        match case {
            Case::Cube(_) => energies.extend(curve),
            Case::Film(right) => add(
                &format!("{}: mx first crosses 0 (ps)", run.series()),
                crossing(curve).zip(Some(right)),
            ),
            Case::Switching(degrees) => add(&format!("Switching field at {degrees}° (T)"), worst()),
            Case::Precession => add("Precession: mx at its worst", worst()),
            Case::Edge => add("Tilt at the edge (°)", curve.last().and_then(compared)),
            Case::Skyrmion => add("The skyrmion's radius (nm)", crossing(curve).zip(Some(22.0))),
        }
    }
    let gaps: Vec<_> = energies
        .as_chunks()
        .0
        .iter()
        .map(|[flower, vortex]: &[&[f64; 2]; 2]| [flower[0], flower[1] - vortex[1]])
        .collect();
    add("Crossover (exchange lengths)", crossing(&gaps).zip(Some(8.47)));
    checks
}

pub fn charts(name: Kind, samples: &[Sample]) -> Vec<Chart> {
    let chart = |(name, title, note), x, y, keep: fn(Case) -> bool| {
        let mut curves = Vec::new();
        for (case, Sample { row, run, measured }) in cases(samples).filter(|(case, _)| keep(*case))
        {
            let points = || measured.curve.iter().map(|&[x, y]| Point { x, y, row });
            let line = if measured.curve.len() > 1 { Line::Plain } else { Line::Solid };
            Curve::new(run.series(), run.solver.colour, line, points().collect())
                .add_to(&mut curves);
            let exact: Option<Vec<_>> = points()
                .map(|point| Some(Point { y: closed_form(case, point.x)?, ..point }))
                .collect();
            exact.into_iter().for_each(|points| {
                Curve::new("Closed form", 7, Line::Bound, points).add_to(&mut curves)
            });
        }
        Chart { name, title, note, x: Axis::linear(x), y: Axis::linear(y), curves }
    };
    match name {
        Kind::Problem3 => vec![chart(
            (
                "Energy",
                "The energy of a cube's two states",
                "The anisotropy is a tenth of Km = µ₀ Ms² / 2. Past the crossing, the vortex has less energy.",
            ),
            "Edge (exchange lengths)",
            "Energy (Km V)",
            |_| true,
        )],
        Kind::Problem4 => vec![chart(
            (
                "Reversal",
                "A permalloy film reverses",
                "500 × 125 × 3 nm, from its relaxed state. Field 1 has 25 mT at 170°, and field 2 has 36 mT at 190°.",
            ),
            "Time (ps)",
            "Mean mx",
            |_| true,
        )],
        Kind::Macrospin => vec![
            chart(
                (
                    "Switching",
                    "The field that switches a single domain",
                    "The anisotropy field is 1 T, and the applied one grows in steps of 1 mT.",
                ),
                "Angle to the easy axis (°)",
                "Switching field (T)",
                |case| case != Case::Precession,
            ),
            chart(
                (
                    "Precession",
                    "Damped precession",
                    "m starts along x, in 0.1 T along z. The damping is 0.1.",
                ),
                "Time (ps)",
                "mx",
                |case| case == Case::Precession,
            ),
        ],
        _ => {
            const NOTE: &str = "A is 13 pJ/m, K 400 kJ/m³ and D 3 mJ/m². There is no stray field.";
            vec![
                chart(
                    ("Edge", "m tilts towards a film's edge", NOTE),
                    "From the centre (nm)",
                    "Tilt (°)",
                    |case| case == Case::Edge,
                ),
                chart(
                    ("Skyrmion", "A skyrmion in a disk of 100 nm", NOTE),
                    "From the centre (nm)",
                    "mz",
                    |case| case == Case::Skyrmion,
                ),
            ]
        }
    }
}

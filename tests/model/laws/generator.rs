//! Seeded experiments that mix all the features. Each is reached by edits, as a user's is.

use std::fmt::Write;

use fastrand::Rng;
use tetrapole::experiment::{Body, Edit, Experiment, StateSpec, Unit};
use tetrapole::io::InputFile;
use tetrapole::magnetization::Stroke;
use tetrapole::mesh::shapes::{Shape, ShapeKind};
use tetrapole::problem::{Axis, Gap};
use tetrapole::session::{Opened, Session};
use tetrapole::{Export, Problem, Vec3};

use crate::support::{edited, experiment, gmsh, gmsh_field, solve};

/// An experiment, with the session that has solved every step on the way to it.
pub struct Case {
    pub random: Rng,
    pub session: Session,
    pub experiment: Experiment,
    pub history: Vec<Experiment>,
}

const SHAPES: [ShapeKind; 7] = [
    ShapeKind::Box,
    ShapeKind::Ellipsoid,
    ShapeKind::Disk,
    ShapeKind::Ring,
    ShapeKind::L,
    ShapeKind::Bilayer,
    ShapeKind::Pair,
];

const STATES: [&str; 9] = [
    "along:1,2,-1",
    "along:0,0,1",
    "along:0,0,-1",
    "vortex",
    "flower",
    "neel:0.3",
    "hedgehog",
    "random:5",
    "formula:sin(x/4),cos(x/4)*sin(y/5),cos(x/4)*cos(y/5)",
];

impl Case {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let method = if random.u8(..4) == 0 { "tet" } else { "direct" };
        let experiment =
            experiment(&format!("resolution=3&unit=nm&exchange=1e-11&method={method}"));
        let mut case = Self { random, session: Session::default(), experiment, history: vec![] };
        match case.random.u8(..3) {
            0 => case.open_body(),
            _ => case.reshape(None),
        }
        for _ in 0..case.random.usize(4..14) {
            case.act();
        }
        case
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    pub fn between(&mut self, least: f64, most: f64) -> f64 {
        least + (most - least) * self.random.f64()
    }

    pub fn vector(&mut self, size: f64) -> Vec3 {
        Vec3::from([0; 3].map(|_| self.between(-size, size)))
    }

    pub fn problem(&mut self) -> Problem {
        solve(&mut self.session, &self.experiment).problem().clone()
    }

    pub fn part(&mut self) -> Option<String> {
        let names: Vec<_> =
            self.experiment.body.parts().iter().map(|part| part.name.clone()).collect();
        (!names.is_empty()).then(|| self.pick(&names))
    }

    /// A region that is not the air, or None for the whole body.
    fn region(&mut self) -> Option<String> {
        let problem = self.problem();
        let names = problem.regions().filter(|name| !["air", "vacuum"].contains(name));
        self.pick(&names.map(|name| Some(name.to_owned())).chain([None]).collect::<Vec<_>>())
    }

    /// Goes on to `next`. The only edits that may be refused are those that leave a state's file behind.
    fn go_to(&mut self, next: Experiment) {
        let next = self.session.anchored_if_possible(next);
        match self.session.solve(&next, &mut |_, _| {}) {
            Ok(_) => self.history.push(std::mem::replace(&mut self.experiment, next)),
            Err(refusal) => assert!(refusal.to_string().contains("no row"), "{refusal}\n{next:?}"),
        }
    }

    fn edit(&mut self, edit: Edit) {
        self.go_to(self.experiment.apply(edit).unwrap());
    }

    fn say(&mut self, key: &str, region: Option<String>, value: &str) {
        let region = region.map_or(String::new(), |region| format!("{region}="));
        self.go_to(edited(&self.experiment, &format!("{key}={region}{value}")));
    }

    fn act(&mut self) {
        let (part, region) = (self.part(), self.region());
        match (self.random.u8(..17), part) {
            (0 | 1, _) => {
                let state = self.pick(&STATES);
                self.say("m", region, state);
            }
            (2, _) => {
                let ms = self.pick(&["3e5", "1.1e6", "1.4T"]);
                self.say("ms", region, ms);
            }
            (3, _) => {
                let name = self.pick(&["permalloy", "iron", "cobalt", "magnetite"]);
                self.say("material", region, name);
            }
            (4, _) => {
                let (key, value) = self.pick(&[
                    ("anisotropy", "2e5:1,2,0"),
                    ("cubic", "5e4:1,1,0:0,0,1"),
                    ("dmi", "2e-3"),
                ]);
                self.say(key, region, value);
            }
            (5 | 6, _) => self.paint(),
            (7 | 8, _) => self.simulate(),
            (9, part) => self.reshape(part),
            (10, _) if !matches!(self.experiment.body, Body::File { .. }) => {
                let (resolution, jitter) = (self.random.usize(2..5), self.pick(&[0.0, 0.0, 0.5]));
                self.edit(Edit::Resolution { resolution });
                self.edit(Edit::Jitter { jitter });
            }
            (10 | 11, _) => self.take_state_from_export(region),
            (12, _) => {
                let field = self.vector(0.05);
                self.edit(Edit::Field { field });
            }
            (_, None) => {
                self.edit(Edit::MakeParts { unit: None });
                self.add_part();
            }
            (13, Some(_)) => self.add_part(),
            (14 | 15, Some(part)) => {
                let (any, quarters) = (self.vector(180.0), 90.0 * self.vector(2.0).round());
                let turn = self.pick(&[any, quarters]);
                self.edit(Edit::Turn { part, turn });
            }
            (_, Some(part)) if self.experiment.body.parts().len() > 2 => {
                self.edit(Edit::RemovePart { part })
            }
            (_, Some(part)) => {
                let name = format!("<{}>", self.random.u32(..));
                self.edit(Edit::RenamePart { part, name });
            }
        }
    }

    /// A nanometre in the experiment's unit, which is metres if its first body came from OVF.
    fn nanometre(&self) -> f64 {
        if self.experiment.unit == Some(Unit::M) { 1e-9 } else { 1.0 }
    }

    fn shape(&mut self, name: ShapeKind) -> Shape {
        let sizes = name.entry().complete(&[]).into_iter().map(|size| {
            (0.2 * size * self.between(0.8, 1.25) * 8.0).round() / 8.0 * self.nanometre()
        });
        Shape { name, sizes: sizes.collect() }
    }

    /// Resizes a shape, or less often changes its kind.
    fn reshape(&mut self, part: Option<String>) {
        let parts = self.experiment.body.parts();
        let own = parts.iter().find(|own| Some(&own.name) == part.as_ref());
        let Some(old) =
            own.map_or(&self.experiment.body, |part| &part.body).shape().map(|shape| shape.name)
        else {
            return;
        };
        let other = self.pick(&SHAPES);
        let name = if self.history.is_empty() { other } else { self.pick(&[old, old, other]) };
        let shape = self.shape(name);
        self.edit(Edit::Shape { part, shape });
    }

    fn add_part(&mut self) {
        if self.experiment.body.parts().len() >= 3 {
            return;
        }
        // The parts form a row along one axis, so that none overlaps another.
        let axis = self
            .experiment
            .body
            .parts()
            .iter()
            .find_map(|part| part.placement.gap)
            .map(|gap| gap.axis);
        let axis = axis.unwrap_or_else(|| self.pick(&[Axis::X, Axis::Y, Axis::Z]));
        let gap = Some(Gap { axis, width: self.pick(&[0.0, 1.5, 8.0]) * self.nanometre() });
        let edit = match self.random.u8(..3) {
            0 => Edit::CopyPart { part: self.part().unwrap(), gap },
            1 => {
                let Experiment { body, magnetization, .. } = self.opened_file(None);
                let has_state = matches!(magnetization.state, StateSpec::Field { .. });
                Edit::AddPart { name: None, body, gap, has_state }
            }
            _ => {
                let kind = self.pick(&SHAPES);
                let body = Body::Shape { shape: self.shape(kind), resolution: 3, jitter: 0.0 };
                Edit::AddPart { name: None, body, gap, has_state: false }
            }
        };
        self.edit(edit);
    }

    fn open_body(&mut self) {
        let opened = self.opened_file(Some(self.experiment.clone()));
        let is_in_metres = self.session.load(&opened.body, None).unwrap().format == "OVF";
        self.go_to(
            opened
                .apply(Edit::Unit { unit: Some(if is_in_metres { Unit::M } else { Unit::Nm }) })
                .unwrap(),
        );
    }

    /// A mesh with regions, and perhaps with air or its own M; or a grid of cells with several Ms.
    fn opened_file(&mut self, current: Option<Experiment>) -> Experiment {
        let mesh = self.shape(ShapeKind::Box).mesh(4, 0.0).unwrap();
        let names = self.pick(&[["soft", "hard"], ["core", "air"]]);
        let plain = gmsh(&mesh, 1.0, &names, |center| {
            Some(usize::from(center.x > mesh.bounds().max.x / 3.0))
        });
        let text = match self.random.u8(..4) {
            0 => plain,
            1 => {
                let m = mesh
                    .points()
                    .iter()
                    .map(|point| 9e5 * (point + mesh.bounds().size()).normalize());
                plain + &gmsh_field("NodeData", &m.collect::<Vec<_>>())
            }
            _ => self.ovf(),
        };
        let file = InputFile { name: "part".into(), bytes: text.into() };
        match self.session.open(vec![file], current.as_ref()).unwrap() {
            Opened::Mesh { experiment } => experiment,
            other => panic!("not a mesh: {other:?}"),
        }
    }

    fn ovf(&mut self) -> String {
        let mut text = String::from(
            "# OOMMF OVF 2.0\n# Segment count: 1\n# Begin: Segment\n# Begin: Header\n# Title: M\n\
             # meshtype: rectangular\n# meshunit: m\n# valuedim: 3\n# valueunits: A/m A/m A/m\n",
        );
        for (axis, cells) in [('x', 4), ('y', 3), ('z', 2)] {
            writeln!(text, "# {axis}base: 2e-9\n# {axis}stepsize: 4e-9\n# {axis}nodes: {cells}")
                .unwrap();
        }
        text += "# End: Header\n# Begin: Data Text\n";
        let (is_graded, has_hole) = (self.random.bool(), self.random.bool());
        for cell in 0..24 {
            let ms = if is_graded {
                3e5 + 2e4 * f64::from(cell)
            } else {
                [8e5, 1.4e6][cell as usize / 12]
            };
            let ms = if has_hole && cell == 3 { 0.0 } else { ms };
            let Vec3 { x, y, z } = ms * (Vec3::X + self.vector(0.5)).normalize();
            writeln!(text, "{x} {y} {z}").unwrap();
        }
        text + "# End: Data Text\n# End: Segment\n"
    }

    fn paint(&mut self) {
        let problem = self.problem();
        let (body, direction) = (problem.body(), self.vector(1.0));
        let part = self.pick(&body.parts());
        let path = [0; 2].map(|_| self.pick(&body.points()[part.vertices.clone()]));
        let radius = self.between(0.2, 0.6) * part.body.bounds().longest_side() * part.pose.scale;
        self.edit(Edit::Paint {
            part: part.name,
            pose: part.pose,
            stroke: Stroke::new(path.into(), radius, direction),
        });
    }

    fn simulate(&mut self) {
        let mut simulation = self.session.simulation(&self.experiment, &mut |_, _| {}).unwrap();
        simulation.evolve(0.5, 2e-13, 2e-13).unwrap();
        let edit = self.session.keep_simulated(&self.experiment, simulation.m()).unwrap();
        self.edit(edit);
    }

    fn take_state_from_export(&mut self, region: Option<String>) {
        let solved = solve(&mut self.session, &self.experiment);
        let kinds = if solved.body().is_grid() {
            &[Export::Csv, Export::Vtu, Export::Ovf][..]
        } else {
            &[Export::Csv, Export::Vtu]
        };
        let bytes = solved.export(kinds[self.random.usize(..kinds.len())]).unwrap();
        let edit = self.session.state_from(InputFile { name: "export".into(), bytes }, region);
        let next =
            self.session.anchored(&self.experiment.apply(edit).unwrap()).unwrap().into_owned();
        // Our own export of this very mesh must never be refused.
        solve(&mut self.session, &next);
        self.go_to(next);
    }
}

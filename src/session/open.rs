use std::sync::Arc;

use super::{LoadedBody, Session, SessionError};
use crate::experiment::{Body, Experiment, Magnetization, State, saved};
use crate::io::csv::TableKind;
use crate::io::{self, InputFile};
use crate::mesh::{Bounds, Vec3};

/// How far a table's positions may be from the vertices, as a share of the body's size.
const SAME_PLACE: f64 = 1e-3;

/// What a file turned out to be. The first four give the next experiment.
#[derive(Debug)]
pub enum Opened {
    Mesh { experiment: Experiment },
    Atoms { experiment: Experiment },
    Vectors { experiment: Experiment },
    Experiment { experiment: Experiment },
    Probes { name: String, points: Vec<Vec3> },
    Trace { name: String, text: String },
}

impl Session {
    /// Recognises files by their content, and keeps from `current` what they do not replace.
    /// Without one, a table cannot hold vectors for a body, so positions and vectors are atoms.
    pub fn open(
        &mut self,
        mut inputs: Vec<InputFile>,
        current: Option<&Experiment>,
    ) -> Result<Opened, SessionError> {
        match io::open(&inputs)? {
            io::Opened::Mesh(read) => {
                let files = inputs.into_iter().map(|file| self.files.add(&file.name, file.bytes));
                let body = Body::File { files: files.collect() };
                self.loaded = Some(Arc::new(LoadedBody::of_file(&body, read)));
                Ok(Opened::Mesh { experiment: self.around(body, current)? })
            }
            io::Opened::Table(text) => self.open_table(inputs.swap_remove(0), &text, current),
            io::Opened::Json(text) => self.open_json(inputs.swap_remove(0).name, text),
        }
    }

    /// A file that holds a magnetization starts out with it.
    fn around(
        &mut self,
        body: Body,
        current: Option<&Experiment>,
    ) -> Result<Experiment, SessionError> {
        let loaded = self.load(&body, None)?;
        let mut experiment = current.unwrap_or(&Experiment::default()).with_body(body);
        if let Some(field) = loaded.active_field {
            let name = loaded.fields()[field].name.clone();
            experiment.magnetization.state = State::Field { name };
            experiment.materials.ms = None;
        }
        Ok(experiment)
    }

    fn open_table(
        &mut self,
        InputFile { name, bytes }: InputFile,
        text: &str,
        current: Option<&Experiment>,
    ) -> Result<Opened, SessionError> {
        let holds_vectors = match io::csv::kind(text) {
            TableKind::Points => {
                return Ok(Opened::Probes { points: io::csv::read_points(&name, text)?, name });
            }
            TableKind::Vectors => true,
            TableKind::Atoms => {
                let (positions, _) = io::csv::read_atoms(&name, text)?;
                // Another file of atoms has moments of its own, even at the same places.
                let body = current.map(|e| &e.body).filter(|b| !matches!(b, Body::Atoms { .. }));
                let loaded = body.and_then(|body| self.load(body, current?.unit).ok());
                loaded.is_some_and(|loaded| same_places(&positions, loaded.points()))
            }
        };
        let file = self.files.add(&name, bytes);
        if !holds_vectors {
            return Ok(Opened::Atoms { experiment: self.around(Body::Atoms { file }, current)? });
        }
        let magnetization =
            Magnetization { state: State::Csv { file }, ..Magnetization::default() };
        let experiment = Experiment { magnetization, ..current.cloned().unwrap_or_default() };
        Ok(Opened::Vectors { experiment })
    }

    fn open_json(&mut self, name: String, text: String) -> Result<Opened, SessionError> {
        // Broken JSON goes to its own reader too, which can say where it breaks.
        let mentions = |format: &str| text.contains(&format!("\"{format}\""));
        if mentions(saved::FORMAT) {
            match saved::read(&text, &mut self.files) {
                Ok(experiment) => Ok(Opened::Experiment { experiment }),
                Err(cause) => Err(SessionError::Saved { name, cause }),
            }
        } else if mentions(crate::trace::FORMAT) || mentions("cells") && mentions("far") {
            Ok(Opened::Trace { name, text })
        } else {
            Err(SessionError::ForeignJson(name))
        }
    }
}

/// Whether two lists hold the same points, in any two units.
fn same_places(a: &[Vec3], b: &[Vec3]) -> bool {
    let [size_a, size_b] =
        [a, b].map(|points| Bounds::around(points.iter().copied()).longest_side());
    let close = |(a, b): (&Vec3, &Vec3)| (a / size_a).distance(b / size_b) < SAME_PLACE;
    a.len() == b.len() && a.iter().zip(b).all(close)
}

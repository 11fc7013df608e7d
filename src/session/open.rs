use std::sync::Arc;

use super::{LoadedBody, Session, SessionError, table};
use crate::experiment::{Body, Experiment, Magnetization, State, saved};
use crate::io::csv::TableKind;
use crate::io::{self, InputFile};
use crate::mesh::Vec3;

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
        let is_file = |old: &&Experiment| matches!(old.body, Body::File { .. });
        let before = current.filter(is_file).and_then(|old| Some((old, self.at_hand(&old.body)?)));
        let loaded = self.load(&body, None)?;
        let mut experiment = current.unwrap_or(&Experiment::default()).with_body(body);
        if let Some((old, old_body)) = before {
            carry_over((old, &old_body), (&mut experiment, &loaded));
        }
        if loaded.ms.is_some() {
            experiment.materials.ms = None;
        }
        if let Some(field) = loaded.active_field {
            let name = loaded.fields()[field].name.clone();
            experiment.magnetization.state = State::Field { name };
            experiment.magnetization.regions.clear();
            experiment.materials.ms = None;
        }
        Ok(experiment)
    }

    /// A body that was opened before, which leaves the one that was loaded last in place.
    fn at_hand(&mut self, body: &Body) -> Option<Arc<LoadedBody>> {
        let last = self.loaded.take();
        let found = self.load(body, None).ok();
        self.loaded = last;
        found
    }

    fn open_table(
        &mut self,
        InputFile { name, bytes }: InputFile,
        text: &str,
        current: Option<&Experiment>,
    ) -> Result<Opened, SessionError> {
        // Another file of atoms has moments of its own, even at the same places.
        let body = current.and_then(|now| {
            let loaded = self.load(&now.body, now.unit).ok()?;
            Some((loaded.unit(now.unit).metres, loaded, matches!(now.body, Body::Atoms { .. })))
        });
        let holds_vectors = match io::csv::kind(text) {
            TableKind::Points => {
                let metres = body.map_or(1e-9, |body| body.0);
                return Ok(Opened::Probes {
                    points: io::csv::read_probes(&name, text, metres)?,
                    name,
                });
            }
            TableKind::Vectors => true,
            TableKind::Atoms => {
                let body = body.filter(|(.., is_atoms)| !is_atoms);
                match body.map(|(metres, loaded, _)| table::field_of(&name, text, &loaded, metres))
                {
                    Some(Ok(_)) => true,
                    _ if io::csv::stated(text).has_moments => false,
                    Some(Err(cause @ SessionError::Read(_))) => return Err(cause),
                    _ => return Err(SessionError::Table { name, fault: NOT_ATOMS.into() }),
                }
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

const NOT_ATOMS: &str = "its rows are not the vertices of an open mesh, and no header says that they are \
    atoms: for M on a mesh, open the mesh first or pass it with --m file:PATH; for atoms, add the header \
    x,y,z,mx,my,mz";

/// Another mesh of the same part keeps the unit, and what was set for regions of the same name.
fn carry_over(
    (old, old_body): (&Experiment, &LoadedBody),
    (new, body): (&mut Experiment, &LoadedBody),
) {
    let (before, now) = (old_body.bounds().size(), body.bounds().size());
    let is_same_size = before.abs_diff_eq(now, 0.1 * now.max_element());
    if is_same_size && old_body.states_unit() == body.states_unit() {
        new.unit = old.unit;
    }
    // Any two files have a region 1.
    let is_kept =
        |name: &str| body.region(name).is_ok() && (is_same_size || name.parse::<i64>().is_err());
    new.materials.regions = old.materials.regions.clone();
    new.materials.regions.retain(|own| is_kept(&own.region));
    new.micromagnetics = old.micromagnetics.clone();
    if let Some(own) = &mut new.micromagnetics {
        own.constants.retain(|set| set.region.as_deref().is_none_or(is_kept));
    }
    new.magnetization.regions = old.magnetization.regions.clone();
    let is_portable = |state: &State| matches!(state, State::Preset(_) | State::Formula { .. });
    new.magnetization.regions.retain(|own| is_kept(&own.region) && is_portable(&own.state));
}

use std::sync::Arc;

use super::state_file::StateFile;
use super::{Session, SessionError};
use crate::experiment::{Body, Edit, Experiment, Shared, StateSpec, saved};
use crate::io::csv::TableKind;
use crate::io::{self, InputFile};
use crate::mesh::Vec3;
use crate::problem::{LoadedBody, Unit, key_of};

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
    /// Without a current experiment there is no body for a table's vectors, so positions and vectors are atoms.
    pub fn open(
        &mut self,
        mut inputs: Vec<InputFile>,
        current: Option<&Experiment>,
    ) -> Result<Opened, SessionError> {
        match io::open(&inputs)? {
            io::Opened::Mesh(read) => {
                let files = inputs.into_iter().map(|file| self.files.add(&file.name, file.bytes));
                let (body, mut loaded) =
                    (Body::File { files: files.collect() }, LoadedBody::of_file(read));
                loaded.key = key_of(&body);
                self.loaded = Some(Arc::new(loaded));
                Ok(Opened::Mesh { experiment: self.with_body(body, current)? })
            }
            io::Opened::Table(text) => self.open_table(inputs.swap_remove(0), &text, current),
            io::Opened::Json(text) => self.open_json(inputs.swap_remove(0).name, text),
        }
    }

    /// The edit that takes the state of a region, or of the whole body, from a table or a mesh file.
    pub fn state_from(
        &mut self,
        InputFile { name, bytes }: InputFile,
        region: Option<String>,
    ) -> Edit {
        let file = self.files.add(&name, bytes);
        Edit::State { region, state: Some(StateSpec::File { file, fit: None }) }
    }

    /// A file that holds a magnetization starts out with that, and with its own Ms.
    fn with_body(
        &mut self,
        body: Body,
        current: Option<&Experiment>,
    ) -> Result<Experiment, SessionError> {
        let loaded = self.load(&body, None)?;
        let old = current.filter(|old| matches!(old.body, Body::File { .. }));
        let shared =
            old.and_then(|old| self.body(&old.body, None).ok()).map(|old| shared(&old, &loaded));
        let mut edits = vec![Edit::Body { body, shared: shared.unwrap_or_default() }];
        if loaded.ms.is_some() || loaded.active_field.is_some() {
            edits.push(Edit::ClearMs { region: None });
        }
        if let Some(field) = loaded.active_field {
            let state = Some(StateSpec::Field { name: loaded.fields()[field].name.clone() });
            edits.extend([Edit::ClearStates, Edit::State { region: None, state }]);
        }
        Ok(current.unwrap_or(&Experiment::default()).apply_all(edits)?)
    }

    fn open_table(
        &mut self,
        input: InputFile,
        text: &str,
        current: Option<&Experiment>,
    ) -> Result<Opened, SessionError> {
        let body = current.and_then(|now| {
            let loaded = self.load(&now.body, now.unit).ok()?;
            Some((loaded.unit(now.unit).metres, loaded))
        });
        let has_moments = match io::csv::kind(text) {
            TableKind::Points => {
                let metres = body.map_or(Unit::Nm.metres(), |body| body.0);
                let points = io::csv::read_probes(&input.name, text, metres)?;
                return Ok(Opened::Probes { points, name: input.name });
            }
            TableKind::Vectors => None,
            TableKind::Atoms => Some(io::csv::stated(text).has_moments),
        };
        if let Some(has_moments) = has_moments {
            // Another file of atoms has moments of its own, even at the same places.
            let body =
                body.filter(|_| current.is_some_and(|now| !matches!(now.body, Body::Atoms { .. })));
            let is_state = |(metres, body)| {
                Ok(StateFile::of_table(&input.name, text)?.is_state_of(&body, metres, has_moments))
            };
            match body.map(is_state) {
                Some(Ok(true)) => {}
                _ if has_moments => {
                    let body = Body::Atoms { file: self.files.add(&input.name, input.bytes) };
                    return Ok(Opened::Atoms { experiment: self.with_body(body, current)? });
                }
                Some(Err(cause)) => return Err(cause),
                _ => return Err(SessionError::File { name: input.name, fault: NOT_ATOMS.into() }),
            }
        }
        let edits = [Edit::ClearStates, self.state_from(input, None)];
        let experiment = current.unwrap_or(&Experiment::default()).apply_all(edits)?;
        Ok(Opened::Vectors { experiment: self.anchored_if_possible(experiment) })
    }

    fn open_json(&mut self, name: String, text: String) -> Result<Opened, SessionError> {
        // Broken JSON goes to its own reader too, which can say where it breaks.
        let mentions = |format: &str| text.contains(&format!("\"{format}\""));
        if let Some(line) = comment_in(&text) {
            let fault = format!("line {line} has a comment, and JSON has no comments: remove it");
            Err(SessionError::File { name, fault })
        } else if mentions(saved::FORMAT) {
            match saved::read(&text, &mut self.files) {
                Ok(experiment) => {
                    Ok(Opened::Experiment { experiment: self.anchored_if_possible(experiment) })
                }
                Err(cause) => Err(SessionError::Saved { name, cause }),
            }
        } else if mentions(crate::trace::FORMAT) || mentions("cells") && mentions("far") {
            Ok(Opened::Trace { name, text })
        } else {
            Err(SessionError::ForeignJson(name))
        }
    }
}

const NOT_ATOMS: &str = "its rows do not cover an open mesh, and no header says that they are atoms: for M \
    on a mesh, open the mesh first or pass it with --m file:PATH; for atoms, add the header x,y,z,mx,my,mz";

/// The line of the first comment in what is meant to be JSON. Outside its strings, JSON has no / or #.
fn comment_in(text: &str) -> Option<usize> {
    let (mut is_in_string, mut is_escaped) = (false, false);
    let at = text.bytes().position(|byte| {
        is_in_string ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        !is_in_string && matches!(byte, b'/' | b'#')
    })?;
    Some(1 + text[..at].matches('\n').count())
}

/// What two mesh files have in common. Another mesh of the same part keeps its unit and its regions.
fn shared(old: &LoadedBody, new: &LoadedBody) -> Shared {
    let (before, now) = (old.bounds(), new.bounds());
    let is_same_size = before.size().abs_diff_eq(now.size(), 0.1 * now.longest_side());
    let unit = is_same_size && old.states_unit() == new.states_unit();
    // Any two files have a region 1.
    let is_kept =
        |name: &&String| new.region(name).is_ok() && (is_same_size || name.parse::<i64>().is_err());
    let regions =
        old.regions().iter().map(|region| &region.name).filter(is_kept).cloned().collect();
    let is_in_place = [before.min - now.min, before.max - now.max]
        .iter()
        .all(|shift| shift.abs().cmple(0.05 * now.size()).all());
    let volumes = old.mesh().zip(new.mesh()).map(|(old, new)| old.volume() / new.volume());
    Shared {
        unit,
        regions,
        solid: unit && is_in_place && volumes.is_some_and(|ratio| (ratio - 1.0).abs() < 0.1),
    }
}

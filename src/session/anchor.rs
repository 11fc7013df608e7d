use std::borrow::Cow;
use std::sync::Arc;

use super::state_file::StateFile;
use super::{Session, SessionError};
use crate::experiment::{Edit, Experiment, FileRef, RegionState, StateSpec, in_frame};
use crate::io::csv;
use crate::magnetization::Stroke;
use crate::mesh::Bounds;
use crate::problem::{LoadedBody, PlacedPart};

impl Session {
    /// The same experiment, with each stroke, simulated state and state from a file tied to its part.
    ///
    /// A state that has just been chosen, and all that version 1 stored, is given in the coordinates
    /// of the whole body. Anchoring changes no result, but later edits then take these along.
    pub fn anchored<'a>(
        &mut self,
        experiment: &'a Experiment,
    ) -> Result<Cow<'a, Experiment>, SessionError> {
        let (old, has_parts) = (&experiment.magnetization, !experiment.body.parts().is_empty());
        let is_loose = |stroke: &Stroke| has_parts && stroke.part.is_none();
        let loose_simulated = old.simulated.iter().find(|simulated| simulated.body.is_none());
        let has_loose_file =
            old.states().any(|state| matches!(state, StateSpec::File { fit: None, .. }));
        if !has_loose_file && loose_simulated.is_none() && !old.strokes.iter().any(is_loose) {
            return Ok(Cow::Borrowed(experiment));
        }
        experiment.check()?;
        let body = self.load(&experiment.body, experiment.unit)?;
        let (parts, metres) = (body.parts(), body.unit(experiment.unit).metres);
        let mut next = experiment.clone();
        let new = &mut next.magnetization;

        let on_parts = |stroke: &Stroke| {
            if is_loose(stroke) { on_parts(stroke, &body, &parts) } else { vec![stroke.clone()] }
        };
        new.strokes = old.strokes.iter().flat_map(on_parts).collect();

        if let Some(simulated) = loose_simulated {
            // Version 1 could keep the table of an earlier mesh. That gets a notice when it is solved.
            let m = self.read_simulated(simulated)?;
            if let Ok(Edit::Simulated { parts }) = self.keep_simulated(experiment, &m) {
                new.simulated = parts;
            }
        }

        new.regions.clear();
        if let StateSpec::File { file, fit: None } = &old.state {
            new.state = StateSpec::default();
            for (part, state) in parts.iter().zip(self.fitted(file, (&body, metres), &parts)?) {
                match part.name.clone() {
                    Some(region) => new.regions.push(RegionState { region, state }),
                    None => new.state = state,
                }
            }
        }
        for RegionState { region, state } in &old.regions {
            let mut state = state.clone();
            if let StateSpec::File { file, fit: None } = &state {
                let first =
                    body.elements_of(region)?.first().map_or(0, |&element| element as usize);
                let at = parts.partition_point(|part| part.elements.end <= first);
                state = self.fitted(file, (&body, metres), &parts[at..=at])?.remove(0);
            }
            // A part's own state takes the place of the one that it has just got from the whole body.
            new.regions.retain(|set| set.region != *region);
            new.regions.push(RegionState { region: region.clone(), state });
        }
        if loose_simulated.is_some() {
            // A file that the simulation started from now learns the shape that it had then.
            let (parts, strokes) = (new.simulated.clone(), new.strokes.clone());
            next = next.apply(Edit::Simulated { parts })?;
            next.magnetization.strokes = strokes;
        }
        Ok(Cow::Owned(next))
    }

    /// Whatever keeps an experiment from being anchored is reported when it is solved.
    pub fn anchored_if_possible(&mut self, experiment: Experiment) -> Experiment {
        match self.anchored(&experiment) {
            Ok(Cow::Owned(anchored)) => anchored,
            _ => experiment,
        }
    }

    /// For each of `parts`, the state that takes its m from `file`. `metres` is the body's unit.
    fn fitted(
        &mut self,
        file: &FileRef,
        (body, metres): (&Arc<LoadedBody>, f64),
        parts: &[PlacedPart],
    ) -> Result<Vec<StateSpec>, SessionError> {
        let (mut file, mut read) = (file.clone(), StateFile::read(&self.input(file)?)?);
        if read.points.is_empty() {
            file = self.files.add(&file.name, with_positions(&read, body, &parts[0])?);
            read = StateFile::read(&self.input(&file)?)?;
        }
        let state =
            |part| StateSpec::File { file: file.clone(), fit: Some(read.fit(body, metres, part)) };
        Ok(parts.iter().map(state).collect())
    }
}

/// A copy of a stroke for each part that it may reach, in that part's frame.
fn on_parts(stroke: &Stroke, body: &LoadedBody, parts: &[PlacedPart]) -> Vec<Stroke> {
    let reach = Bounds::around(stroke.path.iter().copied()).widened(stroke.radius);
    let is_reached = |part: &&PlacedPart| {
        Bounds::around(body.points()[part.vertices.clone()].iter().copied()).meets(reach)
    };
    let mut reached: Vec<_> = parts.iter().filter(is_reached).collect();
    reached.extend(parts.first().filter(|_| reached.is_empty()));
    reached
        .into_iter()
        .map(|part| Stroke { part: part.name.clone(), ..in_frame(stroke, part.pose) })
        .collect()
}

/// A table that has only a row for each vertex gets their positions, so that it knows its mesh.
fn with_positions(
    file: &StateFile,
    body: &LoadedBody,
    part: &PlacedPart,
) -> Result<Vec<u8>, SessionError> {
    let (values, own) =
        (&file.field.values, part.body.points().iter().map(|point| point * part.pose.scale));
    let points = match values.len() {
        rows if rows == body.points().len() => body.points().to_vec(),
        rows if rows == part.vertices.len() => own.collect(),
        rows => {
            return Err(file.refuse(&format!(
                "it has {rows} rows, but the mesh has {} vertices: give one row for each vertex, in \
                 the order of an exported CSV, or add the columns x, y and z",
                body.points().len()
            )));
        }
    };
    let unit = if file.field.is_in_amperes { " (A/m)" } else { "" };
    let headings = ["x", "y", "z"]
        .map(String::from)
        .into_iter()
        .chain(["mx", "my", "mz"].map(|name| format!("{name}{unit}")));
    let mut table = csv::Writer::new(headings, |value| format!("{value:?}"));
    points
        .into_iter()
        .zip(values)
        .for_each(|(point, &value)| table.vectors([point, value]).end_row());
    Ok(table.take().into_bytes())
}

//! A table, or another mesh file, as the state of a part.

mod fit; // where the part lies among the file's positions
mod rows; // the file's points that are the part's own
mod transfer; // the file's vectors, on the part's mesh

use std::sync::Arc;

use transfer::Transfer;

use super::SessionError;
use crate::catalog::{listed, rounded};
use crate::experiment::{Assumption, Fit};
use crate::io::csv::{self, TableKind};
use crate::io::{self, InputFile};
use crate::magnetization::Imported;
use crate::mesh::shapes::ShapeError;
use crate::mesh::{Bounds, Location, Mesh, Vec3, VectorField};
use crate::problem::{LoadedBody, is_air};

pub struct StateFile {
    /// The position of each row or vertex. A table may have none.
    pub points: Vec<Vec3>,
    /// The vectors, under the name of the file.
    pub field: VectorField,
    /// The unit of the positions, if the file states one.
    metres: Option<f64>,
    /// None for a table.
    mesh: Option<Arc<LoadedBody>>,
}

impl StateFile {
    pub fn read(input: &InputFile) -> Result<Self, SessionError> {
        let refuse =
            |fault: &str| SessionError::File { name: input.name.clone(), fault: fault.into() };
        match io::open(std::slice::from_ref(input)) {
            Ok(io::Opened::Table(text)) => Self::of_table(&input.name, &text),
            Ok(io::Opened::Mesh(loaded)) => {
                let (metres, body) = (loaded.unit, LoadedBody::of_file(loaded));
                let no_state = |_| {
                    refuse(
                        "no field in it is named like a magnetization: name the one for m \"m\" or \"M\"",
                    )
                };
                let field = VectorField {
                    name: input.name.clone(),
                    ..body.field("").map_err(no_state)?.clone()
                };
                Ok(Self {
                    points: body.points().to_vec(),
                    field,
                    metres,
                    mesh: Some(Arc::new(body)),
                })
            }
            Ok(io::Opened::Json(_)) => Err(refuse(
                "it is JSON, like a saved experiment, and not a state: open an experiment in place of \
                 the body, or write its state as CSV or VTU",
            )),
            // A bare table of whole numbers can look like the start of some mesh format.
            Err(cause) => Self::of_table(&input.name, &io::text(input)?).map_err(|_| cause.into()),
        }
    }

    pub fn of_table(name: &str, text: &str) -> Result<Self, SessionError> {
        let (stated, mut values) = (csv::stated(text), csv::read_vectors(name, text)?);
        values.iter_mut().for_each(|value| *value *= stated.magnetization.unwrap_or(1.0));
        let points = if csv::kind(text) == TableKind::Atoms {
            csv::read_points(name, text)?
        } else {
            Vec::new()
        };
        let is_in_amperes = stated.magnetization.is_some();
        let field = VectorField {
            name: name.into(),
            location: Location::Vertex,
            values,
            is_in_amperes,
            other_field: None,
        };
        Ok(Self { points, field, metres: stated.length, mesh: None })
    }

    pub fn refuse(&self, fault: &str) -> SessionError {
        SessionError::File { name: self.field.name.clone(), fault: fault.into() }
    }

    fn bounds(&self) -> Bounds {
        Bounds::around(self.points.iter().copied())
    }

    /// Whether a table gives a state to every part of a body whose unit is `metres`. If it
    /// `may_be_atoms`, it is not moved or given another unit to that end.
    pub fn is_state_of(&self, whole: &Arc<LoadedBody>, metres: f64, may_be_atoms: bool) -> bool {
        whole.parts().iter().all(|part| {
            let fit = self.fit(whole, metres, part);
            let is_forced = may_be_atoms && !fit.assumptions.is_empty();
            let is_solid = |element: usize| {
                part.body
                    .regions()
                    .iter()
                    .filter(|region| is_air(region))
                    .all(|air| air.tets.binary_search(&(element as u32)).is_err())
            };
            !is_forced && self.put_on((whole, &part.body), &fit, &is_solid, &mut Vec::new()).is_ok()
        })
    }

    /// The file's vectors on `body`, which is a part of `whole`, in the part's frame. `wanted` selects
    /// the elements that must get values.
    pub fn put_on(
        &self,
        (whole, body): (&LoadedBody, &LoadedBody),
        Fit { pose, assumptions, shape }: &Fit,
        wanted: &dyn Fn(usize) -> bool,
        notices: &mut Vec<String>,
    ) -> Result<Imported, SessionError> {
        let name = &self.field.name;
        if self.points.is_empty() {
            return Err(self.refuse("it has a fit but no positions: remove the fit"));
        }
        notices.extend(assumptions.iter().map(|assumption| match *assumption {
            Assumption::Centred => format!("The positions in {name:?} were moved so that their centre is the body's."),
            Assumption::OwnFrame => format!("{name:?} is taken to hold the part by itself, so its state is turned with the part."),
            Assumption::Unit { metres } => format!(
                "The positions in {name:?} state no unit. They are taken to be in {} m, which makes them fit the body.",
                rounded(metres, 3)
            ),
        }));
        let mut unstretched = None;
        if let Some((unstretch, mesh)) = body
            .shape
            .as_ref()
            .zip(shape.as_ref())
            .and_then(|(now, then)| now.stretch_to(then))
            .zip(body.mesh())
        {
            let points = mesh.points().iter().copied().map(unstretch).collect();
            let mut as_it_was =
                Mesh::new(points, mesh.tets().to_vec()).map_err(ShapeError::from)?;
            as_it_was.regions.clone_from(&mesh.regions);
            unstretched = Some(LoadedBody::of_mesh(as_it_was));
            notices.push(format!("The state in {name:?}, from which a simulation started, is stretched with the shape."));
        }
        let body = unstretched.as_ref().unwrap_or(body);
        let transfer =
            Transfer { file: self, body, pose: *pose, is_wanted: body.vertices_of(wanted) };
        let given = transfer.as_given()?;
        let has_more_points = |given: &Imported| {
            given.location == Location::Vertex && self.points.len() > whole.points().len()
        };
        if given.as_ref().is_none_or(has_more_points) {
            let (count, size) =
                (self.points.len(), listed(self.bounds().size() / pose.scale, 4, " x "));
            notices.push(format!("The state in {name:?} is interpolated from its {count} points, which span {size} in the body's unit."));
        }
        let mut imported = given.map_or_else(|| transfer.interpolated(), Ok)?;
        if !imported.jumps.is_empty() {
            notices.push(format!(
                "The state in {name:?} jumps. A jump stays sharp only along faces of this mesh."
            ));
        }
        let at_jumps = imported.jumps.iter_mut().flat_map(|(_, corners)| corners);
        imported.m.iter_mut().chain(at_jumps).for_each(|m| *m = pose.rotation.transpose() * *m);
        Ok(imported)
    }
}

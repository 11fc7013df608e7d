//! A table, or another mesh file, as the state of a part.

mod fit; // where the part lies among the file's positions
mod rows; // the file's points that are the part's own

use std::sync::Arc;

use super::SessionError;
use crate::catalog::listed;
use crate::experiment::Fit;
use crate::io::csv::{self, TableKind};
use crate::io::{self, InputFile};
use crate::magnetization::{Imported, Nodes};
use crate::mesh::{Bounds, Location, Tet, Vec3, VectorField, clear_air};
use crate::parallel;
use crate::problem::{Interpolant, Interpolated, LoadedBody, PartState, Pose, is_air};

pub struct StateFile {
    /// The position of each row or vertex. A table may have none.
    pub points: Vec<Vec3>,
    /// Its name is that of the file.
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

    /// Whether a table gives a state to every part of a body whose unit is `metres`. If it
    /// `may_be_atoms`, it is not moved or given another unit to that end.
    pub fn is_state_of(&self, whole: &Arc<LoadedBody>, metres: f64, may_be_atoms: bool) -> bool {
        whole.parts().iter().all(|part| {
            let fit = self.fit(whole, metres, part);
            let is_forced = may_be_atoms && (fit.is_shifted || fit.is_unit_guessed);
            let is_solid = |element: usize| {
                part.body
                    .regions()
                    .iter()
                    .filter(|region| is_air(region))
                    .all(|air| air.tets.binary_search(&(element as u32)).is_err())
            };
            !is_forced && self.put_on((whole, &part.body), fit, &is_solid, &mut Vec::new()).is_ok()
        })
    }

    /// The file's vectors on `body`, which is a part of `whole`, in the part's frame. `wanted` selects
    /// the elements that must get values.
    pub fn put_on(
        &self,
        (whole, body): (&LoadedBody, &LoadedBody),
        Fit { pose, is_shifted, is_unit_guessed }: Fit,
        wanted: &dyn Fn(usize) -> bool,
        notices: &mut Vec<String>,
    ) -> Result<Imported, SessionError> {
        let name = &self.field.name;
        if self.points.is_empty() {
            return Err(self.refuse("it has a fit but no positions: remove the fit"));
        }
        if is_shifted {
            notices.push(format!(
                "The positions in {name:?} were moved so that their centre is the body's."
            ));
        }
        if is_unit_guessed {
            notices.push(format!("The positions in {name:?} state no unit. They are taken to be in the one that makes them fit the body."));
        }
        let is_wanted = body.vertices_of(wanted);
        let (mut imported, is_interpolated) = match self.as_given(body, pose, &is_wanted)? {
            Some(imported) => {
                let has_more_points = imported.location == Location::Vertex
                    && self.points.len() > whole.points().len();
                (imported, has_more_points)
            }
            None => (self.interpolated(body, pose, &is_wanted)?, true),
        };
        if is_interpolated {
            let size = Bounds::around(self.points.iter().copied()).size() / pose.scale;
            notices.push(format!(
                "The state in {name:?} is interpolated from its {} points, which span {} in the body's unit.",
                self.points.len(),
                listed(size, 4, " x ")
            ));
        }
        imported.m.iter_mut().for_each(|m| *m = pose.rotation.transpose() * *m);
        Ok(imported)
    }

    /// The file's own values, if it has one for each of the body's vertices or cells.
    fn as_given(
        &self,
        body: &LoadedBody,
        pose: Pose,
        is_wanted: &[bool],
    ) -> Result<Option<Imported>, SessionError> {
        let VectorField { values, location, .. } = &self.field;
        let places: Vec<Vec3> = body.points().iter().map(|&point| pose.place(point)).collect();
        let centroids = || {
            body.mesh()
                .into_iter()
                .flat_map(|mesh| mesh.all_tets())
                .map(|tet| pose.place(tet.centroid()))
        };
        let found = rows::at(&places, &self.points);
        let is_complete =
            found.iter().zip(is_wanted).all(|(row, is_wanted)| row.is_some() || !is_wanted);
        let import = |values: &[Vec3], location| {
            Some(Imported::new(values, location, Imported::ms_of(&self.field), body.mesh()))
        };

        if let (Some(source), Some(own), Location::Cell) =
            (self.mesh.as_ref().and_then(|body| body.mesh()), body.mesh(), location)
        {
            // The same cells may have been split into tetrahedra in another way, but a larger one is no cell.
            if !is_complete {
                return Ok(None);
            }
            let known = Interpolant::new((source.points(), source.tets()), &self.points, |_| true);
            let tets: Vec<usize> =
                centroids().map(|centroid| known.at(centroid, centroid).tet).collect();
            let fits = |(own, &tet): (Tet, &usize)| {
                own.volume() * pose.scale.powi(3) < 1.5 * source.tet(tet).volume()
            };
            let cells: Vec<Vec3> = tets.iter().map(|&tet| values[tet]).collect();
            return Ok(
                import(&cells, Location::Cell).filter(|_| own.all_tets().zip(&tets).all(fits))
            );
        }
        if !is_complete && self.mesh.is_none() && (1..=values.len()).contains(&body.tets().len()) {
            let found = rows::at(&centroids().collect::<Vec<_>>(), &self.points);
            if !found.contains(&None) {
                return Ok(import(
                    &self.complete(body, Location::Cell, self.values_of(&found)?, &[])?,
                    Location::Cell,
                ));
            }
        }
        // A table may leave out the air. Then every row has its vertex, and the other vertices make up regions.
        let leaves_out_air = || rows::are_all_used(&found, &self.points);
        if !is_complete && !leaves_out_air() {
            return Ok(None);
        }
        match self.complete(body, Location::Vertex, self.values_of(&found)?, is_wanted) {
            Ok(values) => Ok(import(&values, Location::Vertex)),
            Err(_) if !is_complete => Ok(None),
            Err(cause) => Err(cause),
        }
    }

    /// The values of the rows that were `found`, and NaN for the places that have none.
    fn values_of(&self, found: &[Option<usize>]) -> Result<Vec<Vec3>, SessionError> {
        let values = &self.field.values;
        match rows::contradiction(&self.points, values, found).filter(|_| self.mesh.is_none()) {
            Some(place) => Err(self.refuse_repeated(place)),
            None => Ok(found.iter().map(|row| row.map_or(Vec3::NAN, |row| values[row])).collect()),
        }
    }

    fn refuse_repeated(&self, place: Vec3) -> SessionError {
        self.refuse(&format!(
            "it has rows with different vectors at x, y, z = {}: keep one step or data set, with one \
             row for each place",
            listed(place, 6, ", ")
        ))
    }

    /// Replaces NaN by 0 where no value is wanted, and in regions that have none, which are then air.
    /// Any other NaN is refused.
    fn complete(
        &self,
        body: &LoadedBody,
        location: Location,
        mut values: Vec<Vec3>,
        is_wanted: &[bool],
    ) -> Result<Vec<Vec3>, SessionError> {
        let unwanted = values
            .iter_mut()
            .zip(is_wanted)
            .filter(|(value, is_wanted)| !**is_wanted && value.is_nan());
        unwanted.for_each(|(value, _)| *value = Vec3::ZERO);
        let has_rows = |corners: &[u32; 4]| corners.iter().all(|&v| values[v as usize].is_finite());
        let has_magnet = location == Location::Cell || body.tets().iter().any(has_rows);
        let cleared = match body.mesh().filter(|_| has_magnet) {
            Some(mesh) => clear_air(mesh, location, &mut values),
            None => values.iter().position(|value| !value.is_finite()).map_or(Ok(()), Err),
        };
        cleared.map(|()| values).map_err(|at| {
            let vertex = if location == Location::Cell { body.corners(at)[0] } else { at };
            self.refuse(&format!(
                "it has no row, or only NaN, near the vertex at x, y, z = {}, and its positions span {}: \
                 use a state that covers the body, or check the unit of both",
                listed(body.points()[vertex], 6, ", "),
                listed(Bounds::around(self.points.iter().copied()).size(), 4, " x ")
            ))
        })
    }

    fn interpolated(
        &self,
        body: &LoadedBody,
        pose: Pose,
        is_wanted: &[bool],
    ) -> Result<Imported, SessionError> {
        let VectorField { values, location, .. } = &self.field;
        let ms = Imported::ms_of(&self.field);
        let mut cell_shares = None;
        let known = match &self.mesh {
            None => {
                let rows = rows::usable(&self.points, values, body.bounds(), pose)
                    .map_err(|place| self.refuse_repeated(place))?;
                let (points, values): (Vec<_>, Vec<_>) =
                    rows.iter().map(|&row| (self.points[row], values[row])).unzip();
                Interpolant::new((&points, &[]), &values, |_| true)
            }
            Some(source) => {
                let own = Imported::new(values, *location, ms, source.mesh());
                let shares = magnetic_shares(source, &own);
                let at_vertices: Vec<Vec3> = smoothed(source, own, &shares)
                    .into_iter()
                    .map(|m| m * ms.unwrap_or(1.0))
                    .collect();
                let known =
                    Interpolant::new((source.points(), source.tets()), &at_vertices, |tet| {
                        shares[tet] > 0.0
                    });
                cell_shares = Some(shares).filter(|_| *location == Location::Cell);
                known
            }
        };
        // Beyond the file's magnet there is air if the file has any air, and else nothing is known.
        let has_air = values.iter().any(|value| *value == Vec3::ZERO || value.is_nan());
        let within_file = Bounds::around(self.points.iter().copied());
        let found = known.at_vertices(body, is_wanted, &|point| pose.place(point));
        let value = |(found, &point): (&Interpolated, &Vec3)| match found.is_covered {
            true => found.value,
            false if has_air && fit::is_near(within_file, pose.place(point)) => Vec3::ZERO,
            false => Vec3::NAN,
        };
        let values = self.complete(
            body,
            Location::Vertex,
            found.iter().zip(body.points()).map(value).collect(),
            is_wanted,
        )?;
        let mut imported = Imported::new(&values, Location::Vertex, ms, body.mesh());
        if let Some((shares, mesh)) = cell_shares.zip(body.mesh()) {
            let share = |tet: usize| {
                let centroid = pose.place(mesh.tet(tet).centroid());
                let found = known.at(centroid, centroid);
                if found.is_covered { shares[found.tet] } else { 0.0 }
            };
            imported.shares = Some(parallel::map(mesh.tets().len(), 256, share));
        }
        Ok(imported)
    }
}

/// Each tetrahedron's share of the file's Ms, which is 0 in whatever the file marks as air.
fn magnetic_shares(source: &LoadedBody, own: &Imported) -> Vec<f64> {
    let is_magnetic = |tet: usize| source.ms.as_ref().is_none_or(|ms| ms[tet] > 0.0);
    let mut shares: Vec<f64> =
        (0..source.tets().len()).map(|tet| own.share(tet) * f64::from(is_magnetic(tet))).collect();
    let air = source.regions().iter().filter(|region| is_air(region));
    air.flat_map(|air| &air.tets).for_each(|&tet| shares[tet as usize] = 0.0);
    shares
}

/// A file's m at its vertices. Where it is given per cell, a vertex gets the mean direction and the
/// mean length of its cells.
fn smoothed(source: &Arc<LoadedBody>, own: Imported, shares: &[f64]) -> Vec<Vec3> {
    if own.location == Location::Vertex {
        return own.m;
    }
    let means = |of_cell: &dyn Fn(Vec3) -> Vec3| {
        let corners: Vec<_> = own
            .m
            .iter()
            .zip(shares)
            .map(|(&m, &share)| (share > 0.0).then_some([of_cell(m); 4]))
            .collect();
        let (nodes, m) = Nodes::new(source.points().len(), source.tets(), &corners);
        PartState { nodes: nodes.map(Arc::new), m }.vertex_means(&source.parts()[0], shares)
    };
    let lengths = means(&|m| Vec3::X * m.length());
    means(&|m| m)
        .into_iter()
        .zip(lengths)
        .map(|(m, length)| length.x * m.normalize_or_zero())
        .collect()
}

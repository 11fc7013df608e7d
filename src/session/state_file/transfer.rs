use std::sync::Arc;

use super::{SessionError, StateFile, rows};
use crate::catalog::listed;
use crate::magnetization::{Imported, Nodes};
use crate::mesh::{Bounds, Location, Mesh, Tet, Vec3, clear_air, is_blank};
use crate::parallel;
use crate::problem::{Interpolant, Interpolated, LoadedBody, PartState, Pose, is_air};

/// In radians. Where a cell's m is further than this from the mean at one of its corners, m jumps there.
const JUMP: f64 = 0.7;

/// Takes a file's vectors to the mesh of a body. They keep the directions that they have in the file.
pub struct Transfer<'a> {
    pub file: &'a StateFile,
    pub body: &'a LoadedBody,
    /// Where the body lies among the file's positions.
    pub pose: Pose,
    /// For each of the body's vertices, whether it must get a value.
    pub is_wanted: Vec<bool>,
}

impl Transfer<'_> {
    /// The file's own values, if it has one for each of the body's vertices or cells.
    pub fn as_given(&self) -> Result<Option<Imported>, SessionError> {
        let Self { file, body, pose, is_wanted } = self;
        let places: Vec<Vec3> = body.points().iter().map(|&point| pose.place(point)).collect();
        let found = rows::at(&places, &file.points);
        let is_complete =
            found.iter().zip(is_wanted).all(|(row, is_wanted)| row.is_some() || !is_wanted);
        if let (Some(source), Location::Cell) =
            (file.mesh.as_ref().and_then(|body| body.mesh()), file.field.location)
        {
            return Ok(body
                .mesh()
                .filter(|_| is_complete)
                .and_then(|own| self.same_cells(source, own)));
        }
        if !is_complete
            && file.mesh.is_none()
            && (1..=file.points.len()).contains(&body.tets().len())
        {
            let found = rows::at(&self.centroids(), &file.points);
            if !found.contains(&None) {
                return self.completed(Location::Cell, self.values_of(&found)?).map(Some);
            }
        }
        // A table may leave out the air. Then every row has its vertex, and the other vertices make up regions.
        if !is_complete && !rows::are_all_used(&found, &file.points) {
            return Ok(None);
        }
        match self.completed(Location::Vertex, self.values_of(&found)?) {
            Err(_) if !is_complete => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    fn centroids(&self) -> Vec<Vec3> {
        let tets = self.body.mesh().into_iter().flat_map(Mesh::all_tets);
        tets.map(|tet| self.pose.place(tet.centroid())).collect()
    }

    /// The same cells may have been split into tetrahedra in another way, but a larger one is no cell.
    fn same_cells(&self, source: &Mesh, own: &Mesh) -> Option<Imported> {
        let known = Interpolant::new((source.points(), source.tets()), source.points(), |_| true);
        let tets = parallel::map_each(&self.centroids(), 256, |&centroid| known.at(centroid).tet);
        let fits = |(own, &tet): (Tet, &usize)| {
            own.volume() * self.pose.scale.powi(3) < 1.5 * source.tet(tet).volume()
        };
        let cells: Vec<Vec3> = tets.iter().map(|&tet| self.file.field.values[tet]).collect();
        let ms = Imported::ms_of(&self.file.field);
        own.all_tets()
            .zip(&tets)
            .all(fits)
            .then(|| Imported::new(&cells, Location::Cell, ms, Some(own)))
    }

    /// The values of the rows that were `found`, and NaN for the places that have none.
    fn values_of(&self, found: &[Option<usize>]) -> Result<Vec<Vec3>, SessionError> {
        let StateFile { points, field, mesh, .. } = self.file;
        match rows::contradiction(points, &field.values, found).filter(|_| mesh.is_none()) {
            Some(place) => Err(self.refuse_repeated(place)),
            None => {
                Ok(found.iter().map(|row| row.map_or(Vec3::NAN, |row| field.values[row])).collect())
            }
        }
    }

    fn refuse_repeated(&self, place: Vec3) -> SessionError {
        self.file.refuse(&format!(
            "it has rows with different vectors at x, y, z = {}: keep one step or data set, with one \
             row for each place",
            listed(place, 6, ", ")
        ))
    }

    /// Imports values on the body. NaN becomes 0 where no value is wanted, and in regions that have
    /// none, which are then air. Any other NaN is refused.
    fn completed(
        &self,
        location: Location,
        mut values: Vec<Vec3>,
    ) -> Result<Imported, SessionError> {
        let Self { file, body, pose, is_wanted } = self;
        let is_per_cell = location == Location::Cell;
        let unwanted = values
            .iter_mut()
            .zip(is_wanted)
            .filter(|(value, is_wanted)| !is_per_cell && !**is_wanted && value.is_nan());
        unwanted.for_each(|(value, _)| *value = Vec3::ZERO);
        let has_rows = |corners: &[u32; 4]| corners.iter().all(|&v| values[v as usize].is_finite());
        let cleared = match body.mesh().filter(|_| is_per_cell || body.tets().iter().any(has_rows))
        {
            Some(mesh) => clear_air(mesh, location, &mut values),
            None => values.iter().position(|value| !value.is_finite()).map_or(Ok(()), Err),
        };
        if let Err(at) = cleared {
            let vertex = body.points()[if is_per_cell { body.corners(at)[0] } else { at }];
            let reach = Bounds::around(file.points.iter().map(|&point| pose.unplace(point)));
            let [vertex, from, to] =
                [vertex, reach.min, reach.max].map(|point| listed(point, 4, ", "));
            return Err(file.refuse(&format!(
                "it has no row or cell with a value near the vertex at ({vertex}). In the body's own \
                 coordinates, the file reaches from ({from}) to ({to}): use a state that covers the body"
            )));
        }
        Ok(Imported::new(&values, location, Imported::ms_of(&file.field), body.mesh()))
    }

    pub fn interpolated(&self) -> Result<Imported, SessionError> {
        let StateFile { points, field, mesh, .. } = self.file;
        let Some(source) = mesh else {
            let rows = rows::usable(points, &field.values, self.body.bounds(), self.pose)
                .map_err(|place| self.refuse_repeated(place))?;
            let (points, values): (Vec<_>, Vec<_>) =
                rows.iter().map(|&row| (points[row], field.values[row])).unzip();
            return Ok(self
                .at_vertices(&Interpolant::new((&points, &[]), &values, |_| true), 1.0)?
                .0);
        };
        let own =
            Imported::new(&field.values, field.location, Imported::ms_of(field), source.mesh());
        let (shares, ms) = (magnetic_shares(source, &own), own.ms.unwrap_or(1.0));
        let PartState { nodes, m } = match field.location {
            Location::Vertex => PartState::continuous(own.m),
            Location::Cell => smoothed(source, &own.m, &shares),
        };
        // With a point for each node, the tetrahedra on the two sides of a jump share no values.
        let node_points = nodes.as_ref().map(|nodes| nodes.points(points));
        let tets = nodes.as_ref().map_or(source.tets(), |nodes| &nodes.of_corners);
        let known = Interpolant::new((node_points.as_ref().unwrap_or(points), tets), &m, |tet| {
            shares[tet] > 0.0
        });
        let (mut imported, found) = self.at_vertices(&known, ms)?;
        if field.location == Location::Cell && self.body.mesh().is_some() {
            let centroids = self.centroids();
            imported.shares = Some(parallel::map_each(&centroids, 256, |&centroid| {
                let found = known.at(centroid);
                if found.is_covered { shares[found.tet] } else { 0.0 }
            }));
            let is_at_jump = |vertex: usize| {
                self.is_wanted[vertex]
                    && tets[found[vertex].tet] != source.tets()[found[vertex].tet]
            };
            let own_side = |tet: usize| {
                self.body.corners(tet).map(|vertex| {
                    let (point, usual) =
                        (self.pose.place(self.body.points()[vertex]), imported.m[vertex]);
                    let own =
                        is_at_jump(vertex).then(|| known.towards(point, centroids[tet]).value);
                    own.filter(|own| own.distance(usual) > 1e-6).unwrap_or(usual)
                })
            };
            let beside_jumps = (0..centroids.len())
                .filter(|&tet| self.body.corners(tet).into_iter().any(is_at_jump));
            imported.jumps = beside_jumps.map(|tet| (tet, own_side(tet))).collect();
        }
        Ok(imported)
    }

    /// `unit` is what 1 stands for in the `known` values, in the unit of the file's vectors.
    fn at_vertices(
        &self,
        known: &Interpolant,
        unit: f64,
    ) -> Result<(Imported, Vec<Interpolated>), SessionError> {
        let Self { file, body, pose, is_wanted } = self;
        // Beyond the file's magnet there is air if the file has any air, and else nothing is known.
        let (has_air, bounds) = (file.field.values.iter().copied().any(is_blank), file.bounds());
        let found = known.at_vertices(body, is_wanted, &|point| pose.place(point));
        let value = |(found, &point): (&Interpolated, &Vec3)| match found.is_covered {
            true => found.value * unit,
            false if has_air && StateFile::is_near(bounds, pose.place(point)) => Vec3::ZERO,
            false => Vec3::NAN,
        };
        Ok((
            self.completed(Location::Vertex, found.iter().zip(body.points()).map(value).collect())?,
            found,
        ))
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

/// Makes an m per cell continuous, except where it jumps. A vertex gets the mean direction and the mean
/// length of its cells. At a jump, each cell keeps its own m.
fn smoothed(source: &Arc<LoadedBody>, cells: &[Vec3], shares: &[f64]) -> PartState {
    let at_corners = |of_tet: &dyn Fn(usize) -> [Vec3; 4]| {
        let corners: Vec<_> =
            (0..cells.len()).map(|tet| (shares[tet] > 0.0).then(|| of_tet(tet))).collect();
        let (nodes, m) = Nodes::new(source.points().len(), source.tets(), &corners);
        PartState { nodes: nodes.map(Arc::new), m }
    };
    let means = |of_cell: fn(Vec3) -> Vec3| {
        at_corners(&|tet| [of_cell(cells[tet]); 4]).vertex_means(&source.parts()[0], shares)
    };
    let (directions, lengths) = (means(|m| m), means(|m| Vec3::X * m.length()));
    let mut jumps = vec![false; directions.len()];
    for tet in (0..cells.len()).filter(|&tet| shares[tet] > 0.0) {
        for vertex in source.corners(tet) {
            jumps[vertex] |=
                directions[vertex].normalize_or_zero().dot(cells[tet].normalize()) < JUMP.cos();
        }
    }
    let smooth = |vertex: usize| lengths[vertex].x * directions[vertex].normalize_or_zero();
    at_corners(&|tet| {
        source.corners(tet).map(|vertex| if jumps[vertex] { cells[tet] } else { smooth(vertex) })
    })
}

use std::sync::OnceLock;

use super::error::{check_finite, check_length};
use super::neighbours::Neighbours;
use super::{Method, Settings, SolveError};
use crate::fmm::{Decisions, Octree, Rule, adapt};
use crate::mesh::{Bounds, Mesh, Tet, Vec3, vertex_bodies};
use crate::parallel;

/// A mesh with its Ms and without its flat tetrahedra, or bare points.
#[derive(Clone, Debug, Default)]
pub struct Body {
    points: Vec<Vec3>,
    /// The magnetic tetrahedra come first, and then those of the air.
    tets: Vec<[u32; 4]>,
    /// The Ms of each magnetic tetrahedron.
    ms: Vec<f64>,
    /// The index of each magnetic tetrahedron in the mesh.
    mesh_indices: Vec<u32>,
    neighbours: OnceLock<Neighbours>,
    /// The moment of a unit m at each vertex: a quarter of Ms V of each of its tetrahedra.
    weights: Vec<f64>,
    magnetic_volume: f64,
    largest_ms: f64,
    is_one_material: bool,
    flat_tets: usize,
}

impl Body {
    pub fn new(mesh: &Mesh, ms: &[f64]) -> Result<Self, SolveError> {
        let wanted = mesh.tets().len();
        check_length("Ms", ms.len(), wanted, "tetrahedra")?;
        if let Some(tet) = ms.iter().position(|ms| !(ms.is_finite() && *ms >= 0.0)) {
            return Err(SolveError::Ms { tet, value: ms[tet] });
        }
        let volume =
            |tet| Some(mesh.tet(tet)).filter(|tet| !tet.is_flat()).map_or(0.0, |t| t.volume());
        let volumes: Vec<f64> = parallel::map(wanted, 4096, volume);
        let is_magnetic = |&tet: &u32| ms[tet as usize] > 0.0 && volumes[tet as usize] > 0.0;

        let mut body = Self::bare(mesh.points(), 0.0);
        body.mesh_indices.reserve_exact(wanted);
        body.mesh_indices.extend((0..wanted as u32).filter(is_magnetic));
        body.mesh_indices.shrink_to_fit();
        let magnetic = || body.mesh_indices.iter().map(|&tet| tet as usize);
        let copy = || {
            body.tets.reserve_exact(wanted);
            body.tets.extend(magnetic().map(|tet| mesh.tets()[tet]));
            let air = (0..wanted).filter(|&tet| ms[tet] == 0.0 && volumes[tet] > 0.0);
            body.tets.extend(air.map(|tet| mesh.tets()[tet]));
            body.ms.extend(magnetic().map(|tet| ms[tet]));
        };
        let add_up = || {
            for tet in magnetic() {
                body.magnetic_volume += volumes[tet];
                body.largest_ms = if ms[tet] > body.largest_ms { ms[tet] } else { body.largest_ms };
                for vertex in mesh.tets()[tet] {
                    body.weights[vertex as usize] += ms[tet] * volumes[tet] / 4.0;
                }
            }
        };
        parallel::join(copy, add_up);
        body.is_one_material = body.ms.iter().all(|&ms| ms == body.largest_ms);
        body.flat_tets = wanted - body.tets.len();
        if body.ms.is_empty() { Err(SolveError::NoMagnet) } else { Ok(body) }
    }

    /// Points whose m is their moment.
    pub fn of_dipoles(positions: &[Vec3]) -> Result<Self, SolveError> {
        check_finite("the position of dipole", positions)?;
        if positions.is_empty() {
            Err(SolveError::NoDipoles)
        } else {
            Ok(Self::bare(positions, 1.0))
        }
    }

    fn bare(points: &[Vec3], weight: f64) -> Self {
        let (points, weights) = (points.to_vec(), vec![weight; points.len()]);
        Self { points, weights, is_one_material: true, ..Self::default() }
    }

    pub fn points(&self) -> &[Vec3] {
        &self.points
    }

    pub fn magnetic_tets(&self) -> &[[u32; 4]] {
        &self.tets[..self.ms.len()]
    }

    /// The magnetic tetrahedra, and then those of the air.
    pub fn tets(&self) -> &[[u32; 4]] {
        &self.tets
    }

    /// The Ms of each of [`Self::magnetic_tets`].
    pub fn ms(&self) -> &[f64] {
        &self.ms
    }

    /// The index in the mesh of each of [`Self::magnetic_tets`].
    pub fn mesh_indices(&self) -> &[u32] {
        &self.mesh_indices
    }

    pub(super) fn neighbours(&self) -> &Neighbours {
        // In `get_or_init`, a thread of the pool could come to wait for itself.
        if self.neighbours.get().is_none() {
            drop(self.neighbours.set(Neighbours::new(self)));
        }
        self.neighbours.get().expect("it has just been set")
    }

    /// Refuses a list that does not have one value for each of the mesh's tetrahedra.
    pub(super) fn check_per_tet(&self, what: &'static str, given: usize) -> Result<(), SolveError> {
        match self.tets.len() + self.flat_tets {
            0 => Err(SolveError::NeedsTetrahedra),
            wanted => check_length(what, given, wanted, "tetrahedra"),
        }
    }

    /// The moment of a unit m at each vertex. Zero in the air.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    #[inline]
    pub fn tet(&self, corners: [u32; 4]) -> Tet {
        Tet::at(&self.points, corners)
    }

    pub fn is_mesh(&self) -> bool {
        !self.tets.is_empty()
    }

    /// Whether all magnetic tetrahedra have the same Ms.
    pub(super) fn is_one_material(&self) -> bool {
        self.is_one_material
    }

    /// Whether the method takes this body as point dipoles rather than as hat functions.
    pub fn is_dipoles(&self, method: Method) -> bool {
        method == Method::Dipole || !self.is_mesh()
    }

    /// The tetrahedra that the method integrates over.
    pub fn source_tets(&self, method: Method) -> &[[u32; 4]] {
        if self.is_dipoles(method) { &[] } else { self.magnetic_tets() }
    }

    /// The tree that a plan with these settings builds. Air is no source, so it sets no radius.
    pub fn octree(&self, settings: &Settings) -> Octree {
        let tets = self.source_tets(settings.method);
        let build = || Octree::new(&self.points, tets, settings.rule, settings.leaf);
        if settings.rule != Rule::Adaptive || tets.is_empty() {
            return build();
        }
        let (mut tree, bodies) =
            parallel::join(build, || vertex_bodies(self.points.len(), &mut tets.iter()));
        adapt(&mut tree, &self.weights, &bodies);
        tree
    }

    /// What a plan with these settings decides, without its integrals.
    pub fn decide(&self, settings: &Settings) -> Result<Decisions, SolveError> {
        settings.check()?;
        Ok(Decisions::new(self.octree(settings), settings.mac())?)
    }

    pub fn flat_tets(&self) -> usize {
        self.flat_tets
    }

    /// Ms^2 V, with the largest Ms and the magnetic volume. Zero for bare points.
    pub(crate) fn energy_scale(&self) -> f64 {
        self.largest_ms.powi(2) * self.magnetic_volume
    }

    /// The longest side, or 1 for a single point.
    pub(super) fn size(&self) -> f64 {
        let side = Bounds::around(self.points.iter().copied()).longest_side();
        if side > 0.0 { side } else { 1.0 }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.points[..])
            + size_of_val(&self.tets[..])
            + size_of_val(&self.ms[..])
            + size_of_val(&self.mesh_indices[..])
            + size_of_val(&self.weights[..])
    }
}

use super::error::{check_finite, check_length};
use super::{Body, Plan, SolveError};
use crate::fmm::Charge;
use crate::mesh::{FACE_CORNERS, Vec3};
use crate::parallel;

/// An m for one plan's mesh. It is linear in each tetrahedron, and may jump across any face.
#[derive(Clone, Debug, PartialEq)]
pub struct Magnetization {
    at_vertices: Vec<Vec3>,
    /// For each of the body's magnetic tetrahedra, unless m is continuous.
    at_corners: Option<Vec<[Vec3; 4]>>,
}

impl Magnetization {
    /// A continuous m, from a vector at each vertex.
    pub fn at_vertices(plan: &Plan, m: &[Vec3]) -> Result<Self, SolveError> {
        check_length("m", m.len(), plan.body().points().len(), "vertices")?;
        check_finite("m at vertex", m)?;
        Ok(Self::continuous(m.to_vec()))
    }

    /// An m that is constant in each of the mesh's tetrahedra.
    pub fn per_tet(plan: &Plan, m: &[Vec3]) -> Result<Self, SolveError> {
        Self::of_tets(plan.body(), m.len(), &|tet| [m[tet]; 4])
    }

    /// An m from a vector at each corner of each of the mesh's tetrahedra, in the corners' order.
    pub fn at_corners(plan: &Plan, m: &[[Vec3; 4]]) -> Result<Self, SolveError> {
        Self::of_tets(plan.body(), m.len(), &|tet| m[tet])
    }

    /// m at each vertex. Where it jumps, the mean around the vertex, weighted by Ms and volume.
    pub fn vertex_means(&self) -> &[Vec3] {
        &self.at_vertices
    }

    #[doc(hidden)]
    pub fn continuous(at_vertices: Vec<Vec3>) -> Self {
        Self { at_vertices, at_corners: None }
    }

    /// `of_tet` takes an index below `given`, which should be the mesh's number of tetrahedra.
    pub(crate) fn of_tets(
        body: &Body,
        given: usize,
        of_tet: &dyn Fn(usize) -> [Vec3; 4],
    ) -> Result<Self, SolveError> {
        body.check_per_tet("m", given)?;
        let corners: Vec<[Vec3; 4]> =
            body.mesh_indices().iter().map(|&tet| of_tet(tet as usize)).collect();
        if let Some(tet) = corners.iter().position(|m| m.iter().any(|m| !m.is_finite())) {
            let index = body.mesh_indices()[tet] as usize;
            return Err(SolveError::NotFinite { what: "m in tetrahedron", index });
        }
        // Summed as differences from one of the values, a mean of equal values is exact.
        let mut at_vertices = vec![Vec3::ZERO; body.points().len()];
        let every_corner =
            || body.magnetic_tets().as_flattened().iter().zip(corners.as_flattened());
        every_corner().for_each(|(&vertex, &m)| at_vertices[vertex as usize] = m);
        if every_corner().all(|(&vertex, &m)| at_vertices[vertex as usize] == m) {
            return Ok(Self::continuous(at_vertices));
        }
        let mut shifts = vec![Vec3::ZERO; at_vertices.len()];
        for ((&vertices, ms), m) in body.magnetic_tets().iter().zip(body.ms()).zip(&corners) {
            let moment = ms * body.tet(vertices).volume() / 4.0;
            for (vertex, m) in vertices.map(|vertex| vertex as usize).into_iter().zip(m) {
                shifts[vertex] += moment / body.weights()[vertex] * (m - at_vertices[vertex]);
            }
        }
        at_vertices.iter_mut().zip(shifts).for_each(|(m, shift)| *m += shift);
        Ok(Self { at_vertices, at_corners: Some(corners) })
    }

    pub(crate) fn has_jumps(&self) -> bool {
        self.at_corners.is_some()
    }

    /// Refuses one that was made for another mesh.
    pub(super) fn check(&self, body: &Body) -> Result<(), SolveError> {
        check_length("m", self.at_vertices.len(), body.points().len(), "vertices")?;
        let Some(corners) = &self.at_corners else { return Ok(()) };
        check_length("m", corners.len(), body.ms().len(), "magnetic tetrahedra")
    }

    /// At the corners of one of the body's magnetic tetrahedra.
    #[inline]
    pub(crate) fn in_tet(&self, body: &Body, tet: usize) -> [Vec3; 4] {
        match &self.at_corners {
            Some(corners) => corners[tet],
            None => body.magnetic_tets()[tet].map(|vertex| self.at_vertices[vertex as usize]),
        }
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        let scale =
            |corners: &Vec<[Vec3; 4]>| corners.iter().map(|m| m.map(|m| m * factor)).collect();
        Self {
            at_vertices: self.at_vertices.iter().map(|m| m * factor).collect(),
            at_corners: self.at_corners.as_ref().map(scale),
        }
    }

    /// What m has beyond the continuous field of its vertex means. It is zero away from jumps.
    pub(crate) fn jumps(&self, body: &Body) -> Option<Self> {
        let beyond = |(m, vertices): (&[Vec3; 4], &[u32; 4])| {
            [0, 1, 2, 3].map(|corner| m[corner] - self.at_vertices[vertices[corner] as usize])
        };
        let corners =
            self.at_corners.as_ref()?.iter().zip(body.magnetic_tets()).map(beyond).collect();
        Some(Self {
            at_vertices: vec![Vec3::ZERO; self.at_vertices.len()],
            at_corners: Some(corners),
        })
    }

    /// The charges of the magnetic tetrahedra that `keep` selects, as if there were no others.
    pub(crate) fn charges(
        &self,
        body: &Body,
        keep: &(dyn Fn(usize) -> bool + Sync),
    ) -> Vec<Charge> {
        let (tets, ms, neighbours) = (body.magnetic_tets(), body.ms(), body.neighbours());
        parallel::extend(tets.len(), 2048, |tet, charges| {
            if !keep(tet) {
                return;
            }
            let (corners, m) = (tets[tet], self.in_tet(body, tet));
            let gradients = body.tet(corners).hat_gradients();
            // With differences, a uniform m has exactly no charge.
            let density = ms[tet] * (1..4).map(|j| gradients[j].dot(m[0] - m[j])).sum::<f64>();
            charges.extend((density != 0.0).then_some(Charge::Volume { corners, density }));

            for (side, face) in FACE_CORNERS.into_iter().enumerate() {
                let mut jumps = face.map(|corner| ms[tet] * m[corner]);
                if let Some(other) = neighbours.across(tet, side).filter(|&other| keep(other)) {
                    if other < tet || (!self.has_jumps() && ms[other] == ms[tet]) {
                        continue;
                    }
                    for (vertex, m) in tets[other].into_iter().zip(self.in_tet(body, other)) {
                        if let Some(at) = face.iter().position(|&corner| corners[corner] == vertex)
                        {
                            jumps[at] -= ms[other] * m;
                        }
                    }
                }
                let outward = -gradients[side].normalize();
                let (mut corners, mut density) =
                    (face.map(|at| corners[at]), jumps.map(|jump| jump.dot(outward)));
                if body.tet(tets[tet]).signed_volume() < 0.0 {
                    corners.swap(1, 2);
                    density.swap(1, 2);
                }
                charges
                    .extend((density != [0.0; 3]).then_some(Charge::Surface { corners, density }));
            }
        })
    }
}

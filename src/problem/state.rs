use std::sync::Arc;

use super::{Interpolant, PlacedPart, Problem, ProblemError};
use crate::magnetization::{Nodes, Stroke};
use crate::mesh::Vec3;
use crate::solver::check_length;

/// Below this share of its terms' size, a mean of opposite vectors is rounding noise.
const CANCELLED: f64 = 1e-9;

/// The m of a [`Problem`], where the magnetization is Ms times m.
///
/// A state knows the mesh that it was made on, and holds m in each part's own frame. So it moves and
/// turns with its parts, and it is interpolated when it meets another mesh of the same body.
#[derive(Clone)]
pub struct State {
    problem: Problem,
    pub(crate) parts: Vec<PartState>,
}

/// The m of one part, in the part's own frame.
#[derive(Clone, PartialEq)]
pub struct PartState {
    /// None if m is continuous. The nodes are then the vertices.
    pub nodes: Option<Arc<Nodes>>,
    /// At each node.
    pub m: Vec<Vec3>,
}

impl State {
    /// From a function of the position in the mesh.
    pub fn from_fn(problem: &Problem, m: impl Fn(Vec3) -> Vec3) -> Result<Self, ProblemError> {
        let m: Vec<Vec3> = problem.body.points().iter().map(|&point| m(point)).collect();
        Self::at_vertices(problem, &m)
    }

    /// From a vector at each vertex of the mesh, or at each atom.
    pub fn at_vertices(problem: &Problem, m: &[Vec3]) -> Result<Self, ProblemError> {
        check_length("m", m.len(), problem.body.points().len(), "vertices")?;
        let own = |part: &PlacedPart| {
            let unturned = part.pose.rotation.transpose();
            PartState::continuous(m[part.vertices.clone()].iter().map(|m| unturned * *m).collect())
        };
        Ok(Self::of_parts(problem, problem.body.parts().iter().map(own).collect()))
    }

    pub(crate) fn of_parts(problem: &Problem, parts: Vec<PartState>) -> Self {
        Self { problem: problem.clone(), parts }
    }

    /// The same state on another problem's mesh. Each part takes the m of the part with its name, at
    /// the same distances in metres from its own origin. A part that the state does not cover is refused.
    pub fn on(&self, problem: &Problem) -> Result<Self, ProblemError> {
        let sources = self.problem.body.parts();
        let carry = |part: &PlacedPart| {
            let not_covered = || {
                let fault = "the state was made on another body, and does not cover this one";
                ProblemError::Input(part.notice(fault))
            };
            let at = sources.iter().position(|source| source.name == part.name);
            let (source, own) =
                at.map(|at| (&sources[at], &self.parts[at])).ok_or_else(not_covered)?;
            if Arc::ptr_eq(&source.body, &part.body) {
                return Ok(own.clone());
            }
            let (ms, wanted) = (self.problem.ms(), problem.ms());
            let known = Interpolant::new(
                (source.body.points(), source.body.tets()),
                &own.vertex_means(source, ms),
                |tet| ms[source.elements.start + tet] > 0.0,
            );
            let factor =
                part.pose.scale * problem.metres() / (source.pose.scale * self.problem.metres());
            let is_magnetic =
                part.body.vertices_of(|element| wanted[part.elements.start + element] > 0.0);
            let found = known.at_vertices(&part.body, &is_magnetic, &|point| point * factor);
            let m = found.into_iter().map(|found| found.is_covered.then_some(found.value));
            m.collect::<Option<_>>().map(PartState::continuous).ok_or_else(not_covered)
        };
        let parts: Result<_, _> = problem.body.parts().iter().map(carry).collect();
        Ok(Self::of_parts(problem, parts?))
    }

    /// m at each vertex. It is 0 in the air, and the mean around the vertex where it jumps.
    pub fn m(&self) -> Vec<Vec3> {
        self.turned_means(|m| m)
    }

    /// The direction of m at each vertex. Where m has none, it is the z axis of the vertex's part.
    pub(crate) fn directions(&self) -> Vec<Vec3> {
        self.turned_means(|m| m.normalize_or(Vec3::Z))
    }

    fn turned_means(&self, change: impl Fn(Vec3) -> Vec3) -> Vec<Vec3> {
        let mut m = Vec::new();
        for (part, own) in self.problem.body.parts().iter().zip(&self.parts) {
            let means = own.vertex_means(part, self.problem.ms());
            m.extend(means.into_iter().map(|mean| part.pose.rotation * change(mean)));
        }
        m
    }

    /// The nodes of the whole body, unless m is continuous, and m at each of them.
    pub(crate) fn at_nodes(&self) -> (Option<Nodes>, Vec<Vec3>) {
        let body = &self.problem.body;
        let mut m = vec![Vec3::ZERO; body.points().len()];
        let jumps = self.parts.iter().any(|own| own.nodes.is_some());
        let mut nodes = jumps.then(|| Nodes { of_corners: body.tets().to_vec(), vertices: vec![] });
        for (part, own) in body.parts().iter().zip(&self.parts) {
            let (count, first_further) = (part.vertices.len(), m.len());
            let in_body = |node: u32| match (node as usize).checked_sub(count) {
                Some(further) => (first_further + further) as u32,
                None => part.vertices.start as u32 + node,
            };
            m.resize(first_further + own.m.len() - count, Vec3::ZERO);
            (0..)
                .zip(&own.m)
                .for_each(|(node, value)| m[in_body(node) as usize] = part.pose.rotation * *value);
            if let (Some(nodes), Some(own)) = (&mut nodes, &own.nodes) {
                nodes.vertices.extend(own.vertices.iter().copied().map(in_body));
                let corners = nodes.of_corners[part.elements.clone()].iter_mut();
                corners.zip(&own.of_corners).for_each(|(corners, own)| *corners = own.map(in_body));
            }
        }
        (nodes, m)
    }

    /// Paints over a state that is continuous, as that of a simulation is.
    pub(crate) fn paint(&mut self, stroke: &Stroke) {
        let parts = self.problem.body.parts().into_iter().zip(&mut self.parts);
        for (part, own) in parts.filter(|(part, _)| part.name == stroke.part) {
            stroke.paint(part.body.shape.as_ref(), part.body.points(), &mut own.m);
        }
    }

    pub(crate) fn problem(&self) -> &Problem {
        &self.problem
    }
}

impl PartState {
    pub fn continuous(m: Vec<Vec3>) -> Self {
        Self { nodes: None, m }
    }

    /// m at each of the part's vertices. `ms` is that of the whole body's elements.
    ///
    /// Where m jumps, each tetrahedron counts by its Ms and its solid angle at the vertex. So the cells
    /// of a grid count alike, however each of them was split into tetrahedra.
    pub fn vertex_means(&self, part: &PlacedPart, ms: &[f64]) -> Vec<Vec3> {
        let (body, ms) = (&part.body, &ms[part.elements.clone()]);
        let is_magnetic = body.vertices_of(|element| ms[element] > 0.0);
        let in_magnet = |(&m, is_magnetic)| if is_magnetic { m } else { Vec3::ZERO };
        let mut means: Vec<Vec3> = self.m.iter().zip(is_magnetic).map(in_magnet).collect();
        let (Some(nodes), Some(mesh)) = (&self.nodes, body.mesh()) else { return means };

        let mut sums = vec![(Vec3::ZERO, 0.0, 0.0); means.len()];
        for (tet, corners) in mesh.tets().iter().enumerate() {
            for (corner, (&vertex, node)) in corners.iter().zip(nodes.of_corners[tet]).enumerate() {
                if node != vertex {
                    let (weight, m) =
                        (ms[tet] * mesh.tet(tet).solid_angle(corner), self.m[node as usize]);
                    let (sum, size, weights) = sums[vertex as usize];
                    sums[vertex as usize] =
                        (sum + weight * m, size + weight * m.length(), weights + weight);
                }
            }
        }
        for (mean, (sum, size, weights)) in
            means.iter_mut().zip(sums).filter(|(_, sums)| sums.2 > 0.0)
        {
            *mean = if sum.length() > CANCELLED * size { sum / weights } else { Vec3::ZERO };
        }
        means
    }
}

use fearless_simd::{Simd, prelude::*};

use super::elements::Face;
use super::part::Part;
use super::patch::Patch;
use super::triangle::{edge_log, solid_angle};
use crate::fmm::simd::{LANES, Real, Triple, vectorized};
use crate::mesh::Vec3;

/// A vector and a number for each of four targets, at rest.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Stored<F> {
    vector: [[F; LANES]; 3],
    scalar: [F; LANES],
}

/// What the neighbouring faces of a patch have in common, seen from four targets.
#[derive(Default)]
pub struct Shared<F> {
    /// d and r
    at_vertices: Vec<Stored<F>>,
    /// (d x direction) L_e, whose part along a face's normal is t_e L_e; and the product of the
    /// two ends' d.
    at_edges: Vec<Stored<F>>,
}

impl<F: Real> Shared<F> {
    /// `targets` are up to [`LANES`] points, in mesh units.
    pub fn look_from(&mut self, patch: &Patch<F>, part: &Part<F>, targets: &[Vec3]) {
        grow(&mut self.at_vertices, patch.points.len());
        grow(&mut self.at_edges, patch.edges.len());
        let mut placed = [Vec3::ZERO; LANES];
        placed.iter_mut().zip(targets).for_each(|(placed, &target)| *placed = part.place(target));
        let placed = &placed[..targets.len()];
        vectorized!(simd => self.fill(simd, patch, part, Triple::gather(simd, placed)));
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, patch: &Patch<F>, part: &Part<F>, targets: Triple<S, F>) {
        let (edges, at_vertices) = (&patch.edges[..], &mut self.at_vertices[..]);
        for (&id, &point) in part.vertices.ids().iter().zip(&part.offsets) {
            let d = Triple::splat(simd, point) - targets;
            at_vertices[id as usize] = Stored::new(d, d.dot(d).sqrt());
        }
        let at_edges = &mut self.at_edges[..edges.len()];
        for &id in part.edges.ids() {
            let edge = &edges[id as usize];
            let (a, ra) = at_vertices[edge.ends[0] as usize].load(simd);
            let (b, rb) = at_vertices[edge.ends[1] as usize].load(simd);
            let lever = a.cross(edge.direction).times(edge_log(ra + rb, edge.length));
            at_edges[id as usize] = Stored::new(lever, a.dot(b));
        }
    }

    /// Slices stay in registers through a loop, where vectors would be read again.
    #[inline(always)]
    pub fn view(&self) -> View<'_, F> {
        View { at_vertices: &self.at_vertices, at_edges: &self.at_edges }
    }
}

#[derive(Clone, Copy)]
pub struct View<'a, F> {
    at_vertices: &'a [Stored<F>],
    at_edges: &'a [Stored<F>],
}

impl<F: Real> View<'_, F> {
    /// h_f and I_f
    #[inline(always)]
    pub fn face<S: Simd>(self, simd: S, face: &Face<F>) -> (F::Four<S>, F::Four<S>) {
        let (a, ra) = self.at_vertices[face.corners[0] as usize].load(simd);
        let (_, rb) = self.at_vertices[face.corners[1] as usize].load(simd);
        let (_, rc) = self.at_vertices[face.corners[2] as usize].load(simd);
        let (ab, ab_dot) = self.at_edges[face.edges[0] as usize].load(simd);
        let (bc, bc_dot) = self.at_edges[face.edges[1] as usize].load(simd);
        let (ac, ac_dot) = self.at_edges[face.edges[2] as usize].load(simd);
        let logs = (ab + bc - ac).along(face.normal);
        let height = a.along(face.normal);
        let angle = solid_angle(height * face.twice_area, [ra, rb, rc], [bc_dot, ac_dot, ab_dot]);
        (height, logs - height * angle)
    }
}

impl<F: Real> Stored<F> {
    #[inline(always)]
    pub fn new<S: Simd>(vector: Triple<S, F>, scalar: F::Four<S>) -> Self {
        Self { vector: vector.to_arrays(), scalar: *scalar }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> (Triple<S, F>, F::Four<S>) {
        (Triple::load(simd, &self.vector), F::Four::load_array_ref(simd, &self.scalar))
    }
}

/// Never shrinks, so that nothing is cleared twice.
pub fn grow<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.resize(buffer.len().max(len), T::default());
}

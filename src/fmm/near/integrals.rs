use fearless_simd::{Simd, prelude::*};

use super::elements::{Elements, FACE_SIGNS, Face};
use super::patch::Patch;
use super::triangle::{Ray, edge_log, solid_angle};
use super::{Probe, Run};
use crate::fmm::simd::{LANES, Lanes, Lanes3, vectorized};
use crate::mesh::Vec3;

/// A vector and a number for each of four targets, at rest.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Stored {
    vector: [[f64; LANES]; 3],
    scalar: [f64; LANES],
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Aligned<T>(T);

/// K of one source at four targets, by axis and target.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Coefficients(pub [[f64; LANES]; 3]);

/// Integrates over the hat functions of a set of sources. Keeps its memory from set to set.
#[derive(Default)]
pub struct Integrator {
    patch: Patch,
    shared: Shared,
    /// h_f I_f
    at_faces: Vec<Aligned<[f64; LANES]>>,
    k: Vec<Coefficients>,
    /// What u gains per unit of h_f I_f, for a given magnetization.
    face_charges: Vec<f64>,
    m: Vec<Vec3>,
}

/// What neighbouring faces have in common.
#[derive(Default)]
struct Shared {
    /// d and r
    at_vertices: Vec<Stored>,
    /// (d x direction) L_e, whose part along a face's normal is t_e L_e; and the product of the
    /// two ends' d.
    at_edges: Vec<Stored>,
}

impl Integrator {
    pub fn load(&mut self, elements: &Elements, sources: &[Run]) {
        self.patch.load(elements, sources);
        grow(&mut self.shared.at_vertices, self.patch.points.len());
        grow(&mut self.shared.at_edges, self.patch.edges.len());
    }

    /// K_j of each loaded source, at up to [`LANES`] targets.
    pub fn coefficients(&mut self, elements: &Elements, targets: &[Vec3]) -> &[Coefficients] {
        grow(&mut self.at_faces, self.patch.faces.len());
        self.k.clear();
        self.k.resize(self.patch.points.len(), Coefficients::default());
        self.shared.look_from(&self.patch, targets);
        vectorized!(simd => self.integrate_faces(simd));
        vectorized!(simd => self.add_volumes(simd, elements));
        vectorized!(simd => self.add_surfaces(simd));
        &self.k[..self.patch.source_count]
    }

    /// Adds u and H of `sources` to each target's probe. `m` is in tree order.
    pub fn add_field(
        &mut self,
        (elements, m): (&Elements, &[Vec3]),
        sources: &[Run],
        targets: &[Vec3],
        probes: &mut [Probe],
    ) {
        self.load(elements, sources);
        self.charge(elements, sources, m);
        for (targets, probes) in targets.chunks(LANES).zip(probes.chunks_mut(LANES)) {
            self.shared.look_from(&self.patch, targets);
            vectorized!(simd => self.sum_charges(simd, probes));
        }
    }

    #[inline(always)]
    fn integrate_faces<S: Simd>(&mut self, simd: S) {
        let shared = self.shared.view(simd);
        for (face, result) in self.patch.faces.iter().zip(&mut self.at_faces) {
            let (height, whole) = shared.face(face);
            result.0 = *(height * whole);
        }
    }

    #[inline(always)]
    fn add_volumes<S: Simd>(&mut self, simd: S, elements: &Elements) {
        let (at_faces, k) = (&self.at_faces[..], &mut self.k[..]);
        for solid in &self.patch.solids {
            let [a, b, c, d] = solid.faces;
            let twice_v = (Lanes::load_array(simd, at_faces[a as usize].0)
                - Lanes::load_array(simd, at_faces[b as usize].0))
                + (Lanes::load_array(simd, at_faces[c as usize].0)
                    - Lanes::load_array(simd, at_faces[d as usize].0));
            let weights = &elements.solids[solid.id as usize].weights;
            for (&corner, &weight) in solid.corners.iter().zip(weights) {
                k[corner as usize].add(twice_v, weight);
            }
        }
    }

    #[inline(always)]
    fn add_surfaces<S: Simd>(&mut self, simd: S) {
        let shared = self.shared.view(simd);
        for triangle in &self.patch.charged {
            let hats = triangle.hat_integrals(&triangle.see(shared.rays(triangle.corners)));
            for (&corner, hat) in triangle.corners.iter().zip(hats) {
                self.k[corner as usize].add(hat, triangle.charge);
            }
        }
    }

    /// Vertices that only border on the patch get no magnetization: their hats are not in it.
    fn charge(&mut self, elements: &Elements, sources: &[Run], m: &[Vec3]) {
        self.m.clear();
        self.m.extend(sources.iter().flat_map(Run::clone).map(|source| m[source as usize]));
        self.m.resize(self.patch.points.len(), Vec3::ZERO);
        self.face_charges.clear();
        self.face_charges.resize(self.patch.faces.len(), 0.0);
        for solid in &self.patch.solids {
            let corners = solid.corners.iter().zip(&elements.solids[solid.id as usize].weights);
            let charge: f64 = corners.map(|(&at, weight)| weight.dot(self.m[at as usize])).sum();
            for (face, sign) in solid.faces.into_iter().zip(FACE_SIGNS) {
                self.face_charges[face as usize] += sign * charge;
            }
        }
    }

    #[inline(always)]
    fn sum_charges<S: Simd>(&self, simd: S, probes: &mut [Probe]) {
        let shared = self.shared.view(simd);
        let (mut u, mut h) = (Lanes::splat(simd, 0.0), Lanes3::splat(simd, Vec3::ZERO));
        for (face, &charge) in self.patch.faces.iter().zip(&self.face_charges) {
            let (height, whole) = shared.face(face);
            let amount = whole * charge;
            u = amount.mul_add(height, u);
            h = h.plus(amount, face.normal);
        }
        // V_t is half the sum of h_f I_f, while its gradient is minus the whole sum of n_f I_f.
        h = h + h;
        for triangle in &self.patch.charged {
            let seen = triangle.see(shared.rays(triangle.corners));
            let charges = triangle.corners.map(|at| triangle.charge.dot(self.m[at as usize]));
            for (hat, charge) in triangle.hat_integrals(&seen).into_iter().zip(charges) {
                u = hat.mul_add(charge, u);
            }
            h = h + triangle.field(&seen, charges);
        }
        for (lane, probe) in probes.iter_mut().enumerate() {
            probe.u += u[lane];
            probe.h += h.lane(lane);
        }
    }
}

impl Coefficients {
    #[inline(always)]
    fn add<S: Simd>(&mut self, amount: Lanes<S>, direction: Vec3) {
        self.0 = Lanes3::load(amount.token(), &self.0).plus(amount, direction).to_arrays();
    }
}

impl Shared {
    fn look_from(&mut self, patch: &Patch, targets: &[Vec3]) {
        vectorized!(simd => self.fill(simd, patch, Lanes3::gather(simd, targets)));
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, patch: &Patch, targets: Lanes3<S>) {
        for (&point, stored) in patch.points.iter().zip(&mut self.at_vertices) {
            let d = Lanes3::splat(simd, point) - targets;
            *stored = Stored { vector: d.to_arrays(), scalar: *d.dot(d).sqrt() };
        }
        let view = View { simd, at_vertices: &self.at_vertices, at_edges: &[] };
        for (edge, stored) in patch.edges.iter().zip(&mut self.at_edges) {
            let (a, b) = (view.ray(edge.ends[0]), view.ray(edge.ends[1]));
            let lever = a.d.cross(edge.direction).times(edge_log(a.r + b.r, edge.length));
            *stored = Stored { vector: lever.to_arrays(), scalar: *a.d.dot(b.d) };
        }
    }

    #[inline(always)]
    fn view<S: Simd>(&self, simd: S) -> View<'_, S> {
        View { simd, at_vertices: &self.at_vertices, at_edges: &self.at_edges }
    }
}

#[derive(Clone, Copy)]
struct View<'a, S> {
    simd: S,
    at_vertices: &'a [Stored],
    at_edges: &'a [Stored],
}

impl<S: Simd> View<'_, S> {
    #[inline(always)]
    fn load(self, stored: &Stored) -> (Lanes3<S>, Lanes<S>) {
        (Lanes3::load(self.simd, &stored.vector), Lanes::load_array(self.simd, stored.scalar))
    }

    #[inline(always)]
    fn ray(self, vertex: u32) -> Ray<S> {
        let (d, r) = self.load(&self.at_vertices[vertex as usize]);
        Ray { d, r }
    }

    #[inline(always)]
    fn rays(self, [a, b, c]: [u32; 3]) -> [Ray<S>; 3] {
        [self.ray(a), self.ray(b), self.ray(c)]
    }

    /// h_f and I_f
    #[inline(always)]
    fn face(self, face: &Face) -> (Lanes<S>, Lanes<S>) {
        let [a, b, c] = self.rays(face.corners);
        let (ab, ab_dot) = self.load(&self.at_edges[face.edges[0] as usize]);
        let (bc, bc_dot) = self.load(&self.at_edges[face.edges[1] as usize]);
        let (ac, ac_dot) = self.load(&self.at_edges[face.edges[2] as usize]);
        let logs = (ab + bc - ac).along(face.normal);
        let height = a.d.along(face.normal);
        let dots = [bc_dot, ac_dot, ab_dot];
        let angle = solid_angle(height * face.twice_area, [a.r, b.r, c.r], dots);
        (height, logs - height * angle)
    }
}

fn grow<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    buffer.resize(buffer.len().max(len), T::default());
}

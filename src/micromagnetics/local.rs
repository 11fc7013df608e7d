//! Linear finite elements, with each tetrahedron's moment lumped at its corners. A term's field at a
//! vertex is minus the derivative of its energy, over the vertex's moment.

use std::collections::HashMap;
use std::ops::AddAssign;

use glam::DMat3;

use super::Energies;
use crate::mesh::{Groups, Vec3, tets_at_vertices};
use crate::problem::Problem;
use crate::solver::Body;

pub struct LocalTerms {
    /// The moment of each vertex, in A m². Zero in the air.
    pub moments: Vec<f64>,
    /// The volume of each vertex, in m³.
    pub volumes: Vec<f64>,
    /// Each neighbour, with the field per difference of m.
    pub exchange: Groups<(u32, f64)>,
    /// Each neighbour, with the vector d for which its field is d x m.
    dmi: Option<Groups<(u32, Vec3)>>,
    /// At each vertex, the matrix that gives the field from m.
    uniaxial: Option<Vec<DMat3>>,
    /// The integral of K, which makes the energy 0 along the axis.
    uniaxial_offset: f64,
    /// Each crystal at the vertex, as an index into `cubic_frames`, with its K V over the moment.
    cubic: Option<Groups<(u32, f64)>>,
    cubic_frames: Vec<DMat3>,
}

/// A tetrahedron, as one of its corners sees it. Lengths are in the body's unit.
pub struct Corner {
    pub tet: usize,
    pub vertex: usize,
    pub volume: f64,
    /// Of the corner's own hat function.
    pub gradient: Vec3,
}

/// For each vertex, the sums by key of what `entry` gives for each other corner of its tetrahedra.
/// `entry` gets that corner's vertex and gradient.
pub fn assemble<T: Copy + AddAssign>(
    body: &Body,
    entry: &dyn Fn(&Corner, u32, Vec3) -> (u32, T),
) -> Groups<(u32, T)> {
    let (count, tets) = (body.points().len(), body.magnetic_tets());
    let tets_at = tets_at_vertices(count, tets);
    Groups::from_fn(count, |vertex, sums: &mut Vec<(u32, T)>| {
        let start = sums.len();
        for &tet in tets_at.of(vertex) {
            let (corners, shape) = (tets[tet as usize], body.tet(tets[tet as usize]));
            let gradients = shape.hat_gradients();
            let own = corners.iter().position(|&corner| corner as usize == vertex).unwrap_or(0);
            let corner = Corner {
                tet: tet as usize,
                vertex,
                volume: shape.volume(),
                gradient: gradients[own],
            };
            for other in (0..4).filter(|&other| other != own) {
                let (key, value) = entry(&corner, corners[other], gradients[other]);
                match sums[start..].iter_mut().find(|sum| sum.0 == key) {
                    Some(sum) => sum.1 += value,
                    None => sums.push((key, value)),
                }
            }
        }
    })
}

impl LocalTerms {
    pub fn new(body: &Body, problem: &Problem) -> Self {
        let (metres, materials) = (problem.metres(), &problem.composition().kinds);
        let (cube, count) = (metres.powi(3), body.points().len());
        let moments: Vec<f64> =
            body.weights().iter().map(|weight| weight * problem.max_ms() * cube).collect();
        let element = |tet: usize| body.mesh_indices()[tet] as usize;
        let material = |corner: &Corner| problem.composition().material(element(corner.tet));
        let per_moment = |corner: &Corner| corner.volume * cube / moments[corner.vertex];

        let exchange = assemble(body, &|at, other, gradient| {
            let coupling = -2.0 * material(at).exchange * at.gradient.dot(gradient);
            (other, coupling / metres.powi(2) * per_moment(at))
        });
        // On a regular grid, more than half of the edges have no weight.
        let exchange = exchange.map(|row, kept| {
            let largest = row.iter().map(|entry| entry.1.abs()).fold(0.0, f64::max);
            kept.extend(row.iter().filter(|entry| entry.1.abs() > 1e-10 * largest));
        });
        let dmi = materials.iter().any(|material| material.dmi != 0.0).then(|| {
            assemble(body, &|at, other, gradient| {
                let normal = problem.body().rotation_of(element(at.tet)).z_axis;
                let across = (at.gradient - gradient).cross(normal) / metres;
                (other, 0.25 * material(at).dmi * across * per_moment(at))
            })
        });
        let mut cubic_frames = Vec::new();
        let cubic = materials.iter().any(|material| material.cubic.k != 0.0).then(|| {
            let mut indices = HashMap::new();
            let mut frame_index = |tet| {
                let frame = problem.material(element(tet)).cubic.frame();
                *indices.entry(frame.to_cols_array().map(f64::to_bits)).or_insert_with(|| {
                    cubic_frames.push(frame);
                    cubic_frames.len() as u32 - 1
                })
            };
            let frames: Vec<u32> = (0..body.ms().len()).map(&mut frame_index).collect();
            // Each of the three other corners adds a third of the vertex's quarter.
            assemble(body, &|at, _, _| {
                (frames[at.tet], material(at).cubic.k * per_moment(at) / 12.0)
            })
        });

        let is_uniaxial = materials.iter().any(|material| material.anisotropy.k != 0.0);
        let mut uniaxial = is_uniaxial.then(|| vec![DMat3::ZERO; count]);
        let (mut volumes, mut uniaxial_offset) = (vec![0.0; count], 0.0);
        for (tet, &corners) in body.magnetic_tets().iter().enumerate() {
            let quarter = 0.25 * cube * body.tet(corners).volume();
            let anisotropy = problem.material(element(tet)).anisotropy;
            let e = anisotropy.axis.normalize();
            for vertex in corners.map(|corner| corner as usize) {
                volumes[vertex] += quarter;
                uniaxial_offset += anisotropy.k * quarter;
                if let Some(tensors) = &mut uniaxial {
                    let strength = 2.0 * anisotropy.k * quarter / moments[vertex];
                    tensors[vertex] += DMat3::from_cols(e.x * e, e.y * e, e.z * e) * strength;
                }
            }
        }
        Self { moments, volumes, exchange, dmi, uniaxial, uniaxial_offset, cubic, cubic_frames }
    }

    /// The sum of the terms' fields.
    #[inline]
    pub fn field(&self, m: &[Vec3], vertex: usize) -> Vec3 {
        let mut field = self.exchange_field(m, vertex);
        if let Some(dmi) = &self.dmi {
            field += dmi_field(dmi.of(vertex), m);
        }
        if let Some(tensors) = &self.uniaxial {
            field += tensors[vertex] * m[vertex];
        }
        for &(material, strength) in self.cubic_at(vertex) {
            let frame = self.cubic_frames[material as usize];
            let along = frame.transpose() * m[vertex];
            field -= 2.0 * strength * (frame * (along * (along.length_squared() - along * along)));
        }
        field
    }

    #[inline]
    pub fn exchange_field(&self, m: &[Vec3], vertex: usize) -> Vec3 {
        let own = m[vertex];
        self.exchange
            .of(vertex)
            .iter()
            .map(|&(other, weight)| weight * (m[other as usize] - own))
            .sum()
    }

    /// Leaves the stray field's and the applied field's at 0.
    pub fn energies(&self, m: &[Vec3]) -> Energies {
        let mut energies = Energies { anisotropy: self.uniaxial_offset, ..Energies::default() };
        for (vertex, (&own, &moment)) in m.iter().zip(&self.moments).enumerate() {
            for &(other, weight) in self.exchange.of(vertex) {
                energies.exchange +=
                    0.25 * moment * weight * own.distance_squared(m[other as usize]);
            }
            if let Some(dmi) = &self.dmi {
                energies.dmi -= 0.5 * moment * own.dot(dmi_field(dmi.of(vertex), m));
            }
            if let Some(tensors) = &self.uniaxial {
                energies.anisotropy -= 0.5 * moment * own.dot(tensors[vertex] * own);
            }
            for &(material, strength) in self.cubic_at(vertex) {
                let [a, b, c] = (self.cubic_frames[material as usize].transpose() * own)
                    .to_array()
                    .map(|x| x * x);
                energies.anisotropy += moment * strength * (a * b + b * c + c * a);
            }
        }
        energies
    }

    /// The scalar product of two vector fields, weighted by the moments.
    pub fn dot(&self, a: &[Vec3], b: &[Vec3]) -> f64 {
        a.iter().zip(b).zip(&self.moments).map(|((a, &b), moment)| moment * a.dot(b)).sum()
    }

    #[inline]
    fn cubic_at(&self, vertex: usize) -> &[(u32, f64)] {
        self.cubic.as_ref().map_or(&[], |cubic| cubic.of(vertex))
    }
}

/// The condition at a free edge needs no term of its own: it follows from the energy.
#[inline]
fn dmi_field(row: &[(u32, Vec3)], m: &[Vec3]) -> Vec3 {
    row.iter().map(|&(other, d)| d.cross(m[other as usize])).sum()
}

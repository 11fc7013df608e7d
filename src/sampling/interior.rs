use std::f64::consts::PI;

use crate::fmm::BoxTree;
use crate::mesh::{Bounds, Tet, Vec3};
use crate::solver::{Body, Magnetization};

/// How far from a face, in barycentric coordinates, a point still counts as on it.
const ON_FACE: f64 = 1e-9;
/// An atom's radius in nearest-neighbour distances. Such balls fill any cubic lattice.
const ATOM_RADIUS: f64 = 0.87;

/// What a body holds at one point. It is all zero in the air.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inside {
    /// On a face across which it jumps, the mean of the two sides. Atoms have none between them.
    pub m: Vec3,
    /// The mean of Ms over a tiny ball: on a flat part of the skin it is half of that inside, just
    /// as H is the mean of both sides there. Near an atom it is 1.
    pub ms: f64,
}

/// Finds the magnetic tetrahedra, or the atoms, that hold a point.
pub struct Interior {
    points: Vec<Vec3>,
    elements: Elements,
    tree: BoxTree,
}

enum Elements {
    Tets { corners: Vec<[u32; 4]>, ms: Vec<f64>, m: Vec<[Vec3; 4]> },
    Atoms { radius: f64 },
}

impl Interior {
    pub fn new(body: &Body, m: &Magnetization) -> Self {
        let (elements, boxes): (_, Vec<Bounds>) = if body.is_mesh() {
            let around = |&corners: &[u32; 4]| {
                let bounds = Bounds::around(body.tet(corners).0);
                bounds.widened(ON_FACE * bounds.longest_side())
            };
            let (corners, ms) = (body.magnetic_tets().to_vec(), body.ms().to_vec());
            let m = (0..ms.len()).map(|tet| m.in_tet(body, tet)).collect();
            (Elements::Tets { corners, ms, m }, body.magnetic_tets().iter().map(around).collect())
        } else {
            let radius = ATOM_RADIUS * spacing(body.points());
            let around = |&atom: &Vec3| Bounds::around([atom]).widened(radius);
            (Elements::Atoms { radius }, body.points().iter().map(around).collect())
        };
        Self { points: body.points().to_vec(), elements, tree: BoxTree::new(&boxes) }
    }

    /// A point on a shared face, edge or vertex counts once: its tetrahedra share it by angle.
    pub fn at(&self, point: Vec3) -> Inside {
        let mut inside = Inside::default();
        self.tree.visit(Bounds { min: point, max: point }, &mut |element| match &self.elements {
            Elements::Tets { corners, ms, m } => {
                if let Some((hats, share)) = locate(&Tet::at(&self.points, corners[element]), point)
                {
                    let here: Vec3 = m[element].into_iter().zip(hats).map(|(m, hat)| hat * m).sum();
                    inside.ms += share * ms[element];
                    inside.m =
                        inside.m.lerp(here, share * ms[element] / inside.ms.max(f64::MIN_POSITIVE));
                }
            }
            Elements::Atoms { radius } => {
                if point.distance(self.points[element]) < *radius {
                    inside.ms = 1.0;
                }
            }
        });
        inside
    }
}

/// The hat functions at `point`, and how much of a tiny ball around it lies in the tetrahedron.
fn locate(tet: &Tet, point: Vec3) -> Option<([f64; 4], f64)> {
    let hats = tet.hats_at(point);
    if hats.iter().any(|&hat| hat < -ON_FACE) {
        return None;
    }
    let gradients = tet.hat_gradients();
    let touched = (0..4).filter(|&face| hats[face] <= ON_FACE);
    let normals: Vec<Vec3> = touched.map(|face| gradients[face].normalize()).collect();
    let dihedral = |a: Vec3, b: Vec3| (-a.dot(b)).clamp(-1.0, 1.0).acos();
    let share = match normals[..] {
        [] => 1.0,
        [_] => 0.5,
        [a, b] => dihedral(a, b) / (2.0 * PI),
        [a, b, c, ..] => (dihedral(a, b) + dihedral(b, c) + dihedral(c, a) - PI) / (4.0 * PI),
    };
    Some((hats, share))
}

/// The median distance to the nearest neighbour, over a few atoms. 0 if there is only one.
fn spacing(atoms: &[Vec3]) -> f64 {
    let nearest = |atom: &Vec3| {
        let others = atoms.iter().map(|other| other.distance(*atom)).filter(|&gap| gap > 0.0);
        others.min_by(f64::total_cmp).unwrap_or(0.0)
    };
    let mut gaps: Vec<f64> = atoms.iter().step_by(atoms.len().div_ceil(15)).map(nearest).collect();
    gaps.sort_unstable_by(f64::total_cmp);
    gaps[gaps.len() / 2]
}

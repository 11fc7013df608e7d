use std::f64::consts::PI;

use crate::fmm::{CellId, Octree, Rule};
use crate::mesh::{Bounds, Tet, Vec3};
use crate::solver::Body;

/// How far from a face, in barycentric coordinates, a point still counts as on it.
const ON_FACE: f64 = 1e-9;
/// An atom's radius in nearest-neighbour distances. Such balls fill any cubic lattice.
const ATOM_RADIUS: f64 = 0.87;
const ELEMENTS_PER_LEAF: usize = 16;

/// What a body holds at one point. It is all zero in the air.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inside {
    /// The vertices' m, interpolated. Atoms have none between them.
    pub m: Vec3,
    /// The mean of Ms over a tiny ball: on a flat part of the skin it is half of that inside, just
    /// as H is the mean of both sides there. Near an atom it is 1.
    pub ms: f64,
}

/// Finds the magnetic tetrahedra, or the atoms, that hold a point.
pub struct Interior {
    points: Vec<Vec3>,
    m: Vec<Vec3>,
    elements: Elements,
    /// Of the elements' centres.
    tree: Octree,
    /// For each cell, a box that holds all of its elements.
    reach: Vec<Bounds>,
}

enum Elements {
    Tets { corners: Vec<[u32; 4]>, ms: Vec<f64> },
    Atoms { radius: f64 },
}

impl Interior {
    pub fn new(body: &Body, m: &[Vec3]) -> Self {
        let (elements, boxes): (_, Vec<Bounds>) = if body.is_mesh() {
            let around = |&corners: &[u32; 4]| {
                let bounds = Bounds::around(body.tet(corners).0);
                widened(bounds, ON_FACE * bounds.longest_side())
            };
            let (corners, ms) = (body.magnetic_tets().to_vec(), body.ms().to_vec());
            (Elements::Tets { corners, ms }, body.magnetic_tets().iter().map(around).collect())
        } else {
            let radius = ATOM_RADIUS * spacing(body.points());
            let around = |&atom: &Vec3| widened(Bounds::around([atom]), radius);
            (Elements::Atoms { radius }, body.points().iter().map(around).collect())
        };
        let centers: Vec<Vec3> = boxes.iter().map(Bounds::center).collect();
        let tree = Octree::new(&centers, &[], Rule::Fast, ELEMENTS_PER_LEAF);
        let reach_of = |elements: &[u32]| {
            let boxes = elements.iter().map(|&element| boxes[element as usize]);
            Bounds::around(boxes.flat_map(|bounds| [bounds.min, bounds.max]))
        };
        let reach = tree.cells().iter().map(|cell| reach_of(&tree.order()[cell.range()])).collect();
        Self { points: body.points().to_vec(), m: m.to_vec(), elements, tree, reach }
    }

    /// A point on a shared face, edge or vertex counts once: its tetrahedra share it by angle.
    pub fn at(&self, point: Vec3) -> Inside {
        let mut inside = Inside::default();
        self.visit(CellId::ROOT, point, &mut |element| match &self.elements {
            Elements::Tets { corners, ms } => {
                let tet = Tet::at(&self.points, corners[element]);
                if let Some((hats, share)) = locate(&tet, point) {
                    let values = corners[element].map(|vertex| self.m[vertex as usize]);
                    inside.m = values.into_iter().zip(hats).map(|(m, hat)| hat * m).sum();
                    inside.ms += share * ms[element];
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

    fn visit(&self, id: CellId, point: Vec3, each: &mut dyn FnMut(usize)) {
        let (cell, reach) = (self.tree.cell(id), self.reach[id.index()]);
        if !(point.cmpge(reach.min).all() && point.cmple(reach.max).all()) {
            return;
        }
        if cell.is_leaf() {
            self.tree.order()[cell.range()].iter().for_each(|&element| each(element as usize));
        }
        cell.child_ids().for_each(|child| self.visit(child, point, each));
    }
}

fn widened(Bounds { min, max }: Bounds, by: f64) -> Bounds {
    Bounds { min: min - by, max: max + by }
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

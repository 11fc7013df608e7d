use crate::catalog::rounded;
use crate::fmm::BoxTree;
use crate::mesh::{Bounds, Groups, Mesh, Vec3, bodies, skin};
use crate::{cancel, parallel};

/// Rounded coordinates make flat faces in contact overlap by less than this share of their tetrahedra.
const ROUNDING: f64 = 1e-4;
/// In radians. Faces that meet at a smaller angle stand for a curved surface, and others for an edge.
const SHARP_EDGE: f64 = 0.9;

/// Magnetic bodies that take up the same space. Lengths are in the body's unit.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub volume: f64,
    /// A point in it, or within a tetrahedron's size of it.
    pub place: Vec3,
}

impl Overlap {
    pub fn find(mesh: &Mesh, ms: &[f64]) -> Option<Self> {
        let body_of = bodies(mesh, &|tet| ms[tet] > 0.0);
        let suspects = near_other_bodies(mesh, &body_of)?;
        let boxes: Vec<Bounds> = suspects.iter().map(|&tet| box_of(mesh, tet)).collect();
        let tree = BoxTree::new(&boxes);
        let pairs = parallel::extend(suspects.len(), 64, |at, pairs| {
            let (own, tet) = (suspects[at], mesh.tet(suspects[at]));
            tree.visit(boxes[at], &mut |next| {
                let other = suspects[next];
                if body_of[other] > body_of[own]
                    && boxes[at].meets(boxes[next])
                    && !cancel::is_requested()
                {
                    let shared = tet.shared_volume(&mesh.tet(other));
                    pairs.extend((shared > 1e-9 * tet.volume()).then_some(([own, other], shared)));
                }
            });
        });
        let volume: f64 = pairs.iter().map(|pair| pair.1).sum();
        let smaller =
            |[a, b]: [usize; 2]| if mesh.tet(a).volume() < mesh.tet(b).volume() { a } else { b };
        let place =
            mesh.tet(smaller(pairs.iter().max_by(|a, b| a.1.total_cmp(&b.1))?.0)).centroid();
        let mut is_involved = vec![false; ms.len()];
        pairs.iter().flat_map(|pair| pair.0).for_each(|tet| is_involved[tet] = true);
        (volume > allowance(mesh, ms, &is_involved)).then_some(Self { volume, place })
    }

    pub fn notice(&self, unit: &str) -> String {
        let (volume, place) =
            (rounded(self.volume, 4), self.place.to_array().map(|x| rounded(x, 3)));
        format!(
            "Bodies overlap in {volume} {unit}³, near x, y, z = {} {unit}. That volume counts twice: \
             move them apart, or merge them in your mesher.",
            place.join(", ")
        )
    }
}

fn box_of(mesh: &Mesh, tet: usize) -> Bounds {
    Bounds::around(mesh.tet(tet).0)
}

/// The tetrahedra that reach into the bounding box of another body, if there are any.
fn near_other_bodies(mesh: &Mesh, body_of: &[Option<u32>]) -> Option<Vec<usize>> {
    let count = body_of.iter().flatten().max().filter(|&&last| last > 0)? + 1;
    let numbered =
        body_of.iter().enumerate().filter_map(|(tet, body)| Some(((*body)? as usize, tet)));
    let tets = Groups::collect(count as usize, numbered.clone());
    let around = |body| Bounds::around(tets.of(body).iter().flat_map(|&tet| mesh.tet(tet).0));
    let boxes: Vec<Bounds> = (0..count as usize).map(around).collect();
    let tree = BoxTree::new(&boxes);
    let is_near = |&(body, tet): &(usize, usize)| {
        let (own, mut found) = (box_of(mesh, tet), false);
        tree.visit(own, &mut |other| found |= other != body && boxes[other].meets(own));
        found && !mesh.tet(tet).is_flat()
    };
    Some(numbered.filter(is_near).map(|(_, tet)| tet).collect::<Vec<_>>())
        .filter(|tets| !tets.is_empty())
}

/// How much volume these tetrahedra may share although their bodies only touch.
///
/// Two meshes of one curved surface cut through each other. A flat face of width w lies about
/// w a / 8 from that surface, where a is the angle between it and its neighbours.
fn allowance(mesh: &Mesh, ms: &[f64], is_involved: &[bool]) -> f64 {
    let faces = skin(mesh, |tet| ms[tet] > 0.0);
    let corners_of = |face: usize| faces[face].corners.map(|vertex| mesh.points()[vertex as usize]);
    let area_vector = |[a, b, c]: [Vec3; 3]| 0.5 * (b - a).cross(c - a);
    let corners =
        faces.iter().enumerate().flat_map(|(at, face)| face.corners.map(|v| (v as usize, at)));
    let around = Groups::collect(mesh.points().len(), corners);
    let bulge = |face: usize| {
        let [a, b, c] = corners_of(face);
        let (own, width) =
            (area_vector([a, b, c]), (a.distance(b) + b.distance(c) + c.distance(a)) / 3.0);
        let neighbours = faces[face].corners.iter().flat_map(|&vertex| around.of(vertex as usize));
        let angles = neighbours.map(|&other| own.angle_between(area_vector(corners_of(other))));
        own.length() * width * angles.filter(|&angle| angle < SHARP_EDGE).fold(0.0, f64::max) / 8.0
    };
    let curved: f64 =
        (0..faces.len()).filter(|&at| is_involved[faces[at].tet as usize]).map(bulge).sum();
    let involved = (0..ms.len()).filter(|&tet| is_involved[tet]).map(|tet| mesh.tet(tet).volume());
    curved + ROUNDING * involved.sum::<f64>()
}

use crate::catalog::{listed, rounded};
use crate::fmm::BoxTree;
use crate::mesh::{Bounds, Groups, Mesh, Tet, Vec3, bodies, skin};
use crate::{cancel, parallel};

/// Rounded coordinates make flat faces in contact overlap by less than this share of their tetrahedra.
const ROUNDING: f64 = 1e-4;
/// Tetrahedra touch if they overlap once they have grown by this share.
const CONTACT: f64 = 1e-3;
/// In radians. Faces that meet at a smaller angle stand for a curved surface, and others for an edge.
const SHARP_EDGE: f64 = 0.9;

/// Magnetic bodies that take up the same space. Lengths are in the body's unit.
#[derive(Clone, Copy, Debug)]
pub struct Overlap {
    pub volume: f64,
    /// A point in the shared volume, or within a tetrahedron's size of it.
    pub place: Vec3,
}

impl Overlap {
    pub fn find(mesh: &Mesh, ms: &[f64]) -> Option<Self> {
        let pairs = shared_volumes(mesh, &|tet| ms[tet] > 0.0, 0.0);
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
        let (volume, place) = (rounded(self.volume, 4), listed(self.place, 3, ", "));
        format!(
            "Bodies overlap in {volume} {unit}³, near x, y, z = {place} {unit}. That volume counts twice: \
             move them apart, or merge them in your mesher."
        )
    }
}

/// A place where two bodies touch or overlap without sharing a vertex. `keep` selects their tetrahedra.
pub fn touching(mesh: &Mesh, keep: &dyn Fn(usize) -> bool) -> Option<Vec3> {
    let pairs = shared_volumes(mesh, keep, CONTACT);
    let ([a, b], _) = pairs.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(mesh.tet(a).centroid().midpoint(mesh.tet(b).centroid()))
}

/// The pairs of tetrahedra from different bodies that share a volume, with that volume. Each
/// tetrahedron first grows about its centroid by the share `growth`.
fn shared_volumes(
    mesh: &Mesh,
    keep: &dyn Fn(usize) -> bool,
    growth: f64,
) -> Vec<([usize; 2], f64)> {
    let grown = |tet: usize| {
        let (tet, centroid) = (mesh.tet(tet), mesh.tet(tet).centroid());
        Tet(tet.0.map(|corner| corner + growth * (corner - centroid)))
    };
    let body_of = bodies(mesh, keep);
    let Some(suspects) = near_other_bodies(&grown, &body_of) else { return Vec::new() };
    let boxes: Vec<Bounds> = suspects.iter().map(|&tet| Bounds::around(grown(tet).0)).collect();
    let tree = BoxTree::new(&boxes);
    parallel::extend(suspects.len(), 64, |at, pairs| {
        let (own, tet) = (suspects[at], grown(suspects[at]));
        tree.visit(boxes[at], &mut |next| {
            let other = suspects[next];
            if body_of[other] > body_of[own]
                && boxes[at].meets(boxes[next])
                && !cancel::is_requested()
            {
                let shared = tet.shared_volume(&grown(other));
                pairs.extend((shared > 1e-9 * tet.volume()).then_some(([own, other], shared)));
            }
        });
    })
}

/// The tetrahedra that reach into the bounding box of another body, if there are any.
fn near_other_bodies(
    shape_of: &dyn Fn(usize) -> Tet,
    body_of: &[Option<u32>],
) -> Option<Vec<usize>> {
    let count = body_of.iter().flatten().max().filter(|&&last| last > 0)? + 1;
    let numbered =
        body_of.iter().enumerate().filter_map(|(tet, body)| Some(((*body)? as usize, tet)));
    let tets = Groups::collect(count as usize, numbered.clone());
    let around = |body| Bounds::around(tets.of(body).iter().flat_map(|&tet| shape_of(tet).0));
    let boxes: Vec<Bounds> = (0..count as usize).map(around).collect();
    let tree = BoxTree::new(&boxes);
    let is_near = |&(body, tet): &(usize, usize)| {
        let (own, mut found) = (Bounds::around(shape_of(tet).0), false);
        tree.visit(own, &mut |other| found |= other != body && boxes[other].meets(own));
        found && !shape_of(tet).is_flat()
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

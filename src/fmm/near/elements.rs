use std::f64::consts::PI;

use super::hat::{Hat, HatMoments};
use super::numbering::Incidence;
use super::solid::{Centred, Outline, Solid};
use super::triangle::Triangle;
use crate::cancel::{self, Cancelled};
use crate::fmm::simd::{Real, round};
use crate::fmm::{CellId, Octree, SortedMesh};
use crate::mesh::{FACE_SIGNS, FaceSide, Groups, Tet, for_each_face};
use crate::parallel;

/// How many elements a thread takes at a time.
const BATCH: usize = 256;

/// The relative error that the integrals may add to u for a random m, leaf by leaf. Zero asks for
/// exact integrals throughout.
pub type Tolerance<'a> = &'a (dyn Fn(CellId) -> f64 + Sync);

/// The distance, in element radii, beyond which each approximation is accurate enough for the
/// elements at one vertex.
///
/// The powers are those of each approximation's error. The factors are measured, so that together they add
/// about the tolerance on regular, unstructured and flat meshes.
#[derive(Clone, Copy, Default)]
struct Limits {
    hat: f64,
    quadrupole: f64,
    quadrature: f64,
    /// The steepest tetrahedron that f32 can integrate.
    steepness: f64,
}

impl Limits {
    /// `flatness` is about 1 for a hat that is as high as it is wide. A flat element's K is the small
    /// remainder of large terms, so each of them has to be more accurate.
    ///
    /// `skew` is the centroid's distance from the vertex, in radii. A hat without any is likely to be
    /// symmetric, and then has no moments of degree 3.
    fn new(tolerance: f64, flatness: f64, skew: f64) -> Self {
        let of_element = (flatness / tolerance).cbrt();
        Self {
            hat: if skew > 1e-3 { 0.34 } else { 0.315 } / tolerance.cbrt(),
            quadrupole: (0.17 * of_element).max(1.5),
            quadrature: (0.25 * of_element.sqrt()).max(1.1),
            steepness: 3e6 * tolerance / flatness,
        }
    }
}

/// The hats, the tetrahedra and the charged faces of a mesh, ready to be integrated.
pub struct Elements<'a, F> {
    pub(super) mesh: &'a SortedMesh,
    pub(super) hats: Vec<Hat<F>>,
    pub(super) outlines: Vec<Outline<F>>,
    pub(super) solids: Vec<Solid<F>>,
    /// For each item of `tets_at`, what K_j gains per unit of V_t: -Ms grad(phi_j) / 4 pi.
    slopes: Vec<[F; 3]>,
    /// The skin, and the faces between materials. Elsewhere two sides' surface terms cancel.
    pub(super) charged: Vec<Triangle>,
    /// For each charged face, the squared distance to a corner beyond which the quadrature is enough.
    pub(super) charged_close: Vec<f64>,
    pub(super) charged_at: Groups<u32>,
    /// The charged faces and the tetrahedra at each vertex, as sets of bits.
    pub(super) faces_at: Incidence,
    pub(super) tets_at: Incidence,
}

impl<'a, F: Real> Elements<'a, F> {
    /// Roughly the most bytes held while they are built and used, with their mesh.
    pub fn estimate(tets: usize, threads: usize) -> u64 {
        let own = size_of::<Outline<F>>() + size_of::<Solid<F>>() + 12 * size_of::<F>();
        tets as u64 * (own + 100 + 4 * threads) as u64
    }

    pub fn new(
        tree: &Octree,
        mesh: &'a SortedMesh,
        tolerance: Tolerance,
    ) -> Result<Self, Cancelled> {
        let (vertices, tets) = (mesh.points.len(), mesh.tets.len());
        let (mut hats, mut limits) =
            (vec![Hat::default(); vertices], vec![Limits::default(); vertices]);
        let mut slopes = vec![[F::default(); 3]; 4 * tets];
        let mut slopes_at = mesh.tets_at.cut(&mut slopes);
        let by_leaf = (tree.by_leaf(&mut hats).into_iter())
            .zip(tree.by_leaf(&mut limits))
            .zip(tree.by_leaf(&mut slopes_at));
        let ((), mut solids) = parallel::join(
            || {
                parallel::for_each(
                    by_leaf.zip(tree.leaves()),
                    |(((hats, limits), slopes), &leaf)| {
                        let tolerance = tolerance(leaf);
                        for (at, vertex) in tree.cell(leaf).range().enumerate() {
                            (hats[at], limits[at]) = hat(mesh, vertex, tolerance, slopes[at]);
                        }
                    },
                );
            },
            || vec![Solid::default(); tets],
        );
        cancel::check()?;

        let ((mut outlines, tets_at), charged) = parallel::join(
            || (vec![Outline::default(); tets], Incidence::new(&mesh.tets_at, tets)),
            || charged_faces(mesh),
        );
        let batches = outlines.chunks_mut(BATCH).zip(solids.chunks_mut(BATCH));
        parallel::for_each(batches.zip(mesh.tets.chunks(BATCH)), |((outlines, solids), tets)| {
            prepare(mesh, &limits, tets, (outlines, solids));
        });
        cancel::check()?;

        let corners =
            charged.iter().zip(0..).flat_map(|(t, id)| t.corners.map(|v| (v as usize, id)));
        let charged_at = Groups::collect(vertices, corners);
        let close = |triangle: &Triangle| {
            let radii = triangle.corners.iter().map(|&corner| limits[corner as usize].quadrature);
            (0.6 * triangle.longest_side() * radii.fold(0.0, f64::max)).powi(2)
        };
        let faces_at = Incidence::new(&charged_at, charged.len());
        let charged_close = charged.iter().map(close).collect();
        Ok(Self {
            mesh,
            hats,
            outlines,
            solids,
            slopes,
            charged,
            charged_close,
            charged_at,
            faces_at,
            tets_at,
        })
    }

    /// The potential that a coefficient of 1 stands for.
    pub fn potential_unit(&self) -> f64 {
        self.mesh.size * self.mesh.largest_ms
    }

    /// The hat's slope in each of the tetrahedra at a vertex.
    #[inline(always)]
    pub(super) fn slopes_at(&self, position: usize) -> &[[F; 3]] {
        &self.slopes[self.mesh.tets_at.range(position)]
    }

    /// Whether the vertex at this position in tree order touches a magnet.
    #[inline]
    pub fn is_source(&self, position: usize) -> bool {
        !self.mesh.tets_at.range(position).is_empty()
    }
}

fn prepare<F: Real>(
    mesh: &SortedMesh,
    limits: &[Limits],
    tets: &[[u32; 4]],
    (outlines, solids): (&mut [Outline<F>], &mut [Solid<F>]),
) {
    for ((outline, solid), &corners) in outlines.iter_mut().zip(solids).zip(tets) {
        let own = corners.iter().map(|&corner| &limits[corner as usize]);
        let strictest = own.reduce(|a, b| if b.steepness < a.steepness { b } else { a });
        let Limits { quadrupole, quadrature, steepness, .. } =
            *strictest.expect("a tetrahedron has corners");
        let centred = Centred::new(Tet::at(&mesh.points, corners));
        *outline = Outline::new(&centred, quadrupole, quadrature);
        *solid = Solid::new(&centred);
        solid.is_sliver = F::EPSILON > f64::EPSILON && centred.steepness() > steepness;
    }
}

/// Builds a vertex's hat, and writes the hat's slope in each of its tetrahedra.
#[inline(never)]
fn hat<F: Real>(
    mesh: &SortedMesh,
    vertex: usize,
    tolerance: f64,
    slopes: &mut [[F; 3]],
) -> (Hat<F>, Limits) {
    let (point, mut moments) = (mesh.points[vertex], HatMoments::default());
    let (mut volume, mut reach) = (0.0, 0.0);
    for (&tet, slope) in mesh.tets_at.of(vertex).iter().zip(slopes) {
        let [a, b, c] = mesh.others(tet, vertex);
        let offset = |corner: u32| mesh.points[corner as usize] - point;
        let (a, b, c) = (offset(a), offset(b), offset(c));
        let normal = (b - a).cross(c - a);
        let six_volumes = normal.dot(a);
        *slope = round(normal * (mesh.ms[tet as usize] / (4.0 * PI * six_volumes)));
        moments.add([a, b, c], mesh.masses[tet as usize].abs());
        volume += six_volumes.abs();
        for square in [a.length_squared(), b.length_squared(), c.length_squared()] {
            reach = if square > reach { square } else { reach };
        }
    }
    if moments.mass == 0.0 {
        return Default::default();
    }
    let radius = moments.radius();
    let flatness = (36.0 * radius.powi(3) / volume).max(1.0);
    let limits = Limits::new(tolerance, flatness, moments.centroid().length() / radius);
    let outside = (1.1 * reach.sqrt() + moments.centroid().length()) / radius;
    (Hat::new(point, &moments, limits.hat.max(outside)), limits)
}

/// The faces across which Ms jumps, by their lowest corner and then by their first tetrahedron.
fn charged_faces(mesh: &SortedMesh) -> Vec<Triangle> {
    let outward_ms = |&FaceSide { tet, opposite, .. }: &FaceSide| {
        FACE_SIGNS[opposite as usize] * mesh.ms[tet as usize].copysign(mesh.masses[tet as usize])
    };
    let batches = parallel::map_batches(mesh.points.len(), BATCH, |vertices| {
        let mut charged = Vec::new();
        for_each_face(&mesh.tets, &mesh.tets_at, vertices, &mut |corners, sides| {
            let jump: f64 = sides.iter().map(outward_ms).sum();
            if jump != 0.0 {
                let place = [corners[0], sides[0].tet, sides[0].opposite];
                charged.push((place, Triangle::new(corners, &mesh.points, jump)));
            }
        });
        charged.sort_unstable_by_key(|&(place, _)| place);
        charged
    });
    batches.into_iter().flatten().map(|(_, triangle)| triangle).collect()
}

use super::{CellId, Octree};
use crate::mesh::{Groups, Tet, Vec3, ascending, tets_at_vertices};
use crate::parallel;

/// How many tetrahedra a thread takes at a time.
const BATCH: usize = 4096;

/// The magnetic tetrahedra, numbered in tree order so that neighbours are close in memory too.
///
/// Lengths are divided by the mesh's size and Ms by its largest value, so that results fit in f32.
pub struct SortedMesh {
    pub points: Vec<Vec3>,
    /// Each has ascending corners.
    pub tets: Vec<[u32; 4]>,
    pub tets_at: Groups<u32>,
    /// Ms times the signed volume.
    pub masses: Vec<f64>,
    pub ms: Vec<f64>,
    pub size: f64,
    pub largest_ms: f64,
}

impl SortedMesh {
    /// `tets` index the mesh's vertices, and must not be flat.
    pub fn new(tree: &Octree, tets: &[[u32; 4]], ms: &[f64]) -> Self {
        let size = tree.cell(CellId::ROOT).bounds.longest_side();
        let largest_ms = ms.iter().fold(0.0, |most, &ms| if ms > most { ms } else { most });
        let points: Vec<Vec3> = tree.points().iter().map(|point| point * size.recip()).collect();

        let renumber =
            |tet: &[u32; 4]| ascending(tet.map(|vertex| tree.positions()[vertex as usize]));
        let tets: Vec<[u32; 4]> = parallel::map_each(tets, BATCH, renumber);
        let keyed = tets.iter().enumerate().map(|(tet, corners)| (corners[0] as usize, tet as u32));
        let order = Groups::collect(points.len(), keyed);
        let (tets, ms): (Vec<_>, Vec<_>) = parallel::join(
            || order.items().iter().map(|&tet| tets[tet as usize]).collect(),
            || order.items().iter().map(|&tet| ms[tet as usize] / largest_ms).collect(),
        );
        let mass = |(&corners, ms)| ms * Tet::at(&points, corners).signed_volume();
        let (tets_at, masses) = parallel::join(
            || tets_at_vertices(points.len(), &tets),
            || tets.iter().zip(&ms).map(mass).collect(),
        );
        Self { points, tets, tets_at, masses, ms, size, largest_ms }
    }

    /// A tetrahedron's corners other than `vertex`, in ascending order.
    #[inline(always)]
    pub fn others(&self, tet: u32, vertex: usize) -> [u32; 3] {
        let ([a, b, c, d], vertex) = (self.tets[tet as usize], vertex as u32);
        let pick = |lower, upper| std::hint::select_unpredictable(lower < vertex, lower, upper);
        [pick(a, b), pick(b, c), pick(c, d)]
    }
}

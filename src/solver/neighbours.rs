use super::Body;
use crate::mesh::{FaceSide, for_each_face, tets_at_vertices};
use crate::parallel;

const NONE: u32 = u32::MAX;
/// How many vertices a thread takes at a time.
const BATCH: usize = 512;

/// Which magnetic tetrahedra share a face.
#[derive(Clone, Debug)]
pub struct Neighbours(Vec<[u32; 4]>);

impl Neighbours {
    /// A face counts as shared only between exactly two tetrahedra, one on each side.
    pub fn new(body: &Body) -> Self {
        let (count, tets) = (body.points().len(), body.magnetic_tets());
        let tets_at = tets_at_vertices(count, tets);
        let batches = parallel::map_batches(count, BATCH, |vertices| {
            let mut pairs = Vec::new();
            for_each_face(tets, &tets_at, vertices, &mut |[a, b, c], sides| {
                let is_above = |side: &FaceSide| {
                    let apex = tets[side.tet as usize][side.opposite as usize];
                    body.tet([a, b, c, apex]).signed_volume() > 0.0
                };
                if let [one, other] = sides
                    && is_above(one) != is_above(other)
                {
                    pairs.push([one, other].map(|side| 4 * side.tet + side.opposite));
                }
            });
            pairs
        });
        let mut across = vec![[NONE; 4]; tets.len()];
        for [one, other] in batches.into_iter().flatten() {
            across.as_flattened_mut()[one as usize] = other / 4;
            across.as_flattened_mut()[other as usize] = one / 4;
        }
        Self(across)
    }

    /// The tetrahedron across the face opposite corner `side`.
    #[inline]
    pub fn across(&self, tet: usize, side: usize) -> Option<usize> {
        Some(self.0[tet][side]).filter(|&other| other != NONE).map(|other| other as usize)
    }
}

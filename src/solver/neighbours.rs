use super::Body;
use crate::mesh::{Tet, tets_at_vertices};
use crate::parallel;

const NONE: u32 = u32::MAX;

/// Which magnetic tetrahedra share a face.
#[derive(Clone, Debug)]
pub struct Neighbours(Vec<[u32; 4]>);

impl Neighbours {
    /// A face counts as shared only between exactly two tetrahedra, one on each side.
    pub fn new(body: &Body) -> Self {
        let tets = body.magnetic_tets();
        let tets_at = tets_at_vertices(body.points().len(), tets);
        Self(parallel::map(tets.len(), 2048, |tet| {
            let (own, mut found, mut counts) = (tets[tet], [NONE; 4], [0; 4]);
            // Every face has corner 0, but for the one opposite it, which has corner 1.
            for at in 0..2 {
                for &other in tets_at.of(own[at] as usize) {
                    let theirs = tets[other as usize];
                    let shared =
                        (0..4).fold(0_u8, |bits, j| bits | u8::from(theirs.contains(&own[j])) << j);
                    let side = shared.trailing_ones() as usize;
                    if shared == 0b1111 && other as usize != tet {
                        return [NONE; 4];
                    } else if shared.count_ones() == 3 && (side == 0) == (at == 1) {
                        (found[side], counts[side]) = (other, counts[side] + 1);
                    }
                }
            }
            let is_across = |side: usize| {
                let mut mirrored = own;
                let apex = tets[found[side] as usize].into_iter().find(|v| !own.contains(v));
                mirrored[side] = apex.expect("it shares only three corners");
                let sign = |corners| Tet::at(body.points(), corners).signed_volume() > 0.0;
                sign(own) != sign(mirrored)
            };
            [0, 1, 2, 3]
                .map(|side| if counts[side] == 1 && is_across(side) { found[side] } else { NONE })
        }))
    }

    /// The tetrahedron across the face opposite corner `side`.
    #[inline]
    pub fn across(&self, tet: usize, side: usize) -> Option<usize> {
        Some(self.0[tet][side]).filter(|&other| other != NONE).map(|other| other as usize)
    }
}

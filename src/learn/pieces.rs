use serde::Serialize;

use super::{LearnError, check_mesh};
use crate::fmm::near::hat_potentials;
use crate::mesh::{FACE_CORNERS, Tet, Vec3};
use crate::solver::Body;

/// One tetrahedron as a signed sum of four, each with the target as its apex over one face.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Pieces {
    #[cfg_attr(test, ts(type = "Array<Vec3>"))]
    pub tet: [Vec3; 4],
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub target: Vec3,
    /// The potential at the target, integrated in one go.
    pub whole: f64,
    pub pieces: [Piece; 4],
    /// The sum of the pieces' potentials.
    pub sum: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Piece {
    #[cfg_attr(test, ts(type = "Array<Vec3>"))]
    pub corners: [Vec3; 4],
    /// The piece's share of the tetrahedron's volume, which is negative if the piece is subtracted.
    pub share: f64,
    /// At the target, with the piece's sign.
    pub potential: f64,
}

impl Pieces {
    /// Splits the body's most regular tetrahedron. The target is at its centroid for `way` = 0,
    /// and leaves at 1 through the middle of the face that lies furthest along x.
    pub fn of(body: &Body, m: &[Vec3], way: f64) -> Result<Self, LearnError> {
        check_mesh(body)?;
        // Rounded, so that the last bits do not choose among congruent tetrahedra.
        let regularity = |&index: &usize| {
            let tet = body.tet(body.magnetic_tets()[index]);
            (1e6 * tet.volume() / tet.longest_edge().powi(3)).round() as u32
        };
        let index = (0..body.ms().len()).max_by_key(regularity).ok_or(LearnError::NoMesh)?;
        let corners = body.magnetic_tets()[index];
        let (tet, m) = (body.tet(corners), corners.map(|v| body.ms()[index] * m[v as usize]));

        let middles = FACE_CORNERS.map(|face| face.iter().map(|&j| tet.0[j]).sum::<Vec3>() / 3.0);
        let exit = middles.into_iter().fold(middles[0], |a, b| if b.x > a.x { b } else { a });
        let target = tet.centroid().lerp(exit, way);
        let potential = |tet: &Tet, m: [Vec3; 4]| -> f64 {
            hat_potentials(tet, target).iter().zip(m).map(|(k, m)| k.dot(m)).sum()
        };

        // Every piece carries the same linear M, so whatever lies outside cancels.
        let shares = tet.hats_at(target);
        let m_at_target: Vec3 = m.iter().zip(shares).map(|(m, share)| m * share).sum();
        let pieces = [0, 1, 2, 3].map(|j| {
            let (mut piece, mut m) = (tet, m);
            (piece.0[j], m[j]) = (target, m_at_target);
            if piece.is_flat() {
                return Piece { corners: piece.0, share: 0.0, potential: 0.0 };
            }
            let potential = shares[j].signum() * potential(&piece, m);
            Piece { corners: piece.0, share: shares[j], potential }
        });
        let sum = pieces.iter().map(|piece| piece.potential).sum();
        Ok(Self { tet: tet.0, target, whole: potential(&tet, m), pieces, sum })
    }
}

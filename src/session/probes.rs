use super::{SessionError, Solved};
use crate::mesh::{Bounds, Vec3};

/// How far outside a tetrahedron, in barycentric coordinates, a point still counts as on it.
const ON_SKIN: f64 = 1e-9;

/// The result at points of the user's choosing, in SI.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Probed {
    pub points: Vec<Vec3>,
    /// Zero outside the magnet.
    pub m: Vec<Vec3>,
    pub u: Vec<f64>,
    pub h: Vec<Vec3>,
}

impl Solved {
    /// `points` are in the body's unit.
    pub fn probe(&self, points: &[Vec3]) -> Result<Probed, SessionError> {
        let probes = self.plan().probe(&self.sources, points)?;
        Ok(Probed {
            points: points.iter().map(|point| point * self.unit.metres).collect(),
            m: self.m_at(points),
            u: probes.iter().map(|probe| probe.u * self.u_scale()).collect(),
            h: probes.iter().map(|probe| probe.h * self.h_scale).collect(),
        })
    }

    /// m, interpolated in whichever magnetic tetrahedron holds each point.
    pub fn m_at(&self, points: &[Vec3]) -> Vec<Vec3> {
        let mut m = vec![Vec3::ZERO; points.len()];
        let Some(mesh) = self.specimen.mesh() else { return m };
        // Sorted along their longest extent, the points near a tetrahedron are a short run.
        let axis = Bounds::around(points.iter().copied()).size().max_position();
        let mut sorted: Vec<(Vec3, usize)> = points.iter().copied().zip(0..).collect();
        sorted.sort_unstable_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));

        for (index, tet) in mesh.all_tets().enumerate().filter(|t| self.magnet.ms[t.0] > 0.0) {
            let bounds = Bounds::around(tet.0);
            let margin = ON_SKIN * bounds.longest_side();
            let (low, high) = (bounds.min - margin, bounds.max + margin);
            let run = &sorted[sorted.partition_point(|(point, _)| point[axis] < low[axis])..];
            let run = run.iter().take_while(|(point, _)| point[axis] <= high[axis]);
            for &(point, probe) in run.filter(|(p, _)| p.cmpge(low).all() && p.cmple(high).all()) {
                let gradients = tet.hat_gradients();
                let hats = [0, 1, 2, 3].map(|c| 1.0 + gradients[c].dot(point - tet.0[c]));
                if !tet.is_flat() && hats.iter().all(|&hat| hat >= -ON_SKIN) {
                    let corners = self.specimen.corners(index).into_iter().zip(hats);
                    m[probe] = corners.map(|(vertex, hat)| hat * self.m[vertex]).sum();
                }
            }
        }
        m
    }
}

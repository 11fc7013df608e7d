use serde::Serialize;

use super::{LearnError, check_mesh, misses};
use crate::fmm::taylor::{Basis, m2p, p2m};
use crate::mesh::{Bounds, Vec3};
use crate::parallel;
use crate::solver::{Body, Field, Magnetization};

/// A whole body, taken as one source cell.
pub struct Cluster {
    pub center: Vec3,
    /// The series converges outside this.
    pub radius: f64,
    direct: Field,
    order: usize,
    multipole: Vec<f64>,
}

/// An entry per point in each.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Series {
    pub exact: Vec<f64>,
    pub series: Vec<f64>,
    pub error: Vec<f64>,
}

impl Cluster {
    /// Each point of a picture takes the direct sum over all of them.
    pub const MOST_VERTICES: usize = 1000;

    /// Expands up to `order`.
    pub fn new(body: &Body, m: &Magnetization, order: usize) -> Result<Self, LearnError> {
        check_mesh(body)?;
        if body.points().len() > Self::MOST_VERTICES {
            return Err(LearnError::TooLarge(body.points().len()));
        }
        let corners = || body.magnetic_tets().iter().flat_map(|&tet| body.tet(tet).0);
        let center = Bounds::around(corners()).center();
        let radius = corners().map(|point| point.distance(center)).fold(0.0, f64::max);
        let basis = Basis::new(order);
        let mut multipole = basis.zeros();
        for (index, (&corners, &ms)) in body.magnetic_tets().iter().zip(body.ms()).enumerate() {
            let tet = body.tet(corners);
            for (corner, m) in m.in_tet(body, index).into_iter().enumerate() {
                p2m(&mut multipole, &basis, center, &tet, corner, ms * m);
            }
        }
        let direct = Field::exact(body, m, false);
        Ok(Self { center, radius, direct, order, multipole })
    }

    /// The series at its full order. It has no value at the centre itself.
    pub fn at(&self, points: &[Vec3]) -> Series {
        let basis = Basis::new(self.order);
        let sum = |x: &Vec3| m2p(&basis, &self.multipole, x - self.center);
        let (exact, series) = (self.exact(points), parallel::map_each(points, 256, sum));
        Series { error: misses(&series, &exact), exact, series }
    }

    /// The series at one point, cut off after each order from 1.
    pub fn by_order(&self, x: Vec3) -> Series {
        let sum = |order| {
            m2p(&Basis::new(order), &self.multipole[..Basis::count(order)], x - self.center)
        };
        let series: Vec<f64> = (1..=self.order).map(sum).collect();
        let exact = self.exact(&[x]).repeat(series.len());
        Series { error: misses(&series, &exact), exact, series }
    }

    fn exact(&self, points: &[Vec3]) -> Vec<f64> {
        // Nobody reads the answer to a request that was cancelled.
        let probes = self.direct.at(points).unwrap_or_default();
        probes.iter().map(|probe| probe.u).collect()
    }
}

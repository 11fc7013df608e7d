use serde::{Deserialize, Serialize};

use super::{Shape, ShapeError, Solid, check_resolution, steps};
use crate::mesh::{Region, Vec3};

/// Simple, body-centred or face-centred cubic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Lattice {
    Sc,
    Bcc,
    Fcc,
}

/// The sites of a lattice that lie in a shape.
#[derive(Clone, Debug, PartialEq)]
pub struct Sites {
    pub positions: Vec<Vec3>,
    /// A lattice's regions list sites, whereas a mesh's regions list tetrahedra.
    pub regions: Vec<Region>,
    pub volume_per_site: f64,
}

impl Lattice {
    /// The sites in a cubic cell of side 1, shifted so that their mean is its centre.
    fn basis(self) -> &'static [[f64; 3]] {
        match self {
            Self::Sc => &[[0.5; 3]],
            Self::Bcc => &[[0.25; 3], [0.75; 3]],
            Self::Fcc => &[[0.25; 3], [0.75, 0.75, 0.25], [0.75, 0.25, 0.75], [0.25, 0.75, 0.75]],
        }
    }

    /// Refuses bad sizes and too many sites, without allocating.
    pub fn check(self, shape: &Shape, resolution: usize) -> Result<(), ShapeError> {
        let solid = Solid::new(shape)?;
        check_resolution(resolution, 1, |resolution| {
            let constant = solid.longest_side() / resolution as f64;
            let cells = |size: Vec3| (size / constant).round().max(Vec3::ONE).element_product();
            self.basis().len() as f64 * solid.bodies().iter().map(|b| cells(b.1)).sum::<f64>()
        })
    }

    /// The sites within a shape, with `resolution` cubic cells along its longest side.
    pub fn cut(self, shape: &Shape, resolution: usize) -> Result<Sites, ShapeError> {
        self.check(shape, resolution)?;
        let solid = Solid::new(shape)?;
        let constant = solid.longest_side() / resolution as f64;
        let mut positions = Vec::new();
        for (low, size) in solid.bodies() {
            let [nx, ny, nz] = size.to_array().map(|side| steps(side, constant));
            let middle = 0.5 * Vec3::new(nx as f64, ny as f64, nz as f64);
            for index in 0..nx * ny * nz {
                let cell = [index % nx, index / nx % ny, index / (nx * ny)].map(|i| i as f64);
                let offset = |site| constant * (Vec3::from(cell) + Vec3::from(site) - middle);
                let sites = self.basis().iter().map(|&site| low + 0.5 * size + offset(site));
                positions.extend(sites.filter(|&site| solid.contains(site)));
            }
        }
        if positions.is_empty() {
            return Err(ShapeError::NoAtoms);
        }
        let regions = solid.regions(positions.iter().copied());
        let volume_per_site = constant.powi(3) / self.basis().len() as f64;
        Ok(Sites { positions, regions, volume_per_site })
    }
}

use std::collections::BTreeMap;

use serde::Serialize;
use web_time::Instant;

use super::Solved;
use crate::catalog::rounded;
use crate::io::units::MU0;
use crate::mesh::{Mesh, Vec3, bodies};
use crate::problem::ProblemError;
use crate::solver::{Integrals, SolveError, integrate};

/// The lumped energy gets a notice if it is off by more than this share.
const LUMPING_NOTICE: f64 = 0.01;

/// What integrating over the magnet gives, in SI.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Integrated {
    /// -mu0 / 2 times the integral of M . H, in J.
    pub energy: f64,
    /// E / (mu0 Ms² V), with the largest Ms and the magnetic volume.
    pub energy_reduced: f64,
    /// An estimate of the energy's relative error, from integration and series together.
    pub error: f64,
    /// By name. A connected body that is in no region is "body 1", "body 2" and so on.
    pub regions: BTreeMap<String, RegionResult>,
    pub seconds: f64,
    pub notices: Vec<String>,
}

/// One region's part of the energy, and the force and torque on it, in SI.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RegionResult {
    pub energy: f64,
    /// The force from all the other regions.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub force: Vec3,
    /// The torque from all the other regions, about the centroid.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub torque: Vec3,
    /// An estimate of the length of the force's error.
    pub force_error: f64,
    pub torque_error: f64,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub centroid: Vec3,
}

impl Solved {
    /// The integrated energy, and each region's force and torque. A body of atoms has none.
    pub fn integrals(&self) -> Result<&Integrated, ProblemError> {
        Ok(self.integrated(&mut |_| {})?.ok_or(SolveError::NeedsTetrahedra)?)
    }

    /// None for atoms, whose sum is exact as it is. The result is kept for the next call.
    #[doc(hidden)]
    pub fn integrated(
        &self,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Option<&Integrated>, ProblemError> {
        let Some(mesh) = self.body().mesh().filter(|_| self.integrated.get().is_none()) else {
            return Ok(self.integrated.get());
        };
        let start = Instant::now();
        let Partition { names, of_tets, mut notices } = Partition::new(mesh, self.problem().ms());
        let found =
            integrate(self.plan(), &self.sources, &self.plan_u(), Some(&of_tets), progress)?;
        let (metres, joules) =
            (self.problem().metres(), MU0 * self.h_scale.powi(2) * self.problem().metres().powi(3));
        let regions = names.into_iter().zip(&found.regions).map(|(name, region)| {
            let result = RegionResult {
                energy: region.energy * joules,
                force: region.force * joules / metres,
                torque: region.torque * joules,
                force_error: region.force_error * joules / metres,
                torque_error: region.torque_error * joules,
                centroid: region.centroid * metres,
            };
            (name, result)
        });
        let miss = self.energy / (found.energy * joules) - 1.0;
        if miss.is_finite() && miss.abs() > LUMPING_NOTICE {
            let (percent, side) =
                (rounded(100.0 * miss.abs(), 2), if miss < 0.0 { "below" } else { "above" });
            notices.push(format!(
                "The paper's lumped energy is {percent}% {side} the integrated one. H at the \
                 vertices is lumped too, and needs a finer mesh; probes do not."
            ));
        }
        let integrated = Integrated {
            energy: found.energy * joules,
            energy_reduced: found.energy_reduced,
            error: found.error,
            regions: regions.collect(),
            seconds: start.elapsed().as_secs_f64(),
            notices,
        };
        Ok(Some(self.integrated.get_or_init(|| integrated)))
    }
}

/// The magnet, cut into the regions that get a force and an energy.
struct Partition {
    names: Vec<String>,
    /// An index into `names` for each tetrahedron. The index of one in the air means nothing.
    of_tets: Vec<u32>,
    notices: Vec<String>,
}

impl Partition {
    /// A tetrahedron goes to the smallest named region that has it, or else to its connected body.
    fn new(mesh: &Mesh, ms: &[f64]) -> Self {
        let mut names: Vec<String> =
            mesh.regions.iter().map(|region| region.name.clone()).collect();
        let mut owners = vec![None; ms.len()];
        for (index, region) in mesh.regions.iter().enumerate() {
            for tet in region.tets.iter().map(|&tet| tet as usize).filter(|&tet| ms[tet] > 0.0) {
                if owners[tet]
                    .is_none_or(|old: usize| mesh.regions[old].tets.len() > region.tets.len())
                {
                    owners[tet] = Some(index);
                }
            }
        }
        let mut notices = Vec::new();
        let is_cut = |&index: &usize| {
            let mut magnetic =
                mesh.regions[index].tets.iter().filter_map(|&tet| owners[tet as usize]);
            magnetic.clone().any(|owner| owner == index) && magnetic.any(|owner| owner != index)
        };
        if let Some(index) = (0..names.len()).find(is_cut) {
            let name = &names[index];
            notices.push(format!(
                "The energy and force of {name:?} leave out the smaller regions within it."
            ));
        }
        let unnamed = bodies(mesh, &|tet| ms[tet] > 0.0 && owners[tet].is_none());
        let first = names.len();
        for body in 1..=unnamed.iter().flatten().max().map_or(0, |last| last + 1) {
            let is_taken = names[..first].contains(&format!("body {body}"));
            names.push(format!("{}body {body}", if is_taken { "unnamed " } else { "" }));
        }
        for (owner, body) in owners.iter_mut().zip(unnamed) {
            *owner = owner.or(body.map(|body| first + body as usize));
        }

        let mut volumes = vec![0.0; names.len()];
        owners
            .iter()
            .zip(mesh.all_tets())
            .for_each(|(owner, tet)| owner.iter().for_each(|&at| volumes[at] += tet.volume()));
        let mut kept: Vec<usize> = (0..names.len()).filter(|&at| volumes[at] > 0.0).collect();
        let mut rest = None;
        if kept.len() > Integrals::MAX_REGIONS {
            kept.sort_unstable_by(|&a, &b| volumes[b].total_cmp(&volumes[a]));
            let merged = kept.split_off(Integrals::MAX_REGIONS - 1).len();
            rest = Some(format!("{merged} others"));
            notices.push(format!("The {merged} smallest regions share one energy and force."));
        }
        let mut numbers = vec![if rest.is_some() { kept.len() as u32 } else { 0 }; names.len()];
        kept.iter().zip(0..).for_each(|(&at, number)| numbers[at] = number);
        Self {
            names: kept.iter().map(|&at| names[at].clone()).chain(rest).collect(),
            of_tets: owners.iter().map(|owner| owner.map_or(0, |at| numbers[at])).collect(),
            notices,
        }
    }
}

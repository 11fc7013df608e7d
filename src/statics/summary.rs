use serde::Serialize;

use super::Solved;
use crate::io::units::MU0;
use crate::mesh::Vec3;
use crate::solver::{Holding, Precision, Settings, Timing};

/// What `tetrapole solve --json` prints, in SI.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Summary {
    pub vertices: usize,
    pub tets: usize,
    #[serde(flatten)]
    pub settings: Settings,
    /// Lumped at the vertices, as in the paper.
    pub energy: f64,
    /// E / (mu0 Ms² V), with the largest Ms and the magnetic volume. Atoms from a file have none.
    pub energy_reduced: Option<f64>,
    pub near_pairs: u64,
    pub m2l_pairs: u64,
    /// How long the plan took, even if this solve reused it.
    pub setup_s: f64,
    pub solve_s: f64,
    pub bytes: usize,
    pub threads: usize,
    pub setup_stages: Vec<StageTime>,
    pub solve_stages: Vec<StageTime>,
    pub storage: Vec<Holding>,
    /// The precision of the stored coefficients.
    pub precision: Precision,
    pub default_ms: f64,
    pub max_ms: f64,
    pub materials: Vec<RegionSummary>,
    pub magnetic_volume: f64,
    /// The mean over the magnetic volume, like `mean_h`.
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub mean_m: Vec3,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub mean_h: Vec3,
    /// The volume that several bodies share, and that so counts more than once.
    pub overlap_volume: f64,
    pub notices: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RegionSummary {
    pub region: String,
    pub tets: usize,
    /// The Ms that the region was given, in A/m. A region that overlaps it may override that.
    pub ms: f64,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StageTime {
    pub stage: &'static str,
    pub seconds: f64,
}

impl Solved {
    #[doc(hidden)]
    pub fn summary(&self) -> Summary {
        let (problem, loaded, planned) = (self.problem(), self.body(), &self.planned);
        let report = planned.plan.report();
        let (mut weights, mut sum_m, mut sum_h) = (0.0, Vec3::ZERO, Vec3::ZERO);
        for element in (0..loaded.element_count()).filter(|&element| problem.ms()[element] > 0.0) {
            let weight = loaded.element_volume(element).unwrap_or(1.0);
            weights += weight;
            sum_m += weight * self.m_in(element);
            for vertex in loaded.corners(element) {
                sum_h += 0.25 * weight * self.h[vertex];
            }
        }
        let volume = loaded.element_volume(0).map(|_| weights * problem.metres().powi(3));
        let stages = |timings: &[Timing]| {
            timings
                .iter()
                .map(|t| StageTime { stage: t.stage.name(), seconds: t.seconds })
                .collect()
        };
        let overlap = planned.overlap.map(|found| found.notice(&problem.unit().symbol));
        let regions =
            loaded.regions().iter().zip(&problem.composition().region_ms).map(|(region, &ms)| {
                RegionSummary { region: region.name.clone(), tets: region.tets.len(), ms }
            });
        Summary {
            vertices: loaded.points().len(),
            tets: loaded.tets().len(),
            settings: planned.plan.settings(),
            energy: self.energy,
            energy_reduced: volume
                .map(|volume| self.energy / (MU0 * problem.max_ms().powi(2) * volume)),
            near_pairs: report.near_pairs,
            m2l_pairs: report.m2l_pairs,
            setup_s: planned.seconds,
            solve_s: self.seconds,
            bytes: report.bytes,
            threads: rayon::current_num_threads(),
            setup_stages: stages(&report.timings),
            solve_stages: stages(&self.timings),
            storage: report.storage.clone(),
            precision: report.precision,
            default_ms: problem.composition().default_ms(),
            max_ms: problem.max_ms(),
            materials: regions.collect(),
            magnetic_volume: volume.unwrap_or(0.0),
            mean_m: sum_m / weights,
            mean_h: sum_h / weights,
            overlap_volume: planned
                .overlap
                .map_or(0.0, |found| found.volume * problem.metres().powi(3)),
            notices: overlap.into_iter().chain(problem.notices().iter().cloned()).collect(),
        }
    }
}

use super::report::Stopwatch;
use super::sources::Sources;
use super::{Body, Engine, Field, Holding, Magnetization, Probe, SolveError, Stage};
use crate::cancel::{self, Cancelled};
use crate::fmm::Octree;
use crate::fmm::simd::{LANES, PerThread};
use crate::mesh::Vec3;
use crate::parallel;

/// The number of sources that still fit in a core's cache.
pub const SOURCES_AT_ONCE: usize = 1500;
/// The number of leaves whose patches are held at a time.
const LEAVES_AT_ONCE: usize = 32;

/// The exact sum over all sources. It stores nothing, so each solve takes N^2 time.
pub struct Direct;

impl Engine for Direct {
    fn potential(
        &self,
        body: &Body,
        m: &Magnetization,
        watch: &mut Stopwatch,
    ) -> Result<Vec<f64>, SolveError> {
        // Neighbouring targets see a face under like angles, which suits the arctangent.
        let tree = Octree::of_targets(body.points(), LANES, f64::INFINITY);
        let probes = Field::exact(body, m, !body.is_mesh()).at(tree.points())?;
        watch.lap(Stage::Near);
        Ok(tree.unsorted(&probes).iter().map(|probe| probe.u).collect())
    }

    fn storage(&self) -> Vec<Holding> {
        Vec::new()
    }
}

pub fn sum(sources: &Sources, targets: &[Vec3]) -> Result<Vec<Probe>, Cancelled> {
    let mut probes = vec![Probe::default(); targets.len()];
    // Whole vectors, so that a target's neighbours in the lanes do not depend on the threads.
    let share = targets.len().div_ceil(rayon::current_num_threads());
    let block = share.clamp(1, 64).next_multiple_of(LANES);
    let scratch = PerThread::default();
    for leaves in sources.tree.leaves().chunks(LEAVES_AT_ONCE) {
        let patches = parallel::map_each(leaves, 1, |&leaf| sources.patch(sources.tree.cell(leaf)));
        parallel::for_each(
            targets.chunks(block).zip(probes.chunks_mut(block)),
            |(targets, probes)| {
                for (&leaf, patch) in
                    leaves.iter().zip(&patches).take_while(|_| !cancel::is_requested())
                {
                    let from = (sources.tree.cell(leaf), patch);
                    scratch.with(|scratch| sources.add_field(from, (targets, probes), scratch));
                }
            },
        );
        cancel::check()?;
    }
    Ok(probes)
}

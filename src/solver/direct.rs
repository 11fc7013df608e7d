use rayon::prelude::*;

use super::report::{Monitor, Stopwatch};
use super::sources::Sources;
use super::{Body, Engine, Holding, Probe, Stage};
use crate::fmm::simd::LANES;
use crate::fmm::{Octree, Rule};
use crate::mesh::Vec3;

/// So many sources' elements still fit in a core's cache.
const SOURCES_AT_ONCE: usize = 1500;

/// The exact sum over all sources. It stores no integrals, so each solve takes N^2 time.
pub struct Direct {
    /// Only there to cut the sources into compact pieces.
    tree: Octree,
    sources: Sources,
}

impl Direct {
    pub fn new(body: &Body, as_dipoles: bool) -> Self {
        let tree = Octree::new(body.points(), &[], Rule::Fast, SOURCES_AT_ONCE);
        Self { sources: Sources::new(body, &tree, as_dipoles), tree }
    }

    pub(super) fn plan(body: &Body, monitor: &mut Monitor) -> Box<dyn Engine> {
        Box::new(monitor.stage(Stage::Elements, |_| Self::new(body, !body.is_mesh())))
    }

    pub fn probe(&self, m: &[Vec3], targets: &[Vec3]) -> Vec<Probe> {
        let strengths = self.sources.strengths(&self.tree, m);
        let mut probes = vec![Probe::default(); targets.len()];
        // Whole vectors, so that a target's neighbours in the lanes do not depend on the threads.
        let share = targets.len().div_ceil(rayon::current_num_threads());
        let block = share.clamp(1, 256).next_multiple_of(LANES);
        targets.par_chunks(block).zip(probes.par_chunks_mut(block)).for_each(
            |(targets, probes)| {
                for piece in self.tree.leaves().iter().map(|&leaf| self.tree.cell(leaf)) {
                    let run = piece.start..piece.start + piece.count;
                    let (from, to) = ((&self.tree, &strengths[..]), (targets, &mut *probes));
                    self.sources.add_field(from, std::slice::from_ref(&run), to);
                }
            },
        );
        probes
    }
}

impl Engine for Direct {
    fn potential(&self, m: &[Vec3], watch: &mut Stopwatch) -> Vec<f64> {
        let u: Vec<f64> = self.probe(m, self.tree.points()).iter().map(|probe| probe.u).collect();
        watch.lap(Stage::Near);
        self.tree.unsorted(&u)
    }

    fn storage(&self) -> Vec<Holding> {
        vec![Holding { name: "Edges and faces", bytes: self.sources.bytes() + self.tree.bytes() }]
    }
}

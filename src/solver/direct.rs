use super::report::{Monitor, Stopwatch};
use super::sources::Sources;
use super::{Body, Engine, Holding, Probe, Stage};
use crate::cancel::{self, Cancelled};
use crate::fmm::simd::LANES;
use crate::fmm::{Octree, Rule};
use crate::mesh::Vec3;
use crate::parallel;

/// So many sources' elements still fit in a core's cache.
const SOURCES_AT_ONCE: usize = 1500;

/// The exact sum over all sources. It stores no integrals, so each solve takes N^2 time.
pub struct Direct {
    /// Only there to cut the sources into compact pieces.
    tree: Octree,
    sources: Sources,
}

impl Direct {
    pub fn new(body: &Body, as_dipoles: bool) -> Result<Self, Cancelled> {
        let tree = Octree::new(body.points(), &[], Rule::Fast, SOURCES_AT_ONCE);
        Ok(Self { sources: Sources::new(body, &tree, as_dipoles)?, tree })
    }

    pub(super) fn plan(body: &Body, monitor: &mut Monitor) -> Result<Box<dyn Engine>, Cancelled> {
        Ok(Box::new(monitor.stage(Stage::Elements, |_| Self::new(body, !body.is_mesh()))??))
    }

    pub fn probe(&self, m: &[Vec3], targets: &[Vec3]) -> Result<Vec<Probe>, Cancelled> {
        let strengths = self.sources.strengths(&self.tree, m);
        let mut probes = vec![Probe::default(); targets.len()];
        // Whole vectors, so that a target's neighbours in the lanes do not depend on the threads.
        let share = targets.len().div_ceil(rayon::current_num_threads());
        let block = share.clamp(1, 256).next_multiple_of(LANES);
        parallel::for_each(
            targets.chunks(block).zip(probes.chunks_mut(block)),
            |(targets, probes)| {
                for piece in self.tree.leaves().iter().map(|&leaf| self.tree.cell(leaf)) {
                    if cancel::is_requested() {
                        return;
                    }
                    let run = piece.start..piece.start + piece.count;
                    let (from, to) = ((&self.tree, &strengths[..]), (targets, &mut *probes));
                    self.sources.add_field(from, std::slice::from_ref(&run), to);
                }
            },
        );
        cancel::check().map(|()| probes)
    }
}

impl Engine for Direct {
    fn potential(&self, m: &[Vec3], watch: &mut Stopwatch) -> Vec<f64> {
        let Ok(probes) = self.probe(m, self.tree.points()) else { return Vec::new() };
        let u: Vec<f64> = probes.iter().map(|probe| probe.u).collect();
        watch.lap(Stage::Near);
        self.tree.unsorted(&u)
    }

    fn storage(&self) -> Vec<Holding> {
        vec![Holding { name: "Edges and faces", bytes: self.sources.bytes() + self.tree.bytes() }]
    }
}

use std::sync::OnceLock;

use super::direct::{self, SOURCES_AT_ONCE};
use super::error::check_finite;
use super::sources::{MAX_TERMS, Sources};
use super::{Body, Magnetization, Method, Probe, Settings, SolveError};
use crate::cancel::{self, Cancelled};
use crate::fmm::far::{FarLists, Harmonics, MAX_ORDER, Passes, scale};
use crate::fmm::near::{ChargePatch, ChargeScratch};
use crate::fmm::simd::PerThread;
use crate::fmm::{CellId, Charge, Interactions, Mac, Octree, Rule};
use crate::mesh::Vec3;

const TARGETS_PER_LEAF: usize = 32;
const CHARGES_PER_LEAF: usize = 16;
const DIPOLES_PER_LEAF: usize = 64;

/// The potential and the direct H of one magnetization, ready to be asked for anywhere in space.
///
/// H is the gradient of the exact integrals and of the local expansions, not a lumped mean. It
/// jumps across a face that carries charge, and on that face it is the mean of the two sides. On a
/// sharp edge of a magnet it diverges like a logarithm, and there it has the value that it takes
/// at about 1e-7 of the mesh edge's length. The potential is finite everywhere.
pub struct Field(Kind);

enum Kind {
    Zero,
    Direct(Box<Sources>),
    Expanded(Box<Expanded>),
}

impl Field {
    pub(crate) fn new(
        body: &Body,
        settings: &Settings,
        m: &Magnetization,
    ) -> Result<Self, Cancelled> {
        // Two cells share theta between their radii, but a lone probe leaves all of it to the
        // source, and H loses a degree. So probes get a higher order and a smaller theta: much
        // smaller for dipoles, which fill their cells to the brim.
        let (theta, order) = (settings.theta.min(0.8), (settings.order + 2).min(MAX_ORDER));
        if settings.method == Method::Direct {
            Ok(Self::exact(body, m, !body.is_mesh()))
        } else if body.is_dipoles(settings.method) {
            Expanded::field(Sources::of_dipoles(body, m, DIPOLES_PER_LEAF), 0.7 * theta, order)
        } else {
            Self::of_charges(body, &m.charges(body, &|_| true), 0.9 * theta, order)
        }
    }

    /// The direct sum.
    pub(crate) fn exact(body: &Body, m: &Magnetization, as_dipoles: bool) -> Self {
        let sources = if as_dipoles {
            Some(Sources::of_dipoles(body, m, SOURCES_AT_ONCE))
        } else {
            Sources::of_charges(body, &m.charges(body, &|_| true), SOURCES_AT_ONCE)
        };
        Self(sources.map_or(Kind::Zero, |sources| Kind::Direct(Box::new(sources))))
    }

    pub(super) fn of_charges(
        body: &Body,
        charges: &[Charge],
        theta: f64,
        order: usize,
    ) -> Result<Self, Cancelled> {
        cancel::check()?;
        let theta = theta * cancellation(body, charges).powf(-1.0 / (order + 1) as f64);
        let sources = Sources::of_charges(body, charges, CHARGES_PER_LEAF);
        sources.map_or(Ok(Self(Kind::Zero)), |sources| Expanded::field(sources, theta, order))
    }

    /// u and H at each point, which is in the mesh's unit.
    pub fn at(&self, points: &[Vec3]) -> Result<Vec<Probe>, SolveError> {
        self.at_share_of_theta(points, 1.0)
    }

    /// A smaller share is slower, and leaves less error from the series.
    pub(super) fn at_share_of_theta(
        &self,
        points: &[Vec3],
        share: f64,
    ) -> Result<Vec<Probe>, SolveError> {
        check_finite("the position of probe", points)?;
        match &self.0 {
            _ if points.is_empty() => Ok(Vec::new()),
            Kind::Zero => Ok(vec![Probe::default(); points.len()]),
            Kind::Direct(sources) => Ok(direct::sum(sources, points)?),
            Kind::Expanded(expanded) => expanded.probe(points, share * expanded.theta),
        }
    }
}

/// By how much more accurate the series must be than on a bulky body.
///
/// On a film that is much thinner than its faces are wide, the field is what remains of the two
/// sides' opposite charges. The errors of their series do not cancel like that.
fn cancellation(body: &Body, charges: &[Charge]) -> f64 {
    let (mut sum, mut largest) = (0.0, f64::MIN_POSITIVE);
    for charge in charges {
        if let Charge::Surface { density, .. } = charge {
            let (density, area) =
                (Vec3::from(*density).abs().max_element(), charge.size(body.points()));
            (sum, largest) = (sum + density * area * area.sqrt(), density.max(largest));
        }
    }
    let volume: f64 = body.magnetic_tets().iter().map(|&corners| body.tet(corners).volume()).sum();
    // Cubic cells that each have another m reach about 4.
    (sum / largest / volume / 4.0).max(1.0)
}

/// The source half of an FMM. Each set of probes gets a target tree of its own.
struct Expanded {
    sources: Sources,
    theta: f64,
    passes: Passes<f64>,
    multipoles: Vec<f64>,
    /// The patch of each cell. Only a leaf that a probe has come near has one.
    patches: Vec<OnceLock<Option<ChargePatch>>>,
    scratch: PerThread<ChargeScratch>,
    /// The radius of a typical source leaf.
    leaf_radius: f64,
}

impl Expanded {
    fn field(sources: Sources, theta: f64, order: usize) -> Result<Field, Cancelled> {
        cancel::check()?;
        let passes = Passes::new(Harmonics::new(order), sources.kind());
        let (tree, multipoles) = (&sources.tree, sources.multipoles(&passes));
        cancel::check()?;
        let mut radii: Vec<f64> =
            tree.leaves().iter().map(|&id| tree.cell(id).source_radius).collect();
        radii.sort_unstable_by(f64::total_cmp);
        let (leaf_radius, scratch) = (radii[radii.len() / 2], PerThread::default());
        let patches = tree.cells().iter().map(|_| OnceLock::new()).collect();
        let expanded = Self { sources, theta, passes, multipoles, patches, scratch, leaf_radius };
        Ok(Field(Kind::Expanded(Box::new(expanded))))
    }

    fn probe(&self, points: &[Vec3], theta: f64) -> Result<Vec<Probe>, SolveError> {
        let (tree, mac) =
            (&self.sources.tree, Mac { rule: Rule::Fast, theta, is_for_probes: true });
        let targets = Octree::of_targets(points, TARGETS_PER_LEAF, self.leaf_radius);
        let Interactions { far, near, .. } = Interactions::new(&targets, tree, mac)?;
        let far = FarLists::new(&targets, tree, &far);
        let at_leaf = |leaf: CellId, local: &[f64], probes: &mut [Probe]| {
            self.l2p(&targets, leaf, local, probes);
            let points = &targets.points()[targets.cell(leaf).range()];
            self.scratch.with(|scratch| {
                for &source in near.of(leaf.index()) {
                    let cell = tree.cell(source);
                    let patch =
                        self.patches[source.index()].get_or_init(|| self.sources.patch(cell));
                    self.sources.add_field((cell, patch), (points, probes), scratch);
                }
            });
        };
        let mut probes = vec![Probe::default(); points.len()];
        self.passes.downward((&targets, &far), &self.multipoles, &at_leaf, &mut probes);
        cancel::check()?;
        Ok(targets.unsorted(&probes))
    }

    fn l2p(&self, targets: &Octree, leaf: CellId, local: &[f64], probes: &mut [Probe]) {
        let (harmonics, leaf) = (self.passes.harmonics(), targets.cell(leaf));
        let scale = scale(targets, leaf);
        let (mut full, mut powers) = ([0.0; MAX_TERMS], [0.0; MAX_TERMS]);
        let full = &mut full[..harmonics.basis().terms().len()];
        harmonics.unfold(local, full);
        for (probe, &point) in probes.iter_mut().zip(&targets.points()[leaf.range()]) {
            harmonics.powers((point - leaf.center) / scale, &mut powers);
            probe.u = full.iter().zip(&powers).map(|(term, power)| term * power).sum();
            probe.h = -harmonics.gradient(full, &powers) / scale;
        }
    }
}

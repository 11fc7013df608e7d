use super::Body;
use crate::cancel::Cancelled;
use crate::fmm::Octree;
use crate::fmm::far::{Dipoles, Harmonics, Hats, Moments};
use crate::fmm::near::{ChargeSum, Elements, Probe, Run, dipole_field};
use crate::fmm::simd::{PerThread, Real};
use crate::mesh::Vec3;

/// The most [`Elements::rounding`] that a coarse series hides.
const HIDDEN_ROUNDING: f64 = 1e-4;

/// A body's sources in tree order, ready to be summed at any target.
pub enum Sources {
    Hats(Box<HatSources<f64>>),
    RoughHats(Box<HatSources<f32>>),
    /// The moment of a unit m at each point.
    Dipoles(Vec<f64>),
}

pub struct HatSources<F> {
    elements: Elements<F>,
    sums: PerThread<ChargeSum<F>>,
}

impl<F: Real> HatSources<F> {
    fn new(body: &Body, tree: &Octree) -> Result<Box<Self>, Cancelled> {
        let elements = Elements::new(tree, body.magnetic_tets(), body.ms())?;
        Ok(Box::new(Self { elements, sums: PerThread::default() }))
    }

    fn add_field(&self, m: &[Vec3], runs: &[Run], targets: &[Vec3], probes: &mut [Probe]) {
        self.sums.with(|sum| sum.add_field((&self.elements, m), runs, targets, probes));
    }
}

impl Sources {
    pub fn new(body: &Body, tree: &Octree, as_dipoles: bool) -> Result<Self, Cancelled> {
        if as_dipoles {
            Ok(Self::Dipoles(tree.sorted(body.weights())))
        } else {
            Ok(Self::Hats(HatSources::new(body, tree)?))
        }
    }

    /// Hats that are integrated in f32, unless the mesh has slivers or very unequal elements.
    pub fn rough_hats(body: &Body, tree: &Octree) -> Result<Self, Cancelled> {
        let hats = HatSources::new(body, tree)?;
        let is_good_enough = hats.elements.rounding() <= HIDDEN_ROUNDING;
        if is_good_enough { Ok(Self::RoughHats(hats)) } else { Self::new(body, tree, false) }
    }

    /// What [`Self::add_field`] takes for this magnetization, in tree order.
    pub fn strengths(&self, tree: &Octree, m: &[Vec3]) -> Vec<Vec3> {
        let mut strengths = tree.sorted(m);
        if let Self::Dipoles(weights) = self {
            strengths.iter_mut().zip(weights).for_each(|(m, weight)| *m *= *weight);
        }
        strengths
    }

    /// Adds the exact u and H of the sources in `runs` to each target's probe.
    pub fn add_field(
        &self,
        (tree, strengths): (&Octree, &[Vec3]),
        runs: &[Run],
        (targets, probes): (&[Vec3], &mut [Probe]),
    ) {
        match self {
            _ if runs.is_empty() => {}
            Self::Hats(hats) => hats.add_field(strengths, runs, targets, probes),
            Self::RoughHats(hats) => hats.add_field(strengths, runs, targets, probes),
            Self::Dipoles(_) => {
                dipole_field((tree.points(), strengths), tree.resolution(), runs, targets, probes);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Hats(hats) => hats.elements.bytes(),
            Self::RoughHats(hats) => hats.elements.bytes(),
            Self::Dipoles(weights) => size_of_val(&weights[..]),
        }
    }
}

/// The moments of a body's sources.
pub fn moments<'a>(
    body: &'a Body,
    tree: &'a Octree,
    harmonics: &'a Harmonics,
    as_dipoles: bool,
) -> Box<dyn Moments + 'a> {
    if as_dipoles {
        Box::new(Dipoles { harmonics, points: tree.points(), weights: tree.sorted(body.weights()) })
    } else {
        let mesh = (body.points(), body.magnetic_tets(), body.ms());
        Box::new(Hats::new(tree, mesh, harmonics.basis().order()))
    }
}

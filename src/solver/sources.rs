use super::Body;
use crate::fmm::Octree;
use crate::fmm::far::{Dipoles, Harmonics, Hats, Moments};
use crate::fmm::near::{ChargeSum, Elements, Probe, Run, dipole_field};
use crate::mesh::Vec3;

/// A body's sources in tree order, ready to be summed at any target.
pub enum Sources {
    Hats(Box<Elements>),
    /// The moment of a unit m at each point.
    Dipoles(Vec<f64>),
}

impl Sources {
    pub fn new(body: &Body, tree: &Octree, as_dipoles: bool) -> Self {
        if as_dipoles {
            Self::Dipoles(tree.sorted(body.weights()))
        } else {
            Self::Hats(Box::new(Elements::new(tree, body.magnetic_tets(), body.ms())))
        }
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
        sum: &mut ChargeSum,
    ) {
        match self {
            _ if runs.is_empty() => {}
            Self::Hats(elements) => {
                sum.add_field((elements, strengths), runs, targets, probes);
            }
            Self::Dipoles(_) => {
                dipole_field((tree.points(), strengths), tree.resolution(), runs, targets, probes);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Hats(elements) => elements.bytes(),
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

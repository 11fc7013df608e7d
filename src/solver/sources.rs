use std::f64::consts::PI;

use super::{Body, Magnetization};
use crate::fmm::far::{ChargeMoments, Harmonics, MAX_ORDER, Passes, SourceKind, Work, scale};
use crate::fmm::near::{ChargePatch, ChargeScratch, Probe, dipole_field};
use crate::fmm::simd::PerThread;
use crate::fmm::taylor::Basis;
use crate::fmm::{Cell, Charge, Octree, Rule};
use crate::mesh::Vec3;

pub const MAX_TERMS: usize = Basis::count(MAX_ORDER);

/// The sources of one magnetization, sorted into a tree.
pub struct Sources {
    pub tree: Octree,
    kind: Kind,
}

/// In tree order.
enum Kind {
    Charges { points: Vec<Vec3>, charges: Vec<Charge> },
    Dipoles { moments: Vec<Vec3> },
}

impl Sources {
    /// None if there are no charges.
    pub fn of_charges(body: &Body, charges: &[Charge], leaf: usize) -> Option<Self> {
        let tree =
            (!charges.is_empty()).then(|| Octree::of_charges(body.points(), charges, leaf))?;
        let kind = Kind::Charges { points: body.points().to_vec(), charges: tree.sorted(charges) };
        Some(Self { tree, kind })
    }

    pub fn of_dipoles(body: &Body, m: &Magnetization, leaf: usize) -> Self {
        let tree = Octree::new(body.points(), &[], Rule::Fast, leaf);
        let moments: Vec<Vec3> =
            m.vertex_means().iter().zip(body.weights()).map(|(m, w)| m * w).collect();
        Self { kind: Kind::Dipoles { moments: tree.sorted(&moments) }, tree }
    }

    pub fn kind(&self) -> SourceKind {
        match self.kind {
            Kind::Charges { .. } => SourceKind::Charges,
            Kind::Dipoles { .. } => SourceKind::Dipoles,
        }
    }

    /// What [`Self::add_field`] needs of a leaf. Dipoles need nothing.
    pub fn patch(&self, leaf: &Cell) -> Option<ChargePatch> {
        let Kind::Charges { points, charges } = &self.kind else { return None };
        Some(ChargePatch::new(points, &charges[leaf.range()]))
    }

    /// Adds the exact u and H of a leaf's sources to each target's probe.
    pub fn add_field(
        &self,
        (leaf, patch): (&Cell, &Option<ChargePatch>),
        (targets, probes): (&[Vec3], &mut [Probe]),
        scratch: &mut ChargeScratch,
    ) {
        if let Some(patch) = patch {
            patch.add_field(targets, probes, scratch);
        } else if let Kind::Dipoles { moments } = &self.kind {
            let (dipoles, run) =
                ((self.tree.points(), &moments[..]), leaf.start..leaf.start + leaf.count);
            dipole_field(dipoles, self.tree.resolution(), &[run], targets, probes);
        }
    }

    /// P2M and M2M.
    pub fn multipoles(&self, passes: &Passes<f64>) -> Vec<f64> {
        let harmonics = passes.harmonics();
        let (moments_of, scratch) =
            (ChargeMoments::new(harmonics.basis()), PerThread::<Work>::default());
        passes.upward(&self.tree, &|leaf, multipole| {
            let leaf = self.tree.cell(leaf);
            let (frame, mut sum) = ((leaf.center, scale(&self.tree, leaf)), [0.0; MAX_TERMS]);
            match &self.kind {
                Kind::Charges { points, charges } => {
                    let own = (&points[..], &charges[leaf.range()]);
                    scratch.with(|work| moments_of.add(own, frame, &mut sum, work));
                    sum.iter_mut().for_each(|term| *term /= 4.0 * PI * frame.1);
                }
                Kind::Dipoles { moments } => {
                    for (&point, &moment) in
                        self.tree.points()[leaf.range()].iter().zip(&moments[leaf.range()])
                    {
                        add_dipole(harmonics, frame, point, moment, &mut sum);
                    }
                }
            }
            harmonics.fold(&mut sum, multipole);
        })
    }
}

fn add_dipole(
    harmonics: &Harmonics,
    (center, scale): (Vec3, f64),
    point: Vec3,
    moment: Vec3,
    sum: &mut [f64],
) {
    let [mut powers, mut terms] = [[0.0; MAX_TERMS]; 2];
    harmonics.powers((point - center) / scale, &mut powers);
    harmonics.multipole(&powers, moment / (scale * scale), &mut terms);
    sum.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}

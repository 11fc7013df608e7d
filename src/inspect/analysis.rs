use std::f64::consts::PI;
use std::ops::Range;

use serde::Serialize;

use super::InspectError;
use crate::fmm::far::{self, Harmonics, MAX_STRIDE, raise};
use crate::fmm::near::{dipole_potential, hat_potentials};
use crate::fmm::taylor::{Basis, l2p, m2l, p2m, p2m_dipole};
use crate::fmm::{Cell, Decisions, Octree, SortedMesh};
use crate::mesh::Vec3;
use crate::parallel;
use crate::solver::{Body, Field, Magnetization, Plan, Rule, Settings, SolveError};

/// Works out again what each part of a plan adds to u, in f64 and by the plain operators, beside
/// the exact answer. For Mag FMM, exact is the plain sum over its dipoles.
pub struct ErrorAnalysis<'a> {
    pub(super) plan: &'a Plan,
    pub(super) decisions: &'a Decisions,
    body: &'a Body,
    /// The m that was given to the plan, times `unit`.
    m: Magnetization,
    is_dipoles: bool,
}

/// A potential at every vertex that is far more exact than the plan's.
#[derive(Clone, Debug, PartialEq)]
pub struct Reference {
    pub u: Vec<f64>,
    pub stand_in: Option<StandIn>,
}

/// The FMM that took the direct sum's place on a large body.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StandIn {
    pub settings: Settings,
    /// The stand-in shows the error of settings whose theta^(order + 1) is at least this.
    pub serves_from: f64,
}

impl<'a> ErrorAnalysis<'a> {
    /// Every potential comes out multiplied by `unit`.
    pub fn new(plan: &'a Plan, m: &Magnetization, unit: f64) -> Result<Self, InspectError> {
        let decisions = plan.decisions().ok_or(InspectError::NoTraversal)?;
        let is_dipoles = plan.body().is_dipoles(plan.settings().method);
        Ok(Self { plan, decisions, body: plan.body(), m: m.scaled(unit), is_dipoles })
    }

    pub(super) fn tree(&self) -> &'a Octree {
        &self.decisions.tree
    }

    /// The direct sum where that takes seconds or nothing else would do, and else a strict FMM.
    /// `progress` gets the share that is done.
    pub fn reference(&self, progress: &mut dyn FnMut(f64)) -> Result<Reference, SolveError> {
        let few = if self.is_dipoles { 40_000 } else { 12_000 };
        self.reference_beyond(few, progress)
    }

    /// [`Self::reference`], where the direct sum counts as quick for up to `few` vertices.
    pub fn reference_beyond(
        &self,
        few: usize,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Reference, SolveError> {
        const BATCHES: usize = 32;
        let (own, points) = (self.plan.settings(), self.tree().points());
        let strict = Settings { rule: Rule::Fast, theta: 0.45, order: 9, leaf: 32, ..own };
        let truncation = |s: &Settings| s.theta.powi(s.order as i32 + 1);
        let serves_from = 10.0 * truncation(&strict);
        let is_direct = points.len() <= few || truncation(&own) < serves_from;
        let stand_in = (!is_direct).then_some(StandIn { settings: strict, serves_from });

        let field = if is_direct {
            Field::exact(self.body, &self.m, self.is_dipoles)
        } else {
            Field::new(self.body, &strict, &self.m)?
        };
        let mut u = Vec::with_capacity(points.len());
        for batch in points.chunks(points.len().div_ceil(BATCHES).max(256)) {
            progress(u.len() as f64 / points.len() as f64);
            u.extend(field.at(batch)?.iter().map(|probe| probe.u));
        }
        Ok(Reference { u: self.tree().unsorted(&u), stand_in })
    }

    /// What the jumps in m add to u at `x`, beyond the hats that the traversal is about.
    pub(super) fn of_jumps(&self, x: Vec3) -> Option<f64> {
        let jumps = self.m.jumps(self.body).filter(|_| !self.is_dipoles)?;
        Some(Field::exact(self.body, &jumps, false).at(&[x]).ok()?[0].u)
    }

    /// The sources at these positions in tree order, ready to be integrated at any target.
    pub(super) fn sources(&self, positions: Range<usize>) -> Exact<'_> {
        let all = if self.is_dipoles { &[] } else { self.body.magnetic_tets() };
        let is_source =
            |&v: &u32| positions.contains(&(self.tree().positions()[v as usize] as usize));
        let tets = (0..all.len()).filter(|&tet| all[tet].iter().any(is_source)).collect();
        Exact { analysis: self, positions, tets }
    }

    /// P2M straight to any centre, which is what P2M and M2M come to.
    pub(super) fn expander<'b>(&'b self, basis: &'b Basis) -> Expander<'b> {
        let sorted = || SortedMesh::new(self.tree(), self.body.magnetic_tets(), self.body.ms());
        let hats = (!self.is_dipoles).then(sorted);
        Expander { analysis: self, basis, hats }
    }

    /// The multipole of one source by the plain P2M, with every term.
    pub(super) fn multipole_of(&self, position: usize, basis: &Basis, center: Vec3) -> Vec<f64> {
        let (mut multipole, vertex) = (basis.zeros(), self.tree().order()[position]);
        if self.is_dipoles {
            let point = self.tree().points()[position];
            p2m_dipole(&mut multipole, basis, center, point, self.moment_at(position));
        }
        let tets = self.body.source_tets(self.plan.settings().method);
        for (&corners, &ms) in tets.iter().zip(self.body.ms()) {
            if let Some(corner) = corners.iter().position(|&corner| corner == vertex) {
                let (tet, m) = (self.body.tet(corners), ms * self.m_at(position));
                p2m(&mut multipole, basis, center, &tet, corner, m);
            }
        }
        multipole
    }

    fn m_at(&self, position: usize) -> Vec3 {
        self.m.vertex_means()[self.tree().order()[position] as usize]
    }

    fn moment_at(&self, position: usize) -> Vec3 {
        self.m_at(position) * self.body.weights()[self.tree().order()[position] as usize]
    }
}

pub(super) struct Exact<'a> {
    analysis: &'a ErrorAnalysis<'a>,
    positions: Range<usize>,
    /// The magnetic tetrahedra that touch the sources.
    tets: Vec<usize>,
}

impl Exact<'_> {
    /// How many integrals one target takes.
    pub fn cost(&self) -> usize {
        self.tets.len().max(self.positions.len())
    }

    /// What each source adds to u at `x`.
    pub fn at(&self, x: Vec3) -> Vec<f64> {
        let ErrorAnalysis { body, m, is_dipoles, .. } = self.analysis;
        let tree = self.analysis.tree();
        if *is_dipoles {
            let of_dipole = |at: usize| match x - tree.points()[at] {
                offset if offset.length() <= tree.resolution() => 0.0,
                offset => dipole_potential(self.analysis.moment_at(at), offset),
            };
            return self.positions.clone().map(of_dipole).collect();
        }
        let of_tet = |&tet: &usize| {
            let corners = body.magnetic_tets()[tet];
            let k = hat_potentials(&body.tet(corners), x);
            [0, 1, 2, 3].map(|j| body.ms()[tet] * k[j].dot(m.vertex_means()[corners[j] as usize]))
        };
        let by_tet: Vec<[f64; 4]> = parallel::map_each(&self.tets, 256, of_tet);
        let mut by_source = vec![0.0; self.positions.len()];
        for (&tet, values) in self.tets.iter().zip(by_tet) {
            for (vertex, value) in body.magnetic_tets()[tet].into_iter().zip(values) {
                let position = tree.positions()[vertex as usize] as usize;
                if self.positions.contains(&position) {
                    by_source[position - self.positions.start] += value;
                }
            }
        }
        by_source
    }
}

pub(super) struct Expander<'a> {
    analysis: &'a ErrorAnalysis<'a>,
    basis: &'a Basis,
    hats: Option<SortedMesh>,
}

impl Expander<'_> {
    /// The multipole of the sources at these positions in tree order.
    pub fn multipole(&self, positions: Range<usize>, center: Vec3) -> Vec<f64> {
        let Self { analysis, basis, .. } = *self;
        let Some(mesh) = &self.hats else {
            let mut multipole = basis.zeros();
            for at in positions {
                let point = analysis.tree().points()[at];
                p2m_dipole(&mut multipole, basis, center, point, analysis.moment_at(at));
            }
            return multipole;
        };
        let (order, width) = (basis.order(), basis.order().pow(2));
        let mut moments = vec![0.0; positions.len() * width];
        let (hats, frame) = ((mesh, positions.start), ((center, 1.0), 1.0 / (4.0 * PI)));
        Box::<far::Expander<f64>>::default().moments((order, width), hats, frame, &mut moments);
        let (mut weighted, mut folded) = ([[0.0; MAX_STRIDE]; 3], [0.0; MAX_STRIDE]);
        for (at, moments) in positions.zip(moments.chunks(width)) {
            for (sums, m) in weighted.iter_mut().zip(analysis.m_at(at).to_array()) {
                sums.iter_mut().zip(moments).for_each(|(sum, moment)| *sum += m * moment);
            }
        }
        raise(order, &weighted, &mut folded);
        Harmonics::new(order).spread(&folded)
    }
}

/// M2L from one cell to another, as a function of the target. `multipole` may be of a higher order
/// than `basis`. L2L is exact, so leaving it out changes nothing.
pub(super) fn series<'a>(
    basis: &'a Basis,
    multipole: &[f64],
    (target, source): (&'a Cell, &Cell),
) -> impl Fn(Vec3) -> f64 + use<'a> {
    let mut local = basis.zeros();
    m2l(&mut local, basis, multipole, target.center - source.center);
    move |x| l2p(basis, &local, x - target.center)
}

use super::direct::Direct;
use super::error::check_finite;
use super::sources::{Sources, moments};
use super::{Body, Method, Precision, Probe, Settings, SolveError};
use crate::cancel::{self, Cancelled};
use crate::fmm::far::{FarLists, Harmonics, MAX_ORDER, Passes, Work, scale};
use crate::fmm::near::runs;
use crate::fmm::simd::PerThread;
use crate::fmm::taylor::Basis;
use crate::fmm::{CellId, Interactions, Mac, Octree, Rule};
use crate::mesh::Vec3;

const MAX_TERMS: usize = Basis::count(MAX_ORDER);
const TARGETS_PER_LEAF: usize = 64;

/// The potential and the direct H of one magnetization, ready to be asked for anywhere in space.
///
/// H is the gradient of the exact integrals and of the local expansions, not a lumped mean. It
/// jumps across a face that carries charge, and on that face it is the mean of the two sides. On a
/// sharp edge of a magnet it diverges like a logarithm, and there it has the value that it takes
/// at about 1e-7 of the mesh edge's length. The potential is finite everywhere.
pub struct Field(Kind);

enum Kind {
    Direct(Box<Direct>, Vec<Vec3>),
    Expanded(Box<Expanded>),
}

impl Field {
    pub(crate) fn new(body: &Body, settings: &Settings, m: &[Vec3]) -> Result<Self, Cancelled> {
        Ok(Self(if settings.method == Method::Direct {
            Kind::Direct(Box::new(Direct::new(body, !body.is_mesh())?), m.to_vec())
        } else {
            Kind::Expanded(Box::new(Expanded::new(body, settings, m)?))
        }))
    }

    /// u and H at each point, which is in the mesh's unit.
    pub fn at(&self, points: &[Vec3]) -> Result<Vec<Probe>, SolveError> {
        check_finite("the position of probe", points)?;
        match &self.0 {
            _ if points.is_empty() => Ok(Vec::new()),
            Kind::Direct(direct, m) => Ok(direct.probe(m, points)?),
            Kind::Expanded(expanded) => expanded.probe(points),
        }
    }
}

/// The source half of an FMM. Each set of probes gets a target tree of its own.
struct Expanded {
    tree: Octree,
    mac: Mac,
    sources: Sources,
    strengths: Vec<Vec3>,
    passes: Passes<f64>,
    multipoles: Vec<f64>,
    /// The radius of a typical source leaf.
    leaf_radius: f64,
}

impl Expanded {
    fn new(body: &Body, settings: &Settings, m: &[Vec3]) -> Result<Self, Cancelled> {
        // Two cells share theta between their radii, but a lone probe leaves all of it to the
        // source, and H loses a degree. So probes get a higher order and a smaller theta: much
        // smaller for dipoles, which fill their cells to the brim.
        let as_dipoles = body.is_dipoles(settings.method);
        let share = if as_dipoles { 0.7 } else { 0.9 };
        let mac = Mac { rule: Rule::Fast, theta: share * settings.theta.min(0.8) };
        let passes = Passes::new(Harmonics::new((settings.order + 2).min(MAX_ORDER)));
        // Integrals are dear and are not stored, so hats get the smallest leaves whose multipoles
        // still take little memory.
        let leaf = if as_dipoles { 64 } else { (body.points().len() / 40_000).clamp(1, 8) };
        let tree = body.octree(&Settings { rule: Rule::Fast, leaf, ..*settings });

        let multipoles = multipoles(body, &tree, &passes, as_dipoles, m);
        let is_coarse = !as_dipoles && Precision::hidden_by(settings) == Precision::Half;
        cancel::check()?;
        let sources = if is_coarse {
            Sources::rough_hats(body, &tree)?
        } else {
            Sources::new(body, &tree, as_dipoles)?
        };
        let strengths = sources.strengths(&tree, m);
        let mut radii: Vec<f64> =
            tree.leaves().iter().map(|&id| tree.cell(id).source_radius).collect();
        radii.sort_unstable_by(f64::total_cmp);
        let leaf_radius = radii[radii.len() / 2];
        Ok(Self { tree, mac, sources, strengths, passes, multipoles, leaf_radius })
    }

    fn probe(&self, points: &[Vec3]) -> Result<Vec<Probe>, SolveError> {
        let targets = Octree::of_targets(points, TARGETS_PER_LEAF, self.leaf_radius);
        let Interactions { far, near, .. } = Interactions::new(&targets, &self.tree, self.mac)?;
        let far = FarLists::new(&targets, &self.tree, &far);
        let at_leaf = |leaf: CellId, local: &[f64], probes: &mut [Probe]| {
            self.l2p(&targets, leaf, local, probes);
            let sources = runs(&self.tree, near.of(leaf.index()), |_| true);
            let to = (&targets.points()[targets.cell(leaf).range()], probes);
            self.sources.add_field((&self.tree, &self.strengths), &sources, to);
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

/// The upward pass for one magnetization, without stored matrices.
fn multipoles(
    body: &Body,
    tree: &Octree,
    passes: &Passes<f64>,
    as_dipoles: bool,
    m: &[Vec3],
) -> Vec<f64> {
    let harmonics = passes.harmonics();
    let sources = moments(body, tree, harmonics, as_dipoles);
    let scratch = PerThread::<Work>::default();
    passes.upward(tree, &|leaf, multipole| {
        let leaf = tree.cell(leaf);
        let scale = scale(tree, leaf);
        let [mut moments, mut one, mut sum] = [[0.0; MAX_TERMS]; 3];
        for position in leaf.range() {
            scratch
                .with(|work| sources.moments(position, (leaf.center, scale), &mut moments, work));
            harmonics.multipole(
                &moments,
                m[tree.order()[position] as usize] / (scale * scale),
                &mut one,
            );
            sum.iter_mut().zip(one).for_each(|(sum, term)| *sum += term);
        }
        harmonics.fold(&mut sum, multipole);
    })
}

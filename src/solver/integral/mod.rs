//! Energies, forces and the demagnetizing tensor, as integrals over the charges.
//!
//! ```text
//! energy = 1/2 integral of u dq       force = integral of the other regions' H dq
//! ```
//!
//! u is continuous, so quadrature on it converges well, whereas M . H is singular on every edge.

mod levels; // one integral, to a tolerance
mod piece; // quadrature rules
mod sample; // a long sum, from a few of its terms

use super::{Body, Field, Magnetization, Plan, Precision, Probe, SolveError};
use crate::cancel;
use crate::fmm::Charge;
use crate::mesh::Vec3;
use levels::{Estimate, Integral};
use piece::Values;

/// How many pieces each level of an integral samples at least. Regions share this effort.
const LEAST_PIECES: usize = 64;

/// What integrating over the magnet gives. It does not depend on the plan's method.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integrals {
    /// -1/2 times the integral of M . H, for the M on this mesh.
    pub energy: f64,
    /// E / (Ms^2 V), with the largest Ms and the magnetic volume.
    pub energy_reduced: f64,
    /// An estimate of the energy's relative error, from integration and series together. It is
    /// seldom below the true one. How well the mesh fits the real body is no part of it.
    pub error: f64,
    /// By their number.
    pub regions: Vec<RegionIntegrals>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RegionIntegrals {
    /// The region's part of the energy's integral.
    pub energy: f64,
    /// The force from all the other regions.
    pub force: Vec3,
    /// The torque from all the other regions, about the centroid.
    pub torque: Vec3,
    /// An estimate of the length of the force's error.
    pub force_error: f64,
    /// An estimate of the length of the torque's error.
    pub torque_error: f64,
    /// The centroid of the region's magnetic volume.
    pub centroid: Vec3,
}

impl Integrals {
    /// Each region's force needs a field of its own, so their number is limited.
    pub const MAX_REGIONS: usize = 64;
}

/// What is asked of the integrals, and the series that should meet it.
#[derive(Clone, Copy)]
struct Goal {
    tolerance: f64,
    theta: f64,
    order: usize,
}

impl Goal {
    fn of(plan: &Plan) -> Self {
        match Precision::hidden_by(&plan.settings()) {
            Precision::Half => Self { tolerance: 4e-3, theta: 0.62, order: 6 },
            _ => Self { tolerance: 1e-4, theta: 0.55, order: 9 },
        }
    }

    /// Tries again with a stricter series, if its error is what stands in the way.
    fn reach<T>(
        mut self,
        mut attempt: impl FnMut(Self) -> Result<(T, Estimate), SolveError>,
    ) -> Result<(T, Estimate), SolveError> {
        for _ in 0..2 {
            let (found, estimate) = attempt(self)?;
            if estimate.error <= estimate.tolerance
                || estimate.series_error < 0.2 * estimate.tolerance
            {
                return Ok((found, estimate));
            }
            (self.theta, self.order) = (0.8 * self.theta, (self.order + 2).min(10));
        }
        attempt(self)
    }
}

/// `u` is the plan's potential for `m`. `progress` gets the share that is done.
pub fn integrate(
    plan: &Plan,
    m: &Magnetization,
    u: &[f64],
    regions: Option<&[u32]>,
    progress: &mut dyn FnMut(f64),
) -> Result<Integrals, SolveError> {
    let (body, goal) = (plan.body(), Goal::of(plan));
    let (count, region_of) = numbered(body, regions)?;
    let own: Vec<_> = (0..count)
        .take_while(|_| !cancel::is_requested())
        .map(|region| m.charges(body, &|tet| region_of(tet) == region))
        .collect();
    cancel::check()?;
    let least = (LEAST_PIECES / count).max(16);
    let steps = if count > 1 { 2 * count } else { 1 } as f64;

    let merged = (count > 1).then(|| m.charges(body, &|_| true));
    let at_vertices: Vec<Probe> = u.iter().map(|&u| Probe { u, h: Vec3::ZERO }).collect();
    let (energies, total) = goal.reach(|goal| {
        let field =
            Field::of_charges(body, merged.as_ref().unwrap_or(&own[0]), goal.theta, goal.order)?;
        let mut total =
            Estimate { value: Values::default(), error: 0.0, series_error: 0.0, tolerance: 0.0 };
        let mut energies = Vec::new();
        for (region, charges) in own.iter().enumerate() {
            let integral = Integral {
                points: body.points(),
                charges,
                field: &field,
                integrand: &|_, _, probe| Values::scalar(0.5 * probe.u),
                depth: 0.0,
                tolerance: &|value, unsigned| goal.tolerance * value.length().max(1e-3 * unsigned),
                least,
            };
            let part = integral
                .estimate(&at_vertices, &mut |done| progress((region as f64 + done) / steps))?;
            energies.push(part.value.0.x);
            total.value += part.value;
            (total.error, total.series_error) =
                (total.error + part.error, total.series_error + part.series_error);
        }
        total.tolerance = goal.tolerance * total.value.length();
        Ok((energies, total))
    })?;

    let mut regions = Vec::new();
    for (region, (charges, energy)) in own.iter().zip(energies).enumerate() {
        let extent = Extent::of(body, &|tet| region_of(tet) == region);
        let mut found =
            RegionIntegrals { energy, centroid: extent.centroid, ..RegionIntegrals::default() };
        if count > 1 && !charges.is_empty() {
            progress((count + region) as f64 / steps);
            let others = m.charges(body, &|tet| region_of(tet) != region);
            let Estimate { value, error, .. } =
                force(body, (charges, &extent), &others, goal, least)?;
            (found.force, found.torque, found.force_error) =
                (value.0, value.1 * extent.radius, error);
            found.torque_error = error * extent.radius;
        }
        regions.push(found);
    }
    let energy = total.value.0.x;
    let error = if total.error > 0.0 { total.error / energy.abs() } else { 0.0 };
    Ok(Integrals { energy, energy_reduced: energy / body.energy_scale(), error, regions })
}

/// How many regions there are, and the region of each magnetic tetrahedron.
fn numbered<'a>(
    body: &'a Body,
    regions: Option<&'a [u32]>,
) -> Result<(usize, impl Fn(usize) -> usize + Sync + 'a), SolveError> {
    let given = regions.unwrap_or(&[]);
    if regions.is_some() {
        body.check_per_tet("regions", given.len())?;
    }
    if let Some(tet) = given.iter().position(|&region| region as usize >= Integrals::MAX_REGIONS) {
        return Err(SolveError::Region { tet, region: given[tet] });
    }
    let count = given.iter().max().map_or(1, |&last| last as usize + 1);
    Ok((count, move |tet| {
        regions.map_or(0, |regions| regions[body.mesh_indices()[tet] as usize] as usize)
    }))
}

/// Where a region is, and how large.
struct Extent {
    centroid: Vec3,
    /// To its farthest vertex.
    radius: f64,
    volume: f64,
}

impl Extent {
    fn of(body: &Body, keep: &dyn Fn(usize) -> bool) -> Self {
        let tets = || {
            (0..body.ms().len())
                .filter(|&tet| keep(tet))
                .map(|tet| body.tet(body.magnetic_tets()[tet]))
        };
        let sums = tets().map(|tet| tet.centroid().extend(1.0) * tet.volume()).sum::<glam::DVec4>();
        let centroid = if sums.w > 0.0 { sums.truncate() / sums.w } else { Vec3::ZERO };
        let radius = tets()
            .map(|tet| tet.0.map(|corner| corner.distance(centroid)))
            .fold(0.0, |most, all| all.into_iter().fold(most, f64::max));
        Self { centroid, radius, volume: sums.w }
    }
}

/// The force of `others` on some charges, and their torque over the region's radius.
fn force(
    body: &Body,
    (charges, extent): (&[Charge], &Extent),
    others: &[Charge],
    goal: Goal,
    least: usize,
) -> Result<Estimate, SolveError> {
    // A force is a small difference between the pulls on opposite poles, and H is a degree less
    // accurate than u. So the series is stricter than the energy's.
    let goal =
        Goal { tolerance: (0.5 * goal.tolerance).max(5e-4), theta: 0.55, order: goal.order.max(8) };
    let found = goal.reach(|goal| {
        let field = Field::of_charges(body, others, goal.theta, goal.order)?;
        let integral = Integral {
            points: body.points(),
            charges,
            field: &field,
            integrand: &|_, at, Probe { h, .. }| {
                Values(h, (at - extent.centroid).cross(h) / extent.radius)
            },
            // Where regions touch, this one's charge is on its own side. The depth is a small share
            // of its thickness, yet more than the rounding of a file's coordinates.
            depth: 2e-5 * extent.volume / extent.radius.powi(2),
            tolerance: &|value, unsigned| goal.tolerance * value.0.length().max(0.02 * unsigned),
            least,
        };
        Ok(((), integral.estimate(&at_corners(body, charges, &field)?, &mut |_| {})?))
    });
    // H is singular on edges, so a sample can miss more than its spread shows. Taking H behind
    // the faces adds an error too.
    let found = found?.1;
    Ok(Estimate { error: 3.0 * found.error + 1e-4 * found.value.length(), ..found })
}

/// The field at each vertex that one of the charges has as a corner, and zero at the others.
fn at_corners(body: &Body, charges: &[Charge], field: &Field) -> Result<Vec<Probe>, SolveError> {
    let mut is_corner = vec![false; body.points().len()];
    charges.iter().flat_map(Charge::corners).for_each(|&vertex| is_corner[vertex as usize] = true);
    let corners: Vec<usize> = (0..is_corner.len()).filter(|&vertex| is_corner[vertex]).collect();
    let points: Vec<Vec3> = corners.iter().map(|&vertex| body.points()[vertex]).collect();
    let mut probes = vec![Probe::default(); is_corner.len()];
    corners.into_iter().zip(field.at(&points)?).for_each(|(vertex, probe)| probes[vertex] = probe);
    Ok(probes)
}

/// The response to a uniform m along each axis, over the integral of Ms^2, and the largest relative
/// error of a diagonal entry.
pub fn demagnetizing_tensor(
    plan: &Plan,
    progress: &mut dyn FnMut(f64),
) -> Result<([Vec3; 3], f64), SolveError> {
    let body = plan.body();
    let charges = Vec3::AXES.map(|axis| {
        Magnetization::continuous(vec![axis; body.points().len()]).charges(body, &|_| true)
    });
    let tets = body.magnetic_tets().iter().zip(body.ms());
    let norm: f64 = tets.map(|(&corners, ms)| ms * ms * body.tet(corners).volume()).sum();
    let goal = Goal { tolerance: Goal::of(plan).tolerance.min(1e-3), ..Goal::of(plan) };
    let (mut rows, mut error) = ([Vec3::ZERO; 3], 0.0_f64);
    for column in 0..3 {
        let (entries, diagonal) = goal.reach(|goal| {
            let field = Field::of_charges(body, &charges[column], goal.theta, goal.order)?;
            let mut entry = |row: usize, least_size: f64| {
                progress((3 * column + row) as f64 / 9.0);
                let integral = Integral {
                    points: body.points(),
                    charges: &charges[row],
                    field: &field,
                    integrand: &|_, _, probe| Values::scalar(probe.u / norm),
                    depth: 0.0,
                    tolerance: &|value, _| goal.tolerance * value.length().max(least_size),
                    least: 4 * LEAST_PIECES,
                };
                integral.estimate(&at_corners(body, &charges[row], &field)?, &mut |_| {})
            };
            // The tensor is symmetric, so the entries below the diagonal are enough.
            let (diagonal, mut entries) = (entry(column, 0.0)?, Vec3::ZERO);
            entries[column] = diagonal.value.0.x;
            for row in column + 1..3 {
                entries[row] = entry(row, entries[column].abs().sqrt() / 2.0)?.value.0.x;
            }
            Ok((entries, diagonal))
        })?;
        for row in column..3 {
            (rows[row][column], rows[column][row]) = (entries[row], entries[row]);
        }
        error = error.max(diagonal.error / diagonal.value.length());
    }
    Ok((rows, error))
}

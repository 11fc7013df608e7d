//! Integrals over charges, by multilevel sampling.
//!
//! The first value takes the integrand as linear between the vertices, which for the energy is the
//! paper's lumping. Each further level estimates what a better rule would add: first one of degree
//! 2, then one of degree 5, and then the same on ever smaller pieces. A level samples the pieces of
//! the level before, and takes as many as its share of the tolerance calls for.

use fastrand::Rng;

use super::piece::{Degree, Piece, Values};
use super::sample::{Draw, draw, estimate};
use crate::cancel;
use crate::fmm::Charge;
use crate::mesh::{Bounds, Vec3};
use crate::parallel;
use crate::solver::{Field, Probe, SolveError};

/// The error of sampling is given as this many standard deviations.
const DEVIATIONS: f64 = 3.5;
const MOST_LEVELS: usize = 14;
/// No level takes more pieces than this, whatever the tolerance. The first may take many more.
const MOST_PIECES: usize = 12_000;
const MOST_ELEMENTS: usize = 1_000_000;
const PIECES_AT_ONCE: usize = 16_000;

/// The integral of some charges' density times a function of a field.
pub struct Integral<'a> {
    pub points: &'a [Vec3],
    pub charges: &'a [Charge],
    pub field: &'a Field,
    /// The function, for one of the charges at a point.
    pub integrand: &'a (dyn Fn(&Charge, Vec3, Probe) -> Values + Sync),
    /// How far behind a face the field is taken, for H, which jumps there.
    pub depth: f64,
    /// The error that will do, given the integral so far and that of its absolute value.
    pub tolerance: &'a (dyn Fn(Values, f64) -> f64 + Sync),
    /// The fewest pieces that a level samples.
    pub least: usize,
}

pub struct Estimate {
    pub value: Values,
    /// The error from sampling, the smallest pieces and the field's series together.
    pub error: f64,
    /// The series' part of it.
    pub series_error: f64,
    pub tolerance: f64,
}

/// A piece with its integral so far.
#[derive(Clone, Copy)]
struct Item {
    piece: Piece,
    value: Values,
    /// How many pieces like it it stands for.
    weight: f64,
    /// A guess at the error of `value`.
    doubt: f64,
}

/// The pieces that the next level samples. The whole elements are too many to be held as items.
struct Population<'a> {
    importance: Vec<f64>,
    item: &'a dyn Fn(usize) -> Item,
}

/// What one level found.
struct Level {
    correction: Values,
    deviation: f64,
    /// The sum of the corrections' absolute values.
    unsigned: f64,
    items: Vec<Item>,
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Rule(Degree),
    Split,
    /// The rule of degree 5 again, with a smaller theta.
    CheckSeries,
}

impl Integral<'_> {
    /// `at_vertices` is the field at each vertex. It need only be rough: its errors cost time, and
    /// no accuracy. `progress` gets the share of the present level that is done.
    pub fn estimate(
        &self,
        at_vertices: &[Probe],
        progress: &mut dyn FnMut(f64),
    ) -> Result<Estimate, SolveError> {
        let order = self.spatial_order();
        cancel::check()?;
        let element = |at: usize| self.linear(order[at], at_vertices);
        let linear = parallel::map(order.len(), 4096, |at| {
            let item = element(at);
            (item.value, item.doubt)
        });
        let (mut value, mut unsigned) = (Values::default(), 0.0);
        for &(part, _) in &linear {
            (value, unsigned) = (value + part, unsigned + part.length());
        }
        let elements = Population {
            importance: linear.into_iter().map(|item| item.1).collect(),
            item: &element,
        };

        let mut random = Rng::with_seed(1);
        let tolerance = |value: Values| (self.tolerance)(value, unsigned);
        let mut level = |population: &Population, step, wanted: &dyn Fn(Values) -> f64| {
            self.level(population, step, wanted, &mut random, progress)
        };
        let mut last =
            level(&elements, Step::Rule(Degree::Two), &|more| 0.7 * tolerance(value + more))?;
        value += last.correction;
        let mut series_error = 0.0;

        let (mut variance, mut rest) = (last.deviation.powi(2), 0.0);
        for depth in 0..MOST_LEVELS {
            let step = if depth == 0 { Step::Rule(Degree::Five) } else { Step::Split };
            // What earlier levels have left of the tolerance goes mostly to this one.
            let left =
                ((0.85 * tolerance(value)).powi(2) - DEVIATIONS.powi(2) * variance).max(0.0).sqrt();
            let wanted = (0.75 * left).max(0.1 * tolerance(value));
            let next = with_items(&last.items, |items| level(items, step, &|_| wanted))?;
            (value, variance) = (value + next.correction, variance + next.deviation.powi(2));
            // The corrections fall off like a geometric series, whose rest this is, with a margin.
            let ratio = (next.unsigned / last.unsigned).min(0.9);
            rest = (next.correction.length() + 0.1 * next.unsigned) * (0.5 + ratio / (1.0 - ratio));
            last = next;
            if depth == 0 {
                let series = with_items(&last.items, |items| {
                    level(items, Step::CheckSeries, &|_| f64::INFINITY)
                })?;
                series_error = 1.5 * series.correction.length() + 2.0 * series.deviation;
            }
            if depth > 0 && rest <= 0.1 * tolerance(value) + series_error {
                break;
            }
        }
        let error = DEVIATIONS * variance.sqrt() + rest + series_error;
        Ok(Estimate { value, error, series_error, tolerance: tolerance(value) })
    }

    /// Tetrahedra before faces, and each along a Z-curve, so that neighbours in the list are alike.
    fn spatial_order(&self) -> Vec<usize> {
        let bounds = Bounds::around(self.points.iter().copied());
        let mut keys = parallel::map(self.charges.len(), 4096, |index| {
            let charge = &self.charges[index];
            let cell = ((charge.centroid(self.points) - bounds.min)
                * (1023.0 / bounds.longest_side()))
            .to_array();
            let bit = |at: usize| (cell[at % 3] as u64 >> (at / 3) & 1) << at;
            let kind = 4 - charge.corners().len() as u64;
            (kind << 30 | (0..30).map(bit).sum::<u64>()) << 32 | index as u64
        });
        keys.sort_unstable();
        keys.into_iter().map(|key| key as u32 as usize).collect()
    }

    /// A whole element, with the integrand taken as linear between its corners.
    fn linear(&self, element: usize, at_vertices: &[Probe]) -> Item {
        let charge = &self.charges[element];
        let (corners, size) = (charge.corners(), charge.size(self.points));
        let count = corners.len() as f64;
        let densities = (0..corners.len()).map(|corner| charge.density_at(corner));
        let (total, largest) =
            densities.fold((0.0, 0.0), |(sum, most), one| (sum + one, one.abs().max(most)));
        let at = |vertex: u32, probe| (self.integrand)(charge, self.points[vertex as usize], probe);
        let first = at(corners[0], at_vertices[corners[0] as usize]);
        let (mut value, mut spread) = (Values::default(), 0.0);
        for (corner, &vertex) in corners.iter().enumerate() {
            let here = at(vertex, at_vertices[vertex as usize]);
            value += here * (size * (total + charge.density_at(corner)) / (count * (count + 1.0)));
            spread = (here - first).length().max(spread);
        }
        // The vertices can miss the element's own potential altogether, as on a checkerboard.
        let width = self.points[corners[0] as usize].distance(charge.centroid(self.points));
        let own = at(corners[0], Probe { u: largest * size / width, h: Vec3::ZERO }).length();
        let piece = Piece::new(element, charge, self.points);
        Item { piece, value, weight: 1.0, doubt: largest * size * (spread + own) }
    }

    /// Samples more and more pieces, until the error of sampling is below `wanted(correction)`.
    fn level(
        &self,
        population: &Population,
        step: Step,
        wanted: &dyn Fn(Values) -> f64,
        random: &mut Rng,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Level, SolveError> {
        let size = population.importance.len();
        let (mut count, most) = match step {
            Step::Rule(Degree::Two) => (16 * self.least, MOST_ELEMENTS),
            Step::Rule(Degree::Five) => (4 * self.least, 8 * MOST_PIECES),
            Step::Split | Step::CheckSeries => (self.least, MOST_PIECES),
        };
        loop {
            let draws = draw(&population.importance, count, random);
            let (mut corrections, mut items) = (Vec::new(), Vec::new());
            for draws in draws.chunks(PIECES_AT_ONCE) {
                progress(corrections.len() as f64 / count as f64);
                self.improve(population, draws, step, &mut corrections, &mut items)?;
            }
            let (correction, deviation) = estimate(&draws, &corrections);
            let shortfall = DEVIATIONS * deviation / wanted(correction);
            if shortfall.is_nan() || shortfall <= 1.0 || count >= most.min(size) {
                let unsigned = draws
                    .iter()
                    .zip(corrections)
                    .map(|(draw, own)| draw.weight * own.length())
                    .sum();
                return Ok(Level { correction, deviation, unsigned, items });
            }
            let needed = (1.3 * count as f64 * shortfall.powi(2)) as usize;
            count = if needed > size / 2 { size } else { needed }.min(most);
        }
    }

    /// Integrates the drawn pieces again, and notes what that changes.
    fn improve(
        &self,
        population: &Population,
        draws: &[Draw],
        step: Step,
        corrections: &mut Vec<Values>,
        items: &mut Vec<Item>,
    ) -> Result<(), SolveError> {
        let (mut pieces, mut parents) = (Vec::new(), Vec::new());
        for draw in draws {
            let (parent, start) = ((population.item)(draw.index), pieces.len());
            if step == Step::Split {
                parent.piece.split(&mut pieces);
            } else {
                pieces.push(parent.piece);
            }
            parents.push((parent, draw.weight, start..pieces.len()));
        }
        let values = match step {
            // This level has the most points. The next one corrects its rougher series too.
            Step::Rule(Degree::Two) => self.integrate(&pieces, Degree::Two, 1.4)?,
            Step::Rule(Degree::Five) | Step::Split => self.integrate(&pieces, Degree::Five, 1.0)?,
            Step::CheckSeries => self.integrate(&pieces, Degree::Five, 0.7)?,
        };
        for (parent, weight, own) in parents {
            let change =
                values[own.clone()].iter().fold(parent.value * -1.0, |sum, &value| sum + value);
            corrections.push(change * parent.weight);
            let (weight, doubt) = (weight * parent.weight, change.length() / own.len() as f64);
            items.extend(own.map(|at| Item {
                piece: pieces[at],
                value: values[at],
                weight,
                doubt,
            }));
        }
        Ok(())
    }

    fn integrate(
        &self,
        pieces: &[Piece],
        degree: Degree,
        share_of_theta: f64,
    ) -> Result<Vec<Values>, SolveError> {
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for (index, piece) in pieces.iter().enumerate() {
            let normal =
                self.charges[piece.element as usize].area_vector(self.points).normalize_or_zero();
            piece.visit_points(degree, &mut |point, weight| {
                points.push(point - self.depth * normal);
                weights.push((index, weight));
            });
        }
        let probes = self.field.at_share_of_theta(&points, share_of_theta)?;
        let mut values = vec![Values::default(); pieces.len()];
        for ((point, probe), (index, weight)) in points.into_iter().zip(probes).zip(weights) {
            let charge = &self.charges[pieces[index].element as usize];
            values[index] += (self.integrand)(charge, point, probe) * weight;
        }
        Ok(values)
    }
}

fn with_items<T>(items: &[Item], work: impl FnOnce(&Population) -> T) -> T {
    let importance = items.iter().map(|item| item.weight * item.doubt).collect();
    work(&Population { importance, item: &|index| items[index] })
}

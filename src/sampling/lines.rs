use super::marks::{Mark, marks};
use super::{Line, Plane, Tracer, points_along};
use crate::mesh::{Bounds, Vec3};

/// The length of the shortest line that is drawn, as a share of the picture's size.
const SHORTEST_LINE: f64 = 0.02;
/// A seed's mirror image is seeded with it if it has this share of its score.
const MIRRORED: f64 = 0.8;
/// Below this share of the strong field, the direction is mostly the solver's error.
const NOISE: f64 = 1e-4;
/// No round number, so that the candidates miss a box's faces, where the direction is undefined.
const INSET: f64 = 0.9871;
const MOST_ROUNDS: usize = 200;

/// Where lines may start.
pub struct Seeding {
    /// A square or cubic grid, with an odd number of points along each `side`.
    candidates: Vec<Vec3>,
    side: usize,
    /// Gaps that are at least this share of the widest are seeded in the same batch.
    tie: f64,
}

/// Lines that are spread by flux: each starts in the gap between the others that carries most.
#[derive(Debug, Default)]
pub struct FieldLines {
    pub lines: Vec<Line>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy)]
struct Candidate {
    point: Vec3,
    /// A tube of width `gap` carries a flux of (weight × gap)².
    weight: f64,
    /// The distance to the nearest line.
    gap: f64,
}

impl Seeding {
    pub fn on(plane: Plane) -> Self {
        let (u, v, samples) = (INSET * plane.u, INSET * plane.v, 121);
        let origin = plane.origin + 0.5 * (plane.u - u + plane.v - v);
        let candidates = Plane { origin, u, v, samples }.points();
        Self { candidates, side: samples.into(), tie: 0.97 }
    }

    /// The field is costly here, so the batches are large.
    pub fn within(frame: Bounds) -> Self {
        let (size, samples) = (INSET * frame.size(), 15);
        let corner = frame.center() - 0.5 * size;
        let layer = |origin| Plane { origin, u: size * Vec3::X, v: size * Vec3::Y, samples };
        let origins = points_along(corner, corner + size * Vec3::Z, samples.into());
        let candidates = origins.into_iter().flat_map(|origin| layer(origin).points()).collect();
        Self { candidates, side: samples.into(), tie: 0.75 }
    }

    /// About `wanted` of the candidates that tie for the most flux, none within another's gap.
    /// Mirror images come together, or noise would make a symmetric picture lopsided.
    fn widest_gaps(&self, candidates: &[Candidate], wanted: usize) -> Vec<Candidate> {
        let score = |index: usize| candidates[index].weight * candidates[index].gap;
        let least = self.tie * (0..candidates.len()).map(score).fold(0.0, f64::max);
        let mut best: Vec<usize> = (0..candidates.len()).filter(|&at| score(at) > least).collect();
        best.sort_unstable_by(|&a, &b| score(b).total_cmp(&score(a)));
        let mut chosen: Vec<Candidate> = Vec::new();
        for index in best.into_iter().map(|index| self.centred(index, candidates)) {
            let is_apart =
                |other: &Candidate| other.point.distance(candidates[index].point) >= other.gap;
            if chosen.len() < wanted && chosen.iter().all(is_apart) {
                let images = self.mirror_images(index).into_iter();
                let alike = images.filter(|&image| score(image) >= MIRRORED * score(index));
                chosen.extend(alike.map(|image| candidates[image]));
            }
        }
        chosen
    }

    /// Moves a seed onto each middle plane across which its image would share its gap.
    fn centred(&self, mut index: usize, candidates: &[Candidate]) -> usize {
        let mut stride = 1;
        while stride < candidates.len() {
            let middle = index + self.side / 2 * stride - index / stride % self.side * stride;
            let (own, central) = (candidates[index], candidates[middle]);
            let is_as_good = central.weight * central.gap >= MIRRORED * own.weight * own.gap;
            if is_as_good && 2.0 * own.point.distance(central.point) < own.gap {
                index = middle;
            }
            stride *= self.side;
        }
        index
    }

    /// A candidate, and its images in the grid's middle planes.
    fn mirror_images(&self, index: usize) -> Vec<usize> {
        let (mut images, mut stride) = (vec![index], 1);
        while stride < self.candidates.len() {
            let place = index / stride % self.side;
            let opposite = self.side - 1 - place;
            for known in 0..if opposite == place { 0 } else { images.len() } {
                images.push(images[known] + opposite * stride - place * stride);
            }
            stride *= self.side;
        }
        images
    }
}

impl FieldLines {
    /// About `count` lines, or fewer if the field has no more to show.
    pub fn new(
        tracer: &Tracer,
        seeding: &Seeding,
        count: usize,
        progress: &mut dyn FnMut(f64),
    ) -> Self {
        let mut candidates = weigh(tracer, &seeding.candidates);
        let middle = seeding.candidates.len() / 2;
        let mut batch = vec![candidates[middle]];
        let mut found = Self::default();
        for _ in 0..MOST_ROUNDS {
            let seeds: Vec<Vec3> = batch.iter().map(|seed| seed.point).collect();
            let earlier = found.lines.len();
            for (seed, line) in batch.iter().zip(tracer.trace(&seeds)) {
                // Two seeds of a batch may lie in the same gap, even on the same line.
                let is_near = |other: &Line| other.distance(seed.point) < 0.7 * seed.gap;
                if found.lines[earlier..].iter().any(is_near) {
                    continue;
                }
                for candidate in &mut candidates {
                    candidate.gap = candidate.gap.min(line.distance(candidate.point));
                }
                if line.length() > SHORTEST_LINE * tracer.size {
                    found.lines.push(line);
                }
            }
            progress((found.lines.len() as f64 / count as f64).min(1.0));
            batch = seeding.widest_gaps(&candidates, count.saturating_sub(found.lines.len()));
            if batch.is_empty() {
                break;
            }
        }
        found.marks = marks(&found.lines, tracer.size);
        found
    }
}

fn weigh(tracer: &Tracer, points: &[Vec3]) -> Vec<Candidate> {
    let strengths: Vec<f64> = (tracer.field)(points).iter().map(|vector| vector.length()).collect();
    let mut sorted: Vec<f64> = strengths.iter().copied().filter(|&size| size > 0.0).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    // The singular field at an edge must not draw all seeds to itself.
    let strong = sorted.iter().nth_back(sorted.len() / 50).copied().unwrap_or(1.0);
    let candidate = |(&point, strength): (&Vec3, f64)| {
        let share = (strength / strong).min(1.0);
        Candidate {
            point,
            weight: if share > NOISE { share.sqrt() } else { 0.0 },
            gap: tracer.size,
        }
    };
    points.iter().zip(strengths).map(candidate).collect()
}

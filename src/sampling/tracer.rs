use crate::mesh::Vec3;

// Lengths, as shares of the picture's size.
const SHORTEST_STEP: f64 = 2e-4;
const LONGEST_STEP: f64 = 0.03;
const ERROR_PER_STEP: f64 = 1e-5;
const CLOSING_GAP: f64 = 5e-3;
const LONGEST_LINE: f64 = 6.0;
/// In radians. A line that has turned further is winding into a focus.
const MOST_WINDING: f64 = 2.5 * std::f64::consts::PI;
/// The cosine of the sharpest turn in one step.
const SMOOTH: f64 = 0.99;
const MOST_ATTEMPTS: usize = 600;
/// After this number of jumps of direction, each soon after the last, the field leads no further.
const TRAPPED: u32 = 5;

/// A field line, in the field's direction.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub points: Vec<Vec3>,
}

/// Follows a vector field by Bogacki and Shampine's adaptive third-order steps.
pub struct Tracer<'a> {
    /// The vectors at many points at once. Lines end where it is zero.
    pub field: &'a dyn Fn(&[Vec3]) -> Vec<Vec3>,
    /// Whether a point is in the magnet. A line without an end of its own is cut there.
    pub is_inside: &'a dyn Fn(Vec3) -> bool,
    /// The picture's middle and size, which set the steps.
    pub center: Vec3,
    pub size: f64,
}

/// One end of a line, on its way.
#[derive(Default)]
struct Head {
    points: Vec<Vec3>,
    first_direction: Vec3,
    direction: Vec3,
    step: f64,
    travelled: f64,
    /// The length so far, in units of the size that each step was made for.
    effort: f64,
    /// The sum of its turns, each about its own axis.
    winding: Vec3,
    jumps: Jumps,
    ending: Option<Ending>,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// The field leads no further.
    Natural,
    Closed,
    /// The line came round, but missed its seed.
    Spiral,
    /// The line has gone on for too long.
    Cut,
}

/// A run of steps that were too rough even at the shortest length.
#[derive(Default)]
struct Jumps {
    count: u32,
    points_before: usize,
    last_travelled: f64,
}

impl Line {
    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    pub fn distance(&self, point: Vec3) -> f64 {
        let to_segment = |pair: &[Vec3]| {
            let (along, offset) = (pair[1] - pair[0], point - pair[0]);
            let share = offset.dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
            offset.distance_squared(share.clamp(0.0, 1.0) * along)
        };
        let to_start = point.distance_squared(self.points[0]);
        self.points.windows(2).map(to_segment).fold(to_start, f64::min).sqrt()
    }

    pub fn is_closed(&self) -> bool {
        self.points.len() > 2 && self.points.first() == self.points.last()
    }
}

impl Tracer<'_> {
    /// The line through each seed. All advance together, so the field is asked in batches.
    pub fn trace(&self, seeds: &[Vec3]) -> Vec<Line> {
        let ahead = self.follow(seeds, 1.0);
        let is_open = |head: &Head| head.ending != Some(Ending::Closed);
        let open = ahead.iter().filter(|head| is_open(head)).map(|head| head.points[0]);
        let mut behind = self.follow(&open.collect::<Vec<_>>(), -1.0).into_iter();
        let join = |head: Head| {
            let tail = is_open(&head).then(|| behind.next()).flatten();
            let mut points = tail.map_or(Vec::new(), |tail| self.trimmed(tail));
            if head.ending == Some(Ending::Spiral) {
                // One lap is enough, so the tail only leads back into the magnet.
                let entry = points.iter().position(|&point| (self.is_inside)(point));
                points.truncate(entry.map_or(0, |entry| entry + 1));
            }
            Line { points: points.into_iter().skip(1).rev().chain(self.trimmed(head)).collect() }
        };
        ahead.into_iter().map(join).collect()
    }

    /// A line that was stopped goes back to where it last was in the magnet.
    fn trimmed(&self, Head { mut points, ending, .. }: Head) -> Vec<Vec3> {
        if !matches!(ending, Some(Ending::Natural | Ending::Closed))
            && let Some(last) = points.iter().rposition(|&point| (self.is_inside)(point))
        {
            points.truncate(last + 1);
        }
        points
    }

    fn follow(&self, seeds: &[Vec3], sign: f64) -> Vec<Head> {
        let directions = |points: &[Vec3]| -> Vec<Vec3> {
            (self.field)(points).iter().map(|vector| sign * vector.normalize_or_zero()).collect()
        };
        let start = |(&seed, direction): (&Vec3, Vec3)| Head::new(seed, direction, self.size);
        let mut heads: Vec<Head> = seeds.iter().zip(directions(seeds)).map(start).collect();
        for _ in 0..MOST_ATTEMPTS {
            let mut moving: Vec<&mut Head> =
                heads.iter_mut().filter(|h| h.ending.is_none()).collect();
            if moving.is_empty() {
                break;
            }
            let stepped = |slope: &dyn Fn(usize, Vec3) -> Vec3| -> Vec<Vec3> {
                let heads = moving.iter().enumerate();
                heads.map(|(i, head)| head.at() + head.step * slope(i, head.direction)).collect()
            };
            let k2 = directions(&stepped(&|_, k1| 0.5 * k1));
            let k3 = directions(&stepped(&|i, _| 0.75 * k2[i]));
            let ends = stepped(&|i, k1| (2.0 * k1 + 3.0 * k2[i] + 4.0 * k3[i]) / 9.0);
            let k4 = directions(&ends);
            for (i, head) in moving.iter_mut().enumerate() {
                // Far outside the picture, steps grow with the distance.
                let size = self.size.max(1.4 * head.at().distance(self.center));
                head.attempt(ends[i], [k2[i], k3[i], k4[i]], size);
            }
        }
        heads
    }
}

impl Head {
    fn new(seed: Vec3, direction: Vec3, size: f64) -> Self {
        Self {
            points: vec![seed],
            first_direction: direction,
            direction,
            step: 0.25 * LONGEST_STEP * size,
            ending: (direction == Vec3::ZERO).then_some(Ending::Natural),
            ..Self::default()
        }
    }

    fn at(&self) -> Vec3 {
        self.points[self.points.len() - 1]
    }

    /// Takes the step to `end` if it is good, or as short as steps get, and sizes the next.
    fn attempt(&mut self, end: Vec3, [k2, k3, k4]: [Vec3; 3], size: f64) {
        let (k1, step, shortest) = (self.direction, self.step, SHORTEST_STEP * size);
        let error = step * (-5.0 * k1 + 6.0 * k2 + 8.0 * k3 - 9.0 * k4).length() / 72.0;
        let (allowed, turn) = (ERROR_PER_STEP * size, k1.dot(k4));
        let is_good = error <= allowed && turn >= SMOOTH;
        let fitting = (allowed / error).cbrt().min(((1.0 - SMOOTH) / (1.0 - turn).abs()).sqrt());
        let growth = (0.85 * fitting).clamp(0.3, 2.0);
        self.step = (step * growth).clamp(shortest, LONGEST_STEP * size);
        if !is_good && step > shortest {
            return;
        }
        if k4 == Vec3::ZERO || (!is_good && self.is_trapped(shortest)) {
            self.ending = Some(Ending::Natural);
            return;
        }
        self.travelled += step;
        self.effort += step / size;
        self.winding += k1.cross(k4);
        self.direction = k4;
        self.advance(end, step * (k1 - k4), size);
    }

    /// Counts a jump. On a charged surface the field points to it from both sides, and the line
    /// would zigzag along it: it then ends where it first met the surface.
    fn is_trapped(&mut self, shortest: f64) -> bool {
        if self.jumps.count == 0 || self.travelled > self.jumps.last_travelled + 12.0 * shortest {
            self.jumps = Jumps { points_before: self.points.len(), ..Jumps::default() };
        }
        self.jumps.count += 1;
        self.jumps.last_travelled = self.travelled;
        if self.jumps.count == TRAPPED {
            self.points.truncate(self.jumps.points_before);
        }
        self.jumps.count == TRAPPED
    }

    /// A line that comes round stops there. It closes only if it does meet its seed.
    fn advance(&mut self, end: Vec3, bend: Vec3, size: f64) {
        let (seed, from) = (self.points[0], self.at());
        let [before, after] = [from, end].map(|point| (point - seed).dot(self.first_direction));
        let mut next = end;
        if before < 0.0 && after >= 0.0 {
            // On the arc, since the chord would miss even a perfect circle's seed.
            let share = before / (before - after);
            let miss = from.lerp(end, share) + 0.5 * share * (1.0 - share) * bend - seed;
            self.ending = (miss.length() < 0.05 * self.travelled).then_some(Ending::Spiral);
            if self.ending.is_some() && miss.length() < CLOSING_GAP * size {
                self.ending = Some(Ending::Closed);
                // The last steps share the miss, so that it leaves no kink.
                let eased = self.points[1..].iter_mut().rev().zip([0.9, 0.75, 0.5, 0.25, 0.1]);
                eased.for_each(|(point, share)| *point -= share * miss);
                next = seed;
            }
        }
        self.points.push(next);
        let is_endless = self.effort > LONGEST_LINE || self.winding.length() > MOST_WINDING;
        self.ending = self.ending.or(is_endless.then_some(Ending::Cut));
    }
}

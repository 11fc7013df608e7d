use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{FieldLines, Inside, Interior, Plane, Sample, Seeding, Slice, Tracer, Vector};
use crate::mesh::{Bounds, Vec3};
use crate::parallel;
use crate::solver::{Accuracy, Field, Magnetization, Method, Plan, SolveError};

/// The number of points after which a slice reports its progress.
const BAND: usize = 1 << 14;
/// Lines in space are followed to this many times the frame's size.
const OUT_OF_SIGHT: f64 = 4.0;

/// One solution, ready to be sampled anywhere and often.
pub struct Space {
    field: Field,
    /// Stands in for the direct sum in slices and lines, where that would take minutes.
    stand_in: Option<Field>,
    interior: Interior,
    /// Whether the sources are point dipoles. There is no M between those.
    is_granular: bool,
    u_scale: f64,
    h_scale: f64,
    last_slice: Mutex<Option<Arc<Slice>>>,
}

impl Space {
    /// The scales are what 1 stands for in the plan's u and H.
    pub fn new(
        plan: &Plan,
        m: &Magnetization,
        u_scale: f64,
        h_scale: f64,
    ) -> Result<Self, SolveError> {
        let (body, method) = (plan.body(), plan.settings().method);
        Ok(Self {
            field: plan.field_of(m)?,
            stand_in: (method == Method::Direct)
                .then(|| Field::new(body, &Accuracy::Precise.settings(), m))
                .transpose()?,
            interior: Interior::new(body, m),
            is_granular: body.is_dipoles(method),
            u_scale,
            h_scale,
            last_slice: Mutex::default(),
        })
    }

    pub fn inside(&self, points: &[Vec3]) -> Vec<Inside> {
        parallel::map_each(points, 64, |&point| self.interior.at(point))
    }

    /// By the plan's own method. [`Field`] says what H is where it is singular.
    pub fn at(&self, points: &[Vec3]) -> Result<Vec<Sample>, SolveError> {
        Ok(self.sample(&self.field, points)?.0)
    }

    /// Whether [`Self::slice`] would cost nothing.
    pub fn has_slice(&self, plane: Plane) -> bool {
        self.last_slice().as_ref().is_some_and(|slice| slice.plane == plane)
    }

    /// Asking for the same plane again costs nothing.
    pub fn slice(
        &self,
        plane: Plane,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Arc<Slice>, SolveError> {
        if let Some(same) = self.last_slice().clone().filter(|slice| slice.plane == plane) {
            return Ok(same);
        }
        let points = plane.points();
        let (mut samples, mut ms) = (Vec::new(), Vec::new());
        for band in points.chunks(BAND) {
            progress(samples.len() as f64 / points.len() as f64);
            let (more, inside) = self.sample(self.fast_field(), band)?;
            samples.extend(more);
            ms.extend(inside.iter().map(|inside| inside.ms));
        }
        let slice = Slice { plane, samples, ms, is_granular: self.is_granular };
        Ok(self.last_slice().insert(Arc::new(slice)).clone())
    }

    /// About `count` lines of the field's part in the plane, read from the slice's samples.
    pub fn lines_in(&self, slice: &Slice, vector: Vector, count: usize) -> FieldLines {
        let Plane { origin, u, v, .. } = slice.plane;
        let at = |point: Vec3| {
            let inside = self.interior.at(point);
            let Some(h) = slice.h_at(point, inside.ms) else { return Vec3::ZERO };
            let sample = Sample { u: 0.0, h, magnetization: self.magnetization(inside) };
            slice.plane.tangent(self.to_follow(sample, inside, vector))
        };
        let field = |points: &[Vec3]| points.iter().map(|&point| at(point)).collect();
        let (center, size) = (origin + 0.5 * (u + v), u.length().max(v.length()));
        let tracer =
            Tracer { field: &field, is_inside: &|point| self.is_inside(point), center, size };
        FieldLines::new(&tracer, &Seeding::on(slice.plane), count, &mut |_| {})
    }

    /// About `count` lines of the field itself, which start within `frame`.
    pub fn lines(
        &self,
        frame: Bounds,
        vector: Vector,
        count: usize,
        progress: &mut dyn FnMut(f64),
    ) -> FieldLines {
        let (center, size) = (frame.center(), frame.longest_side());
        let field = |points: &[Vec3]| {
            // Only points that are not finite are refused, and no line passes through those.
            let Ok((samples, inside)) = self.sample(self.fast_field(), points) else {
                return vec![Vec3::ZERO; points.len()];
            };
            let follow = |index: usize| {
                let is_in_sight = points[index].distance(center) <= OUT_OF_SIGHT * size;
                self.to_follow(samples[index], inside[index], vector) * f64::from(is_in_sight)
            };
            (0..points.len()).map(follow).collect()
        };
        let tracer =
            Tracer { field: &field, is_inside: &|point| self.is_inside(point), center, size };
        FieldLines::new(&tracer, &Seeding::within(frame), count, progress)
    }

    fn is_inside(&self, point: Vec3) -> bool {
        self.interior.at(point).ms > 0.0
    }

    fn last_slice(&self) -> MutexGuard<'_, Option<Arc<Slice>>> {
        self.last_slice.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn fast_field(&self) -> &Field {
        self.stand_in.as_ref().unwrap_or(&self.field)
    }

    fn magnetization(&self, Inside { m, ms }: Inside) -> Vec3 {
        if self.is_granular { Vec3::ZERO } else { self.h_scale * ms * m }
    }

    /// Among point dipoles a line would only wind into the nearest, so it stops short of them.
    fn to_follow(&self, sample: Sample, inside: Inside, vector: Vector) -> Vec3 {
        if self.is_granular && inside.ms > 0.0 { Vec3::ZERO } else { sample.vector(vector) }
    }

    fn sample(
        &self,
        field: &Field,
        points: &[Vec3],
    ) -> Result<(Vec<Sample>, Vec<Inside>), SolveError> {
        let (probes, inside) = parallel::in_pool(|| (field.at(points), self.inside(points)));
        let samples = probes?.into_iter().zip(&inside).map(|(probe, &inside)| Sample {
            u: probe.u * self.u_scale,
            h: probe.h * self.h_scale,
            magnetization: self.magnetization(inside),
        });
        Ok((samples.collect(), inside))
    }
}

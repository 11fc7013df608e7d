//! The field anywhere in space. Positions are in the body's unit, u in A, H in A/m and B in T.

use serde::{Deserialize, Serialize};

use super::{Array, Context, Result, Step};
use crate::mesh::{Bounds, Vec3};
use crate::sampling::{self, FieldLines, Plane, Quantity, Tensor, Vector};

/// A slice shows first with this many samples along each side.
const COARSE_SAMPLES: u16 = 48;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Samples {
    pub points: Array<f64>,
    pub u: Array<f64>,
    /// Three numbers per point, like `b`.
    pub h: Array<f64>,
    pub b: Array<f64>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Segment {
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub from: Vec3,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub to: Vec3,
    pub count: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LineChoice {
    pub vector: Vector,
    pub count: usize,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlaneQuestion {
    pub plane: Plane,
    pub quantity: Option<Quantity>,
    pub lines: Option<LineChoice>,
    /// Whether a coarse picture should come before the fine one, unless that is at hand.
    pub coarse_first: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlanePicture {
    pub plane: Plane,
    pub slice: Option<Slice>,
    pub lines: Option<Lines>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Slice {
    /// Row after row, each along the plane's `u`.
    pub values: Array<f64>,
    /// Ends for a colour bar, which leave out singular places.
    pub range: [f64; 2],
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Lines {
    pub vector: Vector,
    /// The lines' points, end to end.
    pub positions: Array<f64>,
    /// The index of each line's first point.
    pub starts: Array<u32>,
    /// Arrows that show the direction.
    pub mark_tails: Array<f64>,
    pub mark_vectors: Array<f64>,
    /// For lines in a plane, the same arrows as triangles in it.
    pub flat_marks: Array<f64>,
    /// Whether the field leaves the plane, so that the lines follow only its part in it.
    pub is_projected: bool,
}

impl Lines {
    fn new(found: &FieldLines, vector: Vector, slice: Option<&sampling::Slice>) -> Self {
        let (mut positions, mut starts) = (Vec::new(), Vec::new());
        for line in &found.lines {
            starts.push(positions.len() as u32);
            positions.extend(&line.points);
        }
        let marks = || found.marks.iter();
        let heads = marks().filter_map(|mark| Some(mark.flat_head(slice?.plane.normal())));
        Self {
            vector,
            positions: Array::flat(&positions),
            starts: Array(starts),
            mark_tails: marks().flat_map(|mark| mark.tail.to_array()).collect(),
            mark_vectors: marks().flat_map(|mark| mark.vector.to_array()).collect(),
            flat_marks: heads.flatten().flat_map(|corner| corner.to_array()).collect(),
            is_projected: slice.is_some_and(|slice| !slice.holds(vector)),
        }
    }
}

pub fn samples(context: &mut Context, points: Array<f64>) -> Result<Samples> {
    let samples = context.solved()?.space()?.at(points.vectors()?)?;
    let [h, b] = [Vector::H, Vector::B]
        .map(|vector| samples.iter().flat_map(|sample| sample.vector(vector).to_array()).collect());
    Ok(Samples { points, u: samples.iter().map(|sample| sample.u).collect(), h, b })
}

pub fn samples_along(
    context: &mut Context,
    Segment { from, to, count }: Segment,
) -> Result<Samples> {
    samples(context, Array::flat(&sampling::points_along(from, to, count)))
}

/// The slice and its lines share one set of samples.
pub fn on_plane(
    context: &mut Context,
    asked: PlaneQuestion,
) -> Result<Step<PlanePicture, PlaneQuestion>> {
    let (solved, progress) = context.solved_with_progress()?;
    let space = solved.space()?;
    let is_coarse = asked.coarse_first && !space.has_slice(asked.plane);
    let plane =
        if is_coarse { Plane { samples: COARSE_SAMPLES, ..asked.plane } } else { asked.plane };
    let slice = space.slice(plane, &mut |done| progress("Slice", done))?;
    let paint =
        |quantity| Slice { values: Array(slice.values(quantity)), range: slice.range(quantity) };
    let trace = |LineChoice { vector, count }| {
        Lines::new(&space.lines_in(&slice, vector, count), vector, Some(&slice))
    };
    Ok(Step {
        value: PlanePicture {
            plane,
            slice: asked.quantity.map(paint),
            lines: asked.lines.map(trace),
        },
        next: is_coarse.then_some(PlaneQuestion { coarse_first: false, ..asked }),
    })
}

pub fn lines_in_space(
    context: &mut Context,
    (frame, lines): (Bounds, LineChoice),
) -> Result<Lines> {
    let (solved, progress) = context.solved_with_progress()?;
    let mut progress = |done| progress("Field lines", done);
    let found = solved.space()?.lines(frame, lines.vector, lines.count, &mut progress);
    Ok(Lines::new(&found, lines.vector, None))
}

pub fn tensor(context: &mut Context, (): ()) -> Result<Tensor> {
    let (solved, progress) = context.solved_with_progress()?;
    Ok(solved.tensor(&mut |done| progress("Tensor", done))?)
}

pub fn export_samples(context: &mut Context, points: Array<f64>) -> Result<Array<u8>> {
    let (solved, points) = (context.solved()?, points.vectors()?);
    Ok(sampling::csv(points, &solved.space()?.at(points)?, solved.problem().metres()).into())
}

pub fn export_slice(context: &mut Context, plane: Plane) -> Result<Array<u8>> {
    let (solved, progress) = context.solved_with_progress()?;
    let slice = solved.space()?.slice(plane, &mut |done| progress("Slice", done))?;
    Ok(sampling::csv(&plane.points(), &slice.samples, solved.problem().metres()).into())
}

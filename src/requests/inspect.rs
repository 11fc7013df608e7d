//! The Traversal mode's questions. Lengths are in the body's unit, and potentials in A.
//!
//! Those about the tree and its lists go to a worker of the mode's own, so that they never wait for
//! a solve. Those about values, from [`contributions`] on, go to the worker that has the plan.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::solve::{BodyArrays, Octree};
use super::{Array, Context, Result};
use crate::inspect::{
    self, Breakpoints, Chain, Contributions, Convergence, Direction, ErrorAnalysis, Frame,
    Inspector, Measure, Move, Overhang, Overview, PairReport, StandIn, Subject, Window,
};
use crate::mesh::Mesh;
use crate::solver::{Body, Settings};
use crate::statics::Solved;
use crate::trace::{Audit, Comparison, Entry, Trace};

const LOST: &str = "the traversal was lost when its worker stopped: change a setting to rebuild it";

/// A body, the traversal on show and the pinned one.
#[derive(Default)]
pub(super) struct Inspection {
    body: Option<Arc<Body>>,
    shown: Option<Inspector>,
    pinned: Option<Arc<Trace>>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DecideQuestion {
    pub settings: Settings,
    /// The body and the Ms of each tetrahedron. Without them, the last body is kept.
    pub body: Option<(BodyArrays, Array<f64>)>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TraversalOutline {
    pub tree: Tree,
    pub overview: Overview,
}

/// Cells in any order, under any number of roots.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Tree {
    #[serde(flatten)]
    pub cells: Octree,
    /// By vertex, not in tree order.
    pub points: Array<f64>,
    /// Where the sources have a tree of their own, their points and cells start at these. Else 0.
    pub first_source: u32,
    pub first_source_cell: u32,
    /// What a trace with ids or with two trees calls each cell.
    pub names: Option<Vec<String>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Reach {
    #[serde(flatten)]
    pub lists: inspect::Reach,
    /// How each vertex is reached, as one of `KIND`.
    pub kinds: Array<u8>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Timeline {
    pub steps: u32,
    /// The far, near and split decisions in each stretch.
    pub profile: Vec<[u32; 3]>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TimelineMove {
    pub from: u32,
    pub how: Move,
    pub stops: Breakpoints,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Reference {
    pub u: Array<f64>,
    pub stand_in: Option<StandIn>,
}

fn shown<'a>(context: &'a Context) -> Result<&'a Inspector> {
    Ok(context.state.inspection.shown.as_ref().ok_or(LOST)?)
}

fn outline(shown: &Inspector) -> TraversalOutline {
    let trace = shown.trace();
    let cells = || trace.cells.iter();
    let cells = Octree {
        parent: cells().map(|cell| cell.parent.map_or(-1, |parent| parent as i32)).collect(),
        level: cells().map(|cell| cell.level).collect(),
        start: cells().map(|cell| cell.start).collect(),
        count: cells().map(|cell| cell.count).collect(),
        bounds: cells().flat_map(|cell| trace.bounds(cell).to_array()).collect(),
        center: cells().flat_map(|cell| cell.center.to_array()).collect(),
        source_radius: cells().map(|cell| cell.source_radius).collect(),
        target_radius: cells().map(|cell| cell.target_radius).collect(),
        order: Array(shown.order().to_vec()),
    };
    let is_named = trace.has_two_trees() || trace.cells.iter().any(|cell| cell.id.is_some());
    let tree = Tree {
        cells,
        points: Array::flat(&shown.by_vertex(trace.points.clone())),
        first_source: trace.first_source,
        first_source_cell: trace.first_source_cell,
        names: is_named
            .then(|| (0..trace.cells.len() as u32).map(|cell| trace.name(cell)).collect()),
    };
    TraversalOutline { tree, overview: shown.overview() }
}

/// None if this worker has not been given a body.
pub fn decide(context: &mut Context, asked: DecideQuestion) -> Result<Option<TraversalOutline>> {
    let inspection = &mut context.state.inspection;
    if let Some((BodyArrays { points, tets }, ms)) = asked.body {
        inspection.body = Some(Arc::new(match tets.0.as_chunks().0 {
            [] => Body::of_dipoles(points.vectors()?)?,
            tets => Body::new(&Mesh::new(points.vectors()?.to_vec(), tets.to_vec())?, &ms.0)?,
        }));
    }
    let Some(body) = inspection.body.clone() else { return Ok(None) };
    let next = Inspector::of_body(body, asked.settings, inspection.shown.as_ref())?;
    Ok(Some(outline(inspection.shown.insert(next))))
}

pub fn open_trace(context: &mut Context, bytes: Array<u8>) -> Result<TraversalOutline> {
    let next = Inspector::of_trace(Trace::read(&String::from_utf8_lossy(&bytes.0))?);
    Ok(outline(context.state.inspection.shown.insert(next)))
}

pub fn write_trace(context: &mut Context, (): ()) -> Result<Array<u8>> {
    let trace = shown(context)?.trace();
    trace.theta.ok_or("only a trace with a theta can be written")?;
    Ok(Array(trace.write()))
}

pub fn reach(context: &mut Context, (subject, direction): (Subject, Direction)) -> Result<Reach> {
    let mut lists = shown(context)?.reach(subject, direction)?;
    Ok(Reach { kinds: Array(std::mem::take(&mut lists.kinds)), lists })
}

pub fn pair(context: &mut Context, [target, source]: [u32; 2]) -> Result<PairReport> {
    Ok(shown(context)?.pair(target, source)?)
}

pub fn overhang(context: &mut Context, cell: u32) -> Result<Option<Overhang>> {
    Ok(shown(context)?.overhang(cell)?)
}

/// The pair of cells that joins two vertices.
pub fn between(context: &mut Context, [target, source]: [u32; 2]) -> Result<Option<Entry>> {
    Ok(shown(context)?.between(target, source)?)
}

pub fn per_vertex(context: &mut Context, measure: Measure) -> Result<Array<f64>> {
    Ok(Array(shown(context)?.per_vertex(measure)))
}

pub fn matrix(context: &mut Context, window: Window) -> Result<Array<u16>> {
    Ok(Array(shown(context)?.matrix(window).pixels))
}

pub fn timeline(context: &mut Context, stretches: usize) -> Result<Timeline> {
    let profile = shown(context)?.profile(stretches)?;
    Ok(Timeline { steps: profile.as_flattened().iter().sum(), profile })
}

pub fn frame(
    context: &mut Context,
    TimelineMove { from, how, stops }: TimelineMove,
) -> Result<Frame> {
    Ok(shown(context)?.go(from, how, &stops)?)
}

pub fn audit(context: &mut Context, (): ()) -> Result<Audit> {
    Ok(shown(context)?.audit())
}

pub fn pin(context: &mut Context, is_pinned: bool) -> Result<()> {
    let pinned = if is_pinned { Some(shown(context)?.trace().clone()) } else { None };
    context.state.inspection.pinned = pinned;
    Ok(())
}

pub fn compare_with_pin(context: &mut Context, (): ()) -> Result<Comparison> {
    let Inspection { shown, pinned, .. } = &mut context.state.inspection;
    let (shown, pinned) = shown.as_mut().zip(pinned.as_ref()).ok_or(LOST)?;
    Ok(shown.compare(pinned)?.clone())
}

fn analysis(solved: &Solved) -> Result<ErrorAnalysis<'_>> {
    Ok(ErrorAnalysis::new(solved.plan(), &solved.sources, solved.u_scale())?)
}

pub fn contributions(context: &mut Context, vertex: u32) -> Result<Contributions> {
    let solved = context.solved()?;
    Ok(analysis(solved)?.contributions(vertex, &solved.u)?)
}

pub fn convergence(context: &mut Context, [target, source]: [u32; 2]) -> Result<Convergence> {
    Ok(analysis(context.solved()?)?.convergence(target, source)?)
}

/// Takes two vertices.
pub fn operator_chain(context: &mut Context, [target, source]: [u32; 2]) -> Result<Chain> {
    Ok(analysis(context.solved()?)?.chain(target, source)?)
}

pub fn exact_potential(context: &mut Context, (): ()) -> Result<Reference> {
    let (solved, progress) = context.solved_with_progress()?;
    let reference = analysis(solved)?.reference(&mut |done| progress("Exact potential", done))?;
    Ok(Reference { u: Array(reference.u), stand_in: reference.stand_in })
}

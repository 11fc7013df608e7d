//! The lessons' questions. Lengths are in the body's unit, and everything else is SI.

use serde::{Deserialize, Serialize};

use super::{Array, Context, Result};
use crate::fmm::taylor::MultiIndex;
use crate::fmm::{CellId, Decision};
use crate::inspect::InspectError;
use crate::learn::{
    BarnesHut, Charges, Cluster, ErrorBudget, Hat, LocalExpansion, Moment, Pieces, Poles, Series,
};
use crate::mesh::Vec3;
use crate::session::Session;
use crate::solver::{Body, Field, Magnetization, Precision, Settings};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct HatQuestion {
    pub vertex: u32,
    pub points: Array<f64>,
}

/// The whole body's series, with the sphere outside which it converges.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BodySeries {
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub center: Vec3,
    pub radius: f64,
    pub at: Series,
}

/// Pairs of a target and a source cell.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Settled {
    pub far: Vec<[CellId; 2]>,
    pub near: Vec<[CellId; 2]>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PairCounts {
    pub vertices: usize,
    pub near_pairs: u64,
    pub m2l_pairs: u64,
    pub cells: usize,
    pub leaves: usize,
    /// The counts of Barnes-Hut's near pairs and M2P, if they were asked for.
    pub barnes_hut: Option<[u64; 2]>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MomentsQuestion {
    pub cluster: Poles,
    pub wanted: Vec<MultiIndex>,
    /// Leaves only this moment's term in the series.
    pub only: Option<MultiIndex>,
    pub points: Array<f64>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Moments {
    pub moments: Vec<Moment>,
    pub exact: Vec<f64>,
    pub series: Vec<f64>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LocalQuestion {
    pub cell: CellId,
    /// How many of its far cells have added to it.
    pub added: usize,
    pub points: Array<f64>,
}

/// The body, with an m that makes its potentials come out in amperes.
fn in_amperes<'a>(context: &'a mut Context) -> Result<(&'a Body, Magnetization)> {
    let solved = context.solved()?;
    Ok((solved.plan().body(), solved.sources.scaled(solved.u_scale())))
}

pub fn charges(context: &mut Context, (): ()) -> Result<Charges> {
    let solved = context.solved()?;
    let m = solved.sources.scaled(solved.h_scale);
    let mut charges = Charges::of(solved.plan().body(), &m)?;
    let metres = solved.problem().metres();
    charges.rho.iter_mut().for_each(|rho| *rho /= metres);
    for total in [&mut charges.on_surface, &mut charges.in_volume, &mut charges.net] {
        *total *= metres * metres;
    }
    Ok(charges)
}

pub fn hat(context: &mut Context, HatQuestion { vertex, points }: HatQuestion) -> Result<Hat> {
    let (body, m) = in_amperes(context)?;
    Ok(Hat::at(body, m.vertex_means(), vertex, points.vectors()?)?)
}

pub fn pieces(context: &mut Context, way: f64) -> Result<Pieces> {
    let (body, m) = in_amperes(context)?;
    Ok(Pieces::of(body, m.vertex_means(), way)?)
}

/// At the solver's order.
pub fn series(context: &mut Context, points: Array<f64>) -> Result<BodySeries> {
    let order = context.experiment()?.solver.order;
    let (body, m) = in_amperes(context)?;
    let cluster = Cluster::new(body, &m, order)?;
    Ok(BodySeries {
        center: cluster.center,
        radius: cluster.radius,
        at: cluster.at(points.vectors()?),
    })
}

pub fn series_by_order(context: &mut Context, point: [f64; 3]) -> Result<Series> {
    let (body, m) = in_amperes(context)?;
    Ok(Cluster::new(body, &m, Settings::MAX_ORDER)?.by_order(point.into()))
}

pub fn moments(_: &mut Context, question: MomentsQuestion) -> Result<Moments> {
    let MomentsQuestion { cluster, wanted, only, points } = question;
    let points = points.vectors()?;
    Ok(Moments {
        moments: wanted.into_iter().map(|n| cluster.moment(n)).collect(),
        exact: cluster.exact(points),
        series: cluster.series(points, only),
    })
}

pub fn local_expansion(
    context: &mut Context,
    LocalQuestion { cell, added, points }: LocalQuestion,
) -> Result<LocalExpansion> {
    let m = in_amperes(context)?.1;
    let plan = context.solved()?.plan();
    Ok(LocalExpansion::of(plan, m.vertex_means(), (cell, added), points.vectors()?)?)
}

/// The far cells of each of these points.
pub fn barnes_hut(context: &mut Context, points: Array<f64>) -> Result<Vec<Vec<CellId>>> {
    let decisions = context.solved()?.plan().decisions().ok_or(InspectError::NoTraversal)?;
    Ok(points.vectors()?.iter().map(|&x| BarnesHut::new(decisions).far_cells(x)).collect())
}

pub fn error_budget(context: &mut Context, precision: Precision) -> Result<ErrorBudget> {
    let solved = context.solved()?;
    let plan = solved.plan();
    Ok(ErrorBudget::of(plan.body(), &solved.sources, plan.settings(), precision)?)
}

/// The seconds that one potential takes with nothing stored.
pub fn time_direct_sum(context: &mut Context, (): ()) -> Result<f64> {
    let body = context.solved()?.plan().body();
    // Any m with charge in every element. A uniform one would leave only the skin to sum.
    let m = Magnetization::continuous(body.points().to_vec());
    let start = web_time::Instant::now();
    Field::exact(body, &m, !body.is_mesh()).at(body.points())?;
    Ok(start.elapsed().as_secs_f64())
}

/// The far and the near pairs among the traversal's first steps.
pub fn settled(context: &mut Context, steps: usize) -> Result<Settled> {
    let decisions = context.solved()?.plan().decisions().ok_or(InspectError::NoTraversal)?;
    let list = |wanted: Decision| {
        let found = decisions.traversal().take(steps).filter(|step| step.decision == wanted);
        found.map(|step| [step.pair.target, step.pair.source]).collect()
    };
    Ok(Settled { far: list(Decision::M2L), near: list(Decision::P2P) })
}

/// The pairs that solving a generated body would take, counted without solving it.
pub fn count_work(context: &mut Context, with_barnes_hut: bool) -> Result<PairCounts> {
    let decisions = Session::default().decide(context.experiment()?)?;
    Ok(PairCounts {
        vertices: decisions.tree.points().len(),
        near_pairs: decisions.interactions.near_pairs,
        m2l_pairs: decisions.interactions.m2l_pairs(),
        cells: decisions.tree.cells().len(),
        leaves: decisions.tree.leaves().len(),
        barnes_hut: with_barnes_hut.then(|| BarnesHut::new(&decisions).count()),
    })
}

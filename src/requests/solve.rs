//! Solving, and questions about the solution. Positions are in the body's unit, and all else is SI.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use serde::{Deserialize, Serialize};

use super::{Array, Context, Result};
use crate::fmm::{self, CellId};
use crate::problem::{Info, Pose};
use crate::statics::{Export, Integrated, SampledError, Summary};

/// Hashes of the inputs of those parts of a result that seldom change.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ResultKeys {
    pub body: String,
    pub ms: String,
    pub nodes: String,
    pub octree: String,
}

/// A result, without the parts that the page has already.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ResultUpdate {
    pub keys: ResultKeys,
    pub body: Option<BodyArrays>,
    /// Ms per tetrahedron, or per atom, in A/m. It is 0 in the air.
    pub ms: Option<Array<f64>>,
    /// For an m that jumps: the node at each corner of each tetrahedron. Else it is empty.
    pub nodes: Option<Array<u32>>,
    /// The direct sum and FEM/BEM have none.
    pub octree: Option<Octree>,
    pub values: ResultValues,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ResultValues {
    /// Three numbers per vertex. Zero in the air, and the mean where m jumps.
    pub m: Array<f64>,
    /// Three numbers for each of the nodes that follow the vertices.
    pub m_at_jumps: Array<f64>,
    /// The potential per vertex, in A.
    pub u: Array<f64>,
    /// Three numbers per vertex, in A/m.
    pub h: Array<f64>,
    pub info: Info,
    pub parts: Vec<PartPlace>,
    pub summary: Summary,
}

/// Where a part is. A body that is no assembly has one part, without a name.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PartPlace {
    pub name: Option<String>,
    pub first_vertex: usize,
    pub pose: Pose,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BodyArrays {
    pub points: Array<f64>,
    /// Empty for atoms.
    pub tets: Array<u32>,
}

/// An entry per cell in each array but `order`. In the solver's own tree, cell 0 is the root.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Octree {
    /// -1 for a root.
    pub parent: Array<i32>,
    pub level: Array<u32>,
    /// A cell holds the vertices `order[start]` to `order[start + count - 1]`.
    pub start: Array<u32>,
    pub count: Array<u32>,
    /// Six numbers per cell: the lowest corner, then the highest.
    pub bounds: Array<f64>,
    /// Three numbers per cell: the centre of its expansions.
    pub center: Array<f64>,
    pub source_radius: Array<f64>,
    pub target_radius: Array<f64>,
    pub order: Array<u32>,
}

/// Cells of the octree, by how they act on one vertex.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sources {
    pub leaf: CellId,
    pub near: Vec<CellId>,
    /// Pairs of the vertex's leaf or an ancestor, and the source cell.
    pub far: Vec<(CellId, CellId)>,
}

impl Octree {
    fn of(tree: &fmm::Octree) -> Self {
        let cells = || tree.cells().iter();
        Self {
            parent: cells().map(|cell| cell.parent.map_or(-1, |parent| parent.0 as i32)).collect(),
            level: cells().map(|cell| cell.level).collect(),
            start: cells().map(|cell| cell.start).collect(),
            count: cells().map(|cell| cell.count).collect(),
            bounds: cells().flat_map(|cell| cell.bounds.to_array()).collect(),
            center: cells().flat_map(|cell| cell.center.to_array()).collect(),
            source_radius: cells().map(|cell| cell.source_radius).collect(),
            target_radius: cells().map(|cell| cell.target_radius).collect(),
            order: Array(tree.order().to_vec()),
        }
    }
}

/// `known` are the keys of the result that the page has.
pub fn solve(context: &mut Context, known: Option<ResultKeys>) -> Result<ResultUpdate> {
    let solved = context.solved()?;
    let (problem, loaded) = (solved.problem(), solved.problem().body());
    let nodes = solved.nodes.as_ref().map_or(&[][..], |nodes| nodes.of_corners.as_flattened());
    let keys = ResultKeys {
        body: loaded.key.to_string(),
        ms: format!("{} {}", problem.shares_key(), problem.max_ms()),
        nodes: BuildHasherDefault::<DefaultHasher>::new().hash_one(nodes).to_string(),
        octree: solved.planned.key.to_string(),
    };
    let is_new = |key: fn(&ResultKeys) -> &str| known.as_ref().map(key) != Some(key(&keys));
    let decisions = solved.plan().decisions().filter(|_| is_new(|keys| &keys.octree));
    let parts = loaded.parts().into_iter().map(|part| PartPlace {
        name: part.name,
        first_vertex: part.vertices.start,
        pose: part.pose,
    });
    Ok(ResultUpdate {
        body: is_new(|keys| &keys.body).then(|| BodyArrays {
            points: Array::flat(loaded.points()),
            tets: Array(loaded.tets().as_flattened().to_vec()),
        }),
        ms: is_new(|keys| &keys.ms).then(|| Array(problem.ms().to_vec())),
        nodes: is_new(|keys| &keys.nodes).then(|| Array(nodes.to_vec())),
        octree: decisions.map(|decisions| Octree::of(&decisions.tree)),
        values: ResultValues {
            m: Array::flat(&solved.m),
            m_at_jumps: Array::flat(solved.m_at_jumps()),
            u: Array(solved.u.clone()),
            h: Array::flat(&solved.h),
            info: loaded.info(problem.unit()),
            parts: parts.collect(),
            summary: solved.summary(),
        },
        keys,
    })
}

pub fn sampled_error(context: &mut Context, (): ()) -> Result<SampledError> {
    Ok(context.solved()?.sampled_error(None))
}

/// None for atoms.
pub fn integrated(context: &mut Context, (): ()) -> Result<Option<Integrated>> {
    let (solved, progress) = context.solved_with_progress()?;
    Ok(solved.integrated(&mut |done| progress("Integral", done))?.cloned())
}

/// None if the solver has no octree.
pub fn sources(context: &mut Context, vertex: usize) -> Result<Option<Sources>> {
    let solved = context.solved()?;
    Ok(solved.plan().decisions().filter(|_| vertex < solved.u.len()).map(|decisions| {
        let fmm::Sources { near, far } = decisions.sources_of(vertex);
        Sources { leaf: decisions.tree.leaf_of(vertex), near, far }
    }))
}

/// Per vertex, an index into `Summary::materials`, or its length for a vertex in no region.
pub fn regions(context: &mut Context, (): ()) -> Result<Array<u32>> {
    Ok(Array(context.solved()?.region_per_vertex()))
}

pub fn export(context: &mut Context, kind: Export) -> Result<Array<u8>> {
    Ok(Array(context.solved()?.export(kind)?))
}

/// A CSV file with a row per point.
pub fn export_probes(context: &mut Context, points: Array<f64>) -> Result<Array<u8>> {
    Ok(Array(context.solved()?.probe(points.vectors()?)?.csv()))
}

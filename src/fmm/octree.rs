use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::split::{self, LeafLimit, Part};
use super::{Charge, Rule};
use crate::mesh::{Bounds, Groups, Tet, Vec3, tets_at_vertices};
use crate::parallel;

/// Points closer than this share of the whole are not told apart.
const RESOLUTION: f64 = 1e-12;

/// A cell's place in [`Octree::cells`].
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CellId(pub u32);

impl CellId {
    pub const ROOT: Self = Self(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub parent: Option<CellId>,
    /// Empty for a leaf.
    pub children: Range<u32>,
    /// How many cells lie below this one: its children, then each child's descendants in turn.
    pub descendants: u32,
    pub level: u32,
    /// The first of the cell's vertices, in tree order.
    pub start: u32,
    pub count: u32,
    /// The octree's cube under the paper's rule, else the box around the cell's vertices.
    pub bounds: Bounds,
    pub center: Vec3,
    /// Reach from the centre, in mesh units. Often exceeds the box, because a tetrahedron that
    /// touches one of this cell's vertices may stick out of it.
    pub source_radius: f64,
    /// To the cell's own farthest vertex. The paper's rule uses the source radius here too.
    pub target_radius: f64,
    /// The source radius before the adaptive rule has changed it.
    pub reach: f64,
    /// How much the cell's errors matter to the adaptive rule. Zero under the others.
    pub importance: f64,
}

impl Cell {
    #[inline]
    pub fn is_leaf(&self) -> bool {
        self.children.is_empty()
    }

    /// The cell's vertices, as positions in tree order.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..(self.start + self.count) as usize
    }

    pub fn child_ids(&self) -> impl Iterator<Item = CellId> + use<> {
        self.children.clone().map(CellId)
    }
}

/// Vertices sorted so that each cell holds a range of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Octree {
    cells: Vec<Cell>,
    leaves: Vec<CellId>,
    order: Vec<u32>,
    positions: Vec<u32>,
    points: Vec<Vec3>,
}

impl Octree {
    pub const MAX_DEPTH: u32 = 40;

    /// Splits cells until each holds at most `leaf` of the points, which must not be empty.
    /// `tets` set the source radii; points without any are their own extent.
    pub fn new(points: &[Vec3], tets: &[[u32; 4]], rule: Rule, leaf: usize) -> Self {
        Self::build(points, tets, rule, LeafLimit { count: leaf, side: f64::INFINITY })
    }

    /// A tree of charged elements, sorted by their centroids. Its radii reach their corners.
    pub fn of_charges(points: &[Vec3], charges: &[Charge], leaf: usize) -> Self {
        let centroids = parallel::map_each(charges, 4096, |charge| charge.centroid(points));
        let mut tree = Self::new(&centroids, &[], Rule::Fast, leaf);
        parallel::update(&mut tree.cells, 8, |_, cell| {
            let own = tree.order[cell.range()].iter().map(|&at| charges[at as usize].corners());
            let reach = own.map(|corners| farthest(points, corners, cell.center));
            cell.source_radius = reach.fold(0.0, f64::max);
        });
        tree
    }

    /// A tree of targets, whose leaves are also no longer than `side`. Scattered targets in one
    /// leaf would all be near everything.
    pub fn of_targets(points: &[Vec3], leaf: usize, side: f64) -> Self {
        Self::build(points, &[], Rule::Fast, LeafLimit { count: leaf, side })
    }

    fn build(points: &[Vec3], tets: &[[u32; 4]], rule: Rule, leaf: LeafLimit) -> Self {
        let mut order: Vec<u32> = (0..points.len() as u32).collect();
        let root = split::root(points, rule);
        let smallest = RESOLUTION * root.bounds.longest_side();
        let mut builder = Builder { points, rule, leaf, smallest, cells: Vec::new() };
        builder.push(None, 0, &root);
        let ((), neighbours) = parallel::join(
            || builder.divide(CellId::ROOT, &mut order),
            || Neighbours::new(points, tets),
        );
        let mut cells = builder.cells;
        parallel::update(&mut cells, 8, |_, cell| {
            let vertices = &order[cell.range()];
            let own = farthest(points, vertices, cell.center);
            cell.source_radius = neighbours.farthest(vertices, cell.center, own);
            cell.reach = cell.source_radius;
            cell.target_radius = if rule == Rule::Paper { cell.source_radius } else { own };
        });

        let ids = (0..cells.len() as u32).map(CellId);
        let mut leaves: Vec<CellId> = ids.filter(|id| cells[id.index()].is_leaf()).collect();
        leaves.sort_by_key(|id| cells[id.index()].start);
        let mut positions = vec![0; order.len()];
        for (position, &vertex) in order.iter().enumerate() {
            positions[vertex as usize] = position as u32;
        }
        let points = order.iter().map(|&vertex| points[vertex as usize]).collect();
        Self { cells, leaves, order, positions, points }
    }

    /// Changes each cell's radii.
    pub(super) fn resize(&mut self, change: impl Fn(usize, &mut Cell)) {
        self.cells.iter_mut().enumerate().for_each(|(id, cell)| change(id, cell));
    }

    /// The root comes first, and every cell after its parent.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline]
    pub fn cell(&self, id: CellId) -> &Cell {
        &self.cells[id.index()]
    }

    /// The leaves, in tree order.
    pub fn leaves(&self) -> &[CellId] {
        &self.leaves
    }

    /// The vertex at each position in tree order.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// The position in tree order of each vertex.
    pub fn positions(&self) -> &[u32] {
        &self.positions
    }

    /// The points, in tree order.
    pub fn points(&self) -> &[Vec3] {
        &self.points
    }

    pub fn leaf_of(&self, vertex: usize) -> CellId {
        let position = self.positions[vertex];
        self.leaves[self.leaves.partition_point(|&id| self.cell(id).start <= position) - 1]
    }

    /// The cell itself, its parent, and so on to the root.
    pub fn ancestors(&self, id: CellId) -> impl Iterator<Item = CellId> + '_ {
        std::iter::successors(Some(id), |&id| self.cell(id).parent)
    }

    /// Values by vertex, put in tree order.
    pub fn sorted<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.order.iter().map(|&vertex| values[vertex as usize]).collect()
    }

    /// Values in tree order, put back by vertex.
    pub fn unsorted<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.positions.iter().map(|&position| values[position as usize]).collect()
    }

    /// Values in tree order, cut into a slice for each of [`Self::leaves`].
    pub fn by_leaf<'a, T>(&self, mut values: &'a mut [T]) -> Vec<&'a mut [T]> {
        let counts = self.leaves.iter().map(|&id| self.cell(id).count as usize);
        counts.map(|count| values.split_off_mut(..count).expect("a value per point")).collect()
    }

    /// A length too small to matter, to stand in for a radius of zero.
    pub fn resolution(&self) -> f64 {
        let size = self.cells[0].source_radius;
        if size > 0.0 { RESOLUTION * size } else { f64::MIN_POSITIVE.sqrt().sqrt() }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..])
            + size_of_val(&self.leaves[..])
            + 2 * size_of_val(&self.order[..])
            + size_of_val(&self.points[..])
    }
}

struct Builder<'a> {
    points: &'a [Vec3],
    rule: Rule,
    leaf: LeafLimit,
    smallest: f64,
    cells: Vec<Cell>,
}

impl Builder<'_> {
    fn push(&mut self, parent: Option<CellId>, start: u32, part: &Part) {
        self.cells.push(Cell {
            parent,
            children: 0..0,
            descendants: 0,
            level: parent.map_or(0, |parent| self.cells[parent.index()].level + 1),
            start,
            count: part.count as u32,
            bounds: part.bounds,
            center: part.bounds.center(),
            source_radius: 0.0,
            target_radius: 0.0,
            reach: 0.0,
            importance: 0.0,
        });
    }

    fn divide(&mut self, id: CellId, order: &mut [u32]) {
        let cell = self.cells[id.index()].clone();
        let vertices = &mut order[cell.range()];
        let extent = split::extent(self.points, vertices);
        if self.leaf.admits(vertices.len(), extent)
            || cell.level == Octree::MAX_DEPTH
            || extent.longest_side() <= self.smallest
        {
            return;
        }
        let parts = match self.rule {
            Rule::Paper => split::octants(self.points, vertices, cell.bounds),
            Rule::Fast | Rule::Adaptive => {
                split::bisections(self.points, vertices, self.rule, self.leaf)
            }
        };
        if self.rule != Rule::Paper && parts.len() == 1 {
            return; // so far from the origin that rounding leaves no plane between the vertices
        }
        let first = self.cells.len() as u32;
        let mut start = cell.start;
        for part in &parts {
            self.push(Some(id), start, part);
            start += part.count as u32;
        }
        let children = first..self.cells.len() as u32;
        self.cells[id.index()].children = children.clone();
        children.for_each(|child| self.divide(CellId(child), order));
        self.cells[id.index()].descendants = self.cells.len() as u32 - first;
    }
}

fn farthest(points: &[Vec3], vertices: &[u32], from: Vec3) -> f64 {
    let squares = vertices.iter().map(|&vertex| points[vertex as usize].distance_squared(from));
    squares.fold(0.0, |most, square| if square > most { square } else { most }).sqrt()
}

/// Raises each corner's `squares` to that of its longest edge.
#[inline(never)]
fn stretch(points: &[Vec3], tets: &[[u32; 4]], squares: &mut [f64]) {
    let larger = |a: f64, b: f64| if a < b { b } else { a };
    for &corners in tets {
        let [a, b, c, d] = Tet::at(points, corners).0;
        let [ab, ac, ad] = [a.distance_squared(b), a.distance_squared(c), a.distance_squared(d)];
        let [bc, bd, cd] = [b.distance_squared(c), b.distance_squared(d), c.distance_squared(d)];
        for (corner, [x, y, z]) in
            corners.into_iter().zip([[ab, ac, ad], [ab, bc, bd], [ac, bc, cd], [ad, bd, cd]])
        {
            squares[corner as usize] = larger(larger(x, y), larger(z, squares[corner as usize]));
        }
    }
}

/// The vertices that share a tetrahedron with each vertex.
struct Neighbours<'a> {
    points: &'a [Vec3],
    tets: &'a [[u32; 4]],
    tets_at: Groups<u32>,
    /// The distance from each vertex to its farthest neighbour.
    reach: Vec<f64>,
}

impl<'a> Neighbours<'a> {
    fn new(points: &'a [Vec3], tets: &'a [[u32; 4]]) -> Self {
        let longest_edges = || {
            let mut reach = vec![0.0; points.len()];
            for tets in tets.chunks(1024) {
                stretch(points, tets, &mut reach);
            }
            reach.into_iter().map(f64::sqrt).collect()
        };
        let (tets_at, reach) =
            parallel::join(|| tets_at_vertices(points.len(), tets), longest_edges);
        Self { points, tets, tets_at, reach }
    }

    fn of(&self, vertex: usize, from: Vec3) -> f64 {
        let tets = self.tets_at.of(vertex).iter();
        tets.map(|&tet| farthest(self.points, &self.tets[tet as usize], from)).fold(0.0, f64::max)
    }

    fn farthest(&self, vertices: &[u32], from: Vec3, at_least: f64) -> f64 {
        vertices.iter().map(|&vertex| vertex as usize).fold(at_least, |radius, vertex| {
            let could_reach = self.points[vertex].distance(from) + self.reach[vertex];
            if could_reach > radius { radius.max(self.of(vertex, from)) } else { radius }
        })
    }
}

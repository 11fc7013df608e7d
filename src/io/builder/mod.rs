//! Collects what any reader finds, and makes a checked mesh of it.
//!
//! A *node* and a *cell* are the file's point and volume element, indexed in the order they
//! were added. They become vertices and tetrahedra only in `finish`.

mod arrays; // which of a file's data arrays are vectors or regions
mod fields; // vectors on nodes and cells
mod finish; // used vertices and distinct tetrahedra
mod regions; // named sets of cells
mod shape; // volume elements and their split
mod tags; // from a file's numbers to indices

pub use arrays::{DataArray, REGION_MASK};
pub use shape::Shape;
pub use tags::Tags;

use super::error::{ReadError, Result};
use super::limits::{self, MAX_NODES, MAX_TETS};
use crate::mesh::Vec3;

#[derive(Default)]
pub struct Builder {
    /// The format's name, for people.
    pub format: &'static str,
    /// Metres per unit of the coordinates.
    pub unit: Option<f64>,
    pub grid: Option<super::Grid>,
    /// How to get volume elements from the program that wrote this format.
    pub meshing_advice: Option<&'static str>,
    /// Points, lines and faces that were passed over.
    pub skipped: usize,
    pub regions: regions::Regions,
    pub fields: fields::Fields,
    notices: Vec<String>,
    points: Vec<Vec3>,
    node_tags: Vec<u64>,
    shapes: Vec<Shape>,
    cell_tags: Vec<u64>,
    /// The node indices of every cell's corners, for the pieces that have ended.
    corners: Vec<u32>,
    piece: Piece,
    /// Ms in A/m by cell, as far as the file gives it.
    ms: Vec<Option<f64>>,
    /// The fewest nodes along an axis of a grid, if the mesh is one.
    grid_depth: Option<usize>,
    most_tets: usize,
    curved: usize,
}

/// A part of a file that numbers its nodes by itself. Cells may precede their nodes.
#[derive(Default)]
struct Piece {
    node_offsets: Vec<usize>,
    cell_offsets: Vec<usize>,
    corner_tags: Vec<u64>,
}

impl Builder {
    pub fn new(format: &'static str) -> Self {
        Self { format, ..Self::default() }
    }

    pub fn node_count(&self) -> usize {
        self.points.len()
    }

    pub fn cell_count(&self) -> usize {
        self.shapes.len()
    }

    /// Tells the user something, once.
    pub fn notice(&mut self, sentence: String) {
        const MOST: usize = 50;
        if self.notices.len() < MOST && !self.notices.contains(&sentence) {
            self.notices.push(sentence);
        }
    }

    /// Adds the node that the file numbers `tag`, and defines at `offset`.
    pub fn node(&mut self, tag: u64, point: Vec3, offset: usize) -> Result<()> {
        // The solver raises lengths to high powers, and no body is this large in any unit.
        const FARTHEST: f64 = 1e30;
        if !point.is_finite() {
            let cause = format!("node {tag} has a coordinate that is NaN or infinite");
            return Err(ReadError::damaged(offset, &cause));
        }
        if point.abs().max_element() > FARTHEST {
            let cause = format!("node {tag} has a coordinate beyond the limit of 1e30");
            return Err(ReadError::damaged(offset, &cause));
        }
        limits::check(self.points.len() + 1, MAX_NODES, "nodes")?;
        self.points.push(point);
        self.node_tags.push(tag);
        self.piece.node_offsets.push(offset);
        Ok(())
    }

    /// Adds a volume element by its nodes' tags, corners first, and returns its index.
    pub fn cell(&mut self, tag: u64, shape: Shape, nodes: &[u64], offset: usize) -> Result<usize> {
        let Some(corners) = nodes.get(..shape.corners()) else {
            let cause = format!("element {tag} has only {} nodes", nodes.len());
            return Err(ReadError::damaged(offset, &cause));
        };
        self.most_tets += shape.most_tets();
        limits::check(self.most_tets, MAX_TETS, "tetrahedra")?;
        self.curved += usize::from(nodes.len() > corners.len());
        self.piece.corner_tags.extend_from_slice(corners);
        self.piece.cell_offsets.push(offset);
        self.shapes.push(shape);
        self.cell_tags.push(tag);
        Ok(self.shapes.len() - 1)
    }

    /// Adds the hexahedra between `nodes` per axis, which are tagged from 0 with x fastest. `keep` gets
    /// each one's number and corners. Returns the index of each that was kept.
    pub fn grid_cells(
        &mut self,
        nodes: [usize; 3],
        offset: usize,
        keep: &dyn Fn(usize, &[u64]) -> bool,
    ) -> Result<Vec<Option<usize>>> {
        self.grid_depth = nodes.into_iter().min();
        let [nx, ny, nz] = nodes.map(|count| count.max(1) as u64);
        let add = |cell: u64| {
            let (i, row) = (cell % (nx - 1), cell / (nx - 1));
            let corners = grid_corners(i + nx * (row % (ny - 1) + ny * (row / (ny - 1))), [nx, ny]);
            let is_kept = keep(cell as usize, &corners);
            is_kept.then(|| self.cell(cell, Shape::Hex, &corners, offset)).transpose()
        };
        (0..(nx - 1) * (ny - 1) * (nz - 1)).map(add).collect()
    }

    /// Sets the unit of length that the file calls `name`, or says that it is unknown.
    pub fn state_unit(&mut self, name: &str, metres: Option<f64>) {
        self.unit = metres;
        if metres.is_none() && !name.is_empty() {
            self.notice(format!("The file's unit of length, \"{name}\", is unknown: choose one."));
        }
    }

    /// Takes coordinates in metres, and makes them count in `unit`.
    pub fn convert_to(&mut self, unit: f64) {
        self.points.iter_mut().for_each(|point| *point /= unit);
        self.unit = Some(unit);
    }

    /// The cells from index `start` on, by tag.
    pub fn cells_by_tag(&self, start: usize) -> Tags {
        Tags::new(&self.cell_tags[start..], start)
    }

    /// This piece's nodes by tag. A node may be repeated, but not moved.
    pub fn nodes_by_tag(&self) -> Result<Tags> {
        let start = self.points.len() - self.piece.node_offsets.len();
        let tags = Tags::new(&self.node_tags[start..], start);
        for (node, &offset) in (start..).zip(&self.piece.node_offsets) {
            let tag = self.node_tags[node];
            if tags.index(tag).is_some_and(|first| self.points[first] != self.points[node]) {
                let cause = format!("node {tag} is defined twice, at different positions");
                return Err(ReadError::damaged(offset, &cause));
            }
        }
        Ok(tags)
    }

    /// Connects the cells to the nodes added since the last piece, and returns those by tag.
    pub fn end_piece(&mut self) -> Result<Tags> {
        let nodes = self.nodes_by_tag()?;
        let piece = std::mem::take(&mut self.piece);
        let start = self.shapes.len() - piece.cell_offsets.len();
        let mut corner_tags = piece.corner_tags.iter();
        self.corners.reserve(corner_tags.len());
        for (cell, &offset) in (start..).zip(&piece.cell_offsets) {
            for &tag in corner_tags.by_ref().take(self.shapes[cell].corners()) {
                let Some(node) = nodes.index(tag) else {
                    let cell = self.cell_tags[cell];
                    let cause = format!("element {cell} uses node {tag}, which is missing");
                    return Err(ReadError::damaged(offset, &cause));
                };
                self.corners.push(node as u32);
            }
        }
        Ok(nodes)
    }
}

/// The tags of a grid cell's corners, from that of its lowest one and the nodes along x and y.
pub fn grid_corners(low: u64, [nx, ny]: [u64; 2]) -> [u64; 8] {
    let high = low + nx * ny;
    [low, low + 1, low + nx + 1, low + nx, high, high + 1, high + nx + 1, high + nx]
}

/// Checks that a grid with these `nodes` per axis is within the limits, and counts its nodes.
pub fn grid_size(nodes: [usize; 3], file_size: usize) -> Result<usize> {
    let product = |counts: [usize; 3]| counts.into_iter().fold(1, usize::saturating_mul);
    let cells = product(nodes.map(|count| count.saturating_sub(1)));
    limits::check(cells.saturating_mul(Shape::Hex.most_tets()), MAX_TETS, "tetrahedra")?;
    limits::check(product(nodes), MAX_NODES, "nodes")?;
    limits::check_declared(product(nodes), file_size)?;
    Ok(product(nodes))
}

/// The position along each axis of a grid's node.
pub fn grid_position(node: usize, [nx, ny, _]: [usize; 3]) -> [usize; 3] {
    [node % nx, node / nx % ny, node / nx / ny]
}

use super::{Builder, Shape};
use crate::io::Loaded;
use crate::io::error::{ReadError, Result};
use crate::io::limits::{self, MAX_TETS};
use crate::mesh::{Bounds, Location, Mesh, ascending};

/// Which distinct tetrahedra each cell became.
pub(super) struct Tets {
    pub count: usize,
    pub distinct_cells: usize,
    starts: Vec<u32>,
    indices: Vec<u32>,
}

impl Tets {
    pub fn of_cell(&self, cell: usize) -> &[u32] {
        &self.indices[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }
}

impl Builder {
    pub fn finish(mut self) -> Result<Loaded> {
        self.end_piece()?;
        if self.shapes.is_empty() {
            return Err(self.no_volume());
        }
        let nodes = self.keep_used_nodes();
        limits::check(nodes.len(), Mesh::MAX_VERTICES, "vertices")?;
        let (corners, tets) = self.split_cells();
        let points = nodes.iter().map(|&node| self.points[node as usize]).collect();
        let mut mesh =
            Mesh::new(points, corners).map_err(|error| ReadError::new(error.to_string()))?;
        let mut notices = self.repairs(nodes.len(), tets.distinct_cells);
        notices.append(&mut self.notices);
        mesh.regions = std::mem::take(&mut self.regions).finish(&tets, &mut notices);
        let Self { format, unit, grid, .. } = self;
        let (ms, means) = (self.ms_by_tet(&tets), Vec::new());
        let mut loaded =
            Loaded { mesh, format, unit, notices, means, active_field: None, grid, ms };
        self.finish_fields(&nodes, &tets, &mut loaded)?;
        let main = loaded.active_field.map(|at| loaded.mesh.fields[at].location);
        if self.grid_depth.is_some() && main == Some(Location::Vertex) {
            loaded.notices.push(
                "The grid has its values at its points. If those stand for the centres of cells, as \
                 from mumax3-convert, the body is one cell short along each axis: open the OVF file \
                 instead."
                    .into(),
            );
        }
        Ok(loaded)
    }

    /// None unless every cell has one.
    fn ms_by_tet(&self, tets: &Tets) -> Option<Vec<f64>> {
        if self.ms.is_empty() {
            return None;
        }
        let mut ms = vec![0.0; tets.count];
        for cell in 0..self.shapes.len() {
            let own = (*self.ms.get(cell)?)?;
            tets.of_cell(cell).iter().for_each(|&tet| ms[tet as usize] = own);
        }
        Some(ms)
    }

    /// Renumbers the corners as vertices, and returns each vertex's node.
    fn keep_used_nodes(&mut self) -> Vec<u32> {
        let mut vertex_of = vec![None; self.points.len()];
        self.corners.iter().for_each(|&node| vertex_of[node as usize] = Some(0));
        let mut nodes = Vec::new();
        for (node, vertex) in (0..).zip(&mut vertex_of).filter(|(_, vertex)| vertex.is_some()) {
            *vertex = Some(nodes.len() as u32);
            nodes.push(node);
        }
        self.corners.iter_mut().for_each(|node| *node = vertex_of[*node as usize].unwrap_or(0));
        nodes
    }

    fn split_cells(&mut self) -> (Vec<[u32; 4]>, Tets) {
        let mut corners = Vec::with_capacity(self.most_tets);
        let mut starts = vec![0];
        let mut rest = &std::mem::take(&mut self.corners)[..];
        for shape in &self.shapes {
            let own;
            (own, rest) = rest.split_at(shape.corners());
            shape.split(own, &mut corners);
            starts.push(corners.len() as u32);
        }
        let mut indices = first_occurrences(&corners);
        let is_new = |ends: &&[u32]| (ends[0]..ends[1]).any(|tet| indices[tet as usize] == tet);
        let distinct_cells = starts.windows(2).filter(is_new).count();
        let mut count = 0;
        for tet in 0..corners.len() {
            let first = indices[tet] as usize;
            if first == tet {
                corners[count] = corners[tet];
                indices[tet] = count as u32;
                count += 1;
            } else {
                indices[tet] = indices[first];
            }
        }
        corners.truncate(count);
        (corners, Tets { count, distinct_cells, starts, indices })
    }

    fn repairs(&self, vertices: usize, distinct_cells: usize) -> Vec<String> {
        let split = self.shapes.iter().filter(|&&shape| shape != Shape::Tet).count();
        let counts = [
            (self.curved, "Higher-order elements reduced to their corners, with straight edges"),
            (split, "Hexahedra, prisms, pyramids or grid cells split into tetrahedra"),
            (self.shapes.len() - distinct_cells, "Repeated elements counted only once"),
            (self.skipped, "Surface, line and point elements left out"),
            (
                self.points.len() - vertices,
                "Nodes left out, as no tetrahedron has them as a corner",
            ),
        ];
        let happened = counts.into_iter().filter(|&(count, _)| count > 0);
        happened.map(|(count, what)| format!("{what}: {count}.")).collect()
    }

    fn no_volume(&self) -> ReadError {
        let size = Bounds::around(self.points.iter().copied()).size();
        let advice = self.meshing_advice.unwrap_or("mesh the volume in 3D, and export that");
        ReadError::new(if self.points.is_empty() {
            format!(
                "this {} file has no nodes and no tetrahedra, so it is truncated or holds no \
                 mesh: {advice}",
                self.format
            )
        } else if self.grid_depth == Some(1) {
            "this is a flat 2D grid, which lacks its thickness, and a volume is needed: if it was \
             converted from mumax3 or OOMMF, open the OVF file instead; else extrude it"
                .into()
        } else if size.min_element() <= 1e-12 * size.max_element() {
            format!(
                "this is a flat 2D mesh with no tetrahedra, and a volume mesh is needed: \
                 extrude the surface to give it a thickness, then {advice}"
            )
        } else if self.skipped > 0 {
            format!("this is only a surface mesh, with no tetrahedra in its volume: {advice}")
        } else {
            format!(
                "the file has nodes but no tetrahedra, so it is truncated or was not meshed: \
                 {advice}"
            )
        })
    }
}

/// For each tetrahedron, the first one with the same corners in any order.
fn first_occurrences(tets: &[[u32; 4]]) -> Vec<u32> {
    const VERTEX_BITS: u32 = 25;
    const INDEX_BITS: u32 = 128 - 4 * VERTEX_BITS;
    const { assert!(Mesh::MAX_VERTICES < 1 << VERTEX_BITS && MAX_TETS < 1 << INDEX_BITS) };
    let key = |(index, &tet): (usize, &[u32; 4])| {
        let sorted = ascending(tet);
        let corners = sorted.iter().fold(0, |key, &vertex| key << VERTEX_BITS | u128::from(vertex));
        corners << INDEX_BITS | index as u128
    };
    let index = |key: u128| (key % (1 << INDEX_BITS)) as u32;
    let mut keys: Vec<u128> = tets.iter().enumerate().map(key).collect();
    keys.sort_unstable();
    let mut first = vec![0; tets.len()];
    for same in keys.chunk_by(|a, b| a >> INDEX_BITS == b >> INDEX_BITS) {
        same.iter().for_each(|&key| first[index(key) as usize] = index(same[0]));
    }
    first
}

use serde::Deserialize;

use super::{Probed, Solved};
use crate::fmm::{Cell, Decisions};
use crate::io::{self, Array};
use crate::mesh::{Bounds, Vec3};
use crate::problem::ProblemError;

/// A file format for a result. Everything in the file is SI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ResultExport"))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Export {
    /// A row for each vertex.
    Csv,
    /// The mesh with its regions, Ms, m, u and H.
    Vtu,
    /// The octree's cells, as VTU.
    Octree,
    /// The M of each cell, where the mesh came from a grid.
    Ovf,
}

impl Solved {
    /// The bytes of a file that holds the result.
    pub fn export(&self, kind: Export) -> Result<Vec<u8>, ProblemError> {
        let loaded = self.body();
        let points: Vec<Vec3> =
            loaded.points().iter().map(|p| p * self.problem().metres()).collect();
        Ok(match kind {
            Export::Csv => io::csv::write(&points, &self.m, &self.u, &self.h, &[]).into_bytes(),
            Export::Vtu => {
                let results = results(&self.m, &self.u, &self.h);
                // The means at the vertices blur a jump, so each cell then gets its own m too.
                let cells = self.nodes.as_ref().map(|_| 0..loaded.tets().len());
                let cells: Option<Vec<Vec3>> =
                    cells.map(|cells| cells.map(|tet| self.m_in(tet)).collect());
                let mut materials = vec![Array::Scalars("Ms", self.problem().ms())];
                materials.extend(cells.as_ref().map(|m| Array::Vectors(io::M_PER_CELL, m)));
                io::write_vtu(
                    &points,
                    loaded.tets(),
                    (loaded.regions(), Some(self.problem().metres())),
                    &results,
                    &materials,
                )
            }
            Export::Ovf => {
                let mesh = loaded.mesh().ok_or(ProblemError::NoGrid)?;
                let cells = io::Cells::of(mesh).ok_or(ProblemError::NoGrid)?;
                let in_tet = |tet| self.m_at_corners(tet).map(|m| self.problem().ms()[tet] * m);
                cells.write_ovf(mesh, self.problem().metres(), &in_tet)
            }
            Export::Octree => octree_vtu(
                self.plan().decisions().ok_or(ProblemError::NoOctree)?,
                self.problem().metres(),
            ),
        })
    }
}

#[doc(hidden)]
impl Probed {
    pub fn csv(&self) -> Vec<u8> {
        io::csv::write(&self.points, &self.m, &self.u, &self.h, &self.b).into_bytes()
    }

    pub fn vtu(&self) -> Vec<u8> {
        let arrays =
            [&results(&self.m, &self.u, &self.h)[..], &[Array::Vectors("B", &self.b)]].concat();
        io::write_vtu(&self.points, &[], (&[], None), &arrays, &[])
    }
}

fn results<'a>(m: &'a [Vec3], u: &'a [f64], h: &'a [Vec3]) -> [Array<'a>; 3] {
    [Array::Vectors("m", m), Array::Scalars("u", u), Array::Vectors("H", h)]
}

fn octree_vtu(Decisions { tree, interactions, .. }: &Decisions, metres: f64) -> Vec<u8> {
    let cells = tree.cells();
    let counts = |of: &dyn Fn(usize, &Cell) -> usize| -> Vec<u32> {
        cells.iter().enumerate().map(|(index, cell)| of(index, cell) as u32).collect()
    };
    let lengths =
        |of: fn(&Cell) -> f64| -> Vec<f64> { cells.iter().map(|c| of(c) * metres).collect() };
    let centers: Vec<Vec3> = cells.iter().map(|cell| cell.center * metres).collect();
    let scaled = |Bounds { min, max }| Bounds { min: min * metres, max: max * metres };
    let boxes: Vec<Bounds> = cells.iter().map(|cell| scaled(cell.bounds)).collect();
    io::write_boxes_vtu(
        &boxes,
        &[
            Array::Integers("level", &counts(&|_, cell| cell.level as usize)),
            Array::Integers("is_leaf", &counts(&|_, cell| cell.is_leaf().into())),
            Array::Integers("vertices", &counts(&|_, cell| cell.count as usize)),
            Array::Integers("near_cells", &counts(&|index, _| interactions.near.of(index).len())),
            Array::Integers("far_cells", &counts(&|index, _| interactions.far.of(index).len())),
            Array::Vectors("center", &centers),
            Array::Scalars("source_radius", &lengths(|cell| cell.source_radius)),
            Array::Scalars("target_radius", &lengths(|cell| cell.target_radius)),
        ],
    )
}

use std::ops::Range;

use crate::io::builder::{Builder, DataArray, Shape, grid_position, grid_size};
use crate::io::error::{ReadError, Result};
use crate::io::number::whole;
use crate::io::scanner::Scanner;
use crate::mesh::{Location, Vec3};

/// A legacy file's contents, or one piece of an XML file.
#[derive(Default)]
pub struct Dataset<'a> {
    pub points: DataArray,
    /// Points per axis, for a structured grid.
    pub grid: Option<[usize; 3]>,
    pub file_size: usize,
    pub connectivity: DataArray,
    /// At the connectivity's first number if it is text, to find a faulty cell's line.
    pub connectivity_text: Option<Scanner<'a>>,
    /// Each cell's nodes within the connectivity.
    pub cells: Vec<Range<usize>>,
    pub types: DataArray,
    pub point_data: Vec<DataArray>,
    pub cell_data: Vec<DataArray>,
}

const VOXEL: u64 = 11;

/// `None` for a point, line or face.
fn shape_of(cell_type: f64, offset: usize) -> Result<Option<Shape>> {
    Ok(Some(match whole(cell_type) {
        Some(10 | 24 | 71 | 78) => Shape::Tet,
        Some(VOXEL | 12 | 25 | 29 | 33 | 72 | 79) => Shape::Hex,
        Some(13 | 26 | 31 | 32 | 73 | 80) => Shape::Prism,
        Some(14 | 27 | 37 | 74 | 81) => Shape::Pyramid,
        Some(0..=9 | 21..=23 | 28 | 30 | 34..=36 | 68..=70 | 75..=77) => return Ok(None),
        other => {
            let kind = if other == Some(42) { " (polyhedron)" } else { "" };
            let what = format!("VTK cell type {cell_type}{kind}");
            let remedy = "apply ParaView's Tetrahedralize filter";
            return Err(ReadError::unsupported(offset, &what, remedy));
        }
    }))
}

impl Dataset<'_> {
    /// Takes the cells from the offsets at which they end.
    pub fn set_cell_ends(&mut self, ends: &[f64], offset: usize) -> Result<()> {
        let mut start = 0;
        for (cell, &end) in ends.iter().enumerate() {
            if !(start as f64..=self.connectivity.values.len() as f64).contains(&end) {
                let cause = format!("the offset of cell {cell} is outside the connectivity");
                return Err(ReadError::damaged(offset, &cause));
            }
            self.cells.push(start..end as usize);
            start = end as usize;
        }
        Ok(())
    }

    /// Lays out a structured grid, given the point at each position along the axes.
    pub fn set_grid_points(&mut self, point: &dyn Fn([usize; 3]) -> Vec3) -> Result<()> {
        let grid = self.grid.unwrap_or_default();
        let points =
            (0..grid_size(grid, self.file_size)?).map(|node| point(grid_position(node, grid)));
        self.points.values = points.flat_map(|point| point.to_array()).collect();
        Ok(())
    }

    /// Lays out a rectilinear grid.
    pub fn set_grid_axes(&mut self, axes: &[DataArray]) -> Result<()> {
        let lengths = axes.iter().map(|axis| axis.values.len());
        if !self.grid.is_some_and(|grid| lengths.eq(grid)) {
            let cause = "the coordinates do not match the grid's dimensions";
            return Err(ReadError::damaged(axes.first().map_or(0, |axis| axis.offset), cause));
        }
        self.set_grid_points(&|at| Vec3::from([0, 1, 2].map(|axis| axes[axis].values[at[axis]])))
    }

    pub fn add_to(self, builder: &mut Builder) -> Result<()> {
        let (first_node, first_cell) = (builder.node_count(), builder.cell_count());
        let (points, _) = self.points.values.as_chunks();
        for (tag, &point) in (0..).zip(points) {
            builder.node(tag, Vec3::from(point), self.points.offset)?;
        }
        let (of_cells, of_points) =
            (Marks::of_cells(&self.cell_data), Marks::of_points(&self.point_data));
        let hidden = std::cell::Cell::new(0);
        let is_shown = |cell: usize, corners: &[u64]| {
            let is_hidden =
                of_cells.hide(cell) || corners.iter().any(|&at| of_points.hide(at as usize));
            hidden.set(hidden.get() + usize::from(is_hidden));
            !is_hidden
        };
        let cells = match self.grid {
            Some(grid) => {
                check_length(&self.points, 3, grid_size(grid, self.file_size)?, "points")?;
                builder.grid_cells(grid, self.points.offset, &is_shown)?
            }
            None => self.add_cells(builder, points.len(), &is_shown)?,
        };
        if hidden.get() > 0 {
            builder.notice(format!("Hidden and ghost cells left out: {}.", hidden.get()));
        }
        builder.end_piece()?;
        if builder.cell_count() == first_cell {
            return Ok(());
        }
        for (arrays, rows, things) in
            [(&self.point_data, points.len(), "points"), (&self.cell_data, cells.len(), "cells")]
        {
            arrays.iter().try_for_each(|a| check_length(a, a.components, rows, things))?;
        }
        let point_data: Vec<_> = self.point_data.iter().collect();
        let cell_data: Vec<_> = self.cell_data.iter().collect();
        builder.add_vectors(&point_data, Location::Vertex, "", &|row| Some(first_node + row));
        builder.add_vectors(&cell_data, Location::Cell, "", &|row| cells[row]);
        builder.add_regions(&cell_data, &|row| cells[row])
    }

    /// Returns the builder's index for each cell that has a volume.
    fn add_cells(
        &self,
        builder: &mut Builder,
        points: usize,
        is_shown: &dyn Fn(usize, &[u64]) -> bool,
    ) -> Result<Vec<Option<usize>>> {
        check_length(&self.types, 1, self.cells.len(), "cells")?;
        let mut indices = Vec::with_capacity(self.cells.len());
        let mut nodes = Vec::new();
        for (cell, (range, &cell_type)) in self.cells.iter().zip(&self.types.values).enumerate() {
            let Some(shape) = shape_of(cell_type, self.types.offset)? else {
                builder.skipped += 1;
                indices.push(None);
                continue;
            };
            nodes.clear();
            for position in range.clone() {
                let node = self.connectivity.values[position];
                nodes.push(whole(node).filter(|&node| node < points as u64).ok_or_else(|| {
                    let cause = format!(
                        "cell {cell} uses node {node}, which is missing from the {points} points"
                    );
                    ReadError::damaged(self.connectivity_offset(position), &cause)
                })?);
            }
            if cell_type == VOXEL as f64 && nodes.len() == 8 {
                nodes.swap(2, 3);
                nodes.swap(6, 7);
            }
            let add = || builder.cell(cell as u64, shape, &nodes, self.connectivity.offset);
            indices.push(is_shown(cell, &nodes).then(add).transpose()?);
        }
        Ok(indices)
    }

    fn connectivity_offset(&self, position: usize) -> usize {
        let Some(mut scan) = self.connectivity_text else { return self.connectivity.offset };
        for _ in 0..=position {
            scan.word();
        }
        scan.last_offset()
    }
}

/// The arrays that leave cells out, each with the bits that do so.
struct Marks<'a>(Vec<(&'a [f64], u8)>);

impl<'a> Marks<'a> {
    /// VTK's bits stand for a copy of another piece's cell, one that finer cells replace, and a hidden one.
    fn of_cells(arrays: &'a [DataArray]) -> Self {
        Self::new(
            arrays,
            &[("vtkGhostType", 1 | 8 | 32), ("vtkGhostLevels", 255), ("avtGhostZones", 255)],
        )
    }

    /// A hidden point hides its cells.
    fn of_points(arrays: &'a [DataArray]) -> Self {
        Self::new(arrays, &[("vtkGhostType", 2)])
    }

    fn new(arrays: &'a [DataArray], known: &[(&str, u8)]) -> Self {
        let marks = |array: &'a DataArray| {
            Some((&array.values[..], known.iter().find(|one| one.0 == array.name)?.1))
        };
        Self(arrays.iter().filter_map(marks).collect())
    }

    fn hide(&self, row: usize) -> bool {
        self.0
            .iter()
            .any(|(values, bits)| values.get(row).is_some_and(|&value| value as u8 & bits != 0))
    }
}

pub fn check_length(array: &DataArray, width: usize, rows: usize, things: &str) -> Result<()> {
    let (name, found) = (&array.name, array.values.len());
    if Some(found) == width.checked_mul(rows) {
        return Ok(());
    }
    let cause =
        format!("the array \"{name}\" has {found} values, not {width} for each of {rows} {things}");
    Err(ReadError::cut_short(array.offset, &cause))
}

use super::dataset::Dataset;
use crate::io::builder::{Builder, DataArray};
use crate::io::error::{ReadError, Result, quote};
use crate::io::limits::{self, MAX_PARTS};
use crate::io::number::{self, Binary, Kind};
use crate::io::scanner::{Scanner, keyword};
use crate::io::{decode, formats::vtk};
use crate::mesh::{Location, Vec3};

struct Reader<'a> {
    scan: Scanner<'a>,
    binary: bool,
    dataset: Dataset<'a>,
    /// What the arrays that follow belong to, and how many rows they have.
    section: Option<(Location, usize)>,
}

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes);
    scan.row();
    // The title is free text, and may be blank.
    let binary = loop {
        match keyword(scan.word()).as_str() {
            "" => return Err(scan.expected("ASCII or BINARY, and DATASET", b"")),
            mode @ ("ascii" | "binary") if scan.accept("dataset") => break mode == "binary",
            _ => {}
        }
    };
    let word = scan.word();
    let kind = keyword(word);
    match kind.as_str() {
        "unstructured_grid" | "structured_grid" | "structured_points" | "rectilinear_grid" => {}
        "polydata" => return Err(vtk::surface_only()),
        _ => return Err(scan.expected("a dataset such as UNSTRUCTURED_GRID", word)),
    }
    let mut reader = Reader { scan, binary, dataset: Dataset::default(), section: None };
    reader.dataset.types = DataArray::new("CELL_TYPES".into(), 1, bytes.len());
    reader.dataset.file_size = bytes.len();
    reader.read_sections(&kind)?;
    let mut builder = Builder::new("legacy VTK");
    reader.dataset.add_to(&mut builder)?;
    Ok(builder)
}

impl Reader<'_> {
    fn read_sections(&mut self, kind: &str) -> Result<()> {
        let (mut origin, mut spacing, mut axes) = (Vec3::ZERO, Vec3::ONE, Vec::new());
        let mut low = Vec3::ZERO;
        while !self.scan.is_done() {
            let word = self.scan.word();
            match keyword(word).as_str() {
                "points" => {
                    let count = self.scan.count("points")?;
                    self.dataset.points = self.typed("POINTS".into(), 3, count)?;
                }
                "cells" => self.cells()?,
                "cell_types" => {
                    let count = self.scan.count("cells")?;
                    self.dataset.types = self.values("CELL_TYPES".into(), 1, count, "int")?;
                }
                "dimensions" => {
                    let counts = self.scan.vector("a dimension")?;
                    self.dataset.grid = Some(counts.to_array().map(|count| count as usize));
                }
                "extent" => {
                    let mut grid = [0; 3];
                    for (axis, count) in grid.iter_mut().enumerate() {
                        low[axis] = self.scan.real("an extent")?;
                        *count = (self.scan.real("an extent")? - low[axis] + 1.0) as usize;
                    }
                    self.dataset.grid = Some(grid);
                }
                // Old files give 0 for each hidden point.
                "blanking" => {
                    let count = self.scan.count("points")?;
                    let mut marks = self.typed("vtkGhostType".into(), 1, count)?;
                    for mark in &mut marks.values {
                        *mark = if *mark == 0.0 { 2.0 } else { 0.0 };
                    }
                    self.dataset.point_data.push(marks);
                }
                "origin" => origin = self.scan.vector("a coordinate")?,
                "spacing" | "aspect_ratio" => spacing = self.scan.vector("a spacing")?,
                "x_coordinates" | "y_coordinates" | "z_coordinates" => {
                    let count = self.scan.count("coordinates")?;
                    axes.push(self.typed("COORDINATES".into(), 1, count)?);
                }
                "point_data" => self.section = Some((Location::Vertex, self.rows()?)),
                "cell_data" => self.section = Some((Location::Cell, self.rows()?)),
                "field" => self.field()?,
                _ => self.attribute(word)?,
            }
        }
        match kind {
            "rectilinear_grid" => self.dataset.set_grid_axes(&axes),
            "structured_points" => self
                .dataset
                .set_grid_points(&|at| origin + spacing * (low + Vec3::from(at.map(|i| i as f64)))),
            _ => Ok(()),
        }
    }

    /// The count is not checked against the file's size, since no array need follow.
    fn rows(&mut self) -> Result<usize> {
        Ok(usize::try_from(self.scan.tag("a count")?).unwrap_or(usize::MAX))
    }

    fn cells(&mut self) -> Result<()> {
        let (count, size) = (self.scan.count("cells")?, self.scan.count("numbers")?);
        self.dataset.cells.clear();
        if self.scan.accept("offsets") {
            let offsets = self.typed("OFFSETS".into(), 1, count)?;
            self.scan.expect("CONNECTIVITY")?;
            let kind = keyword(self.scan.word());
            self.connectivity(size, &kind)?;
            return self
                .dataset
                .set_cell_ends(offsets.values.get(1..).unwrap_or(&[]), offsets.offset);
        }
        self.connectivity(size, "int")?;
        let Dataset { connectivity, cells, .. } = &mut self.dataset;
        let mut start = 0;
        for cell in 0..count {
            let nodes = connectivity.values.get(start).and_then(|&nodes| number::whole(nodes));
            let Some(nodes) = nodes.filter(|&nodes| nodes < (size - start) as u64) else {
                let cause = format!("cell {cell} runs past the {size} numbers of CELLS");
                return Err(ReadError::damaged(connectivity.offset, &cause));
            };
            cells.push(start + 1..start + 1 + nodes as usize);
            start += 1 + nodes as usize;
        }
        Ok(())
    }

    fn connectivity(&mut self, size: usize, kind: &str) -> Result<()> {
        self.dataset.connectivity_text = (!self.binary).then_some(self.scan);
        self.dataset.connectivity = self.values("CELLS".into(), 1, size, kind)?;
        Ok(())
    }

    fn field(&mut self) -> Result<()> {
        self.scan.word();
        for _ in 0..self.scan.count("arrays")? {
            let name = self.name();
            if name != "NULL_ARRAY" {
                let (components, rows) = (self.scan.count("components")?, self.rows()?);
                let array = self.typed(name, components, rows)?;
                // FIELD may also hold data that is not per point or cell.
                if self.section.is_some_and(|(_, expected)| rows == expected) {
                    self.keep(array)?;
                }
            }
        }
        Ok(())
    }

    fn attribute(&mut self, word: &[u8]) -> Result<()> {
        let unknown = self.scan.expected("a VTK keyword", word);
        let Some((_, rows)) = self.section else { return Err(unknown) };
        let name = self.name();
        let array = match keyword(word).as_str() {
            "scalars" => {
                let kind = keyword(self.scan.word());
                let mut ahead = self.scan;
                let components =
                    number::integer(ahead.line()).map(|_| self.scan.count("components"));
                if self.scan.accept("lookup_table") {
                    self.scan.word();
                }
                self.values(name, components.unwrap_or(Ok(1))?, rows, &kind)?
            }
            "vectors" => DataArray { active: true, ..self.typed(name, 3, rows)? },
            "normals" => self.typed(name, 3, rows)?,
            "tensors" => self.typed(name, 9, rows)?,
            "tensors6" => self.typed(name, 6, rows)?,
            "global_ids" | "pedigree_ids" | "edge_flags" | "process_ids" => {
                return self.typed(name, 1, rows).map(drop);
            }
            "texture_coordinates" => {
                let components = self.scan.count("components")?;
                return self.typed(name, components, rows).map(drop);
            }
            colours @ ("color_scalars" | "lookup_table") => {
                let count = self.scan.count("colours")?;
                let rows = if colours == "lookup_table" { 4 } else { rows };
                return self.values(name, count, rows, "unsigned_char").map(drop);
            }
            _ => return Err(unknown),
        };
        self.keep(array)
    }

    fn keep(&mut self, array: DataArray) -> Result<()> {
        let arrays = match self.section {
            Some((Location::Cell, _)) => &mut self.dataset.cell_data,
            _ => &mut self.dataset.point_data,
        };
        if matches!(array.components, 1 | 3) {
            arrays.push(array);
        }
        limits::check(arrays.len(), MAX_PARTS, "arrays")
    }

    /// Names have their spaces and other awkward bytes written as `%20`.
    fn name(&mut self) -> String {
        let (mut rest, mut name) = (self.scan.word(), Vec::new());
        while let [byte, after @ ..] = rest {
            let hex = |digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
            let escaped = after.get(..2).filter(|_| *byte == b'%').and_then(hex);
            name.push(escaped.unwrap_or(*byte));
            rest = &after[if escaped.is_some() { 2 } else { 0 }..];
        }
        decode::name(&name)
    }

    /// An array whose type is the next word.
    fn typed(&mut self, name: String, components: usize, rows: usize) -> Result<DataArray> {
        let kind = keyword(self.scan.word());
        self.values(name, components, rows, &kind)
    }

    fn values(
        &mut self,
        name: String,
        components: usize,
        rows: usize,
        kind: &str,
    ) -> Result<DataArray> {
        let layout = layout_of(kind);
        if layout.is_none() && !matches!(kind, "string" | "utf8_string" | "bit") {
            return Err(self.scan.expected("a type such as float", kind.as_bytes()));
        }
        let count = (rows as u64).saturating_mul(components as u64);
        let count = if kind == "bit" && self.binary { count.div_ceil(8) } else { count };
        let size = layout.filter(|_| self.binary).map_or(1, |layout| layout.size);
        let count =
            self.scan.room_for(count, size, &format!("values of {}", quote(name.as_bytes())))?;
        if self.binary || kind.ends_with("string") {
            self.scan.line();
        }
        let mut array = DataArray::new(name, components, self.scan.offset());
        match layout {
            Some(layout) if self.binary => {
                array.values = layout.decode_all(self.scan.take(count * size, "data")?)
            }
            None if kind != "bit" => (0..count).try_for_each(|_| self.skip_string())?,
            None if self.binary => drop(self.scan.take(count, "data")?),
            _ => array.read(&mut self.scan, count)?,
        }
        match layout {
            Some(layout) => array.integer = layout.kind != Kind::Real,
            None => array.components = 0,
        }
        self.skip_metadata();
        Ok(array)
    }

    fn skip_string(&mut self) -> Result<()> {
        if !self.binary {
            self.scan.line();
            return Ok(());
        }
        // The top two bits of a length say how many bytes it has.
        let first = self.scan.take(1, "a string")?[0];
        let more = self.scan.take((8 >> (first >> 6)) - 1, "a string")?;
        let length = more.iter().fold(u64::from(first & 63), |n, &byte| n << 8 | u64::from(byte));
        let length = self.scan.room_for(length, 1, "letters")?;
        self.scan.take(length, "a string").map(drop)
    }

    /// A blank line should end the block, but editors add and remove those.
    fn skip_metadata(&mut self) {
        if !self.scan.accept("metadata") {
            return;
        }
        loop {
            let mut ahead = self.scan;
            let words: Vec<String> = ahead.row().words().take(2).map(keyword).collect();
            let words: Vec<&str> = words.iter().map(String::as_str).collect();
            let inside = match words[..] {
                // A component's name, or a key's value.
                [_] => true,
                ["information", _] => true,
                ["name" | "data", _] => {
                    let fourth = self.scan.peek_row().words().nth(3);
                    fourth.is_none_or(|word| layout_of(&keyword(word)).is_none())
                }
                _ => false,
            };
            if !inside {
                return;
            }
            self.scan = ahead;
        }
    }
}

fn layout_of(name: &str) -> Option<Binary> {
    let unsigned = name.starts_with("unsigned_") || name.starts_with("vtktypeuint");
    let integer = if unsigned { Kind::Unsigned } else { Kind::Signed };
    let (kind, size) =
        match name.rsplit('_').next()?.trim_start_matches("vtktype").trim_start_matches('u') {
            "char" | "int8" => (integer, 1),
            "short" | "int16" => (integer, 2),
            "int" | "int32" | "vtkidtype" => (integer, 4),
            "long" | "int64" => (integer, 8),
            "float" | "float32" => (Kind::Real, 4),
            "double" | "float64" => (Kind::Real, 8),
            _ => return None,
        };
    Some(Binary { kind, size, big_endian: true })
}

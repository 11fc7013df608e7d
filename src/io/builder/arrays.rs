//! Formats such as VTK and Tecplot store bare arrays. Their names and shapes say what they are.

use super::Builder;
use crate::io::error::Result;
use crate::io::scanner::Scanner;
use crate::mesh::{Location, Vec3};

/// The prefix of a cell array that is 1 in the region named by the rest.
pub const REGION_MASK: &str = "region: ";

/// A row of `components` numbers for each node or element.
#[derive(Clone, Default)]
pub struct DataArray {
    pub name: String,
    pub components: usize,
    pub values: Vec<f64>,
    /// Where the array starts, or where its first value that is not finite stands.
    pub offset: usize,
    /// Stored with an integer type.
    pub integer: bool,
    /// Marked as the file's main vector.
    pub active: bool,
    pub has_nan: bool,
}

impl DataArray {
    pub fn new(name: String, components: usize, offset: usize) -> Self {
        Self { name, components, offset, ..Self::default() }
    }

    pub fn push(&mut self, value: f64, offset: usize) {
        if !value.is_finite() && !self.has_nan {
            (self.has_nan, self.offset) = (true, offset);
        }
        self.values.push(value);
    }

    /// Reads `count` values of text.
    pub fn read(&mut self, scan: &mut Scanner, count: usize) -> Result<()> {
        let what = format!("a value of \"{}\"", self.name);
        for _ in 0..count {
            let value = scan.real(&what)?;
            self.push(value, scan.last_offset());
        }
        Ok(())
    }

    /// How surely this array holds region numbers, if it can.
    fn region_rank(&self) -> Option<usize> {
        const NEVER: &[&str] =
            &["vtk", "global", "original", "process", "partition", "rank", "ghost", REGION_MASK];
        const WEAK_TO_STRONG: &[&str] = &[
            "geometrical",
            "scalars",
            "index",
            "ref",
            "attribute",
            "entity",
            "block",
            "group",
            "label",
            "marker",
            "tag",
            "grain",
            "body",
            "phase",
            "mtl",
            "mat_",
            "matid",
            "domain",
            "material",
            "physical",
            "region",
        ];
        let name = self.name.to_ascii_lowercase();
        let unusable = self.components != 1
            || NEVER.iter().any(|word| name.contains(word))
            || self.values.iter().any(|value| value.fract() != 0.0)
            || (name == "gmsh:physical" && self.values.iter().all(|&value| value == 0.0));
        let named = WEAK_TO_STRONG.iter().rposition(|word| name.contains(word));
        // Numbers that never repeat from one cell to the next are the cells' own.
        let repeats = || self.values.windows(2).any(|pair| pair[0] == pair[1]);
        match named {
            _ if unusable => None,
            Some(rank) => Some(rank + 1),
            None if name == "sd" => Some(WEAK_TO_STRONG.len()),
            None => (self.integer && repeats()).then_some(0),
        }
    }
}

/// Splits a name such as `M_x`, `Mx (A/m)`, `m[0]` or `m:0` into a stem and an axis.
pub fn component_of(name: &str) -> Option<(&str, usize)> {
    let name = name.trim();
    let indexed = name.strip_suffix([']', ')']).filter(|name| name.ends_with(['0', '1', '2']));
    let bare = indexed.or_else(|| name.split(['(', '[', '<', '/']).next())?.trim_end();
    let last = bare.chars().next_back()?.to_ascii_lowercase();
    let axis = "xyz".find(last).or("012".find(last))?;
    Some((bare[..bare.len() - 1].trim_end_matches(['_', ' ', ':', '.', '-', '[', '(']), axis))
}

impl Builder {
    /// Adds each array of three components, and each x, y and z of one stem, as a field.
    ///
    /// `index_of` gives a row's node or cell, and `suffix` goes after every name.
    pub fn add_vectors(
        &mut self,
        arrays: &[&DataArray],
        location: Location,
        suffix: &str,
        index_of: &dyn Fn(usize) -> Option<usize>,
    ) {
        let parts: Vec<_> = arrays
            .iter()
            .map(|array| component_of(&array.name).filter(|_| array.components == 1))
            .collect();
        let part = |wanted| Some(arrays[parts.iter().position(|&part| part == Some(wanted))?]);
        for (&array, &own) in arrays.iter().zip(&parts) {
            let (name, sources) = match own {
                Some((stem, 0)) if !stem.is_empty() => match (part((stem, 1)), part((stem, 2))) {
                    (Some(y), Some(z)) => (stem, [array, y, z]),
                    _ => continue,
                },
                _ if array.components == 3 => (array.name.as_str(), [array; 3]),
                _ => continue,
            };
            let name = format!("{}{suffix}", if name.is_empty() { "vectors" } else { name });
            let Some(field) = self.field(&name, location, array.offset) else { return };
            field.active |= array.active;
            if let Some(source) = sources.iter().find(|source| source.has_nan) {
                field.offset = source.offset;
            }
            let width = array.components;
            let rows = sources.iter().map(|source| source.values.len() / width).min().unwrap_or(0);
            for (row, index) in (0..rows).filter_map(|row| Some((row, index_of(row)?))) {
                let value = [0, 1, 2].map(|axis| sources[axis].values[row * width + axis % width]);
                field.set(index, Vec3::from(value));
            }
        }
    }

    /// Takes the regions from the cell array that most looks like them. -1 is no region.
    pub fn add_regions(
        &mut self,
        arrays: &[&DataArray],
        cell_of: &dyn Fn(usize) -> Option<usize>,
    ) -> Result<()> {
        let by_cell = |array: &DataArray| -> Vec<(usize, i64)> {
            let rows = array.values.iter().enumerate();
            rows.filter_map(|(row, &value)| Some((cell_of(row)?, value as i64))).collect()
        };
        let ranked = arrays.iter().filter_map(|array| Some((array.region_rank()?, array)));
        if let Some((_, array)) = ranked.rev().max_by_key(|&(rank, _)| rank) {
            self.notice(format!("The regions come from the cell array \"{}\".", array.name));
            for (cell, number) in by_cell(array).into_iter().filter(|&(_, number)| number != -1) {
                self.regions.label(cell, number)?;
            }
        }
        for array in arrays.iter().filter(|array| array.components == 1) {
            if let Some(name) = array.name.strip_prefix(REGION_MASK) {
                let inside = by_cell(array).into_iter().filter(|&(_, value)| value == 1);
                self.regions.add(name, inside.map(|(cell, _)| cell))?;
            }
        }
        Ok(())
    }
}

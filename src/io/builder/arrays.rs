//! Formats such as VTK and Tecplot store bare arrays. Their names and shapes say what they are.

use super::Builder;
use crate::io::error::Result;
use crate::io::names::{Component, component_of, magnetization_rank, magnetization_unit};
use crate::io::scanner::Scanner;
use crate::io::units;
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
    /// The unit that the file states separately from the array's name.
    pub unit: String,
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

    /// In A/m.
    fn magnetization_unit(&self) -> Option<f64> {
        units::magnetization(&self.unit).or_else(|| magnetization_unit(&self.name))
    }

    /// Whether it holds a saturation magnetization for each cell.
    fn is_ms(&self) -> bool {
        let name = units::split(&self.name).0.to_ascii_lowercase().replace(['_', ' '], "");
        self.components == 1
            && ["ms", "msat", "saturationmagnetization"].contains(&&name[..])
            && self.values.iter().all(|ms| (0.0..=1e15).contains(ms))
            // Without a unit, small numbers could be tesla, or shares.
            && (self.magnetization_unit().is_some() || self.values.iter().any(|&ms| ms > 100.0))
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
            || self.is_ms()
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
        let mut names: Vec<String> = Vec::new();
        for (at, (&array, &own)) in arrays.iter().zip(&parts).enumerate() {
            // Where a name repeats, its next components are those after this one.
            let part = |own: Component, axis| {
                let is_it = |&other: &usize| parts[other] == Some(Component { axis, ..own });
                Some(arrays[(at..parts.len()).chain(0..at).find(is_it)?])
            };
            let (name, step, sources) = match own {
                Some(own @ Component { stem, axis: first @ (0 | 1), step }) if !stem.is_empty() => {
                    let is_first =
                        first == 0 || part(own, 0).is_none() && magnetization_rank(stem) > 0;
                    match (is_first, part(own, first + 1), part(own, first + 2)) {
                        (true, Some(y), Some(z)) => (stem, step, [array, y, z]),
                        (true, ..) if first == 0 && magnetization_rank(stem) > 0 => {
                            self.notice(format!("\"{stem}\" lacks a component, and was left out."));
                            continue;
                        }
                        _ => continue,
                    }
                }
                _ if array.components == 3 => (array.name.as_str(), "", [array; 3]),
                _ => continue,
            };
            let name = format!("{}{suffix}", if name.is_empty() { "vectors" } else { name });
            let earlier = names.iter().filter(|earlier| **earlier == name).count();
            names.push(name.clone());
            let name = match (earlier, step) {
                (0, _) => name,
                (_, "") => format!("{name} (step {earlier})"),
                _ => format!("{name} ({step})"),
            };
            let Some(field) = self.field(&name, location, array.offset) else { return };
            let units = sources.map(DataArray::magnetization_unit);
            field.unit = units[0];
            let factors =
                units.map(|own| own.zip(field.unit).map_or(1.0, |(own, first)| own / first));
            field.active |= array.active;
            if let Some(source) = sources.iter().find(|source| source.has_nan) {
                field.offset = source.offset;
            }
            let width = array.components;
            let rows = sources.iter().map(|source| source.values.len() / width).min().unwrap_or(0);
            for (row, index) in (0..rows).filter_map(|row| Some((row, index_of(row)?))) {
                let value = [0, 1, 2].map(|axis| sources[axis].values[row * width + axis % width]);
                field.set(index, Vec3::from(value) * Vec3::from(factors));
            }
        }
    }

    /// Takes the regions from the cell array that most looks like them, where -1 is no region; and Ms
    /// from an array of that name.
    pub fn add_regions(
        &mut self,
        arrays: &[&DataArray],
        cell_of: &dyn Fn(usize) -> Option<usize>,
    ) -> Result<()> {
        let by_cell = |array: &DataArray| -> Vec<(usize, i64)> {
            let rows = array.values.iter().enumerate();
            rows.filter_map(|(row, &value)| Some((cell_of(row)?, value as i64))).collect()
        };
        if let Some(array) = arrays.iter().find(|array| array.is_ms()) {
            let unit = array.magnetization_unit().unwrap_or(1.0);
            self.ms.resize(self.cell_count(), None);
            for (row, ms) in array.values.iter().enumerate() {
                cell_of(row).into_iter().for_each(|cell| self.ms[cell] = Some(unit * ms));
            }
        }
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

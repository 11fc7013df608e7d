use std::rc::Rc;

use super::header::{Settings, unquote};
use crate::io::builder::{DataArray, Shape, grid_size};
use crate::io::error::{ReadError, Result, quote};
use crate::io::formats::unsplittable;
use crate::io::limits::{self, MAX_NODES, MAX_NUMBERS, MAX_TETS};
use crate::io::number;
use crate::io::scanner::Scanner;
use crate::mesh::Location;

/// One zone. What it shares with earlier zones is not copied.
pub struct Zone {
    pub title: String,
    pub time: Option<f64>,
    pub offset: usize,
    pub nodes: usize,
    pub cells: Rc<Cells>,
    /// By variable. A passive one has no values.
    pub columns: Vec<(Location, Rc<DataArray>)>,
}

pub enum Cells {
    /// Nodes per axis.
    Ordered([usize; 3]),
    /// `width` node numbers for each element, which starts at its offset.
    Listed { shape: Option<Shape>, width: usize, nodes: Vec<u64>, offsets: Vec<usize> },
}

impl PartialEq for Cells {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Ordered(a), Self::Ordered(b)) => a == b,
            (Self::Listed { nodes: a, .. }, Self::Listed { nodes: b, .. }) => {
                std::ptr::eq(self, other) || a == b
            }
            _ => false,
        }
    }
}

/// Numbers, where `3*0.5` stands for three of them.
pub struct Values<'a> {
    pub scan: Scanner<'a>,
    repeats: u64,
    repeated: f64,
    total: usize,
    most: usize,
    file_size: usize,
}

impl<'a> Values<'a> {
    pub fn new(scan: Scanner<'a>) -> Self {
        let file_size = scan.rest().len();
        let most = MAX_NUMBERS.min(file_size.saturating_mul(8).max(8_000_000));
        Self { scan, repeats: 0, repeated: 0.0, total: 0, most, file_size }
    }

    fn read_into(&mut self, array: &mut DataArray) -> Result<()> {
        if self.repeats == 0 {
            let word = self.scan.word();
            let run = || {
                let (count, value) = word.split_at(word.iter().position(|&byte| byte == b'*')?);
                let count = number::integer(count).filter(|&count| count > 0)?;
                Some((count as u64, number::real(&value[1..])?))
            };
            let found = number::real(word).map(|value| (1, value)).or_else(run);
            let missing = || self.scan.expected(&format!("a value of \"{}\"", array.name), word);
            (self.repeats, self.repeated) = found.ok_or_else(missing)?;
        }
        self.repeats -= 1;
        self.total += 1;
        array.push(self.repeated, self.scan.last_offset());
        limits::check(self.total, self.most, "numbers")
    }
}

/// A zone's header, in the context of the file.
struct Reader<'r, 'a> {
    settings: Settings<'a>,
    earlier: &'r [Zone],
    nodes: usize,
    elements: usize,
}

type Column = (Location, DataArray);

impl Zone {
    pub fn read(values: &mut Values, names: &[String], earlier: &[Zone]) -> Result<Self> {
        let settings = Settings::read(&mut values.scan)?;
        let (offset, kind) = (settings.offset, settings.word(&["et", "zonetype"]));
        let is_ordered =
            !settings.word(&["f"]).starts_with("fe") && matches!(&kind[..], "" | "ordered");
        let grid = ["i", "j", "k"].map(|axis| settings.count(&[axis]).unwrap_or(1));
        let sizes = if is_ordered {
            let cells = grid.iter().map(|&count| count.max(2) - 1).fold(1, usize::saturating_mul);
            Some((grid_size(grid, values.file_size)?, cells))
        } else {
            settings.count(&["n", "nodes", "i"]).zip(settings.count(&["e", "elements", "j"]))
        };
        let Some((nodes, elements)) = sizes else {
            return Err(ReadError::damaged(offset, "this zone lacks N or E, its size"));
        };
        limits::check(nodes, MAX_NODES, "nodes")?;
        limits::check(elements, MAX_TETS, "tetrahedra")?;
        let reader = Reader { settings, earlier, nodes, elements };
        let columns = reader.columns(values, names)?;
        let settings = &reader.settings;
        let cells = match settings.word(&["connectivitysharezone"]).as_str() {
            _ if is_ordered => Rc::new(Cells::Ordered(grid)),
            "" if !settings.word(&["d"]).contains("feconnect") => {
                Rc::new(read_cells(&mut values.scan, &kind, elements, offset)?)
            }
            number => reader.zone(number)?.cells.clone(),
        };
        let title = unquote(settings.get(&["t"]).unwrap_or(b""));
        let time = settings.get(&["solutiontime"]).and_then(number::real);
        Ok(Self { title, time, offset, nodes, cells, columns })
    }
}

impl Reader<'_, '_> {
    /// The zone with this number, or without one the last.
    fn zone(&self, number: &str) -> Result<&Zone> {
        let number =
            if number.is_empty() { self.earlier.len() } else { number.parse().unwrap_or(0) };
        let cause = "this zone shares data with a zone that is missing";
        self.earlier
            .get(number.wrapping_sub(1))
            .ok_or_else(|| ReadError::damaged(self.settings.offset, cause))
    }

    fn rows(&self, location: Location) -> usize {
        if location == Location::Cell { self.elements } else { self.nodes }
    }

    fn columns(
        &self,
        values: &mut Values,
        names: &[String],
    ) -> Result<Vec<(Location, Rc<DataArray>)>> {
        let Self { settings, .. } = self;
        let by_variable = |key| settings.by_variable(key, names.len());
        let (locations, passive) = (by_variable("varlocation"), by_variable("passivevarlist"));
        let shared = by_variable(if settings.get(&["d"]).is_some() { "d" } else { "varsharelist" });
        let blank = |variable: usize| {
            let is_centred = locations[variable].as_deref() == Some("cellcentered");
            let location = if is_centred { Location::Cell } else { Location::Vertex };
            (location, DataArray::new(names[variable].clone(), 1, settings.offset))
        };
        let is_own = |&variable: &usize| shared[variable].is_none() && passive[variable].is_none();
        let mut own: Vec<Column> = (0..names.len()).filter(is_own).map(blank).collect();
        self.fill(values, &mut own)?;

        let mut own = own.into_iter().map(|(location, array)| (location, Rc::new(array)));
        let mut columns = Vec::new();
        for (shared, passive) in shared.iter().zip(&passive) {
            let column = match shared {
                Some(number) => self.zone(number)?.columns.get(columns.len()).cloned(),
                None if passive.is_some() => None,
                None => own.next(),
            };
            let (location, array) = column.unwrap_or((Location::Vertex, Rc::default()));
            if ![0, self.rows(location)].contains(&array.values.len()) {
                let cause = "this zone shares data with a zone of another size";
                return Err(ReadError::damaged(settings.offset, cause));
            }
            columns.push((location, array));
        }
        Ok(columns)
    }

    /// Reads a row for each node, or a block for each variable.
    fn fill(&self, values: &mut Values, columns: &mut [Column]) -> Result<()> {
        let is_nodal = |column: &Column| column.0 == Location::Vertex;
        let by_point = match self.settings.word(&["f", "datapacking"]).as_str() {
            // The default changed between versions of Tecplot, so the data must tell.
            "" => values.scan.row_width() == columns.len() && columns.iter().all(is_nodal),
            packing => packing.ends_with("point"),
        };
        if by_point && columns.iter().any(is_nodal) {
            for _ in 0..self.nodes {
                let start = values.scan.start_record();
                let mut nodal = columns.iter_mut().filter(|column| is_nodal(column));
                nodal.try_for_each(|(_, array)| values.read_into(array))?;
                values.scan.end_record(start)?;
            }
        }
        for (location, array) in columns {
            (array.values.len()..self.rows(*location)).try_for_each(|_| values.read_into(array))?;
        }
        Ok(())
    }
}

fn read_cells(scan: &mut Scanner, kind: &str, count: usize, offset: usize) -> Result<Cells> {
    let (shape, width) = match kind.trim_start_matches("fe") {
        "tetrahedron" | "tetrahedral" => (Some(Shape::Tet), 4),
        "brick" => (Some(Shape::Hex), 8),
        "quadrilateral" | "" => (None, 4),
        "triangle" => (None, 3),
        "lineseg" => (None, 2),
        _ => return Err(unsplittable(offset, format!("zone type {}", quote(kind.as_bytes())))),
    };
    let (mut nodes, mut offsets) = (Vec::new(), Vec::new());
    for _ in 0..count {
        offsets.push(scan.start_record());
        for _ in 0..width {
            nodes.push(scan.tag("a node number")?);
        }
    }
    Ok(Cells::Listed { shape, width, nodes, offsets })
}

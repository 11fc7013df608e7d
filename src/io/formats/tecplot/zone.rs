use std::rc::Rc;

use super::header::{Settings, unquote};
use crate::io::builder::{DataArray, Shape, grid_size};
use crate::io::error::{ReadError, Result, quote};
use crate::io::formats::REMESH;
use crate::io::limits::{self, MAX_FILE_BYTES, MAX_NODES, MAX_TETS};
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
}

impl<'a> Values<'a> {
    pub fn new(scan: Scanner<'a>) -> Self {
        Self { scan, repeats: 0, repeated: 0.0, total: 0 }
    }

    fn read_into(&mut self, array: &mut DataArray) -> Result<()> {
        if self.repeats == 0 {
            let word = self.scan.word();
            let run = || {
                let (count, value) = word.split_at(word.iter().position(|&byte| byte == b'*')?);
                Some((
                    number::integer(count).filter(|&n| n > 0)? as u64,
                    number::real(&value[1..])?,
                ))
            };
            let found = number::real(word).map(|value| (1, value)).or_else(run);
            let missing = || self.scan.expected(&format!("a value of \"{}\"", array.name), word);
            (self.repeats, self.repeated) = found.ok_or_else(missing)?;
        }
        self.repeats -= 1;
        self.total += 1;
        array.push(self.repeated, self.scan.last_offset());
        limits::check(self.total, MAX_FILE_BYTES / 8, "values")
    }
}

impl Zone {
    pub fn read(values: &mut Values, names: &[String], earlier: &[Zone]) -> Result<Self> {
        let settings = Settings::read(&mut values.scan)?;
        let offset = settings.offset;
        let damaged = |cause: &str| ReadError::damaged(offset, cause);
        let source = |number: &str| {
            let index = if number.is_empty() { Some(earlier.len()) } else { number.parse().ok() };
            index
                .and_then(|n: usize| earlier.get(n.checked_sub(1)?))
                .ok_or_else(|| damaged("this zone shares data with a zone that is missing"))
        };
        let packing = settings.word(&["f", "datapacking"]);
        let kind = settings.word(&["et", "zonetype"]);
        let is_ordered = !packing.starts_with("fe") && matches!(kind.as_str(), "" | "ordered");
        let grid = ["i", "j", "k"].map(|axis| settings.count(&[axis]).unwrap_or(1));
        let (nodes, elements) = if is_ordered {
            (
                grid_size(grid)?,
                grid.iter().map(|&count| count.max(2) - 1).fold(1, usize::saturating_mul),
            )
        } else {
            let sizes =
                settings.count(&["n", "nodes", "i"]).zip(settings.count(&["e", "elements", "j"]));
            sizes.ok_or_else(|| {
                damaged("this zone does not give N and E, its numbers of nodes and elements")
            })?
        };
        limits::check(nodes, MAX_NODES, "nodes")?;
        limits::check(elements, MAX_TETS, "tetrahedra")?;

        let by_variable = |key| settings.by_variable(key, names.len());
        let (centred, passive) = (by_variable("varlocation"), by_variable("passivevarlist"));
        let shared = by_variable(if settings.get(&["d"]).is_some() { "d" } else { "varsharelist" });
        let is_centred = |variable: usize| centred[variable].as_deref() == Some("cellcentered");
        let mut own: Vec<(usize, DataArray)> = (0..names.len())
            .filter(|&variable| shared[variable].is_none() && passive[variable].is_none())
            .map(|variable| (variable, DataArray::new(names[variable].clone(), 1, offset)))
            .collect();
        // The default packing changed between versions of Tecplot, so the data must tell.
        let by_point = match packing.as_str() {
            "" => {
                { values.scan }.row().words().count() == own.len()
                    && !(0..names.len()).any(is_centred)
            }
            packing => packing.ends_with("point"),
        };
        if by_point && !own.is_empty() {
            for _ in 0..nodes {
                values.scan.next_byte();
                let start = values.scan.offset();
                let mut nodal = own.iter_mut().filter(|(variable, _)| !is_centred(*variable));
                nodal.try_for_each(|(_, array)| values.read_into(array))?;
                values.scan.end_record(start)?;
            }
        }
        for (variable, array) in &mut own {
            let rows = if is_centred(*variable) { elements } else { nodes };
            (array.values.len()..rows).try_for_each(|_| values.read_into(array))?;
        }

        let mut own = own.into_iter().map(|(_, array)| Rc::new(array));
        let mut columns = Vec::new();
        for variable in 0..names.len() {
            let location = if is_centred(variable) { Location::Cell } else { Location::Vertex };
            let column = match &shared[variable] {
                Some(zone) => source(zone)?.columns.get(variable).cloned(),
                None if passive[variable].is_some() => None,
                None => own.next().map(|array| (location, array)),
            };
            let column = column.unwrap_or((location, Rc::default()));
            let rows = if column.0 == Location::Cell { elements } else { nodes };
            if ![0, rows].contains(&column.1.values.len()) {
                return Err(damaged("this zone shares data with a zone of another size"));
            }
            columns.push(column);
        }
        let cells = if is_ordered {
            Rc::new(Cells::Ordered(grid))
        } else if settings.get(&["connectivitysharezone"]).is_some() {
            source(&settings.word(&["connectivitysharezone"]))?.cells.clone()
        } else if settings.word(&["d"]).contains("feconnect") {
            source("")?.cells.clone()
        } else {
            Rc::new(read_cells(&mut values.scan, &kind, elements, offset)?)
        };
        let title = unquote(settings.get(&["t"]).unwrap_or(b""));
        let time = settings.get(&["solutiontime"]).and_then(number::real);
        Ok(Self { title, time, offset, nodes, cells, columns })
    }
}

fn read_cells(scan: &mut Scanner, kind: &str, count: usize, offset: usize) -> Result<Cells> {
    let (shape, width) = match kind.trim_start_matches("fe") {
        "tetrahedron" | "tetrahedral" => (Some(Shape::Tet), 4),
        "brick" => (Some(Shape::Hex), 8),
        "quadrilateral" | "" => (None, 4),
        "triangle" => (None, 3),
        "lineseg" => (None, 2),
        _ => {
            return Err(ReadError::unsupported(
                offset,
                &format!("zone type {}", quote(kind.as_bytes())),
                REMESH,
            ));
        }
    };
    let (mut nodes, mut offsets) = (Vec::new(), Vec::new());
    for _ in 0..count {
        scan.next_byte();
        offsets.push(scan.offset());
        for _ in 0..width {
            nodes.push(scan.tag("a node number")?);
        }
    }
    Ok(Cells::Listed { shape, width, nodes, offsets })
}

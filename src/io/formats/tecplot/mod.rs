//! ASCII Tecplot, as MERRILL writes it.
//!
//! A zone with the nodes and elements of an earlier one is a later state of it, such as a step
//! of a hysteresis loop. Any other zone is a further part of the mesh.

mod header; // records and their settings
mod zone; // a zone's values and elements

use std::rc::Rc;

use self::header::{token, variables};
use self::zone::{Cells, Values, Zone};
use super::MERRILL_UNIT;
use crate::io::builder::{Builder, DataArray};
use crate::io::error::{ReadError, Result};
use crate::io::limits::{self, MAX_FIELDS, MAX_PARTS};
use crate::io::names::{Component, component_of};
use crate::io::scanner::{Scanner, keyword};
use crate::io::units;
use crate::mesh::{Location, Vec3};

/// A zone that was added to the mesh.
struct Part<'a> {
    zone: &'a Zone,
    first_node: usize,
    cells: std::ops::Range<usize>,
    states: usize,
}

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let (names, zones) = read_zones(bytes)?;
    let mut builder = Builder::new("Tecplot");
    // A file that does not call its coordinates x, y and z starts with them.
    let named = [0, 1, 2].map(|axis| {
        names.iter().position(
            |name| matches!(component_of(name), Some(Component { stem: "" | "Coordinate", axis: a, .. }) if a == axis),
        )
    });
    let axes = if named[0].is_some() { named } else { [Some(0), Some(1), Some(2)] };
    let stated = axes.map(|axis| units::length(units::split(names.get(axis?)?).1));
    if stated.iter().flatten().any(|&unit| Some(unit) != stated[0]) {
        let remedy = "use one for all three";
        return Err(ReadError::unsupported(0, "a different unit for each axis", remedy));
    }
    builder.unit = stated[0].or(Some(MERRILL_UNIT));
    let mut parts: Vec<Part> = Vec::new();
    for zone in &zones {
        let same = |part: &Part| {
            let equal = |axis| match (coordinates(part.zone, axis), coordinates(zone, axis)) {
                (Some(a), Some(b)) => Rc::ptr_eq(a, b) || a.values == b.values,
                (a, b) => a.is_none() && b.is_none(),
            };
            part.zone.nodes == zone.nodes
                && axes.into_iter().all(equal)
                && part.zone.cells == zone.cells
        };
        if let Some(part) = parts.iter_mut().find(|part| same(part)) {
            part.states += 1;
            let title =
                if zone.title.is_empty() { String::new() } else { format!(": {}", zone.title) };
            add_fields(&mut builder, zone, part, &axes, &format!(" (zone {}{title})", part.states));
        } else if zone.time.zip(zones[0].time).is_some_and(|(own, first)| own != first) {
            builder.notice("Zones with another mesh at a later time step were left out.".into());
        } else {
            let part = add_part(&mut builder, zone, &axes)?;
            add_fields(&mut builder, zone, &part, &axes, "");
            parts.push(part);
        }
    }
    parts.retain(|part| !part.cells.is_empty());
    for part in &parts {
        builder.add_regions(&arrays(part.zone, Location::Cell, &axes), &|row| {
            part.cells.clone().nth(row)
        })?;
    }
    if builder.regions.is_empty() && parts.len() > 1 {
        for (part, number) in parts.iter().zip(1..) {
            part.cells.clone().try_for_each(|cell| builder.regions.label(cell, number))?;
            builder.regions.name(number, part.zone.title.clone());
        }
    }
    Ok(builder)
}

fn read_zones(bytes: &[u8]) -> Result<(Vec<String>, Vec<Zone>)> {
    let mut values = Values::new(Scanner::new(bytes).with_comments(b'#').with_commas());
    let mut names = ["X", "Y", "Z"].map(String::from).to_vec();
    let mut zones = Vec::new();
    // Titles, texts and drawings are passed over, but stray numbers after a zone are not.
    let mut after_zone = false;
    while !values.scan.is_done() {
        let word = token(&mut values.scan)?;
        match keyword(word).as_str() {
            "variables" => names = variables(&mut values.scan)?,
            "zone" => zones.push(Zone::read(&mut values, &names, &zones)?),
            _ if after_zone && !word[0].is_ascii_alphabetic() => {
                return Err(values.scan.damaged("the zone has more values than its header says"));
            }
            _ => {}
        }
        after_zone = word.eq_ignore_ascii_case(b"zone");
        limits::check(zones.len(), MAX_PARTS, "zones")?;
        limits::check(names.len(), MAX_FIELDS, "variables")?;
    }
    Ok((names, zones))
}

type Axes = [Option<usize>; 3];

fn coordinates(zone: &Zone, axis: Option<usize>) -> Option<&Rc<DataArray>> {
    zone.columns.get(axis?).map(|column| &column.1)
}

/// The variables at one location, other than the coordinates.
fn arrays<'a>(zone: &'a Zone, location: Location, axes: &Axes) -> Vec<&'a DataArray> {
    let others = zone.columns.iter().enumerate().filter(|(index, _)| !axes.contains(&Some(*index)));
    others.filter(|(_, column)| column.0 == location).map(|(_, column)| &*column.1).collect()
}

fn add_part<'a>(builder: &mut Builder, zone: &'a Zone, axes: &Axes) -> Result<Part<'a>> {
    let (first_node, first_cell) = (builder.node_count(), builder.cell_count());
    let columns = axes.map(|axis| coordinates(zone, axis));
    if columns[0].is_none() || columns.iter().flatten().any(|c| c.values.len() != zone.nodes) {
        return Err(ReadError::damaged(zone.offset, "this zone has no coordinates at its nodes"));
    }
    let is_ordered = matches!(*zone.cells, Cells::Ordered(_));
    for node in 0..zone.nodes {
        let point = Vec3::from(columns.map(|column| column.map_or(0.0, |c| c.values[node])));
        let culprit = columns.iter().flatten().find(|column| !column.values[node].is_finite());
        let tag = node as u64 + u64::from(!is_ordered);
        builder.node(tag, point, culprit.map_or(zone.offset, |column| column.offset))?;
    }
    match &*zone.cells {
        Cells::Ordered(grid) => drop(builder.grid_cells(*grid, zone.offset, &|_, _| true)?),
        Cells::Listed { shape: None, offsets, .. } => builder.skipped += offsets.len(),
        Cells::Listed { shape: Some(shape), width, nodes, offsets } => {
            for ((tag, nodes), &offset) in (1..).zip(nodes.chunks(*width)).zip(offsets) {
                builder.cell(tag, *shape, nodes, offset)?;
            }
        }
    }
    builder.end_piece()?;
    Ok(Part { zone, first_node, cells: first_cell..builder.cell_count(), states: 1 })
}

fn add_fields(builder: &mut Builder, zone: &Zone, part: &Part, axes: &Axes, suffix: &str) {
    let [nodal, centred] = [Location::Vertex, Location::Cell].map(|at| arrays(zone, at, axes));
    builder.add_vectors(&nodal, Location::Vertex, suffix, &|row| Some(part.first_node + row));
    builder.add_vectors(&centred, Location::Cell, suffix, &|row| part.cells.clone().nth(row));
}

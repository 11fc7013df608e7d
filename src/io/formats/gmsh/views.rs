use super::source::Source;
use crate::io::builder::{Builder, DataArray};
use crate::io::decode;
use crate::io::error::Result;
use crate::io::limits::{self, MAX_PARTS};
use crate::mesh::Location;

/// One time step of a post-processing view, or one partition's share of it.
pub struct View {
    location: Location,
    step: i64,
    tags: Vec<u64>,
    array: DataArray,
    /// The file gave a value at each node of each element, and this holds their means.
    averaged: bool,
}

pub fn read(source: &mut Source, section: &str) -> Result<View> {
    let scan = &mut source.scan;
    let mut name = None;
    for _ in 0..scan.count("string tags")? {
        let row = scan.row();
        name.get_or_insert_with(|| decode::name(row.rest()));
    }
    for _ in 0..scan.count("real tags")? {
        scan.real("a time")?;
    }
    let integers = scan.count("integer tags")?;
    let step = scan.integer("a time step")?;
    let components = scan.count("components")?;
    let count = scan.count("values")?;
    for _ in 3..integers {
        scan.integer("a partition")?;
    }
    scan.line();
    scan.room_for(count.max(1) as u64, components, "values")?;
    let mut view = View {
        location: if section == "nodedata" { Location::Vertex } else { Location::Cell },
        step,
        tags: Vec::new(),
        array: DataArray::new(name.unwrap_or_default(), components, scan.offset()),
        averaged: section == "elementnodedata",
    };
    let mut row = Vec::new();
    for _ in 0..count {
        let start = source.start_record();
        view.tags.push(source.short_tag("a node or element number")?);
        let nodes = if view.averaged { source.short_tag("the number of nodes")? } else { 1 };
        row.clear();
        row.resize(components, 0.0);
        for _ in 0..if components == 0 { 0 } else { nodes } {
            for sum in &mut row {
                *sum += source.real("a value")? / nodes as f64;
            }
        }
        source.end_record(start)?;
        row.iter().for_each(|&value| view.array.push(value, start));
    }
    Ok(view)
}

pub fn add_fields(views: &[View], builder: &mut Builder) -> Result<()> {
    if views.is_empty() {
        return Ok(());
    }
    limits::check(views.len(), MAX_PARTS, "data sections")?;
    let (nodes, cells) = (builder.end_piece()?, builder.cells_by_tag(0));
    // Neighbours on the same nodes go together, since they may be the x, y and z of one vector.
    let alike =
        |a: &View, b: &View| a.location == b.location && a.step == b.step && a.tags == b.tags;
    for run in views.chunk_by(alike) {
        let view = &run[0];
        let first = views.iter().find(|other| other.array.name == view.array.name).unwrap_or(view);
        let suffix =
            if view.step == first.step { String::new() } else { format!(" (step {})", view.step) };
        let mut arrays: Vec<&DataArray> = Vec::new();
        for View { array, averaged, .. } in run {
            let name = &array.name;
            if *averaged && array.components == 3 {
                builder.notice(format!(
                    "The field \"{name}\" was averaged over each element's nodes."
                ));
            }
            arrays.push(array);
        }
        let by_tag = if view.location == Location::Vertex { &nodes } else { &cells };
        builder.add_vectors(&arrays, view.location, &suffix, &|row| by_tag.index(view.tags[row]));
    }
    Ok(())
}

//! Netgen's own `.vol` files.

use super::unsplittable;
use crate::io::builder::{Builder, Shape};
use crate::io::decode;
use crate::io::error::{ReadError, Result};
use crate::io::scanner::{Scanner, keyword};

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes).with_comments(b'#');
    let mut builder = Builder::new("Netgen .vol");
    let mut nodes = Vec::new();
    // Sections come and go between versions, so unknown lines are passed over.
    while !scan.is_done() {
        let mut heading = scan.row();
        let word = heading.word();
        if !word.first().is_some_and(u8::is_ascii_alphabetic) || !heading.is_done() {
            continue;
        }
        match keyword(word).as_str() {
            "endmesh" => return Ok(builder),
            "points" => drop(read_points(&mut scan, &mut builder, 1)?),
            "volumeelements" => {
                for tag in 1..=scan.count("elements")? as u64 {
                    let mut row = scan.row();
                    let region = row.integer("a material")?;
                    let count = row.count("nodes")?;
                    row.node_tags(count, &mut nodes)?;
                    add_element(&mut builder, tag, region, &nodes, scan.last_offset())?;
                }
                if scan.next_byte().is_some_and(|byte| byte.is_ascii_digit()) {
                    scan.word();
                    return Err(scan.damaged("there are more elements than the section says"));
                }
            }
            "materials" => {
                for _ in 0..scan.count("materials")? {
                    let mut row = scan.row();
                    let number = row.integer("a material's number")?;
                    // Netgen calls every domain that the user has not named "default".
                    let name = Some(decode::name(row.rest())).filter(|name| name != "default");
                    builder.regions.name(number, name.unwrap_or_default());
                }
            }
            name if name.starts_with("surfaceelements") => {
                builder.skipped += scan.count("elements")?
            }
            _ => {}
        }
    }
    if builder.node_count() == 0 {
        return Err(ReadError::cut_short(scan.offset(), "the file has no points"));
    }
    builder.notice("The file lacks \"endmesh\". If it was cut short, names may be missing.".into());
    Ok(builder)
}

/// Reads a count and a row for each point, and returns how many coordinates they have.
pub fn read_points(scan: &mut Scanner, builder: &mut Builder, first_tag: u64) -> Result<usize> {
    let count = scan.count("points")?;
    let dimensions = scan.row_width().clamp(1, 3);
    for tag in (first_tag..).take(count) {
        let mut row = scan.row();
        builder.node(tag, row.point(dimensions)?, scan.last_offset())?;
        row.end_row()?;
    }
    Ok(dimensions)
}

pub fn add_element(
    builder: &mut Builder,
    tag: u64,
    region: i64,
    nodes: &[u64],
    offset: usize,
) -> Result<()> {
    let Some(shape) = Shape::with_nodes(nodes.len()) else {
        return Err(unsplittable(offset, format!("an element with {} nodes", nodes.len())));
    };
    let cell = builder.cell(tag, shape, nodes, offset)?;
    builder.regions.label(cell, region)
}

//! Elmer's mesh folder.

use super::unsplittable;
use crate::io::builder::{Builder, Shape};
use crate::io::error::{ReadError, Result};
use crate::io::scanner::{Scanner, keyword};
use crate::io::{Source, decode, number};

/// The first two are needed.
pub const FILES: [&str; 4] = ["mesh.nodes", "mesh.elements", "mesh.header", "mesh.names"];

/// Whether a file has one of the folder's names, or rows that number elements of Elmer's types.
pub fn is_part(name: &str, head: &[u8]) -> bool {
    let mut scan = Scanner::new(head);
    let is_element = |row: Scanner| {
        let numbers: Option<Vec<i64>> = row.words().map(number::integer).collect();
        numbers.is_some_and(|row| {
            row.len() > 4 && (202..900).contains(&row[2]) && row[2] % 100 == row.len() as i64 - 3
        })
    };
    let is_named = ["mesh.boundary"].iter().chain(&FILES).any(|own| name.ends_with(own));
    is_named || (is_element(scan.row()) && is_element(scan.row()))
}

pub fn alone() -> ReadError {
    ReadError::new(
        "this is only a part of an Elmer mesh: open mesh.nodes and mesh.elements together, with \
         mesh.header and mesh.names if the folder has them",
    )
}

/// `files` are in the order of [`FILES`].
pub fn read(files: [Option<&Source>; 4]) -> Result<Builder> {
    type Reader = fn(Scanner, &mut Builder) -> Result<()>;
    let mut builder = Builder::new("Elmer");
    let readers: [Reader; 4] = [read_nodes, read_elements, check_counts, read_names];
    for (source, read) in files.into_iter().zip(readers) {
        if let Some(source) = source {
            read(Scanner::new(&source.bytes), &mut builder).map_err(|error| source.blame(error))?;
        }
    }
    Ok(builder)
}

fn read_nodes(mut scan: Scanner, builder: &mut Builder) -> Result<()> {
    while !scan.is_done() {
        let mut row = scan.row();
        let tag = row.tag("a node number")?;
        row.integer("a partition")?;
        builder.node(tag, row.point(3)?, scan.last_offset())?;
    }
    builder.nodes_by_tag().map(drop)
}

/// The hundreds of a type give the shape, and the rest the number of nodes.
fn read_elements(mut scan: Scanner, builder: &mut Builder) -> Result<()> {
    let mut nodes = Vec::new();
    while !scan.is_done() {
        let mut row = scan.row();
        let (tag, body) = (row.tag("an element number")?, row.integer("a body")?);
        let (kind, start) = (row.tag("an element type")?, scan.last_offset());
        let shape = match kind / 100 {
            1..=4 => {
                builder.skipped += 1;
                continue;
            }
            5 => Shape::Tet,
            6 => Shape::Pyramid,
            7 => Shape::Prism,
            8 => Shape::Hex,
            _ => return Err(unsplittable(start, format!("element type {kind}"))),
        };
        row.node_tags(kind as usize % 100, &mut nodes)?;
        let cell = builder.cell(tag, shape, &nodes, start)?;
        builder.regions.label(cell, body)?;
    }
    Ok(())
}

fn check_counts(mut scan: Scanner, builder: &mut Builder) -> Result<()> {
    let elements = builder.cell_count() + builder.skipped;
    for (things, found) in [("nodes", builder.node_count()), ("elements", elements)] {
        let count = scan.tag("a count")?;
        if (found as u64) < count {
            let cause =
                format!("the header promises {count} {things}, but mesh.{things} has {found}");
            return Err(ReadError::cut_short(scan.last_offset(), &cause));
        }
    }
    Ok(())
}

/// Lines such as `$ magnet = 1`. A comment divides the bodies from the boundaries.
fn read_names(mut scan: Scanner, builder: &mut Builder) -> Result<()> {
    while !scan.is_done() {
        let line = scan.row().rest();
        if line.starts_with(b"!") && keyword(line).contains("boundar") {
            break;
        }
        let named = line.strip_prefix(b"$").map(decode::name).unwrap_or_default();
        if let Some((name, Ok(body))) = named.split_once('=').map(|(a, b)| (a, b.trim().parse())) {
            builder.regions.name(body, name.trim().into());
        }
    }
    Ok(())
}

//! I-DEAS universal files, as Salome, Gmsh and NX write them.

use super::unsplittable;
use crate::io::builder::{Builder, Shape};
use crate::io::error::Result;
use crate::io::scanner::{Scanner, find};
use crate::io::{decode, number};

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes);
    let mut builder = Builder::new("UNV");
    let mut groups = Vec::new();
    let mut properties = Vec::new();
    let mut from_salome = false;
    while !scan.is_done() {
        scan.expect("-1")?;
        let number = scan.row().tag("the number of a dataset")?;
        let mut data = dataset(&mut scan)?;
        match number {
            164 => {
                data.row();
                builder.unit = Some(data.real("a length factor")?.recip())
                    .filter(|u| u.is_normal() && *u > 0.0);
            }
            2420 => from_salome |= find(data.rest(), "SMESH_Mesh").is_some(),
            781 | 2411 => {
                while !data.is_done() {
                    let tag = data.row().tag("a node number")?;
                    let mut row = data.row();
                    builder.node(tag, row.point(3)?, data.last_offset())?;
                }
            }
            2412 => read_elements(data, &mut builder, &mut properties)?,
            2417 | 2429 | 2430 | 2432 => groups.push((data, 2)),
            2435 | 2452 | 2467 | 2477 => groups.push((data, 4)),
            55 | 56 | 57 | 2414 => builder.notice("The file's results were left out.".into()),
            _ => {}
        }
    }
    if from_salome {
        // Salome writes "metres" whatever the model's unit is.
        builder.unit = builder.unit.filter(|&unit| unit != 1.0);
    }
    read_groups(&groups, &mut builder)?;
    if builder.regions.is_empty() && properties.windows(2).any(|pair| pair[0] != pair[1]) {
        for (cell, property) in properties.into_iter().enumerate() {
            builder.regions.label(cell, property)?;
        }
    }
    Ok(builder)
}

/// Passes the line "-1" that ends a dataset, and returns what came before it.
fn dataset<'a>(scan: &mut Scanner<'a>) -> Result<Scanner<'a>> {
    let start = scan.offset();
    while !scan.is_done() {
        if scan.line() == b"-1" {
            return Ok(scan.part(start..scan.last_offset()));
        }
    }
    Err(scan.expected("the -1 that ends a dataset", b""))
}

/// A solid's shape, and where its corners are among its nodes if they do not come first.
///
/// Higher orders list their nodes round each layer, corners and others in turn. Gmsh writes
/// the orders that UNV lacks under a first-order type, with their corners first.
fn solid(kind: u64, count: usize) -> Option<(Shape, &'static [usize])> {
    Some(match (kind, count) {
        (111, _) => (Shape::Tet, &[]),
        (101 | 112, _) => (Shape::Prism, &[]),
        (104 | 115, _) => (Shape::Hex, &[]),
        (_, 5) => (Shape::Pyramid, &[]),
        (118, 10) => (Shape::Tet, &[0, 2, 4, 9]),
        (114 | 313, 13) => (Shape::Pyramid, &[0, 2, 4, 6, 12]),
        (113, 15) => (Shape::Prism, &[0, 2, 4, 9, 11, 13]),
        (114, 24) => (Shape::Prism, &[0, 3, 6, 15, 18, 21]),
        (116, 20) => (Shape::Hex, &[0, 2, 4, 6, 12, 14, 16, 18]),
        (117, 32) => (Shape::Hex, &[0, 3, 6, 9, 20, 23, 26, 29]),
        _ => return None,
    })
}

fn read_elements(
    mut data: Scanner,
    builder: &mut Builder,
    properties: &mut Vec<i64>,
) -> Result<()> {
    let mut nodes = Vec::new();
    while !data.is_done() {
        let mut row = data.row();
        let start = row.offset();
        let (tag, kind) = (row.tag("an element number")?, row.tag("an element type")?);
        let property = row.integer("a property table")?;
        row.integer("a material table")?;
        row.integer("a colour")?;
        let count = row.count("nodes")?;
        if matches!(kind, 11 | 21..=25 | 31 | 32) {
            // A beam's orientation and cross sections.
            data.row();
        }
        data.node_tags(count, &mut nodes)?;
        data.end_record(start)?;
        if !matches!(kind, 101..=106 | 111..=119 | 312 | 313) {
            builder.skipped += 1;
            continue;
        }
        let Some((shape, corners)) = solid(kind, count) else {
            return Err(unsplittable(start, format!("element type {kind} with {count} nodes")));
        };
        for (to, &from) in corners.iter().enumerate() {
            nodes[to] = nodes[from];
        }
        builder.cell(tag, shape, &nodes, start)?;
        properties.push(property);
    }
    Ok(())
}

/// Each dataset comes with the count of numbers that it spends on a member.
fn read_groups(datasets: &[(Scanner, usize)], builder: &mut Builder) -> Result<()> {
    const ELEMENT: i64 = 8;
    let cells = builder.cells_by_tag(0);
    for &(mut data, width) in datasets {
        while !data.is_done() {
            let mut row = data.row();
            let mut name = row.integer("a group's number")?.to_string();
            for _ in 0..6 {
                row.integer("a group's header")?;
            }
            let count = row.count("members")?;
            // A blank name leaves no row.
            let next = data.peek_row();
            if next.words().count() < 2 || next.words().any(|word| number::integer(word).is_none())
            {
                name = decode::name(data.row().rest());
            }
            let mut members = Vec::new();
            for _ in 0..count {
                let (kind, tag) =
                    (data.integer("a member's type")?, data.tag("a member's number")?);
                for _ in 2..width {
                    data.integer("a member's record")?;
                }
                members.extend(cells.index(tag).filter(|_| kind == ELEMENT));
            }
            builder.regions.add(&name, members)?;
        }
    }
    Ok(())
}

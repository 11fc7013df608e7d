//! TetGen's pair of a `.node` and an `.ele` file.

use crate::io::Source;
use crate::io::builder::{Builder, DataArray, Shape};
use crate::io::error::{ReadError, Result};
use crate::io::scanner::Scanner;
use crate::mesh::Location;

pub fn read(nodes: &Source, elements: &Source) -> Result<Builder> {
    let mut builder = Builder::new("TetGen");
    read_nodes(&nodes.bytes, &mut builder).map_err(|error| nodes.blame(error))?;
    read_elements(&elements.bytes, &mut builder).map_err(|error| elements.blame(error))?;
    Ok(builder)
}

/// The number of rows, and the two settings that may follow it.
fn read_header(
    scan: &mut Scanner,
    things: &str,
    mut settings: [u64; 2],
) -> Result<(usize, [u64; 2])> {
    let mut row = scan.row();
    let count = row.count(things)?;
    for setting in &mut settings {
        if !row.is_done() {
            *setting = row.tag("a whole number")?;
        }
    }
    Ok((count, settings))
}

fn read_nodes(bytes: &[u8], builder: &mut Builder) -> Result<()> {
    let mut scan = Scanner::new(bytes).with_comments(b'#').with_commas();
    let (count, [dimensions, attributes]) = read_header(&mut scan, "nodes", [3, 0])?;
    // Three attributes are taken for a vector.
    let mut vectors = DataArray::new("attributes".into(), 3, 0);
    for _ in 0..count {
        let mut row = scan.row();
        let tag = row.tag("a node number")?;
        builder.node(tag, row.point(dimensions as usize)?, scan.last_offset())?;
        if attributes == 3 {
            vectors.read(&mut row, 3)?;
        }
        if vectors.has_nan {
            let cause = format!("node {tag} has an attribute that is NaN or infinite");
            return Err(ReadError::damaged(vectors.offset, &cause));
        }
    }
    if attributes == 3 {
        builder.add_vectors(&[&vectors], Location::Vertex, "", &Some);
    } else if attributes > 0 {
        builder.notice(format!(
            "The {attributes} attributes per node are no vector, and were left out."
        ));
    }
    builder.nodes_by_tag()?;
    end_of_file(scan)
}

fn read_elements(bytes: &[u8], builder: &mut Builder) -> Result<()> {
    let mut scan = Scanner::new(bytes).with_comments(b'#').with_commas();
    let (count, [width, attributes]) = read_header(&mut scan, "elements", [4, 0])?;
    match width {
        4 | 10 => {}
        3 | 6 => {
            builder.skipped = count;
            return Ok(());
        }
        _ => return Err(scan.damaged(&format!("a tetrahedron has 4 or 10 nodes, not {width}"))),
    }
    let mut nodes = Vec::new();
    for _ in 0..count {
        let mut row = scan.row();
        let tag = row.tag("an element number")?;
        row.node_tags(width as usize, &mut nodes)?;
        let cell = builder.cell(tag, Shape::Tet, &nodes, scan.last_offset())?;
        // TetGen appends the region to any attributes that the input had.
        let mut region = None;
        for _ in 0..attributes {
            region = Some(row.real("a region attribute")?);
        }
        match region {
            Some(number) if number.fract() == 0.0 => builder.regions.label(cell, number as i64)?,
            Some(number) => builder.regions.add(&number.to_string(), [cell])?,
            None => {}
        }
    }
    end_of_file(scan)
}

fn end_of_file(mut scan: Scanner) -> Result<()> {
    match scan.word() {
        [] => Ok(()),
        _ => Err(scan.damaged("there are more rows than the first line says")),
    }
}

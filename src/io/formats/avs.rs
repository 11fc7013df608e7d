//! AVS UCD, as magpar writes it.

use super::unsplittable;
use crate::io::builder::{Builder, DataArray, Shape, Tags};
use crate::io::decode;
use crate::io::error::{Result, quote};
use crate::io::limits::{self, MAX_PARTS};
use crate::io::scanner::{Scanner, keyword};
use crate::mesh::Location;

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes).with_comments(b'#');
    let mut builder = Builder::new("AVS UCD");
    let mut header = scan.row();
    let (node_count, cell_count) = (header.count("nodes")?, header.count("cells")?);
    let (node_data, cell_data) = (header.count("node values")?, header.count("cell values")?);
    for _ in 0..node_count {
        let mut row = scan.row();
        builder.node(row.tag("a node number")?, row.point(3)?, scan.last_offset())?;
        row.end_row()?;
    }
    let mut nodes = Vec::new();
    for _ in 0..cell_count {
        read_cell(scan.row(), &mut builder, &mut nodes)?;
    }
    let (nodes, cells) = (builder.end_piece()?, builder.cells_by_tag(0));
    if node_data > 0 {
        read_data(&mut scan, &mut builder, Location::Vertex, node_count, &nodes)?;
    }
    if cell_data > 0 {
        read_data(&mut scan, &mut builder, Location::Cell, cell_count, &cells)?;
    }
    Ok(builder)
}

fn read_cell(mut row: Scanner, builder: &mut Builder, nodes: &mut Vec<u64>) -> Result<()> {
    let start = row.offset();
    let (tag, material) = (row.tag("a cell number")?, row.integer("a material")?);
    let kind = row.word();
    let is =
        |name: &str| kind.strip_suffix(b"2").unwrap_or(kind).eq_ignore_ascii_case(name.as_bytes());
    let shapes = [
        ("tet", Shape::Tet),
        ("hex", Shape::Hex),
        ("prism", Shape::Prism),
        ("pyr", Shape::Pyramid),
    ];
    let Some(&(_, shape)) = shapes.iter().find(|(name, _)| is(name)) else {
        builder.skipped += 1;
        return match keyword(kind).trim_end_matches('2') {
            "pt" | "line" | "tri" | "quad" => Ok(()),
            "" => Err(row.expected("a cell type", kind)),
            _ => Err(unsplittable(start, format!("cell type {}", quote(kind)))),
        };
    };
    row.node_tags(row.words().count().max(shape.corners()), nodes)?;
    if shape == Shape::Pyramid {
        // The apex comes first.
        nodes[..5].rotate_left(1);
    }
    let cell = builder.cell(tag, shape, nodes, start)?;
    builder.regions.label(cell, material)
}

/// The arrays' widths, a "name, unit" line for each, and a row for each node or cell.
fn read_data(
    scan: &mut Scanner,
    builder: &mut Builder,
    location: Location,
    rows: usize,
    by_tag: &Tags,
) -> Result<()> {
    let count = scan.count("arrays")?;
    limits::check(count, MAX_PARTS, "arrays")?;
    let widths = (0..count).map(|_| scan.count("components")).collect::<Result<Vec<_>>>()?;
    let mut arrays = Vec::new();
    for width in widths {
        let mut labels = scan.row().rest().split(|&byte| byte == b',').map(decode::name);
        let array = DataArray::new(labels.next().unwrap_or_default(), width, scan.last_offset());
        arrays.push(DataArray { unit: labels.next().unwrap_or_default(), ..array });
    }
    let mut tags = Vec::new();
    for _ in 0..rows {
        let start = scan.start_record();
        tags.push(scan.tag("a node or cell number")?);
        for array in &mut arrays {
            for _ in 0..array.components.max(1) {
                array.push(scan.real("a value")?, start);
            }
        }
        scan.end_record(start)?;
    }
    let arrays: Vec<_> = arrays.iter().collect();
    builder.add_vectors(&arrays, location, "", &|row| by_tag.index(*tags.get(row)?));
    Ok(())
}

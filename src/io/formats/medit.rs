//! Medit's `.mesh`, also written by Mmg, FreeFEM, TetGen and Gmsh.

use crate::io::builder::{Builder, Shape};
use crate::io::error::{ReadError, Result, quote};
use crate::io::scanner::{Scanner, keyword};

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes).with_comments(b'#');
    let mut builder = Builder::new("Medit");
    let mut dimensions = 3;
    while !scan.is_done() {
        let word = scan.word();
        let name = keyword(word);
        if let Some((shape, nodes)) = volume_kind(name.trim_end_matches("ordering")) {
            if name.ends_with("ordering") {
                let remedy = "save the mesh at first order, or as .msh";
                return Err(ReadError::unsupported(scan.last_offset(), &quote(word), remedy));
            }
            read_elements(&mut scan, &mut builder, shape, nodes)?;
            continue;
        }
        match name.as_str() {
            "end" => return Ok(builder),
            "dimension" => {
                dimensions = scan.count("dimensions")?;
            }
            "vertices" => {
                for tag in 1..=scan.count("vertices")? as u64 {
                    let start = scan.start_record();
                    builder.node(tag, scan.point(dimensions)?, start)?;
                    scan.real("a reference")?;
                    scan.end_record(start)?;
                }
            }
            name if word[0].is_ascii_alphabetic() => {
                if ["triangles", "quadrilaterals", "edges"].contains(&split_order(name).0) {
                    builder.skipped += scan.count("elements")?;
                }
                while scan.next_byte().is_some_and(|byte| !byte.is_ascii_alphabetic()) {
                    scan.word();
                }
            }
            _ => return Err(scan.expected("a keyword such as Tetrahedra", word)),
        }
    }
    builder.notice("The file lacks \"End\". If it was cut short, elements may be missing.".into());
    Ok(builder)
}

/// `TetrahedraP3` and `HexahedraQ2` end in their order.
fn split_order(name: &str) -> (&str, usize) {
    match name.as_bytes() {
        [.., b'p' | b'q', digit @ b'1'..=b'9'] => {
            (&name[..name.len() - 2], usize::from(digit - b'0'))
        }
        _ => (name, 1),
    }
}

/// The shape, and its number of nodes.
fn volume_kind(name: &str) -> Option<(Shape, usize)> {
    let (name, k) = split_order(name);
    Some(match name {
        "tetrahedra" => (Shape::Tet, (k + 1) * (k + 2) * (k + 3) / 6),
        "pyramids" => (Shape::Pyramid, (k + 1) * (k + 2) * (2 * k + 3) / 6),
        "prisms" | "pentahedra" => (Shape::Prism, (k + 1) * (k + 1) * (k + 2) / 2),
        "hexahedra" | "hexaedra" => (Shape::Hex, (k + 1).pow(3)),
        _ => return None,
    })
}

fn read_elements(
    scan: &mut Scanner,
    builder: &mut Builder,
    shape: Shape,
    count: usize,
) -> Result<()> {
    let rows = scan.count("elements")? as u64;
    let count = shape.nodes_in_row(scan.row_width().saturating_sub(1), count);
    let mut nodes = Vec::new();
    for tag in 1..=rows {
        let start = scan.start_record();
        scan.node_tags(count, &mut nodes)?;
        let cell = builder.cell(tag, shape, &nodes, start)?;
        builder.regions.label(cell, scan.integer("a reference")?)?;
        scan.end_record(start)?;
    }
    Ok(())
}

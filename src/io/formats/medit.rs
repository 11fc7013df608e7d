//! Medit's `.mesh`, also written by Mmg, FreeFEM, TetGen and Gmsh.

use crate::io::builder::{Builder, Shape};
use crate::io::error::Result;
use crate::io::scanner::{Scanner, keyword};

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes).with_comments(b'#');
    let mut builder = Builder::new("Medit");
    let mut dimensions = 3;
    while !scan.is_done() {
        let word = scan.word();
        let (shape, nodes) = match keyword(word).as_str() {
            "end" => break,
            "dimension" => {
                dimensions = scan.count("dimensions")?;
                continue;
            }
            "vertices" => {
                for tag in 1..=scan.count("vertices")? as u64 {
                    let start = scan.start_record();
                    builder.node(tag, scan.point(dimensions)?, start)?;
                    scan.real("a reference")?;
                    scan.end_record(start)?;
                }
                continue;
            }
            "tetrahedra" => (Shape::Tet, 4),
            "tetrahedrap2" => (Shape::Tet, 10),
            "pyramids" => (Shape::Pyramid, 5),
            "prisms" | "pentahedra" => (Shape::Prism, 6),
            "prismsp2" => (Shape::Prism, 18),
            "hexahedra" | "hexaedra" => (Shape::Hex, 8),
            "hexahedraq2" => (Shape::Hex, 27),
            name if word[0].is_ascii_alphabetic() => {
                if ["triangles", "trianglesp2", "quadrilaterals", "edges", "edgesp2"]
                    .contains(&name)
                {
                    builder.skipped += scan.count("elements")?;
                }
                while scan.next_byte().is_some_and(|byte| !byte.is_ascii_alphabetic()) {
                    scan.word();
                }
                continue;
            }
            _ => return Err(scan.expected("a keyword such as Tetrahedra", word)),
        };
        read_elements(&mut scan, &mut builder, shape, nodes)?;
    }
    Ok(builder)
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

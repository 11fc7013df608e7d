//! The XML meshes of FEniCS (DOLFIN), with their cell markers.

use crate::io::builder::{Builder, Shape};
use crate::io::error::{ReadError, Result};
use crate::io::xml::{self, Element, Node};
use crate::io::{Source, decode};
use crate::mesh::Vec3;

struct Reader {
    builder: Builder,
    /// Whether the open collection marks cells. Only the first such one gives regions.
    marks_cells: bool,
    /// A cell's index in the file, and its marker.
    markers: Vec<(u64, i64)>,
    /// How many vertices and cells the file says are still to come.
    promised: Option<(u64, usize)>,
    nodes: Vec<u64>,
}

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut reader = Reader::new();
    reader.walk(bytes)?;
    reader.finish()
}

/// A mesh, and the `_physical_region.xml` that dolfin-convert writes beside it.
pub fn read_with(mesh: &Source, markers: &[&Source]) -> Result<Builder> {
    let mut reader = Reader::new();
    for source in markers.iter().chain([&mesh]) {
        reader.walk(&source.bytes).map_err(|error| source.blame(error))?;
    }
    reader.finish().map_err(|error| mesh.blame(error))
}

impl Reader {
    fn new() -> Self {
        let builder = Builder::new("FEniCS XML");
        Self { builder, marks_cells: false, markers: Vec::new(), promised: None, nodes: Vec::new() }
    }

    fn walk(&mut self, bytes: &[u8]) -> Result<()> {
        xml::walk(&decode::text(bytes), 0, &mut |node| match node {
            Node::Open(element) => self.visit(&element),
            Node::Text(..) => Ok(()),
        })?;
        self.promise(None)
    }

    /// Checks that the last list was as long as it said, and notes the next one's size.
    fn promise(&mut self, next: Option<(u64, usize)>) -> Result<()> {
        match std::mem::replace(&mut self.promised, next) {
            Some((missing @ 1.., offset)) => Err(ReadError::cut_short(
                offset,
                &format!("this list lacks {missing} of its entries"),
            )),
            _ => Ok(()),
        }
    }

    fn visit(&mut self, element: &Element) -> Result<()> {
        if element.is("tetrahedron") {
            self.cell(element, Shape::Tet)?;
        } else if element.is("vertex") {
            let z = element.get("z").map_or(Ok(0.0), |_| element.real("z"))?;
            let point = Vec3::new(element.real("x")?, element.real("y")?, z);
            self.builder.node(element.tag("index")?, point, element.offset)?;
        } else if element.is("hexahedron") {
            self.cell(element, Shape::Hex)?;
        } else if ["triangle", "quadrilateral", "interval"].iter().any(|name| element.is(name)) {
            self.builder.skipped += 1;
        } else {
            return self.other(element);
        }
        if let Some((missing, _)) = &mut self.promised {
            *missing = missing.saturating_sub(1);
        }
        Ok(())
    }

    fn other(&mut self, element: &Element) -> Result<()> {
        if element.is("value") || element.is("entity") {
            if self.marks_cells {
                let key = if element.is("value") { "cell_index" } else { "index" };
                self.markers.push((element.tag(key)?, element.real("value")? as i64));
            }
        } else if element.is("vertices") || element.is("cells") {
            self.promise(Some((element.tag("size")?, element.offset)))?;
        } else if element.is("mesh_value_collection") || element.is("mesh_function") {
            self.marks_cells = element.get("dim") == Some("3") && self.markers.is_empty();
        }
        Ok(())
    }

    fn cell(&mut self, element: &Element, shape: Shape) -> Result<()> {
        // A hexahedron's vertices are in tensor order.
        let keys: &[&str] = match shape {
            Shape::Tet => &["v0", "v1", "v2", "v3"],
            _ => &["v0", "v1", "v3", "v2", "v4", "v5", "v7", "v6"],
        };
        self.nodes.clear();
        for key in keys {
            self.nodes.push(element.tag(key)?);
        }
        self.builder.cell(element.tag("index")?, shape, &self.nodes, element.offset).map(drop)
    }

    fn finish(mut self) -> Result<Builder> {
        let cells = self.builder.cells_by_tag(0);
        for (tag, marker) in self.markers {
            let Some(cell) = cells.index(tag) else {
                return Err(ReadError::new(format!(
                    "a marker is given for cell {tag}, which is missing: use the markers that \
                     were saved with this mesh"
                )));
            };
            self.builder.regions.label(cell, marker)?;
        }
        Ok(self.builder)
    }
}

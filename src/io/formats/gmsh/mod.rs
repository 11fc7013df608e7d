//! Gmsh's MSH 1, 2.x, 4.0 and 4.1, as text or binary.

mod elements; // element types, and the sections that list elements
mod entities; // physical groups
mod nodes; // the sections that list nodes
mod source; // numbers, whether text or binary
mod views; // data on nodes and elements

use self::source::{Source, Version};
use crate::io::builder::Builder;
use crate::io::error::Result;
use crate::io::scanner::{Scanner, find, keyword};

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut source = Source::new(Scanner::new(bytes).with_comments(b'#'));
    let mut builder = Builder::new("Gmsh 1");
    builder.meshing_advice = Some(
        "mesh in 3D (gmsh -3) and, if the model has physical groups, add a Physical Volume, \
         because Gmsh saves only the elements that are in a group",
    );
    let mut groups = entities::Groups::default();
    let mut views = Vec::new();
    while !source.scan.is_done() {
        let word = source.scan.word();
        let Some(section) = word.strip_prefix(b"$") else {
            return Err(source.scan.expected("a section such as $Nodes", word));
        };
        let end = format!("$End{}", String::from_utf8_lossy(&section[..section.len().min(64)]));
        source.scan.line();
        match keyword(section).as_str() {
            "meshformat" => builder.format = source.read_format()?,
            "physicalnames" => entities::read_names(&mut source.scan, &mut builder)?,
            "entities" => groups.read_entities(&mut source, false)?,
            "partitionedentities" => groups.read_entities(&mut source, true)?,
            "nodes" if source.version >= Version::V40 => nodes::blocks(&mut source, &mut builder)?,
            "nodes" | "nod" => nodes::list(&mut source, &mut builder, false)?,
            "parametricnodes" => nodes::list(&mut source, &mut builder, true)?,
            "elements" | "elm" => elements::read(&mut source, &mut builder, &mut groups)?,
            kind @ ("nodedata" | "elementdata" | "elementnodedata") => {
                views.push(views::read(&mut source, kind)?);
            }
            _ => {
                let length = find(source.scan.rest(), &end).unwrap_or(source.scan.rest().len());
                source.scan.take(length, &end)?;
            }
        }
        source.scan.expect(&end)?;
    }
    groups.add_regions(&mut builder)?;
    views::add_fields(&views, &mut builder)?;
    Ok(builder)
}

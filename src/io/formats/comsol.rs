//! COMSOL's text meshes: the native `.mphtxt`, and the sectionwise export with its data.

use super::unsplittable;
use crate::io::builder::{Builder, DataArray, Shape};
use crate::io::error::{ReadError, Result, quote};
use crate::io::limits::{self, MAX_PARTS};
use crate::io::scanner::{Scanner, find, keyword};
use crate::io::{decode, units};
use crate::mesh::Location;

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes).with_comments(b'#');
    let mut builder = Builder::new("COMSOL");
    scan.row();
    let mut objects = 0;
    for things in ["tags", "types"] {
        objects = scan.count(things)?;
        (0..objects).try_for_each(|_| string(&mut scan).map(drop))?;
    }
    limits::check(objects, MAX_PARTS, "objects")?;
    for _ in 0..objects {
        (0..3).try_for_each(|_| scan.integer("the start of an object").map(drop))?;
        let class = string(&mut scan)?;
        match keyword(class).as_str() {
            "mesh" => read_mesh(&mut scan, &mut builder)?,
            "selection" => read_selection(&mut scan, &mut builder)?,
            _ if builder.node_count() > 0 => {
                builder.notice(format!("The file was read up to its {} object.", quote(class)));
                break;
            }
            _ => {
                return Err(ReadError::new(format!(
                    "this COMSOL file holds a {} object, such as a geometry, and no mesh: build \
                     the mesh, and export it from the Mesh node",
                    quote(class)
                )));
            }
        }
    }
    Ok(builder)
}

/// A length, a space, and that many characters.
fn string<'a>(scan: &mut Scanner<'a>) -> Result<&'a [u8]> {
    let length = scan.count("letters")?;
    if length == 0 {
        return Ok(b"");
    }
    scan.next_byte();
    // Beyond ASCII the length is not in bytes, so the name runs on to the end of its word.
    let rest = scan.rest();
    let more = rest.iter().skip(length).take_while(|byte| !byte.is_ascii_whitespace()).count();
    scan.take(length + more, "a name")
}

fn read_mesh(scan: &mut Scanner, builder: &mut Builder) -> Result<()> {
    let version = scan.tag("the mesh's version")?;
    let dimensions = scan.count("dimensions")?;
    if dimensions == 0 {
        return Ok(());
    }
    if version >= 8 && !scan.accept("0") {
        // The geometric model's layout varies, but COMSOL labels what follows it.
        let label = find(scan.rest(), "# number of mesh vertices");
        let label =
            label.ok_or_else(|| scan.damaged("the number of mesh vertices is not labelled"))?;
        let line = scan.rest()[..label].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
        scan.take(line, "the geometric model")?;
    }
    let count = scan.count("vertices")?;
    let first = if version >= 8 { 0 } else { scan.tag("the lowest vertex index")? };
    for tag in (first..).take(count) {
        let start = scan.start_record();
        builder.node(tag, scan.point(dimensions)?, start)?;
        scan.end_record(start)?;
    }
    for _ in 0..scan.count("element types")? {
        read_elements(scan, builder, version)?;
    }
    builder.end_piece().map(drop)
}

/// `None` for a point, line or face.
fn shape_named(name: &str, offset: usize) -> Result<Option<Shape>> {
    Ok(Some(match name.get(..3).unwrap_or(name) {
        "tet" => Shape::Tet,
        "pyr" => Shape::Pyramid,
        "pri" => Shape::Prism,
        "hex" => Shape::Hex,
        "vtx" | "edg" | "seg" | "tri" | "qua" => return Ok(None),
        _ => return Err(unsplittable(offset, format!("element type {}", quote(name.as_bytes())))),
    }))
}

fn read_element(
    scan: &mut Scanner,
    builder: &mut Builder,
    shape: Option<Shape>,
    width: usize,
    nodes: &mut Vec<u64>,
) -> Result<()> {
    let start = scan.start_record();
    scan.node_tags(width.max(shape.map_or(1, Shape::corners)), nodes)?;
    scan.end_record(start)?;
    let Some(shape) = shape else {
        builder.skipped += 1;
        return Ok(());
    };
    // Quadrilateral bases are in tensor order.
    if matches!(shape, Shape::Pyramid | Shape::Hex) {
        nodes.swap(2, 3);
    }
    if shape == Shape::Hex {
        nodes.swap(6, 7);
    }
    builder.cell(builder.cell_count() as u64 + 1, shape, nodes, start).map(drop)
}

fn read_elements(scan: &mut Scanner, builder: &mut Builder, version: u64) -> Result<()> {
    let shape = shape_named(&keyword(string(scan)?), scan.last_offset())?;
    let (width, count) = (scan.count("nodes per element")?, scan.count("elements")?);
    let first = builder.cell_count();
    let mut nodes = Vec::new();
    (0..count).try_for_each(|_| read_element(scan, builder, shape, width, &mut nodes))?;
    let skip_rows = |scan: &mut Scanner, things| -> Result<()> {
        for _ in 0..scan.count(things)? {
            scan.row();
        }
        Ok(())
    };
    if version < 4 {
        scan.count("parameter values")?;
        skip_rows(scan, "parameters")?;
    }
    for cell in (first..).take(scan.count("geometric entity indices")?) {
        let domain = scan.integer("a geometric entity index")?;
        if cell < builder.cell_count() {
            builder.regions.label(cell, domain)?;
        }
    }
    if version < 4 {
        skip_rows(scan, "up/down pairs")?;
    }
    Ok(())
}

/// Regions are the domains, so a selection only tells the user which are which. Air must
/// keep its name, though, to lose its magnetization.
fn read_selection(scan: &mut Scanner, builder: &mut Builder) -> Result<()> {
    scan.tag("the selection's version")?;
    scan.count("letters")?;
    let label = scan.line();
    let name = decode::name(&label[..find(label, "# Label").unwrap_or(label.len())]);
    string(scan)?;
    let dimension = scan.tag("a dimension")?;
    let count = scan.count("entities")?;
    let domains = (0..count).map(|_| scan.integer("an entity")).collect::<Result<Vec<_>>>()?;
    if dimension != 3 {
        return Ok(());
    }
    if ["air", "vacuum"].iter().any(|empty| name.eq_ignore_ascii_case(empty)) {
        for &domain in &domains {
            builder.regions.add(&name, builder.regions.labelled(domain))?;
        }
    }
    let listed: Vec<String> = domains.iter().take(30).map(i64::to_string).collect();
    let more = if count > listed.len() { " and more" } else { "" };
    builder.notice(format!("Regions in the selection \"{name}\": {}{more}.", listed.join(", ")));
    Ok(())
}

/// Sections open with "% Coordinates", "% Elements (tetrahedra)" and "% Data (name)".
pub fn read_sections(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes);
    let mut builder = Builder::new("COMSOL sectionwise");
    let (mut arrays, mut nodes, mut promised) = (Vec::new(), Vec::new(), Vec::new());
    while !scan.is_done() {
        let line = scan.row().rest().trim_ascii();
        let Some(heading) = line.strip_prefix(b"%").map(decode::name) else {
            return Err(scan.expected("a heading that starts with %", line));
        };
        let (start, rest) = (scan.offset(), scan.rest());
        let length = rest.iter().position(|&byte| byte == b'%').unwrap_or(rest.len());
        let mut body = scan.part(start..start + length);
        scan.take(length, "a section")?;
        let (title, detail) = heading.split_once(['(', ':']).unwrap_or((&heading, ""));
        let detail = detail.trim().strip_suffix(')').unwrap_or(detail.trim());
        let width = body.row_width();
        match title.trim().to_ascii_lowercase().as_str() {
            "length unit" => builder.state_unit(detail, units::length(detail)),
            things @ ("nodes" | "elements" | "expressions") if detail.parse::<usize>().is_ok() => {
                promised.push((things.to_owned(), detail.parse().unwrap_or(0)));
            }
            "coordinates" => {
                while !body.is_done() {
                    let point = body.row().point(width)?;
                    builder.node(builder.node_count() as u64 + 1, point, body.last_offset())?;
                }
            }
            "elements" if width > 0 => {
                let shape = shape_named(&detail.to_ascii_lowercase(), start)?;
                while !body.is_done() {
                    read_element(&mut body, &mut builder, shape, width, &mut nodes)?;
                }
            }
            "data" => {
                let mut array = DataArray::new(detail.to_owned(), 1, start);
                array.read(&mut body, builder.node_count())?;
                arrays.push(array);
                limits::check(arrays.len(), MAX_PARTS, "arrays")?;
            }
            _ => {}
        }
    }
    for (things, count) in promised {
        let found = match &things[..] {
            "nodes" => builder.node_count(),
            "elements" => builder.cell_count() + builder.skipped,
            _ => arrays.len(),
        };
        if found < count {
            let cause = format!("the header promises {count} {things}, but the file has {found}");
            return Err(ReadError::cut_short(bytes.trim_ascii_end().len(), &cause));
        }
    }
    builder.add_vectors(&arrays.iter().collect::<Vec<_>>(), Location::Vertex, "", &Some);
    Ok(builder)
}

use glam::DMat3;

use super::encoding::Encoding;
use super::store::{Entry, Piece, Storage, Store, nodes_of};
use crate::io::builder::{Builder, DataArray, grid_size};
use crate::io::error::{ReadError, Result, quote};
use crate::io::limits::{self, MAX_PARTS};
use crate::io::number::Kind;
use crate::io::scanner::{find, keyword};
use crate::io::xml::{self, Element, Node};
use crate::io::{UNIT_ARRAY, decode, formats::vtk};
use crate::mesh::Vec3;

/// What the XML says.
#[derive(Default)]
struct Outline {
    file_size: usize,
    format: &'static str,
    encoding: Option<Encoding>,
    /// The origin and axes of image data.
    image: Option<(Vec3, DMat3)>,
    /// How many cells a grid has in all, and how many cells and nodes the pieces have so far.
    whole_cells: usize,
    cells: usize,
    nodes: usize,
    pieces: Vec<Piece>,
    entries: Vec<Entry>,
    section: String,
    active: String,
    /// The depth of the text that belongs to the last entry, until another element opens.
    awaits_text: Option<usize>,
}

pub fn read(bytes: &[u8]) -> Result<Builder> {
    // Appended data is not XML, nor even text.
    let split = find(bytes, "<AppendedData");
    let text = decode::text(&bytes[..split.unwrap_or(bytes.len())]);
    let mut outline = Outline { file_size: bytes.len(), ..Outline::default() };
    xml::walk(&text, usize::from(split.is_some()), &mut |node| outline.visit(node, &text))?;
    let Outline {
        format,
        encoding: Some(encoding),
        image,
        pieces,
        entries,
        whole_cells,
        cells,
        ..
    } = outline
    else {
        return Err(ReadError::damaged(0, "the element VTKFile is missing"));
    };
    let mut store = Store::new(&text, &bytes[split.unwrap_or(bytes.len())..], encoding, &entries);
    let mut builder = Builder::new(format);
    // Our exports are in metres. Early ones do not say so, but have these arrays.
    let has = |name: &&str| entries.iter().any(|entry| entry.array.name == *name);
    builder.unit = ["m", "u", "H", "Ms"].iter().all(has).then_some(1.0);
    let mut own_unit = None;
    for entry in entries.iter().filter(|entry| entry.section == "fielddata") {
        // Our own exports name their regions as meshio does: by a number and a dimension.
        let array = store.load(entry).unwrap_or_default();
        if let (true, &[number, 3.0]) = (array.integer, &array.values[..]) {
            builder.regions.name(number as i64, array.name);
        } else if let (UNIT_ARRAY, &[unit @ 1e-15..=1e6]) = (&array.name[..], &array.values[..]) {
            own_unit = Some(unit);
        }
    }
    for (piece, number) in pieces.iter().zip(1..) {
        let own = entries.iter().filter(|entry| entry.piece == number);
        store.dataset(piece, image, own)?.add_to(&mut builder)?;
    }
    if let Some(unit) = own_unit {
        builder.convert_to(unit);
    }
    if cells < whole_cells {
        builder.notice(format!(
            "The file holds only a part of a grid: {cells} of its {whole_cells} cells."
        ));
    }
    if pieces.len() > 1 {
        builder.notice(format!(
            "The {} pieces were joined, and each keeps its own vertices.",
            pieces.len()
        ));
    }
    Ok(builder)
}

impl Outline {
    fn visit(&mut self, node: Node, text: &str) -> Result<()> {
        let element = match node {
            Node::Open(element) => element,
            Node::Text(range, depth) => {
                let is_data =
                    self.awaits_text == Some(depth) && !text[range.clone()].trim_start().is_empty();
                if let Some(entry) = self.entries.last_mut().filter(|_| is_data)
                    && let Storage::Text(own) | Storage::Base64(own) = &mut entry.storage
                {
                    *own = range;
                }
                return Ok(());
            }
        };
        self.awaits_text = self.awaits_text.filter(|&depth| element.depth >= depth);
        let cells_of = |extent| {
            nodes_of(extent).iter().fold(1, |all: usize, n| all.saturating_mul(n.saturating_sub(1)))
        };
        if element.get("WholeExtent").is_some() {
            self.whole_cells = element.reals("WholeExtent").map_or(0, cells_of);
        }
        match keyword(element.name.as_bytes()).as_str() {
            "vtkfile" => self.root(&element)?,
            "imagedata" => {
                let or =
                    |key, default| element.get(key).map_or(Ok(default), |_| element.reals(key));
                let spacing = DMat3::from_diagonal(or("Spacing", [1.0; 3])?.into());
                let rows = element
                    .reals("Direction")
                    .map_or(DMat3::IDENTITY, |rows| DMat3::from_cols_array(&rows));
                self.image = Some((or("Origin", [0.0; 3])?.into(), rows.transpose() * spacing));
            }
            "piece" if self.format == "VTU" => {
                let (points, cells) =
                    (element.size("NumberOfPoints")?, element.size("NumberOfCells")?);
                self.pieces.push(Piece::Listed { points, cells });
            }
            "piece" => {
                let extent = element.reals("Extent")?;
                self.nodes += grid_size(nodes_of(extent), self.file_size)?;
                limits::check_declared(self.nodes, self.file_size)?;
                self.cells += cells_of(extent);
                self.pieces.push(Piece::Extent(extent));
            }
            name
            @ ("points" | "cells" | "coordinates" | "pointdata" | "celldata" | "fielddata") => {
                (self.section, self.active) = (name.to_owned(), element.label("Vectors"));
            }
            "dataarray" => self.entry(&element)?,
            _ => {}
        }
        limits::check(self.pieces.len().max(self.entries.len()), MAX_PARTS, "pieces or arrays")
    }

    fn root(&mut self, root: &Element) -> Result<()> {
        let kind = root.get("type").unwrap_or("").as_bytes();
        self.format = match keyword(kind).as_str() {
            "unstructuredgrid" => "VTU",
            "imagedata" | "rectilineargrid" | "structuredgrid" => "VTK XML grid",
            "polydata" => return Err(vtk::surface_only()),
            _ => {
                let what = format!("a VTK file of type {}", quote(kind));
                let remedy = "open one of the .vtu files that it lists, or merge them in \
                              ParaView and save that as .vtu";
                return Err(ReadError::unsupported(root.offset, &what, remedy));
            }
        };
        self.encoding = Some(Encoding::of(root, self.file_size));
        Ok(())
    }

    fn entry(&mut self, element: &Element) -> Result<()> {
        let name = keyword(element.get("type").unwrap_or("").as_bytes());
        let (kind, size) = match name.split_at(name.trim_end_matches(char::is_numeric).len()) {
            ("float", bits @ ("32" | "64")) => (Kind::Real, bits),
            ("int", bits @ ("8" | "16" | "32" | "64")) => (Kind::Signed, bits),
            ("uint", bits @ ("8" | "16" | "32" | "64")) => (Kind::Unsigned, bits),
            ("string" | "bit", _) => return Ok(()),
            _ => return Err(element.invalid("type")),
        };
        let storage = match keyword(element.get("format").unwrap_or("ascii").as_bytes()).as_str() {
            "ascii" => Storage::Text(0..0),
            "binary" => Storage::Base64(0..0),
            "appended" => Storage::Appended(element.size("offset")?),
            _ => return Err(element.invalid("format")),
        };
        const COMPONENTS: &str = "NumberOfComponents";
        let given = element.get(COMPONENTS).filter(|count| !count.is_empty());
        let components = given.map_or(Ok(1), |_| element.size(COMPONENTS))?;
        let mut array = DataArray::new(element.label("Name"), components, element.offset);
        (array.integer, array.active) = (kind != Kind::Real, array.name == self.active);
        array.unit = element.label("units");
        let (section, piece) = (self.section.clone(), self.pieces.len());
        let size = size.parse::<usize>().unwrap_or(8) / 8;
        self.entries.push(Entry { section, piece, array, kind, size, storage });
        self.awaits_text = Some(element.depth + 1);
        Ok(())
    }
}

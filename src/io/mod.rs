//! Files: meshes recognised by their content, tables of points, and exports.

mod builder; // from any format's nodes and elements to a mesh
pub mod csv; // tables of probes, vectors and atoms
mod decode; // gzip and text encodings
mod disk; // files by their path
mod error; // the cause, the place and the remedy
mod foreign; // files that are known, but cannot be read
mod formats; // one reader per format
mod limits; // what a file may hold
mod names; // what an array's name says
mod number; // numbers in text and binary
mod ovf_writer; // a state on a grid, for OOMMF and mumax3
mod recognise; // which format a file has
mod scanner; // words, lines and binary numbers
pub mod units; // of length and of magnetization
mod vtu_writer; // results for ParaView
mod xml; // elements and attributes

use std::borrow::Cow;

pub use disk::{file_name, read_path, read_with_companions};
pub use error::ReadError;
pub use limits::MAX_FILE_BYTES;
pub use ovf_writer::Cells;
pub use vtu_writer::{Array, write_boxes_vtu, write_vtu};

use self::recognise::Content;
use crate::mesh::{Mesh, Vec3};

/// A file as the user gave it. Its name is for messages only.
#[derive(Clone, Debug, PartialEq)]
pub struct InputFile {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// A mesh, and what was understood of its file.
#[derive(Clone, Debug, PartialEq)]
pub struct Loaded {
    /// The used vertices in the file's order, and the distinct tetrahedra.
    pub mesh: Mesh,
    /// The format's name, for people.
    pub format: &'static str,
    /// Metres per unit of the coordinates, if the format says.
    pub unit: Option<f64>,
    /// Sentences on what was dropped or repaired.
    pub notices: Vec<String>,
    /// The mean of each of the mesh's fields as stored, over the file's own vertices or cells.
    pub means: Vec<Vec3>,
    /// The field that is most likely the magnetization.
    pub active_field: Option<usize>,
    pub grid: Option<Grid>,
    /// Ms of each tetrahedron in A/m, if the file has such an array.
    pub ms: Option<Vec<f64>>,
}

/// The finite-difference grid that a mesh was made from.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Grid {
    pub cells: [usize; 3],
    /// Cells whose vector is zero. They make up the region "vacuum".
    pub empty_cells: usize,
}

/// What a file turned out to be. Text is unpacked and decoded.
#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "there is one at a time, and it is not kept")]
pub enum Opened {
    Mesh(Loaded),
    /// The text of a table, for the readers in [`csv`].
    Table(String),
    Json(String),
}

/// An unpacked file.
struct Source<'a> {
    name: &'a str,
    bytes: Cow<'a, [u8]>,
}

impl<'a> Source<'a> {
    fn new(file: &'a InputFile) -> Result<Self, ReadError> {
        let bytes = decode::unpack(&file.bytes).map_err(|error| error.in_file(&file.name, &[]))?;
        Ok(Self { name: &file.name, bytes })
    }

    fn blame(&self, error: ReadError) -> ReadError {
        error.in_file(self.name, &self.bytes)
    }

    fn text(&self) -> String {
        decode::text(&self.bytes).into_owned()
    }
}

/// Opens one file of any kind, or the files that make up one mesh, in any order.
pub fn open(files: &[InputFile]) -> Result<Opened, ReadError> {
    let sources = files.iter().map(Source::new).collect::<Result<Vec<_>, _>>()?;
    let [source] = &sources[..] else { return recognise::together(&sources).map(Opened::Mesh) };
    match recognise::content(source.name, &source.bytes) {
        Ok(Content::Mesh(read)) => read(&source.bytes).and_then(|b| b.finish()).map(Opened::Mesh),
        Ok(Content::Table) => Ok(Opened::Table(source.text())),
        Ok(Content::Json) => Ok(Opened::Json(source.text())),
        Ok(Content::Part(part)) => Err(part.alone(source.name)),
        Err(error) => Err(error),
    }
    .map_err(|error| source.blame(error))
}

/// Reads a mesh from one file, or from the files that make it up.
pub fn read(files: &[InputFile]) -> Result<Loaded, ReadError> {
    let found = match open(files)? {
        Opened::Mesh(loaded) => return Ok(loaded),
        Opened::Table(_) => "a table of numbers (CSV)",
        Opened::Json(_) => "JSON",
    };
    let message = format!("this is {found}, not a mesh: {}", foreign::READABLE);
    Err(ReadError::new(message).in_file(&files[0].name, &[]))
}

/// A file's text, unpacked and decoded.
pub fn text(file: &InputFile) -> Result<String, ReadError> {
    Ok(Source::new(file)?.text())
}

/// The names of the files in the same folder that belong with this one.
pub fn companions(file: &InputFile) -> Vec<String> {
    if formats::elmer::FILES.contains(&&file.name[..]) {
        return formats::elmer::FILES.map(Into::into).into();
    }
    let includes = || Some(formats::abaqus::included_names(&Source::new(file).ok()?.bytes));
    companion(&file.name).map(|name| vec![name]).or_else(includes).unwrap_or_default()
}

/// The other file of a TetGen pair: `a.1.node` for `a.1.ele`, and the reverse.
pub fn companion(name: &str) -> Option<String> {
    let plain = name.strip_suffix(".gz").unwrap_or(name);
    let (stem, extension) = plain.rsplit_once('.')?;
    let other = match extension {
        "node" => "ele",
        "ele" => "node",
        "NODE" => "ELE",
        "ELE" => "NODE",
        _ => return None,
    };
    Some(format!("{stem}.{other}{}", &name[plain.len()..]))
}

/// The field in which our own files keep an m that jumps. It wins over their m at the vertices.
pub const M_PER_CELL: &str = "m_cells";
/// The number in our own VTU that gives the experiment's unit, in metres. Its coordinates are in metres.
const UNIT_ARRAY: &str = "tetrapole_unit";

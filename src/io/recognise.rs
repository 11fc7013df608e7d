//! Tells formats apart by content, since extensions such as .mesh, .inp and .neu are shared.

use super::builder::Builder;
use super::error::{ReadError, Result};
use super::formats::{
    abaqus, avs, comsol, dolfin, elmer, gmsh, medit, netgen, neutral, ovf, patran, tecplot, tetgen,
    unv, vtk,
};
use super::scanner::{Scanner, find, keyword};
use super::{Loaded, Source, companion, csv, decode, foreign, number};

pub enum Content {
    Mesh(fn(&[u8]) -> Result<Builder>),
    Part(Part),
    Table,
    Json,
}

/// A file that is read only along with another.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    TetgenNodes,
    TetgenElements,
    DolfinRegions,
}

impl Part {
    pub fn alone(self, name: &str) -> ReadError {
        let (what, other) = match self {
            Self::TetgenNodes => ("the nodes of a TetGen mesh", "its .ele file"),
            Self::TetgenElements => ("the elements of a TetGen mesh", "its .node file"),
            Self::DolfinRegions => ("the markers of a FEniCS mesh", "the mesh's own XML file"),
        };
        let named = companion(name).map_or(String::new(), |other| format!(", {other}"));
        ReadError::new(format!("this holds only {what}: open it together with {other}{named}"))
    }
}

pub fn content(name: &str, bytes: &[u8]) -> Result<Content> {
    const HEAD: usize = 1 << 16;
    let start = bytes.trim_ascii_start();
    if start.is_empty() {
        return Err(ReadError::new("the file is empty: copy or export it again"));
    }
    if let Some(refusal) = foreign::by_signature(bytes) {
        return Err(refusal);
    }
    let head = &start[..start.len().min(HEAD)];
    if let Some(content) = by_keywords(head) {
        return Ok(content);
    }
    if elmer::is_part(name, head) {
        return Err(elmer::alone());
    }
    if let Some(content) = by_columns(head) {
        return Ok(content);
    }
    // Many other files have rows of three numbers, so only a header outweighs their marks.
    match (csv::has_header(&decode::text(head)), foreign::by_marks(head)) {
        (Some(true), _) | (Some(false), None) => Ok(Content::Table),
        _ if head[0] == b'[' => Ok(Content::Json),
        (_, Some(refusal)) => Err(refusal),
        (None, None) => Err(foreign::by_extension(name)),
    }
}

fn by_keywords(head: &[u8]) -> Option<Content> {
    let title = Scanner::new(head).line();
    let scan = Scanner::new(head).with_comments(b'#');
    let opening: Vec<String> = scan.words().take(2).map(keyword).collect();
    let [first, second] = [0, 1].map(|index| opening.get(index).map_or("", String::as_str));
    let has = |marks: &[&str]| marks.iter().any(|mark| find(head, mark).is_some());
    let starts = |words: &[&str]| words.iter().any(|word| first.starts_with(word));
    let titled = |mark| head[0] == b'#' && find(title, mark).is_some();
    let has_zones = || has(&["zone"]) && has(&["variables", "fepoint", "feblock", "zonetype"]);
    Some(Content::Mesh(match first {
        _ if titled("vtk DataFile") => vtk::read_legacy,
        _ if titled("SVF-0") || (titled("OOMMF") && titled("mesh v0.0")) => ovf::read_svf,
        _ if titled("OOMMF") && (titled("OVF") || titled("mesh v")) => ovf::read,
        _ if titled("PYFEM") => neutral::read_nmag,
        // JSON has no comments, but its reader is the one to say so.
        _ if starts(&["{"]) || starts(&["//", "/*"]) && has(&["{\"", "\":"]) => {
            return Some(Content::Json);
        }
        _ if starts(&["<"]) && has(&["<VTKFile"]) => vtk::read_xml,
        _ if starts(&["<"]) && has(&["<dolfin"]) => {
            if has(&["<mesh_function"]) && !has(&["<vertices"]) {
                return Some(Content::Part(Part::DolfinRegions));
            }
            dolfin::read
        }
        _ if starts(&["$"]) && has(&["$MeshFormat", "$NOD", "$Comments"]) => gmsh::read,
        "*keyword" => return None,
        _ if starts(&["*"]) && has(&["*heading", "*node", "*include"]) => abaqus::read,
        "%" if has(&["% Coordinates"]) && has(&["% Model", "% Elements"]) => comsol::read_sections,
        "mesh3d" => netgen::read,
        "meshversionformatted" => medit::read,
        "dimension" if has(&["Vertices"]) => medit::read,
        _ if starts(&["title", "variables", "filetype", "zone"]) && has_zones() => tecplot::read,
        "-1" if scan.row_width() == 1 && second.parse::<u32>().is_ok() => unv::read,
        "0" if scan.row_width() == 2 && second == "1" => comsol::read,
        _ => return None,
    }))
}

/// Formats without keywords, by the counts on their first line and the width of the second.
fn by_columns(head: &[u8]) -> Option<Content> {
    if patran::starts(head) {
        return Some(Content::Mesh(patran::read));
    }
    let mut scan = Scanner::new(head).with_comments(b'#');
    let counts: Vec<i64> =
        scan.row().words().take(6).map(number::integer).collect::<Option<_>>()?;
    let (width, opening) = (scan.row_width() as i64, scan.word());
    number::real(opening)?;
    // After the number of rows come the format's settings, of which TetGen's are optional.
    let settings = counts.split_first().filter(|(rows, _)| **rows > 0)?.1;
    Some(match *settings {
        [] if matches!(width, 2 | 3) => Content::Mesh(neutral::read_netgen),
        _ if number::integer(opening).is_none() => return None,
        [_, _, _, _] if width == 4 => Content::Mesh(avs::read),
        [axes @ (2 | 3), _, _] | [axes @ (2 | 3)] if width > axes => {
            Content::Part(Part::TetgenNodes)
        }
        [nodes @ (3 | 4 | 6 | 10), _] | [nodes @ (4 | 10)] if width > nodes => {
            Content::Part(Part::TetgenElements)
        }
        _ => return None,
    })
}

/// Reads an Elmer folder, an Abaqus file with those that it includes, a TetGen pair, or a FEniCS mesh
/// and its markers. Other files are left out.
pub fn together(sources: &[Source]) -> Result<Loaded> {
    let of_elmer =
        elmer::FILES.map(|name| sources.iter().find(|source| source.name.ends_with(name)));
    if let [Some(_), Some(elements), ..] = of_elmer {
        return elmer::read(of_elmer)?.finish().map_err(|error| elements.blame(error));
    }
    let included: Vec<_> =
        sources.iter().map(|source| abaqus::included_names(&source.bytes)).collect();
    let is_included = |source: &Source| {
        included.iter().flatten().any(|name| name.eq_ignore_ascii_case(source.name))
    };
    let mut tops = sources.iter().filter(|source| !is_included(source));
    if let (Some(main), None, true) = (tops.next(), tops.next(), sources.len() > 1) {
        let text = abaqus::with_includes(main, sources).map_err(|error| main.blame(error))?;
        let name = format!("{} with its includes", main.name);
        return abaqus::read(&text)
            .and_then(Builder::finish)
            .map_err(|error| error.in_file(&name, &text));
    }
    let contents: Vec<_> = sources.iter().map(|s| content(s.name, &s.bytes)).collect();
    let all = |wanted: &dyn Fn(&Content) -> bool| -> Vec<&Source> {
        let pairs = sources.iter().zip(&contents);
        pairs.filter(|(_, found)| found.as_ref().is_ok_and(wanted)).map(|pair| pair.0).collect()
    };
    // By its extension too, so that a damaged half of a pair is reported as that.
    let half = |part, extension| {
        let named = |source: &&Source| source.name.trim_end_matches(".gz").ends_with(extension);
        let named: Vec<_> = sources.iter().filter(named).collect();
        if named.is_empty() { all(&|c| matches!(c, Content::Part(p) if *p == part)) } else { named }
    };
    let (nodes, elements) = (half(Part::TetgenNodes, ".node"), half(Part::TetgenElements, ".ele"));
    let meshes = all(&|content| matches!(content, Content::Mesh(_)));
    let markers = all(&|content| matches!(content, Content::Part(Part::DolfinRegions)));
    let (mut builder, main, used) = match (&nodes[..], &elements[..], &meshes[..]) {
        ([nodes], [elements], _) => (tetgen::read(nodes, elements)?, elements, vec![*nodes]),
        ([], [], [mesh]) if !markers.is_empty() => {
            (dolfin::read_with(mesh, &markers)?, mesh, markers.clone())
        }
        _ => {
            return Err(ReadError::new(format!(
                "{} files were given, and they are not the parts of one mesh: open one file at a \
                 time, or a TetGen .node file together with its .ele file",
                sources.len()
            )));
        }
    };
    let is_used = |source| used.iter().chain([main]).any(|&other| std::ptr::eq(other, source));
    for source in sources.iter().filter(|&source| !is_used(source)) {
        builder.notice(format!("The file {} was not needed.", source.name));
    }
    builder.finish().map_err(|error| main.blame(error))
}

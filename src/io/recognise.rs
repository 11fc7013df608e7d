//! Tells formats apart by content, since extensions such as .mesh, .inp and .neu are shared.

use super::builder::Builder;
use super::error::{ReadError, Result};
use super::formats::{
    abaqus, avs, comsol, dolfin, gmsh, medit, netgen, neutral, ovf, patran, tecplot, tetgen, unv,
    vtk,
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
    let is_table = || csv::is_table(&decode::text(head)).then_some(Content::Table);
    let found = by_keywords(head).or_else(|| by_columns(head)).or_else(is_table);
    found.ok_or_else(|| foreign::by_guess(name, head))
}

fn by_keywords(head: &[u8]) -> Option<Content> {
    let first_line = Scanner::new(head).line();
    let scan = Scanner::new(head).with_comments(b'#');
    let first = keyword(scan.words().next().unwrap_or(b""));
    let has = |mark| find(head, mark).is_some();
    let starts = |words: &[&str]| words.iter().any(|word| first.starts_with(word));
    let titled = |mark| head[0] == b'#' && find(first_line, mark).is_some();
    Some(Content::Mesh(match first.as_bytes().first() {
        _ if titled("vtk DataFile") => vtk::read_legacy,
        _ if titled("OOMMF") && (titled("OVF") || titled("mesh v")) => ovf::read,
        _ if titled("PYFEM") => neutral::read_nmag,
        Some(b'[') if !csv::is_table(&decode::text(head)) => return Some(Content::Json),
        Some(b'{') => return Some(Content::Json),
        Some(b'<') if has("<VTKFile") => vtk::read_xml,
        Some(b'<') if has("<dolfin") && has("<mesh_function") && !has("<vertices") => {
            return Some(Content::Part(Part::DolfinRegions));
        }
        Some(b'<') if has("<dolfin") => dolfin::read,
        Some(b'$') if starts(&["$meshformat", "$nod", "$comments"]) || has("$MeshFormat") => {
            gmsh::read
        }
        Some(b'*') if starts(&["*keyword"]) => return None,
        Some(b'*') if starts(&["*heading"]) || has("*node") || has("*include") => abaqus::read,
        Some(b'%') if has("% Coordinates") => comsol::read_sections,
        _ if first == "mesh3d" => netgen::read,
        _ if first == "meshversionformatted" || (first == "dimension" && has("Vertices")) => {
            medit::read
        }
        _ if starts(&["title", "variables", "filetype", "zone"]) && has("zone") && has("=") => {
            tecplot::read
        }
        _ if first == "-1" && scan.words().nth(1).and_then(number::integer).is_some() && {
            scan
        }
        .row()
        .words()
        .count()
            == 1 =>
        {
            unv::read
        }
        _ if scan.words().take(2).eq([b"0", b"1"]) && { scan }.row().words().count() == 2 => {
            comsol::read
        }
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
    let second = scan.row();
    let numbered = second.words().next().and_then(number::integer).is_some();
    second.words().next().and_then(number::real)?;
    Some(match (&counts[..], second.words().count() as i64) {
        ([(1..)], 2 | 3) => Content::Mesh(neutral::read_netgen),
        _ if !numbered => return None,
        ([(1..), _, _, _, _], 4) => Content::Mesh(avs::read),
        (&[(1..), dimensions @ (2 | 3), ref more @ ..], width)
            if more.len() <= 2
                && width > dimensions
                && (more.len() == 2 || width == dimensions + 1)
                && (dimensions == 2 || more.len() != 1) =>
        {
            Content::Part(Part::TetgenNodes)
        }
        (&[(1..), nodes @ (3 | 4 | 6 | 10), ref more @ ..], width)
            if more.len() <= 1 && width > nodes =>
        {
            Content::Part(Part::TetgenElements)
        }
        _ => return None,
    })
}

/// Reads a TetGen pair, or a FEniCS mesh and its markers. TetGen's other files are left out.
pub fn together(sources: &[Source]) -> Result<Loaded> {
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

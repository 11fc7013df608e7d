//! Files that people bring and no reader takes, so that the message can say what to do.

use super::error::ReadError;
use super::scanner::{find, keyword};

pub const READABLE: &str = "open a volume mesh from Gmsh, VTK, Tecplot, Netgen, FEniCS, TetGen, \
    Medit, Abaqus, UNV, COMSOL, Elmer, Nmag, AVS UCD or Patran, or an OVF grid";
const CONVERT: &str = "convert it to Gmsh's .msh or to .vtu, for example with Gmsh or meshio";
const FILL: &str = "fill it with tetrahedra in a volume mesher such as Gmsh, Netgen or TetGen";
const MESH: &str = "mesh it in 3D with Gmsh (gmsh -3 FILE), and open the .msh file";
const UNPACK: &str = "unpack it and open the file inside (gzip needs no unpacking)";

/// How a file starts, what it is, and what to do.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (
        b"version https://git-lfs",
        "a Git LFS pointer, and the real file was not downloaded",
        "run `git lfs pull`, or download the file itself",
    ),
    (
        b"\x89HDF",
        "an HDF5 file (such as Nmag's .nmesh.h5, MED, XDMF or CGNS), which is not supported",
        "export the mesh as text, for Nmag with `nmeshpp -a`, or convert it to .vtu with meshio",
    ),
    (b"CDF\x01", "a NetCDF or Exodus file, which is not supported", CONVERT),
    (b"CDF\x02", "a NetCDF or Exodus file, which is not supported", CONVERT),
    (
        b"PK\x03\x04",
        "a zip archive, or a spreadsheet or COMSOL model stored as one",
        "unpack the archive, save the sheet as CSV, or export the mesh as .mphtxt",
    ),
    (b"\xd0\xcf\x11\xe0", "an Office document", "save the sheet as CSV"),
    (b"BZh", "a bzip2 archive", UNPACK),
    (b"\xfd7zXZ", "an xz archive", UNPACK),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK),
    (b"Rar!", "a RAR archive", UNPACK),
    (b"#!TDV", "a binary Tecplot file, which is not supported", "save it as ASCII Tecplot"),
    (b"#!SZPLT", "a binary Tecplot file, which is not supported", "save it as ASCII Tecplot"),
    (b"\x01\0\0\0", "probably a binary Medit file (.meshb), which is not supported", CONVERT),
    (b"\0\0\0\0\x01\0\0\0", "probably a binary COMSOL mesh", "export it as .mphtxt"),
    (b"\x93NUMPY", "a NumPy array", "save it as CSV with numpy.savetxt"),
    (b"\x89PNG", "a PNG image", READABLE),
    (b"\xff\xd8\xff", "a JPEG image", READABLE),
    (b"%PDF", "a PDF document", READABLE),
    (b"OFF\n", "an OFF file, which holds only a surface", FILL),
    (b"glTF", "a glTF model, which holds only a surface", FILL),
    (b"ISO-10303", "a STEP geometry, not a mesh", MESH),
    (b"DBRep_Drawable", "a BREP geometry, not a mesh", MESH),
    (b"CASCADE Topology", "a BREP geometry, not a mesh", MESH),
    (b"MFEM ", "an MFEM mesh, which is not supported", CONVERT),
    (b"(0 ", "an ANSYS Fluent mesh, which is not supported", CONVERT),
    (b"(1 ", "an ANSYS Fluent mesh, which is not supported", CONVERT),
    (b"(2 ", "an ANSYS Fluent mesh, which is not supported", CONVERT),
];

/// Words near a file's start, what it is, and what to do.
const MARKS: &[(&[&str], &str, &str)] = &[
    (&["GAMBIT NEUTRAL", "CONTROL INFO"], "a Gambit neutral file, which is not supported", CONVERT),
    (
        &["<!doctype html", "<html"],
        "a web page",
        "download the raw file, not the page that shows it",
    ),
    (&["<Xdmf"], "an XDMF file, which is not supported", CONVERT),
    (&["FoamFile"], "an OpenFOAM file, which is not supported", "convert it with foamToVTK"),
    (&["BEGIN BULK", "\nGRID", "\nCTETRA"], "a Nastran file, which is not supported", CONVERT),
    (&["NDIME="], "an SU2 mesh, which is not supported", CONVERT),
    (&["*KEYWORD"], "an LS-DYNA file, which is not supported", CONVERT),
    (&["/PREP7", "NBLOCK,"], "an ANSYS archive, which is not supported", CONVERT),
    (
        &["algebraic3d"],
        "a Netgen geometry script, not a mesh",
        "mesh it in Netgen, and open the .vol file",
    ),
    (
        &["# MIF "],
        "an OOMMF problem file, not a mesh",
        "run it, and open the .omf or .ovf file that it saves",
    ),
    (
        &["SetGridSize("],
        "a mumax3 script, not a mesh",
        "run it, and open the .ovf file that it saves",
    ),
    (&["View \""], "a Gmsh .pos view, which has no connected mesh", "save the view as .msh"),
    (
        &["SetFactory", "Point(", "Point (", "Box(", "Sphere(", "Cylinder(", "Extrude", "Merge \""],
        "a Gmsh .geo script, which describes a geometry and holds no mesh",
        MESH,
    ),
    (&["end_header"], "a PLY file, which holds only a surface", FILL),
    (&["\nv ", "mtllib "], "a Wavefront OBJ file, which holds only a surface", FILL),
];

fn refusal(what: &str, remedy: &str) -> ReadError {
    ReadError::new(format!("this is {what}: {remedy}"))
}

/// Names a file whose first bytes leave no doubt.
pub fn by_signature(bytes: &[u8]) -> Option<ReadError> {
    let start = bytes.trim_ascii_start();
    let head = &start[..start.len().min(1024)];
    let triangles = bytes.get(80..).and_then(<[u8]>::first_chunk).map(|&n| u32::from_le_bytes(n));
    let binary_stl = triangles.is_some_and(|n| 84 + 50 * u64::from(n) == bytes.len() as u64);
    if binary_stl || (find(head, "solid") == Some(0) && find(head, "facet").is_some()) {
        return Some(refusal("an STL file, which holds only a surface", FILL));
    }
    if bytes.get(257..262) == Some(b"ustar") {
        return Some(refusal("a tar archive", UNPACK));
    }
    let &(_, what, remedy) = SIGNATURES.iter().find(|known| head.starts_with(known.0))?;
    Some(refusal(what, remedy))
}

/// Names a file that no reader has claimed by the words near its start.
pub fn by_marks(head: &[u8]) -> Option<ReadError> {
    let is_there = |mark: &&str| find(head, mark).is_some();
    let &(_, what, remedy) = MARKS.iter().find(|known| known.0.iter().any(is_there))?;
    Some(refusal(what, remedy))
}

/// The last resort, when the content says nothing.
pub fn by_extension(name: &str) -> ReadError {
    match keyword(name.rsplit('.').next().unwrap_or("").as_bytes()).as_str() {
        "stl" => refusal("probably an STL file, which holds only a surface", FILL),
        "poly" | "smesh" | "face" => {
            refusal("probably a TetGen surface", "open the .node and .ele files")
        }
        "geo" => refusal("probably a Gmsh .geo script, which holds no mesh", MESH),
        "igs" | "iges" => refusal("probably an IGES geometry, not a mesh", MESH),
        _ => ReadError::new(format!(
            "the format is unknown, or the file's start is damaged: {READABLE}"
        )),
    }
}

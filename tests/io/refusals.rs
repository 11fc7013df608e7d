//! A refusal names the cause and the place.

use tetrapole::io;

use crate::support::{assert_holds, file, fixture, fixture_text, load, refusal};

const TET: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n11 0 0 0\n12 1 0 0\n13 0 1 0\n\
    14 0 0 1\n$EndNodes\n$Elements\n1\n7 4 2 1 1 11 12 13 14\n$EndElements\n";

#[test]
fn damage_is_reported_with_its_line_and_the_files_own_numbers() {
    let edits: [(&str, &str, &[&str]); 9] = [
        ("13 14\n", "13 99\n", &["input, line 13", "element 7", "node 99", "missing"]),
        ("13 0 1 0", "13 0 NaN 0", &["line 8", "node 13", "NaN"]),
        ("13 0 1 0", "13 0 1e999 0", &["line 8", "infinite"]),
        ("13 0 1 0", "13 0 one 0", &["line 8", "a coordinate", "\"one\""]),
        ("13 0 1 0", "13 0 1", &["line 8", "too few"]),
        ("13 0 1 0", "12 0 1 0", &["line 8", "node 12", "twice"]),
        ("$Nodes\n4", "$Nodes\n4000000000000", &["line 5", "4000000000000 nodes"]),
        ("13 14\n$EndElements\n", "", &["line 13", "truncated"]),
        ("2.2 0", "3 0", &["line 2", "version", "4.1"]),
    ];
    for (from, to, parts) in edits {
        assert_holds(&refusal(TET.replace(from, to)), parts);
    }
}

#[test]
fn binary_damage_is_reported_with_its_offset() {
    let bytes = fixture("gmsh/pair_v41_binary.msh").bytes;
    assert_holds(&refusal(&bytes[..9000]), &["byte offset 8", "truncated"]);
    assert_holds(&refusal(&fixture("netgen/pair.vol.gz").bytes[..900]), &["gzip", "truncated"]);
}

#[test]
fn a_missing_vtk_point_is_reported_on_its_cells_line() {
    let text = "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n\
        0 0 0 1 0 0 0 1 0 0 0 1\nCELLS 2 10\n4 0 1 2 3\n4 0 1 2 4\nCELL_TYPES 2\n10 10\n";
    assert_holds(&refusal(text), &["line 9", "cell 1", "node 4"]);
    assert_holds(&refusal(text.replace("10 10", "42 10")), &["polyhedron", "Tetrahedralize"]);
}

#[test]
fn a_nan_refuses_the_magnetization_but_only_drops_another_field() {
    let view = |name: &str, value: &str| {
        format!(
            "$NodeData\n1\n\"{name}\"\n1\n0\n3\n0\n3\n2\n11 0 0 1\n12 0 {value} 1\n$EndNodeData\n"
        )
    };
    assert_holds(&refusal(TET.to_owned() + &view("m", "nan")), &["line 25", "\"m\"", "node 12"]);
    let loaded = load(TET.to_owned() + &view("H", "nan") + &view("m", "0"));
    assert_eq!((loaded.mesh.fields.len(), loaded.active_field), (1, Some(0)));
    assert_holds(&loaded.notices.join(" "), &["\"H\" is NaN", "no value at 2 of 4 nodes"]);
}

#[test]
fn other_kinds_of_file_are_named() {
    let files: [(&[u8], &str); 11] = [
        (b"", "empty"),
        (b"SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 1, 1, 1};\n", ".geo script"),
        (b"// a cube\nlc = 0.1;\nPoint(1) = {0, 0, 0, lc};\n", "gmsh -3"),
        (b"solid cube\n facet normal 0 0 1\n", "STL"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (b"\x89HDF\r\n\x1a\n\0\0", "HDF5"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"<VTKFile type=\"PUnstructuredGrid\"></VTKFile>", ".vtu files that it lists"),
        (b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "OBJ"),
        (b"x,y,z\n1,2,3\n", "not a mesh"),
        (b"Dear all,\n", "format is unknown"),
    ];
    for (bytes, name) in files {
        assert_holds(&refusal(bytes), &[name]);
    }
    let lzma = fixture_text("vtk/inline_base64_zlib_u64.vtu").replace("ZLib", "LZMA");
    assert_holds(&refusal(lzma), &["LZMA", "zlib"]);
}

#[test]
fn half_a_tetgen_pair_asks_for_the_other_and_damage_names_the_right_half() {
    let nodes = fixture("tetgen/point_attributes.1.node");
    let elements = fixture("tetgen/point_attributes.1.ele");
    assert_eq!(io::companion(&nodes.name), Some(elements.name.clone()));
    assert_eq!(io::companion("a.ele.gz").as_deref(), Some("a.node.gz"));
    let message = |files: &[io::InputFile]| io::read(files).unwrap_err().to_string();
    assert_holds(&message(std::slice::from_ref(&elements)), &["together", "attributes.1.node"]);
    let cut = file("cut.node", &nodes.bytes[..600]);
    assert_holds(&message(&[elements, cut]), &["cut.node, line"]);
}

#[test]
fn sizes_past_the_limits_are_refused_at_once() {
    let vast = fixture_text("ovf/ellipse_text.ovf").replace("xnodes: 8", "xnodes: 800000000");
    assert_holds(&refusal(vast), &["promises"]);
    let image = "# vtk DataFile Version 2.0\nt\nASCII\nDATASET STRUCTURED_POINTS\n\
        DIMENSIONS 9999 9999 9999\n";
    assert_holds(&refusal(image), &["limit", "tetrahedra"]);
    assert_holds(&refusal(format!("<dolfin>{}", "<a>".repeat(100))), &["limit of 64", "nested"]);
}

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tetrapole::io::{self, Array};
use tetrapole::mesh::{Bounds, Region};
use tetrapole::{Mesh, Vec3};

use crate::samples::pair;
use crate::support::{assert_close, load};

const MARKUP: &str = "<img src=x onerror=alert(1)>";

/// The pair, with awkward names and an overlap, and a potential that needs every digit.
fn result() -> (Mesh, Vec<f64>, Vec<u8>) {
    let mut mesh = pair();
    mesh.regions[0].name = MARKUP.into();
    mesh.regions[1].name = "=1+1".into();
    mesh.regions.push(Region { name: "µ & \"all\"'".into(), tets: (0..135).collect() });
    let u: Vec<f64> = mesh.points().iter().map(|point| point.length().sin() * 1e-7).collect();
    let data = [
        Array::Vectors("m", &mesh.fields[0].values),
        Array::Scalars("u", &u),
        Array::Vectors("H", mesh.points()),
    ];
    let bytes = io::write_vtu(mesh.points(), mesh.tets(), (&mesh.regions, None), &data, &[]);
    (mesh, u, bytes)
}

fn boxes() -> Vec<u8> {
    let boxes =
        [1.0, 2.0].map(|side| Bounds { min: Vec3::ZERO, max: side * Vec3::new(1.0, 2.0, 3.0) });
    io::write_boxes_vtu(&boxes, &[Array::Integers("level", &[1, 0])])
}

#[test]
fn an_exported_mesh_reads_back_with_its_names() {
    let (mesh, _, bytes) = result();
    assert!(!String::from_utf8(bytes.clone()).unwrap().contains("<img"));
    let back = load(bytes).mesh;
    assert_eq!((back.points(), back.tets()), (mesh.points(), mesh.tets()));
    assert_eq!((&back.regions, &back.fields[0]), (&mesh.regions, &mesh.fields[0]));
}

#[test]
fn exported_boxes_are_upright_hexahedra() {
    let mesh = load(boxes()).mesh;
    assert_close(mesh.all_tets().map(|tet| tet.signed_volume()).sum(), 6.0 + 48.0);
}

fn read_by_meshio(name: &str, bytes: &[u8]) -> Value {
    const SCRIPT: &str = "import json, sys, meshio
m = meshio.read(sys.argv[1])
print(json.dumps(dict(points=m.points, cells=m.cells_dict, point_data=m.point_data,
    cell_data=m.cell_data, field_data=m.field_data), default=lambda array: array.tolist()))";
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, bytes).unwrap();
    let python = std::env::var_os("TETRAPOLE_PYTHON").unwrap_or("python3".into());
    let output = Command::new(python).args(["-c", SCRIPT]).arg(path).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
#[ignore = "needs meshio in python3, or in TETRAPOLE_PYTHON"]
fn meshio_reads_equal_values() {
    let (mesh, u, bytes) = result();
    let read = read_by_meshio("result.vtu", &bytes);
    assert_eq!(read["points"], json!(mesh.points()));
    assert_eq!(read["cells"], json!({ "tetra": mesh.tets() }));
    assert_eq!(
        read["point_data"],
        json!({ "m": mesh.fields[0].values, "u": u, "H": mesh.points() })
    );
    let regions: Vec<_> =
        (0..135).map(|tet| if mesh.regions[0].tets.contains(&tet) { 1 } else { 2 }).collect();
    assert_eq!(read["cell_data"]["region"], json!([regions]));
    assert_eq!(
        (&read["field_data"][MARKUP], &read["field_data"]["=1+1"]),
        (&json!([1, 3]), &json!([2, 3]))
    );

    let read = read_by_meshio("boxes.vtu", &boxes());
    assert_eq!(read["cell_data"]["level"], json!([[1, 0]]));
    assert_eq!(read["cells"]["hexahedron"][1], json!([8, 9, 10, 11, 12, 13, 14, 15]));
    assert_eq!(read["points"][14], json!([2.0, 4.0, 6.0]));
}

//! One mesh, laid out by the specifications of the formats that have no fixture.

use std::fmt::Display;

use tetrapole::io::InputFile;
use tetrapole::{Mesh, Vec3};

use crate::support::{cases, file, fixture, fixtures, load};

/// A sphere beside a box, with the regions "sphere" and "box" and the vertex field "m".
pub fn pair() -> Mesh {
    load(fixture("gmsh/nodedata_v41_ascii.msh").bytes).mesh
}

/// Every fixture that loads, and the pair in the other formats.
pub fn every_format() -> Vec<Vec<InputFile>> {
    let loadable = cases(&fixtures()).into_iter().filter(|(case, _)| case["expect"] == "load");
    let written = pair_in_other_formats().into_iter().map(|file| vec![file]);
    loadable.map(|(_, files)| files).chain(written).collect()
}

fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(usize, T) -> String) -> String {
    items.into_iter().enumerate().map(|(index, item)| line(index, item) + "\n").collect()
}

fn spaced(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

/// The regions are numbered 1 and 2.
pub fn pair_in_other_formats() -> Vec<InputFile> {
    let mesh = pair();
    let (points, tets, m) = (mesh.points(), mesh.tets(), &mesh.fields[0].values);
    let (n, e) = (points.len(), tets.len());
    let region = |tet: usize| if mesh.regions[0].tets.contains(&(tet as u32)) { 1 } else { 2 };
    let xyz = |v: &Vec3| format!("{:e} {:e} {:e}", v.x, v.y, v.z);
    let column = |vectors: &[Vec3], axis: usize| lines(vectors, |_, v| format!("{:e}", v[axis]));
    let from_1 = |tet: &[u32; 4]| spaced(tet.map(|vertex| vertex + 1));
    let coordinates = lines(points, |_, p| xyz(p));
    let connectivity = lines(tets, |_, tet| from_1(tet));
    let regions = lines(tets, |tet, _| region(tet).to_string());
    let blocks: String = [points, m].iter().flat_map(|v| [0, 1, 2].map(|a| column(v, a))).collect();
    let card = |kind: i32, id, value: i32, cards: i32| {
        format!("{kind:2}{id:8}{value:8}{cards:8}{}", "       0".repeat(5))
    };
    let samples = [
        (
            "block.tec",
            [
                "TITLE = \"pair\"\nVARIABLES = \"X\",\"Y\",\"Z\",\"Mx\",\"My\",\"Mz\", \"SD\"\n",
                &format!("ZONE T=\"a\", N={n}, E={e}\n"),
                "F=FEBLOCK, ET=TETRAHEDRON, VARLOCATION=([7]=CELLCENTERED)\n",
                &blocks,
                &regions,
                &connectivity,
            ]
            .concat(),
        ),
        (
            "point.tec",
            [
                format!("VARIABLES = X Y Z Mx My Mz\nZONE N={n} E={e} F=FEPOINT ET=TETRAHEDRON\n"),
                lines(points, |i, p| format!("{} {}", xyz(p), xyz(&m[i]))),
                connectivity.clone(),
            ]
            .concat(),
        ),
        (
            "dolfin.xml",
            [
                "<?xml version=\"1.0\"?>\n<dolfin>\n<mesh celltype=\"tetrahedron\" dim=\"3\">\n",
                &format!("<vertices size=\"{n}\">\n"),
                &lines(points, |i, Vec3 { x, y, z }| {
                    format!("<vertex index=\"{i}\" x=\"{x:e}\" y=\"{y:e}\" z=\"{z:e}\"/>")
                }),
                &format!("</vertices>\n<cells size=\"{e}\">\n"),
                &lines(tets, |i, [a, b, c, d]| {
                    format!(
                        "<tetrahedron index=\"{i}\" v0=\"{a}\" v1=\"{b}\" v2=\"{c}\" v3=\"{d}\"/>"
                    )
                }),
                "</cells>\n<domains>\n<mesh_value_collection type=\"uint\" dim=\"3\">\n",
                &lines(tets, |i, _| format!("<value cell_index=\"{i}\" value=\"{}\"/>", region(i))),
                "</mesh_value_collection>\n</domains>\n</mesh>\n</dolfin>\n",
            ]
            .concat(),
        ),
        (
            "pair.nmesh",
            format!(
                "# PYFEM mesh file version 1.0\n# dim = 3\n{n}\n{coordinates}{e}\n{}0\n0\n",
                lines(tets, |i, tet| format!("{} {}", region(i), spaced(tet))),
            ),
        ),
        (
            "avs.inp",
            [
                format!("# magpar\n{n} {e} 3 0 0\n"),
                lines(points, |i, p| format!("{} {}", i + 1, xyz(p))),
                lines(tets, |i, tet| format!("{} {} tet {}", i + 1, region(i), from_1(tet))),
                "3 1 1 1\nM_x, none\nM_y, none\nM_z, none\n".into(),
                lines(m, |i, m| format!("{} {}", i + 1, xyz(m))),
            ]
            .concat(),
        ),
        (
            "pair.mphtxt",
            [
                "# Created by COMSOL\n0 1\n1 # tags\n5 mesh1\n1 # types\n3 obj\n0 0 1\n4 Mesh\n",
                "8 # version\n3 # sdim\n1\n4 # entities per dimension\n0\n0\n0\n2\n0\n0\n0\n0\n",
                &format!("{n} # number of mesh vertices\n{coordinates}1\n3 tet\n4\n{e}\n"),
                &lines(tets, |_, tet| spaced(tet)),
                &format!("{e}\n{regions}"),
            ]
            .concat(),
        ),
        (
            "sections.txt",
            [
                format!("% Model: pair.mph\n% Length unit: nm\n% Coordinates\n{coordinates}"),
                format!("% Elements (tetrahedra)\n{connectivity}"),
                lines("xyz".chars(), |axis, name| {
                    format!("% Data (mf.M{name} (A/m))\n{}", column(m, axis))
                }),
            ]
            .concat(),
        ),
        (
            "pair.pat",
            [
                format!("{}\n\n", card(25, 0, 0, 1)),
                // Sixteen wide, so that the minus signs touch.
                lines(points, |i, p| {
                    let fields = p.to_array().map(|value| {
                        let (digits, exponent) = format!("{value:.9e}")
                            .split_once('e')
                            .map(|(d, e)| (d.to_owned(), e.parse::<i32>().unwrap()))
                            .unwrap();
                        format!("{digits:>12}E{exponent:+03}")
                    });
                    format!(
                        "{}\n{}\n1G       6       0       0  000000",
                        card(1, i + 1, 0, 2),
                        fields.concat()
                    )
                }),
                lines(tets, |i, tet| {
                    format!(
                        "{}\n       4       0{:8}       0\n{}",
                        card(2, i + 1, 5, 2),
                        region(i),
                        from_1(tet)
                    )
                }),
                card(99, 0, 0, 1) + "\n",
            ]
            .concat(),
        ),
    ];
    samples.into_iter().map(|(name, text)| file(name, text)).collect()
}

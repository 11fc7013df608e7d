//! What the formats' specifications allow beyond the fixtures.

use tetrapole::mesh::Location;
use tetrapole::{Vec3, io};

use crate::samples::{pair, pair_in_other_formats};
use crate::support::{assert_close, file, fixture, fixture_text, load, region_sizes};

const CORNER: &str = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n";

#[test]
fn the_other_formats_keep_regions_fields_and_units() {
    let m = &pair().fields[0].values;
    for sample in pair_in_other_formats() {
        let (name, loaded) = (sample.name.as_str(), load(&sample.bytes[..]));
        if !["point.tec", "sections.txt"].contains(&name) {
            assert_eq!(region_sizes(&loaded), [("1", 50), ("2", 85)], "{name}");
        }
        let has_field = ["block.tec", "point.tec", "avs.inp", "sections.txt"].contains(&name);
        assert_eq!(
            loaded.mesh.fields.first().map(|field| &field.values),
            has_field.then_some(m),
            "{name}"
        );
        assert_eq!(loaded.unit == Some(1e-6), name.ends_with(".tec") || name.ends_with(".pat"));
    }
}

#[test]
fn tecplot_zones_are_later_states_or_further_parts() {
    let zone = |title: &str, more: &str| {
        format!("ZONE T=\"{title}\", N=4, E=1, F=FEPOINT, ET=TETRAHEDRON{more}\n")
    };
    let text = [
        "VARIABLES = \"X\"\n\"Y\"\n\"Z\" \"Mx\" \"My\" \"Mz\"\n",
        &zone("core", ""),
        &CORNER.replace('\n', " 0 0 1\n"),
        "1 2 3 4\n",
        &zone("-5 mT", ", VARSHARELIST=([1-3]=1), CONNECTIVITYSHAREZONE=1"),
        &"1 2*0\n".repeat(4),
        &zone("old style", ", D=(1,2,3,FECONNECT)"),
        &"0,1,0\n".repeat(4),
        "ZONE T=\"shell\" NODES=8 ELEMENTS=1 DATAPACKING=BLOCK ZONETYPE=FEBRICK\n",
        "2 3 3 2 2 3 3 2\n0 0 1 1 0 0 1 1\n4*0 4*1\n16*0 8*1\n1 2 3 3 5 6 7 7\n",
    ];
    let loaded = load(text.concat());
    assert_close(loaded.mesh.volume(), 1.0 / 6.0 + 0.5);
    assert_eq!(region_sizes(&loaded), [("core", 1), ("shell", 3)]);
    let states: Vec<_> =
        loaded.mesh.fields.iter().map(|f| (f.name.as_str(), f.values[0])).collect();
    assert_eq!(
        states,
        [("M", Vec3::Z), ("M (zone 2: -5 mT)", Vec3::X), ("M (zone 3: old style)", Vec3::Y)]
    );
    assert_eq!((loaded.means[0], loaded.active_field), (Vec3::Z, Some(0)));
}

#[test]
fn abaqus_instances_are_placed_and_keep_their_sets() {
    let loaded = load(
        "*Heading\n** a comment\n*Part, name=Grain\n*Node\n1, 0., 0., 0.\n2, 1., 0., 0.\n\
         3, 0., 1., 0.\n** inside the data\n4, 0., 0., 1.\n*Element, type=DC3D4\n5, 1, 2,\n3, 4\n\
         *Elset, elset=_Picked, internal, generate\n5, 5, 1\n*Elset, elset=\"Fe, soft\"\n_Picked\n\
         *End Part\n*Assembly, name=A\n*Instance, name=G-1, part=Grain\n*End Instance\n\
         *Instance, name=G-2,\n part=GRAIN\n5., 0., 0.\n\
         0., 0., 0., 0., 0., 1., 90.\n*End Instance\n\
         *Elset, elset=Air, instance=G-2\n5,\n*End Assembly\n*Node Output\nU\n",
    );
    assert_eq!(region_sizes(&loaded), [("G-1", 1), ("Fe, soft", 2), ("G-2", 1), ("Air", 1)]);
    assert_eq!(loaded.mesh.regions[3].tets, [1]);
    assert!(loaded.mesh.points()[5].distance(Vec3::new(0.0, 6.0, 0.0)) < 1e-12);
}

#[test]
fn vtk_grids_are_split_and_keep_their_cell_vectors() {
    let legacy = |grid: &str| {
        format!(
            "# vtk DataFile Version 3.0\nt\nASCII\nDATASET {grid}\n\
             CELL_DATA 2\nVECTORS m float\n1 0 0 0 0 0\n"
        )
    };
    let xml = |kind: &str, settings: &str, geometry: &str| {
        format!(
            "<VTKFile type='{kind}'><{kind} {settings}><Piece Extent='1 3 0 1 0 1'>\
             {geometry}<CellData>\
             <DataArray type='Float32' Name='m' NumberOfComponents='3' format='ascii'>1 0 0 0 0 0\
             </DataArray></CellData></Piece></{kind}></VTKFile>"
        )
    };
    let axes =
        ["1 2 3", "0 2", "0 3"].map(|axis| format!("<DataArray type='Float64'>{axis}</DataArray>"));
    for text in [
        legacy("STRUCTURED_POINTS\nDIMENSIONS 3 2 2\nORIGIN 1 0 0\nSPACING 1 2 3"),
        legacy(
            "RECTILINEAR_GRID\nDIMENSIONS 3 2 2\nX_COORDINATES 3 float\n1 2 3\n\
             Y_COORDINATES 2 float\n0 2\nZ_COORDINATES 2 float\n0 3",
        ),
        xml("ImageData", "Origin='0 0 0' Spacing='1 2 3'", ""),
        xml("RectilinearGrid", "", &format!("<Coordinates>{}</Coordinates>", axes.concat())),
    ] {
        let loaded = load(text);
        assert_close(loaded.mesh.volume(), 12.0);
        assert_eq!(loaded.means, [0.5 * Vec3::X]);
        for (tet, &m) in loaded.mesh.all_tets().zip(&loaded.mesh.fields[0].values) {
            assert_eq!(m, if tet.centroid().x < 2.0 { Vec3::X } else { Vec3::ZERO });
        }
    }
}

#[test]
fn empty_ovf_cells_stay_empty_and_the_multiplier_applies() {
    let text = fixture_text("ovf/ellipse_text.ovf");
    let plain = load(text.clone());
    let field = &plain.mesh.fields[0];
    let zeros: Vec<u32> =
        (0..).zip(&field.values).filter(|(_, m)| **m == Vec3::ZERO).map(|(tet, _)| tet).collect();
    assert_eq!((field.location, plain.unit), (Location::Cell, Some(1.0)));
    assert_eq!(region_sizes(&plain), [("vacuum", 6 * 24)]);
    assert_eq!(plain.mesh.regions[0].tets, zeros);
    let scaled = load(text.replace("# valuedim", "# valuemultiplier: 2\n# valuedim"));
    assert!(scaled.mesh.fields[0].values.iter().zip(&field.values).all(|(&a, &b)| a == 2.0 * b));
    assert_eq!(scaled.means, plain.means);
}

#[test]
fn gmsh_views_give_steps_components_and_element_means() {
    let view = |section: &str, name: &str, step: u8, components: u8, row: &str| {
        format!(
            "${section}\n1\n\"{name}\"\n1\n0.0\n3\n{step}\n{components}\n1\n{row}\n$End{section}\n"
        )
    };
    let text = [
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n",
        "90000000000 0 0 1\n$EndNodes\n$Elements\n1\n7 4 0 1 2 3 90000000000\n$EndElements\n",
        &view("ElementData", "M", 0, 3, "7 1 0 0"),
        &view("ElementData", "M", 1, 3, "7 0 1 0"),
        &view("ElementNodeData", "b", 0, 3, "7 4 0 0 4 0 0 0 0 0 0 0 0 0"),
        &["x", "y", "z"]
            .map(|axis| view("ElementData", &format!("h_{axis}"), 0, 1, "7 1"))
            .concat(),
    ];
    let loaded = load(text.concat());
    let fields: Vec<_> =
        loaded.mesh.fields.iter().map(|f| (f.name.as_str(), f.values[0])).collect();
    assert_eq!(fields, [("M", Vec3::X), ("M (step 1)", Vec3::Y), ("b", Vec3::Z), ("h", Vec3::ONE)]);
}

#[test]
fn fenics_markers_may_come_in_their_own_file() {
    let mesh = pair_in_other_formats().into_iter().find(|file| file.name == "dolfin.xml").unwrap();
    let markers = "<dolfin><mesh_function type='uint' dim='3'>\
        <entity index='2' value='9'/></mesh_function></dolfin>";
    let loaded = io::read(&[file("physical_region.xml", markers), mesh]).unwrap();
    assert_eq!(
        (region_sizes(&loaded), &loaded.mesh.regions[0].tets[..]),
        (vec![("9", 1)], &[2][..])
    );
}

#[test]
fn higher_orders_under_a_first_order_name_give_their_corners() {
    let nodes = |row: fn(usize, &str) -> String| -> String {
        CORNER.lines().cycle().zip(1..=20).map(|(point, tag)| row(tag, point)).collect()
    };
    let tags = "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15";
    let more = "16 17 18 19 20";
    let medit = nodes(|_, point| format!("{point} 0\n"));
    let abaqus = nodes(|tag, point| format!("{tag} {point}\n"));
    let unv = nodes(|tag, point| format!("{tag} 1 1 11\n{point}\n"));
    for text in [
        format!("MeshVersionFormatted 2\nVertices 20\n{medit}Tetrahedra 1\n{tags} {more} 1\n"),
        format!("*NODE\n{abaqus}*ELEMENT, type=C3D4\n1 {tags},\n{more}\n"),
        format!("-1\n2411\n{unv}-1\n-1\n2412\n1 111 1 0 7 20\n{tags}\n{more}\n-1\n"),
    ] {
        assert_eq!(load(text).mesh.tets(), [[0, 1, 2, 3]]);
    }
}

#[test]
fn what_was_dropped_or_repaired_is_noted() {
    for (path, notice) in [
        ("gmsh/order2_v22_binary.msh", "straight edges: 135."),
        ("gmsh/order2_v22_binary.msh", "as a corner: 268."),
        ("gmsh/overlapping_groups_v22_ascii.msh", "counted only once: 135."),
        ("gmsh/hex_prism_v41_ascii.msh", "split into tetrahedra"),
    ] {
        let notices = load(fixture(path).bytes).notices;
        assert!(notices.iter().any(|found| found.contains(notice)), "{path}: {notices:?}");
    }
}

#[test]
fn oommfs_spin_output_gets_a_notice_that_it_marks_no_empty_cells() {
    let has_notice = |names: &str, second_cell: &str| {
        let mut text = format!("# OOMMF OVF 2.0\n# {names}\n# meshunit: m\n# valuedim: 3\n");
        for (axis, nodes) in [("x", 2), ("y", 1), ("z", 1)] {
            text += &format!("# {axis}min: 0\n# {axis}nodes: {nodes}\n# {axis}stepsize: 1e-9\n");
        }
        text += &format!("# Begin: Data Text\n0 0 1\n{second_cell}\n# End: Data Text\n");
        let parts = ["Spin", "does not mark empty cells", "Magnetization output"];
        load(text).notices.iter().any(|notice| parts.iter().all(|part| notice.contains(part)))
    };
    for names in [
        "Title: Oxs_MinDriver::Spin",
        "Title: Oxs_TimeDriver:main:Spin",
        "Title: C:/runs/disk-Oxs_TimeDriver-Spin-00-0000123.omf",
        "valuelabels: Spin_x Spin_y Spin_z",
    ] {
        assert!(has_notice(names, "1 0 0"), "{names}");
        assert!(!has_notice(names, "0 0 0"), "{names}, with an empty cell");
    }
    for names in ["Title: m", "Title: /spin/spin-Oxs_MinDriver-Magnetization-00-0000123.omf"] {
        assert!(!has_notice(names, "1 0 0"), "{names}");
    }
}

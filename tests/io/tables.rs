use tetrapole::Vec3;
use tetrapole::io::csv::{self, TableKind};

use crate::support::assert_holds;

const POINTS: [Vec3; 2] = [Vec3::new(1.5, -2.0, 3e-9), Vec3::new(4.0, 5.25, 6.0)];

#[test]
fn points_read_the_same_however_they_were_saved() {
    for text in [
        "x,y,z\n1.5,-2,3e-9\n4,5.25,6\n",
        "1.5,-2,3e-9\r\n4,5.25,6",
        "1.5 -2  3D-9\n\n4\t5.25 6\n",
        "1,5;-2;3E-09\n4;5,25;6\n",
        "sep=;\nProbes, run 3;;\n;;\nX;Y;Z;\n1,5;-2;3e-9;\n;;;\n4;5,25;6;\n",
        "Probes of 2024\n1.5,-2,3e-9\n4,5.25,6\n",
        "\"x\",\"y\",\"z\"\n\"1,5\",\"-2\",\"3e-9\"\n\"4\",\"5,25\",\"6\"\n",
        "name\tz (nm)\tx [nm]\ty/nm\n\"a, b\"\t3e-9\t1,5\t\u{2212}2\nc\t6\t4\t5,25\n",
        "# x y z\n1.5, -2, 3e-9\n# far\n4, 5.25, 6\n",
        ",x,y,z\n0,1.5,-2,3e-9\n1,4,5.25,6\n",
        "x,y,z\nnm,nm,nm\n1.5,-2,3e-9\n4,5.25,6\n",
        "\"Points:0\",\"Points:1\",\"Points:2\"\n1.5,-2,3e-9\n4,5.25,6\n",
    ] {
        assert_eq!(csv::read_points("input", text), Ok(POINTS.to_vec()), "{text}");
        assert_eq!(csv::kind(text), TableKind::Points, "{text}");
    }
}

#[test]
fn a_doubtful_row_is_refused_with_its_line() {
    let tables: [(&str, &[&str]); 10] = [
        ("# columns: x y z t\n1 2 3\n", &["line 2", "found 3"]),
        ("x,y,z\n1,2,3\n4,5\n", &["line 3", "found 2"]),
        ("x,y,z\n1,5,2,5,3,5\n", &["line 2", "semicolons"]),
        ("x,y,z\n1,,3\n", &["line 2", "column 2"]),
        ("x,y,z\n1,2,NaN\n", &["line 2", "NaN"]),
        ("x,y,z\n1,2,3\n#N/A,2,3\n", &["line 3", "#N/A"]),
        ("1,2,x3\n4,5,6\n", &["line 1", "\"x3\""]),
        ("x;y;z\n0,5;1;1\n1.234;1;1\n", &["line 3", "decimal mark"]),
        ("x,y,z\n", &["no rows"]),
        ("x,y\n1,2\n", &["x, y and z"]),
    ];
    for (text, parts) in tables {
        assert_holds(&csv::read_points("input", text).unwrap_err().to_string(), parts);
    }
}

#[test]
fn three_columns_named_m_are_vectors() {
    let text = "m_x;m_y;m_z\n1,5;-2;3e-9\n4;5,25;6\n";
    assert_eq!(csv::kind(text), TableKind::Vectors);
    assert_eq!(csv::read_vectors("input", text), Ok(POINTS.to_vec()));
}

#[test]
fn a_label_before_the_header_is_no_column() {
    for header in [
        "# ODT 1.0\n# Table Start\n# Columns: x y z m_x m_y m_z\n# Units: nm nm nm kA/m kA/m kA/m",
        "#Columns:x y z m_x m_y m_z\n#Units:{nm} {nm} {nm} {kA m^-1} {kA m^-1} {kA m^-1}",
        "# Columns: {x (nm)} {y (nm)} {z (nm)} {Oxs_Run::Mx (kA/m)} {Oxs_Run::My} {Oxs_Run::Mz}",
        "% Column names: x, y, z, mx, my, mz\n% nm, nm, nm, kA/m, kA/m, kA/m",
        "Columns:\tx\ty\tz\tmx\tmy\tmz\nUnits:\tnm\tnm\tnm\tkA/m\tkA/m\tkA/m",
        "# data = x [nm] y [nm] z [nm] Mx [kA/m] My [kA/m] Mz [kA/m]\n# Units: nm, kA/m",
    ] {
        let text = format!("{header}\n1.5 -2 3e-9 4 5.25 6\n# Table End\n");
        assert_eq!(csv::read_points("input", &text), Ok(vec![POINTS[0]]), "{text}");
        assert_eq!(csv::read_vectors("input", &text), Ok(vec![POINTS[1]]), "{text}");
        let stated = csv::stated(&text);
        assert_eq!((stated.length, stated.magnetization), (Some(1e-9), Some(1e3)), "{text}");
    }
}

#[test]
fn atoms_at_several_times_are_refused() {
    let same_place: &[&str] = &["different vectors", "x, y, z = 0, 0, 1", "one step"];
    for (text, parts) in [
        (
            "t,x,y,z,mx,my,mz\n0,0,0,1,0,0,2\n0,0,0,2,0,0,2\n1,0,0,1,0,1,2\n1,0,0,2,0,1,2\n",
            same_place,
        ),
        ("x,y,z,mx,my,mz\n-0,0,1,0,0,2\nx,y,z,mx,my,mz\n0,0,1,0,1,2\n", same_place),
        (
            "Time (ps),x,y,z,mx,my,mz\n0,0,0,1,0,0,2\n0,0,0,2,0,0,2\n1,0,0,1.01,0,0,2\n1,0,0,2,0,0,2\n",
            &["2 different times"],
        ),
    ] {
        assert_holds(&csv::read_atoms("input", text).unwrap_err().to_string(), parts);
    }
}

#[test]
fn an_atom_that_is_listed_twice_counts_once() {
    let text = "t,x,y,z,mx,my,mz\n0,0,0,1,0,0,2\n0,0,0,2,3,0,0\n1,0,0,1,0,0,2\n1,0,0,2,3,0,0\n";
    let atoms = csv::read_atoms("input", text).unwrap();
    assert_eq!(atoms.positions, [Vec3::Z, 2.0 * Vec3::Z]);
    assert_eq!(atoms.moments, [2.0 * Vec3::Z, 3.0 * Vec3::X]);
    assert_holds(&atoms.notice.unwrap(), &["repeat", "2"]);
}

#[test]
fn an_exported_table_reads_back_exactly() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut number = || (rng.f64() - 0.5) * 10f64.powi(rng.i32(-30..30));
    let vectors: Vec<_> = (0..200).map(|_| Vec3::new(number(), number(), number())).collect();
    let (points, m) = vectors.split_at(100);
    let text = csv::write(points, m, &[0.25; 100], points, &[]);
    assert!(text.starts_with("x,y,z,mx,my,mz,u,hx,hy,hz\n"));
    assert_eq!(csv::kind(&text), TableKind::Atoms);
    let atoms = csv::Atoms { positions: points.to_vec(), moments: m.to_vec(), notice: None };
    assert_eq!(csv::read_atoms("input", &text), Ok(atoms));
    assert_eq!(csv::read_vectors("input", &text), Ok(m.to_vec()));
}

#[test]
fn a_name_never_becomes_a_formula_or_a_further_column() {
    let mut table = csv::Writer::new(["=1+1", "soft, \"Py\"", "iron"], |value| value.to_string());
    table.texts([" @SUM(A1)", "two\nlines"]).numbers([-1.0]).end_row();
    let expected = "\"'=1+1\",\"soft, \"\"Py\"\"\",iron\n\"' @SUM(A1)\",\"two\nlines\",-1\n";
    assert_eq!(table.take(), expected);
}

#[test]
fn a_table_can_be_taken_row_by_row() {
    let mut table = csv::Writer::new(["t", "x", "y", "z"], |value| format!("{value:e}"));
    assert_eq!(table.take(), "t,x,y,z\n");
    table.numbers([None]).vectors([POINTS[0]]).end_row();
    assert_eq!(table.take(), ",1.5e0,-2e0,3e-9\n");
    table.numbers([Some(20.0), None, None, None]).end_row();
    assert_eq!(table.take(), "2e1,,,\n");
}

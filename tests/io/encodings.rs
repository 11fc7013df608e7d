//! Files as people save them give the same result as clean ones.

use std::io::Write;

use tetrapole::io::{self, Opened};

use crate::samples::every_format;
use crate::support::{file, fixture_text, load, region_sizes};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn variants(text: &str, is_xml: bool) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let mut variants = vec![
        ("gzip", gzip(text.as_bytes())),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("blank lines", format!("\n{}\n", text.replace('\n', "\n\n")).into()),
        ("trailing spaces", text.replace('\n', " \t\n").into()),
        ("indented", text.replace('\n', "\n  ").into()),
        ("no final newline", text.trim_end().into()),
    ];
    if !is_xml {
        let in_data = |from: &str, to| -> Vec<u8> {
            let is_data = |line: &str| {
                line.split([' ', ',', '\n'])
                    .all(|word| word.is_empty() || word.parse::<f64>().is_ok())
            };
            let edit =
                |line: &str| if is_data(line) { line.replace(from, to) } else { line.into() };
            text.split_inclusive('\n').map(edit).collect::<String>().into()
        };
        variants.extend([("tabs", in_data(" ", "\t")), ("Fortran exponents", in_data("e", "D"))]);
    }
    variants
}

#[test]
fn every_text_format_reads_the_same_however_it_was_saved() {
    for sample in every_format() {
        let Ok(text) = str::from_utf8(&sample[0].bytes) else { continue };
        let clean = io::read(&sample).unwrap();
        let read = |bytes| io::read(&[&[file(&sample[0].name, bytes)], &sample[1..]].concat());
        let is_xml = text.starts_with('<');
        for (change, bytes) in variants(text, is_xml) {
            let loaded = read(bytes).unwrap_or_else(|error| panic!("{change}: {error}"));
            assert!(loaded == clean, "{} differs with {change}", sample[0].name);
        }
        for recased in [text.to_lowercase(), text.to_uppercase()].into_iter().filter(|_| !is_xml) {
            let loaded = read(recased.into_bytes()).unwrap();
            assert!(loaded.mesh.tets() == clean.mesh.tets() && loaded.means == clean.means);
            assert_eq!(loaded.mesh.regions.len(), clean.mesh.regions.len(), "{}", sample[0].name);
        }
    }
}

#[test]
fn names_keep_their_letters_in_utf8_and_latin1() {
    let text = fixture_text("gmsh/pair_v41_ascii.msh").replace("\"box\"", "\"Würfel 5 µm\"");
    let latin1: Vec<u8> = text.chars().map(|letter| letter as u8).collect();
    for bytes in [text.into_bytes(), latin1] {
        assert_eq!(region_sizes(&load(bytes)), [("sphere", 50), ("Würfel 5 µm", 85)]);
    }
}

#[test]
fn json_and_tables_come_back_as_plain_text() {
    let open = |text: &str| io::open(&[file("input", gzip(format!("\u{feff}{text}").as_bytes()))]);
    assert_eq!(open("{\"a\": 1}"), Ok(Opened::Json("{\"a\": 1}".into())));
    for table in [
        "x,y,z\n1,2,3\n",
        "1 4 0\n2 3 0\n",
        "0 0 0\n1 2 3\n",
        "Zone 1; B=2\nx;y;z\n1;2;3",
        "1 3 0 0 0 1\n",
    ] {
        assert_eq!(open(table), Ok(Opened::Table(table.into())));
    }
}

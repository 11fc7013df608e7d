//! The fuzz targets. Each gives any bytes to one parser, and uses what comes back. None may panic.

use tetrapole::Vec3;
use tetrapole::experiment::{Files, address, saved};
use tetrapole::inspect::{Inspector, Move};
use tetrapole::io::{self, InputFile, csv};
use tetrapole::magnetization::Formula;
use tetrapole::session::Session;
use tetrapole::trace::{Comparison, Trace};

pub type Target = fn(&[u8]);

pub const TARGETS: [(&str, Target); 6] = [
    ("meshes", mesh),
    ("tables", table),
    ("formulas", formula),
    ("addresses", link),
    ("experiments", experiment),
    ("traces", trace),
];

fn mesh(bytes: &[u8]) {
    let file = InputFile { name: "input".into(), bytes: bytes.into() };
    let _ = io::companions(&file);
    let _ = Session::default().open(vec![file], None);
}

fn table(bytes: &[u8]) {
    let text = &String::from_utf8_lossy(bytes);
    let _ = (csv::kind(text), csv::stated(text), csv::read_probes("input", text, 1e-9));
    let _ = (csv::read_vectors("input", text), csv::read_atoms("input", text));
}

fn formula(bytes: &[u8]) {
    if let Ok(formula) = Formula::parse(&String::from_utf8_lossy(bytes)) {
        assert_eq!(formula.at([Vec3::ZERO, Vec3::ONE].into_iter()).len(), 2);
    }
}

fn link(bytes: &[u8]) {
    let mut files = Files::default();
    if let Ok(read) = address::read(&String::from_utf8_lossy(bytes), &mut files) {
        let _ = (read.check(), address::link(&read, &files));
    }
}

fn experiment(bytes: &[u8]) {
    let mut files = Files::default();
    if let Ok(read) = saved::read(&String::from_utf8_lossy(bytes), &mut files) {
        let _ = (read.check(), address::write(&read), saved::write(&read, &files));
    }
}

fn trace(bytes: &[u8]) {
    if let Ok(trace) = Trace::read(&String::from_utf8_lossy(bytes)) {
        let _ = Comparison::of(&trace, &trace);
        let inspector = Inspector::of_trace(trace);
        let _ = (inspector.audit(), inspector.overview(), inspector.pair(0, 1));
        let _ = inspector.go(1, Move::Over, &Default::default());
    }
}

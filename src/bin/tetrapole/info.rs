use tetrapole::catalog::{listed, rounded};
use tetrapole::mesh::Location;
use tetrapole::problem::Info;

use crate::failure::Failure;
use crate::flags::{self, BodyFlags, Described};
use crate::terminal::{self, count, vector};

#[derive(clap::Args)]
pub struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    body: BodyFlags,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let Described { mut session, experiment, .. } =
        flags::describe(&args.body, &Default::default(), &Default::default(), vec![])?;
    let loaded = session.load(&experiment.body, experiment.unit)?;
    let info = loaded.info(&loaded.unit(experiment.unit));
    info.notices.iter().for_each(|notice| terminal::say(notice));
    if args.json { terminal::print_json(&info) } else { terminal::print_rows(&rows(&info)) }
}

fn rows(info: &Info) -> Vec<(&'static str, String)> {
    let unit = &info.unit;
    let size = listed(info.bounds.size(), 5, " x ");
    let mut rows = vec![
        ("Format", info.format.into()),
        ("Vertices", count(info.vertices)),
        ("Tetrahedra", count(info.tets)),
        ("Size", format!("{size} {unit} ({})", info.unit_reason)),
        ("Volume", format!("{} {unit}^3", rounded(info.volume, 7))),
    ];
    let elements = if info.tets > 0 { "tetrahedra" } else { "atoms" };
    for (name, tets) in &info.regions {
        rows.push(("Region", format!("{name:?}: {} {elements}", count(tets))));
    }
    for field in &info.fields {
        let on = if field.location == Location::Cell { "cells" } else { "vertices" };
        let (mean, longest) = (vector(field.mean, field.max_length), rounded(field.max_length, 5));
        rows.push(("Field", format!("{:?} on {on}: mean {mean}, longest {longest}", field.name)));
    }
    if let Some(quality) = &info.quality {
        let [shortest, longest] =
            [quality.shortest_edge, quality.longest_edge].map(|e| rounded(e, 3));
        let (mean, worst) = (quality.mean, quality.worst);
        rows.push(("Edges", format!("{shortest} to {longest} {unit}")));
        rows.push((
            "Quality",
            format!("mean {mean:.2}, worst {worst:.2} (1 is regular, 0 is flat)"),
        ));
    }
    rows
}

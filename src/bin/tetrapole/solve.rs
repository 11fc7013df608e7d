use std::path::{Path, PathBuf};

use serde::Serialize;
use tetrapole::catalog::{listed, rounded};
use tetrapole::experiment::{saved, words};
use tetrapole::io;
use tetrapole::sampling::Tensor;
use tetrapole::session::Session;
use tetrapole::statics::{Export, Integrated, Probed, SampledError, Summary};
use tetrapole::{ProblemError, Vec3};

use crate::failure::Failure;
use crate::files;
use crate::flags::{self, BodyFlags, Described, MagnetFlags, SolverFlags};
use crate::terminal::{self, count, vector};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    body: BodyFlags,
    #[command(flatten)]
    magnet: MagnetFlags,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    output: OutputFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct OutputFlags {
    /// Write m, u and H per vertex, in SI; or, as OVF, M per cell of a grid
    #[arg(long, value_name = "FILE.csv|FILE.vtu|FILE.ovf")]
    out: Option<PathBuf>,
    /// Give them and B at these points instead: a CSV of x,y,z in the body's unit
    #[arg(long, value_name = "FILE.csv")]
    probes: Option<PathBuf>,
    /// Also give the demagnetizing tensor
    #[arg(long)]
    tensor: bool,
    /// Skip the integrated energy and the forces, and give only the paper's lumped energy
    #[arg(long)]
    no_integral: bool,
    /// Write the octree's cells
    #[arg(long, value_name = "FILE.vtu")]
    octree: Option<PathBuf>,
    /// Save the experiment with its files, for the page or a later run
    #[arg(long, value_name = "FILE.json")]
    save: Option<PathBuf>,
    /// At how many vertices to check u against the direct sum; 0 skips it [default: 64 to 256]
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    summary: &'a Summary,
    unit: &'a str,
    volume_error: Option<f64>,
    integrated: Option<&'a Integrated>,
    sampled_error: Option<SampledError>,
    #[serde(skip_serializing_if = "Option::is_none")]
    probes: Option<&'a Probed>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tensor: Option<Tensor>,
}

pub fn run(Args { body, magnet, solver, output }: &Args) -> Result<(), Failure> {
    let out = output.out.as_deref().map(with_format).transpose()?;
    let mut inputs = flags::inputs(body, magnet);
    inputs.extend(output.probes.clone());
    files::check_outputs([&output.out, &output.octree, &output.save], &inputs)?;
    let Described { mut session, experiment, notices } =
        flags::describe(body, magnet, solver, vec![])?;
    if output.octree.is_some() && !experiment.method().has_tree() {
        return Err(ProblemError::NoOctree.into());
    }
    let loaded = session.load(&experiment.body, experiment.unit)?;
    if matches!(out, Some((_, Export::Ovf))) {
        if output.probes.is_some() {
            return Err(Failure::flags("probes cannot be written as OVF: use .csv or .vtu"));
        } else if !loaded.is_grid() {
            return Err(ProblemError::NoGrid.into());
        }
    }
    let metres = loaded.unit(experiment.unit).metres;
    let points = output.probes.as_deref().map(|path| read_probes(path, metres)).transpose()?;

    let mut outputs = Vec::new();
    if let Some(path) = &output.save {
        outputs.push((&**path, saved::write(&experiment, &session.files)?.into_bytes()));
    }
    let (integrated, probed, tensor, error) = terminal::with_progress(|progress| {
        let solved = session.solve(&experiment, progress)?;
        // With probes and no other output, standard output is their CSV, which has no energy.
        let is_shown = output.json || points.is_none() || out.is_some();
        let integrated = if is_shown && !output.no_integral {
            solved.integrated(&mut |done| progress("Integral", done))?.cloned()
        } else {
            None
        };
        progress("Probes", 0.0);
        let probed = points.map(|points| solved.probe(&points)).transpose()?;
        let tensor = || solved.tensor(&mut |done| progress("Tensor", done));
        let tensor = output.tensor.then(tensor).transpose()?;
        progress("Checking", 0.0);
        let error = (output.samples != Some(0)).then(|| solved.sampled_error(output.samples));
        Ok::<_, Failure>((integrated, probed, tensor, error))
    })?;
    let (solved, integrated) =
        (session.solved().expect("it has just been solved"), integrated.as_ref());
    let mut summary = solved.summary();
    // A program that reads the JSON needs to know what was made of the flags and the file, too.
    summary.notices = [notices, say_assumptions(&session)].concat();
    for notice in integrated.iter().flat_map(|integrated| &integrated.notices) {
        terminal::say(notice);
        summary.notices.push(notice.clone());
    }

    if let Some((path, kind)) = out {
        let bytes = match (&probed, kind) {
            (Some(probed), Export::Csv) => probed.csv(),
            (Some(probed), _) => probed.vtu(),
            (None, kind) => solved.export(kind)?,
        };
        outputs.push((path, bytes));
    }
    if let Some(path) = &output.octree {
        outputs.push((path, solved.export(Export::Octree)?));
    }
    files::write(&outputs)?;

    let probes = probed.as_ref().filter(|_| out.is_none());
    match probes {
        _ if output.json => {
            let unit = &solved.problem().unit().symbol;
            terminal::print_json(&Json {
                summary: &summary,
                unit,
                volume_error: solved.body().volume_error,
                integrated,
                sampled_error: error,
                probes,
                tensor,
            })
        }
        Some(probes) => {
            // Standard output is the CSV alone.
            tensor_rows(tensor)
                .iter()
                .for_each(|(name, row)| terminal::say(&format!("{name}: {row}")));
            terminal::print(&probes.csv())
        }
        None => {
            terminal::print_rows(&[rows(&summary, integrated, error), tensor_rows(tensor)].concat())
        }
    }
}

/// The path of `--out`, with the format that its name asks for.
pub fn with_format(path: &Path) -> Result<(&Path, Export), Failure> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("csv") => Ok((path, Export::Csv)),
        Some("vtu") => Ok((path, Export::Vtu)),
        Some("ovf" | "omf") => Ok((path, Export::Ovf)),
        _ => Err(Failure::flags(format!("--out is {path:?}: end its name in .csv, .vtu or .ovf"))),
    }
}

fn read_probes(path: &Path, metres: f64) -> Result<Vec<Vec3>, Failure> {
    let file = io::read_path(path)?;
    Ok(io::csv::read_probes(&file.name, &io::text(&file)?, metres)?)
}

/// Says what the session's last result was made of, and returns the notices among that.
pub fn say_assumptions(session: &Session) -> Vec<String> {
    let Some(solved) = session.solved() else { return Vec::new() };
    let (info, summary) = (solved.body().info(solved.problem().unit()), solved.summary());
    let size = listed(info.bounds.size(), 4, " x ");
    terminal::say(&format!("The body spans {size} {} ({}).", info.unit, info.unit_reason));
    let ms = summary
        .energy_reduced
        .map(|_| format!(", and Ms is {} A/m", rounded(summary.default_ms, 7)));
    terminal::say(&format!("m is {}{}.", session.origin(), ms.unwrap_or_default()));
    for material in summary.materials.iter().filter(|m| m.ms != summary.default_ms && m.ms > 0.0) {
        terminal::say(&format!("In {:?}, Ms is {} A/m.", material.region, rounded(material.ms, 7)));
    }
    if let Some(miss) = info.volume_error {
        let (percent, side) =
            (rounded(100.0 * miss.abs(), 2), if miss < 0.0 { "below" } else { "above" });
        terminal::say(&format!(
            "The mesh's volume is {percent}% {side} the curved shape's. No error figure covers that: raise --resolution to lessen it."
        ));
    }
    let notices = [info.notices, summary.notices].concat();
    notices.iter().for_each(|notice| terminal::say(notice));
    notices
}

fn rows(
    summary: &Summary,
    integrated: Option<&Integrated>,
    error: Option<SampledError>,
) -> Vec<(&'static str, String)> {
    let Summary { settings, threads, .. } = summary;
    let mut solver = words::name_of(&settings.method);
    if settings.method.has_tree() {
        for (setting, value) in settings.values().filter(|(setting, _)| setting.key != "method") {
            solver += &format!(", {} {}", setting.key, words::setting_word(&value));
        }
    }
    let body = match (count(summary.vertices), summary.tets) {
        (atoms, 0) => format!("{atoms} atoms"),
        (vertices, tets) => format!("{vertices} vertices, {} tetrahedra", count(tets)),
    };
    let mut rows = vec![("Body", body), ("Solver", solver)];
    rows.extend(energy_rows(summary, integrated));
    rows.push(("Mean m", vector(summary.mean_m, 1.0)));
    rows.push(("Mean H", format!("{} A/m", vector(summary.mean_h, summary.mean_h.length()))));
    if let Some(SampledError { error, samples }) = error {
        let how = format!(
            "relative L2, against the direct sum at {} vertices; not the mesh's error",
            count(samples)
        );
        rows.push(("Error of u", format!("{error:.1e} ({how})")));
    }
    let (near, far) = (count(summary.near_pairs), count(summary.m2l_pairs));
    let (setup, solve) = (rounded(summary.setup_s, 3), rounded(summary.solve_s, 3));
    let threads = if *threads == 1 { "1 thread".into() } else { format!("{threads} threads") };
    rows.extend([
        ("Pairs", format!("{near} near (vertices), {far} far (cells)")),
        ("Time", format!("{setup} s to plan, {solve} s to solve, on {threads}")),
        ("Memory", format!("{} MB", rounded(summary.bytes as f64 / 1e6, 3))),
    ]);
    rows
}

fn energy_rows(summary: &Summary, integrated: Option<&Integrated>) -> Vec<(&'static str, String)> {
    let joules = |energy| format!("{} J", rounded(energy, 7));
    let reduced = |energy| format!("{} mu0 Ms^2 V", rounded(energy, 7));
    let Some(Integrated { energy, energy_reduced, error, regions, .. }) = integrated else {
        let how = if summary.tets > 0 { " (lumped, as in the paper)" } else { "" };
        let rest = summary.energy_reduced.map(|energy| ("Reduced energy", reduced(energy) + how));
        return [("Energy", joules(summary.energy) + how)].into_iter().chain(rest).collect();
    };
    let lumped = summary.energy_reduced.map(reduced).unwrap_or_default();
    let mut rows = vec![
        ("Energy", joules(*energy)),
        ("Reduced energy", reduced(*energy_reduced)),
        (
            "Error of the energy",
            format!("{error:.1e} (relative, from integration and series; not the mesh's error)"),
        ),
        ("Lumped energy", format!("{}, or {lumped} (the paper's)", joules(summary.energy))),
    ];
    for (name, region) in regions.iter().filter(|_| regions.len() > 1) {
        rows.extend([
            ("Region", format!("{name}, with {}", joules(region.energy))),
            ("  Force", with_error(region.force, region.force_error, "N")),
            ("  Torque", with_error(region.torque, region.torque_error, "N m")),
        ]);
    }
    rows
}

/// A component that is smaller than the error shows as 0.
fn with_error(value: Vec3, error: f64, unit: &str) -> String {
    let shown = value.map(|part| if part.abs() < error { 0.0 } else { part });
    format!("{} {unit}, to within {} {unit}", vector(shown, 0.0), rounded(error, 2))
}

fn tensor_rows(tensor: Option<Tensor>) -> Vec<(&'static str, String)> {
    let Some(Tensor { rows, trace, error, closed_form }) = tensor else { return Vec::new() };
    let line = |row: Vec3| row.to_array().map(|part| format!("{part:9.6}")).join(" ");
    let names = ["Tensor, x", "Tensor, y", "Tensor, z"];
    let mut lines: Vec<_> = names.into_iter().zip(rows.map(line)).collect();
    lines.push(("Trace", format!("{trace:9.6}")));
    let covers = "relative, on the diagonal, from integration and series; not the mesh's error";
    lines.extend(error.map(|error| ("Error of the tensor", format!("{error:.1e} ({covers})"))));
    lines.extend(
        closed_form
            .map(|form| ("Closed form", format!("{} ({})", line(form.factors), form.source))),
    );
    lines
}

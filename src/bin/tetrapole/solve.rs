use std::path::{Path, PathBuf};

use serde::Serialize;
use tetrapole::Vec3;
use tetrapole::catalog::rounded;
use tetrapole::experiment::{Experiment, saved, words};
use tetrapole::io;
use tetrapole::sampling::Tensor;
use tetrapole::session::{Export, Probed, SampledError, SessionError, Solved, Summary};

use crate::failure::Failure;
use crate::files;
use crate::flags::{self, BodyFlags, MagnetFlags, SolverFlags};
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
    /// Write m, u and H per vertex, in SI
    #[arg(long, value_name = "FILE.csv|FILE.vtu")]
    out: Option<PathBuf>,
    /// Give them at these points instead: a CSV of x,y,z in the body's unit
    #[arg(long, value_name = "FILE.csv")]
    probes: Option<PathBuf>,
    /// Also give the demagnetizing tensor, from three more solves
    #[arg(long)]
    tensor: bool,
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

impl OutputFlags {
    fn check(&self, mut inputs: Vec<PathBuf>) -> Result<(), Failure> {
        inputs.extend(self.probes.clone());
        let paths: Vec<_> = [&self.out, &self.octree, &self.save].into_iter().flatten().collect();
        for (at, path) in paths.iter().enumerate() {
            if paths[..at].contains(path) {
                let name = path.display();
                return Err(Failure::flags(format!(
                    "{name} is named twice: give each output a file"
                )));
            }
            files::check_output(path, &inputs)?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    summary: &'a Summary,
    unit: &'a str,
    sampled_error: Option<SampledError>,
    #[serde(skip_serializing_if = "Option::is_none")]
    probes: Option<&'a Probed>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tensor: Option<Tensor>,
}

pub fn run(Args { body, magnet, solver, output }: &Args) -> Result<(), Failure> {
    let out =
        output.out.as_deref().map(|path| out_format(path).map(|kind| (path, kind))).transpose()?;
    output.check(flags::inputs(body, magnet))?;
    let (mut session, experiment) = flags::experiment(body, magnet, solver)?;
    if output.octree.is_some() && !experiment.method().has_tree() {
        return Err(SessionError::NoOctree.into());
    }
    let points = output.probes.as_deref().map(read_probes).transpose()?;

    let mut outputs = Vec::new();
    if let Some(path) = &output.save {
        outputs.push((&**path, saved::write(&experiment, &session.files)?.into_bytes()));
    }
    let (solved, probed, tensor, error) = terminal::with_progress(|progress| {
        let solved = session.solve(&experiment, progress)?;
        progress("Probes", 0.0);
        let probed = points.map(|points| solved.probe(&points)).transpose()?;
        let tensor = || solved.tensor(&experiment.body, &mut |done| progress("Tensor", done));
        let tensor = output.tensor.then(tensor).transpose()?;
        progress("Checking", 0.0);
        let error = (output.samples != Some(0)).then(|| solved.sampled_error(output.samples));
        Ok::<_, Failure>((solved, probed, tensor, error))
    })?;
    let summary = solved.summary();
    say_assumptions(&experiment, solved, &summary);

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
            let unit = &solved.unit.symbol;
            terminal::print_json(&Json {
                summary: &summary,
                unit,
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
        None => terminal::print_rows(&[rows(&summary, error), tensor_rows(tensor)].concat()),
    }
}

fn out_format(path: &Path) -> Result<Export, Failure> {
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "csv" => Ok(Export::Csv),
        Some(extension) if extension == "vtu" => Ok(Export::Vtu),
        _ => Err(Failure::flags(format!("--out is {path:?}: end its name in .csv or .vtu"))),
    }
}

fn read_probes(path: &Path) -> Result<Vec<Vec3>, Failure> {
    let file = files::read(path)?;
    Ok(io::csv::read_points(&file.name, &io::text(&file)?)?)
}

fn say_assumptions(experiment: &Experiment, solved: &Solved, summary: &Summary) {
    let info = solved.loaded.info(experiment.unit);
    let size = info.bounds.size().to_array().map(|side| rounded(side, 4)).join(" x ");
    terminal::say(&format!("The body spans {size} {} ({}).", info.unit, info.unit_reason));
    let state = words::state_word(&experiment.magnetization.state);
    let ms = summary
        .energy_reduced
        .map(|_| format!(", and Ms is {} A/m", rounded(summary.default_ms, 7)));
    terminal::say(&format!("m is {state}{}.", ms.unwrap_or_default()));
    for material in summary.materials.iter().filter(|m| m.ms != summary.default_ms && m.ms > 0.0) {
        terminal::say(&format!("In {:?}, Ms is {} A/m.", material.region, rounded(material.ms, 7)));
    }
    info.notices.iter().chain(&summary.notices).for_each(|notice| terminal::say(notice));
}

fn rows(summary: &Summary, error: Option<SampledError>) -> Vec<(&'static str, String)> {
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
    rows.push(("Energy", format!("{} J", rounded(summary.energy, 7))));
    if let Some(reduced) = summary.energy_reduced {
        rows.push(("Reduced energy", format!("{} mu0 Ms^2 V", rounded(reduced, 7))));
    }
    rows.push(("Mean m", vector(summary.mean_m, 1.0)));
    rows.push(("Mean H", format!("{} A/m", vector(summary.mean_h, summary.mean_h.length()))));
    if let Some(SampledError { error, samples }) = error {
        let how = format!("relative L2, against the direct sum at {} vertices", count(samples));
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

fn tensor_rows(tensor: Option<Tensor>) -> Vec<(&'static str, String)> {
    let Some(Tensor { rows, trace, closed_form }) = tensor else { return Vec::new() };
    let line = |row: Vec3| row.to_array().map(|part| format!("{part:9.6}")).join(" ");
    let names = ["Tensor, x", "Tensor, y", "Tensor, z"];
    let mut lines: Vec<_> = names.into_iter().zip(rows.map(line)).collect();
    lines.push(("Trace", format!("{trace:9.6}")));
    lines.extend(
        closed_form
            .map(|form| ("Closed form", format!("{} ({})", line(form.factors), form.source))),
    );
    lines
}

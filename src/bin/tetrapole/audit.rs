use std::path::PathBuf;

use tetrapole::trace::Audit;

use crate::failure::Failure;
use crate::terminal::{self, count};
use crate::trace;

#[derive(clap::Args)]
pub struct Args {
    /// A trace from any tree code, plain or gzipped
    #[arg(value_name = "TRACE.json")]
    file: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let trace = trace::read(&args.file)?;
    let audit = Audit::of(&trace);
    if args.json {
        terminal::print_json(&audit)?;
    } else {
        terminal::print_rows(&rows(trace::describe(&trace), &audit))?;
    }
    match audit.findings.first() {
        Some(first) => {
            let file = args.file.display();
            Err(Failure::Input(format!("{file} fails the audit. First: {}", first.message)))
        }
        None => Ok(()),
    }
}

fn rows(trace: String, audit: &Audit) -> Vec<(&'static str, String)> {
    let mut rows = vec![("Trace", trace)];
    if audit.sound {
        rows.push(("Sound", "every target meets every source once, within theta and radii".into()));
        return rows;
    }
    rows.extend(audit.findings.iter().map(|finding| ("Fault", finding.message.clone())));
    if !audit.listed_all {
        rows.push((
            "More",
            format!("at most {} faults of a kind are listed", Audit::MOST_FINDINGS),
        ));
    }
    let at_least = if audit.counted_all { "" } else { "at least " };
    let totals = [
        ("Missed", at_least, "pairs of points", audit.missed_pairs),
        ("Doubled", at_least, "pairs of points", audit.doubled_pairs),
        ("Too close", "", "far pairs of cells", audit.theta_pairs as u64),
        ("Too small", "", "cells with a point beyond a radius", audit.radius_cells as u64),
        ("Stray", "", "cells that reach outside their parent", audit.nesting_cells as u64),
    ];
    for (label, bound, things, total) in totals.into_iter().filter(|total| total.3 > 0) {
        rows.push((label, format!("{things}: {bound}{}", count(total))));
    }
    rows
}

use std::path::PathBuf;

use tetrapole::catalog::rounded;
use tetrapole::inspect::Inspector;
use tetrapole::trace::{Audit, Fault, Group, ListWork, Profile, Trace};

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
        let rows = [
            vec![("Trace", trace::describe(&trace))],
            verdict_rows(&audit),
            work_rows(&trace, &audit.profile),
        ]
        .concat();
        terminal::print_rows(&[rows, accuracy_rows(trace)].concat())?;
    }
    match audit.findings.first() {
        Some(first) => {
            let file = args.file.display();
            Err(Failure::Input(format!("{file} fails the audit. First: {}", first.message)))
        }
        None => Ok(()),
    }
}

fn verdict_rows(audit: &Audit) -> Vec<(&'static str, String)> {
    /// Up to here each fault gets a row, and from here on each group of them.
    const FEW: usize = 20;
    if audit.sound {
        return vec![(
            "Sound",
            "every target meets every source once, within the rules and radii".into(),
        )];
    }
    let mut rows = Vec::new();
    if audit.listed_all && audit.findings.len() <= FEW {
        rows.extend(audit.findings.iter().map(|finding| ("Fault", finding.message.clone())));
    } else {
        for group in audit.groups.iter().take(FEW) {
            rows.extend([("Group", describe(group)), ("  Worst", group.worst.message.clone())]);
        }
        rows.extend(
            (audit.groups.len() > FEW).then(|| {
                ("More", format!("{} smaller groups: see --json", audit.groups.len() - FEW))
            }),
        );
    }
    let at_least = if audit.counted_all { "" } else { "at least " };
    let totals = [
        ("Missed", at_least, "pairs of points", audit.missed_pairs),
        ("Doubled", at_least, "pairs of points", audit.doubled_pairs),
        ("Too close", "", "pairs of cells that break their rule", audit.theta_pairs as u64),
        ("Too small", "", "cells with a point beyond a radius", audit.radius_cells as u64),
        ("Stray", "", "cells that reach outside their parent", audit.nesting_cells as u64),
    ];
    for (label, bound, things, total) in totals.into_iter().filter(|total| total.3 > 0) {
        rows.push((label, format!("{things}: {bound}{}", count(total))));
    }
    rows
}

fn describe(Group { fault, list, target_level, source_level, count: total, .. }: &Group) -> String {
    let what = match fault {
        Fault::Missed => "pairs of cells are missed",
        Fault::Doubled => "pairs of cells count twice",
        Fault::Theta => "pairs of cells break the rule",
        Fault::Radius => "cells have a point beyond their radius",
        Fault::Nesting => "cells reach outside their parent",
    };
    let list = list.iter().map(|list| format!(" in {list}"));
    let levels = match (target_level, source_level) {
        (Some(target), Some(source)) => {
            format!(", with the target at level {target} and the source at level {source}")
        }
        (Some(level), None) | (None, Some(level)) => format!(", at level {level}"),
        (None, None) => String::new(),
    };
    format!("{} {what}{}{levels}", count(total), list.collect::<String>())
}

fn work_rows(
    trace: &Trace,
    Profile { lists, leaves, acceptable }: &Profile,
) -> Vec<(&'static str, String)> {
    let mut rows = Vec::new();
    for ListWork { name, pairs, point_pairs, by_level, .. } in lists {
        let levels: Vec<_> = by_level
            .iter()
            .take(40)
            .map(|(level, pairs, _)| format!("{level}: {}", count(pairs)))
            .collect();
        let (pairs, point_pairs, levels) = (count(pairs), count(point_pairs), levels.join("; "));
        rows.push(("Work", format!("{name} has {pairs} pairs of cells for {point_pairs} of points. By the source's level, {levels}")));
    }
    for own in leaves {
        let (all, fullest) = (count(own.count), trace.name(own.fullest));
        let sizes = format!(
            "from {} to {} points (in cell {fullest}), and the median one {}",
            own.least,
            count(own.most),
            own.median
        );
        rows.push((
            "Leaves",
            format!("{all}, of which {} are empty. The others hold {sizes}", count(own.empty)),
        ));
    }
    for own in acceptable {
        let [target, source] = own.largest.map(|cell| trace.name(cell));
        let (pairs, point_pairs, list) = (count(own.pairs), count(own.point_pairs), &own.list);
        rows.push(("Could be far", format!("{pairs} near pairs of cells, for {point_pairs} of points, keep the rule of {list}. The largest: target {target}, source {source}")));
    }
    rows
}

fn accuracy_rows(trace: Trace) -> Vec<(&'static str, String)> {
    let inspector = Inspector::of_trace(trace);
    let (overview, trace) = (inspector.overview(), inspector.trace());
    let slowest = overview.worst.iter().take(3).map(|&(entry, ratio)| {
        let [target, source] = [entry.target, entry.source].map(|cell| trace.name(cell));
        let (ratio, listed) = (rounded(ratio, 4), trace.spell(entry));
        (
            "Slow series",
            format!("ratio {ratio} for target {target} and source {source}, in {listed}"),
        )
    });
    slowest
        .chain(overview.error.map(|error| {
            ("Error", format!("{error:.1e} (relative L2, against the trace's exact values)"))
        }))
        .collect()
}

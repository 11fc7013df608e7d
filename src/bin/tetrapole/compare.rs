use std::path::PathBuf;

use tetrapole::trace::{Comparison, Trace, Transition};

use crate::failure::Failure;
use crate::terminal::{self, count};
use crate::trace;

#[derive(clap::Args)]
pub struct Args {
    #[arg(value_name = "BEFORE.json")]
    before: PathBuf,
    /// A trace of the same points
    #[arg(value_name = "AFTER.json")]
    after: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let (before, after) = (trace::read(&args.before)?, trace::read(&args.after)?);
    let comparison = Comparison::of(&before, &after)?;
    if args.json {
        return terminal::print_json(&comparison);
    }
    let [old, new] = [comparison.before, comparison.after].map(|work| count(work.near_pairs));
    let trees =
        if comparison.same_tree { "the same" } else { "differ; cells are matched by their points" };
    let mut rows = vec![
        ("Before", trace::describe(&before)),
        ("After", trace::describe(&after)),
        ("Trees", trees.into()),
        ("Near work", format!("{old} pairs of points, then {new}")),
        ("Unchanged", format!("pairs of cells: {}", count(comparison.unchanged))),
    ];
    rows.extend(comparison.parting.map(|parting| ("They part", parting.message)));
    let changes: Vec<_> =
        comparison.transitions.iter().map(|change| row(change, [&before, &after])).collect();
    rows.extend(changes.iter().map(|(label, text)| (&label[..], text.clone())));
    terminal::print_rows(&rows)
}

/// Cells go by their names in the first trace, unless only the second lists the pair.
fn row(
    Transition { from, to, count: total, largest }: &Transition,
    [before, after]: [&Trace; 2],
) -> (String, String) {
    const NAMED: usize = 5;
    let first = |list: &str| match list {
        "far" => "Far".into(),
        "near" => "Near".into(),
        own => terminal::plain(own),
    };
    let label = match (from, to) {
        (Some(from), Some(to)) => format!("{} to {}", first(from), terminal::plain(to)),
        (Some(from), None) => format!("{}, removed", first(from)),
        (None, to) => format!("{}, added", first(to.as_deref().unwrap_or_default())),
    };
    let trace = if from.is_some() { before } else { after };
    let pairs = largest.iter().filter_map(|c| if from.is_some() { c.before } else { c.after });
    let named: Vec<String> = pairs
        .take(NAMED)
        .map(|pair| format!("[{}]", pair.map(|cell| trace.name(cell)).join(", ")))
        .collect();
    let more = if *total > NAMED { " ..." } else { "" };
    (label, format!("{}: {}{more}", count(total), named.join(" ")))
}

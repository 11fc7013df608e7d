use std::path::PathBuf;

use tetrapole::trace::{Comparison, List, Transition};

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
    rows.extend(comparison.transitions.iter().map(row));
    terminal::print_rows(&rows)
}

/// Cells go by their numbers in the first trace, unless only the second lists the pair.
fn row(Transition { from, to, count: total, largest }: &Transition) -> (&'static str, String) {
    const NAMED: usize = 5;
    let label = match (from, to) {
        (Some(List::Far), Some(_)) => "Far to near",
        (Some(List::Near), Some(_)) => "Near to far",
        (Some(List::Far), None) => "Far, removed",
        (Some(List::Near), None) => "Near, removed",
        (None, Some(List::Far)) => "Far, added",
        (None, _) => "Near, added",
    };
    let pairs = largest.iter().filter_map(|c| if from.is_some() { c.before } else { c.after });
    let named: Vec<String> = pairs.take(NAMED).map(|pair| format!("{pair:?}")).collect();
    let more = if *total > NAMED { " ..." } else { "" };
    (label, format!("{}: {}{more}", count(total), named.join(" ")))
}

//! The command line. A subcommand is a file with its `Args` and a `run`.

mod audit;
mod compare;
mod failure; // errors and their exit codes
mod files; // reading inputs, and writing outputs whole or not at all
mod flags; // the flags that make an experiment
mod help; // the lists of shapes and states
mod info;
mod plot; // a sweep as an SVG picture
mod setting_flags; // a flag for each solver setting
mod simulate; // relax, evolve and hysteresis
mod solve;
mod study;
mod sweep;
mod terminal; // results, notices and progress
mod trace;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The magnetic stray field of a tetrahedral mesh, by the fast multipole method.
#[derive(Parser)]
#[command(name = "tetrapole", version, after_help = help::EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Compute the potential, the field and the energy of a mesh, a shape or a saved experiment
    #[command(after_help = help::shapes_and_states())]
    Solve(Box<solve::Args>),
    /// Let m go down the energy to an equilibrium
    #[command(after_help = help::shapes_and_states())]
    Relax(Box<simulate::RelaxArgs>),
    /// Follow m in time, by the Landau-Lifshitz-Gilbert equation
    #[command(after_help = help::shapes_and_states())]
    Evolve(Box<simulate::EvolveArgs>),
    /// Sweep the applied field, and relax at each step
    #[command(after_help = help::shapes_and_states())]
    Hysteresis(Box<simulate::HysteresisArgs>),
    /// Vary a gap, an angle, a size or the resolution, and print the energy and forces as CSV
    #[command(after_help = help::shapes_and_states())]
    Sweep(Box<sweep::Args>),
    /// Say what a mesh file holds: counts, size, regions, fields and quality
    Info(Box<info::Args>),
    /// Rerun one of the paper's experiments or a standard problem, and print a row for each run
    Study(study::Args),
    /// Write the tree and every near and far pair of cells as a trace file
    Trace(Box<trace::Args>),
    /// Check any tree code's trace for missed, doubled and wrongly accepted pairs
    Audit(audit::Args),
    /// Say which pairs differ between two traces of the same points
    Compare(compare::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Solve(args) => solve::run(&args),
        Command::Relax(args) => simulate::relax(&args),
        Command::Evolve(args) => simulate::evolve(&args),
        Command::Hysteresis(args) => simulate::hysteresis(&args),
        Command::Sweep(args) => sweep::run(&args),
        Command::Info(args) => info::run(&args),
        Command::Study(args) => study::run(&args),
        Command::Trace(args) => trace::run(&args),
        Command::Audit(args) => audit::run(&args),
        Command::Compare(args) => compare::run(&args),
    };
    outcome.map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}

//! Everything that the page or `createSolver` can ask of a worker.
//!
//! A request is a function from a [`Context`] and one argument to a reply. Listing it below makes
//! it callable by its name, and puts its types into `www/model/generated.ts`.

pub mod api; // the plans of `createSolver`
mod array; // numbers that cross as a typed array
pub mod experiment; // experiments to and from files and addresses
pub mod inspect; // the Traversal mode's questions
pub mod lab; // studies and comparisons
pub mod learn; // the numbers that lessons show
pub mod sampling; // the field anywhere in space
pub mod simulate; // a simulation that the page watches
pub mod solve; // solving, and questions about the solution
pub mod sweep; // varying one number of the experiment
#[cfg(test)]
mod typescript; // writes the generated types

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use array::Array;

use crate::experiment::Experiment;
use crate::session::{Progress, Session};
use crate::statics::Solved;

/// A failure is a message for the user, and leaves the worker as it was.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

macro_rules! requests {
    ($($module:ident: [$($name:ident),* $(,)?],)*) => {
        /// Runs the request that has this name.
        pub fn answer<C: Codec>(name: &str, argument: C::Value, context: &mut Context) -> Result<C::Value> {
            match name {
                $($(stringify!($name) => C::encode(&$module::$name(context, C::decode(argument)?)?),)*)*
                _ => Err(format!("there is no request {name:?}").into()),
            }
        }

        #[cfg(test)]
        fn declare_requests(declarations: &mut typescript::Declarations) {
            $($(declarations.add_request(stringify!($name), $module::$name);)*)*
        }
    };
}

requests! {
    api: [
        api_plan, api_potential, api_solve, api_free, api_probe, api_integrate, api_simulation,
        api_run,
    ],
    experiment: [
        catalog, check_formula, complete, from_address, address, check_file_size, check_words, open,
        open_state, save, link,
    ],
    inspect: [
        decide, open_trace, write_trace, reach, pair, overhang, between, per_vertex, matrix,
        timeline, frame, audit, pin, compare_with_pin, contributions, convergence,
        operator_chain, exact_potential,
    ],
    lab: [outline_study, advance_study, study_csv, compare],
    learn: [
        charges, hat, pieces, series, series_by_order, moments, local_expansion, settled,
        count_work, barnes_hut, error_budget, time_direct_sum,
    ],
    sampling: [samples, samples_along, on_plane, lines_in_space, tensor, export_samples, export_slice],
    simulate: [advance_simulation, keep_simulated, simulation_csv],
    solve: [solve, sampled_error, integrated, sources, regions, export, export_probes],
    sweep: [sweep_variables, advance_sweep, sweep_csv],
}

/// How arguments and replies are represented on their way.
pub trait Codec {
    type Value;
    fn decode<T: DeserializeOwned>(value: Self::Value) -> Result<T>;
    fn encode(value: &impl Serialize) -> Result<Self::Value>;
}

/// What a worker keeps between requests.
#[derive(Default)]
pub struct State {
    pub session: Session,
    inspection: inspect::Inspection,
    plans: api::Plans,
    live: Option<simulate::Live>,
}

pub struct Context<'a> {
    pub state: &'a mut State,
    /// What the request is about. The session holds its files.
    pub experiment: Option<&'a Experiment>,
    pub progress: Progress<'a>,
}

/// The reply of a request that gives a stream of results. Between two steps the worker is free for
/// other requests, and the stream can be stopped even where there is no shared memory.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StreamStep"))]
pub struct Step<T, A> {
    pub value: T,
    /// The argument that asks for the next step, if there is one.
    pub next: Option<A>,
}

impl<'a> Context<'a> {
    fn experiment(&self) -> Result<&'a Experiment> {
        Ok(self.experiment.ok_or("Nothing has been solved yet.")?)
    }

    /// The experiment's result, which costs nothing if it is the one that was solved last.
    fn solved(&mut self) -> Result<&Solved> {
        Ok(self.solved_with_progress()?.0)
    }

    /// [`Self::solved`], for a request that goes on to report progress of its own.
    fn solved_with_progress(&mut self) -> Result<(&Solved, Progress<'_>)> {
        let (experiment, session) = (self.experiment()?, &mut self.state.session);
        session.solve(experiment, self.progress)?;
        session.files.keep_only(experiment);
        Ok((session.solved().expect("it has just been solved"), self.progress))
    }
}

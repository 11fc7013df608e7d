use std::path::Path;

use super::{Opened, Session, SessionError};
use crate::experiment::{address, words};
use crate::io;
use crate::problem::{LoadedBody, Material, Problem, ProblemError, State};

impl Problem {
    /// A generated shape of one material, named as on the command line: `disk:100,20`, for example. It has
    /// `resolution` vertices along its longest side, and `metres` is the unit of its sizes.
    pub fn of_shape(
        shape: &str,
        resolution: usize,
        metres: f64,
        material: Material,
    ) -> Result<Self, ProblemError> {
        let unknown = |remedy| ProblemError::Input(format!("the shape is {shape:?}: {remedy}"));
        let body =
            LoadedBody::of_shape(&words::parse_shape(shape).map_err(unknown)?, resolution, 0.0)?;
        Self::of_one_material(body, metres, material)
    }

    /// The problem and the state that an address of the page describes, or only its words.
    ///
    /// ```
    /// let words = "part=a=disk:10,3&part=b=disk:10,3&gap=b=z:2&unit=mm&ms=1.3T&resolution=5";
    /// let (problem, _state) = tetrapole::Problem::of_address(words)?;
    /// assert_eq!(problem.regions().collect::<Vec<_>>(), ["a", "b"]);
    /// # Ok::<(), tetrapole::ProblemError>(())
    /// ```
    pub fn of_address(address: &str) -> Result<(Self, State), ProblemError> {
        let mut session = Session::default();
        let experiment = address::read(address, &mut session.files).map_err(input)?;
        let (mut problem, state) = session.resolve(&experiment).map_err(plain)?;
        problem.notices.extend(words::replaced(&address::words_in(address)));
        Ok((problem, state))
    }

    /// Reads a mesh in any format, a table of atoms, or a saved experiment, with the state and the Ms
    /// that it holds. `words` then change it as the command line's flags would, as in
    /// `unit=mm&ms=core=1.7e6`.
    pub fn open(path: impl AsRef<Path>, words: &str) -> Result<(Self, State), ProblemError> {
        let mut session = Session::default();
        let inputs = io::read_with_companions(&[path.as_ref().into()])?;
        let opened = session.open(inputs, None).map_err(plain)?;
        let (Opened::Mesh { experiment }
        | Opened::Atoms { experiment }
        | Opened::Experiment { experiment }) = opened
        else {
            return Err(input(format!(
                "{} holds no body: open a mesh, or an experiment",
                path.as_ref().display()
            )));
        };
        let experiment = words::apply(&experiment, &address::words_in(words)).map_err(input)?;
        let (mut problem, state) = session.resolve(&experiment).map_err(plain)?;
        problem.notices.splice(..0, problem.body().info(problem.unit()).notices);
        Ok((problem, state))
    }
}

fn input(cause: impl ToString) -> ProblemError {
    ProblemError::Input(cause.to_string())
}

fn plain(error: SessionError) -> ProblemError {
    if let SessionError::Problem(own) = error { own } else { input(error) }
}

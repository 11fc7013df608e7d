//! From an experiment to its result: shapes, states, words, files and the command line.

mod command_line;
mod files;
mod formulas;
mod integrals;
mod jumps;
mod laws;
mod meeting;
mod newell;
mod parts;
mod session;
mod shapes;
mod states;
mod stored;
mod support;

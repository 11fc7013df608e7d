//! The solvers, against independent answers.

mod accuracy;
mod bad_input;
mod dipoles;
mod fem_bem;
mod near_field;
mod operators;
mod probes;
mod support;
mod thin;
mod traversal;
mod unstructured;

//! From an experiment to its result: shapes, states, words, files and the command line.

mod shapes;

//! Reading and writing files.

mod damage;
mod encodings;
mod energy;
mod exports;
mod features;
mod manifest;
mod refusals;
mod samples;
mod splitting;
mod support;
mod tables;

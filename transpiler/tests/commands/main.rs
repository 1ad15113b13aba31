//! The commands as a user runs them. They are one test program, which shares one build cache.

mod abends;
mod assess;
mod build;
mod check;
mod data;
mod diagnostics;
mod encodings;
mod enums;
mod fixtures;
mod job_step;
mod migration;
mod project;
mod readme;
mod samples;
mod server;
mod settings;
mod shared_files;
mod sql;
mod support;
mod translate;
mod verify;
mod verify_files;
mod xref;

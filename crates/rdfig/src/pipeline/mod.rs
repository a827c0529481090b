//! Builds the figures of a config in parallel, and writes or checks their files.

mod build;
mod disk;
mod gallery;
mod legacy;
mod names;
mod progress;
mod record;
mod request;
mod run;
mod store;
mod values;
mod watch;

pub(crate) use disk::replace_or_keep;
pub(crate) use names::file_name;
pub(crate) use request::Request;
pub(crate) use run::run;
pub(crate) use values::names as value_names;
pub(crate) use watch::watch;

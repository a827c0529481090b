//! Rebuilds whenever the config, or a file that it names, changes.
//!
//! It reads the files again many times a second, and asks the system for no events. They are
//! small, and this way a save by renaming, a link, a network disk and a container's mount all work.

use std::thread::sleep;
use std::time::Duration;

use super::request::Request;
use super::run::run;
use crate::config::Inputs;
use crate::{Failure, console};

const PAUSE: Duration = Duration::from_millis(25);
/// A file counts as saved once it has been still for this long.
const SETTLING: Duration = Duration::from_millis(10);

pub(crate) fn watch(request: &Request) -> Result<(), Failure> {
    let config = request.config.as_ref().ok_or_else(|| {
        Failure::usage("there is no config file to watch; `rdfig init` writes one")
    })?;
    if !config.is_file() {
        return Err(Failure::usage(format!("cannot watch {}: it is not a file", config.display())));
    }
    loop {
        let mut inputs = Inputs::default();
        if let Err(failure) = run(request, &mut inputs) {
            console::tell(&failure.styled());
        }
        if !request.quiet {
            console::tell(&format!("Watching {}; Ctrl-C stops.", config.display()));
        }
        while !inputs.refresh() {
            sleep(PAUSE);
        }
        sleep(SETTLING);
        while inputs.refresh() {
            sleep(SETTLING);
        }
    }
}

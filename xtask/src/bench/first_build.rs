//! How long a newcomer waits for the first figures, once the crates are downloaded.

use std::fs;
use std::path::Path;
use std::time::Instant;

use super::Bench;
use crate::Result;
use crate::checkout::execute;

impl Bench<'_> {
    /// Returns this checkout's time as a multiple of the other's. Each is built once, into an
    /// empty target directory.
    pub(super) fn first_build(&self, other: &Path) -> Result<f64> {
        println!("\nThe first `cargo xtask figures`");
        let time = |name: &str, root: &Path| -> Result<f64> {
            execute(self.checkout.cargo("fetch --locked --quiet").current_dir(root))?;
            let target = self.scratch.0.join("target");
            let mut build = self.checkout.cargo("--quiet xtask figures --quiet --out");
            build.arg(target.join("figures")).current_dir(root).env("CARGO_TARGET_DIR", &target);
            let started = Instant::now();
            execute(&mut build)?;
            let seconds = started.elapsed().as_secs_f64();
            println!("  {name:22} {seconds:7.1} s");
            fs::remove_dir_all(target)?;
            Ok(seconds)
        };
        Ok(time("this checkout", &self.checkout.root)? / time("the other checkout", other)?)
    }
}

//! `rdfig explore`: a local page on which a figure follows its controls.
//!
//! A request names a figure and the keys that the user has changed. They become the text of a small
//! config, which is both shown and drawn, so the TOML on the page builds the picture on the page.
//! The server keeps only the config and the series that it computed last.
//!
//! | path | answer |
//! |---|---|
//! | `/config` | the list of figures (`snapshot`) |
//! | `/form` | a figure's controls, TOML and mistakes, without computing anything (`form`) |
//! | `/view`, `/file.pdf` | its picture, or a download (`view`) |
//! | `/progress` | how far a picture has come (`progress`) |

mod change;
mod controls;
mod curves;
mod document;
mod draft;
mod excerpt;
mod form;
mod http;
mod progress;
mod roles;
mod series_ids;
mod slider;
mod slots;
mod snapshot;
mod view;

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use rd_plot::{Cache, Format};
use serde_json::json;

use crate::failure::warning;
use crate::interrupt::heeding;
use crate::{Failure, console};
use draft::Wish;
pub(crate) use http::host_name;
use http::{Request, Response};
use progress::Progress;
use slots::{PAUSE, Slots};
use snapshot::Watched;

/// Each has a thread. A browser opens six to a server.
const MAX_CONNECTIONS: usize = 64;
/// Enough for a few windows and a download; any more wait their turn.
const MAX_DRAWINGS: usize = 4;

const SCRIPT: &str = "text/javascript; charset=utf-8";
/// The path, media type and content of each file of the page.
const PAGE: [(&str, &str, &str); 13] = [
    ("/", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("/style.css", "text/css; charset=utf-8", include_str!("page/style.css")),
    ("/controls.js", SCRIPT, include_str!("page/controls.js")),
    ("/dom.js", SCRIPT, include_str!("page/dom.js")),
    ("/figures.js", SCRIPT, include_str!("page/figures.js")),
    ("/inputs.js", SCRIPT, include_str!("page/inputs.js")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/numbers.js", SCRIPT, include_str!("page/numbers.js")),
    ("/picture.js", SCRIPT, include_str!("page/picture.js")),
    ("/present.js", SCRIPT, include_str!("page/present.js")),
    ("/readout.js", SCRIPT, include_str!("page/readout.js")),
    ("/server.js", SCRIPT, include_str!("page/server.js")),
    ("/state.js", SCRIPT, include_str!("page/state.js")),
];

struct Server {
    config: Mutex<Watched>,
    drawings: Slots,
    cache: Arc<Cache>,
    progress: Progress,
    proxy: Option<String>,
}

/// Serves until the process is stopped. `config` is None for the built-in one. `proxy` is the
/// name of a host under which it may be reached, besides those of this machine.
pub(crate) fn serve(
    config: Option<PathBuf>,
    port: u16,
    proxy: Option<String>,
    opens: bool,
) -> Result<(), Failure> {
    let config = Mutex::new(Watched::new(config)?);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::AddrInUse => format!("port {port} is already in use"),
            _ => format!("cannot listen on port {port}: {error}"),
        };
        Failure::failed(format!("{cause}; choose another with --port, or a free one with --port 0"))
    })?;
    let address = format!("http://{}/", listener.local_addr().map_err(Failure::failed)?);
    console::print(&address)?;
    console::tell("Open that address in a browser; Ctrl-C stops.");
    if opens && let Err(error) = open::that_detached(&address) {
        console::tell(&warning(&format!("cannot start a browser: {error}")));
    }

    let server = Arc::new(Server {
        config,
        drawings: Slots::new(MAX_DRAWINGS),
        cache: Arc::default(),
        progress: Progress::default(),
        proxy,
    });
    let connections = Slots::new(MAX_CONNECTIONS);
    loop {
        let slot = connections.take(|| Ok(()));
        let server = server.clone();
        let started = listener.accept().and_then(|(stream, _)| {
            std::thread::Builder::new().spawn(move || {
                let _slot = slot;
                // An error here means that the client has gone.
                let _ = server.converse(&stream);
            })
        });
        // The system may be short of threads or files for a moment.
        if started.is_err() {
            std::thread::sleep(PAUSE);
        }
    }
}

impl Server {
    fn converse(&self, stream: &TcpStream) -> io::Result<()> {
        stream.set_nodelay(true)?;
        match http::receive(stream, self.proxy.as_deref()) {
            Ok(request) => {
                let wants_body = request.wants_body;
                self.respond(request, stream)?.send(stream, wants_body)
            }
            Err(refusal) => refusal.send(stream, true),
        }
    }

    fn respond(
        &self,
        Request { path, query, .. }: Request,
        stream: &TcpStream,
    ) -> io::Result<Response> {
        let config = || self.config.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, media_type, text)) = PAGE.iter().find(|file| file.0 == path) {
            return Ok(Response::ok(media_type, *text));
        }
        if path == "/config" {
            return Ok(Response::json(&config().refreshed_listing()));
        }
        let ticket = http::parameter(&query, "ticket").unwrap_or_default().to_owned();
        if path == "/progress" {
            return Ok(Response::json(&self.progress.of(&ticket)));
        }
        let refusal = |failure| Response::json(&json!({ "problems": form::problems(&failure) }));
        let snapshot = config().snapshot();
        if path == "/form" {
            let form = Wish::new(&snapshot, &query).and_then(|wish| form::of(&wish));
            return Ok(form.map_or_else(refusal, |form| Response::json(&form)));
        }
        let format = path.strip_prefix("/file.").and_then(Format::named);
        if format.is_none() && path != "/view" {
            return Ok(Response::refusal("404 Not Found", "There is no such page."));
        }
        let check = || http::check_waiting(stream);
        // The work holds its slot until it has really stopped, so dropped requests cannot pile up.
        let slot = self.drawings.take(check)?;
        let cache = self.cache.clone();
        let work = move || {
            let _slot = slot;
            let wish = Wish::new(&snapshot, &query)?;
            match format {
                Some(format) => view::file(&wish, format, &cache),
                None => Ok(Response::json(&view::picture(&wish, &cache)?)),
            }
        };
        let outcome = self.progress.track(&ticket, |interrupt| heeding(interrupt, work, check))?;
        Ok(outcome.unwrap_or_else(|failure| match format {
            Some(_) => Response::refusal("422 Unprocessable Content", failure.to_string()),
            None => refusal(failure),
        }))
    }
}

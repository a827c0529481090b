//! `rdfig explore`: a local page on which a figure follows its controls.
//!
//! The server keeps no state but the config. A request names a figure and the keys that the user
//! has changed. They become the text of a small config, which is both shown and drawn, so the TOML
//! on the page builds the picture on the page.

mod controls;
mod curves;
mod document;
mod excerpt;
mod http;
mod snapshot;
mod view;

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rd_plot::Format;

use crate::failure::warning;
use crate::{Failure, console, interruptibly};
use http::{Request, Response};
use snapshot::Watched;

/// Each has a thread. A browser opens six to a server.
const MAX_CONNECTIONS: usize = 64;
/// Enough for a few windows and a download; any more wait their turn.
const MAX_DRAWINGS: usize = 4;
const PAUSE: Duration = Duration::from_millis(5);

const SCRIPT: &str = "text/javascript; charset=utf-8";
/// The path, media type and content of each file of the page.
const PAGE: [(&str, &str, &str); 7] = [
    ("/", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("/style.css", "text/css; charset=utf-8", include_str!("page/style.css")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/controls.js", SCRIPT, include_str!("page/controls.js")),
    ("/numbers.js", SCRIPT, include_str!("page/numbers.js")),
    ("/readout.js", SCRIPT, include_str!("page/readout.js")),
    ("/dom.js", SCRIPT, include_str!("page/dom.js")),
];

struct Server {
    config: Mutex<Watched>,
    drawings: Slots,
}

/// A limit on how many of something there are at once.
struct Slots {
    most: usize,
    /// Each slot that is taken holds a clone.
    token: Arc<()>,
    turn: Mutex<()>,
}

impl Slots {
    fn new(most: usize) -> Self {
        Self { most, token: Arc::default(), turn: Mutex::default() }
    }

    /// Waits for a slot, unless `check` fails first. Dropping the result frees it.
    fn take(&self, check: impl Fn() -> io::Result<()>) -> io::Result<Arc<()>> {
        loop {
            let turn = self.turn.lock();
            if Arc::strong_count(&self.token) <= self.most {
                return Ok(self.token.clone());
            }
            drop(turn);
            std::thread::sleep(PAUSE);
            check()?;
        }
    }
}

/// Serves until the process is stopped. `config` is None for the built-in one.
pub(crate) fn serve(config: Option<PathBuf>, port: u16, opens: bool) -> Result<(), Failure> {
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

    let server = Arc::new(Server { config, drawings: Slots::new(MAX_DRAWINGS) });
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
        match http::receive(stream) {
            Ok(request) => self.respond(request, stream)?.send(stream),
            Err(refusal) => refusal.send(stream),
        }
    }

    fn respond(
        &self,
        Request { path, query }: Request,
        stream: &TcpStream,
    ) -> io::Result<Response> {
        let config = || self.config.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, media_type, text)) = PAGE.iter().find(|file| file.0 == path) {
            return Ok(Response::ok(media_type, *text));
        }
        if path == "/config" {
            return Ok(Response::json(&config().refreshed_listing()));
        }
        let format = path.strip_prefix("/file.").and_then(Format::named);
        if format.is_none() && path != "/view" {
            return Ok(Response::refusal("404 Not Found", "There is no such page."));
        }
        let check = || http::check_waiting(stream);
        // The work holds its slot until it has really stopped, so dropped requests cannot pile up.
        let slot = self.drawings.take(check)?;
        let snapshot = config().snapshot();
        let work = move || {
            let _slot = slot;
            let draft = view::Draft::new(&snapshot, &query)?;
            Ok(match format {
                Some(format) => Response::download(draft.file_name(format), draft.encode(format)?),
                None => Response::json(&draft.view()?),
            })
        };
        Ok(interruptibly(work, check)?.unwrap_or_else(|failure| match format {
            Some(_) => Response::refusal("422 Unprocessable Content", failure.to_string()),
            None => Response::json(&view::refusal(&failure)),
        }))
    }
}

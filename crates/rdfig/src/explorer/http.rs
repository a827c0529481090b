//! As much HTTP as one local page needs: a GET or a HEAD, without a body, and one answer to a connection.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

/// The address holds all the page's changes, so this is far more than the usual limit.
const MAX_REQUEST: usize = 64 << 10;
const MAX_HEADERS: usize = 64;
/// How long a client may take to send its request, or stay stuck in reading the answer.
const PATIENCE: Duration = Duration::from_secs(10);
/// How long the rest of a refused request is read, so that its client gets to see the refusal.
const LINGER: Duration = Duration::from_millis(200);

/// The page runs only its own scripts, reaches only this server, and cannot be framed.
const POLICY: &str = "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'";

pub(super) struct Request {
    pub(super) path: String,
    pub(super) query: Vec<(String, String)>,
    /// False for HEAD.
    pub(super) wants_body: bool,
}

/// The value of a key in a request's query.
pub(super) fn parameter<'a>(query: &'a [(String, String)], key: &str) -> Option<&'a str> {
    query.iter().find(|pair| pair.0 == key).map(|pair| pair.1.as_str())
}

pub(super) struct Response {
    status: &'static str,
    media_type: &'static str,
    /// The name to save it under, if it is a download.
    file_name: Option<String>,
    body: Vec<u8>,
}

impl Response {
    pub(super) fn ok(media_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: "200 OK", media_type, file_name: None, body: body.into() }
    }

    pub(super) fn json(value: &impl serde::Serialize) -> Self {
        Self::ok("application/json", serde_json::to_vec(value).unwrap_or_default())
    }

    /// The name must be plain, as that of a figure is.
    pub(super) fn download(file_name: String, body: Vec<u8>) -> Self {
        Self { file_name: Some(file_name), ..Self::ok("application/octet-stream", body) }
    }

    pub(super) fn refusal(status: &'static str, reason: impl Into<String>) -> Self {
        Self { status, ..Self::ok("text/plain; charset=utf-8", reason.into()) }
    }

    pub(super) fn send(self, mut stream: &TcpStream, with_body: bool) -> io::Result<()> {
        let Self { status, media_type, file_name, body } = self;
        let disposition = file_name
            .map(|name| format!("Content-Disposition: attachment; filename=\"{name}\"\r\n"));
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {media_type}\r\nContent-Length: {}\r\n{}\
             Content-Security-Policy: {POLICY}\r\nX-Content-Type-Options: nosniff\r\n\
             Cache-Control: no-store\r\nConnection: close\r\n\r\n",
            body.len(),
            disposition.unwrap_or_default()
        );
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.write_all(&[head.as_bytes(), if with_body { &body } else { &[] }].concat())?;
        stream.shutdown(Shutdown::Write)?;
        // Closing with input unread would reset the connection, and could lose the answer.
        let deadline = Instant::now() + LINGER;
        while read_before(deadline, stream, &mut [0; 1 << 14])? > 0 {}
        Ok(())
    }
}

fn read_before(deadline: Instant, mut stream: &TcpStream, into: &mut [u8]) -> io::Result<usize> {
    // A timeout of zero is refused, which is the error that is wanted once the time is up.
    stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())))?;
    stream.read(into)
}

/// Reads a request. The error is the answer that refuses it. `proxy` is the name of a host that
/// is allowed besides this machine.
pub(super) fn receive(stream: &TcpStream, proxy: Option<&str>) -> Result<Request, Response> {
    let deadline = Instant::now() + PATIENCE;
    let (mut bytes, mut length) = (vec![0; MAX_REQUEST], 0);
    while length < MAX_REQUEST {
        length += match read_before(deadline, stream, &mut bytes[length..]) {
            Ok(0) | Err(_) => {
                return Err(Response::refusal(
                    "408 Request Timeout",
                    "The request was not complete in time.",
                ));
            }
            Ok(count) => count,
        };
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut head = httparse::Request::new(&mut headers);
        match head.parse(&bytes[..length]) {
            Ok(httparse::Status::Complete(_)) => return admit(&head, proxy),
            Ok(httparse::Status::Partial) => {}
            Err(error) => return Err(Response::refusal("400 Bad Request", error.to_string())),
        }
    }
    let reason = format!("A request can be at most {} KiB long.", MAX_REQUEST >> 10);
    Err(Response::refusal("431 Request Header Fields Too Large", reason))
}

/// Any site that the user visits can make their browser call a local port. `Host` gives away a
/// site that has pointed its own name here, and `Origin` or `Sec-Fetch-Site` one that calls across.
fn admit(head: &httparse::Request, proxy: Option<&str>) -> Result<Request, Response> {
    let header = |name: &str| {
        let found = head.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name));
        found.map(|header| String::from_utf8_lossy(header.value).to_ascii_lowercase())
    };
    let target = head.path.unwrap_or_default();
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let host = header("host").unwrap_or_default();
    // The port may differ from ours, as it does through an SSH tunnel.
    let name = without_port(&host);
    let is_proxy = proxy.is_some_and(|proxy| proxy.eq_ignore_ascii_case(name));
    if !is_proxy && !["127.0.0.1", "localhost", "[::1]"].contains(&name) {
        let reason = "The explorer answers only under the names of its own machine. To reach it \
            through a proxy, start it with --allow-host and the proxy's host name.";
        return Err(Response::refusal("403 Forbidden", reason));
    }
    let is_own_origin = header("origin").is_none_or(|origin| {
        origin == format!("http://{host}") || (is_proxy && origin == format!("https://{host}"))
    });
    // A link from elsewhere, such as a slide, may lead to the page itself.
    let is_own_site = path == "/"
        || header("sec-fetch-site").is_none_or(|site| site == "same-origin" || site == "none");
    if !(is_own_origin && is_own_site) {
        return Err(Response::refusal("403 Forbidden", "The explorer answers only its own page."));
    }
    if !matches!(head.method, Some("GET" | "HEAD")) {
        return Err(Response::refusal("405 Method Not Allowed", "Only GET and HEAD are served."));
    }
    let query = form_urlencoded::parse(query.as_bytes()).into_owned().collect();
    Ok(Request { path: path.to_owned(), query, wants_body: head.method == Some("GET") })
}

fn without_port(host: &str) -> &str {
    host.rsplit_once(':')
        .filter(|(_, port)| port.parse::<u16>().is_ok())
        .map_or(host, |parts| parts.0)
}

/// The value of `--allow-host`: one host's name, to which a port makes no difference.
pub(crate) fn host_name(text: &str) -> Result<String, String> {
    let name = without_port(text);
    let is_name =
        !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
    is_name.then(|| name.into()).ok_or("give the name of one host, such as hub.example.org".into())
}

/// Fails once the client has closed the connection, as a browser does when it drops a request.
pub(super) fn check_waiting(stream: &TcpStream) -> io::Result<()> {
    stream.set_nonblocking(true)?;
    let peeked = stream.peek(&mut [0]);
    stream.set_nonblocking(false)?;
    match peeked {
        Ok(0) => Err(ErrorKind::ConnectionAborted.into()),
        Err(error) if error.kind() != ErrorKind::WouldBlock => Err(error),
        _ => Ok(()),
    }
}

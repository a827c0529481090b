//! The explorer's server. The tests in `e2e/` drive its page in browsers.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::released::sections;
use crate::support::*;

const CONFIG: &str = "[output]\ndirectory = 'elsewhere'\ndpi = 40\n[defaults]\nepsilon = 0.01\n\
    [source.a]\npmf = [0.5, 0.5]\nmatrix = 'a.csv'\n[source.b]\npmf = [0.6, 0.4]\n\
    [figure.binary_entropy]\n[figure.mine]\nkind = 'rate_vs_blocklength'\nsource = 'a'\n";

struct Explorer {
    desk: Desk,
    child: Child,
    host: String,
}

impl Explorer {
    fn start() -> Self {
        let desk = Desk::with_config(CONFIG);
        desk.write("a.csv", "0,1\n2,0");
        Self::on(desk, "")
    }

    fn on(desk: Desk, flags: &str) -> Self {
        let mut command = desk.command(&format!("explore --port 0 --no-open {flags}"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let host = address.trim_start_matches("http://").trim_end_matches(['/', '\n']).to_owned();
        Self { desk, child, host }
    }

    fn send(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        stream.write_all(format!("{request}\r\n\r\n").as_bytes()).unwrap();
        stream
    }

    /// The status and the body.
    fn exchange(&self, request: &str) -> (u16, Vec<u8>) {
        let mut answer = Vec::new();
        self.send(request).read_to_end(&mut answer).unwrap();
        let body = answer.windows(4).position(|window| window == b"\r\n\r\n").unwrap() + 4;
        (str::from_utf8(&answer[9..12]).unwrap().parse().unwrap(), answer[body..].to_vec())
    }

    fn request(&self, path: &str, query: &[(&str, &str)]) -> String {
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(query).finish();
        format!("GET {path}?{query} HTTP/1.1\r\nHost: {}", self.host)
    }

    fn json(&self, path: &str, query: &[(&str, &str)]) -> Value {
        serde_json::from_slice(&self.exchange(&self.request(path, query)).1).unwrap()
    }

    fn toml(&self, query: &[(&str, &str)]) -> String {
        self.json("/form", query)["toml"].as_str().unwrap().into()
    }
}

impl Drop for Explorer {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

#[test]
fn the_toml_that_is_shown_builds_the_same_bytes_and_nothing_is_written() {
    let explorer = Explorer::start();
    let before = explorer.desk.files("");
    let query = [
        ("show", "mine"),
        ("figure.mine.distortion", "0.2"),
        ("figure.mine.n", "{ from = 20, to = 900 }"),
        ("figure.mine.title", "It's \"$\\hat x$\" </svg>"),
        ("figure.mine.x_label", "100"),
        ("style.preset", "ieee"),
    ];
    let view = explorer.json("/view", &query);
    let toml = &explorer.toml(&query);
    assert!(toml.contains("distortion = 0.2\n") && toml.contains("x_label = \"100\""), "{toml}");
    assert!(["binary_entropy", "source.b", "elsewhere"].iter().all(|other| !toml.contains(other)));
    let downloads: Vec<_> = rd_plot::Format::NAMES
        .iter()
        .map(|format| {
            (format, explorer.exchange(&explorer.request(&format!("/file.{format}"), &query)).1)
        })
        .collect();
    assert!(explorer.desk.files("") == before);

    explorer.desk.write("copied.toml", toml);
    let formats = rd_plot::Format::NAMES.join(",");
    explorer.desk.succeed(&format!("figures --config copied.toml --format {formats}"));
    assert_eq!(view["svg"], explorer.desk.read("figures/mine.svg"));
    let built = explorer.desk.files("figures");
    assert!(downloads.iter().all(|(format, bytes)| built[&format!("mine.{format}")] == *bytes));
}

#[test]
fn only_a_series_that_is_drawn_has_a_switch() {
    let explorer = Explorer::start();
    explorer.desk.write("rdfig.toml", "[figure.real_codes]\nn = 3");
    explorer.json("/config", &[]);
    let (show, code) = (("show", "real_codes"), ("figure.real_codes.code", "hamming7"));
    for (query, is_named) in [(&[show][..], false), (&[show, code], true)] {
        let idle = explorer.json("/view", query)["idle"].to_string();
        assert!(!idle.contains("series.band.show"));
        assert_eq!(idle.contains("series.named.show"), !is_named);
    }
}

#[test]
fn a_figure_of_panels_has_the_controls_of_its_parts_and_follows_their_data() {
    let explorer = Explorer::start();
    let parts = "[figure.both]\nkind = 'panels'\nof = ['mine', 'own']\n\
        [figure.own]\nkind = 'plot'\nwrite = false\nseries.codec.data = 'codec.csv'\nmark = [{ x = 2 }]";
    explorer.desk.write("rdfig.toml", format!("{CONFIG}{parts}"));
    for y in [5.0, 6.0] {
        explorer.desk.write("codec.csv", format!("n,rate\n1,{y}\n3,4"));
        explorer.json("/config", &[]);
        let query = [("show", "both"), ("figure.both.series.limit.show", "false")];
        let view = explorer.json("/view", &query);
        let groups = explorer.json("/form", &query)["groups"].to_string();
        assert!(groups.contains("figure.mine.distortion") && groups.contains("series.limit.show"));
        let curves = view["curves"].as_array().unwrap();
        assert!(curves.iter().all(|curve| curve["id"] != "limit"));
        assert_eq!(curves.iter().find(|curve| curve["id"] == "codec").unwrap()["points"][0][3], y);
        explorer.desk.write("copied.toml", explorer.toml(&query));
        explorer.desk.succeed("figures both --config copied.toml --format svg");
        assert_eq!(view["svg"], explorer.desk.read("figures/both.svg"));
    }
}

#[test]
fn a_bad_value_is_refused_at_its_key_and_the_limits_hold() {
    let explorer = Explorer::start();
    for (key, value, cause) in [
        ("figure.mine.distortion", "0,3", "with a point"),
        ("figure.mine.n", "{ from = 1, to = 9, points = 1e9 }", "20000"),
        ("figure.mine.width", "1\n[source.b]\nmatrix = 'a.csv'", "from 1 to 40"),
        ("output.dpi", "1e6", "30 to 2400"),
    ] {
        let problem = &explorer.json("/form", &[("show", "mine"), (key, value)])["problems"][0];
        assert!(problem["key"].as_str().unwrap().starts_with(key), "{problem}");
        assert!(problem["message"].as_str().unwrap().contains(cause), "{problem}");
        let download = explorer.request("/file.svg", &[("show", "mine"), (key, value)]);
        assert_eq!(explorer.exchange(&download).0, 422);
    }
}

#[test]
fn no_request_can_name_a_file() {
    let explorer = Explorer::start();
    explorer.desk.write("other.csv", "0,5\n7,0");
    let plain = explorer.json("/view", &[("show", "mine")]);
    for (key, value) in [
        ("source.a.matrix", "other.csv"),
        ("figure.mine.series.new.data", "other.csv"),
        ("figure.mine.series", "{ new = { data = 'other.csv' } }"),
    ] {
        assert_eq!(explorer.json("/view", &[("show", "mine"), (key, value)]), plain, "{key}");
    }
    for path in ["/other.csv", "/rdfig.toml", "/../a.csv", "/file.toml"] {
        assert_eq!(explorer.exchange(&explorer.request(path, &[])).0, 404, "{path}");
    }
}

#[test]
fn only_the_local_page_is_served() {
    let explorer = Explorer::start();
    let host = &explorer.host;
    assert!(host.starts_with("127.0.0.1:"));
    let own = explorer.request("/config", &[]);
    for (request, status) in [
        (format!("{own}\r\nOrigin: http://{host}"), 200),
        (own.replace("127.0.0.1", "localhost"), 200),
        (own.replace(host, "[::1]:9000"), 200),
        (own.replace(host, "[::1]"), 200),
        (own.replace("127.0.0.1", "127.0.0.1.example.com"), 403),
        ("GET / HTTP/1.0".into(), 403),
        (format!("{own}\r\nOrigin: http://example.com"), 403),
        (format!("{own}\r\nOrigin: null"), 403),
        (format!("{own}\r\nSec-Fetch-Site: cross-site"), 403),
        (own.replace("GET", "POST"), 405),
        (explorer.request("/view", &[("show", &"x".repeat(70_000))]), 431),
        ("\u{1}nonsense".into(), 400),
    ] {
        assert_eq!(explorer.exchange(&request).0, status, "{request:.80}");
    }
    let port = host.trim_start_matches("127.0.0.1:");
    let second = explorer.desk.run(&format!("explore --no-open --port {port}"));
    assert!(second.code == 1 && second.stderr.contains(&format!("port {port} is already in use")));
}

#[test]
fn one_named_host_can_be_allowed() {
    let explorer = Explorer::on(Desk::new(), "--allow-host Hub.example.org:443");
    for (headers, status) in [
        ("Host: hub.example.org\r\nOrigin: https://hub.example.org", 200),
        ("Host: hub.example.org:8000", 200),
        ("Host: localhost", 200),
        ("Host: hub.example.org\r\nOrigin: https://example.org", 403),
        ("Host: other.example.org", 403),
    ] {
        assert_eq!(
            explorer.exchange(&format!("GET /config HTTP/1.1\r\n{headers}")).0,
            status,
            "{headers}"
        );
    }
    explorer.desk.refuse("explore --allow-host https://hub.example.org/", &["name of one host"]);
}

#[test]
fn head_is_answered_without_a_body() {
    let explorer = Explorer::start();
    assert_eq!(
        explorer.exchange(&explorer.request("/", &[]).replace("GET", "HEAD")),
        (200, vec![])
    );
}

#[test]
fn a_change_that_makes_another_key_wrong_is_the_only_one_left_out() {
    let explorer = Explorer::start();
    explorer.desk.write("rdfig.toml", format!("{CONFIG}y_range = [0, 1]"));
    explorer.json("/config", &[]);
    let query = [
        ("show", "mine"),
        ("figure.mine.series.limit.label", "Limit"),
        ("figure.mine.y_scale", "log"),
        ("figure.mine.series.gone.show", "false"),
        ("figure.mine.distortion", "0.2"),
    ];
    let form = explorer.json("/form", &query);
    assert_eq!(form["refused"], json!(["figure.mine.y_scale"]));
    assert_eq!(form["unused"], json!(["figure.mine.series.gone.show"]));
    assert_eq!(form["problems"][0]["key"], "figure.mine.y_range");
    let drawn = form["drawn"].as_str().unwrap();
    assert!(
        drawn.contains("distortion = 0.2") && drawn.contains("Limit") && !drawn.contains("log")
    );
}

#[test]
fn a_saved_file_is_followed_and_a_broken_config_keeps_the_last_good_one() {
    let explorer = Explorer::start();
    let picture = || explorer.json("/view", &[("show", "mine")])["svg"].clone();
    let (first, listing) = (picture(), explorer.json("/config", &[]));
    explorer.desk.write("a.csv", "0,1\n3,0");
    assert_ne!(explorer.json("/config", &[])["version"], listing["version"]);
    let second = picture();
    assert!(second.is_string() && second != first);
    explorer.desk.write("rdfig.toml", CONFIG.replace("0.01", "7"));
    assert!(explorer.json("/config", &[])["trouble"].as_str().unwrap().contains("rdfig.toml:5"));
    assert_eq!(picture(), second);
}

#[test]
fn dropped_requests_stop_their_work() {
    let explorer = Explorer::start();
    explorer.desk.write("rdfig.toml", "[figure.bound_gap]\ngrid = 'every'\nn = 20");
    explorer.json("/config", &[]);
    // Each would take many minutes, and together they fill every place for a drawing twice over.
    let slow = [("show", "bound_gap"), ("figure.bound_gap.n", "{ from = 1001, to = 20000 }")];
    let waiting: Vec<_> =
        (0..8).map(|_| explorer.send(&explorer.request("/view", &slow))).collect();
    assert_eq!(explorer.json("/config", &[])["figures"][0]["name"], "bound_gap");
    drop(waiting);
    assert!(explorer.json("/view", &[("show", "bound_gap")])["svg"].is_string());
}

#[test]
fn a_bookmark_of_the_last_release_shows_the_same_figure() {
    for (address, toml) in sections("bookmarks.txt") {
        let (config, query) = address.split_once('?').unwrap();
        let desk = Desk::with_config(std::fs::read(released(config)).unwrap());
        desk.write("erasure.csv", std::fs::read(released("erasure.csv")).unwrap());
        desk.write("shown.toml", toml.join("\n"));
        desk.succeed("figures --config shown.toml --format svg --out out");
        let explorer = Explorer::on(desk, "");
        let request = format!("GET /file.svg?{query} HTTP/1.1\r\nHost: {}", explorer.host);
        let (_, name) =
            form_urlencoded::parse(query.as_bytes()).find(|pair| pair.0 == "show").unwrap();
        let built = explorer.desk.read(&format!("out/{name}.svg"));
        assert!(explorer.exchange(&request) == (200, built.into_bytes()), "{address}");
    }
}

#[test]
fn a_key_without_effect_has_no_control() {
    let explorer = Explorer::start();
    explorer.desk.write("rdfig.toml", "[figure.rate_vs_blocklength]");
    explorer.json("/config", &[]);
    let is_offered = |change: &str, value: &str, key: &str| {
        let change = format!("figure.rate_vs_blocklength.{change}");
        let query = [("show", "rate_vs_blocklength"), (&change, value)];
        let has_key = |list: &Value| list.to_string().contains(&format!("blocklength.{key}\""));
        has_key(&explorer.json("/form", &query)["groups"])
            && !has_key(&explorer.json("/view", &query)["idle"])
    };
    for (change, [idle, useful], key) in [
        ("criterion", ["mean", "excess"], "epsilon"),
        ("criterion", ["variable", "excess"], "third_order"),
        ("width", ["4", ""], "full_width"),
        ("x_ticks", ["", "[100]"], "x_tick_labels"),
    ] {
        assert!(!is_offered(change, idle, key) && is_offered(change, useful, key), "{key}");
    }
    assert!(!is_offered("p", "0.3", "y2_label"));
}

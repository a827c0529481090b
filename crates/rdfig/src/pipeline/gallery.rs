//! `index.html`: every figure with its parameters and files. It needs no script and no network.

use rd_plot::{Figure, Format};

use super::build::Built;
use super::names::file_name;

const HEAD: &str = include_str!("gallery_head.html");

pub(super) fn page(
    figures: &[(&str, &Figure, &Built)],
    is_there: impl Fn(&str, Format) -> bool,
) -> String {
    let contents: String =
        figures.iter().map(|(name, ..)| format!("<a href=\"#{name}\">{name}</a>\n")).collect();
    let sections: String = figures
        .iter()
        .map(|&(name, figure, built)| section(name, figure, built, |format| is_there(name, format)))
        .collect();
    format!(
        "{HEAD}<body>\n<h1>Figures</h1>\n<nav>\n{contents}</nav>\n<main>\n{sections}</main>\n</body>\n</html>\n"
    )
}

/// A figure's name is plain by the config's rules; a parameter may be any text.
fn section(
    name: &str,
    figure: &Figure,
    built: &Built,
    is_there: impl Fn(Format) -> bool,
) -> String {
    let summary = escape(figure.kind().summary());
    let [width, height] = [built.size.0, built.size.1].map(|inches| (inches * 144.0).round());
    let picture = [Format::Svg, Format::Png].into_iter().find(|&format| is_there(format)).map(|format| {
        let file = file_name(name, format);
        format!("<a href=\"{file}\"><img src=\"{file}\" width=\"{width}\" height=\"{height}\" alt=\"{summary}\"></a>\n")
    });
    let kind = [("kind", format!("\"{}\"", figure.kind().name()))]
        .into_iter()
        .filter(|_| name != figure.kind().name());
    let settings = kind.chain(figure.parameters().map(|(key, value)| (key, value.to_string())));
    let rows: String = settings
        .map(|(key, value)| format!("<dt>{key}</dt><dd>{}</dd>\n", escape(&value)))
        .collect();
    let link = |&format: &Format| {
        format!(
            "<a href=\"{}\">{}</a>\n",
            file_name(name, format),
            format.extension().to_uppercase()
        )
    };
    let links: String = Format::ALL.iter().filter(|&&format| is_there(format)).map(link).collect();
    format!(
        "<section id=\"{name}\">\n<h2>{name}</h2>\n<p>{summary}.</p>\n{}<dl>\n{rows}</dl>\n<p class=\"files\">\n{links}</p>\n</section>\n",
        picture.unwrap_or_default()
    )
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

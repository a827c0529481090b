//! Collects the mistakes in a config, and shows each with its line.

use std::collections::HashSet;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::hints;
use super::tree::{Data, Node};
use crate::Failure;
use crate::failure::headline;
use crate::input::{quoted, suggestion};

const MOST_SHOWN: usize = 200;

/// A stretch of the config file, or of a `--set`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub(super) document: usize,
    pub(super) span: Range<usize>,
}

struct Mistake {
    place: Place,
    message: String,
    help: Option<String>,
}

#[derive(Default)]
pub(super) struct Report {
    /// The name and the text of each.
    documents: Vec<(String, String)>,
    errors: Vec<Mistake>,
    warnings: Vec<(Option<String>, String)>,
    /// A bad default would otherwise be reported once for each figure.
    said: HashSet<(Place, String)>,
    /// Lines with a syntax error, whose values are only guesses.
    garbled: Vec<Range<usize>>,
    /// Each default with a figure that uses it.
    reached: Vec<(String, String)>,
}

impl Report {
    pub(super) fn add_document(&mut self, name: &str, text: &str) -> usize {
        self.documents.push((name.to_owned(), text.to_owned()));
        self.documents.len() - 1
    }

    /// What was written there.
    pub(super) fn text_at(&self, place: &Place) -> &str {
        self.documents[place.document].1.get(place.span.clone()).unwrap_or_default()
    }

    fn line_span(&self, place: &Place) -> Range<usize> {
        let text = &self.documents[place.document].1;
        let at = text.floor_char_boundary(place.span.start);
        text[..at].rfind('\n').map_or(0, |end| end + 1)
            ..text[at..].find('\n').map_or(text.len(), |end| at + end)
    }

    pub(super) fn line_at(&self, place: &Place) -> &str {
        &self.documents[place.document].1[self.line_span(place)]
    }

    pub(super) fn error(&mut self, place: Place, message: impl Into<String>, help: Option<String>) {
        let message = message.into();
        let garbled = place.document == 0
            && self.garbled.iter().any(|line| (line.start..=line.end).contains(&place.span.start));
        if !garbled && self.said.insert((place.clone(), message.clone())) {
            self.errors.push(Mistake { place, message, help });
        }
    }

    /// Adds a line of help to the last error.
    pub(super) fn add_help(&mut self, line: String) {
        if let Some(last) = self.errors.last_mut() {
            last.help =
                Some(last.help.take().map_or(line.clone(), |help| format!("{help}\n{line}")));
        }
    }

    pub(super) fn default_reaches(&mut self, default: &Node, figure: &str) {
        self.reached.push((default.path.clone(), figure.to_owned()));
    }

    /// The figures that use a default.
    pub(super) fn reach(&self, default: &Node) -> Vec<String> {
        self.reached
            .iter()
            .filter(|(path, _)| *path == default.path)
            .map(|(_, figure)| figure.clone())
            .collect()
    }

    pub(super) fn syntax_error(&mut self, place: Place, message: String, help: Option<String>) {
        let line = self.line_span(&place);
        self.error(place, message, help);
        self.garbled.push(line);
    }

    /// Refuses a value. The message is a sentence whose subject is the key.
    pub(super) fn refuse(&mut self, node: &Node, message: &str, help: Option<String>) {
        self.error(node.place.clone(), format!("{} {message}", quoted(&node.path)), help);
    }

    pub(super) fn warn(&mut self, figure: Option<&str>, place: &Place, message: &str) {
        let (name, text) = &self.documents[place.document];
        let line = text[..text.floor_char_boundary(place.span.start)].matches('\n').count() + 1;
        let origin = if place.document == 0 { format!("{name}:{line}") } else { name.clone() };
        self.warnings.push((figure.map(str::to_owned), format!("{origin}: {message}")));
    }

    pub(super) fn expect_table(&mut self, node: &Node) -> bool {
        let is_table = matches!(node.data, Data::Table(_));
        if !is_table {
            self.refuse(
                node,
                "must be a table",
                Some(format!("start it with the line [{}], in single brackets", node.path)),
            );
        }
        is_table
    }

    pub(super) fn reject_unknown<'a>(
        &mut self,
        table: &Node,
        known: impl IntoIterator<Item = &'a str>,
    ) {
        let known: Vec<&str> = known.into_iter().collect();
        for entry in table.entries().iter().filter(|entry| !known.contains(&entry.key.as_str())) {
            let nearest = hints::for_key(&entry.key, &known)
                .or_else(|| suggestion(&entry.key, known.iter().copied()));
            let help = nearest
                .into_iter()
                .chain([format!("the keys here are {}", known.join(", "))])
                .collect::<Vec<_>>()
                .join("\n");
            self.error(
                entry.place.clone(),
                format!("unknown key {}", quoted(&entry.node.path)),
                Some(help),
            );
        }
    }

    pub(super) fn error_count(&self) -> usize {
        self.errors.len()
    }

    pub(super) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub(super) fn warnings(self) -> Vec<(Option<String>, String)> {
        self.warnings
    }

    pub(super) fn failure(mut self) -> Failure {
        self.errors.sort_by_key(|mistake| (mistake.place.document, mistake.place.span.start));
        let mut blocks: Vec<String> =
            self.errors.iter().take(MOST_SHOWN).map(|mistake| self.render(mistake)).collect();
        match self.errors.len() {
            0 | 1 => {}
            count if count > MOST_SHOWN => blocks.push(headline(
                Level::ERROR,
                &format!("{count} mistakes in the config; the first {MOST_SHOWN} are shown"),
            )),
            count => {
                blocks.push(headline(Level::ERROR, &format!("{count} mistakes in the config")))
            }
        }
        Failure::rendered(blocks.join("\n\n"))
    }

    fn render(&self, Mistake { place, message, help }: &Mistake) -> String {
        let (name, text) = &self.documents[place.document];
        // Only the first line of a long value is shown.
        let line = self.line_span(place);
        let inside =
            |at: usize| text.floor_char_boundary(at.clamp(line.start, line.end)) - line.start;
        let snippet = Snippet::source(&text[line.clone()])
            .line_start(text[..line.start].matches('\n').count() + 1)
            .path(name)
            .annotation(
                AnnotationKind::Primary.span(inside(place.span.start)..inside(place.span.end)),
            );
        let group = Level::ERROR.primary_title(message).element(snippet);
        let helps = help
            .iter()
            .flat_map(|help| help.lines())
            .map(|help| Level::HELP.message(help.replace(char::is_control, " ")));
        Renderer::styled().render(&[group.elements(helps)])
    }
}

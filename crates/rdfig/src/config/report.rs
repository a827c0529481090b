//! Collects the mistakes in a config, each with its place.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use rd_input::text::{self, Decoded};
use rd_input::{quoted, suggestion};

use super::hints;
use super::tree::{Data, Node, Place};
use crate::failure::{Diagnostic, Failure, Location};

const MOST_SHOWN: usize = 200;
/// If more items of a list than this are wrong in the same way, only the first is shown.
const MOST_ALIKE: usize = 3;

/// Something that can be drawn, but was probably not meant.
#[derive(Debug, Clone)]
pub(crate) struct Warning {
    /// The figure that it concerns, if it concerns one.
    pub(crate) figure: Option<String>,
    /// The file and line, or `--set`.
    pub(crate) place: String,
    pub(crate) message: String,
}

struct Complaint {
    place: Place,
    message: String,
    help: Option<String>,
}

impl Complaint {
    fn add_help(&mut self, line: &str) {
        self.help = Some(self.help.take().map_or(line.into(), |help| format!("{help}\n{line}")));
    }
}

#[derive(Default)]
pub(super) struct Report {
    /// The name and the text of each.
    documents: Vec<(String, String)>,
    errors: Vec<Complaint>,
    warnings: Vec<Warning>,
    /// A bad default would otherwise be reported once for each figure.
    said: HashSet<(Place, String)>,
    /// Lines with a syntax error, whose values are only guesses.
    garbled: Vec<Range<usize>>,
    /// Each default with a figure that uses it.
    reached: Vec<(String, String)>,
    /// How each data file was read, after the name of its figure.
    pub(super) readings: Vec<(String, String)>,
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

    /// Where some bytes of a text were written. If escapes hide that, it is the whole text's place.
    pub(super) fn place_in_text(&self, node: &Node, span: Range<usize>) -> Place {
        let start = match &node.data {
            Data::Text(text) => self.text_at(&node.place).find(text.as_str()),
            _ => None,
        };
        let start = start.map(|start| node.place.span.start + start);
        let span =
            start.map_or(node.place.span.clone(), |start| start + span.start..start + span.end);
        Place { span, ..node.place.clone() }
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
            self.errors.push(Complaint { place, message, help });
        }
    }

    /// Adds a line of help to the last error.
    pub(super) fn add_help(&mut self, line: String) {
        if let Some(last) = self.errors.last_mut() {
            last.add_help(&line);
        }
    }

    pub(super) fn default_reaches(&mut self, default: &Node, figure: &str) {
        self.reached.push((default.path.clone(), figure.to_owned()));
    }

    pub(super) fn note_reading(&mut self, figure: &str, account: String) {
        self.readings.push((figure.to_owned(), account));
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
        let place = if place.document == 0 { format!("{name}:{line}") } else { name.clone() };
        self.warnings.push(Warning {
            figure: figure.map(str::to_owned),
            place,
            message: message.into(),
        });
    }

    /// Warns of each text under `node` whose encoding was guessed. If that text was refused, the
    /// guess may be why, so its error says the same.
    pub(super) fn note_guessed_encoding(&mut self, node: &Node, file: &Decoded) {
        match &node.data {
            Data::Text(text) if node.place.document == 0 && file.is_guessed(&node.place.span) => {
                let message = format!("{} {}", quoted(&node.path), text::guess_warning(text));
                for error in self.errors.iter_mut().filter(|error| error.place == node.place) {
                    error.add_help(&message);
                }
                let figure =
                    node.path.strip_prefix("figure.").and_then(|key| key.split('.').next());
                self.warn(figure, &node.place, &message);
            }
            Data::List(items) => {
                items.iter().for_each(|item| self.note_guessed_encoding(item, file))
            }
            _ => node
                .entries()
                .iter()
                .for_each(|entry| self.note_guessed_encoding(&entry.node, file)),
        }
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

    pub(super) fn warnings(self) -> Vec<Warning> {
        self.warnings
    }

    /// `root` is the config's tree, if it could be parsed; it gives each mistake its key.
    pub(super) fn failure(mut self, root: Option<&Node>) -> Failure {
        self.errors.sort_by_key(|mistake| (mistake.place.document, mistake.place.span.start));
        self.merge_alike();
        let shown = self.errors.iter().take(MOST_SHOWN).map(|mistake| self.diagnose(mistake, root));
        Failure::mistakes(shown.collect(), self.errors.len().saturating_sub(MOST_SHOWN))
    }

    /// A message names its key, so mistakes with the same message are items of one value.
    fn merge_alike(&mut self) {
        let mut counts: HashMap<String, usize> = HashMap::new();
        self.errors
            .iter()
            .for_each(|mistake| *counts.entry(mistake.message.clone()).or_default() += 1);
        for mut mistake in std::mem::take(&mut self.errors) {
            let Some(&count) = counts.get(&mistake.message) else { continue };
            if count > MOST_ALIKE && mistake.message.starts_with('`') {
                counts.remove(&mistake.message);
                let value = quoted(self.text_at(&mistake.place));
                mistake.message +=
                    &format!("; {value} is the first of {count} items that break this rule");
            }
            self.errors.push(mistake);
        }
    }

    fn diagnose(
        &self,
        Complaint { place, message, help }: &Complaint,
        root: Option<&Node>,
    ) -> Diagnostic {
        let (name, text) = &self.documents[place.document];
        let line = self.line_span(place);
        let help = help.iter().flat_map(|help| help.lines());
        Diagnostic {
            message: message.clone(),
            key: root.and_then(|root| root.key_at(place)).map(str::to_owned),
            help: help.map(|help| help.replace(char::is_control, " ")).collect(),
            location: Some(Location {
                document: name.clone(),
                span: place.span.clone(),
                line: text[..line.start].matches('\n').count() + 1,
                line_start: line.start,
                line_text: text[line].to_owned(),
            }),
        }
    }
}

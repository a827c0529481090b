//! Errors as data. They become text only when they are shown.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Why a command did not finish. It prints as the command would show it, without colours.
#[derive(Debug, Clone)]
pub struct Failure {
    code: u8,
    diagnostics: Vec<Diagnostic>,
    /// Mistakes that were counted but not kept.
    omitted: usize,
}

/// One thing that is wrong. It prints as its message and its help, without its place.
#[derive(Debug, Clone)]
pub struct Diagnostic {
    pub(crate) message: String,
    pub(crate) key: Option<String>,
    pub(crate) help: Vec<String>,
    pub(crate) location: Option<Location>,
}

/// Where in a config, or in a `--set`, a mistake was written.
#[derive(Debug, Clone)]
pub(crate) struct Location {
    pub(crate) document: String,
    /// In bytes of the document.
    pub(crate) span: Range<usize>,
    /// The line on which the span starts: its number, its first byte and its text.
    pub(crate) line: usize,
    pub(crate) line_start: usize,
    pub(crate) line_text: String,
}

impl Failure {
    /// A check or a write failed.
    pub(crate) fn failed(message: impl fmt::Display) -> Self {
        Self { code: 1, ..Self::usage(message) }
    }

    /// The arguments or the config are wrong.
    pub(crate) fn usage(message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Self::mistakes(vec![Diagnostic { message, key: None, help: Vec::new(), location: None }], 0)
    }

    /// The mistakes of a config, and the number of those that are left out.
    pub(crate) fn mistakes(diagnostics: Vec<Diagnostic>, omitted: usize) -> Self {
        Self { code: 2, diagnostics, omitted }
    }

    /// Both, one after the other.
    pub(crate) fn and(mut self, other: Self) -> Self {
        self.diagnostics.extend(other.diagnostics);
        Self { code: self.code.max(other.code), omitted: self.omitted + other.omitted, ..self }
    }

    /// 1 if a check or a write failed; 2 for bad usage or a bad config.
    pub fn exit_code(&self) -> u8 {
        self.code
    }

    /// What is wrong, in the order of the input. There is at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// As a terminal shows it.
    pub(crate) fn styled(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let mut blocks: Vec<String> =
            self.diagnostics.iter().map(|each| renderer.render(&[each.group()])).collect();
        if self.diagnostics.iter().all(|each| each.location.is_none()) {
            return blocks.join("\n");
        }
        let (shown, count) = (blocks.len(), blocks.len() + self.omitted);
        if count > 1 {
            let cut = (count > shown).then(|| format!("; the first {shown} are shown"));
            let total = format!("{count} mistakes in the config{}", cut.unwrap_or_default());
            blocks.push(renderer.render(&[Group::with_title(Level::ERROR.primary_title(total))]));
        }
        blocks.join("\n\n")
    }
}

impl Diagnostic {
    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The dotted key of the config at which it was found, such as `figure.bound_gap.n`.
    pub fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }

    /// Advice on how to fix it, a line each.
    pub fn help(&self) -> &[String] {
        &self.help
    }

    /// The line of the config on which it starts, from 1.
    pub fn line(&self) -> Option<usize> {
        self.location.as_ref().map(|location| location.line)
    }

    /// The bytes of the config's text that it concerns.
    pub fn span(&self) -> Option<Range<usize>> {
        self.location.as_ref().map(|location| location.span.clone())
    }

    fn group(&self) -> Group<'_> {
        let snippet = self.location.as_ref().map(|location| {
            let Location { document, span, line, line_start, line_text } = location;
            // Only the first line of a long value is shown.
            let inside = |at: usize| line_text.floor_char_boundary(at.saturating_sub(*line_start));
            let marked = AnnotationKind::Primary.span(inside(span.start)..inside(span.end));
            Snippet::source(line_text).line_start(*line).path(document).annotation(marked)
        });
        Group::with_title(Level::ERROR.primary_title(&self.message))
            .elements(snippet)
            .elements(self.help.iter().map(|help| Level::HELP.message(help)))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "\n{help}"))
    }
}

/// A warning as a terminal shows it.
pub(crate) fn warning(message: &str) -> String {
    Renderer::styled().render(&[Group::with_title(Level::WARNING.primary_title(message))])
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.render(&Renderer::plain()).fmt(f)
    }
}

impl std::error::Error for Failure {}

impl From<rd_core::Error> for Failure {
    fn from(error: rd_core::Error) -> Self {
        match error {
            rd_core::Error::NotConverged { .. } | rd_core::Error::Internal(_) => {
                Self::failed(error)
            }
            rd_core::Error::Missing(quantity) => {
                Self::usage(format!("--{quantity} is needed: {}", quantity.meaning()))
            }
            _ => Self::usage(error),
        }
    }
}

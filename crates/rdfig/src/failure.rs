use std::fmt;

use annotate_snippets::{Level, Renderer};

/// Why a command did not finish, ready to be shown.
#[derive(Debug, Clone)]
pub struct Failure {
    code: u8,
    /// With terminal colours.
    report: String,
}

impl Failure {
    /// A check or a write failed.
    pub(crate) fn failed(message: impl fmt::Display) -> Self {
        Self { code: 1, report: headline(Level::ERROR, &message.to_string()) }
    }

    /// The arguments or the config are wrong.
    pub(crate) fn usage(message: impl fmt::Display) -> Self {
        Self::rendered(headline(Level::ERROR, &message.to_string()))
    }

    pub(crate) fn rendered(report: String) -> Self {
        Self { code: 2, report }
    }

    /// Both, one after the other.
    pub(crate) fn and(self, other: Self) -> Self {
        Self {
            code: self.code.max(other.code),
            report: format!("{}\n{}", self.report, other.report),
        }
    }

    /// 1 if a check or a write failed; 2 for bad usage or a bad config.
    pub fn exit_code(&self) -> u8 {
        self.code
    }

    pub(crate) fn show(&self) {
        crate::console::tell(&self.report);
    }
}

pub(crate) fn headline(level: Level, message: &str) -> String {
    Renderer::styled().render(&[annotate_snippets::Group::with_title(level.primary_title(message))])
}

pub(crate) fn warning(message: &str) -> String {
    headline(Level::WARNING, message)
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        anstream::adapter::strip_str(&self.report).fmt(f)
    }
}

impl std::error::Error for Failure {}

impl From<rd_core::Error> for Failure {
    fn from(error: rd_core::Error) -> Self {
        match error {
            rd_core::Error::NotConverged { .. } => Self::failed(error),
            _ => Self::usage(error),
        }
    }
}

use super::fonts::Family;

/// The type of a figure's words, numbers and mathematics. All are compiled in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Typeface {
    /// Computer Modern, as in plain LaTeX.
    #[default]
    Modern,
    /// XITS, a Times.
    Times,
    /// Fira Sans, with Fira Math.
    Sans,
}

impl Typeface {
    /// Every typeface.
    pub const ALL: &[Self] = &[Self::Modern, Self::Times, Self::Sans];
    /// The name of each.
    pub const NAMES: &[&str] = &["modern", "times", "sans"];

    /// The typeface of this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|typeface| typeface.name() == name)
    }

    /// Its name in a config.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub(super) fn family(self) -> Family {
        match self {
            Self::Modern => Family::MODERN,
            Self::Times => Family::SERIF,
            Self::Sans => Family::SANS,
        }
    }
}

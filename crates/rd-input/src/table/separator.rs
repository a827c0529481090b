/// What stands between the cells of a row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Separator {
    /// `;`
    Semicolon,
    /// `,`
    Comma,
    /// One tab, so that two in a row enclose an empty cell.
    Tab,
    /// `|`, where `||` is a heavier rule and encloses no cell.
    Rules,
    /// One `|`, so that two in a row enclose an empty cell.
    Bar,
    /// Any run of spaces and tabs.
    Spaces,
}

impl Separator {
    /// Of two that suit a file equally well, the earlier is taken.
    pub(crate) const ALL: [Self; 6] =
        [Self::Semicolon, Self::Comma, Self::Tab, Self::Rules, Self::Bar, Self::Spaces];

    /// What a config may call them.
    pub const NAMES: &[&str] = &["comma", "semicolon", "tab", "space", "bar"];

    /// The separator of this name, or the one that this character is.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_lowercase().as_str() {
            "," | "comma" => Self::Comma,
            ";" | "semicolon" => Self::Semicolon,
            "\t" | "\\t" | "tab" => Self::Tab,
            " " | "space" => Self::Spaces,
            "|" | "bar" => Self::Bar,
            _ => return None,
        })
    }

    pub(crate) fn plural(self) -> &'static str {
        match self {
            Self::Semicolon => "semicolons",
            Self::Comma => "commas",
            Self::Tab => "tabs",
            Self::Rules | Self::Bar => "bars",
            Self::Spaces => "spaces",
        }
    }

    pub(crate) fn matches(self, c: char) -> bool {
        match self {
            Self::Semicolon => c == ';',
            Self::Comma => c == ',',
            Self::Tab => c == '\t',
            // Terminals draw tables with the last two.
            Self::Rules | Self::Bar => matches!(c, '|' | '│' | '┆'),
            Self::Spaces => c == ' ' || c == '\t',
        }
    }
}

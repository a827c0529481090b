//! The spaces of Unicode and of TeX, other than the one between words.

/// A space of fixed width, at which a line does not break.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Space {
    pub(crate) ems: f64,
    /// The names of its TeX commands. The first is the usual one.
    commands: &'static [&'static str],
    /// The characters of this width, or nearly.
    characters: &'static [char],
}

const SPACES: [Space; 5] = [
    Space {
        ems: 3.0 / 18.0,
        commands: &[",", "thinspace"],
        characters: &['\u{202f}', '\u{2006}', '\u{2009}', '\u{200a}'],
    },
    Space { ems: 4.0 / 18.0, commands: &[":", "medspace"], characters: &['\u{205f}', '\u{2005}'] },
    Space {
        ems: 5.0 / 18.0,
        commands: &[";", "thickspace"],
        characters: &['\u{2004}', '\u{2008}'],
    },
    Space { ems: 0.5, commands: &["enspace", "enskip"], characters: &['\u{2002}', '\u{2007}'] },
    Space { ems: 1.0, commands: &["quad"], characters: &['\u{2003}', '\u{3000}'] },
];

impl Space {
    pub(crate) fn of(character: char) -> Option<Self> {
        SPACES.into_iter().find(|space| space.characters.contains(&character))
    }

    /// The character for a command, which is given without its backslash.
    pub(super) fn character_for(command: &str) -> Option<char> {
        let space = SPACES.iter().find(|space| space.commands.contains(&command))?;
        Some(space.characters[0])
    }

    /// The name of its usual TeX command.
    pub(super) fn command(self) -> &'static str {
        self.commands[0]
    }
}

/// Whether a character has no width and no ink. Pasted text often has such characters: a soft
/// hyphen, a zero-width space or joiner, a mark of direction, or a byte-order mark.
pub(super) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

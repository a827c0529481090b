//! What a formula may hold, checked before it is parsed.

use crate::text::missing;

const MAX_NESTING: usize = 8;
/// Commands that do something other than set mathematics in the colour of the text.
const REFUSED: &str = "def gdef edef xdef let futurelet newcommand renewcommand providecommand href url \
    includegraphics htmlClass htmlId htmlStyle htmlData ce pu tiny \
    color textcolor colorbox fcolorbox blue gray green orange pink purple red";

/// The error is a sentence whose subject is the label.
pub(super) fn screen(formula: &str) -> Result<(), String> {
    if let Some(character) = formula.chars().find(|character| character.is_control()) {
        return Err(missing(character));
    }
    let depths = formula.chars().scan(0_usize, |depth, character| {
        *depth = depth
            .saturating_add_signed(isize::from(character == '{') - isize::from(character == '}'));
        Some(*depth)
    });
    if depths.max().unwrap_or(0) > MAX_NESTING {
        return Err(format!(
            "nests its mathematics too deeply; the limit is {MAX_NESTING} levels of braces"
        ));
    }
    if formula.replace("\\%", "").contains('%') {
        return Err(
            "has a `%` in its mathematics, where it would hide the rest; write `\\%`".into()
        );
    }
    let mut commands = formula
        .split('\\')
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next());
    match commands.find(|command| REFUSED.split(' ').any(|refused| refused == *command)) {
        Some(command) => Err(format!("uses `\\{command}`, which a label does not support")),
        None => Ok(()),
    }
}

//! What a formula may hold, checked before it is parsed.

use crate::text::fonts::missing;

const MAX_NESTING: usize = 8;
/// The parser allocates as many pairs of columns as `alignat` asks for, before any limit applies.
const MAX_COLUMN_PAIRS: u8 = 50;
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
    formula.split("\\begin").skip(1).try_for_each(screen_environment)?;
    let mut commands = formula
        .split('\\')
        .skip(1)
        .filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next());
    match commands.find(|command| REFUSED.split(' ').any(|refused| refused == *command)) {
        Some(command) => Err(format!("uses `\\{command}`, which a label does not support")),
        None => Ok(()),
    }
}

/// Checks the text that follows a `\begin`.
fn screen_environment(rest: &str) -> Result<(), String> {
    if rest.starts_with("group") {
        return Ok(());
    }
    let is_name = |name: &str| name.chars().all(|c| c.is_ascii_alphabetic() || "* ".contains(c));
    let Some((name, rest)) = braced(rest).filter(|(name, _)| is_name(name)) else {
        return Err("has a `\\begin` without the name of an environment in braces".into());
    };
    let name = name.replace(' ', "");
    let pairs = braced(rest).map(|(inside, _)| inside.trim()).or(rest.trim_start().get(..1));
    let is_modest = pairs
        .and_then(|pairs| pairs.parse::<u8>().ok())
        .is_some_and(|pairs| pairs <= MAX_COLUMN_PAIRS);
    if name.starts_with("align") && name.contains("at") && !is_modest {
        return Err(format!(
            "must give `{name}` its number of column pairs, which can be at most {MAX_COLUMN_PAIRS}"
        ));
    }
    Ok(())
}

/// The text in the braces that come first, and the text after them.
fn braced(text: &str) -> Option<(&str, &str)> {
    text.trim_start().strip_prefix('{')?.split_once('}')
}

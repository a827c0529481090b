//! Numbers as people type them.

/// Reads `0.3`, `1e3`, `1/3` or `inf`. The error says how to write what was probably meant.
pub fn parse(text: &str) -> Result<f64, Option<String>> {
    read(text).ok_or_else(|| fix(&text.trim().replace('−', "-")))
}

/// [`parse`] without the advice.
pub(crate) fn read(text: &str) -> Option<f64> {
    let text = text.replace('−', "-").replace('∞', "inf");
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| !number.is_nan());
    let fraction =
        || text.split_once('/').and_then(|(above, below)| Some(number(above)? / number(below)?));
    number(&text).or_else(|| fraction().filter(|share| share.is_finite()))
}

/// A number for a message: to ten digits, with an exponent if it is very small or large.
pub(crate) fn shown(number: f64) -> String {
    let rounded = format!("{number:.9e}").parse().unwrap_or(number) + 0.0;
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// How to write a number that has a comma or a percent sign.
pub fn fix(text: &str) -> Option<String> {
    if let Some(percent) = text
        .strip_suffix('%')
        .and_then(|number| number.trim().replace(',', ".").parse::<f64>().ok())
    {
        return Some(as_share(percent));
    }
    if is_list(text) {
        return None;
    }
    if has_thousands(text) {
        return Some(format!(
            "write {} with no comma, or use a point for decimals",
            text.replace(',', "")
        ));
    }
    let pointed = text.replace(',', ".");
    (text.contains(',') && pointed.parse::<f64>().is_ok())
        .then(|| format!("write the decimal with a point, not a comma: {pointed}"))
}

/// Whether commas could be separating several numbers, as in 100,200. Those of 1,000 and of 0,3
/// are taken to be inside one number.
pub fn is_list(text: &str) -> bool {
    let items: Vec<&str> = text.split(',').map(str::trim).collect();
    let is_number = |item: &&str| {
        let is_padded = matches!(item.as_bytes(), [b'0', b'0'..=b'9', ..]);
        !is_padded && read(item).is_some()
    };
    let could_be_decimal = text.replace(',', ".").parse::<f64>().is_ok() && !has_thousands(text);
    items.len() > 1 && !could_be_decimal && items.iter().all(is_number)
}

/// How to write a percentage where a share is wanted.
pub fn as_share(percent: f64) -> String {
    format!(
        "it is a share, not a percentage: for {}% write {}",
        shown(percent),
        shown(percent / 100.0)
    )
}

/// Whether commas could be separating thousands, as in 1,000.
pub fn has_thousands(text: &str) -> bool {
    is_grouped(text, ',')
}

/// Whether the text is digits in groups of three, with `between` them.
pub(crate) fn is_grouped(text: &str, between: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once(between).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && digits(first)
            && !first.starts_with('0')
            && rest.split(between).all(|group| group.len() == 3 && digits(group))
    })
}

//! Finds a bracket that is never closed. A TOML parser reads on past it, and blames the lines below.

/// What a text leaves open.
#[derive(Default)]
pub(super) struct Unclosed {
    /// Where each such bracket, or string of several lines, opens. In rising order.
    pub(super) openings: Vec<usize>,
    /// Where a string that lacks its last quote ends, if that may have hidden a bracket.
    pub(super) broken_string: Option<usize>,
}

pub(super) fn unclosed(text: &str) -> Unclosed {
    let (mut open, mut found, mut at) = (Vec::<usize>::new(), Unclosed::default(), 0);
    let bytes = text.as_bytes();
    while let Some(&sign) = bytes.get(at) {
        let line_end = || text[at..].find('\n').map_or(text.len(), |end| at + end);
        match sign {
            b'#' => at = line_end(),
            b'"' | b'\'' => match string_end(bytes, at) {
                Some(end) => at = end,
                None if bytes[at..].starts_with(&[sign; 3]) => {
                    open = vec![at];
                    break;
                }
                None if open.is_empty() => at = line_end(),
                None => {
                    (found.broken_string, open) = (Some(line_end()), Vec::new());
                    break;
                }
            },
            b'[' | b'{' => open.push(at),
            b']' | b'}' => {
                let opener = if sign == b']' { b'[' } else { b'{' };
                // In `[{ a = 1 ]` it is the inner one that is not closed.
                if let [.., outer, inner] = open[..]
                    && bytes[inner] != opener
                    && bytes[outer] == opener
                {
                    found.openings.extend(open.pop());
                }
                open.pop_if(|last| bytes[*last] == opener);
            }
            _ => {}
        }
        at += 1;
    }
    found.openings.extend(open);
    found.openings.sort_unstable();
    found
}

/// Where the last quote is of the string that opens at `start`.
fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let quote = bytes[start];
    let closer = &[quote; 3][..if bytes[start..].starts_with(&[quote; 3]) { 3 } else { 1 }];
    let mut at = start + closer.len();
    while !bytes.get(at..)?.starts_with(closer) {
        match *bytes.get(at)? {
            b'\n' if closer.len() == 1 => return None,
            b'\\' if quote == b'"' => at += 2,
            _ => at += 1,
        }
    }
    // A string of several lines may end in one or two quotes of its own.
    let run = bytes[at..].iter().take_while(|&&byte| byte == quote).count();
    Some(at + if closer.len() == 1 { 0 } else { run.min(5) - 1 })
}

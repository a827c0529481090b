use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes of a file of at most `megabytes`. The error names the file.
pub(crate) fn read(path: &Path, megabytes: u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take((megabytes << 20) + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    if bytes.len() as u64 > megabytes << 20 {
        return Err(format!("{} is larger than the limit of {megabytes} MiB", path.display()));
    }
    Ok(bytes)
}

/// Text from UTF-8, UTF-16 or Windows-1252, with any line ends turned into `\n`.
pub(crate) fn decode(path: &Path, bytes: &[u8]) -> Result<String, String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    });
    let text: String = if encoding == UTF_8 {
        // By the line, so that one comment from an old editor does not spoil the labels.
        let lines = bytes[mark..].split_inclusive(|&byte| byte == b'\n' || byte == b'\r');
        lines
            .map(|line| {
                str::from_utf8(line)
                    .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Into::into)
            })
            .collect()
    } else {
        encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned()
    };
    // Some programs pad the end of a file, or mark it with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err(format!("{} is not plain text; save it as text in UTF-8", path.display()));
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

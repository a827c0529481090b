//! Results go to standard output; progress and errors to standard error.

use std::io::{ErrorKind, Write};

use crate::Failure;

/// Prints a result and a line end. A reader that has gone, as `head` does, is no error.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    let mut output = std::io::stdout().lock();
    match writeln!(output, "{}", text.trim_end()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(crate) fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(&serde_json::to_string_pretty(value).map_err(Failure::failed)?)
}

/// Tells the user something. Colours are dropped unless a terminal wants them.
pub(crate) fn tell(text: &str) {
    // There is nowhere left to report a failure to report.
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// Rows with their columns lined up.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
    let width = |cell: &String| cell.chars().count();
    // The last cell of a row has nothing to line up, and so may run on.
    let padded = |column: usize| {
        rows.iter().filter(move |row| column + 1 < row.len()).map(move |row| width(&row[column]))
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(|column| padded(column).max().unwrap_or(0))
        .collect();
    let line = |row: &Vec<String>| {
        let cells: String =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}

/// Breaks a paragraph at its spaces, indenting all lines but the first.
pub(crate) fn wrap(text: &str, indent: usize) -> String {
    let (mut wrapped, mut used) = (String::new(), 0);
    for word in text.split(' ') {
        let length = word.chars().count();
        if used > indent && used + length >= 96 {
            wrapped += &format!("\n{:indent$}", "");
            used = indent;
        } else if used > 0 {
            wrapped.push(' ');
            used += 1;
        }
        wrapped += word;
        used += length;
    }
    wrapped
}

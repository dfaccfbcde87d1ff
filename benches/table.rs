//! Markdown tables that also line up in a terminal.

/// Prints a table and a blank line. A column with a number in its first row is set flush right.
pub fn print(headings: &[String], rows: &[Vec<String>]) {
    let mut lines = vec!["|".to_owned(); rows.len() + 2];
    for (column, heading) in headings.iter().enumerate() {
        let width = rows.iter().map(|row| row[column].len()).fold(heading.len(), usize::max);
        let is_numeric = rows[0][column].trim_end_matches('%').parse::<f64>().is_ok();
        let rule = "-".repeat(width - 1) + if is_numeric { ":" } else { "-" };
        let cells = [heading, &rule].into_iter().chain(rows.iter().map(|row| &row[column]));
        for (line, cell) in lines.iter_mut().zip(cells) {
            *line += &if is_numeric {
                format!(" {cell:>width$} |")
            } else {
                format!(" {cell:<width$} |")
            };
        }
    }
    println!("{}\n", lines.join("\n"));
}

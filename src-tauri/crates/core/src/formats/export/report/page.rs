//! The report's HTML. All text passes through here, and is escaped.

use crate::base::xml::escape;

pub(super) struct Page(String);

/// A line break in a text is kept.
fn text(text: &str) -> String {
    text.split('\n').map(escape).collect::<Vec<_>>().join("<br>")
}

impl Page {
    pub fn titled(title: &str) -> Self {
        let (title, style) = (text(title), include_str!("report.css"));
        Self(format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
        ))
    }

    pub fn finish(self) -> String {
        self.0 + "</body>\n</html>\n"
    }

    pub fn section(&mut self, title: &str) {
        self.0 += &format!("<h2>{}</h2>\n", text(title));
    }

    pub fn heading(&mut self, title: &str) {
        self.0 += &format!("<h3>{}</h3>\n", text(title));
    }

    pub fn paragraph(&mut self, words: &str) {
        self.0 += &format!("<p>{}</p>\n", text(words));
    }

    pub fn aside(&mut self, words: &str) {
        self.0 += &format!("<p class=\"aside\">{}</p>\n", text(words));
    }

    pub fn verdict(&mut self, class: &'static str, words: &str) {
        self.0 += &format!("<p class=\"verdict {class}\">{}</p>\n", text(words));
    }

    /// `svg` is a drawing of our own, whose labels are escaped already.
    pub fn figure(&mut self, label: &str, svg: &str) {
        self.0 += &format!("<figure aria-label=\"{}\">\n{svg}</figure>\n", escape(label));
    }

    /// Nothing, if there are no rows. A column that is empty throughout is left out.
    pub fn table<const N: usize>(
        &mut self,
        title: &str,
        columns: [&str; N],
        rows: impl IntoIterator<Item = [String; N]>,
    ) {
        let rows = Vec::from_iter(rows);
        let used: Vec<usize> =
            (0..N).filter(|&at| rows.iter().any(|row| !row[at].is_empty())).collect();
        if used.is_empty() {
            return;
        }
        if !title.is_empty() {
            self.heading(title);
        }
        self.open("facts", used.iter().map(|&at| columns[at]));
        rows.iter().for_each(|row| self.row(used.iter().map(|&at| row[at].as_str())));
        self.close();
    }

    /// A table to be filled in by hand, apart from its first column.
    pub fn form(&mut self, columns: &[&str], labels: impl Iterator<Item = String>) {
        self.open("form", columns.iter().copied());
        for label in labels {
            self.row((0..columns.len()).map(|at| if at == 0 { label.as_str() } else { "" }));
        }
        self.close();
    }

    fn open<'a>(&mut self, class: &'static str, columns: impl Iterator<Item = &'a str>) {
        let cells: String =
            columns.map(|it| format!("<th scope=\"col\">{}</th>", text(it))).collect();
        self.0 += &format!("<table class=\"{class}\">\n<thead><tr>{cells}</tr></thead>\n<tbody>\n");
    }

    fn row<'a>(&mut self, cells: impl Iterator<Item = &'a str>) {
        let cells: String = cells.map(|cell| format!("<td>{}</td>", text(cell))).collect();
        self.0 += &format!("<tr>{cells}</tr>\n");
    }

    fn close(&mut self) {
        self.0 += "</tbody>\n</table>\n";
    }
}

/// One to a line.
pub(super) fn lines(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join("\n")
}

//! Results go to standard output, as text or as JSON; messages go to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
use std::process::ExitCode;

use entente_core::base::visible_in;
use entente_core::contract::Diagnostic;
use entente_core::{Error, ErrorCode, Result};
use serde::Serialize;

use crate::page::{Page, printable};

/// Errors that are a "no" to input which is itself usable.
const REFUSALS: &[ErrorCode] = &[
    ErrorCode::Blocked,
    ErrorCode::Inexpressible,
    ErrorCode::Signature,
    ErrorCode::FirstContact,
    ErrorCode::Replayed,
    ErrorCode::Collision,
];

pub enum Answer {
    Yes,
    No,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

pub struct Output {
    json: bool,
    stdout: BufWriter<Stdout>,
    failure: Option<io::Error>,
    acts: bool,
}

impl Output {
    pub fn new(json: bool) -> Self {
        let stdout = BufWriter::with_capacity(1 << 16, io::stdout());
        Self { json, stdout, failure: None, acts: false }
    }

    /// The command's result is what it changes or writes, and what it prints only tells of that.
    pub fn acts(&mut self) {
        self.acts = true;
    }

    pub fn is_json(&self) -> bool {
        self.json
    }

    /// A line of the text form.
    pub fn line(&mut self, line: impl Display) {
        if !self.json {
            self.document(Page::default().line(&line.to_string()).text());
        }
    }

    /// A [paragraph](Page::paragraph) of the text form.
    pub fn paragraph(&mut self, lead: &str, text: &str) {
        if !self.json {
            self.document(Page::default().paragraph(lead, text).text());
        }
    }

    /// A paragraph for each of `texts`, all with the same `lead`.
    pub fn paragraphs(&mut self, lead: &str, texts: impl IntoIterator<Item = impl AsRef<str>>) {
        texts.into_iter().for_each(|text| self.paragraph(lead, text.as_ref()));
    }

    /// The JSON form.
    pub fn json(&mut self, value: &impl Serialize) {
        if self.json {
            let written = serde_json::to_writer_pretty(&mut self.stdout, value);
            self.note(written.map_err(io::Error::from));
            self.document("\n");
        }
    }

    /// Text that is printed as it is, in either form.
    pub fn document(&mut self, text: &str) {
        let written = self.stdout.write_all(text.as_bytes());
        self.note(written);
    }

    /// For a command that goes on running.
    pub fn flush(&mut self) {
        let flushed = self.stdout.flush();
        self.note(flushed);
    }

    pub fn diagnostic(&mut self, diagnostic: &Diagnostic) {
        self.message(diagnostic.severity, diagnostic, diagnostic.hint.as_deref());
    }

    pub fn diagnostic_of(&mut self, service: &str, it: &Diagnostic) {
        self.message(it.severity, format!("{service}: {it}"), it.hint.as_deref());
    }

    pub fn error(&mut self, error: &Error) {
        let uses: String = error.uses.iter().map(|user| format!("\n  - {}", user.text)).collect();
        self.message("error", format!("{error}{uses}"), error.hint.as_deref());
    }

    pub fn message(&mut self, label: impl Display, message: impl Display, hint: Option<&str>) {
        // Keeps the two streams in order on a terminal.
        self.flush();
        let hint = hint.map(|hint| format!("\n  {hint}")).unwrap_or_default();
        let text = format!("{label}: {message}{hint}\n");
        // There is nowhere left to report a failure to.
        let _ = io::stderr().write_all(printable(&visible_in(&text)).as_bytes());
    }

    pub fn finish(mut self, answer: Result<Answer>) -> ExitCode {
        if let Err(error) = &answer {
            // Its message may quote claims or an address, so it stays out of the log.
            tracing::warn!(code = ?error.code, "failed");
            self.error(error);
            self.json(&serde_json::json!({ "error": error }));
        }
        self.flush();
        if let Some(failure) = self.failure.take() {
            let message = format!("cannot write the output: {failure}");
            if !self.acts || answer.is_err() {
                self.message("error", message, None);
                return ExitCode::from(2);
            }
            self.message("warning", message, Some("The command itself was carried out."));
        }
        ExitCode::from(match answer {
            Ok(Answer::Yes) => 0,
            Ok(Answer::No) => 1,
            Err(error) if REFUSALS.contains(&error.code) => 1,
            Err(_) => 2,
        })
    }

    /// A reader that has seen enough, as `head` does, is no failure.
    fn note(&mut self, written: io::Result<()>) {
        if let Err(error) = written
            && error.kind() != io::ErrorKind::BrokenPipe
        {
            self.failure.get_or_insert(error);
        }
    }
}

/// `1 file`, `2 files`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn local_time(at: jiff::Timestamp) -> impl Display {
    jiff::tz::TimeZone::system().to_datetime(at).strftime("%Y-%m-%d %H:%M")
}

//! Writes Entente's own `tracing` events as lines, for the command line and the app alike.

mod redaction;

use std::fmt::Debug;

use tracing::field::Field;
use tracing::{Level, Subscriber};
use tracing_subscriber::field::MakeExt;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::format::{FmtSpan, Writer, debug_fn};
use tracing_subscriber::fmt::{self, MakeWriter};
use tracing_subscriber::layer::SubscriberExt;

/// Logs the crates whose names begin with `crates`. Other people's are best left out: they log
/// headers and bodies. Each span gives a line when it ends, with the time that it took.
pub fn subscriber<W>(crates: &str, level: Level, writer: W) -> impl Subscriber + use<W>
where
    W: for<'a> MakeWriter<'a> + 'static,
{
    let lines = fmt::layer()
        .with_writer(writer)
        .with_target(false)
        .with_span_events(FmtSpan::CLOSE)
        // A log that cannot be written must not end the program.
        .log_internal_errors(false)
        .fmt_fields(debug_fn(write_field).delimited(" "));
    tracing_subscriber::registry().with(lines).with(Targets::new().with_target(crates, level))
}

fn write_field(line: &mut Writer, field: &Field, value: &dyn Debug) -> std::fmt::Result {
    const MOST_CHARACTERS: usize = 4_000;
    let text = match field.name() {
        "message" => format!("{value:?}"),
        name => format!("{name}={value:?}"),
    };
    let text = redaction::without_secrets(&text);
    let mut characters = text.chars();
    for c in characters.by_ref().take(MOST_CHARACTERS) {
        // Nobody's text may begin a line, steer a terminal or turn the writing around.
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}') {
            write!(line, "{}", c.escape_default())?;
        } else {
            line.write_char(c)?;
        }
    }
    characters.next().map_or(Ok(()), |_| line.write_char('…'))
}
